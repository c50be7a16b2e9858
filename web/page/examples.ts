// Templates to start from. The page opens with the first.

export type Example = { title: string; template: string; values: Record<string, string> };

export const EXAMPLES: Example[] = [
  {
    title: "Meter",
    template: "Temp {t:i12/16:.1}°C\n{adc:u12*3.3/4095:.2} V  {run:u1:STOP|RUN}",
    values: { t: "345", adc: "2048", run: "1" },
  },
  {
    title: "Thermometer",
    template: "{place:char8}{t:u7/2:.1}°C\n{t:bar16/100}",
    values: { place: "Kitchen", t: "43" },
  },
  {
    title: "Clock",
    template: [
      "{glyph 🔔 ..#.. .###. .###. .###. ##### ..... ..#..}",
      "{day:u3:Mon|Tue|Wed|Thu|Fri|Sat|Sun}     {h:u5:02}:{m:u6:02}:{s:u6:02}",
      "{if alarm:u1 and day<5}🔔 at 07:00{else}No alarm{end}",
    ].join("\n"),
    values: { day: "4", h: "12", m: "34", s: "56", alarm: "1" },
  },
  {
    title: "Lock",
    template: [
      "{if state:u2=0}",
      "ENTER CODE",
      "{if typed:u2>=1}*{end}{if typed>=2}*{end}{if typed>=3}*{end}",
      "{elif state=1}",
      "OPEN",
      "Locks in {left:u3} s",
      "{else}",
      "WRONG CODE",
      "Wait {left} s",
      "{end}",
    ].join("\n"),
    values: { state: "0", typed: "2", left: "5" },
  },
];
