//! I2C backpacks: a PCF8574 port expander soldered to the module.
//!
//! Figures are from TI's and NXP's datasheets, and pin maps from the duinoWitchery/hd44780 library.

use super::Time;
use anyhow::{Context, Error, Result};
use std::fmt;
use std::str::FromStr;

/// The longest that a released line takes to rise.
pub const I2C_RISE: Time = Time::us(1);
/// The longest from a fall of SCL until the expander's ACK is valid.
pub const ACK_DELAY: Time = Time::ns(3400);
/// The port's pins change, in any order, within this of the rise of SCL in a byte's ACK.
pub const PORT_DELAY: Time = Time::us(4);
/// A PCF8574's and a PCF8574A's address with no jumper closed.
pub const USUAL_ADDRESSES: [u8; 2] = [0x27, 0x3F];

/// Whether either kind of expander can have this 7-bit address.
pub fn is_expander_address(address: u8) -> bool {
    USUAL_ADDRESSES.contains(&(address | 7))
}

/// How a backpack joins the expander's port to the module.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Backpack {
    /// Nearly all of them: YwRobot, DFRobot, SainSmart.
    Pcf8574,
    /// The same, with a backlight that is lit by a low.
    Pcf8574Low,
    /// mjkdz and GY-I2CLCD.
    Mjkdz,
}

/// Each signal's bit of the port.
#[derive(Clone, Copy, Debug)]
pub struct PinMap {
    pub rs: u8,
    pub rw: u8,
    pub e: u8,
    /// DB5 to DB7 follow it.
    pub db4: u8,
    pub backlight: u8,
    pub lit_when: bool,
}

const BACKPACKS: [(Backpack, &str, PinMap); 3] = [
    (Backpack::Pcf8574, "pcf8574", PinMap { rs: 0, rw: 1, e: 2, db4: 4, backlight: 3, lit_when: true }),
    (Backpack::Pcf8574Low, "pcf8574-low", PinMap { rs: 0, rw: 1, e: 2, db4: 4, backlight: 3, lit_when: false }),
    (Backpack::Mjkdz, "mjkdz", PinMap { rs: 6, rw: 5, e: 4, db4: 0, backlight: 7, lit_when: false }),
];

impl Backpack {
    pub(crate) fn all() -> impl Iterator<Item = Backpack> {
        BACKPACKS.iter().map(|row| row.0)
    }

    pub(crate) fn pins(self) -> PinMap {
        BACKPACKS[self as usize].2
    }
}

impl fmt::Display for Backpack {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(BACKPACKS[*self as usize].1)
    }
}

impl FromStr for Backpack {
    type Err = Error;
    fn from_str(text: &str) -> Result<Backpack> {
        let found =
            Backpack::all().find(|backpack| backpack.to_string() == text.trim().to_lowercase().replace('_', "-"));
        found.with_context(|| {
            format!("no backpack is called {text:?}; choose from {}", BACKPACKS.map(|row| row.1).join(", "))
        })
    }
}
