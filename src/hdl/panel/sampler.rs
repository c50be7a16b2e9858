//! Holds one input word still while it is converted, and picks its bits.

use super::code::{Microcode, Op};
use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Fixed, purpose};
use crate::hdl::tap::mask;
use rust_hdl::prelude::*;

purpose!("holds one field still while it is converted, and picks its bits.");

#[derive(LogicBlock, Default)]
pub struct Sampler {
    pub clk: Signal<In, Clock>,
    pub values: Vec<Signal<In, Bits<32>>>,
    /// With `take`, the word's number; otherwise the bit's, in the low five bits.
    pub operand: Signal<In, Bits<12>>,
    pub take: Signal<In, Bit>,
    /// One clock after the operand.
    pub bit: Signal<Out, Bit>,

    sample: DFF<Bits<32>>,
    /// The later words of a long text, from the moment when its first was taken.
    tails: Vec<DFF<Bits<32>>>,
    picked: DFF<Bit>,
    number: Signal<Local, Bits<12>>,
    chosen: Signal<Local, Bits<32>>,
    is_tail: Signal<Local, Bit>,
    index: Signal<Local, Bits<12>>,
    half: Signal<Local, Bits<16>>,
    quarter: Signal<Local, Bits<8>>,
    nibble: Signal<Local, Bits<4>>,
    pair: Signal<Local, Bits<2>>,

    numbers: Vec<Fixed<Bits<12>>>,
    masks: Vec<Fixed<Bits<32>>>,
    held: Vec<Fixed<Bit>>,
    number_mask: Fixed<Bits<12>>,
    index_mask: Fixed<Bits<12>>,
    purpose: Purpose,
}

synchronous!(Sampler: values, operand, take);

impl Sampler {
    pub fn new(code: &Microcode) -> Self {
        let words = || code.words.iter();
        Self {
            values: words().map(|_| Signal::default()).collect(),
            tails: words().map(|_| DFF::default()).collect(),
            numbers: (0..code.words.len() as u64).map(Fixed::number).collect(),
            masks: words().map(|word| Fixed::number((1 << word.bits) - 1)).collect(),
            held: words().map(|word| Fixed::new(word.held)).collect(),
            number_mask: Fixed::number(code.bits_used(Op::Sample { word: 0 })),
            index_mask: Fixed::number(mask(words().map(|word| word.bits as u64 - 1).max().unwrap_or(0))),
            ..Self::default()
        }
    }
}

impl Logic for Sampler {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, sample, picked);
        self.number.next = self.operand.val() & self.number_mask.val();
        self.chosen.next = 0.into();
        self.is_tail.next = false;
        for i in 0..self.values.len() {
            if (self.number.val() == self.numbers[i].val()) && self.held[i].val() {
                self.chosen.next = self.tails[i].q.val();
                self.is_tail.next = true;
            } else if self.number.val() == self.numbers[i].val() {
                self.chosen.next = self.values[i].val() & self.masks[i].val();
            }
        }
        if self.take.val() {
            self.sample.d.next = self.chosen.val();
        }
        for i in 0..self.values.len() {
            self.tails[i].clock.next = self.clk.val();
            if self.take.val() && !self.is_tail.val() {
                self.tails[i].d.next = self.values[i].val() & self.masks[i].val();
            } else {
                self.tails[i].d.next = self.tails[i].q.val();
            }
        }

        self.index.next = self.operand.val() & self.index_mask.val();
        if self.index.val().get_bit(4) {
            self.half.next = self.sample.q.val().get_bits::<16>(16);
        } else {
            self.half.next = self.sample.q.val().get_bits::<16>(0);
        }
        if self.index.val().get_bit(3) {
            self.quarter.next = self.half.val().get_bits::<8>(8);
        } else {
            self.quarter.next = self.half.val().get_bits::<8>(0);
        }
        if self.index.val().get_bit(2) {
            self.nibble.next = self.quarter.val().get_bits::<4>(4);
        } else {
            self.nibble.next = self.quarter.val().get_bits::<4>(0);
        }
        if self.index.val().get_bit(1) {
            self.pair.next = self.nibble.val().get_bits::<2>(2);
        } else {
            self.pair.next = self.nibble.val().get_bits::<2>(0);
        }
        if self.index.val().get_bit(0) {
            self.picked.d.next = self.pair.val().get_bit(1);
        } else {
            self.picked.d.next = self.pair.val().get_bit(0);
        }
        self.bit.next = self.picked.q.val();
    }
}
