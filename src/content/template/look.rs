//! How each kind of field looks: its width, and the steps that draw it.

use super::coder::{AND, AND_NOT, Coder, Logic, NEITHER, OR, TAKE, XOR};
use super::field::{Case, Field, Format, Padding, Scale};
use super::kind::Type;
use super::weights::{Weights, ten_to};
use crate::content::fit::{Cell, Fitter};
use crate::hdl::panel::{Op, Payload, Source, Store};
use anyhow::{Result, ensure};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

/// The most digits in a sum, guard digits included.
const MOST_DIGITS: usize = 48;

#[derive(Clone, Debug)]
pub enum Look {
    Decimal {
        weights: Weights,
        zeros: bool,
        decimals: usize,
        plus: bool,
    },
    /// Hex or binary: `step` bits to a cell.
    Bits {
        step: usize,
        zeros: bool,
        case: Case,
    },
    Bar(Weights),
    Labels(Vec<Vec<Cell>>, Scale),
    Chars,
}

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

impl Look {
    /// The look of `field`, and its width.
    pub fn new(field: &Field, fitter: &mut Fitter) -> Result<(Look, usize)> {
        let Field { kind, ref scale, .. } = *field;
        let bits = |step: usize, Padding { zeros, width }: Padding, case: Case| {
            (Look::Bits { step, zeros, case }, width.unwrap_or(kind.bits().div_ceil(step)))
        };
        let (look, width) = match field.format {
            Format::Decimal { padding: Padding { zeros, width }, decimals, plus } => {
                let weights = Weights::new(kind, &scale.times(&ten_to(decimals).into()));
                let point = usize::from(decimals > 0);
                let width = width.unwrap_or(weights.length(decimals + 1, plus) + point);
                let (least, sign) = (decimals + 1 + point + usize::from(plus), if plus { " and a sign" } else { "" });
                ensure!(
                    width >= least,
                    "{decimals} decimals{sign} need a width of {least} or more; widen it, or leave the width out"
                );
                (Look::Decimal { weights, zeros, decimals, plus }, width)
            }
            Format::Hex(padding, case) => bits(4, padding, case),
            Format::Binary(padding) => bits(1, padding, Case::Lower),
            Format::Bar(cells, ref full) => {
                let largest = scale.of(kind.range().0).max(scale.of(kind.range().1));
                ensure!(largest.is_positive(), "no value is above zero, so the bar would stay empty; change the scale");
                let columns = full.as_ref().unwrap_or(&largest).recip() * BigInt::from(5 * cells);
                (Look::Bar(Weights::new(kind, &scale.times(&columns))), cells)
            }
            Format::Labels(ref texts) => {
                let mut fit = |text: &String| -> Result<Vec<Cell>> {
                    Ok(text.chars().map(|c| fitter.cells(c, "in a label")).collect::<Result<Vec<_>>>()?.concat())
                };
                let mut labels = texts.iter().map(&mut fit).collect::<Result<Vec<_>>>()?;
                let width = labels.iter().map(Vec::len).fold(1, usize::max);
                labels.iter_mut().for_each(|label| label.resize(width, b' '.into()));
                (Look::Labels(labels, scale.clone()), width)
            }
            Format::Chars => (Look::Chars, kind.bits() / 8),
        };
        let digits = look.digits();
        ensure!(
            digits <= MOST_DIGITS,
            "this takes {digits} digits to work out exactly, and the limit is {MOST_DIGITS}; simplify the scale"
        );
        Ok((look, width))
    }

    /// The digits that the ring needs.
    pub fn digits(&self) -> usize {
        match self {
            Look::Decimal { weights, .. } => weights.digits(),
            // Enough for minus the number of dot columns, and for a value past the end to stay positive.
            Look::Bar(weights) => weights.digits().max(3).max(weights.signed_digits().saturating_sub(weights.guard)),
            _ => 0,
        }
    }
}

impl Placed {
    /// `block` is the code of a full cell.
    pub fn draw(&self, coder: &mut Coder, block: u8) {
        if matches!(self.kind, Type::Bcd(_)) && !matches!(self.look, Look::Bits { .. }) {
            self.refuse_bad_digits(coder);
        }
        match &self.look {
            Look::Decimal { weights, zeros, decimals, plus } => self.decimal(coder, weights, *zeros, *decimals, *plus),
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
            [(1, TAKE), (2, OR), (3, AND)].into_iter().for_each(|(bit, logic)| self.bit(coder, low + bit, logic));
            coder.store(Store::Kept, Source::Kept, OR);
        }
        self.instead(coder, b'#');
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

    fn decimal(&self, coder: &mut Coder, weights: &Weights, zeros: bool, decimals: usize, plus: bool) {
        coder.convert(weights);
        let (signed, point) = (weights.is_signed(), usize::from(decimals > 0));
        let room = self.width - point;
        if weights.length(decimals + 1, plus) > room {
            // A sign that always shows takes its cell from the digits.
            let (signed, room) = (signed && !plus, room - usize::from(plus));
            // A minus takes the leftmost cell, so there a negative number must have no digit.
            let units_leftmost = room == decimals + 1;
            if signed && units_leftmost {
                coder.test(Source::Kept, TAKE)
            } else {
                coder.set(false)
            }
            for place in 0..coder.code.digits {
                if place >= room {
                    coder.test(Source::LowDigit, OR);
                } else if place == room - 1 && signed && !units_leftmost {
                    coder.test(Source::LowDigit, TAKE);
                    coder.test(Source::Kept, AND);
                }
                coder.push(Op::Add { weight: 0, negate: false, advance: false });
            }
            self.instead(coder, b'#');
        }
        for place in 0..self.width {
            self.seek(coder, place);
            let leading = place > decimals + point;
            if point == 1 && place == decimals {
                coder.set(true);
                coder.send(Payload::Data(b'.'));
                continue;
            } else if leading && plus && (!zeros || place == self.width - 1) {
                self.numeral_or_sign(coder, place, signed);
            } else if leading && !zeros {
                coder.test(Source::AnyDigit, TAKE);
                coder.send(Payload::Numeral);
                if signed {
                    coder.test(Source::Kept, |shown, negative| !shown && negative);
                    coder.send(Payload::Data(b'-'));
                }
                coder.test(Source::AnyDigit, NEITHER);
                coder.send(Payload::Data(b' '));
                if signed {
                    coder.test(Source::AnyDigit, TAKE);
                    coder.store(Store::Kept, Source::Kept, AND);
                }
            } else if leading && signed && place == self.width - 1 {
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

    /// Once the digits have run out, the sign and the blanks to its left end the field.
    fn numeral_or_sign(&self, coder: &mut Coder, place: usize, signed: bool) {
        coder.test(Source::AnyDigit, TAKE);
        coder.send(Payload::Numeral);
        if signed {
            coder.test(Source::Kept, |shown, negative| !shown && negative);
            coder.send(Payload::Data(b'-'));
        }
        coder.test(Source::AnyDigit, NEITHER);
        coder.send(Payload::Data(b'+'));
        coder.test(Source::AnyDigit, |_, any| !any);
        coder.run_on(self.row, self.col, &vec![b' '; self.width - 1 - place]);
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

    fn any_bit_from(&self, coder: &mut Coder, first: usize) {
        self.bit(coder, first, TAKE);
        (first + 1..self.kind.bits()).for_each(|bit| self.bit(coder, bit, OR));
    }

    fn bits(&self, coder: &mut Coder, step: usize, zeros: bool, case: Case) {
        if self.width * step < self.kind.bits() {
            self.any_bit_from(coder, self.width * step);
            self.instead(coder, b'#');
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
        [(1, TAKE), (2, OR), (3, AND)].into_iter().for_each(|(bit, logic)| self.bit(coder, low + bit, logic));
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

    /// At each cell the ring comes to hold its lit columns less one: negative if blank, else the glyph's number.
    fn bar(&self, coder: &mut Coder, weights: &Weights, block: u8) {
        coder.convert(weights);
        if weights.is_signed() {
            self.instead(coder, b' ');
        }
        coder.always_add(&-BigInt::from(5 * self.width + 1));
        for place in 0..self.width {
            self.seek(coder, place);
            coder.always_add(&1.into());
            coder.store(Store::Kept, Source::Sign, |_, negative| !negative);
            coder.send(Payload::Data(block));
            coder.always_add(&4.into());
            coder.test(Source::Sign, TAKE);
            coder.send(Payload::Data(b' '));
            coder.test(Source::Kept, NEITHER);
            coder.send(Payload::Glyph);
        }
    }

    /// The scale only rises or only falls, so each label belongs to one span of values.
    /// From the top span down, the first whose start is reached mutes the rest.
    fn labels(&self, coder: &mut Coder, labels: &[Vec<Cell>], scale: &Scale) {
        let ((least, mut top), count) = (self.kind.range(), BigInt::from(labels.len()));
        // Every number below the labels is one case, and so is every number above them.
        let case = |value: i64| scale.of(value).round().to_integer().clamp((-1).into(), count.clone());
        while top >= least && !coder.is_over() {
            let (label, half) = (case(top), BigRational::new(1.into(), 2.into()));
            let mut start = least;
            if !scale.factor.is_zero() && case(least) != label {
                let edge = if scale.factor.is_positive() { -half } else { half } + &label;
                start = ((edge - &scale.offset) / &scale.factor).ceil().to_integer().to_i64().expect("it is in range");
                // A value that is exactly halfway may round to either side.
                start += i64::from(case(start) != label);
            }
            let codes =
                label.to_usize().and_then(|label| labels.get(label)).map(|label| label.iter().map(|cell| cell.code));
            coder.at_least(self.kind, self.kind.rank(self.kind.pattern(start)));
            coder.run(self.row, self.col, &codes.map_or(vec![b'#'; self.width], Iterator::collect));
            coder.keep(Store::Mute);
            top = start - 1;
        }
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
