//! What each bit of a field is worth in decimal, with enough guard digits that rounding is exact.

use super::field::Scale;
use super::kind::Type;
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
    /// The bits are decimal digits, four to each.
    bcd: bool,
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
        let bits = (0..kind.bits()).map(|bit| fixed(&scale.factor * BigInt::from(kind.worth(bit)))).collect();
        let excess = if ten_to(guard).is_multiple_of(&q) { 0 } else { kind.bits() + 1 };
        Weights { guard, excess, offset: fixed(scale.offset.clone()), bits, bcd: matches!(kind, Type::Bcd(_)) }
    }

    /// Half of the last digit that is shown; nothing if there is nothing to round.
    pub fn half(&self) -> BigInt {
        ten_to(self.guard) / 2
    }

    /// How far the sum reaches below zero and above it.
    fn reach(&self) -> [BigInt; 2] {
        let (mut least, mut most) = (self.offset.clone(), self.offset.clone());
        let (size, values) = if self.bcd { (4, 10) } else { (1, 2) };
        for digit in self.bits.chunks(size) {
            let sum =
                |value: usize| (0..size).filter(|bit| value >> bit & 1 == 1).map(|bit| &digit[bit]).sum::<BigInt>();
            least += (0..values).map(sum).min().unwrap_or_default();
            most += (0..values).map(sum).max().unwrap_or_default();
        }
        [if least.is_negative() { self.excess - least } else { BigInt::zero() }, most.max(BigInt::zero())]
    }

    pub fn is_signed(&self) -> bool {
        !self.reach()[0].is_zero()
    }

    /// The most characters that a rounded result takes, with its sign and at least `least` digits.
    pub fn length(&self, least: usize, plus: bool) -> usize {
        let [below, above] = self.reach().map(|reach| (reach + self.half()) / ten_to(self.guard));
        let digits = |number: &BigInt| number.to_string().len().max(least);
        (digits(&above) + usize::from(plus)).max(if below.is_zero() { 0 } else { digits(&below) + 1 })
    }

    /// The digits that the sum needs.
    pub fn digits(&self) -> usize {
        if self.is_signed() { self.signed_digits() } else { self.magnitude().to_string().len() }
    }

    /// The same in ten's complement, where the top digit is 5 or more if the sum is negative.
    pub fn signed_digits(&self) -> usize {
        (self.magnitude() * 2_u8).to_string().len()
    }

    fn magnitude(&self) -> BigInt {
        let [below, above] = self.reach();
        below.max(above) + self.half()
    }
}
