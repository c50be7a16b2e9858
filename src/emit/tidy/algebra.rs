//! Folds constants, and turns masks and shifts into plain bits.

use crate::emit::expr::{Expr, Op, ones};
use crate::emit::netlist::Netlist;

pub fn run(netlist: &mut Netlist) {
    netlist.expressions().for_each(|expr| *expr = simplified(expr));
}

pub fn simplified(expr: &Expr) -> Expr {
    expr.rewritten(&|part| match part {
        Expr::Join(parts) => join(parts),
        Expr::Not(operand) => not(*operand),
        Expr::Binary(op, left, right) => binary(op, *left, *right),
        leaf => leaf,
    })
}

/// The value of a literal that has no name to keep.
fn plain(expr: &Expr) -> Option<u64> {
    if let Expr::Literal { value, label: None, .. } = expr { Some(*value) } else { None }
}

fn parts(expr: &Expr) -> Vec<Expr> {
    if let Expr::Join(parts) = expr { parts.clone() } else { vec![expr.clone()] }
}

fn join(given: Vec<Expr>) -> Expr {
    let mut joined: Vec<Expr> = Vec::new();
    for part in given.iter().flat_map(parts).filter(|part| part.width() > 0) {
        let both = joined.last().map_or(0, Expr::width) + part.width();
        let merged = match (joined.last(), &part) {
            (Some(Expr::Literal { value: above, label: None, .. }), Expr::Literal { value, width, label })
                if both <= 64 && (label.is_none() || *above == 0) =>
            {
                let label = label.clone().filter(|label| matches!(label, crate::emit::expr::Label::Count { .. }));
                Some(Expr::Literal { value: above << width | value, width: both, label })
            }
            (Some(&Expr::Bits { signal: above, low: from, .. }), &Expr::Bits { signal, low, width })
                if above == signal && from == low + width =>
            {
                Some(Expr::Bits { signal, low, width: both })
            }
            _ => None,
        };
        joined.truncate(joined.len() - usize::from(merged.is_some()));
        joined.push(merged.unwrap_or(part));
    }
    if joined.len() == 1 { joined.remove(0) } else { Expr::Join(joined) }
}

fn not(operand: Expr) -> Expr {
    match operand {
        Expr::Literal { value, width, .. } => Expr::number(!value, width),
        Expr::Not(inner) => *inner,
        Expr::Binary(Op::Eq, left, right) => Expr::Binary(Op::Ne, left, right),
        Expr::Binary(Op::Ne, left, right) => Expr::Binary(Op::Eq, left, right),
        other => other.inverted(),
    }
}

fn binary(op: Op, left: Expr, right: Expr) -> Expr {
    let (width, all) = (left.width(), ones(left.width()));
    if let (Some(a), Some(b)) = (left.value(), right.value()) {
        let value = match op {
            Op::And => a & b,
            Op::Or => a | b,
            Op::Xor => a ^ b,
            Op::Add => a.wrapping_add(b),
            Op::Sub => a.wrapping_sub(b),
            Op::Eq => (a == b).into(),
            Op::Ne => (a != b).into(),
            Op::Lt => (a < b).into(),
            Op::Ge => (a >= b).into(),
        };
        return Expr::number(value, if op.compares() { 1 } else { width });
    }
    if left.value().is_some() && !matches!(op, Op::Sub | Op::Lt | Op::Ge) {
        return binary(op, right, left);
    }
    match (op, plain(&right)) {
        (Op::And, _) if right.value() == Some(0) => Expr::number(0, width),
        (Op::Or | Op::Xor | Op::Add | Op::Sub, Some(0)) => left,
        (Op::And, Some(mask)) if mask == all => left,
        (Op::Or, Some(mask)) if mask == all => right,
        (Op::Xor, Some(mask)) if mask == all => not(left),
        (Op::And | Op::Or, _) if left == right => left,
        (Op::Eq, Some(1)) | (Op::Ne, Some(0)) if width == 1 => left,
        (Op::Eq, Some(0)) | (Op::Ne, Some(1)) if width == 1 => not(left),
        (Op::Lt | Op::Ge, Some(0)) => Expr::number((op == Op::Ge).into(), 1),
        (Op::Lt | Op::Ge, _) if left.value() == Some(all) => Expr::number((op == Op::Ge).into(), 1),
        _ if op.compares() => compare(op, left, right),
        _ if op.is_bitwise() && width > 1 => by_runs(op, &left, &right).unwrap_or(Expr::binary(op, left, right)),
        _ => Expr::binary(op, left, right),
    }
}

/// The bit at which each part of `expr` begins, and each run of ones or zeros.
fn seams(expr: &Expr) -> Vec<usize> {
    let (mut seams, mut low) = (Vec::new(), 0);
    for part in parts(expr).iter().rev() {
        seams.push(low);
        if let Some(value) = plain(part) {
            seams.extend(
                (1..part.width()).filter(|bit| (value >> bit ^ value >> (bit - 1)) & 1 == 1).map(|bit| low + bit),
            );
        }
        low += part.width();
    }
    seams
}

/// A bitwise operation as plain bits, if at each bit one operand is a literal.
fn by_runs(op: Op, left: &Expr, right: &Expr) -> Option<Expr> {
    let mut seams = [seams(left), seams(right), vec![left.width()]].concat();
    seams.sort();
    seams.dedup();
    let run = |run: &[usize]| {
        let cut = |side: &Expr| side.can_slice_from(run[0]).then(|| simplified(&side.slice(run[0], run[1] - run[0])));
        let (left, right) = (cut(left)?, cut(right)?);
        plain(&left).or(plain(&right)).map(|_| binary(op, left, right))
    };
    let is_count = |side: &Expr| side.value().is_some() && plain(side).is_none();
    if seams.len() == 2 || is_count(right) {
        return None;
    }
    seams.windows(2).rev().map(run).collect::<Option<_>>().map(join)
}

/// Leaves out the bits that are the same on both sides whatever happens.
fn compare(op: Op, left: Expr, right: Expr) -> Expr {
    if let (Op::Eq | Op::Ne, Expr::Join(parts), Some(_)) = (op, &left, plain(&right)) {
        let (mut low, mut kept) = (left.width(), (Vec::new(), Vec::new()));
        for part in parts {
            low -= part.width();
            let wanted = right.slice(low, part.width());
            if part.value().is_none() {
                kept.0.push(part.clone());
                kept.1.push(wanted);
            } else if part.value() != wanted.value() {
                return Expr::number((op == Op::Ne).into(), 1);
            }
        }
        if (1..parts.len()).contains(&kept.0.len()) {
            return binary(op, join(kept.0), join(kept.1));
        }
    }
    let significant = |side: &Expr| side.significant(&|_| usize::MAX);
    let width = significant(&left).max(significant(&right)).max(1);
    if width < left.width() {
        return binary(op, simplified(&left.slice(0, width)), simplified(&right.slice(0, width)));
    }
    Expr::binary(op, left, right)
}
