//! The opening of each bit of a waveform, kept within fixed bounds of time and memory.

use super::names::{Hint, hint};
use crate::check::formats::{Ending, Level, Recording, Tap, Wire};
use std::collections::{HashMap, HashSet};
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};
use std::ops::ControlFlow;
use std::rc::Rc;

/// The bits that are looked at, and the widest signal whose bits they can be.
const MOST_NETS: usize = 20_000;
const WIDEST: usize = 64;
/// The changes kept of all nets together, and of one.
const MOST_KEPT: usize = 5_000_000;
const MOST_KEPT_OF_ONE: usize = 1 << 16;
/// The changes that are read, not counting those of a signal such as a clock, once they are no longer kept.
const MOST_READ: u64 = 30_000_000;

/// Names that share their first letters go together, as do `lcd_e` and `lcd_mode`.
const KIN_LETTERS: usize = 3;

/// One bit.
#[derive(Clone)]
pub struct Net {
    pub bit: Wire,
    pub tap: Tap,
    /// The signal that it is part of, and what that one's name suggests.
    pub whole: Rc<Wire>,
    pub hint: Option<Hint>,
    pub changes: Vec<(u64, Level)>,
    /// Scopes are compared millions of times in a large design.
    scope_hash: u64,
    /// Its later changes were not kept.
    cut: bool,
}

impl Net {
    /// The bits of `wire`, from the lowest number up.
    pub fn of(wire: &Wire) -> impl Iterator<Item = Net> {
        let (whole, hint) = (Rc::new(wire.clone()), hint(wire));
        let scope_hash = BuildHasherDefault::<DefaultHasher>::new().hash_one(&wire.scope);
        wire.bits().map(move |bit| Net {
            tap: bit.taps()[0],
            bit,
            whole: whole.clone(),
            hint: hint.clone(),
            changes: Vec::new(),
            scope_hash,
            cut: false,
        })
    }

    /// Its level just before `time`.
    pub fn before(&self, time: u64) -> Level {
        self.changes[..self.changes.partition_point(|change| change.0 < time)]
            .last()
            .map_or(Level::Unknown, |change| change.1)
    }

    /// Whether a pin with a pull-up would take it as high just before `time`.
    pub fn is_high(&self, time: u64) -> bool {
        self.before(time) != Level::Low
    }

    /// `is_high` at each of `times`, which are in order.
    pub fn levels(&self, times: &[u64]) -> Vec<bool> {
        let (mut rest, mut is_high) = (&self.changes[..], true);
        let mut advance = |time: u64| {
            // The next time is seldom far on, so the stretch to be searched starts short.
            let mut reach = 1;
            while rest.get(reach - 1).is_some_and(|change| change.0 < time) {
                reach *= 2;
            }
            let passed;
            (passed, rest) = rest.split_at(rest[..reach.min(rest.len())].partition_point(|change| change.0 < time));
            is_high = passed.last().map_or(is_high, |change| change.1 != Level::Low);
            is_high
        };
        times.iter().map(|&time| advance(time)).collect()
    }

    /// When it rose and fell. A pulse from the very start is a stray.
    pub fn pulses(&self) -> impl Iterator<Item = (u64, u64)> {
        self.changes.windows(2).skip(1).filter(|pair| pair[0].1 == Level::High).map(|pair| (pair[0].0, pair[1].0))
    }

    pub fn moves(&self) -> bool {
        self.changes.len() > 1
    }

    pub fn is_beside(&self, other: &Net) -> bool {
        self.scope_hash == other.scope_hash
    }

    pub fn has_clock_name(&self) -> bool {
        let name = self.bit.name.to_lowercase();
        name.contains("clk") || name.contains("clock")
    }

    /// Whether the two lie in one vector, or have names that go together.
    pub fn is_kin(&self, other: &Net) -> bool {
        let starts = self.bit.name.get(..KIN_LETTERS).zip(other.bit.name.get(..KIN_LETTERS));
        let families = self.hint.as_ref().zip(other.hint.as_ref());
        self.tap.signal == other.tap.signal
            || families.is_some_and(|(first, second)| first.family == second.family)
            || starts.is_some_and(|(first, second)| {
                first.eq_ignore_ascii_case(second) && !first.ends_with(|c: char| c.is_ascii_digit())
            })
    }

    /// Only the last value of each moment counts.
    pub fn set(&mut self, time: u64, level: Level) {
        self.changes.pop_if(|last| last.0 == time);
        if self.changes.last().is_none_or(|last| last.1 != level) {
            self.changes.push((time, level));
        }
    }
}

pub struct Survey<'a> {
    pub recording: &'a Recording,
    pub nets: Vec<Net>,
    ending: Ending,
}

impl<'a> Survey<'a> {
    pub fn new(recording: &'a Recording) -> Self {
        Survey { recording, nets: Vec::new(), ending: Ending::default() }
    }

    /// Reads the bits of `wires` that it lacks, or of the first if they are too many.
    pub fn add(&mut self, wires: &[&Wire]) {
        let first = self.nets.len();
        let mut known: HashSet<(Tap, String)> = self.nets.iter().map(|net| (net.tap, net.bit.path())).collect();
        let bits = wires.iter().filter(|wire| wire.width() <= WIDEST).flat_map(|wire| Net::of(wire));
        self.nets.extend(bits.filter(|net| known.insert((net.tap, net.bit.path()))).take(MOST_NETS));
        let nets = &mut self.nets[first..];
        let Some(most) = MOST_KEPT.checked_div(nets.len()).map(|most| most.min(MOST_KEPT_OF_ONE)) else { return };
        let (mut of_signal, mut read) = (HashMap::<usize, Vec<usize>>::new(), 0);
        nets.iter().enumerate().for_each(|(index, net)| of_signal.entry(net.tap.signal).or_default().push(index));
        let ending = self.recording.stream(&Vec::from_iter(of_signal.keys().copied()), &mut |time, signal, level| {
            if let Some(bits) = of_signal.get_mut(&signal).filter(|bits| !bits.is_empty()) {
                read += 1;
                bits.retain(|&index| {
                    let net = &mut nets[index];
                    net.set(time, level(net.tap.position));
                    net.cut = net.changes.len() >= most;
                    !net.cut
                });
            }
            if read < MOST_READ { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        if read < MOST_READ { self.ending = ending } else { nets.iter_mut().for_each(|net| net.cut = true) }
    }

    /// As `stream`, but only until one of `nets` has changed `most` times, or was no longer kept.
    pub fn stream_opening(&self, nets: &[&Net], most: usize, mut sink: impl FnMut(u64, usize, Level)) -> Ending {
        let last =
            |net: &&Net| net.changes.get(most - 1).or(net.changes.last().filter(|_| net.cut)).map(|change| change.0);
        let end = nets.iter().filter_map(last).min();
        for (time, place, level) in merged(nets, most) {
            if end.is_none_or(|end| time <= end) {
                sink(time, place, level);
            }
        }
        end.map_or(self.ending.clone(), |time| Ending { time, damage: None })
    }

    /// Gives every change of `nets` in order of time, with the net's place among them. The file is read again only if it must be.
    pub fn stream(&self, nets: &[&Net], mut sink: impl FnMut(u64, usize, Level)) -> Ending {
        if nets.iter().all(|net| !net.cut) {
            merged(nets, usize::MAX).into_iter().for_each(|(time, place, level)| sink(time, place, level));
            return self.ending.clone();
        }
        let signals: HashSet<usize> = nets.iter().map(|net| net.tap.signal).collect();
        self.recording.stream(&Vec::from_iter(signals), &mut |time, signal, level| {
            let changed = nets.iter().enumerate().filter(|(_, net)| net.tap.signal == signal);
            changed.for_each(|(place, net)| sink(time, place, level(net.tap.position)));
            ControlFlow::Continue(())
        })
    }
}

/// The changes that were kept of `nets`, in order of time, each with its net's place.
pub fn merged(nets: &[&Net], most: usize) -> Vec<(u64, usize, Level)> {
    let each = nets
        .iter()
        .enumerate()
        .flat_map(|(place, net)| net.changes.iter().take(most).map(move |change| (change.0, place, change.1)));
    let mut changes: Vec<_> = each.collect();
    changes.sort_by_key(|change| change.0);
    changes
}
