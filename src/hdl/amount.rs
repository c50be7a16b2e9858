//! A count of clocks or slots, which for `--clock any` is also a formula in the module's `CLOCK_HZ`.
//!
//! A formula's text means the same in Verilog and in VHDL. Every step of it stays within their 32-bit integers.

use crate::device::{Config, Time};
use serde::{Deserialize, Serialize};
use std::ops::{Add, Div, Mul, Sub};

/// The most by which a clock's kilohertz can be multiplied.
const LARGEST_FACTOR: u64 = 8000;

/// A step of some formulas that has a name of its own.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Term {
    pub name: String,
    pub text: String,
    pub remark: String,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Formula {
    pub text: String,
    pub remark: String,
    /// Those that `text` needs, each after those that it needs itself.
    pub terms: Vec<Term>,
    /// No clock makes it larger.
    pub most: u64,
}

#[derive(Clone, Debug)]
pub struct Amount {
    /// At the configuration's clock.
    pub value: u64,
    /// At the fastest clock, unless `at_most` has said better.
    pub most: u64,
    formula: Option<Formula>,
    /// How tightly the text binds: 0 for a sum, 1 for a product, and 2 for a name, a number or a call.
    binding: u8,
}

impl From<u64> for Amount {
    fn from(value: u64) -> Amount {
        Amount { value, most: value, formula: None, binding: 2 }
    }
}

impl Amount {
    pub fn clock_hz(config: &Config) -> Amount {
        let formula = Formula { text: "CLOCK_HZ".to_owned(), ..Formula::default() };
        Amount { value: config.clock.as_hz(), most: Config::CLOCKS.end().as_hz(), formula: Some(formula), binding: 2 }
    }

    /// The fewest clocks that last `time`, and at least one.
    pub fn clocks(config: &Config, time: Time) -> Amount {
        let (khz, digits, power) = Amount::factors(config, time.as_ps().div_ceil(1000).max(1), u64::div_ceil);
        let product = khz * digits;
        match power {
            ..6 => product.div_up(10_u64.pow(6 - power)),
            _ => product * 10_u64.pow(power - 6),
        }
    }

    /// The whole slots in the clocks that last `time`; so one slot more is long enough.
    pub fn slots_for(config: &Config, time: Time, slot: &Amount) -> Amount {
        match Amount::factors(config, time.as_ps().div_ceil(1000).max(1), u64::div_ceil) {
            (khz, digits, power @ 7..) => (khz * digits).div_up(slot.clone()) * 10_u64.pow(power - 6),
            _ => Amount::clocks(config, time) / slot.clone(),
        }
    }

    /// The most slots that last no longer than `time`, which is a millisecond or more.
    pub fn slots_within(config: &Config, time: Time, slot: &Amount) -> Amount {
        let (_, digits, power) = Amount::factors(config, time.as_ns(), u64::div);
        let product = Amount::clock_hz(config) / 1000 * digits;
        match power {
            ..6 => product / 10_u64.pow(6 - power) / slot.clone(),
            _ => product / slot.clone() * 10_u64.pow(power - 6),
        }
    }

    /// The clock in kilohertz; and `ns` as a few digits and a power of ten, in ms, us or ns if it can be.
    fn factors(config: &Config, ns: u64, divide: fn(u64, u64) -> u64) -> (Amount, u64, u32) {
        let digits = |power: u32| divide(ns, 10_u64.pow(power));
        let exact = [6, 3, 0].into_iter().find(|&power| ns.is_multiple_of(10_u64.pow(power)));
        let power = (exact.unwrap_or(0)..).find(|&power| digits(power) <= LARGEST_FACTOR).expect("powers grow");
        (Amount::clock_hz(config).div_up(1000).named("CLOCK_KHZ", "clocks in a millisecond"), digits(power), power)
    }

    pub fn formula(&self) -> Option<Formula> {
        self.formula.clone().map(|formula| Formula { most: self.most, ..formula })
    }

    /// For a formula that is not at its largest with the fastest clock.
    pub fn at_most(self, most: u64) -> Amount {
        Amount { most, ..self }
    }

    pub fn remark(mut self, remark: impl ToString) -> Amount {
        self.formula.iter_mut().for_each(|formula| formula.remark = remark.to_string());
        self
    }

    pub fn named(mut self, name: &str, remark: impl ToString) -> Amount {
        if let Some(Formula { text, terms, .. }) = &mut self.formula {
            let text = std::mem::replace(text, name.to_owned());
            terms.push(Term { name: name.to_owned(), text, remark: remark.to_string() });
        }
        Amount { binding: 2, ..self }
    }

    pub fn div_up(self, other: impl Into<Amount>) -> Amount {
        self.combine(other.into(), u64::div_ceil, [2, 0, 0], |a, b| format!("div_up({a}, {b})"))
    }

    pub fn larger(self, other: Amount) -> Amount {
        self.combine(other, u64::max, [2, 0, 0], |a, b| format!("larger({a}, {b})"))
    }

    /// `bindings` are the result's, and the least that each operand needs to stand without brackets.
    fn combine(
        self,
        other: Amount,
        work: fn(u64, u64) -> u64,
        bindings: [u8; 3],
        write: fn(&str, &str) -> String,
    ) -> Amount {
        let (value, most) = (work(self.value, other.value), work(self.most, other.most));
        if self.formula.is_none() && other.formula.is_none() {
            return value.into();
        }
        assert!(value.max(most) <= i32::MAX as u64);
        let mut terms: Vec<Term> = Vec::new();
        let [left, right] = [(self, bindings[1]), (other, bindings[2])].map(|(operand, needed)| {
            let Some(formula) = operand.formula else { return operand.value.to_string() };
            terms.extend(formula.terms.into_iter().filter(|term| !terms.contains(term)).collect::<Vec<_>>());
            if operand.binding < needed { format!("({})", formula.text) } else { formula.text }
        });
        let formula = Formula { text: write(&left, &right), terms, ..Formula::default() };
        Amount { value, most, formula: Some(formula), binding: bindings[0] }
    }
}

/// Implements an operator, given the right operand that changes nothing.
macro_rules! operator {
    ($name:ident, $method:ident, $work:path, $sign:literal, $bindings:expr, $neutral:literal) => {
        impl<T: Into<Amount>> $name<T> for Amount {
            type Output = Amount;
            fn $method(self, other: T) -> Amount {
                match other.into() {
                    Amount { value: $neutral, formula: None, .. } => self,
                    other => self.combine(other, $work, $bindings, |a, b| format!("{a} {} {b}", $sign)),
                }
            }
        }
    };
}

operator!(Add, add, u64::add, "+", [0, 0, 0], 0);
operator!(Sub, sub, u64::saturating_sub, "-", [0, 0, 1], 0);
operator!(Mul, mul, u64::mul, "*", [1, 1, 2], 1);
operator!(Div, div, u64::div, "/", [1, 1, 2], 1);
