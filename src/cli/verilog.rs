//! `verilog`

use super::options::CoreOptions;
use super::{Status, output};
use crate::files::Destination;
use crate::synth::{Core, verilog};
use anyhow::Result;
use clap::Args;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Arguments {
    /// controller (commands in), display (a text buffer) or terminal (a serial line)
    #[arg(long, default_value = "controller")]
    core: Core,
    /// The module's name [default: hd44780_ and the core's]
    #[arg(long)]
    name: Option<String>,
    /// Where to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    options: CoreOptions,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let core = arguments.core;
    let (config, warnings) = arguments.options.config(core)?;
    let text = verilog(core, &config, &arguments.name.clone().unwrap_or(format!("hd44780_{core}")))?;
    match arguments.output.as_deref().filter(|&path| path != Path::new("-")) {
        Some(path) => Destination::new(path, None)?.write(text.as_bytes())?,
        None => output::print(&text)?,
    }
    output::warn(&warnings);
    Ok(Status::Success)
}
