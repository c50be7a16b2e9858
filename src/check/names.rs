//! What people call the LCD's pins.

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
            Role::Data(Side::Input, None) => "db_i",
            Role::Data(_, None) => "db",
            Role::Data(Side::Input, Some(line)) => return format!("db{line}_i"),
            Role::Data(_, Some(line)) => return format!("db{line}"),
        };
        fixed.to_owned()
    }
}

/// The role that `name` suggests, and whether it also says that it belongs to an LCD.
pub fn guess(name: &str) -> Option<(Role, bool)> {
    let lower = name.to_lowercase();
    let (mut stem, mut marked, mut side) = (String::new(), false, Side::Pins);
    for word in lower.split(|c: char| !c.is_ascii_alphanumeric()) {
        let mark = ["olcd", "lcd", "hd44780", "display", "disp"].iter().find_map(|mark| word.strip_prefix(mark));
        marked |= mark.is_some();
        // The number in `lcd1602_rs` or `lcd2_e` is not part of the pin's name.
        match mark.map_or(word, |rest| rest.trim_start_matches(|c: char| c.is_ascii_digit())) {
            "o" | "out" => side = Side::Output,
            "i" | "in" => side = Side::Input,
            "io" | "pin" | "pins" | "pad" | "pads" | "wire" | "sig" | "tb" | "sf" | "obuf" | "ibuf" | "i2c" => {}
            word => stem += word,
        }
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
        // simavr's names for the whole bus.
        ("d4d" | "db4db" | "d0d" | "db0db", Some(7)) | ("d7d" | "db7db", Some(0 | 4)) => Role::Data(side, None),
        ("scl", None) => Role::Scl,
        ("sda", None) => Role::Sda,
        ("scloe", None) => Role::SclDrive,
        ("sdaoe", None) => Role::SdaDrive,
        ("dout", None | Some(0..=7)) => Role::Data(Side::Output, number),
        _ => return None,
    };
    Some((role, marked))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn usual_names_are_known_and_others_are_not() {
        for (names, role) in [
            ("E en LCD_E lcd_en o_lcd_e LCDE lcdEnable E1 lcd1602_e oLCD_EN lcd_e_OBUF", Some(Role::E)),
            ("e2 LCD_EN2", Some(Role::E2)),
            ("RS lcd_rs_o", Some(Role::Rs)),
            ("R/W RW r_w lcd_rnw", Some(Role::Rw)),
            ("D4 db4 LCD_D4 lcd_data_4", Some(Role::Data(Side::Pins, Some(4)))),
            ("db lcd_data SF_D data_bus D4-D7", Some(Role::Data(Side::Pins, None))),
            ("lcd_db_o data_out", Some(Role::Data(Side::Output, None))),
            ("lcd_db_i", Some(Role::Data(Side::Input, None))),
            ("lcd_db_oe", Some(Role::Drive)),
            ("clk rst wr_en cmd_rs cmd_data d8 ir lcd", None),
        ] {
            for name in names.split(' ') {
                assert_eq!(guess(name).map(|guess| guess.0), role, "{name}");
            }
        }
    }
}
