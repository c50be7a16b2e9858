//! The second stage: finds the LCD among a recording's signals.
//!
//! `parallel` and `i2c` list the candidates, with their evidence. This file puts them all on one scale.

mod candidate;
mod i2c;
mod likeness;
mod map;
mod names;
mod parallel;
mod pinout;
mod rows;
mod scatter;
mod survey;

pub use i2c::port_writes;
pub use likeness::{Likeness, WireFault, Write, best, reorder, writes};
pub use map::{Map, Mapping};
pub use names::{Role, Side, hint};
pub use pinout::{Pinout, is_vector};
pub use survey::{Net, Survey};

use crate::device::{Bus, Config};
use candidate::Candidate;
use std::collections::HashMap;

/// A candidate this far behind is no rival.
const CLEAR_LEAD: f32 = 4.0;
/// The candidates that are looked into.
const MOST_RANKED: usize = 8;

#[derive(Default)]
pub struct Ranking<'a> {
    /// The likeliest first, and no two with the same values.
    pub pinouts: Vec<Pinout<'a>>,
    /// How many of them the first is not clearly ahead of, itself included; none if it explains too little.
    pub contenders: usize,
    /// The first is well named; its traffic makes sense.
    pub is_named: bool,
    pub is_convincing: bool,
}

pub fn rank<'a>(nets: &'a [Net], map: &Map, config: &Config, bus: Option<Bus>) -> Ranking<'a> {
    let is_i2c =
        config.backpack.is_some() || config.i2c_address.is_some() || map.bits.keys().any(|&role| role >= Role::Scl);
    let mut all = if is_i2c { Vec::new() } else { parallel::candidates(nets, map, bus) };
    if is_i2c || map.bits.is_empty() {
        all.extend(i2c::candidates(nets, map));
    }
    let scored = scores(&all);
    let Some(&(lead, first)) = scored.first() else { return Ranking::default() };
    // If E goes further out, so do the other pins; and there something is too wrong with them to tell which they are.
    let (clock, is_mapped) = (first.clock(), map.bits.contains_key(&first.pinout.0[0].0));
    let follows =
        |net: &Net| clock.pulses().nth(4).is_some() && clock.pulses().eq(net.pulses().take(clock.pulses().count()));
    let goes_out = nets.iter().any(|net| net.bit.depth() < clock.bit.depth() && follows(net));
    let explains_enough = first.is_believable() && (is_mapped || !goes_out);
    let mut ranking =
        Ranking { is_named: first.naming > 1.0, is_convincing: first.is_convincing(), ..Ranking::default() };
    for &(score, one) in &scored {
        let pinout = if config.geometry.chips() == 2 { with_second_e(one, &scored) } else { one.pinout.clone() };
        if !ranking.pinouts.iter().any(|other| other.is_like(&pinout)) {
            ranking.pinouts.push(pinout);
            ranking.contenders += usize::from(explains_enough && lead - score < CLEAR_LEAD);
        }
        if ranking.pinouts.len() == MOST_RANKED {
            break;
        }
    }
    ranking
}

/// Each candidate with its points, the best first.
fn scores<'a, 'b>(all: &'b [Candidate<'a>]) -> Vec<(f32, &'b Candidate<'a>)> {
    let sense = |one: &&Candidate| one.sense;
    let most = best(all.iter().filter(|one| one.is_convincing()), 1, sense).pop();
    // Traffic counts by how far it falls short of the best; but a second LCD's is measured against its own.
    let is_apart = |one: &Candidate| most.is_some_and(|most| !one.overhears(most));
    let flawless = best(all.iter().filter(|one| one.is_flawless() && is_apart(one)), usize::MAX, sense);
    let own: HashMap<_, _> = flawless.into_iter().rev().map(|one| (one.clock().tap, one)).collect();
    let top = all.iter().filter(|one| one.is_believable()).map(|one| one.clock().bit.depth()).min().unwrap_or(0);
    let score = |one: &Candidate| {
        let standard = own.get(&one.clock().tap).copied().or(most).as_ref().map_or(0.0, sense);
        let shortfall = 4.0 * (1.0 + (standard - one.sense).max(0.0) / 2.0).log2();
        // The better a set of pins is named, the more its wrong traffic is a fault, and the less a doubt.
        let limit =
            [(16.0, 6.0), (12.0, 16.0)].into_iter().find(|step| one.naming >= step.0).map_or(f32::MAX, |step| step.1);
        // Pins are at the top, and what looks like them further in is a copy or a part.
        let nets = one.pinout.nets();
        let deeper = [nets[0], nets[1], nets[nets.len() - 1]].map(|net| net.bit.depth().checked_sub(top + 1));
        let depth: f32 = deeper.into_iter().flatten().map(|more| 12.0 + 2.0 * more as f32).sum();
        one.layout - shortfall.min(limit) - depth - if one.is_believable() { 0.0 } else { 10.0 }
    };
    best(all.iter().map(|one| (score(one), one)), usize::MAX, |scored| scored.0)
}

/// Gives a 40x4 whose second E has no name another that makes sense of the same lines. The earlier signal is the upper half's.
fn with_second_e<'a>(one: &Candidate<'a>, scored: &[(f32, &Candidate<'a>)]) -> Pinout<'a> {
    let mut pinout = one.pinout.clone();
    let rest = |one: &Candidate| Vec::from_iter(one.pinout.0[1..].iter().map(|pin| pin.1.tap));
    let is_twin = |other: &&Candidate| {
        other.is_convincing() && other.clock().changes != one.clock().changes && rest(other) == rest(one)
    };
    if let Some(twin) = scored.iter().map(|other| other.1).find(is_twin).filter(|_| pinout.get(Role::E2).is_none()) {
        let mut enables = [one.clock(), twin.clock()];
        enables.sort_by_key(|net| (net.tap.signal, net.tap.position));
        pinout.0.splice(..1, [(Role::E, enables[0])]);
        pinout.0.insert(2, (Role::E2, enables[1]));
    }
    pinout
}
