//! The small project that `new` writes.

mod bench;
mod top;

use super::programmer::{Memory, Programmer};
use super::tool::{other_names, variable};
use super::toolchain::{GOWIN_YOSYS, OLD_YOSYS_FIX, Toolchain};
use super::wiring::Wiring;
use crate::content::Template;
use crate::device::{Config, Core, Frequency, Geometry, Language, Time};
use crate::emit::Design;
use crate::fill::Blanks;
use crate::hdl::{Console, Schedule, slowest_clock};
use anyhow::Result;

macro_rules! template {
    ($name:literal) => {
        include_str!(concat!("../../../synth/starter/", $name))
    };
}

/// What a starter shows when nothing is asked for.
pub fn counter_template(geometry: Geometry) -> String {
    let count = if geometry.cols() > 8 { "Count {count:u16}" } else { "N={count:u16}" };
    format!("{}{count}", if geometry.rows() > 1 { "Hello!\n" } else { "" })
}

pub struct Starter<'a> {
    pub wiring: &'a Wiring<'a>,
    pub config: &'a Config,
    /// `None` for the terminal.
    pub template: Option<&'a Template>,
    pub language: Language,
}

/// The models that a bench needs, from rtl/.
fn models(language: Language, backpack: bool) -> Vec<(&'static str, &'static str)> {
    let [lcd, expander] = match language {
        Language::Verilog => [
            ("hd44780_model.v", include_str!("../../../rtl/verilog/hd44780_model.v")),
            ("pcf8574_model.v", include_str!("../../../rtl/verilog/pcf8574_model.v")),
        ],
        Language::Vhdl => [
            ("hd44780_model.vhd", include_str!("../../../rtl/vhdl/hd44780_model.vhd")),
            ("pcf8574_model.vhd", include_str!("../../../rtl/vhdl/pcf8574_model.vhd")),
        ],
    };
    [lcd].into_iter().chain(backpack.then_some(expander)).collect()
}

/// What a core must agree with, as core.tcl and the Makefile read it from the core's header.
fn hardware(config: &Config) -> String {
    let parallel = if config.busy_flag { "polled" } else { "parallel" };
    let link = config.backpack.map_or(parallel.to_owned(), |backpack| backpack.to_string());
    format!("bus {} size {} chip {} link {link}", config.bus.width(), config.geometry, config.chip)
}

impl Starter<'_> {
    fn core(&self) -> Core {
        if self.template.is_some() { Core::Panel } else { Core::Terminal }
    }

    /// The core and its name. It is for any clock, so that the bench and the build can share it.
    fn design(&self) -> Result<(Design, String)> {
        let config = Config { clock: Config::default().clock, ..*self.config }.with_any_clock();
        let template =
            self.template.map(|template| Template::new(&template.written.join("\n"), &config)).transpose()?;
        Ok((
            template
                .as_ref()
                .map_or(Design::new(self.core(), &config), Design::panel)
                .noting(self.wiring.board.as_option()),
            format!("hd44780_{}", self.core()),
        ))
    }

    /// What the project's tools will not take.
    pub fn warnings(&self) -> Result<Vec<String>> {
        let (design, name) = self.design()?;
        let through_ghdl =
            self.language == Language::Vhdl && self.wiring.board.fpga.open_flow(self.config.clock).is_some();
        let fields = self.template.iter().flat_map(|template| &template.inputs).filter(|_| through_ghdl);
        let doubts = fields.filter_map(|field| Language::doubt_through_ghdl(&field.name));
        Ok(design.warnings(&name, self.language).into_iter().chain(doubts).collect())
    }

    /// Each file's name and text, each after those that it is made from.
    pub fn files(&self) -> Result<Vec<(String, String)>> {
        let Starter { wiring, config, template, language } = *self;
        let (toolchain, vhdl) = (wiring.board.fpga.toolchain, language == Language::Vhdl);
        let ((design, name), ending) = (self.design()?, language.ending());
        if template.is_none() {
            // The board's own clock must be fast enough for the line.
            Console::new(config)?;
        }
        let (mut blanks, models) = (self.blanks(&name, ending), models(language, config.backpack.is_some()));
        blanks.set("PARAMETER", design.clock_parameter(&name, language).map(|clock| clock.name).unwrap_or_default());
        blanks.set("MODELS", models.iter().map(|model| model.0).collect::<Vec<_>>().join(" "));
        let (top, bench) = if vhdl {
            (template!("top.vhd"), template!("bench.vhd"))
        } else {
            (template!("top.v"), template!("bench.v"))
        };

        let mut files = Vec::new();
        let mut add = |name: &str, text: String| files.push((name.to_owned(), text));
        if let Some(template) = template {
            add("panel.txt", template.written.join("\n") + "\n");
        }
        add(&format!("{name}.{ending}"), if vhdl { design.vhdl(&name)? } else { design.verilog(&name)? });
        add(&format!("top.{ending}"), blanks.fill(top));
        add(&format!("bench.{ending}"), blanks.fill(bench));
        models.iter().for_each(|(name, text)| add(name, (*text).to_owned()));
        if !matches!(toolchain, Toolchain::Ice40 | Toolchain::Ecp5) {
            blanks.note("scripts", true);
            blanks.set("PANEL_PROCEDURES", blanks.fill(template!("panel.tcl")));
            add("core.tcl", blanks.fill(template!("core.tcl")));
            if let Some(template) = template {
                add("panel.sum", format!("{}\n", template.checksum()));
            }
        }
        let settings =
            if toolchain == Toolchain::Quartus { blanks.fill(template!("quartus.qsf")) } else { String::new() };
        add(toolchain.constraint_file(), settings + &wiring.constraints());
        if matches!(toolchain, Toolchain::Quartus | Toolchain::Gowin) {
            add("top.sdc", wiring.sdc());
        }
        match toolchain {
            Toolchain::Vivado => add("build.tcl", blanks.fill(template!("vivado.tcl"))),
            Toolchain::Ise => add("build.tcl", blanks.fill(template!("ise.tcl"))),
            Toolchain::Gowin => add("build.tcl", blanks.fill(template!("gowin.tcl"))),
            Toolchain::Quartus => add("top.qpf", "PROJECT_REVISION = \"top\"\n".to_owned()),
            _ => {}
        }
        if let Some(picture) = wiring.schematic() {
            blanks.note("picture", true);
            add("wiring.svg", picture);
        }
        add("Makefile", blanks.fill(template!("Makefile.in")));
        add("README.md", blanks.fill(template!("README.in")));
        Ok(files)
    }

    fn blanks(&self, name: &str, ending: &str) -> Blanks {
        let Starter { wiring, config, template, language } = *self;
        let (board, core, mut blanks) = (wiring.board, self.core(), Blanks::default());
        bench::describe(&mut blanks, wiring, config, language);
        top::describe(&mut blanks, wiring, template, language);
        blanks.note(board.fpga.toolchain.name(), true);
        blanks.note("panel", core == Core::Panel);
        blanks.note("vhdl", language == Language::Vhdl);
        blanks.note("backpack", config.backpack.is_some());
        blanks.note("polled", config.busy_flag);
        blanks.note("max10", board.fpga.family.eq_ignore_ascii_case("MAX 10"));
        blanks.note("cyclone2", board.fpga.family.eq_ignore_ascii_case("Cyclone II"));
        blanks.note("cyclone3", board.fpga.family.eq_ignore_ascii_case("Cyclone III"));
        blanks.note("spartan3", board.fpga.part.to_lowercase().starts_with("xc3s"));
        blanks.note("gw5a", board.fpga.family.to_uppercase().starts_with("GW5A"));
        blanks.note("flashing", board.flashing.is_some());

        // A slow clock shows the same screen in a hundredth of the time.
        let serial = if core == Core::Terminal { slowest_clock(config).as_hz() } else { 0 };
        let panel = template.map(|_| format!("--panel-file panel.txt --top top.{ending}"));
        let options = [board.as_option(), Some("--clock any".to_owned()), Some(config.core_options(core)), panel];
        let slow = Config {
            clock: Frequency::mhz(serial.div_ceil(1_000_000).max(1).next_power_of_two()).min(config.clock),
            ..*config
        };
        let length = Schedule::new(&slow.with_any_clock()).start_up_time()
            + Time::ms(if core == Core::Panel { 250 } else { 150 });
        let part: Vec<&str> = board.fpga.part.split('-').collect();
        for (blank, value) in [
            ("TITLE", board.title.clone()),
            ("PART", board.fpga.part.clone()),
            ("FAMILY", board.fpga.family.clone()),
            ("DEVICE", part[0].to_owned()),
            ("PACKAGE", part.get(1).unwrap_or(&"").to_string()),
            ("SPEED", part.get(2).unwrap_or(&"").to_string()),
            ("CORE", name.to_owned()),
            ("EXT", ending.to_owned()),
            ("COMMAND", language.command().to_owned()),
            ("PINS", board.fpga.toolchain.constraint_file().to_owned()),
            ("BITSTREAM", board.fpga.toolchain.bitstream().to_owned()),
            ("TOOLS", board.fpga.toolchain.title().to_owned()),
            ("HZ", config.clock.as_hz().to_string()),
            ("SIM_HZ", slow.clock.as_hz().to_string()),
            ("SIM_MS", (length.as_ns() / 1_000_000).to_string()),
            ("BAUD", config.baud.to_string()),
            ("WIDTH", config.bus.width().to_string()),
            ("TOP_BIT", (config.bus.width() - 1).to_string()),
            ("MODULE_OPTIONS", config.module_options()),
            ("CORE_OPTIONS", options.into_iter().flatten().collect::<Vec<_>>().join(" ")),
            ("HARDWARE", hardware(config)),
            // Gowin's own name for a device is its part's series with its family's size.
            (
                "GOWIN_DEVICE",
                format!("{}-{}", part[0], board.fpga.family.rsplit('-').next().unwrap_or_default()).to_uppercase(),
            ),
            ("SIMULATOR", if language == Language::Vhdl { "GHDL" } else { "Icarus" }.to_owned()),
            ("TABLE", wiring.table().trim_end().to_owned()),
            ("ADVICE", wiring.advice().trim_end().to_owned()),
            ("GOWIN_YOSYS", GOWIN_YOSYS.to_string()),
            ("OLD_YOSYS_FIX", OLD_YOSYS_FIX.to_owned()),
            ("FLASHING", board.flashing.clone().unwrap_or_default()),
        ] {
            blanks.set(blank, value);
        }
        self.tools(&mut blanks);
        blanks
    }

    fn tools(&self, blanks: &mut Blanks) {
        let board = self.wiring.board;
        // As the binary finds a tool: by its variable, then by each of its names.
        let mut found = Vec::new();
        let mut call = |tool: &str, names: Vec<String>| {
            let tries: String = names.iter().map(|name| format!("command -v {name} || ")).collect();
            found.push(format!("{} ?= $(shell {tries}echo {tool})", variable(tool)));
            format!("\"$({})\"", variable(tool))
        };
        if let Some(flow) = board.fpga.open_flow(self.config.clock) {
            let mut yosys = other_names("yosys");
            if board.fpga.toolchain == Toolchain::Gowin {
                yosys.reverse();
            }
            call("yosys", yosys);
            blanks.note("open", true);
            blanks.set("SYNTHESIS", flow.synthesis);
            for (blank, (tool, arguments)) in [("ROUTE", flow.router), ("PACK", flow.packer)] {
                blanks.set(blank, format!("{} {arguments}", call(tool, other_names(tool))));
            }
        }
        blanks.set("FIND_TOOLS", found.join("\n"));
        let programmers = board.programmers.iter().map(|programmer| programmer.tool);
        blanks.set("PROGRAMMERS", programmers.collect::<Vec<_>>().join(" or "));
        for (fact, blank, memory) in [("programmer", "PROGRAM", Memory::Flash), ("loads", "LOAD", Memory::Fpga)] {
            let command =
                |p: &Programmer| Some((p.tool, format!("{} {}", p.tool, p.arguments(board.fpga.toolchain, memory)?)));
            let commands: Vec<(&str, String)> = board.programmers.iter().filter_map(command).collect();
            blanks.note(fact, !commands.is_empty());
            match &commands[..] {
                [(tool, first), (_, second), ..] => {
                    blanks.set(blank, format!("$(if $(shell command -v {tool}),{first},{second})"))
                }
                [(_, only)] => blanks.set(blank, only),
                [] => {}
            }
        }
    }
}
