//! Fits Unicode text to a module: the ROM's characters where it has them, and custom glyphs for the rest.

use crate::device::{Config, Dots, Rom, describe};
use anyhow::{Context, Result, ensure};

/// What goes in one cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Cell {
    pub code: u8,
    /// The character that the user typed, where the code alone would read as another.
    pub meant: Option<char>,
}

impl From<u8> for Cell {
    fn from(code: u8) -> Cell {
        Cell { code, meant: None }
    }
}

pub struct Fitter {
    rom: Rom,
    /// The glyph codes that text may take, and how many the font has in all.
    free: Vec<u8>,
    slots: usize,
    /// What has been drawn, in order of first use. It may outgrow `free`.
    drawn: Vec<(char, Dots)>,
}

impl Fitter {
    /// Text will leave alone the glyphs that the codes in `taken` show.
    pub fn new(config: &Config, taken: &[u8]) -> Fitter {
        let font = config.font;
        let all: Vec<u8> = font.glyph_codes().collect();
        let is_free = |&code: &u8| taken.iter().all(|&other| font.glyph_address(other) != font.glyph_address(code));
        Fitter { rom: config.rom, slots: all.len(), free: all.into_iter().filter(is_free).collect(), drawn: Vec::new() }
    }

    /// For a dry run, which finds the glyphs that a script uses itself: every drawn character is a space.
    pub fn dry(config: &Config) -> Fitter {
        Fitter { free: vec![b' '; usize::from(u16::MAX)], ..Fitter::new(config, &[]) }
    }

    /// The cells for `c`, which stands at `place`. They are right only if `glyphs` succeeds afterwards.
    pub fn cells(&mut self, c: char, place: &str) -> Result<Vec<Cell>> {
        let dots = match self.rom.spell(c).as_deref() {
            // Katakana keeps the ROM's half-width form, which lines up with the other rows.
            Some(&[code]) if c.is_alphabetic() && c < '\u{3000}' => return Ok(vec![Cell { code, meant: Some(c) }]),
            Some(codes) => return Ok(codes.iter().map(|&code| code.into()).collect()),
            None => self.rom.draw(c).with_context(|| {
                format!("there are no dots for {}, {place}; replace it, or draw it as a glyph in a script", describe(c))
            })?,
        };
        let code = self.rom.code_with(dots).unwrap_or_else(|| {
            let known = self.drawn.iter().position(|drawn| drawn.1 == dots);
            let index = known.unwrap_or(self.drawn.len());
            self.drawn.extend(known.is_none().then_some((c, dots)));
            self.free.get(index).copied().unwrap_or(b' ')
        });
        Ok(vec![Cell { code, meant: Some(c) }])
    }

    pub fn is_over(&self) -> bool {
        self.drawn.len() > self.free.len()
    }

    /// The code and the dots of each glyph that the text so far needs.
    pub fn glyphs(&self) -> Result<Vec<(u8, Dots)>> {
        let characters: Vec<String> = self.drawn.iter().map(|drawn| drawn.0.to_string()).collect();
        let (needed, free, slots) = (characters.len(), self.free.len(), self.slots);
        let room = if free == slots { format!("has {slots}") } else { format!("has only {free} of its {slots} free") };
        ensure!(
            !self.is_over(),
            "ROM {} lacks {}; that takes {needed} custom glyphs, and the LCD {room}; replace {} of them",
            self.rom,
            characters.join(" "),
            needed - free
        );
        Ok(self.free.iter().zip(&self.drawn).map(|(&code, drawn)| (code, drawn.1)).collect())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_european_letter_has_dots_of_its_own_on_both_roms() {
        let greek = ('Ά'..='ώ').filter(|c| c.is_alphabetic());
        let all: Vec<char> =
            (' '..='~').chain('¡'..='ſ').chain(greek).chain('Ѐ'..='џ').chain("Ґґ€↑↓年月日℃".chars()).collect();
        for rom in [Rom::A00, Rom::A02] {
            for &c in &all {
                let mut fitter = Fitter::new(&Config { rom, ..Config::default() }, &[]);
                let cells = fitter.cells(c, "here").unwrap();
                let glyphs = fitter.glyphs().unwrap();
                assert_eq!(cells.iter().filter(|cell| cell.code < 8).count(), glyphs.len(), "{c}");
                assert!(glyphs.iter().all(|glyph| glyph.1 != [0; 8] && glyph.1.iter().all(|&row| row < 32)), "{c}");
            }
        }
    }
}
