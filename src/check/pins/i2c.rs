//! Lists the ways in which an LCD could be behind a backpack.

use super::candidate::Candidate;
use super::map::Map;
use super::names::{Role, Side};
use super::pinout::Pinout;
use super::survey::{Net, merged};
use super::weights::{Points, layout, most, points};
use crate::check::formats::Level;
use crate::check::habits::{Likeness, Write, best, writes};
use crate::device::{Backpack, Bus, Time, is_expander_address};
use crate::model::{ExpanderPort, Listener};
use std::collections::BTreeMap;

/// A line with no name must change more often than this, as SDA does in a few bytes.
const FEWEST_CHANGES: usize = 8;
/// The port writes that make one byte for the LCD.
const ONE_BYTE: usize = 4;
/// Lines are no I2C bus unless they have this many whole bytes for each one that is cut short.
const WHOLE_TO_BROKEN: u64 = 4;

/// A net, as a line's level or as the drive that pulls it low.
type Line<'a> = (Role, &'a Net);

pub fn candidates<'a>(nets: &'a [Net], map: &Map) -> Vec<Candidate<'a>> {
    let (clocks, data) = (lines(nets, map, Role::Scl, Role::SclDrive), lines(nets, map, Role::Sda, Role::SdaDrive));
    let pairs = clocks.iter().flat_map(|&scl| data.iter().map(move |&sda| (scl, sda)));
    pairs.filter_map(|(scl, sda)| candidate(nets, map, scl, sda)).filter(Candidate::is_believable).collect()
}

fn lines<'a>(nets: &'a [Net], map: &Map, level: Role, drive: Role) -> Vec<Line<'a>> {
    let idles_high = |net: &Net| net.changes.len() > FEWEST_CHANGES && net.is_high(net.changes[1].0);
    let mut lines = Vec::new();
    for (role, other) in [(level, drive), (drive, level)] {
        if map.bits.contains_key(&other) && !map.bits.contains_key(&role) {
            continue;
        }
        let could_be = |net: &&Net| map.is_named(role, net) || role == level && idles_high(net);
        lines.extend(nets.iter().filter(|net| map.allows(role, Some(net))).filter(could_be).map(|net| (role, net)));
    }
    best(lines, most::I2C_LINES, |&(role, net)| map.name_for(role, net) - net.bit.depth() as Points)
}

/// A master's input may show only what the other end does, so it goes with its drive.
fn input_of<'a>(nets: &'a [Net], map: &Map, role: Role, (own, drive): Line) -> Option<Line<'a>> {
    let is_input = |net: &Net| {
        net.is_beside(drive) && net.hint.as_ref().is_some_and(|hint| (hint.role, hint.side) == (role, Side::Input))
    };
    let mut nets = nets.iter().filter(|_| own != role);
    nets.find(|net| map.says(role, net).unwrap_or_else(|| is_input(net))).map(|net| (role, net))
}

fn candidate<'a>(nets: &'a [Net], map: &Map, scl: Line<'a>, sda: Line<'a>) -> Option<Candidate<'a>> {
    let names = [scl, sda].map(|(role, net)| map.name_for(role, net));
    let naming = names.iter().all(|&name| name > 0.0).then_some(names[0] + names[1]);
    let is_together = scl.1.is_beside(sda.1);
    if scl.1.tap == sda.1.tap || !is_together && naming.is_none() {
        return None;
    }
    let mut pinout = Pinout(vec![scl, sda]);
    pinout.0.extend(input_of(nets, map, Role::Scl, scl));
    pinout.0.extend(input_of(nets, map, Role::Sda, sda));

    let is_bus = !overhear(&pinout, most::I2C_GLANCE).ports.is_empty();
    let Overheard { ports, acknowledged } =
        if is_bus { overhear(&pinout, most::I2C_CHANGES) } else { Overheard::default() };
    let readings = ports.values().flat_map(|bytes| Backpack::all().map(|backpack| port_writes(bytes, backpack)));
    let readings = readings.map(|writes| Likeness::of(Bus::Four, &writes));
    let traffic = best(readings, 1, |heard| heard.total).pop().unwrap_or(Likeness::new(Bus::Four));
    let feeds_expander = ports.iter().any(|(&address, bytes)| is_expander_address(address) && bytes.len() >= ONE_BYTE);
    let layout = names.iter().sum::<Points>()
        + points(traffic.starts(), layout::I2C_START_UP)
        + points(feeds_expander, layout::I2C_EXPANDER)
        + points(acknowledged, layout::I2C_ANSWERED)
        + points(!is_together, layout::APART);
    Some(Candidate { pinout, naming, layout, traffic, polls: false, carries_bytes: false, luck: 0.0, feeds_expander })
}

#[derive(Default)]
struct Overheard {
    /// The bytes written to each address.
    ports: BTreeMap<u8, Vec<u8>>,
    acknowledged: bool,
}

/// What the first `changes` carry; nothing if they are no I2C.
fn overhear(pinout: &Pinout, changes: usize) -> Overheard {
    let (mut bus, mut heard) = (Listener::default(), Overheard::default());
    let (mut levels, mut whole_bytes) = ([Level::Unknown; 4], 0);
    let all = merged(&pinout.nets(), changes);
    for moment in all[..all.len().min(changes)].chunk_by(|a, b| a.0 == b.0) {
        moment.iter().for_each(|&(_, place, level)| levels[place] = level);
        let [scl, sda] = pinout.i2c_lines(&|role| pinout.level(role, &levels));
        if let Some(byte) = bus.update(Time::ZERO, scl, sda) {
            whole_bytes += 1;
            heard.acknowledged |= byte.acknowledged;
            heard.ports.entry(byte.target >> 1).or_default().extend(byte.data.filter(|_| byte.target & 1 == 0));
        }
    }
    if WHOLE_TO_BROKEN * bus.broken_bytes > whole_bytes { Overheard::default() } else { heard }
}

/// What the LCD is sent when `bytes` go to a `backpack`'s port.
pub fn port_writes(bytes: &[u8], backpack: Backpack) -> Vec<Write> {
    let (mut port, mut pins) = (ExpanderPort::new(backpack), Vec::new());
    for &byte in bytes {
        port.write(Time::ZERO, byte);
        pins.push(port.pins());
    }
    writes(&pins).collect()
}
