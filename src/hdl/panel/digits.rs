//! A decimal number in a ring of digits, which passes through a one-digit adder.
//!
//! This is the only arithmetic. The program holds each input bit's worth in decimal, already
//! scaled, so adding those of the set bits converts, scales and offsets in one go.

use super::code::{Microcode, Op, Strobes};
use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Fixed, purpose};
use rust_hdl::prelude::*;

purpose!("a ring of decimal digits, top digit first, that passes through a one-digit adder.");

#[derive(LogicBlock, Default)]
pub struct Digits {
    pub clk: Signal<In, Clock>,
    /// Bits 0 to 3 are the weight, bit 4 negates and bit 5 drops.
    pub operand: Signal<In, Bits<12>>,
    pub strobes: Signal<In, Strobes>,
    pub flag: Signal<In, Bit>,

    pub lowest: Signal<Out, Bits<4>>,
    pub nonzero: Signal<Out, Bit>,
    pub negative: Signal<Out, Bit>,

    ring: Vec<DFF<Bits<4>>>,
    /// The two steps of the addition, each a clock.
    flipped: DFF<Bits<4>>,
    addend: DFF<Bits<4>>,
    total: DFF<Bits<5>>,
    carry: DFF<Bit>,
    any: DFF<Bit>,
    augend: Signal<Local, Bits<5>>,
    wraps: Signal<Local, Bit>,
    entering: Signal<Local, Bits<4>>,
    top: Signal<Local, Bits<4>>,

    negates: Fixed<Bit>,
    purpose: Purpose,
}

synchronous!(Digits: operand, strobes, flag);

impl Digits {
    pub fn new(code: &Microcode) -> Self {
        Self {
            ring: (0..code.digits.max(1)).map(|_| DFF::default()).collect(),
            negates: Fixed::new(code.bits_used(Op::Drop) & 0x10 != 0),
            ..Self::default()
        }
    }
}

impl Logic for Digits {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, flipped, addend, total, carry, any);
        self.any.d.next = false;
        for i in 0..self.ring.len() {
            self.lowest.next = self.ring[i].q.val();
            if self.ring[i].q.val().any() {
                self.any.d.next = true;
            }
        }
        self.top.next = self.ring[0].q.val();
        self.nonzero.next = self.any.q.val();
        self.negative.next = self.top.val().get_bit(3) || (self.top.val().get_bit(2) && (self.top.val() & 3).any());

        if self.flag.val() {
            self.addend.d.next = bit_cast::<4, 12>(self.operand.val());
        } else {
            self.addend.d.next = 0.into();
        }
        if self.flag.val() && self.operand.val().get_bit(4) {
            self.flipped.d.next = !self.lowest.val() + 10;
        } else {
            self.flipped.d.next = self.lowest.val();
        }
        if self.negates.val() {
            self.augend.next = bit_cast::<5, 4>(self.flipped.q.val());
        } else {
            self.augend.next = bit_cast::<5, 4>(self.lowest.val());
        }
        self.total.d.next = self.augend.val() + bit_cast::<5, 4>(self.addend.q.val()) + self.carry.q.val();
        self.wraps.next =
            self.total.q.val().get_bit(4) || (self.total.q.val().get_bit(3) && (self.total.q.val() & 6).any());

        if self.operand.val().get_bit(5) {
            self.entering.next = 0.into();
        } else if self.wraps.val() {
            self.entering.next = bit_cast::<4, 5>(self.total.q.val()) + 6;
        } else {
            self.entering.next = bit_cast::<4, 5>(self.total.q.val());
        }

        for i in 0..self.ring.len() {
            self.ring[i].clock.next = self.clk.val();
            self.ring[i].d.next = self.ring[i].q.val();
        }
        if self.strobes.val().select {
            for i in 0..self.ring.len() {
                self.ring[i].d.next = 0.into();
            }
        } else if self.strobes.val().add {
            self.ring[0].d.next = self.entering.val();
            for i in 1..self.ring.len() {
                self.ring[i].d.next = self.ring[i - 1].q.val();
            }
        }
        if self.strobes.val().test || self.strobes.val().add {
            self.carry.d.next = self.strobes.val().add && self.wraps.val();
        }
    }
}
