//! The LCD and the backpack as software. They know only pins and time, and never import the hardware.

mod chip;
mod expander;
mod findings;
mod glass;
mod glyph_writes;
mod i2c;
mod lcd;
mod monitor;
mod picture;
mod port;
mod screens;
mod symptoms;
mod tape;

pub use expander::{Expander, ExpanderPort};
pub use findings::{Group, Violation};
pub use glass::Glass;
pub use i2c::{Byte, Listener, Measurement};
pub use lcd::{Lcd, Pins};
pub use port::{Access, EVERY_WAIT, NOMINAL_OSCILLATOR, POWER_ON_RESET, Port};
pub use screens::Screens;
pub use symptoms::Symptoms;
pub use tape::{Sample, Tape};
