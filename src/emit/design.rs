//! A core as users ask for it.

use super::block_design::{avalon_component, vivado_attributes};
use super::command;
use super::firmware::{c_header, map_lines};
use super::harness::{Harness, checked};
use super::header::{quoted, settings};
use super::instance::instance;
use super::parameter::ClockParameter;
use super::ports::ports;
use super::{Front, RamInit, Source};
use crate::content::{Input, Template, Type};
use crate::device::{Bus, BusHost, Config, Core, Frequency, Language};
use crate::hdl::host::{adapter, registers};
use crate::hdl::text::Text;
use crate::hdl::{BackpackPins, Controller, Display, LowReset, Terminal, slowest_clock};
use anyhow::{Context, Result, ensure};
use rust_hdl::prelude::Block;

/// A core and its configuration, to be written as Verilog or VHDL.
#[derive(Clone, Debug)]
pub struct Design {
    core: Core,
    config: Config,
    template: Option<Template>,
    /// A panel's fields, or the text core's rows.
    inputs: Vec<Input>,
    host: Option<BusHost>,
    low_reset: bool,
    typed: bool,
    /// Options for the header's command that make no difference to the hardware.
    noted: Vec<String>,
}

impl Design {
    /// `core` with plain ports.
    pub fn new(core: Core, config: &Config) -> Design {
        let (geometry, rows) = (config.geometry, if core == Core::Text { config.geometry.rows() } else { 0 });
        let row = |row: usize| Input {
            name: format!("line{}", row + 1),
            kind: Type::Chars(geometry.cols()),
            word: row * geometry.cols(),
            span: Default::default(),
        };
        Design {
            core,
            config: *config,
            template: None,
            inputs: (0..rows).map(row).collect(),
            host: None,
            low_reset: false,
            typed: false,
            noted: Vec::new(),
        }
    }

    /// The panel core that shows `template`, with an input for each of its names.
    pub fn panel(template: &Template) -> Design {
        Design {
            template: Some(template.clone()),
            inputs: template.inputs.clone(),
            ..Design::new(Core::Panel, &template.config)
        }
    }

    /// Puts a display or a controller on a CPU's bus, or a terminal on a stream, in place of its plain ports.
    pub fn host(self, host: BusHost) -> Design {
        Design { host: Some(host), config: Config { stream: host == BusHost::Stream, ..self.config }, ..self }
    }

    /// Gives it the active-low port `rstn` in place of `rst`.
    pub fn with_low_reset(self) -> Design {
        Design { low_reset: true, ..self }
    }

    /// In VHDL, makes a panel's or the text core's inputs `unsigned`, `signed` or `string`.
    pub(crate) fn with_typed_ports(self) -> Design {
        Design { typed: true, ..self }
    }

    /// Adds `options` to the command in its header.
    pub(crate) fn noting(mut self, options: impl IntoIterator<Item = String>) -> Design {
        self.noted.extend(options);
        self
    }

    /// A freestanding C header for a design with a host. Its names begin with `name`.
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

    fn ports(&self) -> impl Iterator<Item = &'static (&'static str, &'static str)> {
        ports(self.core, self.host, self.low_reset, &self.config)
    }

    pub(crate) fn inputs(&self) -> impl Iterator<Item = &Input> {
        self.inputs.iter()
    }

    /// For an Avalon core in `file`, the name and the text of the component file that goes beside it.
    pub(crate) fn component(&self, name: &str, file: &str, language: Language) -> Option<(String, String)> {
        let text = || avalon_component(name, file, language, self.low_reset, &self.config);
        (self.host == Some(BusHost::Avalon)).then(|| (format!("{name}_hw.tcl"), text()))
    }

    /// An instance of the module `name` to copy, for a clock of `clock`.
    pub(crate) fn instance(&self, name: &str, language: Language, clock: Frequency) -> String {
        let own: Vec<&str> = self.ports().map(|port| port.0).collect();
        let fields = self.inputs().map(|input| input.name.as_str());
        let ports = own[..2].iter().copied().chain(fields).chain(own[2..].iter().copied());
        let parameter = self.clock_parameter(name, language).map(|parameter| (parameter.name, clock.as_hz()));
        instance(name, parameter, ports, &self.config, language)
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
            Core::Text => Box::new(Text::<W>::new(&self.config)?),
            Core::Terminal => Box::new(Terminal::<W>::new(&self.config)?),
        })
    }

    /// Refuses a field whose name `language` cannot have; with none, one that no language can.
    pub(crate) fn check_fields(&self, language: Option<Language>) -> Result<()> {
        let taken: Vec<&str> = self.ports().map(|port| port.0).collect();
        self.template.iter().try_for_each(|template| match language {
            Some(language) => template.check_names(language, &taken),
            None => template.check_ports(&taken),
        })
    }

    /// The parameter of the module `module`, if it is for any clock.
    pub(crate) fn clock_parameter(&self, module: &str, language: Language) -> Option<ClockParameter> {
        let taken = || self.inputs().map(|input| input.name.as_str()).chain([module]);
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
        let renamed =
            parameter.map(|name| format!("the name CLOCK_HZ is taken, so the clock's parameter is called {name}"));
        renamed.into_iter().chain(self.inputs().filter_map(|input| language.doubt(&input.name))).collect()
    }

    /// A panel takes an input in words, lowest first. The text core takes it in cells, and the first is at the top.
    fn feed(&self, harness: &mut Harness, &Input { ref name, kind, word: first, .. }: &Input) {
        if self.core == Core::Text {
            let cells = (first..first + kind.bits() / 8).rev();
            harness.feed(name, kind.bits(), "core", 8, cells.map(|cell| format!("cells${cell}")));
        } else {
            harness.feed(name, kind.bits(), "core", 32, (first..).map(|word| format!("values${word}")));
        }
    }

    /// The core with whatever joins it to its ports.
    fn whole(&self) -> Result<Box<dyn Block>> {
        let Design { core, ref config, host, low_reset, .. } = *self;
        let block = if config.bus == Bus::Four { self.block::<4>() } else { self.block::<8>() }?;
        if !core.samples() && host.is_none() && config.backpack.is_none() && !low_reset {
            return checked(block);
        }
        let mut harness = Harness::default();
        if low_reset {
            harness.add("reset", Box::new(LowReset::default()))?;
        }
        if let Some(adapter) = host.and_then(adapter) {
            harness.add("host", adapter)?;
            harness.add("registers", registers(core, config)?)?;
        }
        harness.add("core", block)?;
        if config.backpack.is_some() {
            harness.add("pins", Box::new(BackpackPins::default()))?;
        }
        for (port, _) in self.ports() {
            harness.expose(port);
            if port.starts_with("rst") {
                self.inputs().for_each(|input| self.feed(&mut harness, input));
            }
        }
        Ok(Box::new(harness))
    }

    /// The words of the command that writes it.
    fn command(&self, name: &str, language: Language) -> Vec<String> {
        let Design { core, ref config, .. } = *self;
        let words = [
            Some(format!("--clock {} {}", config.clock_option(), config.module_options())),
            Some(config.core_options(core)),
            self.host.map(|host| format!("--host {host}")),
            self.low_reset.then(|| "--reset low".to_owned()),
            self.typed.then(|| "--typed".to_owned()),
            (name != core.module_name()).then(|| format!("--name {name}")),
            Some(format!("-o {name}.{}", language.ending())),
            self.template.as_ref().map(command::panel_option),
        ];
        [language.command().to_owned()]
            .into_iter()
            .chain(self.noted.clone())
            .chain(words.into_iter().flatten())
            .collect()
    }

    pub(crate) fn source(&self, name: &str, language: Language) -> Result<Source> {
        let Design { core, ref config, ref template, host, .. } = *self;
        ensure!(!config.stream || core == Core::Terminal, "--host stream feeds the terminal; give --core terminal");
        self.check_fields(Some(language))?;
        let ports: Vec<&str> = self.ports().map(|port| port.0).collect();
        language.check_name(name, "module", ports.iter().copied())?;
        let is_field = self.inputs().any(|input| language.confuses(&input.name, name));
        ensure!(
            !is_field,
            "{name:?} names both the module and one of the template's fields or the core's rows; give another --name"
        );
        let block = self.whole()?;

        let own = self.ports().map(|&(name, meaning)| (name.to_owned(), meaning.to_owned()));
        let meaning = |input: &Input| match core {
            Core::Text => format!("{} characters, the first at the top; 0 shows as a space", config.geometry.cols()),
            _ => format!("{}, sampled as a repaint starts", input.kind),
        };
        let fields = self.inputs().map(|input| (input.name.clone(), meaning(input)));
        let code = template.as_ref().map(|template| &template.code);
        let header = [
            vec![format!("Module {name}: the {core} core for an HD44780 character LCD.")],
            template.as_ref().map(quoted).unwrap_or_default(),
            command::lines(&self.command(name, language)),
            self.cpu_bus().map(|_| map_lines(core)).unwrap_or_default(),
            settings(core, config, code)?,
        ];
        let typed = self.inputs().filter(|input| self.typed && input.kind.bits() > 1);
        let front = Front {
            name: name.to_owned(),
            header: header.concat(),
            meanings: own.chain(fields).collect(),
            clock: self.clock_parameter(name, language),
            attributes: host.map(|host| vivado_attributes(host, &ports, config)).unwrap_or_default(),
            // A core for one clock holds nothing but hardware.
            fields: self.inputs().filter(|_| config.any_clock).map(|input| input.name.clone()).collect(),
            typed: typed.map(|input| (input.name.clone(), input.kind)).collect(),
            captions: code.map(|code| code.captions.clone()).unwrap_or_default(),
        };
        Ok(Source::new(block, front).sealed(template.is_some()))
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
