//! What a module shows at one moment.

use super::chip::Chip;
use crate::device::{Config, Font};

const ALL_DOTS: u8 = 0x1F;

/// A snapshot of the screen.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Glass {
    /// The code in each visible cell after any display shift, even while the display is off.
    pub codes: Vec<Vec<u8>>,
    /// `codes` as text; the custom glyphs read `₀` to `₇`.
    pub rows: Vec<String>,
    /// For each row and cell, its dot rows from the top, cursor included; bit 4 is the left dot.
    pub dots: Vec<Vec<Vec<u8>>>,
    /// The display is on; on a 40x4, both halves are.
    pub display_on: bool,
    /// The underline is on.
    pub cursor_on: bool,
    /// The blink is on.
    pub blink_on: bool,
    /// The row and column that the address counter points at, if that cell is visible.
    /// On a 40x4, a half whose underline or blink is on comes first.
    pub cursor: Option<(usize, usize)>,
}

impl Glass {
    pub(super) fn new(config: &Config, chips: &[&Chip], blink_lit: bool) -> Glass {
        let geometry = config.layout();
        let font = if chips.iter().all(|chip| chip.tall_font) { Font::Dots5x10 } else { Font::Dots5x8 };
        let mut glass = Glass {
            codes: vec![Vec::new(); geometry.rows()],
            rows: vec![String::new(); geometry.rows()],
            dots: vec![Vec::new(); geometry.rows()],
            display_on: chips.iter().all(|chip| chip.display_on),
            cursor_on: chips.iter().any(|chip| chip.cursor_on),
            blink_on: chips.iter().any(|chip| chip.blink_on),
            cursor: None,
        };
        for (row, col) in geometry.positions() {
            let (number, home) = geometry.locate(row, col);
            let chip = chips[number];
            let index = chip.shown_at(home);
            let code = index.map_or(b' ', |index| chip.ddram[index]);
            let at_cursor = !chip.in_cgram && index == Some(chip.index_of(chip.counter));
            if at_cursor && (glass.cursor.is_none() || chip.cursor_on || chip.blink_on) {
                glass.cursor = Some((row, col));
            }

            let mut dots = character(config, font, chip, code);
            if index.is_none() || !chip.display_on || !chip.shows_text {
                // The row of blocks on a module that has power but was never initialised.
                dots.fill(if index.is_some() && !chip.configured { ALL_DOTS } else { 0 });
            } else if at_cursor && chip.blink_on && blink_lit {
                dots.fill(ALL_DOTS);
            } else if at_cursor && chip.cursor_on {
                dots[font.height() - 1] = ALL_DOTS;
            }
            glass.codes[row].push(code);
            glass.rows[row].push(index.and_then(|index| chip.meant[index]).unwrap_or(config.rom.char_of(code)));
            glass.dots[row].push(dots);
        }
        glass
    }
}

fn character(config: &Config, font: Font, chip: &Chip, code: u8) -> Vec<u8> {
    let rom = config.rom.dots(code);
    let dot_row = |row: usize| match code {
        ..0x10 => chip.cgram[usize::from(font.glyph_address(code)) + row] & ALL_DOTS,
        _ => rom.get(row).copied().unwrap_or(0),
    };
    (0..font.height()).map(dot_row).collect()
}
