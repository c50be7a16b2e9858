//! A wiring as a plain schematic: the board on the left, the module on the right, and a row for each of the module's pins.
//!
//! This file says what each pin leads to, and `svg` draws that.

mod svg;

use super::connector::{Connector, ModulePin};
use super::wiring::{Direction, Wiring};

/// The contrast and the backlight.
const LCD_ONLY: [&str; 3] = ["V0", "A", "K"];

/// What a pin of the module leads to.
enum Lead {
    Open,
    Ground,
    Supply,
    /// The supply, through the backlight's resistor.
    Resistor,
    Pot,
    Wire(Wire),
    /// To ground, through an NPN transistor that this pin of the board switches.
    Switched(BoardPin),
}

struct BoardPin {
    name: String,
    position: Option<String>,
}

struct Wire {
    from: BoardPin,
    through: Option<Part>,
    /// On the board's side of any part.
    is_pulled_down: bool,
}

#[derive(Clone, Copy, PartialEq)]
enum Part {
    Buffer,
    Shifter,
}

struct Schematic {
    board: String,
    module: String,
    rows: Vec<(ModulePin, Lead)>,
    /// What the board's side of a level shifter runs on.
    board_supply: String,
    notes: Vec<String>,
}

impl Wiring<'_> {
    /// The picture as SVG; `None` if the board wires the LCD itself.
    pub fn schematic(&self) -> Option<String> {
        if self.board.has_lcd() && matches!(self.connector, Connector::Usual | Connector::FortyByFour) {
            return None;
        }
        let row = |pin: ModulePin| {
            let lead = self.lead(&pin);
            let is_unused = self.is_oled && LCD_ONLY.contains(&pin.label);
            if is_unused { (ModulePin { label: "NC", ..pin }, Lead::Open) } else { (pin, lead) }
        };
        let tenths =
            self.connections.iter().rfind(|one| one.direction == Direction::Both).map_or(0, |one| one.pin.level());
        Some(svg::draw(&Schematic {
            board: self.board.title.clone(),
            module: self.connector.title().replace("LCD", if self.is_oled { "OLED" } else { "LCD" }),
            rows: self.connector.pins().into_iter().map(row).collect(),
            board_supply: format!("{}.{} V", tenths / 10, tenths % 10),
            notes: self.cautions().into_iter().map(str::to_owned).collect(),
        }))
    }

    fn board_pin(&self, signal: &str) -> Option<BoardPin> {
        let pad = &self.find(signal)?.pin.pad;
        Some(BoardPin { name: self.board.place_of(pad), position: self.board.position_of(pad).map(str::to_owned) })
    }

    fn lead(&self, pin: &ModulePin) -> Lead {
        match (pin.label, self.board_pin(&pin.signal())) {
            ("VSS" | "GND", _) => Lead::Ground,
            ("VDD" | "VCC", _) => Lead::Supply,
            ("V0", _) => Lead::Pot,
            ("A", _) => Lead::Resistor,
            ("K", _) => self.board_pin("backlight").map_or(Lead::Ground, Lead::Switched),
            (_, Some(from)) if self.connector == Connector::PmodClp => {
                Lead::Wire(Wire { from, through: None, is_pulled_down: false })
            }
            ("R/W", _) if !self.is_read => Lead::Ground,
            (label, Some(from)) => {
                let is_pulled_down = matches!(label, "R/W" | "E" | "E1" | "E2");
                let is_shifted = !is_pulled_down && (self.is_read || self.connector == Connector::Backpack);
                let through = if is_shifted { Some(Part::Shifter) } else { self.is_oled.then_some(Part::Buffer) };
                Lead::Wire(Wire { from, through, is_pulled_down })
            }
            (_, None) => Lead::Open,
        }
    }
}
