//! Draws a schematic. It is narrow enough to read on a phone, and follows the reader's light or dark.

use super::{Lead, Schematic};

const WIDTH: i32 = 400;
const MARGIN: i32 = 8;
/// The right edge of the board's box, and the left of the module's.
const BOARD: i32 = 92;
const MODULE: i32 = 300;
/// Where a lead's last symbol is, such as ground; and the sides of a part that stands in a wire.
const SYMBOL: i32 = 256;
const PART_LEFT: i32 = 150;
const PART_RIGHT: i32 = 236;
/// Where the boxes start, under their titles.
const TOP: i32 = 28;
/// The height of a row, which is also how far a part hangs under its wire.
const ROW: i32 = 26;
const RESISTOR: i32 = 44;
const NOTE_LETTERS: usize = 56;
const NOTE_HEIGHT: i32 = 16;

const STYLE: &str = "\
svg{--paper:#fff;--ink:#1b1f24;--box:#e9edf2;--wire:#0b5cad;font:13px sans-serif}
@media(prefers-color-scheme:dark){svg{--paper:#15181c;--ink:#e6e9ed;--box:#272d35;--wire:#7db9ff}}
text{fill:var(--ink)}path,rect{fill:none;stroke:var(--ink);stroke-width:1.3}
.paper{fill:var(--paper);stroke:none}.box{fill:var(--box)}.wire{stroke:var(--wire);stroke-width:2}
.small{font-size:12px}.title{font-weight:bold}";

#[derive(Default)]
struct Canvas(String);

impl Canvas {
    fn path(&mut self, class: &str, steps: String) {
        self.0 += &format!("<path class=\"{class}\" d=\"{steps}\"/>\n");
    }

    fn line(&mut self, class: &str, left: i32, right: i32, y: i32) {
        self.path(class, format!("M{left} {y}H{right}"));
    }

    fn frame(&mut self, left: i32, right: i32, top: i32, bottom: i32) {
        let (width, height) = (right - left, bottom - top);
        self.0 += &format!("<rect class=\"box\" x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\"/>\n");
    }

    /// `anchor` is start, middle or end, and `y` is the middle of the letters.
    fn text(&mut self, class: &str, anchor: &str, x: i32, y: i32, text: &str) {
        let text = text.replace('&', "&amp;").replace('<', "&lt;");
        self.0 +=
            &format!("<text class=\"{class}\" x=\"{x}\" y=\"{}\" text-anchor=\"{anchor}\">{text}</text>\n", y + 4);
    }

    /// These three end a line at `x` from the right.
    fn ground(&mut self, x: i32, y: i32) {
        self.path("", format!("M{x} {y}m0-8v16m-4-13v10m-4-7v4"));
        self.text("small", "end", x - 12, y, "GND");
    }

    fn supply(&mut self, x: i32, y: i32, name: &str) {
        self.path("", format!("M{x} {y}m0-5v10l-9-5z"));
        self.text("small", "end", x - 12, y, name);
    }

    fn resistor(&mut self, x: i32, y: i32, value: &str) {
        self.frame(x - RESISTOR, x, y - 8, y + 8);
        self.text("small", "middle", x - RESISTOR / 2, y, value);
    }

    fn wire(&mut self, y: i32, board_pin: &str) {
        self.line("wire", BOARD, MODULE, y);
        self.text("", "end", BOARD - 6, y, board_pin);
    }

    /// Between ground and the supply, with its wiper from above.
    fn pot(&mut self, y: i32) {
        let (right, under) = (PART_RIGHT - 14, y + ROW);
        self.path("", format!("M{MODULE} {y}H{}v{}m-4-7l4 7l4-7", right - RESISTOR / 2, ROW - 8));
        self.line("", PART_LEFT, SYMBOL, under);
        self.resistor(right, under, "10 k");
        self.ground(PART_LEFT, under);
        self.path("", format!("M{SYMBOL} {under}m0-5v10l9-5z"));
        self.text("small", "start", SYMBOL + 12, under, "V+");
    }

    fn pull_down(&mut self, y: i32) {
        self.path("", format!("M{SYMBOL} {y}m-2-2h4v4h-4zM{SYMBOL} {y}v{ROW}H{PART_LEFT}"));
        self.resistor(PART_RIGHT - 14, y + ROW, "2.2 k");
        self.ground(PART_LEFT, y + ROW);
    }

    /// Draws `lead` at `y`, and gives the height that it takes.
    fn lead(&mut self, lead: &Lead, y: i32) -> i32 {
        match lead {
            Lead::Open => self.path("", format!("M{MODULE} {y}h-14m-4-4l8 8m0-8l-8 8")),
            Lead::Ground => {
                self.line("", SYMBOL, MODULE, y);
                self.ground(SYMBOL, y);
            }
            Lead::Supply => {
                self.line("", SYMBOL, MODULE, y);
                self.supply(SYMBOL, y, "V+");
            }
            Lead::Resistor => {
                self.line("", PART_LEFT, MODULE, y);
                self.resistor(PART_RIGHT - 14, y, "R");
                self.supply(PART_LEFT, y, "V+");
            }
            Lead::Pot => self.pot(y),
            Lead::Wire(name) | Lead::Shifted(name) => self.wire(y, name),
            Lead::PulledDown(name) => {
                self.wire(y, name);
                self.pull_down(y);
            }
            Lead::Switched(name) => {
                self.wire(y, name);
                self.path("", format!("M{} {y}v{ROW}H{PART_LEFT}", PART_RIGHT - RESISTOR));
                self.ground(PART_LEFT, y + ROW);
                self.frame(PART_LEFT, PART_RIGHT, y - 10, y + 10);
                self.text("small", "middle", (PART_LEFT + PART_RIGHT) / 2, y, "transistor");
            }
        }
        if matches!(lead, Lead::Pot | Lead::PulledDown(_) | Lead::Switched(_)) { 2 * ROW } else { ROW }
    }

    /// A box over the wires from `first` to `last`, which reaches one row further down for each of its own ground and supplies.
    fn shifter(&mut self, first: i32, last: i32, board_supply: &str) {
        let (supplies, ground) = (last + ROW, last + 2 * ROW);
        let (left, right) = (PART_LEFT + 12, SYMBOL - 6);
        self.line("", left - 12, right + 12, supplies);
        self.supply(left - 12, supplies, board_supply);
        self.path("", format!("M{} {supplies}m0-5v10l9-5z", right + 12));
        self.text("small", "start", right + 24, supplies, "V+");
        self.line("", left - 12, left, ground);
        self.ground(left - 12, ground);
        self.frame(left, right, first - 10, ground + 10);
        self.text("small", "middle", (left + right) / 2, (first + last) / 2, "level shifter");
        self.text("small", "start", left + 4, supplies, "LV");
        self.text("small", "end", right - 4, supplies, "HV");
        self.text("small", "start", left + 4, ground, "GND");
    }
}

fn wrapped(note: &str) -> Vec<String> {
    let mut lines: Vec<String> = Vec::new();
    for word in note.split(' ') {
        match lines.last_mut() {
            Some(line) if line.len() + word.len() < NOTE_LETTERS => *line += &format!(" {word}"),
            _ => lines.push(word.to_owned()),
        }
    }
    lines
}

pub(super) fn draw(Schematic { board, module, rows, board_supply, notes }: &Schematic) -> String {
    let (mut parts, mut y, mut first_shifted) = (Canvas::default(), TOP + ROW * 2 / 3, None);
    let is_shifted = |at: usize| matches!(rows.get(at), Some((_, Lead::Shifted(_))));
    for (at, (pin, lead)) in rows.iter().enumerate() {
        parts.text("", "start", MODULE + 6, y, pin.label);
        parts.text("small", "end", WIDTH - MARGIN - 6, y, &pin.number);
        let mut height = parts.lead(lead, y);
        if is_shifted(at) {
            let first = *first_shifted.get_or_insert(y);
            if !is_shifted(at + 1) {
                parts.shifter(first, y, board_supply);
                height += 2 * ROW;
            }
        }
        y += height;
    }

    let (mut page, bottom) = (Canvas::default(), y - ROW / 3);
    page.text("title", "start", MARGIN, TOP / 2, board);
    page.text("title", "end", WIDTH - MARGIN, TOP / 2, module);
    page.frame(MARGIN, BOARD, TOP, bottom);
    page.frame(MODULE, WIDTH - MARGIN, TOP, bottom);
    let mut height = bottom + NOTE_HEIGHT;
    for line in notes.iter().flat_map(|note| wrapped(note)) {
        page.text("small", "start", MARGIN, height, &line);
        height += NOTE_HEIGHT;
    }
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{WIDTH}\" height=\"{height}\" viewBox=\"0 0 {WIDTH} {height}\">\n\
         <style>{STYLE}</style>\n<rect class=\"paper\" width=\"{WIDTH}\" height=\"{height}\"/>\n{}{}</svg>\n",
        page.0, parts.0
    )
}
