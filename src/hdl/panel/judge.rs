//! The flags that steer the program, and the command that a `Send` makes.

use super::code::{Microcode, Op, Payload, Source, Store, Strobes};
use crate::device::{Config, Font};
use crate::hdl::controller::Command;
use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Fixed, purpose};
use rust_hdl::prelude::*;

purpose!("the flags that steer the program, and the byte that it sends.");

#[derive(LogicBlock, Default)]
pub struct Judge {
    pub clk: Signal<In, Clock>,
    /// As `Op::encode` lays it out.
    pub operand: Signal<In, Bits<12>>,
    pub strobes: Signal<In, Strobes>,
    pub running: Signal<In, Bit>,

    // The sources of a `Test`.
    pub picked_bit: Signal<In, Bit>,
    pub painted: Signal<In, Bit>,
    pub nonzero: Signal<In, Bit>,
    pub digit: Signal<In, Bits<4>>,
    pub negative: Signal<In, Bit>,

    pub flag: Signal<Out, Bit>,
    pub enabled: Signal<Out, Bit>,
    pub command: Signal<Out, Command>,

    result: DFF<Bit>,
    kept: DFF<Bit>,
    mute: DFF<Bit>,
    /// Some alternative of the present list has held; and none of an earlier list did.
    met: DFF<Bit>,
    barred: DFF<Bit>,
    gathered: DFF<Bits<8>>,
    /// The source if it is not the sample; then the result. Each is a clock.
    other: DFF<Bit>,
    answer: DFF<Bit>,
    data: DFF<Bits<8>>,
    test: Signal<Local, Bits<12>>,
    send: Signal<Local, Bits<12>>,
    source: Signal<Local, Bit>,
    truth: Signal<Local, Bits<2>>,
    continues: Signal<Local, Bit>,

    /// Which sources and stores the program uses.
    uses_low_digit: Fixed<Bit>,
    uses_sign: Fixed<Bit>,
    uses_kept: Fixed<Bit>,
    uses_mute: Fixed<Bit>,
    uses_alternatives: Fixed<Bit>,
    select_mask: Fixed<Bits<12>>,
    test_mask: Fixed<Bits<12>>,
    send_mask: Fixed<Bits<12>>,
    tall: Fixed<Bit>,
    blanks_zero: Fixed<Bit>,
    purpose: Purpose,
}

synchronous!(Judge: operand, strobes, running, picked_bit, painted, nonzero, digit, negative);

impl Judge {
    pub fn new(config: &Config, code: &Microcode) -> Self {
        let reads =
            |wanted: Source| code.ops.iter().any(|op| matches!(*op, Op::Test { source, .. } if source == wanted));
        let mutes = code.ops.iter().any(|op| matches!(op, Op::Test { store: Store::Mute, .. }));
        Self {
            uses_low_digit: Fixed::new(reads(Source::LowDigit)),
            uses_sign: Fixed::new(reads(Source::Sign)),
            uses_kept: Fixed::new(reads(Source::Kept)),
            uses_mute: Fixed::new(mutes),
            uses_alternatives: Fixed::new(code.ops.iter().any(|op| matches!(op, Op::Alternative { .. }))),
            select_mask: Fixed::number(code.select_bits()),
            test_mask: Fixed::number(code.bits_used(Op::Test { source: Source::Kept, truth: 0, store: Store::Kept })),
            send_mask: Fixed::number(code.bits_used(Op::Send { payload: Payload::Glyph, lower: false })),
            tall: Fixed::new(config.font == Font::Dots5x10),
            blanks_zero: Fixed::new(code.shows_codes),
            ..Self::default()
        }
    }
}

impl Logic for Judge {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, result, kept, mute, met, barred, gathered, other, answer, data);
        self.test.next = self.operand.val() & self.test_mask.val();
        self.other.d.next = (self.test.val().get_bit(0) && !self.painted.val())
            || (self.test.val().get_bit(1) && self.nonzero.val())
            || (self.uses_low_digit.val() && self.test.val().get_bit(2) && self.digit.val().any())
            || (self.uses_sign.val() && self.test.val().get_bit(3) && self.negative.val())
            || (self.uses_kept.val() && self.test.val().get_bit(4) && self.kept.q.val());
        if self.test.val().get_bit(5) {
            self.source.next = self.other.q.val();
        } else {
            self.source.next = self.picked_bit.val();
        }
        if self.result.q.val() {
            self.truth.next = self.test.val().get_bits::<2>(10);
        } else {
            self.truth.next = self.test.val().get_bits::<2>(8);
        }
        if self.source.val() {
            self.answer.d.next = self.truth.val().get_bit(1);
        } else {
            self.answer.d.next = self.truth.val().get_bit(0);
        }
        if self.strobes.val().test {
            self.result.d.next = self.answer.q.val();
            if self.test.val().get_bit(7) && self.test.val().get_bit(6) {
                self.gathered.d.next = (self.gathered.q.val() << 1).replace_bit(0, self.answer.q.val());
            } else if self.test.val().get_bit(7) {
                self.mute.d.next = self.mute.q.val() || self.answer.q.val();
            } else if self.test.val().get_bit(6) {
                self.kept.d.next = self.answer.q.val();
            }
        }
        if self.uses_alternatives.val() && self.strobes.val().select && self.operand.val().get_bit(9) {
            self.mute.d.next = false;
            if self.operand.val().get_bit(10) {
                self.barred.d.next = self.barred.q.val() || (self.mute.q.val() && !self.met.q.val());
                self.met.d.next = false;
            } else {
                self.met.d.next = self.met.q.val() || !self.mute.q.val();
            }
        }
        self.continues.next = self.operand.val().get_bit(11) && self.select_mask.val().get_bit(11);
        if (self.strobes.val().select && !self.continues.val()) || !self.running.val() {
            self.mute.d.next = false;
            self.met.d.next = false;
            self.barred.d.next = false;
        }
        self.flag.next = self.result.q.val();
        self.enabled.next = self.result.q.val()
            && !(self.uses_mute.val() && self.mute.q.val())
            && !(self.uses_alternatives.val() && self.barred.q.val());

        self.send.next = self.operand.val() & self.send_mask.val();
        if self.send.val().get_bit(10) {
            self.data.d.next = self.gathered.q.val();
            if self.blanks_zero.val() && !self.gathered.q.val().any() {
                self.data.d.next = 0x20.into();
            }
        } else if self.tall.val() && self.send.val().get_bit(9) && !self.send.val().get_bit(5) {
            // The tall font has a glyph at every second code.
            self.data.d.next = bit_cast::<8, 4>(self.digit.val()) << 1;
        } else if self.send.val().get_bit(9) {
            self.data.d.next = (bit_cast::<8, 12>(self.send.val()) & 0xF0) | bit_cast::<8, 4>(self.digit.val());
        } else {
            self.data.d.next = bit_cast::<8, 12>(self.send.val());
        }
        if self.send_mask.val().get_bit(10) || self.tall.val() {
            self.command.next.data = self.data.q.val();
        } else {
            // The high half is then always the program's own, and needs no flip-flops.
            self.command.next.data = (bit_cast::<8, 12>(self.send.val()) & 0xF0) | (self.data.q.val() & 0x0F);
        }
        self.command.next.rs = self.send.val().get_bit(8);
        self.command.next.read = false;
        self.command.next.e2 = self.send.val().get_bit(11);
    }
}
