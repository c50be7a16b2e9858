//! The integration tests, as one binary so that they link once and run side by side.

mod common;
mod driver;
mod rig;

mod backpack;
mod backpack_check;
mod bitstream;
mod board_files;
mod boards;
mod captures;
mod causes;
mod check;
mod chips;
mod commands;
mod controller;
mod display;
mod equivalence;
mod examples;
mod exports;
mod hosts;
mod lcdproc;
mod model;
mod panel;
mod pin_finding;
mod polling;
mod proofs;
mod scripts;
mod starters;
mod templates;
mod terminal;
mod translation;
mod utf8;
mod verilog;
mod vhdl;
mod waveforms;
mod witnesses;
