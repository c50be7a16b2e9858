//! The single values of a board file. Each is checked as it is read, so that none can be more than a word in a script.

use crate::device::{Config, Frequency};
use anyhow::{Error, Result, bail, ensure};
use rust_hdl::prelude::{Atom, Constraint};
use rust_hdl_bsp_alchitry_cu::pins;
use serde::Deserialize;
use serde::de::{SeqAccess, Visitor};

/// Lets serde read a type from a string, with `$parse`'s error at the string's place.
macro_rules! from_text {
    ($type:ty, |$text:ident| $parse:expr) => {
        impl<'de> Deserialize<'de> for $type {
            fn deserialize<D: serde::Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
                let parse = |$text: &str| -> Result<Self, Error> { $parse };
                let text = deserializer.deserialize_any($crate::synth::facts::AsText)?;
                parse(text.trim()).map_err(serde::de::Error::custom)
            }
        }
    };
}
pub(super) use from_text;

/// Takes a number as its digits, and a list as its items with spaces between them.
pub struct AsText;

impl<'de> Visitor<'de> for AsText {
    type Value = String;

    fn expecting(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("text in quotes")
    }

    fn visit_str<E>(self, text: &str) -> Result<String, E> {
        Ok(text.to_owned())
    }

    fn visit_i64<E>(self, number: i64) -> Result<String, E> {
        Ok(number.to_string())
    }

    fn visit_f64<E>(self, number: f64) -> Result<String, E> {
        Ok(number.to_string())
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<String, A::Error> {
        std::iter::from_fn(|| list.next_element::<Text>().transpose()).map(|item| Ok(item?.0 + " ")).collect()
    }
}

struct Text(String);
from_text!(Text, |text| Ok(Text(text.to_owned())));

fn plain(text: &str, marks: &str, most: usize) -> Result<String> {
    let is_plain = text.chars().all(|c| c.is_ascii_alphanumeric() || marks.contains(c))
        && text.starts_with(|c: char| c.is_ascii_alphanumeric())
        && text.len() <= most;
    ensure!(is_plain, "{text:?} cannot stand here; use up to {most} letters, digits and {marks:?}, with no mark first");
    Ok(text.to_owned())
}

/// A name that is one word to a shell, to make and to Tcl.
#[derive(Clone, Debug)]
pub struct Word(pub String);
from_text!(Word, |text| plain(text, "-_./", 40).map(Word));

/// Words with spaces between them.
#[derive(Clone, Debug)]
pub struct Phrase(pub String);
from_text!(Phrase, |text| plain(text, "-_.+ ", 60).map(Phrase));

/// A note for a person.
#[derive(Clone, Debug)]
pub struct Note(pub String);
from_text!(Note, |text| plain(&text.split_whitespace().collect::<Vec<_>>().join(" "), "-_.+ ,;:'()/", 400).map(Note));

/// The name of a pad of the FPGA, in capitals.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pad(pub String);
from_text!(Pad, |text| Pad::new(text));

impl Pad {
    pub fn new(text: &str) -> Result<Pad> {
        let located = |signal: &dyn Atom, index: usize| match signal.constraints().swap_remove(index).constraint {
            Constraint::Location(pad) => Ok(Pad(pad)),
            _ => bail!("the BSP crate gives no pad for {text}"),
        };
        let name = text.to_uppercase();
        match name.trim_start_matches("PIN_") {
            "BSP:CLOCK" => located(&pins::clock(), 0),
            "BSP:LED0" => located(&pins::leds(), 0),
            "BSP:LED1" => located(&pins::leds(), 1),
            name => {
                let digits = name.trim_start_matches(|c: char| c.is_ascii_uppercase());
                let is_pad = name.len() <= 4 && !digits.is_empty() && digits.chars().all(|c| c.is_ascii_digit());
                ensure!(is_pad, "{text:?} is not a pad's name; write one as in M1, AE22 or 141");
                Ok(Pad(name.to_owned()))
            }
        }
    }

    /// The pad of a pin in bank A of the first Alchitry Cu, where every third pin is ground or power.
    pub fn of_cu(bank: &str, pin: u16) -> Result<Pad> {
        let exists = bank == "A" && matches!((pin, pin % 3), (2..=24, 0 | 2) | (27..=49, 0 | 1));
        ensure!(exists, "the BSP crate has no pin {bank}{pin}; list the pads");
        Ok(Pad(pins::map_alchitry_pin_to_cu_pad(&format!("A{pin}")).to_owned()))
    }
}

/// Pads in a list, or in text with spaces or lines between them; `None` for the word `bsp`.
#[derive(Clone, Debug, Default)]
pub struct Pads(pub Option<Vec<Pad>>);
from_text!(Pads, |text| {
    let listed =
        || text.split(|c: char| c == ',' || c.is_whitespace()).filter(|pad| !pad.is_empty()).map(Pad::new).collect();
    (!text.eq_ignore_ascii_case("bsp")).then(listed).transpose().map(Pads)
});

/// Places on a connector, such as 14 or 5/6, in a list or in text.
#[derive(Clone, Debug, Default)]
pub struct Positions(pub Vec<String>);
from_text!(Positions, |text| text
    .split_whitespace()
    .map(|word| plain(word, "./", 5))
    .collect::<Result<_>>()
    .map(Positions));

#[derive(Clone, Copy, Debug)]
pub struct Clock(pub Frequency);
from_text!(Clock, |text| {
    let frequency = text.parse()?;
    ensure!(Config::CLOCKS.contains(&frequency), "that clock is out of range; give 1MHz to 250MHz");
    Ok(Clock(frequency))
});

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Active {
    #[default]
    High,
    Low,
}
from_text!(Active, |text| match text.to_lowercase().as_str() {
    "high" => Ok(Active::High),
    "low" => Ok(Active::Low),
    _ => bail!("{text:?} is no level; write \"high\" or \"low\""),
});

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pull {
    Up,
    Down,
}
from_text!(Pull, |text| match text.to_lowercase().as_str() {
    "up" => Ok(Pull::Up),
    "down" => Ok(Pull::Down),
    _ => bail!("{text:?} is no pull; write \"up\" or \"down\", or leave it out"),
});

/// A bank's supply, in tenths of a volt.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Level(pub u8);
from_text!(Level, |text| match text.trim_end_matches(['V', 'v', ' ']) {
    "3.3" => Ok(Level(33)),
    "2.5" => Ok(Level(25)),
    "1.8" => Ok(Level(18)),
    "1.5" => Ok(Level(15)),
    _ => bail!("{text:?} is no I/O level; write \"3.3V\", \"2.5V\", \"1.8V\" or \"1.5V\""),
});

/// A pad with what the board does to it.
#[derive(Clone, Debug, Deserialize)]
#[serde(deny_unknown_fields, expecting = "a table such as { pad = \"M1\" }")]
pub struct Pin {
    pub pad: Pad,
    pub name: Option<Phrase>,
    #[serde(default)]
    pub active: Active,
    pub level: Option<Level>,
    pub pull: Option<Pull>,
}

impl From<Pad> for Pin {
    fn from(pad: Pad) -> Pin {
        Pin { pad, name: None, active: Active::High, level: None, pull: None }
    }
}

impl Pin {
    pub fn level(&self) -> u8 {
        self.level.map_or(33, |level| level.0)
    }
}
