//! Timing-exact cores for HD44780 character LCDs, and a pin-level model of the LCD to test against.
//!
//! - Describe the clock and the module in a [`Config`].
//! - Put a [`Panel`], a [`Text`], a [`Display`], a [`Controller`] or a [`Terminal`] in your rust-hdl design, or get its
//!   Verilog or VHDL from a [`Design`]. Most designs want a `Panel`, which a [`Template`] makes.
//! - In a bench, give the pins to an [`Lcd`], then look at its [`Glass`] and its [`Violation`]s.
//!
//! `examples/embed.rs` does all three.

#![warn(missing_docs)]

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

mod check;

mod synth;

mod report;

mod cli;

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
