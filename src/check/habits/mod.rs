//! The one account of what drivers send, for the search for the pins and for the causes alike.
//!
//! `worth` says how usual each byte is, `likeness` adds that up, and `oddness` says what is left when a driver's mistakes are
//! set aside. All that is a guess. That a `start_up` suits the bus, and that the data is mostly text, are facts, which no guess may overrule.

mod likeness;
mod oddness;
mod start_up;
mod worth;

pub use likeness::{FULL_TEXT, Likeness, START_UP};
pub use worth::{JUNK, SET_CGRAM, worth};

use crate::device::Bus;
use crate::model::Pins;

/// Evidence. One point stands for about a factor of two.
pub type Points = f32;

/// RS and the data lines at one write. With four lines, bit 0 is DB4.
pub type Write = (bool, u8);

/// The single nibbles that wake a chip, and that put it into 4-bit mode.
pub const WAKE_UP: u8 = 0x3;
pub const FOUR_BIT: u8 = 0x2;
/// DB0 to DB3 of eight lines.
pub const LOW_HALF: u8 = 0x0F;

/// What is written at each fall of E. Lines that nothing drives are pulled up.
pub fn writes(pins: &[Pins]) -> impl Iterator<Item = Write> {
    let falls = pins.windows(2).filter(|pair| pair[0].e && !pair[1].e && !pair[0].rw);
    falls.map(|pair| (pair[0].rs, pair[0].db.unwrap_or(0xFF)))
}

/// How many writes are all but sure to be instructions: the wake-up and the first settings.
pub fn opening(bus: Bus) -> usize {
    if bus == Bus::Four { 12 } else { 5 }
}

/// The `most` of `items` with the highest `merit`; of equals, the first.
pub fn best<T>(items: impl IntoIterator<Item = T>, most: usize, merit: impl Fn(&T) -> Points) -> Vec<T> {
    let mut items: Vec<(Points, T)> = items.into_iter().map(|item| (merit(&item), item)).collect();
    items.sort_by(|a, b| b.0.total_cmp(&a.0));
    items.into_iter().take(most).map(|item| item.1).collect()
}
