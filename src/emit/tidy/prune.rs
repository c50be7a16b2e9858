//! Removes whatever no output depends on.

use crate::emit::netlist::{Netlist, Role, Signal};

pub fn run(netlist: &mut Netlist) {
    let mut sources = vec![Vec::new(); netlist.signals.len()];
    for (targets, expr) in netlist.uses().into_iter().map(|found| found.split()) {
        targets.into_iter().for_each(|target| sources[target].extend(expr.reads().map(|read| read.0)));
    }
    let mut live: Vec<bool> = netlist.signals.iter().map(Signal::is_port).collect();
    let mut waiting: Vec<usize> = (0..live.len()).filter(|&signal| live[signal]).collect();
    while let Some(signal) = waiting.pop() {
        waiting.extend(sources[signal].iter().filter(|&&source| !std::mem::replace(&mut live[source], true)));
    }
    netlist.signals.iter_mut().zip(&live).filter(|(_, live)| !**live).for_each(|(signal, _)| signal.role = Role::Gone);
    for section in &mut netlist.sections {
        section.wires.retain(|wire| live[wire.0]);
        section.memories.retain(|memory| live[memory.word]);
    }
    // That drops the assignments to dead registers, and with them their conditions.
    super::branches::run(netlist);
}
