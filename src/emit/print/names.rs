//! Gives everything inside a module a name that no port, keyword or other signal has, in any letter case.

use super::{Constant, Module};
use crate::device::Language;
use crate::emit::expr::{Expr, Label};
use crate::emit::netlist::{Netlist, Role};
use std::collections::{BTreeMap, HashSet};

pub struct Helpers {
    /// The counter that fills memories.
    pub index: String,
    /// The wire that takes every bit that nothing else reads.
    pub unused: String,
    /// The function from VHDL's `boolean` to `std_logic`, and its parameter.
    pub to_logic: String,
    pub condition: String,
}

/// Each memory also owns its name with this ending, for its type in VHDL and the block that fills it in Verilog.
pub const TABLE_SUFFIX: &str = "_table";

struct Taken(HashSet<String>);

impl Taken {
    /// `wanted`, or the first free name made by numbering it, that is also free with `suffix`.
    fn claim(&mut self, wanted: &str, suffix: &str) -> String {
        let forms = |name: &str| [name.to_lowercase(), name.to_lowercase() + suffix];
        let is_free = |name: &String| {
            forms(name).iter().all(|form| !self.0.contains(form) && !Language::ALL.iter().any(|l| l.reserves(form)))
        };
        let numbered = (2..).map(|number| format!("{wanted}_{number}"));
        let name = std::iter::once(wanted.to_owned()).chain(numbered).find(is_free).expect("the numbers never end");
        self.0.extend(forms(&name));
        name
    }
}

pub fn module(mut netlist: Netlist, name: &str, header: Vec<String>, meanings: Vec<(String, String)>) -> Module {
    let ports = netlist.signals.iter().filter(|signal| signal.is_port()).map(|signal| signal.name.as_str());
    let mut taken = Taken(ports.chain([name]).map(str::to_lowercase).collect());
    for signal in netlist.signals.iter_mut().filter(|signal| !signal.is_port() && signal.role != Role::Gone) {
        signal.name = taken.claim(&signal.name, "");
    }
    for memory in netlist.sections.iter_mut().flat_map(|section| &mut section.memories) {
        memory.name = taken.claim(&memory.name, TABLE_SUFFIX);
    }
    let mut constants = BTreeMap::new();
    for leaf in netlist.expressions().flat_map(|expr| expr.leaves()) {
        if let Expr::Literal { value, width, label: Some(label) } = leaf {
            let wanted = match label {
                Label::State { kind, name } => format!("{kind}_{name}"),
                Label::Count { name, .. } => name.clone(),
            };
            let named = || Constant { name: taken.claim(&wanted.to_uppercase(), ""), value: *value };
            constants.entry((label.clone(), *width)).or_insert_with(named);
        }
    }
    let [index, unused, to_logic, condition] =
        ["i", "unused", "to_logic", "condition"].map(|name| taken.claim(name, ""));
    let helpers = Helpers { index, unused, to_logic, condition };
    Module { name: name.to_owned(), header, meanings, netlist, constants, helpers }
}
