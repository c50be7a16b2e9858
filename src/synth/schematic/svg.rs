//! Draws a schematic. It is narrow enough to read on a phone.
//!
//! Each shape has its colours as attributes, which programs that know little CSS still draw. A style sheet lays the dark theme on top.

use super::{BoardPin, Lead, Part, Schematic, Wire};
use crate::wrap::wrapped;

const WIDTH: i32 = 400;
const MARGIN: i32 = 8;
/// The right edge of the board's box, and the left of the module's.
const BOARD: i32 = 92;
const MODULE: i32 = 300;
/// Where a lead's last symbol is, such as ground; and the sides of a part that stands in a wire.
const SYMBOL: i32 = 256;
const PART_LEFT: i32 = 150;
const PART_RIGHT: i32 = 236;
/// Where a pull-down leaves its wire, which is by the board.
const JUNCTION: i32 = 104;
/// Where the boxes start, under their titles.
const TOP: i32 = 28;
/// The height of a row, which is also how far a part hangs under its wire.
const ROW: i32 = 26;
const RESISTOR: i32 = 44;
const NOTE_LETTERS: usize = 56;
const NOTE_HEIGHT: i32 = 15;
const NOTE_GAP: i32 = 5;

const PAPER: &str = "#ffffff";
const INK: &str = "#1b1f24";
const BOX: &str = "#e9edf2";
const WIRE: &str = "#0b5cad";
const DARK: &str = "@media(prefers-color-scheme:dark){text{fill:#e6e9ed}.line,.box{stroke:#e6e9ed}\
.paper{fill:#15181c}.box{fill:#272d35}.wire{stroke:#7db9ff}}";

#[derive(Clone, Copy)]
enum Letters {
    Title,
    Plain,
    Small,
}
use Letters::{Plain, Small, Title};

#[derive(Default)]
struct Canvas(String);

impl Canvas {
    fn path(&mut self, steps: String) {
        self.0 +=
            &format!("<path class=\"line\" fill=\"none\" stroke=\"{INK}\" stroke-width=\"1.3\" d=\"{steps}\"/>\n");
    }

    fn line(&mut self, left: i32, right: i32, y: i32) {
        self.path(format!("M{left} {y}H{right}"));
    }

    fn frame(&mut self, left: i32, right: i32, top: i32, bottom: i32) {
        let place = format!("x=\"{left}\" y=\"{top}\" width=\"{}\" height=\"{}\"", right - left, bottom - top);
        self.0 += &format!("<rect class=\"box\" {place} fill=\"{BOX}\" stroke=\"{INK}\" stroke-width=\"1.3\"/>\n");
    }

    /// `anchor` is start, middle or end, and `y` is the middle of the letters.
    fn text(&mut self, letters: Letters, anchor: &str, x: i32, y: i32, text: &str) {
        let font = match letters {
            Title => "class=\"title\" font-size=\"13\" font-weight=\"bold\"",
            Plain => "font-size=\"13\"",
            Small => "font-size=\"12\"",
        };
        let (text, y) = (text.replace('&', "&amp;").replace('<', "&lt;"), y + 4);
        self.0 += &format!("<text {font} fill=\"{INK}\" x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\">{text}</text>\n");
    }

    /// This and the supply end a line that comes from the right.
    fn ground(&mut self, x: i32, y: i32) {
        self.path(format!("M{x} {y}m0-8v16m-4-13v10m-4-7v4"));
        self.text(Small, "end", x - 12, y, "GND");
    }

    fn supply(&mut self, x: i32, y: i32, name: &str) {
        self.path(format!("M{x} {y}m0-5v10l-9-5z"));
        self.text(Small, "end", x - 12, y, name);
    }

    /// The module's supply, at the end of a line that comes from the left.
    fn supply_on_the_right(&mut self, x: i32, y: i32) {
        self.path(format!("M{x} {y}m0-5v10l9-5z"));
        self.text(Small, "start", x + 12, y, "V+");
    }

    fn resistor(&mut self, x: i32, y: i32, value: &str) {
        self.frame(x - RESISTOR, x, y - 8, y + 8);
        self.text(Small, "middle", x - RESISTOR / 2, y, value);
    }

    /// From the board as far as `right`.
    fn wire(&mut self, right: i32, y: i32, BoardPin { name, position }: &BoardPin) {
        self.0 += &format!(
            "<path class=\"wire\" fill=\"none\" stroke=\"{WIRE}\" stroke-width=\"2\" d=\"M{BOARD} {y}H{right}\"/>\n"
        );
        self.text(Plain, "end", BOARD - 6, y, name);
        if let Some(position) = position {
            self.text(Small, "start", BOARD + 4, y - 9, &format!("pin {position}"));
        }
    }

    /// Between ground and the supply, with its wiper from above.
    fn pot(&mut self, y: i32) {
        let (right, under) = (PART_RIGHT - 14, y + ROW);
        self.path(format!("M{MODULE} {y}H{}v{}m-4-7l4 7l4-7", right - RESISTOR / 2, ROW - 8));
        self.line(PART_LEFT, SYMBOL, under);
        self.resistor(right, under, "10 k");
        self.ground(PART_LEFT, under);
        self.supply_on_the_right(SYMBOL, under);
    }

    fn pull_down(&mut self, y: i32) {
        let (under, end) = (y + ROW, JUNCTION + 2 * RESISTOR);
        self.path(format!("M{JUNCTION} {y}m-2-2h4v4h-4zM{JUNCTION} {y}V{under}H{end}m0-8v16m4-13v10m4-7v4"));
        self.resistor(end - RESISTOR / 2, under, "2.2 k");
        self.text(Small, "start", end + 12, under, "GND");
    }

    /// One gate of a buffer, which points to the module.
    fn buffer(&mut self, y: i32) {
        let steps = format!("M{} {y}m0-9v18l18-9z", PART_RIGHT - 18);
        self.0 +=
            &format!("<path class=\"box\" fill=\"{BOX}\" stroke=\"{INK}\" stroke-width=\"1.3\" d=\"{steps}\"/>\n");
        self.text(Small, "start", PART_RIGHT + 2, y - 9, "74HCT");
    }

    /// An NPN transistor under `y`: the collector above, the base to the left, and the emitter with its arrow below.
    fn switch(&mut self, y: i32, board_pin: &BoardPin) {
        let (bar, base, under) = (SYMBOL - 16, y + ROW, y + 2 * ROW);
        self.wire(bar, base, board_pin);
        self.resistor(PART_LEFT + RESISTOR, base, "1 k");
        self.path(format!("M{bar} {base}m0-11v22M{bar} {base}m0-4l16-10V{y}H{MODULE}"));
        self.path(format!("M{bar} {base}m0 4l16 10m-8-1l8 1l-4-7m4 7V{under}H{PART_LEFT}"));
        self.ground(PART_LEFT, under);
        self.text(Small, "start", SYMBOL + 6, base, "NPN");
        self.text(Small, "end", bar - 6, base - 10, "B");
        self.text(Small, "end", SYMBOL - 5, y + 5, "C");
        self.text(Small, "start", SYMBOL + 5, under - 6, "E");
    }

    /// Draws `lead` at `y`, and gives the height that it takes.
    fn lead(&mut self, lead: &Lead, y: i32) -> i32 {
        match lead {
            Lead::Open => self.path(format!("M{MODULE} {y}h-14m-4-4l8 8m0-8l-8 8")),
            Lead::Ground => {
                self.line(SYMBOL, MODULE, y);
                self.ground(SYMBOL, y);
            }
            Lead::Supply => {
                self.line(SYMBOL, MODULE, y);
                self.supply(SYMBOL, y, "V+");
            }
            Lead::Resistor => {
                self.line(PART_LEFT, MODULE, y);
                self.resistor(PART_RIGHT - 14, y, "220 Ω");
                self.supply(PART_LEFT, y, "V+");
            }
            Lead::Pot => self.pot(y),
            Lead::Wire(Wire { from, through, is_pulled_down }) => {
                self.wire(MODULE, y, from);
                if *is_pulled_down {
                    self.pull_down(y);
                }
                if *through == Some(Part::Buffer) {
                    self.buffer(y);
                }
            }
            Lead::Switched(from) => self.switch(y, from),
        }
        match lead {
            Lead::Switched(_) => 3 * ROW,
            Lead::Pot | Lead::Wire(Wire { is_pulled_down: true, .. }) => 2 * ROW,
            _ => ROW,
        }
    }

    /// A box over the wires from `first` to `last`, which reaches one row further down for each of its own ground and supplies.
    fn shifter(&mut self, first: i32, last: i32, board_supply: &str) {
        let (supplies, ground) = (last + ROW, last + 2 * ROW);
        let (left, right) = (PART_LEFT + 12, SYMBOL - 6);
        self.line(left - 12, right + 12, supplies);
        self.supply(left - 12, supplies, board_supply);
        self.supply_on_the_right(right + 12, supplies);
        self.line(left - 12, left, ground);
        self.ground(left - 12, ground);
        self.frame(left, right, first - 10, ground + 10);
        self.text(Small, "middle", (left + right) / 2, (first + last) / 2, "level shifter");
        self.text(Small, "start", left + 4, supplies, "LV");
        self.text(Small, "end", right - 4, supplies, "HV");
        self.text(Small, "start", left + 4, ground, "GND");
    }
}

pub(super) fn draw(Schematic { board, module, rows, board_supply, notes }: &Schematic) -> String {
    let (mut parts, mut y, mut first_shifted) = (Canvas::default(), TOP + ROW * 2 / 3, None);
    let is_shifted =
        |at: usize| matches!(rows.get(at), Some((_, Lead::Wire(Wire { through: Some(Part::Shifter), .. }))));
    for (at, (pin, lead)) in rows.iter().enumerate() {
        parts.text(Plain, "start", MODULE + 6, y, pin.label);
        parts.text(Small, "end", WIDTH - MARGIN - 6, y, &pin.number);
        let mut height = parts.lead(lead, y);
        if is_shifted(at) {
            first_shifted.get_or_insert(y);
            if let Some(first) = first_shifted.take_if(|_| !is_shifted(at + 1)) {
                parts.shifter(first, y, board_supply);
                height += 2 * ROW;
            }
        }
        y += height;
    }

    let (mut page, bottom) = (Canvas::default(), y - ROW / 3);
    page.text(Title, "start", MARGIN, TOP / 2, board);
    page.text(Title, "end", WIDTH - MARGIN, TOP / 2, module);
    page.frame(MARGIN, BOARD, TOP, bottom);
    page.frame(MODULE, WIDTH - MARGIN, TOP, bottom);
    let mut height = bottom + NOTE_HEIGHT;
    for note in notes {
        for line in wrapped(note, NOTE_LETTERS, "").lines() {
            page.text(Small, "start", MARGIN, height, line);
            height += NOTE_HEIGHT;
        }
        height += NOTE_GAP;
    }
    let size = format!("width=\"{WIDTH}\" height=\"{height}\"");
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" {size} viewBox=\"0 0 {WIDTH} {height}\" font-family=\"sans-serif\">\n\
         <style>{DARK}</style>\n<rect class=\"paper\" {size} fill=\"{PAPER}\"/>\n{}{}</svg>\n",
        page.0, parts.0
    )
}
