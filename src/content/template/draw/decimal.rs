//! Decimal numbers. The ring gives the digits from the right, and `Kept` says that a minus is still to be shown.

use super::{NO_VALUE, Placed};
use crate::content::template::coder::{AND, Coder, NEITHER, OR, TAKE};
use crate::content::template::weights::Weights;
use crate::hdl::panel::{Op, Payload, Source, Store};

#[derive(Clone, Copy)]
pub struct Style {
    /// It is padded with zeros, and not with spaces.
    pub zeros: bool,
    pub decimals: usize,
    /// A number that is not negative has a plus.
    pub plus: bool,
}

impl Placed {
    pub(super) fn decimal(&self, coder: &mut Coder, weights: &Weights, style: Style) {
        let Style { zeros, decimals, plus } = style;
        let (signed, point) = (weights.is_signed(), usize::from(decimals > 0));
        coder.convert(weights);
        if weights.length(decimals + 1, plus) > self.width - point {
            // A sign that always shows takes its cell from the digits.
            self.refuse_too_wide(coder, self.width - point - usize::from(plus), decimals, signed && !plus);
        }
        for place in 0..self.width {
            self.seek(coder, place);
            let (is_leading, is_leftmost) = (place > decimals + point, place == self.width - 1);
            if point == 1 && place == decimals {
                coder.set(true);
                coder.send(Payload::Data(b'.'));
                continue;
            } else if is_leading && plus && (!zeros || is_leftmost) {
                self.numeral_or_sign(coder, place, signed);
            } else if is_leading && !zeros {
                numeral_or_blank(coder, signed);
            } else if is_leading && signed && is_leftmost {
                coder.test(Source::Kept, TAKE);
                coder.send(Payload::Data(b'-'));
                coder.invert();
                coder.send(Payload::Numeral);
            } else {
                coder.set(true);
                coder.send(Payload::Numeral);
            }
            coder.push(Op::Drop);
        }
    }

    /// Turns the ring once, looking for a digit beyond the `room` cells that digits may have.
    /// With `minus`, a negative number must leave the leftmost of those free.
    fn refuse_too_wide(&self, coder: &mut Coder, room: usize, decimals: usize, minus: bool) {
        let units_leftmost = room == decimals + 1;
        if minus && units_leftmost {
            coder.test(Source::Kept, TAKE)
        } else {
            coder.set(false)
        }
        for place in 0..coder.code.digits {
            if place >= room {
                coder.test(Source::LowDigit, OR);
            } else if place == room - 1 && minus && !units_leftmost {
                coder.test(Source::LowDigit, TAKE);
                coder.test(Source::Kept, AND);
            }
            coder.push(Op::Add { weight: 0, negate: false, advance: false });
        }
        self.instead(coder, NO_VALUE);
    }

    /// Once the digits have run out, the sign and the blanks to its left end the field.
    fn numeral_or_sign(&self, coder: &mut Coder, place: usize, signed: bool) {
        numeral_or(coder, b'+', signed);
        coder.test(Source::AnyDigit, |_, any| !any);
        coder.run_on(self.row, self.col, &vec![b' '; self.width - 1 - place]);
        coder.keep(Store::Mute);
    }
}

/// The minus goes in the first cell that has no digit, and in no later one.
fn numeral_or_blank(coder: &mut Coder, signed: bool) {
    numeral_or(coder, b' ', signed);
    if signed {
        coder.test(Source::AnyDigit, TAKE);
        coder.store(Store::Kept, Source::Kept, AND);
    }
}

/// Sends the next digit; or if none is left, a minus that is due, or else `otherwise`.
fn numeral_or(coder: &mut Coder, otherwise: u8, signed: bool) {
    coder.test(Source::AnyDigit, TAKE);
    coder.send(Payload::Numeral);
    if signed {
        coder.test(Source::Kept, |shown, negative| !shown && negative);
        coder.send(Payload::Data(b'-'));
    }
    coder.test(Source::AnyDigit, NEITHER);
    coder.send(Payload::Data(otherwise));
}
