//! Hex and binary.

use super::{NO_VALUE, Placed};
use crate::content::template::coder::{AND, AND_NOT, Coder, NEITHER, OR, TAKE, XOR};
use crate::content::template::field::Case;
use crate::hdl::panel::{Payload, Source, Store};

impl Placed {
    fn any_bit_from(&self, coder: &mut Coder, first: usize) {
        self.bit(coder, first, TAKE);
        (first + 1..self.kind.bits()).for_each(|bit| self.bit(coder, bit, OR));
    }

    pub(super) fn bits(&self, coder: &mut Coder, step: usize, zeros: bool, case: Case) {
        if self.width * step < self.kind.bits() {
            self.any_bit_from(coder, self.width * step);
            self.instead(coder, NO_VALUE);
        }
        for place in 0..self.width {
            self.seek(coder, place);
            let shown = |coder: &mut Coder| match zeros || place == 0 {
                true => coder.set(true),
                false => self.any_bit_from(coder, place * step),
            };
            if step == 4 {
                self.gather_hex(coder, place * 4, case);
                shown(coder);
                coder.send(Payload::Gathered);
                coder.invert();
            } else {
                self.bit(coder, place, TAKE);
                coder.send(Payload::Data(b'1'));
                shown(coder);
                self.bit(coder, place, AND_NOT);
                coder.send(Payload::Data(b'0'));
                self.bit(coder, place, NEITHER);
            }
            coder.send(Payload::Data(b' '));
        }
    }

    /// Builds a hex digit's code from the top bit down. A letter's low three bits are the digit's, less one.
    fn gather_hex(&self, coder: &mut Coder, low: usize, case: Case) {
        coder.store(Store::Gathered, Source::Bit(0), |_, _| false);
        self.is_over_nine(coder, low);
        coder.keep(Store::Kept);
        coder.keep(Store::Gathered);
        coder.store(Store::Gathered, Source::Kept, if case == Case::Lower { |_, _| true } else { |_, letter| !letter });
        coder.store(Store::Gathered, Source::Kept, |_, letter| !letter);
        self.bit(coder, low + 3, AND);
        coder.keep(Store::Gathered);
        for bit in (low..low + 3).rev() {
            coder.test(Source::Kept, TAKE);
            (low..bit).for_each(|below| self.bit(coder, below, AND_NOT));
            self.bit(coder, bit, XOR);
            coder.keep(Store::Gathered);
        }
    }
}
