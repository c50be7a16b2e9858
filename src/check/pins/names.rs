//! What people call the LCD's pins.

use super::weights::{Points, name, points};
use crate::check::formats::Wire;

/// What a signal can be to the LCD.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Role {
    E,
    E2,
    Rs,
    Rw,
    /// High while the master drives the data lines.
    Drive,
    /// The data lines as one vector, or with a number just that one.
    Data(Side, Option<u8>),
    Scl,
    Sda,
    /// High pulls the line low.
    SclDrive,
    SdaDrive,
}

/// Designs with separate pads have up to three views of the data lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    Pins,
    Output,
    Input,
}

impl Role {
    /// Its name in `--map`.
    pub fn key(self) -> String {
        let fixed = match self {
            Role::E => "e",
            Role::E2 => "e2",
            Role::Rs => "rs",
            Role::Rw => "rw",
            Role::Drive => "db_oe",
            Role::Scl => "scl",
            Role::Sda => "sda",
            Role::SclDrive => "scl_oe",
            Role::SdaDrive => "sda_oe",
            Role::Data(side, line) => {
                let number = line.map(|line| line.to_string()).unwrap_or_default();
                return format!("db{number}{}", if side == Side::Input { "_i" } else { "" });
            }
        };
        fixed.to_owned()
    }
}

/// What a name suggests.
#[derive(Clone)]
pub struct Hint {
    pub role: Role,
    pub side: Side,
    pub strength: Points,
    /// The rest of the name, which pins that go together share.
    pub family: String,
}

/// What `wire`'s name suggests, if its width agrees. One word of the name may be unknown.
pub fn hint(wire: &Wire) -> Option<Hint> {
    // Some writers make `db[4]` a signal `[4]` in a scope `db`.
    let path = wire.path().to_lowercase().replace(".[", "[");
    let name = if wire.name.starts_with('[') { path.rsplit('.').next()? } else { &wire.path()[wire.scope.len()..] };
    let name = if wire.width() == 1 { name } else { &wire.name }.to_lowercase();
    let (prefix, name) = name.split_at_checked(wire.shared_prefix)?;
    let words: Vec<&str> = name.split(|c: char| !c.is_ascii_alphanumeric()).collect();
    let without = |at: usize| {
        let hint = read(&[&words[..at], &words[at + 1..]].concat())?;
        Some(Hint { strength: hint.strength + name::UNKNOWN_WORD, family: hint.family + words[at], ..hint })
    };
    // A number or `next` makes it another signal.
    let is_spare = |&at: &usize| !["next", "nxt"].contains(&words[at]) && words[at].parse::<u8>().is_err();
    let hint = read(&words).or_else(|| (0..words.len()).rev().filter(is_spare).find_map(without))?;
    let fits = if matches!(hint.role, Role::Data(_, None)) { wire.width() >= 4 } else { wire.width() == 1 };
    (fits && hint.strength > 0.0).then(|| Hint { family: prefix.to_owned() + &hint.family, ..hint })
}

/// Finds the prefixes that E, RS and the data lines share, such as a module's name. Where an RS is plainly named, a
/// prefix further in marks a copy, and not the pins.
pub fn mark_shared_prefixes(wires: &mut [Wire]) {
    let is_plain_rs = |wire: &&Wire| hint(wire).is_some_and(|hint| hint.role == Role::Rs && hint.strength >= name::OWN);
    let plain_depth = wires.iter().filter(is_plain_rs).map(Wire::depth).min().unwrap_or(usize::MAX);
    let stem = |wire: &Wire| Some((wire.scope.clone(), wire.name.to_ascii_lowercase().strip_suffix("rs")?.to_owned()));
    for (scope, prefix) in Vec::from_iter(wires.iter().filter(|wire| wire.depth() < plain_depth).filter_map(stem)) {
        let shares = |wire: &&mut Wire| wire.scope == scope && wire.name.to_ascii_lowercase().starts_with(&prefix);
        let set = Vec::from_iter(wires.iter_mut().filter(shares));
        let roles = Vec::from_iter(set.iter().filter_map(|wire| Some(hint(&wire.with_prefix(prefix.len()))?.role)));
        let is_whole = roles.contains(&Role::E) && roles.iter().any(|role| matches!(role, Role::Data(..)));
        if is_whole && !NO_PINS.iter().any(|word| prefix.contains(word)) {
            set.into_iter().for_each(|wire| *wire = wire.with_prefix(prefix.len()));
        }
    }
}

/// Words of a prefix that mark a driver's own signals.
const NO_PINS: [&str; 3] = ["next", "nxt", "cmd"];

/// Words, or the start or end of one, that say that a signal is the LCD's.
const LCD_MARKS: [&str; 5] = ["olcd", "lcd", "hd44780", "display", "disp"];
/// Words that say that it is the pin itself, whichever way else it is named.
const PIN_WORDS: [&str; 5] = ["io", "pin", "pins", "pad", "pads"];
/// Those that may end a longer word, as in `rspin`.
const JOINED_PIN_WORDS: [&str; 4] = ["pin", "pins", "pad", "pads"];
/// Words that say nothing.
const EMPTY_WORDS: [&str; 7] = ["wire", "sig", "tb", "sf", "obuf", "ibuf", "i2c"];

/// `word`'s letters, and the digits at its end.
fn split_number(word: &str) -> (&str, &str) {
    word.split_at(word.trim_end_matches(|c: char| c.is_ascii_digit()).len())
}

/// What is left of `letters` without a mark of direction, and the side that such a mark gives.
fn without_direction(letters: &str) -> (&str, Option<Side>) {
    if let Some(rest) = JOINED_PIN_WORDS.iter().find_map(|word| letters.strip_suffix(word)) {
        return (rest, None);
    }
    match (letters, letters.strip_suffix("out"), letters.strip_suffix("in")) {
        _ if PIN_WORDS.contains(&letters) || EMPTY_WORDS.contains(&letters) => ("", None),
        ("o", ..) => ("", Some(Side::Output)),
        ("i", ..) => ("", Some(Side::Input)),
        (_, Some(rest), _) => (rest, Some(Side::Output)),
        (.., Some(rest)) => (rest, Some(Side::Input)),
        _ => (letters, None),
    }
}

/// What these lower-case words say, if all of them are known.
pub fn read(words: &[&str]) -> Option<Hint> {
    let (mut stem, mut family, mut is_lcd, mut side) = (String::new(), String::new(), false, Side::Pins);
    for &word in words {
        let unmarked = LCD_MARKS.iter().find_map(|mark| word.strip_prefix(mark).or(word.strip_suffix(mark)));
        is_lcd |= unmarked.is_some();
        // The number in `lcd1602_rs` or `lcd2_e` is not part of the pin's name.
        let rest = unmarked.map_or(word, |rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
        let (letters, digits) = split_number(rest);
        let (own, direction) = without_direction(letters);
        side = direction.unwrap_or(side);
        stem += &format!("{own}{digits}");
        family += split_number(&word.replacen(own, "", 1)).0;
    }
    if side == Side::Output && words.iter().any(|word| PIN_WORDS.contains(word)) {
        side = Side::Pins;
    }
    let (letters, digits) = split_number(&stem);
    let number = digits.parse::<u8>().ok();
    let role = match (letters, number) {
        ("e" | "en" | "ena" | "enable", None | Some(1)) => Role::E,
        ("e" | "en" | "ena" | "enable", Some(2)) => Role::E2,
        ("rs" | "regsel" | "regselect" | "registerselect", None) => Role::Rs,
        ("rw" | "rnw" | "rwn" | "rdwr" | "readwrite", None) => Role::Rw,
        ("oe" | "doe" | "dboe" | "dataoe", None) => Role::Drive,
        ("d" | "db" | "dat" | "data" | "dq" | "bus" | "databus", None | Some(0..=7)) => Role::Data(side, number),
        ("", None | Some(0..=7)) if is_lcd => Role::Data(side, number),
        // simavr's names for the whole bus.
        ("d4d" | "db4db" | "d0d" | "db0db", Some(7)) | ("d7d" | "db7db", Some(0 | 4)) => Role::Data(side, None),
        ("scl", None) => Role::Scl,
        ("sda", None) => Role::Sda,
        ("scloe", None) => Role::SclDrive,
        ("sdaoe", None) => Role::SdaDrive,
        _ => return None,
    };
    let strength = match (letters, number) {
        ("e" | "rs" | "rw" | "db", _) => name::OWN,
        ("d", Some(_)) | ("", _) => name::CHANNEL,
        _ => name::COMMON,
    };
    Some(Hint { role, side, strength: strength + points(is_lcd, name::LCD), family })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_names_are_known_and_others_are_not() {
        for (names, role) in [
            ("E en LCD_E lcd_en o_lcd_e LCDE lcdEnable E1 lcd1602_e oLCD_EN lcd_e_OBUF lcd_e_ls", Some(Role::E)),
            ("e2 LCD_EN2", Some(Role::E2)),
            ("RS lcd_rs_o rsout rspin", Some(Role::Rs)),
            ("R/W RW r_w lcd_rnw", Some(Role::Rw)),
            ("D4 db4 LCD_D4 lcd_data_4 lcd_4", Some(Role::Data(Side::Pins, Some(4)))),
            ("db lcd_data SF_D data_bus D4-D7 data_out_pin", Some(Role::Data(Side::Pins, None))),
            ("lcd_db_o data_out dataout", Some(Role::Data(Side::Output, None))),
            ("lcd_db_i", Some(Role::Data(Side::Input, None))),
            ("lcd_db_oe", Some(Role::Drive)),
            ("clk rst wr_en next_rs cmd_data d8 ir lcd", None),
        ] {
            for name in names.split(' ') {
                let width = if matches!(role, Some(Role::Data(_, None))) { 4 } else { 1 };
                assert_eq!(hint(&Wire::new(name, name, 0, width, None)).map(|hint| hint.role), role, "{name}");
            }
        }
    }
}
