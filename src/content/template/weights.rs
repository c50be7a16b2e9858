//! What each bit of a field is worth in decimal, with enough guard digits that rounding is exact.

use super::field::{Scale, Type};
use num_bigint::BigInt;
use num_integer::Integer;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

pub fn ten_to(power: usize) -> BigInt {
    BigInt::from(10).pow(power as u32)
}

#[derive(Clone, Debug)]
pub struct Weights {
    /// Digits below the last one that is shown.
    pub guard: usize,
    /// The most by which the sum can be too high, since each weight is rounded up.
    pub excess: usize,
    pub offset: BigInt,
    pub bits: Vec<BigInt>,
}

impl Weights {
    /// For `scale`'s result, rounded to a whole number.
    ///
    /// Results are multiples of 1/q, so one that is not halfway between two whole numbers is at
    /// least 1/2q from there. The weights together are out by less than that, or by nothing.
    pub fn new(kind: Type, scale: &Scale) -> Weights {
        let q = scale.factor.denom().lcm(scale.offset.denom());
        let doubt = &q * 2 * (kind.bits() + 1);
        let guard =
            (0..).find(|&guard| ten_to(guard).is_multiple_of(&q) || ten_to(guard) > doubt).expect("powers grow");
        let fixed = |value: BigRational| (value * ten_to(guard)).ceil().to_integer();
        let worth = |bit: usize| if kind == Type::Signed(bit + 1) { -1_i64 << bit } else { 1 << bit };
        let bits = (0..kind.bits()).map(|bit| fixed(&scale.factor * BigInt::from(worth(bit)))).collect();
        let excess = if ten_to(guard).is_multiple_of(&q) { 0 } else { kind.bits() + 1 };
        Weights { guard, excess, offset: fixed(scale.offset.clone()), bits }
    }

    /// Half of the last digit that is shown; nothing if there is nothing to round.
    pub fn half(&self) -> BigInt {
        ten_to(self.guard) / 2
    }

    /// How far the sum reaches below zero and above it.
    fn reach(&self) -> [BigInt; 2] {
        let sum = |sign: fn(&BigInt) -> bool| &self.offset + self.bits.iter().filter(|bit| sign(bit)).sum::<BigInt>();
        let (least, most) = (sum(BigInt::is_negative), sum(BigInt::is_positive));
        [if least.is_negative() { self.excess - least } else { BigInt::zero() }, most.max(BigInt::zero())]
    }

    pub fn is_signed(&self) -> bool {
        !self.reach()[0].is_zero()
    }

    /// The most characters that a rounded result takes, with its sign and at least `least` digits.
    pub fn length(&self, least: usize) -> usize {
        let [below, above] = self.reach().map(|reach| (reach + self.half()) / ten_to(self.guard));
        let digits = |number: &BigInt| number.to_string().len().max(least);
        digits(&above).max(if below.is_zero() { 0 } else { digits(&below) + 1 })
    }

    /// The digits that the sum needs. In ten's complement the top one is 5 or more if it is negative.
    pub fn digits(&self) -> usize {
        let [below, above] = self.reach();
        ((below.max(above) + self.half()) * if self.is_signed() { 2_u8 } else { 1 }).to_string().len()
    }
}
