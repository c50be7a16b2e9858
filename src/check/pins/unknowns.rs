//! The X and Z that a simulation shows on the lines which the LCD reads.

use super::names::{Role, Side};
use crate::check::formats::Level;
use crate::device::Time;
use std::collections::BTreeMap;

/// A set of lines: DB0 to DB7, then RS and R/W.
pub type Lines = u16;
const NAMES: [&str; 10] = ["DB0", "DB1", "DB2", "DB3", "DB4", "DB5", "DB6", "DB7", "RS", "R/W"];

pub fn line_of(role: Role) -> Lines {
    match role {
        Role::Data(Side::Pins, Some(line)) => 1 << line,
        Role::Rs => 1 << 8,
        Role::Rw => 1 << 9,
        _ => 0,
    }
}

#[derive(Default)]
pub struct Unknowns {
    /// The lines that were ever driven low at a pulse, and high.
    low: Lines,
    high: Lines,
    has_begun: bool,
    /// When each mix of X and Z first came. Those after a pulse with no X come first: earlier ones may be from before a reset.
    first: BTreeMap<(bool, Lines, Lines), Time>,
}

impl Unknowns {
    /// A pulse ends at `now`, and the LCD reads `levels`.
    pub fn note(&mut self, now: Time, levels: &[(Role, Level)]) {
        let at =
            |wanted: Level| levels.iter().filter(|line| line.1 == wanted).map(|line| line_of(line.0)).sum::<Lines>();
        (self.low, self.high) = (self.low | at(Level::Low), self.high | at(Level::High));
        self.first.entry((!self.has_begun, at(Level::Unknown), at(Level::Floating))).or_insert(now);
        self.has_begun |= at(Level::Unknown) == 0 && at(Level::Low) != 0;
    }

    /// The lines on which Z is no 1 that was meant. A driver may make each 1 by letting go, but then it drives only low.
    /// An R/W that is never driven makes every pulse a read, which has a cause of its own.
    pub fn open_lines(&self) -> Lines {
        self.high | !self.low & !line_of(Role::Rw)
    }

    /// The first pulse with X, or with a Z that was not meant, on any of `wired`; and its lines, as in `DB4 and RS are X`.
    pub fn first(&self, wired: Lines) -> Option<(Time, String)> {
        let pulses = self.first.iter().map(|(&(is_early, x, z), &time)| (is_early, time, x & wired, z & wired));
        let (_, time, x, z) = pulses.filter(|&(_, _, x, z)| x | z & self.open_lines() != 0).min()?;
        let clause = |(lines, level): (Lines, &str)| {
            let names = Vec::from_iter((0..).zip(NAMES).filter(|line| lines >> line.0 & 1 == 1).map(|line| line.1));
            (lines != 0)
                .then(|| format!("{} {} {level}", names.join(", "), if names.len() == 1 { "is" } else { "are" }))
        };
        Some((time, Vec::from_iter([(x, "X"), (z, "Z")].into_iter().filter_map(clause)).join(" and ")))
    }
}
