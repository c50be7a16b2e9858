//! `flash`

use super::{Status, build, output};
use crate::synth::Programmer;
use anyhow::Result;

pub fn run(arguments: &build::Arguments) -> Result<Status> {
    // Built first, so that a missing programmer still leaves a bitstream for some other loader.
    build::run(arguments)?;
    let programmer = Programmer::find()?;
    output::print(&format!("\nProgramming with {}.\n", programmer.name()))?;
    programmer.program(&arguments.out)?;
    output::print("Programmed.\n")?;
    Ok(Status::Success)
}
