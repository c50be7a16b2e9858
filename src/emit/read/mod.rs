//! Reads rust-hdl's syntax tree into a netlist. This file declares the signals and the primitives.

mod expression;
mod hierarchy;
mod statement;

use super::expr::{Expr, Label, SignalId, bit_length};
use super::netlist::{Memory, Netlist, Pad, Role, Section, Signal};
use crate::hdl::{COUNT, SYNCHRONISER};
use anyhow::{Context, Result, bail};
pub use hierarchy::Scope;
use hierarchy::{Item, number};
use rust_hdl::core::type_descriptor::{TypeDescriptor, TypeKind};
use rust_hdl::prelude::{AtomKind, Block, Verilog};
use std::collections::HashMap;

/// What a name in a block's code stands for.
#[derive(Clone)]
enum Place {
    /// A signal for each field of a struct, lowest first; otherwise just one.
    Signals(Vec<SignalId>),
    Constant(Expr),
    /// There is only one, so clocks need no wiring.
    Clock,
}

type Places = HashMap<String, Place>;

#[derive(Default)]
struct Reader {
    netlist: Netlist,
    /// Every state of every enum, by its name in the tree: `Step$Wake1`.
    states: HashMap<String, Expr>,
}

pub fn read(design: &dyn Block) -> Result<Netlist> {
    let mut reader = Reader::default();
    reader.block(&Scope::of(design), true)?;
    Ok(reader.netlist)
}

/// `WakeUp` as `wake_up`.
fn snake(name: &str) -> String {
    let letters = name.chars().flat_map(|c| c.is_uppercase().then_some('_').into_iter().chain(c.to_lowercase()));
    letters.collect::<String>().trim_start_matches('_').to_owned()
}

fn joined(prefix: &str, name: &str) -> String {
    if prefix.is_empty() { name.to_owned() } else { format!("{prefix}_{name}") }
}

impl Reader {
    fn add_signal(&mut self, name: String, width: usize, role: Role, section: usize) -> SignalId {
        self.netlist.signals.push(Signal { name, width, role, is_state: false, section });
        self.netlist.signals.len() - 1
    }

    /// The name, the width and whether it is an enum, for each field of a type.
    fn fields(&mut self, name: &str, descriptor: &TypeDescriptor) -> Vec<(String, usize, bool)> {
        match &descriptor.kind {
            TypeKind::Bits(width) | TypeKind::Signed(width) => vec![(name.to_owned(), *width, false)],
            TypeKind::Enum(states) => {
                let width = bit_length(states.len() as u64 - 1);
                for (state, value) in states.iter().zip(0..) {
                    let name = snake(state.rsplit(':').next().unwrap_or(state));
                    let label = Some(Label::State { kind: snake(&descriptor.name), name });
                    self.states.insert(state.replace("::", "$"), Expr::Literal { value, width, label });
                }
                vec![(name.to_owned(), width, true)]
            }
            TypeKind::Composite(fields) => {
                fields.iter().flat_map(|field| self.fields(&joined(name, &field.fieldname), &field.kind)).collect()
            }
        }
    }

    fn declare(&mut self, name: &str, item: &Item, role: Role, section: usize) -> Place {
        let fields = self.fields(name, &item.descriptor);
        if let Some(formula) = &item.formula {
            let count = self.add_signal(name.to_uppercase(), bit_length(formula.most).max(2), Role::Count, section);
            self.netlist.formulas.insert(count, formula.clone());
            return Place::Constant(self.netlist.whole(count).slice(0, fields[0].1));
        }
        if item.kind == AtomKind::Constant {
            let label = (item.note.as_deref() == Some(COUNT)).then(|| Label::Count { section, name: name.to_owned() });
            let width = fields.iter().map(|field| field.1).sum();
            return Place::Constant(Expr::Literal { value: item.value, width, label });
        }
        if item.descriptor.name.eq_ignore_ascii_case("clock") {
            if role == Role::Input {
                self.add_signal(name.to_owned(), 1, role, section);
            }
            return Place::Clock;
        }
        let add = |(name, width, is_state): (String, usize, bool)| {
            let signal = self.add_signal(name, width, role, section);
            self.netlist.signals[signal].is_state = is_state;
            signal
        };
        Place::Signals(fields.into_iter().map(add).collect())
    }

    /// Reads a block that has code of its own, and returns what its names stand for.
    fn block(&mut self, scope: &Scope, is_top: bool) -> Result<Places> {
        let section = self.netlist.sections.len();
        let prefix = scope.name.trim_end_matches('$').replace('$', "_");
        self.netlist.sections.push(Section {
            name: prefix.clone(),
            purpose: scope.purpose.clone(),
            ..Section::default()
        });
        let mut places = Places::new();
        for item in &scope.items {
            let role = match item.kind {
                AtomKind::InputParameter if is_top => Role::Input,
                AtomKind::OutputParameter if is_top => Role::Output,
                AtomKind::InOutParameter if is_top => Role::Pad,
                _ => Role::Wire,
            };
            let place = self.declare(&joined(&prefix, &item.name.replace('$', "_")), item, role, section);
            places.insert(item.name.clone(), place);
        }
        for child in &scope.children {
            let inner = match &child.code {
                Verilog::Custom(text) => {
                    self.primitive(child, text, &joined(&prefix, &child.name.replace('$', "_")), section)?
                }
                _ => self.block(child, false)?,
            };
            places.extend(inner.into_iter().map(|(name, place)| (format!("{}${name}", child.name), place)));
        }
        if let Verilog::Combinatorial(code) = &scope.code {
            self.code(code, &places, section).with_context(|| format!("internal error in the block {prefix:?}"))?;
        }
        Ok(places)
    }

    /// A flip-flop, a memory or a tri-state buffer. rust-hdl gives only their text, so their ports tell them apart.
    fn primitive(&mut self, scope: &Scope, text: &str, name: &str, section: usize) -> Result<Places> {
        if let Some(q) = scope.items.iter().find(|item| item.name == "q") {
            let role = Role::Register { synchroniser: scope.note.as_deref() == Some(SYNCHRONISER) };
            let register = self.declare(name, q, role, section);
            let places = [("d", register.clone()), ("q", register), ("clock", Place::Clock)];
            return Ok(places.into_iter().map(|(name, place)| (name.to_owned(), place)).collect());
        }
        // The fields of the word that is read are named after the memory alone.
        let short = |item: &Item| {
            matches!(item.descriptor.kind, TypeKind::Composite(_)) && item.kind == AtomKind::OutputParameter
        };
        let mut declare = |item: &Item| {
            self.declare(
                &if short(item) { name.to_owned() } else { joined(name, &item.name) },
                item,
                Role::Wire,
                section,
            )
        };
        let places: Places = scope.items.iter().map(|item| (item.name.clone(), declare(item))).collect();
        let signals = |names: &[&str]| match names.iter().find_map(|&name| places.get(name)) {
            Some(Place::Signals(signals)) => Some(signals.clone()),
            _ => None,
        };
        let value = |names: &[&str]| signals(names).map(|signals| self.value_of(&signals));
        let write = [value(&["write_enable"]), value(&["write_address"]), value(&["write_data"])];
        let (address, output) = (value(&["read_address", "address"]), signals(&["read_data", "data"]));
        let (source, output) = match (address, signals(&["bus"]), output, write) {
            (None, Some(bus), Some(output), [Some(enable), _, Some(value)]) => {
                self.netlist.sections[section].pads.push(Pad { port: bus[0], enable, value });
                (bus[0], output)
            }
            (Some(address), None, Some(output), [enable, at, data]) => {
                let mut contents = vec![0; 1 << address.width()];
                for (index, value) in text.lines().filter_map(|line| line.strip_prefix("mem[")?.split_once("] = ")) {
                    let (index, value) = number(index).zip(number(value)).context("a memory's text has changed")?;
                    contents[index as usize] = value;
                }
                let word = self.add_signal(joined(name, "word"), self.value_of(&output).width(), Role::Word, section);
                let write = enable.zip(at).zip(data).map(|((enable, at), data)| [enable, at, data]);
                let memory = Memory { name: name.to_owned(), contents, word, address, write };
                self.netlist.sections[section].memories.push(memory);
                (word, output)
            }
            _ => bail!("internal error: {name} is no primitive that the back end knows"),
        };
        let mut low = 0;
        for field in output {
            let width = self.netlist.signals[field].width;
            self.netlist.sections[section].wires.push((field, Expr::Bits { signal: source, low, width }.into()));
            low += width;
        }
        Ok(places)
    }

    /// The fields of a place as one value.
    fn value_of(&self, signals: &[SignalId]) -> Expr {
        Expr::Join(signals.iter().rev().map(|&signal| self.netlist.whole(signal)).collect())
    }
}
