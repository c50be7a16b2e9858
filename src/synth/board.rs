//! What is known about a board.

use super::facts::{Pad, Pin};
use super::programmer::Programmer;
use super::toolchain::Fpga;
use crate::device::{Bus, Frequency};
use anyhow::{Context, Result};

#[derive(Clone, Debug)]
pub struct Header {
    /// What its pins' names begin with; empty if they are called after their pads.
    pub name: String,
    pub pins: Vec<(String, Pad)>,
    /// Where each pin is on the connector, if its name does not say that.
    pub positions: Vec<String>,
}

#[derive(Clone, Debug)]
pub struct Board {
    pub name: String,
    pub title: String,
    /// It is built in, and not from a user's file, which may have the same name and other pins.
    pub is_listed: bool,
    pub fpga: Fpga,
    pub programmers: Vec<Programmer>,
    pub frequency: Frequency,
    pub clock: Pin,
    pub button: Option<Pin>,
    /// For `init_done`, then `fault`.
    pub leds: Vec<Pin>,
    pub uart_rx: Option<Pin>,
    /// Pads that only one source attests.
    pub one_source: Vec<Pad>,
    /// The signals that the board itself takes to an LCD or to a socket.
    pub wired: Vec<(&'static str, Pad)>,
    /// Outputs that must be held at their active level, and their ports' names.
    pub holds: Vec<(String, Pin)>,
    /// Pins are given out in this order.
    pub headers: Vec<Header>,
    /// The first of two Pmods that lie side by side, if that is not the board's first.
    pub double_pmod: Option<String>,
    /// What a person must know before writing its flash.
    pub flashing: Option<String>,
    /// The maker's file or manual that has its other pins.
    pub other_pins: Option<String>,
    /// What a person must know before wiring it.
    pub caution: Option<String>,
}

impl Board {
    pub fn wired(&self, signal: &str) -> Option<&Pad> {
        self.wired.iter().find(|wire| wire.0 == signal).map(|wire| &wire.1)
    }

    /// The LCD, or a socket for it, is on the board.
    pub fn has_lcd(&self) -> bool {
        self.wired("e").is_some()
    }

    pub fn bus(&self) -> Bus {
        if self.wired("db0").is_some() { Bus::Eight } else { Bus::Four }
    }

    pub fn header_pins(&self) -> impl Iterator<Item = &(String, Pad)> {
        self.headers.iter().flat_map(|header| &header.pins)
    }

    /// Two Pmods that lie side by side.
    pub fn pmod_pair(&self) -> Option<[&Header; 2]> {
        let is_pmod = |header: &&Header| {
            header
                .pins
                .iter()
                .map(|pin| pin.0.clone())
                .eq([1, 2, 3, 4, 7, 8, 9, 10].map(|pin| format!("{}{pin}", header.name)))
        };
        let before = |header: &&Header| self.double_pmod.as_ref().is_some_and(|name| *name != header.name);
        let mut pmods = self.headers.iter().filter(is_pmod).skip_while(before);
        Some([pmods.next()?, pmods.next()?])
    }

    pub fn header_pin(&self, pad: &Pad) -> Option<&str> {
        self.header_pins().find(|pin| pin.1 == *pad).map(|pin| pin.0.as_str())
    }

    pub fn position_of(&self, pad: &Pad) -> Option<&str> {
        let mut placed = self.headers.iter().flat_map(|header| header.pins.iter().zip(&header.positions));
        placed.find(|(pin, _)| pin.1 == *pad).map(|(_, position)| position.as_str())
    }

    /// Where a wire to `pad` goes: a header's pin, or else the FPGA's pad.
    pub fn place_of(&self, pad: &Pad) -> String {
        self.header_pin(pad).map_or(format!("pad {}", pad.0), str::to_owned)
    }

    /// The pad that `name`, in capitals, means: a header pin's, or after `PAD:` any. A header's pad
    /// may also go by its own name, but only if no header's pin could be called that.
    pub fn pad_of(&self, name: &str) -> Result<Pad> {
        if let Some(pad) = name.strip_prefix("PAD:") {
            return Pad::new(pad);
        }
        let letters = name.trim_end_matches(|c: char| c.is_ascii_digit());
        let could_be_pin = self.headers.iter().any(|header| header.name == letters);
        let as_pad = || self.header_pins().find(|pin| pin.1.0 == name && !could_be_pin);
        let found = self.header_pins().find(|pin| pin.0 == name).or_else(as_pad);
        found.map(|pin| pin.1.clone()).with_context(|| {
            let names: Vec<&str> = self.header_pins().map(|pin| pin.0.as_str()).collect();
            let others = if names.is_empty() { String::new() } else { format!(", or one of {}", names.join(" ")) };
            format!("the {} has no header pin {name:?}; give pad:NAME for an FPGA pad{others}", self.name)
        })
    }
}
