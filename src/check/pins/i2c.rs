//! Lists the ways in which an LCD could be behind a backpack.

use super::candidate::Candidate;
use super::likeness::{Likeness, Write, best, writes};
use super::map::Map;
use super::names::{Role, Side};
use super::pinout::Pinout;
use super::survey::{Net, merged};
use crate::check::formats::Level;
use crate::device::{Backpack, Bus, Time, is_expander_address};
use crate::model::{ExpanderPort, Listener};
use std::collections::BTreeMap;

const MOST_LINES: usize = 32;

pub fn candidates<'a>(nets: &'a [Net], map: &Map) -> Vec<Candidate<'a>> {
    // A line is seen by its level, which idles high, or by the drive that pulls it low.
    let [clocks, data] = [[Role::Scl, Role::SclDrive], [Role::Sda, Role::SdaDrive]].map(|roles| {
        let is_busy =
            |role: Role, net: &Net| role == roles[0] && net.changes.len() > 8 && net.is_high(net.changes[1].0);
        let is_open =
            |role: Role| map.bits.contains_key(&role) || roles.iter().all(|other| !map.bits.contains_key(other));
        let all =
            roles.into_iter().filter(|&role| is_open(role)).flat_map(|role| nets.iter().map(move |net| (role, net)));
        let lines = all.filter(|&(role, net)| {
            map.allows(role, Some(net)) && (map.name_for(role, net) > 0.0 || is_busy(role, net))
        });
        best(lines, MOST_LINES, |&(role, net)| map.name_for(role, net) - net.bit.depth() as f32)
    });
    let mut found = Vec::new();
    for (&scl, &sda) in clocks.iter().flat_map(|scl| data.iter().map(move |sda| (scl, sda))) {
        let (names, is_together) =
            ([scl, sda].map(|(role, net)| map.name_for(role, net)), scl.1.bit.scope == sda.1.bit.scope);
        let naming = if names.iter().all(|&name| name > 0.0) { names[0] + names[1] } else { 0.0 };
        if scl.1.tap == sda.1.tap || !is_together && naming == 0.0 {
            continue;
        }
        // A master's input may show only what the other end does, so it goes with its drive.
        let input = |role: Role, drive: &Net| {
            let is_input = |net: &Net| {
                net.bit.scope == drive.bit.scope
                    && net.hint.as_ref().is_some_and(|hint| (hint.role, hint.side) == (role, Side::Input))
            };
            nets.iter().find(|net| map.says(role, net).unwrap_or(is_input(net))).map(|net| (role, net))
        };
        let inputs = [(scl, Role::Scl), (sda, Role::Sda)].into_iter().filter(|(line, role)| line.0 != *role);
        let pins = [scl, sda].into_iter().chain(inputs.filter_map(|(line, role)| input(role, line.1))).collect();
        let pinout = Pinout(pins);
        // A short look shows whether it is a bus at all.
        let (ports, acknowledged) =
            if overhear(&pinout, 200).0.is_empty() { Default::default() } else { overhear(&pinout, 20_000) };
        let readings = ports.values().flat_map(|bytes| Backpack::all().map(|backpack| port_writes(bytes, backpack)));
        let traffic = best(readings.map(|writes| Likeness::of(Bus::Four, &writes)), 1, |heard| heard.total)
            .pop()
            .unwrap_or_default();
        // Any chip has SCL and SDA; but what is sent to an expander, still more an LCD's traffic, is on its way out.
        let is_for_expander = ports.iter().any(|(&address, bytes)| is_expander_address(address) && bytes.len() >= 4);
        let evidence = [(traffic.starts(), 24.0), (is_for_expander, 12.0), (acknowledged, 4.0), (!is_together, -8.0)];
        let layout = names[0] + names[1] + evidence.iter().filter(|one| one.0).map(|one| one.1).sum::<f32>();
        let naming = naming.max(f32::from(is_for_expander));
        found.extend(
            Some(Candidate { pinout, naming, layout, traffic, sense: traffic.total, luck: 0.0 })
                .filter(Candidate::is_believable),
        );
    }
    found
}

/// The bytes written to each address in the first changes, and whether any was acknowledged; nothing if they are no I2C.
fn overhear(pinout: &Pinout, changes: usize) -> (BTreeMap<u8, Vec<u8>>, bool) {
    let (mut bus, mut ports) = (Listener::default(), BTreeMap::<u8, Vec<u8>>::new());
    let (mut levels, mut count, mut acknowledged) = ([Level::Unknown; 4], 0, false);
    let all = merged(&pinout.nets(), changes);
    for moment in all[..all.len().min(changes)].chunk_by(|a, b| a.0 == b.0) {
        moment.iter().for_each(|&(_, place, level)| levels[place] = level);
        let [scl, sda] = pinout.i2c_lines(&|role| pinout.level(role, &levels));
        if let Some(byte) = bus.update(Time::ZERO, scl, sda) {
            (count, acknowledged) = (count + 1, acknowledged || byte.acknowledged);
            ports.entry(byte.target >> 1).or_default().extend(byte.data.filter(|_| byte.target & 1 == 0));
        }
    }
    if 4 * bus.broken_bytes > count { Default::default() } else { (ports, acknowledged) }
}

/// What the LCD is sent when `bytes` go to a `backpack`'s port.
pub fn port_writes(bytes: &[u8], backpack: Backpack) -> Vec<Write> {
    let mut port = ExpanderPort::new(backpack);
    let pins = Vec::from_iter(bytes.iter().map(|&byte| (port.write(Time::ZERO, byte), port.pins()).1));
    writes(&pins).collect()
}
