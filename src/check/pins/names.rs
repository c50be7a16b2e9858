//! What people call the LCD's pins.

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
    /// In the ranking's points.
    pub strength: f32,
    /// The rest of the name, which pins that go together share.
    pub family: String,
}

/// What `wire`'s name suggests, if its width agrees. One word of the name may be unknown.
pub fn hint(wire: &Wire) -> Option<Hint> {
    // Some writers make `db[4]` a signal `[4]` in a scope `db`.
    let path = wire.path().to_lowercase().replace(".[", "[");
    let name = if wire.name.starts_with('[') { path.rsplit('.').next()? } else { &wire.path()[wire.scope.len()..] };
    let name = if wire.width() == 1 { name } else { &wire.name }.to_lowercase();
    let words: Vec<&str> = name.split(|c: char| !c.is_ascii_alphanumeric()).collect();
    let without = |at: usize| {
        let hint = read(&[&words[..at], &words[at + 1..]].concat())?;
        Some(Hint { strength: hint.strength - 4.0, family: hint.family + words[at], ..hint })
    };
    // A number or `next` makes it another signal.
    let is_spare = |&at: &usize| !["next", "nxt"].contains(&words[at]) && words[at].parse::<u8>().is_err();
    let hint = read(&words).or_else(|| (0..words.len()).rev().filter(is_spare).find_map(without))?;
    let fits = if matches!(hint.role, Role::Data(_, None)) { wire.width() >= 4 } else { wire.width() == 1 };
    (fits && hint.strength > 0.0).then_some(hint)
}

/// What these lower-case words say, if all of them are known.
pub fn read(words: &[&str]) -> Option<Hint> {
    let (mut stem, mut family, mut strength, mut side) = (String::new(), String::new(), 0.0, Side::Pins);
    for &word in words {
        let mut marks = ["olcd", "lcd", "hd44780", "display", "disp"].iter();
        // The number in `lcd1602_rs` or `lcd2_e` is not part of the pin's name.
        let rest = marks.find_map(|mark| word.strip_prefix(mark).or(word.strip_suffix(mark)));
        strength = if rest.is_some() { 4.0 } else { strength };
        let rest = rest.map_or(word, |rest| rest.trim_start_matches(|c: char| c.is_ascii_digit()));
        let letters = rest.trim_end_matches(|c: char| c.is_ascii_digit());
        let (rest, digits) = rest.split_at(letters.len());
        let known = ["io", "pin", "pins", "pad", "pads", "wire", "sig", "tb", "sf", "obuf", "ibuf", "i2c"];
        let own;
        (own, side) = match (rest, rest.strip_suffix("out"), rest.strip_suffix("in")) {
            _ if known.contains(&rest) => ("", side),
            ("o", ..) => ("", Side::Output),
            ("i", ..) => ("", Side::Input),
            (_, Some(own), _) => (own, Side::Output),
            (.., Some(own)) => (own, Side::Input),
            _ => (rest, side),
        };
        stem += &format!("{own}{digits}");
        family += word.replacen(own, "", 1).trim_end_matches(|c: char| c.is_ascii_digit());
    }
    let letters = stem.trim_end_matches(|c: char| c.is_ascii_digit());
    let number = stem[letters.len()..].parse::<u8>().ok();
    let role = match (letters, number) {
        ("e" | "en" | "ena" | "enable", None | Some(1)) => Role::E,
        ("e" | "en" | "ena" | "enable", Some(2)) => Role::E2,
        ("rs" | "regsel" | "regselect" | "registerselect", None) => Role::Rs,
        ("rw" | "rnw" | "rwn" | "rdwr" | "readwrite", None) => Role::Rw,
        ("oe" | "doe" | "dboe" | "dataoe", None) => Role::Drive,
        ("d" | "db" | "dat" | "data" | "dq" | "bus" | "databus", None | Some(0..=7)) => Role::Data(side, number),
        ("", None | Some(0..=7)) if strength > 0.0 => Role::Data(side, number),
        // simavr's names for the whole bus.
        ("d4d" | "db4db" | "d0d" | "db0db", Some(7)) | ("d7d" | "db7db", Some(0 | 4)) => Role::Data(side, None),
        ("scl", None) => Role::Scl,
        ("sda", None) => Role::Sda,
        ("scloe", None) => Role::SclDrive,
        ("sdaoe", None) => Role::SdaDrive,
        _ => return None,
    };
    // Few other things are called E, RS or DB; and an analyser calls any channel D4.
    strength += match (letters, number) {
        ("e" | "rs" | "rw" | "db", _) => 6.0,
        ("d", Some(_)) | ("", _) => 2.0,
        _ => 4.0,
    };
    Some(Hint { role, side, strength, family })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_names_are_known_and_others_are_not() {
        for (names, role) in [
            ("E en LCD_E lcd_en o_lcd_e LCDE lcdEnable E1 lcd1602_e oLCD_EN lcd_e_OBUF lcd_e_ls", Some(Role::E)),
            ("e2 LCD_EN2", Some(Role::E2)),
            ("RS lcd_rs_o rsout", Some(Role::Rs)),
            ("R/W RW r_w lcd_rnw", Some(Role::Rw)),
            ("D4 db4 LCD_D4 lcd_data_4 lcd_4", Some(Role::Data(Side::Pins, Some(4)))),
            ("db lcd_data SF_D data_bus D4-D7", Some(Role::Data(Side::Pins, None))),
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
