//! Replays a simulation dump or a logic-analyser capture into the LCD model.

mod file;
mod levels;
mod mapping;
mod names;
mod pinout;
mod readings;
mod replay;
mod tidy;

pub use mapping::Mapping;
pub use replay::{Replay, ReplayOptions, replay};
