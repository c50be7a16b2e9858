//! Dots for the characters that a ROM lacks, to be loaded as custom glyphs.

use super::Rom;
use unicode_normalization::UnicodeNormalization;

pub type Dots = [u8; 8];

impl Rom {
    /// `c` as it should look beside this ROM's own letters.
    pub(crate) fn draw(self, c: char) -> Option<Dots> {
        match self {
            // A cedilla needs the bottom row.
            Rom::A00 if matches!(c, 'Ç' | 'ç') => Rom::A02.own_dots(c),
            Rom::A00 => Rom::A02.own_dots(c).map(raised).or_else(|| extra(c)),
            Rom::A02 => extra(c).or_else(|| Rom::A00.own_dots(c)).map(lowered),
        }
    }

    /// Every character that takes one of this ROM's codes in text, with that code.
    pub(crate) fn single_codes(self) -> impl Iterator<Item = (char, u8)> {
        let own: Vec<char> = (0x10..=0xFF).map(|code| self.char_of(code)).collect();
        // Past the symbols, only the ROM's own characters and other forms of one character can.
        let may = move |c: &char| *c < '\u{3100}' || own.contains(c) || c.nfkd().count() == 1 && c.nfkd().ne([*c]);
        ('\0'..'\u{30000}').filter(may).filter_map(move |c| match self.encode(c.encode_utf8(&mut [0; 4])).as_deref() {
            Ok(&[code]) => Some((c, code)),
            Ok(_) => None,
            Err(_) => Some((c, self.code_with(self.draw(c)?)?)),
        })
    }

    /// The code that has exactly these dots.
    pub(crate) fn code_with(self, dots: Dots) -> Option<u8> {
        (0x20..=0xFF).find(|&code| self.short_dots(code) == Some(dots))
    }

    fn own_dots(self, c: char) -> Option<Dots> {
        self.short_dots(self.code_of(c)?)
    }

    /// A code's dots, unless they need the tall font. The full block is cut to fit.
    fn short_dots(self, code: u8) -> Option<Dots> {
        let [dots @ .., ninth, tenth] = self.dots(code);
        (ninth | tenth == 0 || dots == [0x1F; 8]).then_some(dots)
    }
}

fn extra(c: char) -> Option<Dots> {
    let rows = include_str!("cgrom/extra.txt").lines().filter(|line| !line.starts_with('#'));
    let mut rows = rows.filter_map(|line| line.strip_prefix(c)).next()?.split_whitespace();
    Some(std::array::from_fn(|_| rows.next().and_then(|row| u8::from_str_radix(row, 16).ok()).expect("eight hex rows")))
}

/// A02's letters stand a row lower than A00's. This takes out a row that can be spared: a blank
/// one above the letter or under its accent, or else one of two that are alike.
fn raised(dots: Dots) -> Dots {
    let spare = (0..4).find(|&row| dots[row] == 0).or_else(|| (1..8).find(|&row| dots[row] == dots[row - 1]));
    let Some(spare) = spare else { return dots };
    std::array::from_fn(|row| dots.get(row + usize::from(row >= spare)).copied().unwrap_or(0))
}

fn lowered(mut dots: Dots) -> Dots {
    if dots[7] == 0 {
        dots.rotate_right(1);
    }
    dots
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_borrowed_letter_stands_on_the_line_of_its_neighbours() {
        assert_eq!(Rom::A00.draw('é'), Some([0x02, 0x04, 0x0E, 0x11, 0x1F, 0x10, 0x0E, 0x00]));
        assert_eq!(Rom::A00.draw('↑'), Some([0x04, 0x0E, 0x15, 0x04, 0x04, 0x04, 0x04, 0x00]));
        assert_eq!(Rom::A02.draw('Č'), Some([0x00, 0x0A, 0x04, 0x0E, 0x11, 0x10, 0x11, 0x0E]));
    }
}
