//! Facts about the HD44780 and its modules, as plain data.

mod backpack;
mod charset;
mod chip;
mod config;
mod core;
mod drawn;
mod geometry;
mod host;
mod instruction;
mod language;
mod rom;
mod spelling;
mod timing;
mod units;

pub use backpack::{ACK_DELAY, Backpack, I2C_RISE, PORT_DELAY, PinMap, USUAL_ADDRESSES, is_expander_address};
pub use charset::describe;
pub use chip::Chip;
pub use config::{Bus, Config};
pub use core::Core;
pub use geometry::{Geometry, step_address};
pub use host::BusHost;
pub use instruction::Instruction;
pub use language::Language;
pub use rom::{Font, Rom};
pub use timing::{ADDRESS_SETTLE, Profile, Rule, WAKE_FIRST, WAKE_SECOND};
pub use units::{Frequency, Time};
