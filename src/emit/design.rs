//! A core as users ask for it.

use super::firmware::{c_header, map_lines};
use super::harness::{Harness, checked};
use super::header::{quoted, settings};
use super::parameter::ClockParameter;
use super::ports::ports;
use super::{Front, RamInit, Source};
use crate::content::Template;
use crate::device::{Bus, BusHost, Config, Core, Language};
use crate::hdl::host::{adapter, registers};
use crate::hdl::{BackpackPins, Controller, Display, Terminal, slowest_clock};
use anyhow::{Context, Result, ensure};
use rust_hdl::prelude::Block;

/// A core and its configuration, to be written as Verilog or VHDL.
#[derive(Clone, Debug)]
pub struct Design {
    core: Core,
    config: Config,
    template: Option<Template>,
    host: Option<BusHost>,
}

impl Design {
    /// `core` with plain ports.
    pub fn new(core: Core, config: &Config) -> Design {
        Design { core, config: *config, template: None, host: None }
    }

    /// The panel core that shows `template`, with an input for each of its names.
    pub fn panel(template: &Template) -> Design {
        Design { core: Core::Panel, config: template.config, template: Some(template.clone()), host: None }
    }

    /// Puts a display or a controller on a CPU's bus, or a terminal on a stream, in place of its plain ports.
    pub fn host(self, host: BusHost) -> Design {
        Design { host: Some(host), config: Config { stream: host == BusHost::Stream, ..self.config }, ..self }
    }

    /// A freestanding C99 header for a design with a host. Its names begin with `name`.
    pub fn c_header(&self, name: &str) -> Result<String> {
        Language::check_spelling(name, "module")?;
        ensure!(self.cpu_bus().is_some(), "a C header is for a core on a CPU's bus; add --host with such a bus");
        registers(self.core, &self.config)?;
        Ok(c_header(self.core, &self.config, name))
    }

    /// Verilog-2001, as the module `name`. The same design always gives the same text.
    pub fn verilog(&self, name: &str) -> Result<String> {
        Ok(self.source(name, Language::Verilog)?.verilog(RamInit::Inline)?.0)
    }

    /// VHDL-93, as the entity `name`.
    pub fn vhdl(&self, name: &str) -> Result<String> {
        self.source(name, Language::Vhdl)?.vhdl()
    }

    fn cpu_bus(&self) -> Option<BusHost> {
        self.host.filter(|&host| host != BusHost::Stream)
    }

    fn block<const W: usize>(&self) -> Result<Box<dyn Block>> {
        Ok(match self.core {
            Core::Controller if self.host.is_some() => Box::new(Controller::<W>::new(&self.config)?.with_idle()),
            Core::Controller => Box::new(Controller::<W>::new(&self.config)?),
            Core::Display => Box::new(Display::<W>::new(&self.config)?),
            Core::Panel => {
                let template =
                    self.template.as_ref().context("the panel core needs a template; give --panel 'Count {n:u8}'")?;
                Box::new(template.panel::<W>()?)
            }
            Core::Terminal => Box::new(Terminal::<W>::new(&self.config)?),
        })
    }

    /// Refuses a field whose name `language` cannot have; with none, one that no language can.
    pub(crate) fn check_fields(&self, language: Option<Language>) -> Result<()> {
        let taken: Vec<&str> = ports(self.core, self.host, &self.config).map(|port| port.0).collect();
        self.template.iter().try_for_each(|template| match language {
            Some(language) => template.check_names(language, &taken),
            None => template.check_ports(&taken),
        })
    }

    /// The parameter of the module `module`, if it is for any clock.
    pub(crate) fn clock_parameter(&self, module: &str, language: Language) -> Option<ClockParameter> {
        let taken = || {
            self.template.iter().flat_map(|template| &template.inputs).map(|input| input.name.as_str()).chain([module])
        };
        let mut names = ["CLOCK_HZ".to_owned()].into_iter().chain((2..).map(|number| format!("CLOCK_HZ_{number}")));
        let name = names.find(|name| !taken().any(|other| language.confuses(other, name)))?;
        let line = Some(slowest_clock(&self.config))
            .filter(|clock| self.core == Core::Terminal && clock > Config::CLOCKS.start());
        let (slowest, baud) = (line.unwrap_or(*Config::CLOCKS.start()), line.map(|_| self.config.baud));
        self.config.any_clock.then_some(ClockParameter { name, default: self.config.clock, slowest, baud })
    }

    /// What the module `name` is allowed, but that its user should know of.
    pub(crate) fn warnings(&self, name: &str, language: Language) -> Vec<String> {
        let parameter = self.clock_parameter(name, language).map(|clock| clock.name).filter(|name| name != "CLOCK_HZ");
        parameter
            .map(|name| format!("the name CLOCK_HZ is taken, so the clock's parameter is called {name}"))
            .into_iter()
            .collect()
    }

    pub(crate) fn source(&self, name: &str, language: Language) -> Result<Source> {
        let Design { core, ref config, ref template, host } = *self;
        ensure!(!config.stream || core == Core::Terminal, "--host stream feeds the terminal; give --core terminal");
        self.check_fields(Some(language))?;
        let inputs = || template.iter().flat_map(|template| &template.inputs);
        let mut meanings: Vec<_> =
            ports(core, host, config).map(|&(name, meaning)| (name.to_owned(), meaning.to_owned())).collect();
        meanings
            .extend(inputs().map(|input| (input.name.clone(), format!("{}, sampled as a repaint starts", input.kind))));
        language.check_name(name, "module", meanings.iter().map(|port| port.0.as_str()))?;

        let block = if config.bus == Bus::Four { self.block::<4>() } else { self.block::<8>() }?;
        let block = if template.is_none() && host.is_none() && config.backpack.is_none() {
            checked(block)?
        } else {
            let mut harness = Harness::default();
            if let Some(adapter) = host.and_then(adapter) {
                harness.add("host", adapter)?;
                harness.add("registers", registers(core, config)?)?;
            }
            harness.add("core", block)?;
            if config.backpack.is_some() {
                harness.add("pins", Box::new(BackpackPins::default()))?;
            }
            for (port, _) in ports(core, host, config) {
                harness.expose(port);
                if *port == "rst" {
                    inputs().for_each(|input| harness.feed(&input.name, input.kind.bits(), "core", input.word));
                }
            }
            Box::new(harness)
        };
        let title = format!("{name}: the {core} core for an HD44780 character LCD.");
        let header = [
            vec![title],
            template.as_ref().map(quoted).unwrap_or_default(),
            self.cpu_bus().map(|_| map_lines(core)).unwrap_or_default(),
            settings(core, config, template.as_ref().map(|template| &template.code))?,
        ]
        .concat();
        Ok(Source::new(
            block,
            Front { name: name.to_owned(), header, meanings, clock: self.clock_parameter(name, language) },
        ))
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
