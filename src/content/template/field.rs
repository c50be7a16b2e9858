//! Reads what stands between a field's braces.

use super::inputs::{Input, declare};
use super::kind::{Type, WIDEST};
use super::pieces::Span;
use anyhow::{Context, Result, ensure};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Signed, Zero};

/// The most characters in a scale.
const LONGEST_SCALE: usize = 64;

/// `factor * input + offset`, exactly.
#[derive(Clone, Debug, PartialEq)]
pub struct Scale {
    pub factor: BigRational,
    pub offset: BigRational,
}

impl Scale {
    pub fn of(&self, input: i64) -> BigRational {
        &self.factor * BigInt::from(input) + &self.offset
    }

    pub fn times(&self, by: &BigRational) -> Scale {
        Scale { factor: &self.factor * by, offset: &self.offset * by }
    }

    fn parse(text: &str) -> Result<Scale> {
        ensure!(text.len() <= LONGEST_SCALE, "the scale is over {LONGEST_SCALE} characters long; shorten it");
        let mut scale = Scale { factor: One::one(), offset: Zero::zero() };
        let text: String = text.split_whitespace().collect();
        let mut rest = text.as_str();
        while let Some((operator, after)) = rest.split_at_checked(1) {
            let end = after.match_indices(OPERATORS).map(|found| found.0).find(|&at| at > 0).unwrap_or(after.len());
            let number = decimal(&after[..end]).with_context(|| {
                format!("{operator} needs a decimal number after it, not {:?}; write it as in *3.3/4095", &after[..end])
            })?;
            ensure!(operator != "/" || !number.is_zero(), "this is a division by zero; divide by another number");
            match operator {
                "*" => scale = scale.times(&number),
                "/" => scale = scale.times(&number.recip()),
                "+" => scale.offset += number,
                _ => scale.offset -= number,
            }
            rest = &after[end..];
        }
        Ok(scale)
    }
}

const OPERATORS: [char; 4] = ['*', '/', '+', '-'];

fn decimal(text: &str) -> Option<BigRational> {
    let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
    let digits = fraction.chars().all(|c| c.is_ascii_digit()).then(|| format!("{whole}{fraction}"))?;
    Some(BigRational::new(digits.parse().ok()?, BigInt::from(10).pow(fraction.len() as u32)))
}

#[derive(Clone, Copy, Debug)]
pub struct Padding {
    pub zeros: bool,
    /// `None` is the least that holds every value.
    pub width: Option<usize>,
}

#[derive(Clone, Debug)]
pub enum Format {
    Decimal {
        padding: Padding,
        decimals: usize,
        plus: bool,
    },
    Hex(Padding, Case),
    Binary(Padding),
    /// Its cells, and the value that fills it if that is not the largest.
    Bar(usize, Option<BigRational>),
    Labels(Vec<String>),
    Chars,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Case {
    Lower,
    Upper,
}

impl Format {
    fn parse(text: &str) -> Result<Format> {
        if text.contains('|') {
            return Ok(Format::Labels(text.split('|').map(str::to_owned).collect()));
        }
        let text = text.trim();
        let count = |digits: &str, least: usize| {
            let plain = digits.chars().all(|c| c.is_ascii_digit());
            digits.parse().ok().filter(|count| plain && (least..=WIDEST).contains(count)).with_context(|| {
                format!("{text:?} is no format; write one like 4, 04, +6.2, .1, 04X, 8b, bar10, bar10/100 or OFF|ON, with sizes up to {WIDEST}")
            })
        };
        let padding = |text: &str| -> Result<Padding> {
            let digits = text.strip_prefix('0').unwrap_or(text);
            Ok(Padding { zeros: digits != text, width: (!digits.is_empty()).then(|| count(digits, 1)).transpose()? })
        };
        Ok(if let Some(bar) = text.to_lowercase().strip_prefix("bar") {
            let (cells, full) =
                bar.split_once('/').map_or((bar, None), |(cells, full)| (cells.trim(), Some(full.trim())));
            let above_zero = |full: &str| {
                let number = Some(full).filter(|full| full.len() <= LONGEST_SCALE).and_then(decimal);
                number.filter(Signed::is_positive).context("a bar is full at a number above zero, as in bar10/100")
            };
            Format::Bar(count(cells, 1)?, full.map(above_zero).transpose()?)
        } else if let Some(rest) = text.strip_suffix(['x', 'X']) {
            Format::Hex(padding(rest)?, if text.ends_with('x') { Case::Lower } else { Case::Upper })
        } else if let Some(rest) = text.strip_suffix(['b', 'B']) {
            Format::Binary(padding(rest)?)
        } else {
            let rest = text.strip_prefix('+').unwrap_or(text);
            let (width, decimals) = rest.split_once('.').unwrap_or((rest, "0"));
            Format::Decimal { padding: padding(width)?, decimals: count(decimals, 0)?, plus: rest != text }
        })
    }
}

#[derive(Clone, Debug)]
pub struct Field {
    /// An index into the template's inputs.
    pub input: usize,
    pub kind: Type,
    pub scale: Scale,
    pub format: Format,
}

impl Field {
    /// A name that is new joins `inputs`.
    pub fn parse(text: &str, inputs: &mut Vec<Input>, span: Span) -> Result<Field> {
        let unscaled = |text: &str| text.find(OPERATORS).unwrap_or(text.len());
        let (head, rest) = text.split_once(':').unwrap_or((text, ""));
        let (typed, format) = rest.split_once(':').unwrap_or((rest, ""));
        let (kind, scale) = typed.split_at(unscaled(typed));
        let (name, own_scale) = head.split_at(unscaled(head));
        // Once a name has its type, a scale may follow the name, and a format the first colon.
        let is_known = inputs.iter().any(|input| input.name == name.trim());
        let (input, scale, format) = if !text.contains(':') || (is_known && (!Type::is_spelt(kind) || name != head)) {
            (declare(inputs, name.trim(), None, span)?, own_scale, if typed.is_empty() { format } else { rest })
        } else {
            (declare(inputs, head.trim(), Some(Type::parse(kind)?), span)?, scale, format)
        };
        let kind = inputs[input].kind;
        let format = if let Type::Chars(_) = kind {
            ensure!(scale.is_empty() && format.trim().is_empty(), "{kind} takes no scale or format; remove it");
            Format::Chars
        } else {
            Format::parse(format)?
        };
        let shows_bits = matches!(format, Format::Hex(..) | Format::Binary(_));
        ensure!(
            !shows_bits || scale.is_empty(),
            "hex and binary show the port's own bits; remove the scale, or use decimal"
        );
        Ok(Field { input, kind, scale: Scale::parse(scale)?, format })
    }

    /// It is a bar whose scale changes nothing, because the largest value fills it either way.
    pub fn has_idle_scale(&self) -> bool {
        let Scale { factor, offset } = &self.scale;
        matches!(self.format, Format::Bar(_, None)) && offset.is_zero() && factor.is_positive() && !factor.is_one()
    }
}
