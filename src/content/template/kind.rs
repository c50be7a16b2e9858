//! The types of a template's inputs, and the numbers that they hold.

use anyhow::{Context, Result, bail};
use std::fmt;

/// The most cells in a field.
pub const WIDEST: usize = 40;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Unsigned(usize),
    Signed(usize),
    /// So many decimal digits, of four bits each.
    Bcd(usize),
    Chars(usize),
}

impl Type {
    pub fn bits(self) -> usize {
        match self {
            Type::Unsigned(bits) | Type::Signed(bits) => bits,
            Type::Bcd(digits) => 4 * digits,
            Type::Chars(count) => 8 * count,
        }
    }

    /// The least and the greatest value of a type of up to 32 bits.
    pub fn range(self) -> (i64, i64) {
        match self {
            Type::Signed(bits) => (-1 << (bits - 1), (1 << (bits - 1)) - 1),
            Type::Bcd(digits) => (0, 10_i64.pow(digits as u32) - 1),
            _ => (0, (1 << self.bits()) - 1),
        }
    }

    /// What `bit` adds to the value.
    pub fn worth(self, bit: usize) -> i64 {
        match self {
            Type::Signed(bits) if bit + 1 == bits => -1 << bit,
            Type::Bcd(_) => 10_i64.pow(bit as u32 / 4) << (bit % 4),
            _ => 1 << bit,
        }
    }

    /// The bits on the port for a `value` that is in range.
    pub fn pattern(self, value: i64) -> u64 {
        match self {
            Type::Bcd(_) => value.to_string().bytes().fold(0, |bits, digit| bits << 4 | u64::from(digit - b'0')),
            _ => value as u64 & ((1 << self.bits()) - 1),
        }
    }

    /// The place of `pattern` among all of the port's, in order of value. Comparisons are made on these.
    pub fn rank(self, pattern: u64) -> u64 {
        pattern ^ u64::from(matches!(self, Type::Signed(_))) << (self.bits() - 1)
    }

    /// The pattern for a number as people write it. In hex or binary, the pattern itself may be given.
    pub fn read(self, text: &str) -> Result<u64> {
        let plain = text.trim().to_lowercase().replace('_', "");
        let (radix, digits) = [(16, "0x"), (2, "0b")]
            .into_iter()
            .find(|(_, prefix)| plain.trim_start_matches(['-', '+']).starts_with(prefix))
            .map_or((10, plain.clone()), |(radix, prefix)| (radix, plain.replacen(prefix, "", 1)));
        let (least, most) = self.range();
        let pattern = i64::from_str_radix(&digits, radix).ok().and_then(|value| match value {
            0.. if radix != 10 => (value >> self.bits() == 0).then_some(value as u64),
            _ => (least..=most).contains(&value).then(|| self.pattern(value)),
        });
        pattern.with_context(|| {
            format!("the port is {self} and cannot be {:?}; give a whole number from {least} to {most}", text.trim())
        })
    }

    /// The letters and the number, if `text` has the shape of a type.
    fn shape(text: &str) -> Option<(String, usize)> {
        let name = text.trim().to_lowercase();
        let (letters, digits) = name.split_at(name.find(|c: char| c.is_ascii_digit())?);
        ["u", "i", "bcd", "char"].contains(&letters).then_some((letters.to_owned(), digits.parse().ok()?))
    }

    pub fn is_spelt(text: &str) -> bool {
        Type::shape(text).is_some()
    }

    pub fn parse(text: &str) -> Result<Type> {
        Ok(match Type::shape(text).as_ref().map(|(letters, size)| (letters.as_str(), *size)) {
            Some(("u", bits @ 1..=32)) => Type::Unsigned(bits),
            Some(("i", bits @ 2..=32)) => Type::Signed(bits),
            Some(("bcd", digits @ 1..=8)) => Type::Bcd(digits),
            Some(("char", count @ 1..=WIDEST)) => Type::Chars(count),
            _ => bail!(
                "{:?} is no type; write u1 to u32, i2 to i32, bcd1 to bcd8, or char1 to char{WIDEST}",
                text.trim()
            ),
        })
    }
}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Type::Unsigned(bits) => write!(f, "u{bits}"),
            Type::Signed(bits) => write!(f, "i{bits}"),
            Type::Bcd(digits) => write!(f, "bcd{digits}"),
            Type::Chars(count) => write!(f, "char{count}"),
        }
    }
}
