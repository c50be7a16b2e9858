//! Verilog export, the boards, and running the tools.

mod board;
mod build;
mod header;
mod name;
mod tool;
mod verilog;
mod wiring;

pub use board::Board;
pub use build::{Built, build};
pub use tool::Programmer;
pub use verilog::{Core, verilog};
pub use wiring::{PinChoice, Wiring};
