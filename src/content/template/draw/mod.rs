//! The steps that draw a field. This file has what every kind shares.

mod bar;
mod bits;
mod decimal;
mod labels;

use super::coder::{AND, Coder, Logic, OR, TAKE};
use super::kind::Type;
use super::look::Look;
use crate::hdl::panel::{Payload, Source, Store};

/// What fills a field that has no right picture.
const NO_VALUE: u8 = b'#';

/// A field at its place on the glass.
#[derive(Clone, Debug)]
pub struct Placed {
    pub look: Look,
    /// Indices into the template's inputs and branches.
    pub input: usize,
    pub branch: usize,
    pub kind: Type,
    pub row: usize,
    pub col: usize,
    pub width: usize,
}

impl Placed {
    /// `block` is the code of a full cell.
    pub fn draw(&self, coder: &mut Coder, block: u8) {
        if matches!(self.kind, Type::Bcd(_)) && !matches!(self.look, Look::Bits { .. }) {
            self.refuse_bad_digits(coder);
        }
        match &self.look {
            Look::Decimal { weights, zeros, decimals, plus } => {
                self.decimal(coder, weights, decimal::Style { zeros: *zeros, decimals: *decimals, plus: *plus })
            }
            Look::Bits { step, zeros, case } => self.bits(coder, *step, *zeros, *case),
            Look::Bar(weights) => self.bar(coder, weights, block),
            Look::Labels(labels, scale) => self.labels(coder, labels, scale),
            Look::Chars => self.chars(coder),
        }
    }

    /// All that it does with its input is one conversion.
    pub fn reads_once(&self) -> bool {
        matches!(self.look, Look::Decimal { .. } | Look::Bar(_)) && !matches!(self.kind, Type::Bcd(_))
    }

    /// Four bits over 9 are no digit, so the field then shows no number.
    fn refuse_bad_digits(&self, coder: &mut Coder) {
        coder.store(Store::Kept, Source::Bit(0), |_, _| false);
        for low in (0..self.kind.bits()).step_by(4) {
            self.is_over_nine(coder, low);
            coder.store(Store::Kept, Source::Kept, OR);
        }
        self.instead(coder, NO_VALUE);
    }

    /// Goes to a cell, counted from the right.
    fn seek(&self, coder: &mut Coder, place: usize) {
        coder.seek(self.row, self.col + self.width - 1 - place);
    }

    /// If the flag is set, fills the field with `code` and shows nothing else in it.
    fn instead(&self, coder: &mut Coder, code: u8) {
        coder.run(self.row, self.col, &vec![code; self.width]);
        coder.keep(Store::Mute);
    }

    /// Tests a bit of the sample; those beyond its type are zero.
    fn bit(&self, coder: &mut Coder, bit: usize, logic: Logic) {
        match (bit < self.kind.bits(), logic(false, false), logic(true, false)) {
            (true, ..) => coder.test(Source::Bit(bit), logic),
            (false, false, true) => {}
            (false, true, false) => coder.invert(),
            (false, either, _) => coder.set(either),
        }
    }

    /// Sets the flag if the four bits from `low` up are 10 or more: 8, with 2 or 4.
    fn is_over_nine(&self, coder: &mut Coder, low: usize) {
        self.bit(coder, low + 1, TAKE);
        self.bit(coder, low + 2, OR);
        self.bit(coder, low + 3, AND);
    }

    fn chars(&self, coder: &mut Coder) {
        coder.code.shows_codes = true;
        for place in 0..self.width {
            if place > 0 && place % 4 == 0 {
                coder.select(coder.word + 1, true);
            }
            self.seek(coder, place);
            (0..8).rev().for_each(|bit| coder.store(Store::Gathered, Source::Bit(place % 4 * 8 + bit), TAKE));
            coder.set(true);
            coder.send(Payload::Gathered);
        }
    }
}
