//! Facts about the HD44780 and its modules, as plain data.

mod charset;
mod config;
mod geometry;
mod instruction;
mod rom;
mod timing;
mod units;

pub use charset::describe;
pub use config::{Bus, Config};
pub use geometry::{Geometry, step_address};
pub use instruction::Instruction;
pub use rom::{Font, Rom};
pub use timing::{ADDRESS_SETTLE, Profile, Rule, WAKE_FIRST, WAKE_SECOND};
pub use units::{Frequency, Time};
