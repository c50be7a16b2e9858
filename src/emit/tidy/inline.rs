//! Reads a constant, or the signal itself, in place of each wire that is only another name for it.

use crate::emit::expr::Expr;
use crate::emit::netlist::{Netlist, Role};
use std::collections::HashMap;

pub fn run(netlist: &mut Netlist) {
    let wires = netlist.sections.iter().flat_map(|section| &section.wires);
    let is_alias = |value: &Expr| match *value {
        Expr::Literal { .. } => true,
        Expr::Bits { signal, .. } => *value == netlist.whole(signal),
        _ => false,
    };
    let aliases: HashMap<_, _> = wires
        .filter(|(wire, choice)| netlist.signals[*wire].role == Role::Wire && choice.cases.is_empty())
        .filter(|(_, choice)| is_alias(&choice.otherwise))
        .map(|(wire, choice)| (*wire, choice.otherwise.clone()))
        .collect();
    netlist.replace(|signal| aliases.get(&signal).cloned());
}
