//! How each kind of field looks, and how wide it is.

use super::field::{Case, Field, Format, Padding, Scale};
use super::weights::{Weights, ten_to};
use crate::content::fit::{Cell, Fitter};
use anyhow::{Result, ensure};
use num_bigint::BigInt;
use num_traits::Signed;

/// The dot columns in a cell.
pub const CELL_COLUMNS: usize = 5;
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
                let columns = full.as_ref().unwrap_or(&largest).recip() * BigInt::from(CELL_COLUMNS * cells);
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
