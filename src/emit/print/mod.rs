//! Prints a tidy netlist. This file has what both languages share.

pub mod names;
mod page;
pub mod verilog;
pub mod vhdl;

use super::expr::{Expr, Label, Op};
use super::netlist::{Memory, Netlist, Role, Section, Signal};
use super::parameter::{ClockParameter, renamed, terms};
use crate::content::Type;
use crate::hdl::{Formula, Term};
use std::collections::BTreeMap;
use std::ops::Range;

/// A literal that has a name.
pub struct Constant {
    pub name: String,
    pub value: u64,
}

/// What a module shows of itself, besides its logic.
#[derive(Clone, Default)]
pub struct Front {
    pub name: String,
    /// The comment that opens the file.
    pub header: Vec<String>,
    /// What each port means, by name.
    pub meanings: Vec<(String, String)>,
    pub clock: Option<ClockParameter>,
    pub attributes: Vec<Attribute>,
    /// Inputs that a Verilog simulation must not find floating.
    pub fields: Vec<String>,
    /// Inputs that VHDL declares with the type of their value, and not as vectors.
    pub typed: Vec<(String, Type)>,
    /// For a panel's program: the first step of each run of steps, and what that run draws.
    pub captions: Vec<(usize, String)>,
}

/// Something that a vendor's tool is told about a port.
#[derive(Clone)]
pub struct Attribute {
    pub port: String,
    pub name: &'static str,
    pub value: String,
}

/// A netlist whose every name is unique and legal.
pub struct Module {
    pub front: Front,
    pub netlist: Netlist,
    /// By label and width.
    pub constants: BTreeMap<(Label, usize), Constant>,
    /// Names for what the printers add themselves.
    pub helpers: names::Helpers,
}

impl Module {
    fn ports(&self) -> Vec<(&Signal, &str)> {
        let meaning =
            |signal: &Signal| self.front.meanings.iter().find(|port| port.0 == signal.name).map_or("", |port| &port.1);
        self.netlist.signals.iter().filter(|signal| signal.is_port()).map(|signal| (signal, meaning(signal))).collect()
    }

    /// The sections that have logic left. A block comes after those inside it, so the ports come last.
    fn sections(&self) -> impl Iterator<Item = (usize, &Section)> {
        let has_logic = |section: &Section| {
            section.wires.len() + section.clocked.len() + section.memories.len() + section.pads.len() > 0
        };
        let mut sections: Vec<_> = self.netlist.sections.iter().enumerate().collect();
        sections.rotate_left(1);
        sections.into_iter().filter(move |(_, section)| has_logic(section))
    }

    /// The signals that `section` drives, ports aside: registers first.
    fn signals_of(&self, section: usize) -> Vec<&Signal> {
        let inner = |signal: &&Signal| {
            signal.section == section && !signal.is_port() && !matches!(signal.role, Role::Gone | Role::Count)
        };
        let mut signals: Vec<&Signal> = self.netlist.signals.iter().filter(inner).collect();
        signals.sort_by_key(|signal| signal.role == Role::Wire);
        signals
    }

    fn counts_of(&self, wanted: usize) -> impl Iterator<Item = (&Constant, usize)> {
        let counts = self.constants.iter();
        counts.filter_map(move |((label, width), constant)| {
            matches!(label, Label::Count { section, .. } if *section == wanted).then_some((constant, *width))
        })
    }

    /// The counts of `section` that have formulas.
    fn formulas_of(&self, section: usize) -> impl Iterator<Item = (&Signal, &Formula)> {
        let counts = self.netlist.formulas.iter().map(|(&count, formula)| (&self.netlist.signals[count], formula));
        counts.filter(move |(count, _)| count.section == section)
    }

    fn terms(&self) -> Vec<&Term> {
        terms(self.netlist.formulas.values())
    }

    /// A formula, or a line that declares some part of one, with the names that this module has for its words.
    fn worded(&self, text: &str) -> String {
        renamed(text, |word| self.helpers.words.get(word).cloned())
    }

    /// The width and the states, in order, of each enum.
    fn enums(&self) -> Vec<(usize, Vec<&Constant>)> {
        let mut enums: BTreeMap<(&str, usize), Vec<&Constant>> = BTreeMap::new();
        for ((label, width), constant) in &self.constants {
            if let Label::State { kind, .. } = label {
                enums.entry((kind, *width)).or_default().push(constant);
            }
        }
        enums.values_mut().for_each(|states| states.sort_by_key(|state| state.value));
        enums.into_iter().map(|((_, width), states)| (width, states)).collect()
    }

    fn constant(&self, label: &Label, width: usize) -> &str {
        &self.constants[&(label.clone(), width)].name
    }

    /// Each caption with its words and their addresses, if `memory` is a panel's program.
    fn runs<'a>(&'a self, memory: &'a Memory) -> Vec<(&'a str, Vec<(usize, u64)>)> {
        let captions = if memory.write.is_none() { &self.front.captions[..] } else { &[] };
        let ends = captions.iter().skip(1).map(|caption| caption.0).chain([memory.contents.len()]);
        let words =
            |steps: Range<usize>| steps.map(|step| (step, memory.contents[step])).filter(|step| step.1 != 0).collect();
        captions.iter().zip(ends).map(|((first, caption), end)| (caption.as_str(), words(*first..end))).collect()
    }

    fn word_width(&self, memory: &Memory) -> usize {
        self.netlist.signals[memory.word].width
    }
}

/// What is said of a section above its declarations. It is never a user's word, which a tool might obey.
fn heading(section: &Section) -> &str {
    if section.name.is_empty() { "The ports" } else { &section.name }
}

fn title(section: &Section) -> String {
    if section.name.is_empty() { section.purpose.clone() } else { format!("{}: {}", section.name, section.purpose) }
}

/// A memory's contents in few words: the usual word, then what differs from it.
struct Table {
    usual: u64,
    /// Long runs of one word.
    runs: Vec<(Range<usize>, u64)>,
    singles: Vec<(usize, u64)>,
}

impl Table {
    const SHORTEST_RUN: usize = 5;

    /// A program's words are all given under its captions, so its table holds just the zeros after them.
    fn of(memory: &Memory, is_program: bool) -> Table {
        if is_program {
            return Table { usual: 0, runs: Vec::new(), singles: Vec::new() };
        }
        let mut counts: BTreeMap<u64, usize> = BTreeMap::new();
        memory.contents.iter().for_each(|&word| *counts.entry(word).or_default() += 1);
        let usual = counts.into_iter().max_by_key(|&(_, count)| count).map_or(0, |(word, _)| word);
        let (mut table, mut first) = (Table { usual, runs: Vec::new(), singles: Vec::new() }, 0);
        for run in memory.contents.chunk_by(|a, b| a == b) {
            let addresses = first..first + run.len();
            first = addresses.end;
            match run.len() {
                _ if run[0] == usual => {}
                Table::SHORTEST_RUN.. => table.runs.push((addresses, run[0])),
                _ => table.singles.extend(addresses.map(|address| (address, run[0]))),
            }
        }
        table
    }
}

/// Whether `operand` of `op` reads rightly without brackets, in either language.
fn stands_bare(op: Op, operand: &Expr) -> bool {
    match operand {
        Expr::Binary(inner, ..) if *inner == op => op.is_bitwise() || op == Op::Add,
        Expr::Binary(inner, ..) => inner.compares() && matches!(op, Op::And | Op::Or),
        _ => true,
    }
}
