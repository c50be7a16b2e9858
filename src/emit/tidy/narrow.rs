//! Cuts off the upper bits of a signal that are never read or always zero, and the words of a ROM
//! that no address reaches. So a counter that is declared wide and masked gets its true width.

use crate::emit::expr::Expr;
use crate::emit::netlist::{Netlist, Role, Signal, Use};

fn can_narrow(signal: &Signal) -> bool {
    matches!(signal.role, Role::Wire | Role::Register { .. })
}

pub fn run(netlist: &mut Netlist) {
    let signals = netlist.signals.clone();
    let mut read = vec![0; signals.len()];
    for (signal, bits) in netlist.expressions().flat_map(|expr| expr.reads().collect::<Vec<_>>()) {
        read[signal] = bits.end.max(read[signal]);
    }

    // Registers start at zero, so a bit that no assignment can set stays there.
    let mut set: Vec<usize> = signals.iter().map(|signal| if can_narrow(signal) { 0 } else { signal.width }).collect();
    let uses = netlist.uses();
    loop {
        let before = set.clone();
        for found in &uses {
            if let Use::Value(target, value) = found {
                set[*target] = value.significant(&|signal| set[signal]).max(set[*target]);
            }
        }
        if set == before {
            break;
        }
    }

    for (id, signal) in netlist.signals.iter_mut().enumerate().filter(|(_, signal)| can_narrow(signal)) {
        let needed = read[id].min(set[id]);
        signal.width = if signal.is_state && needed > 0 { signal.width } else { needed };
    }
    let widths: Vec<usize> = netlist.signals.iter().map(|signal| signal.width).collect();
    netlist.replace(|signal| {
        (widths[signal] < signals[signal].width).then(|| Expr::Bits { signal, low: 0, width: widths[signal] })
    });
    for found in netlist.uses() {
        if let Use::Value(target, value) = found {
            *value = value.slice(0, widths[target]);
        }
    }
    let memories = netlist.sections.iter_mut().flat_map(|section| &mut section.memories);
    for rom in memories.filter(|memory| memory.write.is_none()) {
        let width = rom.address.significant(&|signal| widths[signal]).max(1);
        rom.address = rom.address.slice(0, width);
        rom.contents.truncate(1 << width);
    }
    super::prune::run(netlist);
}
