//! `flash`

use super::{Status, build, output};
use crate::synth::program;
use anyhow::Result;

pub fn run(arguments: &build::Arguments) -> Result<Status> {
    // Built first, so that a missing programmer still leaves a bitstream for some other loader.
    build::run(arguments)?;
    let board = arguments.core.board();
    program(&board.programmers, board.fpga.toolchain, &arguments.out, &|text| output::print(text).unwrap_or_default())?;
    output::print("Programmed.\n")?;
    Ok(Status::Success)
}
