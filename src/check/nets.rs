//! The opening of every bit of a waveform, within fixed bounds of time and memory.

use super::formats::{Level, Recording};
use super::wire::{Tap, Wire};
use std::collections::HashMap;
use std::ops::ControlFlow;

const MOST_NETS: usize = 20_000;
const WIDEST: usize = 64;
/// The edges kept of all nets together, and of one.
const MOST_EDGES: usize = 10_000_000;
const MOST_EDGES_OF_ONE: usize = 1 << 16;
/// The changes that are read, not counting those of a signal such as a clock, once its edges are no longer kept.
const MOST_CHANGES: u64 = 30_000_000;

/// One bit. It starts low and turns over at each edge; a floating one is high, and an unknown one low.
pub struct Net {
    pub wire: Wire,
    pub edges: Vec<u64>,
    /// Its later edges were not kept.
    pub cut: bool,
    /// It has had a definite level.
    pub driven: bool,
}

impl Net {
    pub fn new(wire: Wire) -> Net {
        Net { wire, edges: Vec::new(), cut: false, driven: false }
    }

    /// Its level just before `time`.
    pub fn before(&self, time: u64) -> bool {
        self.edges.partition_point(|&edge| edge < time) % 2 == 1
    }

    /// Until when it is known.
    pub fn horizon(&self) -> u64 {
        self.edges.last().copied().filter(|_| self.cut).unwrap_or(u64::MAX)
    }

    pub fn set(&mut self, time: u64, level: Level, most: usize) {
        let high = matches!(level, Level::High | Level::Floating);
        self.driven |= matches!(level, Level::High | Level::Low);
        if self.cut || high == (self.edges.len() % 2 == 1) {
            return;
        }
        // Only the last value of each moment counts.
        match self.edges.last() {
            Some(&last) if last == time => drop(self.edges.pop()),
            _ if self.edges.len() < most => self.edges.push(time),
            _ => self.cut = true,
        }
    }
}

/// The bits of `wires` in order, or of the outermost if they are too many.
pub fn survey(recording: &Recording, wires: &[&Wire]) -> Vec<Net> {
    let mut wires: Vec<&Wire> = wires.iter().copied().filter(|wire| wire.width() <= WIDEST).collect();
    wires.sort_by_key(|wire| wire.depth());
    let bits = wires.iter().flat_map(|wire| wire.bits()).take(MOST_NETS);
    let mut nets: Vec<Net> = bits.map(Net::new).collect();
    let mut of_signal: HashMap<usize, Vec<(u32, usize)>> = HashMap::new();
    for (index, net) in nets.iter().enumerate() {
        let Tap { signal, position } = net.wire.taps()[0];
        of_signal.entry(signal).or_default().push((position, index));
    }
    let (most, mut changes) = ((MOST_EDGES / nets.len().max(1)).min(MOST_EDGES_OF_ONE), 0);
    recording.stream(&of_signal.keys().copied().collect::<Vec<_>>(), &mut |time, signal, level| {
        if let Some(bits) = of_signal.get_mut(&signal) {
            changes += u64::from(!bits.is_empty());
            bits.retain(|&(position, index)| {
                nets[index].set(time, level(position), most);
                !nets[index].cut
            });
        }
        if changes < MOST_CHANGES { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    nets
}

/// Whether `wires` are one signal, or carry the same values.
pub fn are_one_net(recording: &Recording, wires: &[&Wire]) -> bool {
    if wires.iter().all(|wire| wire.taps() == wires[0].taps()) {
        return true;
    }
    let nets = survey(recording, wires);
    let each: Vec<Vec<&[u64]>> =
        nets.chunks(wires[0].width()).map(|bits| bits.iter().map(|net| &net.edges[..]).collect()).collect();
    each.len() == wires.len() && each.iter().all(|edges| *edges == each[0])
}
