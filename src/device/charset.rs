//! Unicode to character codes and back.

use super::Rom;
use std::collections::HashMap;
use std::sync::LazyLock;
use unicode_normalization::UnicodeNormalization;

/// Stands for a code that has no look-alike in Unicode.
const UNKNOWN: char = '\u{FFFD}';

const A00_FROM_E0: &str = "αäβεμσρg√\u{FFFD}jˣ¢£ñöpqθ∞ΩüΣπ\u{FFFD}y千万円÷ █";
const A02_FROM_10: &str = "▶◀“”⏫⏬●↵↑↓→←≤≥▲▼";
const A02_FROM_80: &str = "БДЖЗИЙЛПУЦЧШЩЪЫЭα♪ΓπΣσ♬τ🔔ΘΩδ∞♥ε∩‖¡¢£¤¥¦§ƒ©ª«ЮЯ®‘°±²³₧μ¶·ω¹º»¼½¾¿";

/// Pairs of a character that a ROM lacks and one that looks the same there.
const LOOK_ALIKES: &str = "‘'’'“\"”\"‐-‑-–-—-−-ßβ·･•･⋅･∑Σ■█►▶◄◀❤♥\
    АAВBЕEКKМMНHОOРPСCТTХXГΓЬbЁËаaеeоoрpсcуyхxёë\
    ΑAΒBΕEΖZΗHΙIΚKΜMΝNΟOΡPΤTΥYΧXοoΠП\
    ІIіiЈJјjЅSѕsЇÏїïЀÈѐèĐÐΪÏϊïόó\u{AD}-";

impl Rom {
    /// The character that `code` looks like; `₀` to `₇` for the custom glyphs.
    pub fn char_of(self, code: u8) -> char {
        let nth = |table: &str, first: u8| table.chars().nth((code - first).into());
        match (self, code) {
            (_, 0x00..=0x0F) => char::from_u32(0x2080 + u32::from(code & 7)),
            (Rom::A00, 0x10..=0x1F | 0x80..=0xA0) => Some(' '),
            (Rom::A00, 0x5C) => Some('¥'),
            (Rom::A00, 0x7E) => Some('→'),
            (Rom::A00, 0x7F) => Some('←'),
            (Rom::A00, 0xDF) => Some('°'),
            (Rom::A00, 0xA1..=0xDE) => char::from_u32(0xFF61 + u32::from(code - 0xA1)),
            (Rom::A00, 0xE0..) => nth(A00_FROM_E0, 0xE0),
            (Rom::A02, 0x10..=0x1F) => nth(A02_FROM_10, 0x10),
            (Rom::A02, 0x7F) => Some('⌂'),
            (Rom::A02, 0x80..=0xBF) => nth(A02_FROM_80, 0x80),
            _ => Some(char::from(code)),
        }
        .map_or(UNKNOWN, |c| if c == 'μ' { 'µ' } else { c })
    }

    /// The codes that show `text`, or the first character that this ROM lacks and its
    /// position, counted from 1. Composed and decomposed accents give the same codes.
    pub fn encode(self, text: &str) -> Result<Vec<u8>, (char, usize)> {
        let mut codes = Vec::new();
        for (index, c) in text.nfc().enumerate() {
            codes.extend(self.spell(c).ok_or((c, index + 1))?);
        }
        Ok(codes)
    }

    /// One character's codes: two for ガ or ℃, none for a variation selector.
    pub(crate) fn spell(self, c: char) -> Option<Vec<u8>> {
        match c {
            '\u{FE0E}' | '\u{FE0F}' | '\u{FEFF}' => Some(Vec::new()),
            '゛' => self.spell('ﾞ'),
            '゜' => self.spell('ﾟ'),
            // Their compatibility forms are plain digits, which would change the meaning.
            '²' | '³' | '¹' | '\u{2070}'..='\u{209F}' => Some(vec![self.code_of(c)?]),
            _ => match self.code_of(c) {
                Some(code) => Some(vec![code]),
                None => c.nfkd().map(|part| self.code_of(part)).collect(),
            },
        }
    }

    pub(super) fn code_of(self, c: char) -> Option<u8> {
        static CODES: LazyLock<[HashMap<char, u8>; 2]> = LazyLock::new(|| {
            // Of two codes for one character the later is kept.
            let codes = || (0x10..0x20).rev().chain((0x20..=0xFF).rev());
            [Rom::A00, Rom::A02].map(|rom| {
                codes().map(|code| (plain_form(rom.char_of(code)), code)).filter(|entry| entry.0 != UNKNOWN).collect()
            })
        });
        let find = |c: char| CODES[self as usize].get(&plain_form(c)).copied();
        if self == Rom::A00 && matches!(c, 'ﾟ' | '\u{309A}') {
            return Some(0xDF);
        }
        find(c).or_else(|| {
            let mut pairs = LOOK_ALIKES.chars().step_by(2).zip(LOOK_ALIKES.chars().skip(1).step_by(2));
            pairs.find_map(|(lacking, alike)| find(Some(alike).filter(|_| lacking == c)?))
        })
    }
}

/// Half-width katakana and the micro sign are the same characters as their usual forms.
fn plain_form(c: char) -> char {
    if matches!(c, 'µ' | '\u{FF61}'..='\u{FF9F}') { c.nfkd().next().unwrap_or(c) } else { c }
}

/// Names a character for an error message, also one that cannot be seen.
pub fn describe(c: char) -> String {
    let shown = if c.is_control() { c.escape_default().to_string() } else { c.to_string() };
    format!("'{shown}' (U+{:04X})", u32::from(c))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn text_maps_to_the_codes_in_the_datasheet() {
        for (rom, text, codes) in [
            (Rom::A00, "25°C", &[0x32, 0x35, 0xDF, 0x43][..]),
            (Rom::A00, "℃", &[0xDF, 0x43]),
            (Rom::A00, "\u{B5}\u{3BC}\u{2126}\u{3A9}", &[0xE4, 0xE4, 0xF4, 0xF4]),
            (Rom::A00, "ｱアガパー。", &[0xB1, 0xB1, 0xB6, 0xDE, 0xCA, 0xDF, 0xB0, 0xA1]),
            (Rom::A00, "äa\u{308}ß", &[0xE1, 0xE1, 0xE2]),
            (Rom::A00, "gjpqy ¥→←█÷円", &[0x67, 0x6A, 0x70, 0x71, 0x79, 0x20, 0x5C, 0x7E, 0x7F, 0xFF, 0xFD, 0xFC]),
            (Rom::A00, "it’s\u{A0}", b"it's "),
            (Rom::A02, "ée\u{301}°µ²\\~", &[0xE9, 0xE9, 0xB0, 0xB5, 0xB2, 0x5C, 0x7E]),
            (Rom::A02, "ДА↑Я¿", &[0x81, 0x41, 0x18, 0xAD, 0xBF]),
        ] {
            assert_eq!(rom.encode(text).unwrap(), codes, "{text}");
        }
    }

    #[test]
    fn a_missing_character_is_named_with_its_position() {
        assert_eq!(Rom::A00.encode("cafe\u{301}"), Err(('é', 4)));
        assert_eq!(Rom::A00.encode("a\\"), Err(('\\', 2)));
        assert_eq!(Rom::A00.encode("10²"), Err(('²', 3)));
        assert_eq!(Rom::A00.encode("~"), Err(('~', 1)));
        assert_eq!(Rom::A02.encode("ア"), Err(('ア', 1)));
        assert_eq!(Rom::A02.encode("\u{FFFD}"), Err(('\u{FFFD}', 1)));
    }

    #[test]
    fn every_shown_character_can_be_typed() {
        for rom in [Rom::A00, Rom::A02] {
            for shown in (0x10..=255).map(|code| rom.char_of(code)).filter(|&c| c != UNKNOWN) {
                let codes = rom.encode(&shown.to_string()).unwrap();
                assert_eq!(codes.iter().map(|&code| rom.char_of(code)).collect::<Vec<_>>(), [shown]);
            }
        }
    }
}
