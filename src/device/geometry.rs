//! Module sizes, and where each visible cell lives in display RAM.

use anyhow::{Context, Error, Result};
use std::fmt;
use std::str::FromStr;

/// The size and internal wiring of a module. Parse one from `16x2`, `2x16`, `2004` or `16x1-linear`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Geometry {
    cols: u8,
    rows: u8,
    /// One visible row that the chip drives as two lines of eight: the usual 16x1.
    split: bool,
    /// Each of four rows is a line of its own to the chip.
    own_lines: bool,
}

const fn size(cols: u8, rows: u8) -> Geometry {
    Geometry { cols, rows, split: false, own_lines: false }
}

const ALL: [Geometry; 16] = [
    size(8, 1),
    Geometry { split: true, ..size(16, 1) },
    size(16, 1),
    size(20, 1),
    size(24, 1),
    size(40, 1),
    size(8, 2),
    size(12, 2),
    size(16, 2),
    size(20, 2),
    size(24, 2),
    size(32, 2),
    size(40, 2),
    size(16, 4),
    size(20, 4),
    size(40, 4),
];

impl Geometry {
    /// Every supported module.
    pub fn all() -> impl Iterator<Item = Geometry> {
        ALL.into_iter()
    }

    /// Visible columns.
    pub fn cols(self) -> usize {
        self.cols.into()
    }

    /// Visible rows.
    pub fn rows(self) -> usize {
        self.rows.into()
    }

    pub(crate) fn cells(self) -> usize {
        self.cols() * self.rows()
    }

    /// Controller chips on the module: two on a 40x4, each with its own E.
    pub(crate) fn chips(self) -> usize {
        self.cells().div_ceil(80)
    }

    /// The N bit that Function Set must carry.
    pub(crate) fn two_lines(self) -> bool {
        self.rows > 1 || self.split
    }

    pub(super) fn with_own_lines(self, own_lines: bool) -> Geometry {
        Geometry { own_lines, ..self }
    }

    /// The lines that the chip drives: 1, 2 or 4.
    pub(crate) fn lines(self) -> u8 {
        if self.own_lines { 4 } else { 1 + u8::from(self.two_lines()) }
    }

    /// The chip and the DDRAM address of a cell while the display is not shifted.
    pub(crate) fn locate(self, row: usize, col: usize) -> (usize, u8) {
        if self.own_lines {
            return (0, (row * 0x20 + col) as u8);
        }
        let (chip, line, offset) = match (self.split, self.chips()) {
            (true, _) => (0, col / 8, col % 8),
            (_, 2) => (row / 2, row % 2, col),
            _ => (0, row % 2, row / 2 * self.cols() + col),
        };
        (chip, (line * 0x40 + offset) as u8)
    }

    /// Every cell as `(row, col)`, in reading order.
    pub(crate) fn positions(self) -> impl Iterator<Item = (usize, usize)> {
        (0..self.cells()).map(move |cell| (cell / self.cols(), cell % self.cols()))
    }
}

/// The address next to `address`, wrapping as the address counter does.
pub fn step_address(address: u8, up: bool, in_cgram: bool, lines: u8) -> u8 {
    if in_cgram {
        return (address + if up { 1 } else { 63 }) % 64;
    }
    let (length, apart) = (80 / lines, 0x80 / lines);
    match (up, address % apart) {
        (true, offset) if offset == length - 1 => (address - offset + apart) & 0x7F,
        (false, 0) => address.wrapping_sub(apart - length + 1) & 0x7F,
        (true, _) => (address + 1) & 0x7F,
        (false, _) => address - 1,
    }
}

impl Default for Geometry {
    fn default() -> Geometry {
        size(16, 2)
    }
}

impl fmt::Display for Geometry {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let kind = if *self == size(16, 1) { "-linear" } else { "" };
        f.pad(&format!("{}x{}{kind}", self.cols, self.rows))
    }
}

impl FromStr for Geometry {
    type Err = Error;
    fn from_str(text: &str) -> Result<Geometry> {
        let name = text.to_lowercase().replace('×', "x").replace(' ', "");
        // No module has more rows than columns, so rows may come first.
        let name = match name.split_once('x') {
            Some((rows @ ("1" | "2" | "4"), rest)) => {
                let (cols, kind) = rest.split_at(rest.find('-').unwrap_or(rest.len()));
                format!("{cols}x{rows}{kind}")
            }
            _ => name,
        };
        let number: Option<usize> = name.trim_start_matches("lcd").trim_end_matches('a').parse().ok();
        Geometry::all().find(|g| g.to_string() == name || number == Some(g.cols() * 100 + g.rows())).with_context(
            || {
                let names: Vec<String> = Geometry::all().map(|g| g.to_string()).collect();
                format!("no module is {text:?}; give columns x rows, one of {}", names.join(", "))
            },
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rows_start_where_the_manuals_say() {
        let starts = |name: &str| {
            let geometry: Geometry = name.parse().unwrap();
            (0..geometry.rows()).map(|row| geometry.locate(row, 0)).collect::<Vec<_>>()
        };
        assert_eq!(starts("1602"), [(0, 0x00), (0, 0x40)]);
        assert_eq!(starts("16X4"), [(0, 0x00), (0, 0x40), (0, 0x10), (0, 0x50)]);
        assert_eq!(starts("2004"), [(0, 0x00), (0, 0x40), (0, 0x14), (0, 0x54)]);
        assert_eq!(starts("40x4"), [(0, 0x00), (0, 0x40), (1, 0x00), (1, 0x40)]);
        assert_eq!("1601".parse::<Geometry>().unwrap().locate(0, 8), (0, 0x40));
        assert_eq!("16x1-linear".parse::<Geometry>().unwrap().locate(0, 8), (0, 0x08));
        assert_eq!(
            [starts("2x16"), starts("4X20"), starts("1x16-linear")],
            [starts("16x2"), starts("20x4"), starts("40x1")]
        );
        assert!("3x16".parse::<Geometry>().is_err());
    }
}
