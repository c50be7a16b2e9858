//! Gives everything inside a module a name that no port, keyword or other signal has, in any letter case.

use super::{Constant, Front, Module};
use crate::device::Language;
use crate::emit::expr::{Expr, Label};
use crate::emit::netlist::{Netlist, Role};
use crate::emit::parameter::{WORDS, terms};
use std::collections::{BTreeMap, HashSet};

pub struct Helpers {
    /// The counter that fills memories.
    pub index: String,
    /// The wire that takes every bit that nothing else reads.
    pub unused: String,
    /// The function from VHDL's `boolean` to `std_logic`, and its parameter.
    pub to_logic: String,
    pub condition: String,
    /// The function from an address to an index, and its parameter.
    pub to_index: String,
    pub address: String,
    /// For each typed port, the vector that holds its bits.
    pub vectors: BTreeMap<String, String>,
    /// What each name in a formula is called here.
    pub words: BTreeMap<String, String>,
}

/// Each memory also owns its name with this ending, for its type in VHDL and the block that fills it in Verilog.
pub const TABLE_SUFFIX: &str = "_table";

/// Names that the functions, formulas and typed ports take from VHDL's libraries, and that a port is free to have.
const LIBRARY: [(&str, &str); 5] = [
    ("integer", "std.standard"),
    ("failure", "std.standard"),
    ("character", "std.standard"),
    ("to_unsigned", "ieee.numeric_std"),
    ("signed", "ieee.numeric_std"),
];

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

pub fn module(mut netlist: Netlist, front: &Front, language: Language) -> Module {
    let clock = front.clock.iter().map(|clock| clock.name.as_str());
    let ports = netlist.signals.iter().filter(|signal| signal.is_port()).map(|signal| signal.name.as_str());
    let mut taken = Taken(ports.chain(clock).chain([front.name.as_str()]).map(str::to_lowercase).collect());
    let given = taken.0.clone();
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
    let [index, unused, to_logic, condition, to_index, address] =
        ["i", "unused", "to_logic", "condition", "to_index", "address"].map(|name| taken.claim(name, ""));
    netlist.formulas.retain(|&count, _| netlist.signals[count].role != Role::Gone);
    let words = terms(netlist.formulas.values()).into_iter().map(|term| term.name.as_str()).chain(WORDS);
    let mut words: BTreeMap<String, String> = words.map(|word| (word.to_owned(), taken.claim(word, ""))).collect();
    // A port hides whatever VHDL's libraries have of the same name.
    let hidden = LIBRARY.into_iter().filter(|(word, _)| language == Language::Vhdl && given.contains(*word));
    words.extend(hidden.map(|(word, package)| (word.to_owned(), format!("{package}.{word}"))));
    words.extend(front.clock.iter().map(|clock| ("CLOCK_HZ".to_owned(), clock.name.clone())));
    let vectors =
        front.typed.iter().map(|(port, _)| (port.clone(), taken.claim(&format!("{port}_bits"), "_loop"))).collect();
    let helpers = Helpers { index, unused, to_logic, condition, to_index, address, vectors, words };
    Module { front: front.clone(), netlist, constants, helpers }
}
