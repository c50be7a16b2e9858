//! The character ROMs' dots, and the two font heights.

use anyhow::{Error, Result, bail};
use std::fmt;
use std::str::FromStr;
use std::sync::LazyLock;

/// The character set that a module was made with.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rom {
    /// ASCII, katakana and some Greek: the common one.
    #[default]
    A00,
    /// Close to Latin-1, with some Cyrillic and Greek.
    A02,
}

type Dots = [[u8; 10]; 256];

static A00: LazyLock<Dots> = LazyLock::new(|| read_dots(include_str!("cgrom/a00.txt")));
static A02: LazyLock<Dots> = LazyLock::new(|| read_dots(include_str!("cgrom/a02.txt")));

fn read_dots(table: &str) -> Dots {
    let mut dots = [[0; 10]; 256];
    for line in table.lines().filter(|line| !line.starts_with('#')) {
        let hex = |word: &str| u8::from_str_radix(word, 16).expect("the ROM tables are hex");
        let bytes: Vec<u8> = line.split_whitespace().map(hex).collect();
        dots[usize::from(bytes[0])].copy_from_slice(&bytes[1..]);
    }
    dots
}

impl Rom {
    /// The ten dot rows of `code` from the top; bit 4 is the left dot.
    pub(crate) fn dots(self, code: u8) -> [u8; 10] {
        match self {
            Rom::A00 => A00[usize::from(code)],
            Rom::A02 => A02[usize::from(code)],
        }
    }
}

impl fmt::Display for Rom {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Rom::A00 { "a00" } else { "a02" })
    }
}

impl FromStr for Rom {
    type Err = Error;
    fn from_str(text: &str) -> Result<Rom> {
        match text.trim().to_lowercase().as_str() {
            "a00" => Ok(Rom::A00),
            "a02" => Ok(Rom::A02),
            _ => bail!("no character ROM is called {text:?}; choose a00 or a02"),
        }
    }
}

/// The height of a character.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Font {
    /// Eight dot rows, the last shared with the cursor.
    #[default]
    Dots5x8,
    /// Ten dot rows and a cursor row. One-line modules only.
    Dots5x10,
}

impl Font {
    /// Dot rows in a cell, the cursor's included.
    pub(crate) fn height(self) -> usize {
        if self == Font::Dots5x8 { 8 } else { 11 }
    }

    /// One code for each custom glyph.
    pub(crate) fn glyph_codes(self) -> impl Iterator<Item = u8> {
        (0..8).filter(move |&code| self.glyph_address(code) == 8 * code)
    }

    /// The CGRAM address of the top row of the glyph that `code` (0x00 to 0x0F) shows.
    pub(crate) fn glyph_address(self, code: u8) -> u8 {
        (code & if self == Font::Dots5x8 { 7 } else { 6 }) * 8
    }
}

impl fmt::Display for Font {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Font::Dots5x8 { "5x8" } else { "5x10" })
    }
}

impl FromStr for Font {
    type Err = Error;
    fn from_str(text: &str) -> Result<Font> {
        match text.trim().to_lowercase().as_str() {
            "5x8" => Ok(Font::Dots5x8),
            "5x10" => Ok(Font::Dots5x10),
            _ => bail!("no font is called {text:?}; choose 5x8 or 5x10"),
        }
    }
}
