//! Fits Unicode text to a module: the ROM's characters where it has them, and custom glyphs for the rest.

use crate::device::{Config, Rom, describe};
use anyhow::{Context, Result, ensure};
use std::collections::BTreeMap;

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
    drawn: Vec<(char, Vec<u8>)>,
    /// A template's own characters and their dots; `None` for text, which can define none.
    defined: Option<BTreeMap<char, Vec<u8>>>,
}

impl Fitter {
    /// Text will leave alone the glyphs that the codes in `taken` show.
    pub fn new(config: &Config, taken: &[u8]) -> Fitter {
        let font = config.font;
        let all: Vec<u8> = font.glyph_codes().collect();
        let is_free = |&code: &u8| taken.iter().all(|&other| font.glyph_address(other) != font.glyph_address(code));
        Fitter {
            rom: config.rom,
            slots: all.len(),
            free: all.into_iter().filter(is_free).collect(),
            drawn: Vec::new(),
            defined: None,
        }
    }

    /// For a dry run, which finds the glyphs that a script uses itself: every drawn character is a space.
    pub fn dry(config: &Config) -> Fitter {
        Fitter { free: vec![b' '; usize::from(u16::MAX)], ..Fitter::new(config, &[]) }
    }

    /// From now on each of these characters has its own dots, whatever the ROM has.
    pub fn define(&mut self, characters: BTreeMap<char, Vec<u8>>) {
        self.defined = Some(characters);
    }

    fn own_dots(&self, c: char) -> Option<&Vec<u8>> {
        self.defined.as_ref()?.get(&c)
    }

    /// The cells for `c`, which stands at `place`. They are right only if `glyphs` succeeds afterwards.
    pub fn cells(&mut self, c: char, place: &str) -> Result<Vec<Cell>> {
        if let Some(dots) = self.own_dots(c).cloned() {
            let known = self.drawn.iter().position(|drawn| drawn.0 == c && drawn.1 == dots);
            return Ok(vec![Cell { code: self.slot(known, c, dots), meant: Some(c) }]);
        }
        let dots = match self.rom.spell(c).as_deref() {
            // Katakana keeps the ROM's half-width form, which lines up with the other rows.
            Some(&[code]) if c.is_alphabetic() && c < '\u{3000}' => return Ok(vec![Cell { code, meant: Some(c) }]),
            Some(codes) => return Ok(codes.iter().map(|&code| code.into()).collect()),
            None => self
                .rom
                .draw(c)
                .with_context(|| format!("there are no dots for {}, {place}; {}", describe(c), self.remedy(c)))?,
        };
        let code = self.rom.code_with(dots).unwrap_or_else(|| {
            let known = self.drawn.iter().position(|drawn| drawn.1 == dots && self.own_dots(drawn.0).is_none());
            self.slot(known, c, dots.to_vec())
        });
        Ok(vec![Cell { code, meant: Some(c) }])
    }

    /// The code of the glyph that is `known` by its place in `drawn`, or else of a new one.
    fn slot(&mut self, known: Option<usize>, c: char, dots: Vec<u8>) -> u8 {
        let index = known.unwrap_or(self.drawn.len());
        if known.is_none() {
            self.drawn.push((c, dots));
        }
        self.free.get(index).copied().unwrap_or(b' ')
    }

    fn remedy(&self, c: char) -> String {
        match self.defined {
            None => "replace it, or draw it as a glyph in a script".to_owned(),
            Some(_) if c.is_whitespace() || c.is_control() => "replace it".to_owned(),
            Some(_) => format!(
                "replace it, or add this line with a # for each dot, from the top: {{glyph {c}{}}}",
                " .....".repeat(7)
            ),
        }
    }

    pub fn is_over(&self) -> bool {
        self.drawn.len() > self.free.len()
    }

    /// The code and the dots of each glyph that the text so far needs.
    pub fn glyphs(&self) -> Result<Vec<(u8, Vec<u8>)>> {
        let characters: Vec<String> = self.drawn.iter().map(|drawn| drawn.0.to_string()).collect();
        let (needed, free, slots) = (characters.len(), self.free.len(), self.slots);
        let room = if free == slots { format!("has {slots}") } else { format!("has only {free} of its {slots} free") };
        let is_own = self.drawn.iter().any(|drawn| self.own_dots(drawn.0).is_some());
        let subject = if is_own { "the template draws".to_owned() } else { format!("ROM {} lacks", self.rom) };
        ensure!(
            !self.is_over(),
            "{subject} {}; that takes {needed} custom glyphs, and the LCD {room}; replace {} of them",
            characters.join(" "),
            needed - free
        );
        Ok(self.free.iter().zip(&self.drawn).map(|(&code, drawn)| (code, drawn.1.clone())).collect())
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
