//! `verilog`

use super::Status;
use super::export::{Export, Form};
use crate::emit::RamInit;
use anyhow::{Result, bail, ensure};
use clap::Args;

#[derive(Args)]
pub struct Arguments {
    /// Write rust-hdl's own Verilog, before it is tidied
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

impl Arguments {
    pub fn form(&self) -> Result<Form> {
        if self.ram_init == RamInit::Files {
            ensure!(!self.raw, "rust-hdl's own text has its RAM contents inline; leave out --raw or --ram-init files");
            ensure!(self.export.file().is_some(), "--ram-init files writes them beside the Verilog; add -o FILE");
        }
        Ok(if self.raw { Form::Raw } else { Form::Verilog(self.ram_init) })
    }
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    arguments.export.write(arguments.form()?)
}
