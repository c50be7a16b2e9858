//! The boards, and running the tools.

mod board;
mod build;
mod tool;
mod wiring;

pub use board::Board;
pub use build::{Built, build};
pub use tool::Programmer;
pub use wiring::{PinChoice, Wiring};
