//! Reads what stands between a field's braces.

use anyhow::{Context, Result, bail, ensure};
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{One, Zero};
use std::fmt;

/// The most characters in a scale.
const LONGEST_SCALE: usize = 64;
const WIDEST: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Unsigned(usize),
    Signed(usize),
    Chars(usize),
}

impl Type {
    pub fn bits(self) -> usize {
        match self {
            Type::Unsigned(bits) | Type::Signed(bits) => bits,
            Type::Chars(count) => 8 * count,
        }
    }

    /// The least and the greatest value of a number.
    pub fn range(self) -> (i64, i64) {
        let least = if matches!(self, Type::Signed(_)) { -1 << (self.bits() - 1) } else { 0 };
        (least, least + (1 << self.bits()) - 1)
    }

    fn parse(text: &str) -> Result<Type> {
        let name = text.to_lowercase();
        let (letters, digits) = name.split_at(name.find(|c: char| c.is_ascii_digit()).unwrap_or(name.len()));
        Ok(match (letters, digits.parse().unwrap_or(0)) {
            ("u", bits @ 1..=32) => Type::Unsigned(bits),
            ("i", bits @ 2..=32) => Type::Signed(bits),
            ("char", count @ 1..=WIDEST) => Type::Chars(count),
            _ => bail!("{text:?} is no type; write u1 to u32, i2 to i32, or char1 to char{WIDEST}"),
        })
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Unsigned(bits) => write!(f, "u{bits}"),
            Type::Signed(bits) => write!(f, "i{bits}"),
            Type::Chars(count) => write!(f, "char{count}"),
        }
    }
}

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
    Decimal(Padding, usize),
    Hex(Padding, Case),
    Binary(Padding),
    Bar(usize),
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
                format!("{text:?} is no format; write one like 4, 04, 6.2, .1, 04X, 8b, bar10 or OFF|ON, with sizes up to {WIDEST}")
            })
        };
        let padding = |text: &str| -> Result<Padding> {
            let digits = text.strip_prefix('0').unwrap_or(text);
            Ok(Padding { zeros: digits != text, width: (!digits.is_empty()).then(|| count(digits, 1)).transpose()? })
        };
        Ok(if let Some(cells) = text.to_lowercase().strip_prefix("bar") {
            Format::Bar(count(cells, 1)?)
        } else if let Some(rest) = text.strip_suffix(['x', 'X']) {
            Format::Hex(padding(rest)?, if text.ends_with('x') { Case::Lower } else { Case::Upper })
        } else if let Some(rest) = text.strip_suffix(['b', 'B']) {
            Format::Binary(padding(rest)?)
        } else {
            let (width, decimals) = text.split_once('.').unwrap_or((text, "0"));
            Format::Decimal(padding(width)?, count(decimals, 0)?)
        })
    }
}

#[derive(Clone, Debug)]
pub struct Field {
    pub name: String,
    pub kind: Type,
    pub scale: Scale,
    pub format: Format,
}

impl Field {
    pub fn parse(text: &str) -> Result<Field> {
        let (name, rest) = text
            .split_once(':')
            .context("a field needs a name and a type, as in {n:u8}; for a brace itself write {{")?;
        let (typed, format) = rest.split_once(':').unwrap_or((rest, ""));
        let (kind, scale) = typed.split_at(typed.find(OPERATORS).unwrap_or(typed.len()));
        let kind = Type::parse(kind.trim())?;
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
        Ok(Field { name: name.trim().to_owned(), kind, scale: Scale::parse(scale)?, format })
    }
}
