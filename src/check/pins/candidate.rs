//! A way in which the LCD might be attached, and the evidence for it before the model has played it.

use super::names::{Role, Side};
use super::pinout::Pinout;
use super::survey::Net;
use super::weights::{Points, most, name, points, traffic};
use crate::check::formats::Tap;
use crate::check::habits::{FULL_TEXT, Likeness};
use std::collections::HashSet;

pub struct Candidate<'a> {
    pub pinout: Pinout<'a>,
    /// For the names of the pins, if they are named as one set.
    pub naming: Option<Points>,
    /// For all the names, and for how the nets lie.
    pub layout: Points,
    /// The writes, with any fault in the wires undone; and whether the reads between them look like polls.
    pub traffic: Likeness,
    pub polls: bool,
    /// It is named as a set, and its wires carry bytes as they are.
    pub carries_bytes: bool,
    /// What the best of as many guesses would score on noise.
    pub luck: Points,
    /// It is an I2C bus that carries bytes for an expander's address.
    pub feeds_expander: bool,
}

impl<'a> Candidate<'a> {
    /// E, or SCL.
    pub fn clock(&self) -> &'a Net {
        self.pinout.0[0].1
    }

    /// Luck could not have made that traffic.
    pub fn is_convincing(&self) -> bool {
        let heard = &self.traffic;
        let is_text = heard.text >= FULL_TEXT && heard.has_little_junk();
        let evidence = heard.instructions + heard.text - heard.against + points(self.polls, traffic::POLLED);
        evidence >= traffic::OVER_LUCK + self.luck && (heard.starts() || is_text)
    }

    pub fn is_believable(&self) -> bool {
        self.is_convincing() || self.naming.is_some() || self.feeds_expander
    }

    /// Its names leave no room for a guess.
    pub fn is_certain(&self) -> bool {
        self.naming.is_some_and(|naming| naming >= name::CERTAIN)
    }

    /// Whether it has the same signals as `other`, with the data lines in an order that lies less well.
    pub fn reorders(&self, other: &Candidate) -> bool {
        let lines = |one: &Candidate| HashSet::<Tap>::from_iter(one.pinout.lines(Side::Pins).iter().map(|net| net.tap));
        let controls =
            |one: &Candidate| [Role::E, Role::Rs, Role::Rw].map(|role| one.pinout.get(role).map(|net| net.tap));
        self.layout < other.layout && controls(self) == controls(other) && lines(self) == lines(other)
    }

    /// Whether it carries bytes, while `other` takes only some of its data lines, or them in another order.
    /// A core's ports never supersede the pins further out, though they are the same signals and have more names.
    pub fn supersedes(&self, other: &Candidate) -> bool {
        let [own, others] = [self, other].map(|one| one.pinout.lines(Side::Pins));
        let is_within = !others.is_empty() && others.iter().all(|net| own.iter().any(|line| line.tap == net.tap));
        let has_same_e = other.clock().tap == self.clock().tap;
        let is_as_far_out = self.clock().bit.depth() <= other.clock().bit.depth();
        self.carries_bytes && other.layout < self.layout && has_same_e && is_within && is_as_far_out
    }

    /// Whether its E is high as some pulse of `other`'s ends, so that both may carry one LCD's traffic.
    pub fn overhears(&self, other: &Candidate) -> bool {
        other.clock().pulses().take(most::WRITES).any(|pulse| self.clock().is_high(pulse.1))
    }
}
