//! The limits that a bus master must keep.
//!
//! Figures are from the Hitachi HD44780U and Sunplus SPLC780D datasheets and from module
//! makers' manuals; docs/timing.md gives the reason for each.

use super::Time;
use anyhow::{Context, Error, Result, bail, ensure};
use std::fmt;
use std::str::FromStr;

/// The wait after the first wake-up write.
pub const WAKE_FIRST: Time = Time::us(4100);
/// The wait after the second wake-up write.
pub const WAKE_SECOND: Time = Time::us(100);
/// tADD, 1.5 oscillator periods, at the slowest oscillator that polling supports (125 kHz).
pub const ADDRESS_SETTLE: Time = Time::us(12);

/// Something that a master can get wrong: a figure of the profile, contention, a forbidden instruction, or a limit of a backpack's I2C bus.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// tcycE: E rise to E rise.
    ECycle,
    /// PWEH: E rise to E fall.
    EHigh,
    /// tAS: RS and R/W steady before E rises.
    AddressSetup,
    /// tAH: RS and R/W steady after E falls.
    AddressHold,
    /// tDSW: data steady before E falls.
    DataSetup,
    /// tH: data steady after E falls.
    DataHold,
    /// tDDR: the longest that the LCD takes from E rise to valid data.
    ReadDelay,
    /// The end of an instruction or data access to the next E rise.
    Exec,
    /// The same after Clear and Home (0x01 to 0x03).
    Clear,
    /// Start or reset to the first E rise.
    PowerOn,
    /// A write to the first busy-flag read.
    PollDelay,
    /// The busy flag seen low to the next access.
    PollSettle,
    /// Master and LCD drive the data lines together. Its limit is zero.
    Contention,
    /// An instruction that this chip must not be sent. Its limit is zero.
    Forbidden,
    /// A backpack's bus: SCL rise to SCL rise: 100 kHz at most.
    I2cPeriod,
    /// A backpack's bus: SCL low.
    I2cLow,
    /// A backpack's bus: SCL high.
    I2cHigh,
    /// A backpack's bus: SCL high before a START.
    I2cStartSetup,
    /// A backpack's bus: A START to the fall of SCL.
    I2cStartHold,
    /// A backpack's bus: SCL high before a STOP.
    I2cStopSetup,
    /// A backpack's bus: A STOP to the next START.
    I2cBusFree,
    /// A backpack's bus: SDA steady before SCL rises.
    I2cDataSetup,
    /// A backpack's bus: SDA steady after SCL is pulled low.
    I2cDataHold,
}

/// Each rule's name, then its `typical`, `hd44780` and `safe` figures, and the most that may be set.
const RULES: [(Rule, &str, [Time; 3], Time); 23] = {
    use Time as T;
    const fn fixed(rule: Rule, name: &str, limit: Time) -> (Rule, &str, [Time; 3], Time) {
        (rule, name, [limit; 3], T::ZERO)
    }
    let (bus, poll, wait) = (T::us(50), T::ms(5), T::ms(10_000));
    [
        (Rule::ECycle, "e-cycle", [T::ns(500), T::ns(1000), T::ns(1200)], bus),
        (Rule::EHigh, "e-high", [T::ns(230), T::ns(450), T::ns(500)], bus),
        (Rule::AddressSetup, "address-setup", [T::ns(40), T::ns(140), T::ns(150)], bus),
        (Rule::AddressHold, "address-hold", [T::ns(10), T::ns(20), T::ns(50)], bus),
        (Rule::DataSetup, "data-setup", [T::ns(80), T::ns(195), T::ns(195)], bus),
        (Rule::DataHold, "data-hold", [T::ns(10), T::ns(20), T::ns(50)], bus),
        (Rule::ReadDelay, "read-delay", [T::ns(160), T::ns(360), T::ns(360)], bus),
        (Rule::Exec, "exec", [T::us(37), T::us(62), T::us(100)], wait),
        (Rule::Clear, "clear", [T::us(1520), T::us(2200), T::us(4100)], wait),
        (Rule::PowerOn, "power-on", [T::ms(15), T::ms(40), T::ms(50)], wait),
        (Rule::PollDelay, "poll-delay", [T::ZERO, T::ZERO, T::us(80)], poll),
        (Rule::PollSettle, "poll-settle", [T::ZERO, T::ZERO, T::us(8)], poll),
        fixed(Rule::Contention, "contention", T::ZERO),
        fixed(Rule::Forbidden, "forbidden", T::ZERO),
        fixed(Rule::I2cPeriod, "i2c-period", T::us(10)),
        fixed(Rule::I2cLow, "i2c-low", T::ns(4700)),
        fixed(Rule::I2cHigh, "i2c-high", T::us(4)),
        fixed(Rule::I2cStartSetup, "i2c-start-setup", T::ns(4700)),
        fixed(Rule::I2cStartHold, "i2c-start-hold", T::us(4)),
        fixed(Rule::I2cStopSetup, "i2c-stop-setup", T::us(4)),
        fixed(Rule::I2cBusFree, "i2c-bus-free", T::ns(4700)),
        fixed(Rule::I2cDataSetup, "i2c-data-setup", T::ns(250)),
        fixed(Rule::I2cDataHold, "i2c-data-hold", T::ns(300)),
    ]
};

impl Rule {
    /// Every rule that is a figure of the profile.
    pub fn figures() -> impl Iterator<Item = Rule> {
        Rule::all().filter(|&rule| rule < Rule::Contention)
    }

    /// Every rule that is a time: the figures, and a backpack's limits.
    pub(crate) fn timed() -> impl Iterator<Item = Rule> {
        Rule::all().filter(|rule| !matches!(rule, Rule::Contention | Rule::Forbidden))
    }

    fn all() -> impl Iterator<Item = Rule> {
        RULES.iter().map(|row| row.0)
    }

    /// The name used by `--set` and in reports.
    pub fn name(self) -> &'static str {
        RULES[self as usize].1
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Rule {
    type Err = Error;
    fn from_str(text: &str) -> Result<Rule> {
        let name = text.trim().to_lowercase().replace('_', "-");
        Rule::figures().find(|rule| rule.name() == name).with_context(|| {
            let names: Vec<&str> = Rule::figures().map(Rule::name).collect();
            format!("no timing figure is called {text:?}; choose from {}", names.join(", "))
        })
    }
}

/// A timing profile: one figure for each [`Rule`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Profile([Time; RULES.len()]);

impl Profile {
    /// Covers every figure found for the HD44780 and its clones.
    pub fn safe() -> Profile {
        Profile(RULES.map(|row| row.2[2]))
    }

    /// The original chip's bus figures, and the slowest clone's waits at a 190 kHz oscillator.
    pub fn hd44780() -> Profile {
        Profile(RULES.map(|row| row.2[1]))
    }

    /// What a typical module needs, at 5 V and 270 kHz. It is for judging drivers, not for building them.
    pub fn typical() -> Profile {
        Profile(RULES.map(|row| row.2[0]))
    }

    /// The figure for `rule`.
    pub fn get(&self, rule: Rule) -> Time {
        self.0[rule as usize]
    }

    /// Changes one figure. Bus figures go up to 50 us, poll figures to 5 ms and waits to 10 s.
    pub fn set(&mut self, rule: Rule, figure: Time) -> Result<()> {
        let most = RULES[rule as usize].3;
        ensure!(rule <= Rule::Contention, "{rule} is a fixed limit; choose a figure of the profile");
        ensure!(figure <= most, "{rule} = {figure} is too long; the most is {most}");
        self.0[rule as usize] = figure;
        Ok(())
    }
}

impl FromStr for Profile {
    type Err = Error;
    fn from_str(text: &str) -> Result<Profile> {
        match text.trim().to_lowercase().as_str() {
            "safe" => Ok(Profile::safe()),
            "hd44780" => Ok(Profile::hd44780()),
            "typical" => Ok(Profile::typical()),
            _ => bail!("no timing profile is called {text:?}; choose safe or hd44780, or in `check` typical"),
        }
    }
}
