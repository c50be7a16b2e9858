//! A wiring as a plain schematic: the board on the left, the module on the right, and a row for each of the module's pins.
//!
//! This file says what each pin leads to, and `svg` draws that.

mod svg;

use super::connector::{Connector, ModulePin};
use super::wiring::{Direction, Wiring};

/// What a pin of the module leads to. A wire has the name of the board's pin.
#[derive(PartialEq)]
enum Lead {
    Open,
    Ground,
    Supply,
    /// The supply, through the backlight's resistor.
    Resistor,
    Pot,
    Wire(String),
    PulledDown(String),
    /// To ground, through a transistor that this pin of the board switches.
    Switched(String),
    /// Through the level shifter.
    Shifted(String),
}

struct Schematic {
    board: String,
    module: &'static str,
    rows: Vec<(ModulePin, Lead)>,
    /// What the board's side of a level shifter runs on.
    board_supply: String,
    notes: Vec<&'static str>,
}

const POWER: &str =
    "Join GND to a ground pin of the board. V+ is the module's supply: 5 V or 3.3 V, as its label says.";
const BACKLIGHT: &str = "Leave out R if the module has its own.";
const BY_LABELS: &str = "Makers differ in this order: go by the module's labels.";
const NO_SHIFTER: &str = "At 3.3 V the backpack needs no shifter.";
const PLUGGED: &str = "The two plugs carry all of this, GND and V+ included. Revision B takes 3.3 V.";

impl Wiring<'_> {
    /// The picture as SVG; `None` if the board wires the LCD itself.
    pub fn schematic(&self) -> Option<String> {
        let notes = match self.connector {
            Connector::Usual | Connector::FortyByFour if self.board.has_lcd() => return None,
            Connector::Usual => vec![POWER, BACKLIGHT],
            Connector::FortyByFour => vec![POWER, BACKLIGHT, BY_LABELS],
            Connector::Backpack => vec![POWER, NO_SHIFTER, BY_LABELS],
            Connector::PmodClp => vec![PLUGGED],
        };
        let row = |pin: ModulePin| {
            let lead = self.lead(&pin);
            (pin, lead)
        };
        let tenths =
            self.connections.iter().rfind(|one| one.direction == Direction::Both).map_or(0, |one| one.pin.level());
        Some(svg::draw(&Schematic {
            board: self.board.title.clone(),
            module: self.connector.title(),
            rows: self.connector.pins().into_iter().map(row).collect(),
            board_supply: format!("{}.{} V", tenths / 10, tenths % 10),
            notes,
        }))
    }

    /// The board's pin for `signal`: a header's, or else the FPGA's pad.
    fn board_pin(&self, signal: &str) -> Option<String> {
        let pad = &self.find(signal)?.pin.pad;
        Some(self.board.header_pin(pad).map_or(format!("pad {}", pad.0), str::to_owned))
    }

    fn lead(&self, pin: &ModulePin) -> Lead {
        let wire = self.board_pin(&pin.signal());
        let is_read = |signal: &str| self.find(signal).is_some_and(|one| one.direction == Direction::Both);
        match (pin.label, wire) {
            ("VSS" | "GND", _) => Lead::Ground,
            ("VDD" | "VCC", _) => Lead::Supply,
            ("V0", _) => Lead::Pot,
            ("A", _) => Lead::Resistor,
            ("K", _) => self.board_pin("backlight").map_or(Lead::Ground, Lead::Switched),
            (_, Some(name)) if self.connector == Connector::PmodClp => Lead::Wire(name),
            ("R/W", _) if !is_read("db7") => Lead::Ground,
            ("R/W" | "E" | "E1" | "E2", Some(name)) => Lead::PulledDown(name),
            (_, Some(name)) if is_read(&pin.signal()) => Lead::Shifted(name),
            (_, Some(name)) => Lead::Wire(name),
            (_, None) => Lead::Open,
        }
    }
}
