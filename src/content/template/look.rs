//! How each kind of field looks: its width, and the steps that draw it.

use super::coder::{AND, AND_NOT, Coder, Logic, NEITHER, OR, TAKE, XOR};
use super::field::{Case, Field, Format, Padding, Scale, Type};
use super::weights::{Weights, ten_to};
use crate::content::fit::{Cell, Fitter};
use crate::hdl::panel::{Op, Payload, Source, Store};
use anyhow::{Result, ensure};
use num_bigint::BigInt;
use num_traits::Signed;

/// The most digits in a sum, guard digits included.
const MOST_DIGITS: usize = 48;

#[derive(Clone, Debug)]
pub enum Look {
    Decimal {
        weights: Weights,
        zeros: bool,
        decimals: usize,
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
    pub kind: Type,
    /// Its first input word.
    pub word: usize,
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
            Format::Decimal(Padding { zeros, width }, decimals) => {
                let weights = Weights::new(kind, &scale.times(&ten_to(decimals).into()));
                let point = usize::from(decimals > 0);
                let (width, least) = (width.unwrap_or(weights.length(decimals + 1) + point), decimals + 1 + point);
                ensure!(
                    width >= least,
                    "{decimals} decimals need a width of {least} or more; widen it, or leave the width out"
                );
                (Look::Decimal { weights, zeros, decimals }, width)
            }
            Format::Hex(padding, case) => bits(4, padding, case),
            Format::Binary(padding) => bits(1, padding, Case::Lower),
            Format::Bar(cells) => {
                let largest = scale.of(kind.range().0).max(scale.of(kind.range().1));
                ensure!(largest.is_positive(), "no value is above zero, so the bar would stay empty; change the scale");
                (Look::Bar(Weights::new(kind, &scale.times(&(largest.recip() * BigInt::from(5 * cells))))), cells)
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
            // Enough for minus the number of dot columns.
            Look::Bar(weights) => weights.digits().max(3),
            _ => 0,
        }
    }
}

impl Placed {
    /// `block` is the code of a full cell.
    pub fn draw(&self, coder: &mut Coder, block: u8) {
        coder.sample(self.word);
        match &self.look {
            Look::Decimal { weights, zeros, decimals } => self.decimal(coder, weights, *zeros, *decimals),
            Look::Bits { step, zeros, case } => self.bits(coder, *step, *zeros, *case),
            Look::Bar(weights) => self.bar(coder, weights, block),
            Look::Labels(labels, scale) => self.labels(coder, labels, scale),
            Look::Chars => self.chars(coder),
        }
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

    fn decimal(&self, coder: &mut Coder, weights: &Weights, zeros: bool, decimals: usize) {
        coder.convert(weights);
        let (signed, point) = (weights.is_signed(), usize::from(decimals > 0));
        let room = self.width - point;
        if weights.length(decimals + 1) > room {
            // A minus takes the leftmost cell, so there a negative number must have no digit.
            let units_leftmost = room == decimals + 1;
            if signed && units_leftmost {
                coder.test(Source::Kept, TAKE)
            } else {
                coder.set(false)
            }
            for place in 0..coder.digits {
                if place >= room {
                    coder.test(Source::LowDigit, OR);
                } else if place == room - 1 && signed && !units_leftmost {
                    coder.test(Source::LowDigit, TAKE);
                    coder.test(Source::Kept, AND);
                }
                coder.ops.push(Op::Add { weight: 0, negate: false });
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
            coder.ops.push(Op::Drop);
        }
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

    /// Sets the flag if the sample is at least `bound` above the least value of its type.
    fn at_least(&self, coder: &mut Coder, bound: u64) {
        coder.set(bound >> self.kind.bits() == 0);
        for bit in bound.trailing_zeros() as usize..self.kind.bits() {
            let logic: Logic = match (bound >> bit & 1 == 1, self.kind == Type::Signed(bit + 1)) {
                (true, false) => AND,
                (false, false) => OR,
                (true, true) => AND_NOT,
                (false, true) => |flag, negative| flag || !negative,
            };
            coder.test(Source::Bit(bit), logic);
        }
    }

    /// The scale only rises or only falls, so each label belongs to one span of inputs.
    fn labels(&self, coder: &mut Coder, labels: &[Vec<Cell>], scale: &Scale) {
        let (least, end, falls) = (self.kind.range().0, 1_u64 << self.kind.bits(), scale.factor.is_negative());
        let edge = |label: usize| {
            let (mut low, mut high) = (0, end);
            while low < high {
                let middle = u64::midpoint(low, high);
                let reached = scale.of(least + middle as i64).round().to_integer() >= label.into();
                if reached != falls { high = middle } else { low = middle + 1 }
            }
            low
        };
        let mut edges: Vec<u64> = (0..=labels.len()).map(edge).collect();
        let mut texts: Vec<Vec<u8>> = labels.iter().map(|label| label.iter().map(|cell| cell.code).collect()).collect();
        if falls {
            edges.reverse();
            texts.reverse();
        }
        let (edges, none) = ([vec![0], edges, vec![end]].concat(), vec![vec![b'#'; self.width]]);
        // From the top span down: the first whose start is reached mutes the rest.
        for (span, text) in edges.windows(2).zip([none.clone(), texts, none].concat()).rev() {
            if span[0] < span[1] {
                self.at_least(coder, span[0]);
                coder.run(self.row, self.col, &text);
                coder.keep(Store::Mute);
            }
        }
    }

    fn chars(&self, coder: &mut Coder) {
        for place in 0..self.width {
            if place > 0 && place % 4 == 0 {
                coder.sample(self.word + place / 4);
            }
            self.seek(coder, place);
            (0..8).rev().for_each(|bit| coder.store(Store::Gathered, Source::Bit(place % 4 * 8 + bit), TAKE));
            coder.set(true);
            coder.send(Payload::Gathered);
        }
    }
}
