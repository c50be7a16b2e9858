//! A core on a CPU's bus: an adapter for the bus, then the registers for the core. They are joined
//! to each other and to the core by the names of their ports.

mod access;
mod apb;
mod avalon;
mod axi_lite;
mod commands;
mod text;
mod wishbone;

pub use access::STATUS;

use crate::device::{BusHost, Config, Core};
use anyhow::{Result, bail};
use rust_hdl::prelude::Block;

/// A stream has none, being the terminal's own.
pub fn adapter(host: BusHost) -> Option<Box<dyn Block>> {
    Some(match host {
        BusHost::Wishbone => Box::<wishbone::Wishbone>::default(),
        BusHost::AxiLite => Box::<axi_lite::AxiLite>::default(),
        BusHost::Apb => Box::<apb::Apb>::default(),
        BusHost::Avalon => Box::<avalon::Avalon>::default(),
        BusHost::Stream => return None,
    })
}

pub fn registers(core: Core, config: &Config) -> Result<Box<dyn Block>> {
    Ok(match core {
        Core::Display => Box::new(text::TextRegisters::new(config.geometry)),
        Core::Controller => Box::new(commands::CommandRegisters::new(config)),
        Core::Terminal => {
            bail!("the terminal takes --host stream; for a CPU's bus give --core display or --core controller")
        }
        _ => bail!("the {core} core has nothing for a CPU to write; give --core display or --core controller"),
    })
}
