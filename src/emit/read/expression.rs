//! Gives each of rust-hdl's expressions the width that it has in Rust.

use super::hierarchy::number;
use super::{Place, Places, Reader};
use crate::emit::expr::{Expr, Op, ones};
use crate::emit::netlist::Role;
use anyhow::{Context, Result, bail};
use rust_hdl::core::ast::{VerilogExpression as Tree, VerilogOp, VerilogOpUnary};

/// One block's code, as it is being read.
pub struct Code<'a> {
    pub reader: &'a mut Reader,
    pub places: &'a Places,
    pub section: usize,
    /// The counters of the loops being unrolled.
    pub counters: Vec<(String, u64)>,
}

/// A literal has no width until it meets an operand or a target; until then it has this one.
const UNSIZED: usize = 64;

impl Code<'_> {
    fn counter(&self, name: &str) -> Option<u64> {
        self.counters.iter().rfind(|counter| counter.0 == name).map(|counter| counter.1)
    }

    /// What a name such as `count$d$next` or `starts[i+1]` stands for.
    pub fn place(&self, name: &str) -> Result<Place> {
        let mut key = name.trim_start_matches('.').replace("::", "$").replace('.', "$").replace(' ', "");
        if let Some((before, (index, after))) = key.split_once('[').and_then(|(a, b)| Some((a, b.split_once(']')?))) {
            let term = |term: &str| self.counter(term).or(term.parse().ok());
            let (added, taken) = index.split_once('-').unwrap_or((index, "0"));
            let index = added.split('+').map(term).sum::<Option<u64>>().zip(term(taken));
            let index = index.map(|(added, taken)| added - taken).context("an index is not a sum")?;
            key = format!("{before}${index}{after}");
        }
        let key = key.trim_end_matches("$next");
        let constant = self.counter(key).map(|value| Expr::number(value, UNSIZED));
        let constant = constant.or_else(|| self.reader.states.get(key).cloned()).map(Place::Constant);
        constant.or_else(|| self.places.get(key).cloned()).with_context(|| format!("nothing is called {key}"))
    }

    pub fn constant(&mut self, tree: &Tree) -> Result<usize> {
        let value = crate::emit::tidy::simplified(&self.expression(tree)?).value();
        Ok(value.context("an index or a shift must be a constant")? as usize)
    }

    /// As `Expr::slice`, with a wire for a sum whose upper bits are wanted.
    pub fn slice(&mut self, expr: Expr, low: usize, width: usize) -> Expr {
        if expr.can_slice_from(low) {
            return expr.slice(low, width);
        }
        let name = super::joined(&self.reader.netlist.sections[self.section].name, "sum");
        let sum = self.reader.add_signal(name, expr.width(), Role::Wire, self.section);
        self.reader.netlist.sections[self.section].wires.push((sum, expr.into()));
        self.reader.netlist.whole(sum).slice(low, width)
    }

    pub fn expression(&mut self, tree: &Tree) -> Result<Expr> {
        Ok(match tree {
            Tree::Signal(name) => match self.place(name)? {
                Place::Signals(signals) => self.reader.value_of(&signals),
                Place::Constant(value) => value,
                Place::Clock => bail!("the clock is used as a value"),
            },
            Tree::Literal(literal) => {
                let text = format!("{literal:x}");
                let width = if text.starts_with("1'") { 1 } else { UNSIZED };
                Expr::number(number(&text).context("a literal is negative or too wide")?, width)
            }
            Tree::Paren(inner) => self.expression(inner)?,
            Tree::Cast(inner, width) => self.expression(inner)?.slice(0, *width),
            Tree::Index(inner, index) => self.part(inner, index, 1)?,
            Tree::Slice(inner, width, low) => self.part(inner, low, *width)?,
            Tree::IndexReplace(inner, index, bit) => {
                let (whole, index, bit) = (self.expression(inner)?, self.constant(index)?, self.expression(bit)?);
                let above = self.slice(whole.clone(), index + 1, whole.width() - index - 1);
                Expr::Join(vec![above, bit, whole.slice(0, index)])
            }
            Tree::Unary(op, inner) => {
                let operand = self.expression(inner)?;
                let width = operand.width();
                match op {
                    VerilogOpUnary::Not => operand.inverted(),
                    VerilogOpUnary::All => Expr::binary(Op::Eq, operand, Expr::number(ones(width), width)),
                    VerilogOpUnary::Any => Expr::binary(Op::Ne, operand, Expr::number(0, width)),
                    _ => bail!("{op:?} is not supported"),
                }
            }
            Tree::Binary(left, op, right) => self.binary(left, op, right)?,
            Tree::Signed(_) | Tree::Unsigned(_) => bail!("signed values are not supported"),
        })
    }

    fn part(&mut self, inner: &Tree, low: &Tree, width: usize) -> Result<Expr> {
        let (whole, low) = (self.expression(inner)?, self.constant(low)?);
        Ok(self.slice(whole, low, width))
    }

    fn binary(&mut self, left: &Tree, op: &VerilogOp, right: &Tree) -> Result<Expr> {
        let left = self.expression(left)?;
        let (op, swapped) = match op {
            VerilogOp::Shl => {
                let zeros = Expr::number(0, self.constant(right)?);
                return Ok(Expr::Join(vec![left.clone(), zeros]).slice(0, left.width()));
            }
            VerilogOp::Shr => {
                let (low, width) = (self.constant(right)?, left.width());
                return Ok(self.slice(left, low, width));
            }
            VerilogOp::LogicalAnd | VerilogOp::BitAnd => (Op::And, false),
            VerilogOp::LogicalOr | VerilogOp::BitOr => (Op::Or, false),
            VerilogOp::BitXor => (Op::Xor, false),
            VerilogOp::Add => (Op::Add, false),
            VerilogOp::Sub => (Op::Sub, false),
            VerilogOp::Eq => (Op::Eq, false),
            VerilogOp::Ne => (Op::Ne, false),
            VerilogOp::Lt => (Op::Lt, false),
            VerilogOp::Ge => (Op::Ge, false),
            VerilogOp::Gt => (Op::Lt, true),
            VerilogOp::Le => (Op::Ge, true),
            VerilogOp::Mul => bail!("multiplication is not supported"),
        };
        let right = self.expression(right)?;
        // A literal takes the other operand's width, and so does a bit that is added to a number.
        let sized = [left.width(), right.width()].into_iter().filter(|&width| width != UNSIZED);
        let width = sized.max().unwrap_or(UNSIZED);
        let (left, right) = (left.slice(0, width), right.slice(0, width));
        Ok(if swapped { Expr::binary(op, right, left) } else { Expr::binary(op, left, right) })
    }
}
