//! Writes a panel's steps: tests, sums, and characters at their places on the glass.
//!
//! Digits come lowest first, so fields are written from right to left, with the LCD counting down.

use super::weights::{Weights, ten_to};
use crate::device::{Geometry, Instruction};
use crate::hdl::panel::{Op, Payload, Source, Store};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

/// The new flag, given the old one and the source.
pub type Logic = fn(bool, bool) -> bool;

pub const TAKE: Logic = |_, source| source;
pub const AND: Logic = |flag, source| flag && source;
pub const OR: Logic = |flag, source| flag || source;
pub const XOR: Logic = |flag, source| flag != source;
pub const AND_NOT: Logic = |flag, source| flag && !source;
pub const NEITHER: Logic = |flag, source| !flag && !source;

pub struct Coder {
    pub ops: Vec<Op>,
    geometry: Geometry,
    /// The digits in the ring.
    pub digits: usize,
    /// The chip and the address that the last `seek` left, if no step since can have moved them otherwise.
    sought: Option<(usize, u8)>,
    /// The chip that is being written to.
    chip: usize,
}

impl Coder {
    pub fn new(geometry: Geometry, digits: usize) -> Coder {
        Coder { ops: Vec::new(), geometry, digits, sought: None, chip: 0 }
    }

    pub fn sample(&mut self, word: usize) {
        self.ops.push(Op::Sample { word });
        self.sought = None;
    }

    pub fn store(&mut self, store: Store, source: Source, logic: Logic) {
        let truth = (0..4).map(|case| u8::from(logic(case & 2 != 0, case & 1 != 0)) << case).sum();
        self.ops.push(Op::Test { source, truth, store });
    }

    pub fn test(&mut self, source: Source, logic: Logic) {
        self.store(Store::Nowhere, source, logic);
    }

    pub fn set(&mut self, to: bool) {
        self.test(Source::Bit(0), if to { |_, _| true } else { |_, _| false });
    }

    pub fn invert(&mut self) {
        self.test(Source::Bit(0), |flag, _| !flag);
    }

    /// Copies the flag.
    pub fn keep(&mut self, store: Store) {
        self.store(store, Source::Bit(0), |flag, _| flag);
    }

    /// One turn of the ring, which adds `number` if the flag is set. It must follow a test.
    pub fn add(&mut self, number: &BigInt, negate: bool) {
        let digits = format!("{:01$}", number.mod_floor(&ten_to(self.digits)), self.digits);
        self.ops.extend(digits.bytes().rev().map(|digit| Op::Add { weight: digit - b'0', negate }));
    }

    pub fn always_add(&mut self, number: &BigInt) {
        if !number.is_zero() {
            self.set(true);
            self.add(number, false);
        }
    }

    /// Leaves the sample's rounded magnitude in the ring. If it can be negative, the flag and `Kept` say so.
    pub fn convert(&mut self, weights: &Weights) {
        let signed = weights.is_signed();
        self.always_add(&if signed { weights.offset.clone() } else { &weights.offset + weights.half() });
        for (bit, weight) in weights.bits.iter().enumerate() {
            self.test(Source::Bit(bit), TAKE);
            self.add(weight, false);
        }
        if signed {
            self.store(Store::Kept, Source::Sign, TAKE);
            // The excess keeps a result that is exactly halfway rounding away from zero.
            self.add(&(1 + weights.excess).into(), true);
            self.always_add(&weights.half());
        }
        self.ops.extend(vec![Op::Drop; weights.guard]);
        if signed {
            self.test(Source::AnyDigit, TAKE);
            self.store(Store::Kept, Source::Kept, AND);
        }
    }

    pub fn send(&mut self, payload: Payload) {
        self.ops.push(Op::Send { payload, lower: self.chip == 1 });
    }

    fn address(&mut self, (chip, address): (usize, u8)) {
        self.chip = chip;
        self.send(Payload::Instruction(Instruction::SetDdramAddress(address).byte()));
    }

    /// Goes to a cell, into which exactly one `send` must then write. It may change the flag.
    pub fn seek(&mut self, row: usize, col: usize) {
        let (chip, address) = self.geometry.locate(row, col);
        if self.sought.replace((chip, address)) != Some((chip, address + 1)) {
            self.set(true);
            self.address((chip, address));
        }
    }

    /// If the flag is set, writes `codes` into the cells from `col` on.
    pub fn run(&mut self, row: usize, col: usize, codes: &[u8]) {
        let mut last = None;
        for (offset, &code) in codes.iter().enumerate().rev() {
            let (chip, address) = self.geometry.locate(row, col + offset);
            if last.replace(address) != Some(address + 1) {
                self.address((chip, address));
            }
            self.send(Payload::Data(code));
        }
        self.sought = None;
    }
}
