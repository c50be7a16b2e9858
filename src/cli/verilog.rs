//! `verilog`

use super::Status;
use super::export::Export;
use crate::device::Language;
use crate::emit::RamInit;
use anyhow::{Result, bail, ensure};
use clap::Args;

#[derive(Args)]
pub struct Arguments {
    /// Write rust-hdl's own text for the same design
    #[arg(long)]
    raw: bool,
    /// RAM contents: inline, or files for $readmemh files beside -o
    #[arg(long, value_name = "HOW", default_value = "inline", value_parser = ram_init)]
    ram_init: RamInit,
    #[command(flatten)]
    pub export: Export,
}

fn ram_init(text: &str) -> Result<RamInit> {
    match text.trim().to_lowercase().as_str() {
        "inline" => Ok(RamInit::Inline),
        "files" => Ok(RamInit::Files),
        _ => bail!("choose inline or files"),
    }
}

pub fn run(&Arguments { raw, ram_init, ref export }: &Arguments) -> Result<Status> {
    if ram_init == RamInit::Files {
        ensure!(!raw, "rust-hdl's own text has its RAM contents inline; leave out --raw or --ram-init files");
        ensure!(export.file().is_some(), "--ram-init files writes them beside the Verilog; add -o FILE");
    }
    export
        .write(Language::Verilog, |source| if raw { Ok((source.raw(), Vec::new())) } else { source.verilog(ram_init) })
}
