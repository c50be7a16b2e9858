//! A core as users ask for it.

use super::header::settings;
use super::ports::ports;
use super::{RamInit, Source};
use crate::device::{Bus, Config, Core, Language};
use crate::hdl::{Controller, Display, Terminal};
use anyhow::Result;
use rust_hdl::prelude::Block;

/// A core and its configuration, to be written as Verilog or VHDL.
#[derive(Clone, Debug)]
pub struct Design {
    core: Core,
    config: Config,
}

impl Design {
    /// `core` with plain ports.
    pub fn new(core: Core, config: &Config) -> Design {
        Design { core, config: *config }
    }

    /// Verilog-2001, as the module `name`. The same design always gives the same text.
    pub fn verilog(&self, name: &str) -> Result<String> {
        Ok(self.source(name, Language::Verilog)?.verilog(RamInit::Inline)?.0)
    }

    /// VHDL-93, as the entity `name`.
    pub fn vhdl(&self, name: &str) -> Result<String> {
        self.source(name, Language::Vhdl)?.vhdl()
    }

    fn block<const W: usize>(&self) -> Result<Box<dyn Block>> {
        Ok(match self.core {
            Core::Controller => Box::new(Controller::<W>::new(&self.config)?),
            Core::Display => Box::new(Display::<W>::new(&self.config)?),
            Core::Terminal => Box::new(Terminal::<W>::new(&self.config)?),
        })
    }

    pub(crate) fn source(&self, name: &str, language: Language) -> Result<Source> {
        let Design { core, ref config } = *self;
        language.check_name(name, "module", ports(core).map(|port| port.0))?;
        let block = if config.bus == Bus::Four { self.block::<4>() } else { self.block::<8>() }?;
        let meanings = ports(core).map(|&(name, meaning)| (name.to_owned(), meaning.to_owned())).collect();
        let title = format!("{name}: the {core} core for an HD44780 character LCD.");
        Source::new(block, name, title, settings(core, config)?, meanings)
    }
}

/// The Verilog of `core` as the module `name`. The same arguments always give the same text.
///
/// ```
/// use hd44780_hdl::{Config, Core, verilog};
///
/// let text = verilog(Core::Display, &Config::default(), "lcd")?;
/// assert!(text.contains("module lcd("));
/// # anyhow::Ok(())
/// ```
pub fn verilog(core: Core, config: &Config, name: &str) -> Result<String> {
    Design::new(core, config).verilog(name)
}
