//! A whole design with one clock and no hierarchy: signals, and a section of logic for each block.

use super::expr::{Expr, SignalId};
use crate::hdl::Formula;
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Input,
    Output,
    /// An `inout` port.
    Pad,
    Wire,
    /// It starts at zero, as all of rust-hdl's do.
    Register {
        synchroniser: bool,
    },
    /// A memory's read register.
    Word,
    /// A count that has a formula, so no pass knows its value.
    Count,
    /// Removed by a pass.
    Gone,
}

#[derive(Clone, Debug)]
pub struct Signal {
    pub name: String,
    pub width: usize,
    pub role: Role,
    /// It holds an enum, so its width is that of its states.
    pub is_state: bool,
    /// The section that drives it.
    pub section: usize,
}

impl Signal {
    pub fn is_port(&self) -> bool {
        matches!(self.role, Role::Input | Role::Output | Role::Pad)
    }
}

/// A wire's value: that of the first case whose condition holds, or else `otherwise`.
#[derive(Clone, Debug, PartialEq)]
pub struct Choice {
    pub cases: Vec<(Expr, Expr)>,
    pub otherwise: Expr,
}

impl From<Expr> for Choice {
    fn from(otherwise: Expr) -> Choice {
        Choice { cases: Vec::new(), otherwise }
    }
}

/// What happens on a clock edge. Of two assignments to a register, the later counts.
#[derive(Clone, Debug, PartialEq)]
pub enum Statement {
    Assign(SignalId, Expr),
    If(Expr, Vec<Statement>, Vec<Statement>),
    /// The subject, each state with its statements, and those for any other.
    Case(Expr, Vec<(Expr, Vec<Statement>)>, Vec<Statement>),
}

/// A block RAM. A read of the word being written may give anything.
#[derive(Clone, Debug, PartialEq)]
pub struct Memory {
    pub name: String,
    pub contents: Vec<u64>,
    pub word: SignalId,
    pub address: Expr,
    /// The enable, the address and the data.
    pub write: Option<[Expr; 3]>,
}

/// The driver of an `inout` port.
#[derive(Clone, Debug, PartialEq)]
pub struct Pad {
    pub port: SignalId,
    pub enable: Expr,
    pub value: Expr,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Section {
    pub name: String,
    pub purpose: String,
    pub wires: Vec<(SignalId, Choice)>,
    pub clocked: Vec<Statement>,
    pub memories: Vec<Memory>,
    pub pads: Vec<Pad>,
}

#[derive(Clone, Debug, Default)]
pub struct Netlist {
    pub signals: Vec<Signal>,
    pub sections: Vec<Section>,
    pub formulas: BTreeMap<SignalId, Formula>,
}

/// An expression, and what it is used for.
pub enum Use<'a> {
    /// It is assigned to this signal.
    Value(SignalId, &'a mut Expr),
    /// It decides the value of these signals.
    Control(Vec<SignalId>, &'a mut Expr),
}

impl<'a> Use<'a> {
    pub fn split(self) -> (Vec<SignalId>, &'a mut Expr) {
        match self {
            Use::Value(target, expr) => (vec![target], expr),
            Use::Control(targets, expr) => (targets, expr),
        }
    }
}

/// Adds the uses in `statements` to `found`, and returns the registers that they assign.
fn statement_uses<'a>(statements: &'a mut [Statement], found: &mut Vec<Use<'a>>) -> Vec<SignalId> {
    let mut all = Vec::new();
    for statement in statements {
        let (controls, bodies): (Vec<&mut Expr>, Vec<&mut Vec<Statement>>) = match statement {
            Statement::Assign(target, value) => {
                all.push(*target);
                found.push(Use::Value(*target, value));
                continue;
            }
            Statement::If(test, then, otherwise) => (vec![test], vec![then, otherwise]),
            Statement::Case(subject, arms, otherwise) => {
                let (mut states, mut bodies): (Vec<_>, Vec<_>) = arms.iter_mut().map(|(a, b)| (a, b)).unzip();
                states.push(subject);
                bodies.push(otherwise);
                (states, bodies)
            }
        };
        let targets: Vec<SignalId> = bodies.into_iter().flat_map(|body| statement_uses(body, found)).collect();
        found.extend(controls.into_iter().map(|control| Use::Control(targets.clone(), control)));
        all.extend(targets);
    }
    all
}

impl Netlist {
    pub fn whole(&self, signal: SignalId) -> Expr {
        Expr::Bits { signal, low: 0, width: self.signals[signal].width }
    }

    /// Every expression of the design.
    pub fn uses(&mut self) -> Vec<Use<'_>> {
        let mut found = Vec::new();
        for Section { wires, clocked, memories, pads, .. } in &mut self.sections {
            for (target, Choice { cases, otherwise }) in wires {
                for (condition, value) in cases {
                    found.extend([Use::Control(vec![*target], condition), Use::Value(*target, value)]);
                }
                found.push(Use::Value(*target, otherwise));
            }
            statement_uses(clocked, &mut found);
            for Memory { word, address, write, .. } in memories {
                found.extend(write.iter_mut().flatten().chain([address]).map(|expr| Use::Control(vec![*word], expr)));
            }
            for Pad { port, enable, value } in pads {
                found.extend([Use::Control(vec![*port], enable), Use::Value(*port, value)]);
            }
        }
        found
    }

    pub fn expressions(&mut self) -> impl Iterator<Item = &mut Expr> {
        self.uses().into_iter().map(|found| found.split().1)
    }

    /// Reads `replacement(signal)`, where there is one, in place of each signal.
    pub fn replace(&mut self, replacement: impl Fn(SignalId) -> Option<Expr>) {
        for expr in self.expressions() {
            *expr = expr.rewritten(&|part| match part {
                Expr::Bits { signal, low, width } => replacement(signal).map_or(part, |new| new.slice(low, width)),
                _ => part,
            });
        }
    }
}
