//! The command line: arguments and printing only, one file a command.

mod boards;
mod build;
mod check;
mod export;
mod flash;
mod fusesoc;
#[cfg(unix)]
mod live;
mod new;
mod options;
mod output;
mod page;
mod recall;
mod sim;
mod sync;
mod verilog;

pub use page::WebFront;

use crate::model::Lcd;
use anyhow::Result;
use clap::{Parser, Subcommand};
use std::process::ExitCode;

/// Text and live values on an HD44780 character LCD, from any FPGA, in Verilog or VHDL.
#[derive(Parser)]
#[command(name = "hd44780-hdl", version, args_override_self = true, after_help = AFTER_HELP)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

const AFTER_HELP: &str = "\
Start with:  hd44780-hdl sim --panel \"Count {n:u16}\" --value n=42
Then:        hd44780-hdl new hello --board basys3
Exit status: 0 success; 1 a timing limit was broken; 2 anything else that went wrong.";

#[derive(Subcommand)]
enum Command {
    /// Simulate a design with a model of the LCD, and show the screen
    Sim(sim::Arguments),
    /// Write a starter project for a board, in Verilog or VHDL
    New(new::Arguments),
    /// Update a project's core from its panel.txt, or panel.txt from the core
    Sync(sync::Arguments),
    /// List the boards
    Boards,
    /// Write a core, the module that drives the LCD, as one Verilog file
    Verilog(verilog::Arguments),
    /// Write a core as one VHDL file
    Vhdl(export::Export),
    /// Make a bitstream for a board, and print how to wire it
    Build(build::Arguments),
    /// Build, then program the board, which overwrites its flash
    Flash(flash::Arguments),
    /// Say why a screen is blank or wrong, from a simulation dump or a logic-analyser capture
    Check(check::Arguments),
    #[command(hide = true)]
    Fusesoc(fusesoc::Arguments),
}

#[derive(Clone, Copy, PartialEq)]
enum Status {
    Success = 0,
    Violation = 1,
    Failure = 2,
}

impl Status {
    fn of(lcd: &Lcd) -> Status {
        if lcd.violations().is_empty() { Status::Success } else { Status::Violation }
    }
}

fn run_command(command: Command) -> Result<Status> {
    match command {
        Command::Sim(arguments) => sim::run(&arguments),
        Command::New(arguments) => new::run(&arguments),
        Command::Sync(arguments) => sync::run(&arguments),
        Command::Boards => boards::run(),
        Command::Verilog(arguments) => verilog::run(&arguments),
        Command::Vhdl(export) => export.write(export::Form::Vhdl),
        Command::Build(arguments) => build::run(&arguments),
        Command::Flash(arguments) => flash::run(&arguments),
        Command::Check(arguments) => check::run(&arguments),
        Command::Fusesoc(arguments) => fusesoc::run(&arguments),
    }
}

/// The `hd44780-hdl` binary. Not part of the library's interface.
pub fn run_cli() -> ExitCode {
    let status = run_command(Cli::parse().command).unwrap_or_else(|error| {
        output::tell(&format!("error: {error:#}\n"));
        Status::Failure
    });
    ExitCode::from(status as u8)
}
