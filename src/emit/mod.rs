//! A design as text. rust-hdl's syntax tree is read into one netlist, tidied, and printed in either language.

mod block_design;
mod command;
mod core_file;
mod design;
mod expr;
mod firmware;
mod harness;
mod header;
mod instance;
mod netlist;
mod parameter;
mod ports;
mod print;
mod raw;
mod read;
mod seal;
mod source;
pub mod spelling;
mod tidy;

pub use command::unescape;
pub use core_file::CoreFile;
pub use design::{Design, verilog};
pub use harness::Harness;
pub use header::settings;
pub use instance::connection;
pub use print::Front;
pub use print::verilog::RamInit;
pub use seal::Seal;
pub use source::Source;

#[cfg(test)]
mod tests;
