//! A way in which the LCD might be attached, and the evidence for it. One point is about a factor of two.

use super::likeness::Likeness;
use super::pinout::Pinout;
use super::survey::Net;

pub struct Candidate<'a> {
    pub pinout: Pinout<'a>,
    /// For the names of the pins; zero unless they are named as one set.
    pub naming: f32,
    /// For all the names, and for how the nets lie.
    pub layout: f32,
    /// The writes; and the points for all the traffic, polls included.
    pub traffic: Likeness,
    pub sense: f32,
    /// What the best of as many guesses would score on noise.
    pub luck: f32,
}

impl<'a> Candidate<'a> {
    /// E, or SCL.
    pub fn clock(&self) -> &'a Net {
        self.pinout.0[0].1
    }

    /// Luck could not have made that traffic. A recording that begins late has text, and few instructions.
    pub fn is_convincing(&self) -> bool {
        let Likeness { total, instructions, text, junk, .. } = self.traffic;
        let is_clean = (4.0 + self.luck / 2.0) * junk <= instructions + text;
        total >= 10.0 + self.luck && is_clean && (self.traffic.starts() || instructions >= 1.0 && text >= 40.0)
    }

    pub fn is_flawless(&self) -> bool {
        self.is_convincing() && self.traffic.starts() && self.traffic.text > 0.0 && self.traffic.junk == 0.0
    }

    pub fn is_believable(&self) -> bool {
        self.is_convincing() || self.naming > 0.0
    }

    /// Whether it has no names, and an E that is high along with `other`'s.
    pub fn overhears(&self, other: &Candidate) -> bool {
        self.naming == 0.0 && other.clock().pulses().take(64).any(|pulse| self.clock().is_high(pulse.1))
    }
}
