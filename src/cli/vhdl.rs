//! `vhdl`

use super::Status;
use super::export::Export;
use crate::device::Language;
use anyhow::Result;

pub fn run(export: &Export) -> Result<Status> {
    export.write(Language::Vhdl, |source| Ok((source.vhdl()?, Vec::new())))
}
