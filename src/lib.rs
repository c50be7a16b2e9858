//! Timing-exact rust-hdl cores for HD44780 character LCDs, and a pin-level model of the LCD to test against.
//!
//! - Describe the clock and the module in a [`Config`].
//! - Put a [`Panel`], a [`Text`], a [`Display`], a [`Controller`] or a [`Terminal`] in your rust-hdl design, or get its
//!   Verilog or VHDL from a [`Design`]. Most designs want a `Panel`, which a [`Template`] makes.
//! - Run your design on a [`Bench`], then look at the [`Lcd`]: its screen ([`Glass`]) and its [`Violation`]s.
//! - Get the pins of an [`AlchitryCu`], and build a bitstream for it.
//!
//! `examples/alchitry_cu.rs` does all four, and `docs/rust.md` explains it. The feature `cli` is on by default and
//! holds the command; a design needs none of it.

#![warn(missing_docs)]
// Modules that the library shares with the command have some items that only the command calls.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]

// Each module imports only from those above it.
mod device;

mod files;

mod fill;

mod wrap;

mod hdl;

mod model;

mod content;

mod emit;

mod sim;

#[cfg(feature = "cli")]
mod check;

mod synth;

#[cfg(feature = "cli")]
mod report;

#[cfg(feature = "cli")]
mod cli;

#[cfg(feature = "cli")]
#[doc(hidden)]
pub use cli::{WebFront, run_cli};
pub use content::Template;
pub use device::{
    Backpack, Bus, BusHost, Chip, Config, Core, Font, Frequency, Geometry, Instruction, Profile, Rom, Rule, Time,
};
pub use emit::{Design, verilog};
pub use hdl::panel::Panel;
pub use hdl::text::Text;
pub use hdl::{BackpackPins, Controller, Display, I2cPort, LcdPort, Terminal};
pub use model::{Access, Expander, Glass, Lcd, Pins, Violation};
pub use sim::{Bench, LcdWires};
pub use synth::AlchitryCu;
