//! Drops the branches that settings decide, and those that do nothing.

use super::simplified;
use crate::emit::expr::{Expr, Op, SignalId};
use crate::emit::netlist::{Choice, Netlist, Role, Signal, Statement};

pub fn run(netlist: &mut Netlist) {
    for section in &mut netlist.sections {
        section.wires.iter_mut().for_each(|(_, choice)| shorten(choice));
        section.clocked = statements(std::mem::take(&mut section.clocked), &netlist.signals);
        drop_holds(&mut section.clocked, &netlist.signals, &mut Vec::new());
    }
}

/// Drops each `x <= x` that no earlier assignment to `x` comes before: a register keeps its value anyway.
fn drop_holds(statements: &mut Vec<Statement>, signals: &[Signal], assigned: &mut Vec<SignalId>) {
    statements.retain_mut(|statement| {
        let bodies: Vec<&mut Vec<Statement>> = match statement {
            &mut Statement::Assign(signal, ref value) => {
                let holds = *value == Expr::Bits { signal, low: 0, width: signals[signal].width };
                assigned.extend((!holds).then_some(signal));
                return assigned.contains(&signal);
            }
            Statement::If(_, then, otherwise) => vec![then, otherwise],
            Statement::Case(_, arms, otherwise) => arms.iter_mut().map(|arm| &mut arm.1).chain([otherwise]).collect(),
        };
        let before = assigned.clone();
        for body in bodies {
            let mut within = before.clone();
            drop_holds(body, signals, &mut within);
            assigned.extend_from_slice(&within[before.len()..]);
        }
        true
    });
}

fn shorten(choice: &mut Choice) {
    for (condition, value) in std::mem::take(&mut choice.cases) {
        match (condition.value(), choice.cases.last_mut()) {
            (Some(0), _) => {}
            (Some(_), _) => {
                choice.otherwise = value;
                break;
            }
            (None, Some(last)) if last.1 == value => last.0 = Expr::binary(Op::Or, last.0.clone(), condition),
            (None, _) => choice.cases.push((condition, value)),
        }
    }
    // The last case goes if it changes nothing, or if it is one bit and an `and` or an `or` says the same.
    while let Some((condition, value)) = choice.cases.last().cloned() {
        let otherwise = choice.otherwise.clone();
        let bit =
            |expr: &Expr| matches!(expr, Expr::Literal { width: 1, label: None, .. }).then(|| expr.value() == Some(1));
        choice.otherwise = simplified(&match (bit(&value), bit(&otherwise)) {
            _ if value == otherwise => value,
            (Some(true), _) => Expr::binary(Op::Or, condition, otherwise),
            (Some(false), _) => Expr::binary(Op::And, condition.inverted(), otherwise),
            (None, Some(true)) => Expr::binary(Op::Or, condition.inverted(), value),
            (None, Some(false)) => Expr::binary(Op::And, condition, value),
            (None, None) => return,
        });
        choice.cases.pop();
    }
}

fn statements(given: Vec<Statement>, signals: &[Signal]) -> Vec<Statement> {
    let mut kept: Vec<Statement> = Vec::new();
    for statement in given {
        match statement {
            Statement::Assign(target, _) if signals[target].role == Role::Gone => {}
            Statement::Assign(target, _) => {
                kept.retain(|earlier| !matches!(earlier, Statement::Assign(same, _) if *same == target));
                kept.push(statement);
            }
            Statement::If(test, then, otherwise) => {
                let (then, otherwise) = (statements(then, signals), statements(otherwise, signals));
                match test.value() {
                    Some(0) => kept.extend(otherwise),
                    _ if test.value().is_some() || then == otherwise => kept.extend(then),
                    _ if then.is_empty() => kept.push(Statement::If(test.inverted(), otherwise, then)),
                    _ => kept.push(Statement::If(test, then, otherwise)),
                }
            }
            Statement::Case(subject, arms, otherwise) => {
                let otherwise = statements(otherwise, signals);
                let arms = arms.into_iter().map(|(state, body)| (state, statements(body, signals)));
                let mut arms: Vec<_> = arms.filter(|arm| arm.1 != otherwise).collect();
                if subject.value().is_some() || arms.is_empty() {
                    kept.extend(
                        arms.into_iter().find(|arm| arm.0.value() == subject.value()).map_or(otherwise, |arm| arm.1),
                    );
                } else if arms.len() == 1 {
                    let (state, body) = arms.remove(0);
                    kept.push(Statement::If(Expr::binary(Op::Eq, subject, state), body, otherwise));
                } else {
                    kept.push(Statement::Case(subject, arms, otherwise));
                }
            }
        }
    }
    kept
}
