//! Splits a block's code in two: its registers keep their statements, and each wire gets one choice.

use super::expression::Code;
use super::{Place, Places, Reader};
use crate::emit::expr::{Expr, Op, SignalId};
use crate::emit::netlist::{Choice, Role, Statement};
use anyhow::{Context, Result, bail, ensure};
use rust_hdl::core::ast::{
    VerilogBlockOrConditional as Else, VerilogExpression as Tree, VerilogLink, VerilogStatement as Source,
};

impl Reader {
    pub(super) fn code(&mut self, source: &[Source], places: &Places, section: usize) -> Result<()> {
        let statements = Code { reader: self, places, section, counters: Vec::new() }.statements(source)?;
        let (mut wires, mut read) = (Vec::new(), Vec::new());
        self.list_wires(&statements, &mut wires, &mut read)?;
        for wire in wires {
            let name = &self.netlist.signals[wire].name;
            let choice = choice(wire, &statements, None).with_context(|| format!("{name} would be a latch"))?;
            self.netlist.signals[wire].section = section;
            self.netlist.sections[section].wires.push((wire, choice));
        }
        self.netlist.sections[section].clocked = self.registers_only(statements);
        Ok(())
    }

    fn is_register(&self, signal: SignalId) -> bool {
        matches!(self.netlist.signals[signal].role, Role::Register { .. })
    }

    /// A wire has one value, so the code must not look at one that it goes on to change.
    fn list_wires(&self, statements: &[Statement], wires: &mut Vec<SignalId>, read: &mut Vec<SignalId>) -> Result<()> {
        for statement in statements {
            let (Statement::Assign(_, expr) | Statement::If(expr, ..) | Statement::Case(expr, ..)) = statement;
            read.extend(expr.reads().map(|read| read.0));
            match statement {
                Statement::Assign(target, _) if self.is_register(*target) => {}
                Statement::Assign(target, _) => {
                    ensure!(!read.contains(target), "{} is set after it is read", self.netlist.signals[*target].name);
                    if !wires.contains(target) {
                        wires.push(*target);
                    }
                }
                Statement::If(_, then, otherwise) => {
                    [then, otherwise].into_iter().try_for_each(|body| self.list_wires(body, wires, read))?;
                }
                Statement::Case(_, arms, otherwise) => {
                    let mut bodies = arms.iter().map(|arm| &arm.1).chain([otherwise]);
                    bodies.try_for_each(|body| self.list_wires(body, wires, read))?;
                }
            }
        }
        Ok(())
    }

    fn registers_only(&self, statements: Vec<Statement>) -> Vec<Statement> {
        let keep = |statement: Statement| match statement {
            Statement::Assign(target, _) => self.is_register(target).then_some(statement),
            Statement::If(test, then, otherwise) => {
                Some(Statement::If(test, self.registers_only(then), self.registers_only(otherwise)))
            }
            Statement::Case(subject, arms, otherwise) => {
                let arms = arms.into_iter().map(|(state, body)| (state, self.registers_only(body))).collect();
                Some(Statement::Case(subject, arms, self.registers_only(otherwise)))
            }
        };
        statements.into_iter().filter_map(keep).collect()
    }
}

/// The value of `wire` after `statements`, given the one before; `None` if some path sets none.
fn choice(wire: SignalId, statements: &[Statement], before: Option<Choice>) -> Option<Choice> {
    let either = |test: &Expr, then: Option<Choice>, otherwise: Option<Choice>| {
        let (then, otherwise) = (then?, otherwise?);
        if then == otherwise {
            return Some(then);
        }
        // What the branch leaves as it was needs no case of its own.
        let shared = then.otherwise == otherwise.otherwise && then.cases.ends_with(&otherwise.cases);
        let own = then.cases.len() - if shared { otherwise.cases.len() } else { 0 };
        let within = |(condition, value): (Expr, Expr)| (Expr::binary(Op::And, test.clone(), condition), value);
        let rest = (!shared).then(|| (test.clone(), then.otherwise));
        let cases = then.cases.into_iter().take(own).map(within).chain(rest).chain(otherwise.cases).collect();
        Some(Choice { cases, otherwise: otherwise.otherwise })
    };
    statements.iter().fold(before, |before, statement| match statement {
        Statement::Assign(target, value) if *target == wire => Some(value.clone().into()),
        Statement::Assign(..) => before,
        Statement::If(test, then, otherwise) => {
            either(test, choice(wire, then, before.clone()), choice(wire, otherwise, before))
        }
        Statement::Case(subject, arms, otherwise) => {
            arms.iter().rfold(choice(wire, otherwise, before.clone()), |rest, (state, body)| {
                let test = Expr::binary(Op::Eq, subject.clone(), state.clone());
                either(&test, choice(wire, body, before.clone()), rest)
            })
        }
    })
}

impl Code<'_> {
    fn statements(&mut self, source: &[Source]) -> Result<Vec<Statement>> {
        Ok(source.iter().map(|statement| self.statement(statement)).collect::<Result<Vec<_>>>()?.concat())
    }

    fn statement(&mut self, source: &Source) -> Result<Vec<Statement>> {
        Ok(match source {
            Source::Assignment(target, value) => self.assign(target, None, value)?,
            Source::SliceAssignment { base, width, offset, replacement } => {
                let low = self.constant(offset)?;
                self.assign(base, Some(low..low + width), replacement)?
            }
            Source::If(branch) => {
                let otherwise = match &branch.otherwise {
                    Else::Block(body) => self.statements(body)?,
                    Else::Conditional(next) => self.statement(next)?,
                    Else::None => Vec::new(),
                };
                vec![Statement::If(self.expression(&branch.test)?, self.statements(&branch.then)?, otherwise)]
            }
            Source::Match(table) => {
                let (mut arms, mut otherwise) = (Vec::new(), Vec::new());
                for case in &table.cases {
                    let body = self.statements(&case.block)?;
                    match case.condition.as_str() {
                        "default" => otherwise = body,
                        state => arms.push((self.expression(&Tree::Signal(state.to_owned()))?, body)),
                    }
                }
                vec![Statement::Case(self.expression(&table.test)?, arms, otherwise)]
            }
            Source::Loop(repeat) => {
                let mut unrolled = Vec::new();
                for count in repeat.from.as_usize()..repeat.to.as_usize() {
                    self.counters.push((repeat.index.clone(), count as u64));
                    unrolled.extend(self.statements(&repeat.block)?);
                    self.counters.pop();
                }
                unrolled
            }
            Source::Link(links) => {
                links.iter().try_for_each(|link| self.link(link))?;
                Vec::new()
            }
            // `dff_setup!` and `clock!` say what a register does anyway: it takes the clock and keeps its value.
            Source::Macro(_) | Source::Comment(_) => Vec::new(),
        })
    }

    /// Assigns each field of `target` that lies within `bits`.
    fn assign(&mut self, target: &Tree, bits: Option<std::ops::Range<usize>>, value: &Tree) -> Result<Vec<Statement>> {
        let Tree::Signal(name) = target else { bail!("only a signal can be assigned") };
        let Place::Signals(fields) = self.place(name)? else { return Ok(Vec::new()) };
        let (value, bits) = (self.expression(value)?, bits.unwrap_or(0..usize::MAX));
        let (mut low, mut assignments) = (0, Vec::new());
        for field in fields {
            let width = self.reader.netlist.signals[field].width;
            if bits.contains(&low) {
                assignments.push(Statement::Assign(field, self.slice(value.clone(), low - bits.start, width)));
            }
            low += width;
        }
        Ok(assignments)
    }

    /// Puts a tri-state buffer on a port.
    fn link(&mut self, link: &VerilogLink) -> Result<()> {
        let VerilogLink::Bidirectional(link) = link else { bail!("only pads can be linked") };
        let (Place::Signals(bus), Place::Signals(port)) =
            (self.place(&link.owner_name)?, self.place(&link.other_name)?)
        else {
            bail!("only signals can be linked");
        };
        let netlist = &mut self.reader.netlist;
        let whole = netlist.whole(port[0]);
        netlist.replace(|signal| (signal == bus[0]).then(|| whole.clone()));
        netlist
            .sections
            .iter_mut()
            .flat_map(|section| &mut section.pads)
            .filter(|pad| pad.port == bus[0])
            .for_each(|pad| pad.port = port[0]);
        Ok(())
    }
}
