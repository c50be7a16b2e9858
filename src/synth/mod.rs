//! The boards, their constraints and starter projects, and running the tools.

mod alchitry_cu;
mod board;
mod board_file;
mod build;
mod catalogue;
mod cautions;
mod connector;
mod constraints;
mod facts;
mod plug;
mod programmer;
#[cfg(feature = "cli")]
pub mod project;
#[cfg(feature = "cli")]
mod schematic;
#[cfg(feature = "cli")]
mod starter;
mod tool;
mod toolchain;
mod wiring;

pub use alchitry_cu::AlchitryCu;
pub use board::Board;
pub use build::{build, open_flow};
pub use plug::Plug;
pub use programmer::{Memory, program};
#[cfg(feature = "cli")]
pub use starter::{Starter, counter_template};
pub use wiring::{PinChoice, Sheet, Wiring};
