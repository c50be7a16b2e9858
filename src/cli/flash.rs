//! `flash`

use super::{Status, build, output};
use crate::synth::{Memory, program};
use anyhow::Result;
use clap::Args;

#[derive(Args)]
#[group(id = "flash")]
pub struct Arguments {
    /// Load the FPGA alone, until it loses power, and leave the board's flash as it is
    #[arg(long)]
    no_flash: bool,
    #[command(flatten)]
    build: build::Arguments,
}

pub fn run(&Arguments { no_flash, ref build }: &Arguments) -> Result<Status> {
    // Built first, so that a missing programmer still leaves a bitstream for some other loader.
    build::run(build)?;
    let (board, memory) = (build.core.board(), if no_flash { Memory::Fpga } else { Memory::Flash });
    program(&board.programmers, board.fpga.toolchain, memory, &build.out, &|text| {
        output::print(text).unwrap_or_default()
    })?;
    let note = board.flashing.filter(|_| !no_flash).map(|note| note + "\n").unwrap_or_default();
    output::print(&format!("Programmed.\n{note}"))?;
    Ok(Status::Success)
}
