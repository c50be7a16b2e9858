//! The small project that `new` writes.

mod top;

use super::tool::{other_names, variable};
use super::toolchain::{GOWIN_YOSYS, OLD_YOSYS_FIX, Toolchain};
use super::wiring::Wiring;
use crate::content::Template;
use crate::device::{Config, Core, Frequency, Geometry, Language, Time};
use crate::emit::Design;
use crate::fill::Blanks;
use crate::hdl::{Schedule, least_clocks_per_bit};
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

impl Starter<'_> {
    /// Each file's name and text, each after those that it is made from.
    pub fn files(&self) -> Result<Vec<(String, String)>> {
        let Starter { wiring, config, template, language } = *self;
        let (toolchain, vhdl) = (wiring.board.fpga.toolchain, language == Language::Vhdl);
        let core = if template.is_some() { Core::Panel } else { Core::Terminal };
        let (name, ending) = (format!("hd44780_{core}"), if vhdl { "vhd" } else { "v" });
        let design = template.map_or(Design::new(core, config), Design::panel);
        let blanks = self.blanks(core, &name, ending);
        let (top, bench) = if vhdl {
            (template!("top.vhd"), template!("bench.vhd"))
        } else {
            (template!("top.v"), template!("bench.v"))
        };

        let mut files = Vec::new();
        let mut add = |name: &str, text: String| files.push((name.to_owned(), text));
        if let Some(template) = template {
            add("panel.txt", template.lines.join("\n") + "\n");
        }
        add(&format!("{name}.{ending}"), if vhdl { design.vhdl(&name)? } else { design.verilog(&name)? });
        add(&format!("top.{ending}"), blanks.fill(top));
        add(&format!("bench.{ending}"), blanks.fill(bench));
        let settings =
            if toolchain == Toolchain::Quartus { blanks.fill(template!("quartus.qsf")) } else { String::new() };
        add(toolchain.constraint_file(), settings + &wiring.constraints());
        if matches!(toolchain, Toolchain::Quartus | Toolchain::Gowin) {
            add("top.sdc", wiring.sdc());
        }
        match toolchain {
            Toolchain::Vivado => add("build.tcl", blanks.fill(template!("vivado.tcl"))),
            Toolchain::Ise => add("build.tcl", blanks.fill(template!("ise.tcl"))),
            Toolchain::Quartus => add("top.qpf", "PROJECT_REVISION = \"top\"\n".to_owned()),
            _ => {}
        }
        add("Makefile", blanks.fill(template!("Makefile.in")));
        add("README.md", blanks.fill(template!("README.in")));
        Ok(files)
    }

    fn blanks(&self, core: Core, name: &str, ending: &str) -> Blanks {
        let Starter { wiring, config, template, language } = *self;
        let (board, mut blanks) = (wiring.board, Blanks::default());
        top::describe(&mut blanks, wiring, template, language);
        blanks.note(board.fpga.toolchain.name(), true);
        blanks.note("panel", core == Core::Panel);
        blanks.note("vhdl", language == Language::Vhdl);
        blanks.note("backpack", config.backpack.is_some());
        blanks.note("polled", config.busy_flag);
        blanks.note("max10", board.fpga.family.eq_ignore_ascii_case("MAX 10"));
        blanks.note("cyclone2", board.fpga.family.eq_ignore_ascii_case("Cyclone II"));
        blanks.note("cyclone3", board.fpga.family.eq_ignore_ascii_case("Cyclone III"));

        // A slow clock shows the same screen in a hundredth of the time.
        let serial = if core == Core::Terminal { u64::from(config.baud) * least_clocks_per_bit(config) } else { 0 };
        let slow = Config {
            clock: Frequency::mhz(serial.div_ceil(1_000_000).max(1).next_power_of_two()).min(config.clock),
            ..*config
        };
        let length = Schedule::new(&slow).start_up_time() + Time::ms(if core == Core::Panel { 250 } else { 150 });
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
            ("COMMAND", language.to_string().to_lowercase()),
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
            ("CORE_OPTIONS", config.core_options(core)),
            ("TABLE", wiring.table().trim_end().to_owned()),
            ("ADVICE", wiring.advice().trim_end().to_owned()),
            ("GOWIN_YOSYS", GOWIN_YOSYS.to_string()),
            ("OLD_YOSYS_FIX", OLD_YOSYS_FIX.to_owned()),
            ("GENERATOR", generator()),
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
        let commands: Vec<String> =
            board.programmers.iter().map(|p| format!("{} {}", p.tool, p.arguments(board.fpga.toolchain))).collect();
        blanks.note("programmer", !commands.is_empty());
        blanks.set(
            "PROGRAM",
            match &commands[..] {
                [first, second, ..] => {
                    format!("$(if $(shell command -v {}),{first},{second})", board.programmers[0].tool)
                }
                _ => commands.concat(),
            },
        );
    }
}

/// How a Makefile finds this program if it is not on PATH: by its present place, if that is plain text to make.
fn generator() -> String {
    let path = std::env::current_exe().ok().and_then(|path| path.into_os_string().into_string().ok());
    path.filter(|path| path.chars().all(|c| c.is_ascii_alphanumeric() || "/._-".contains(c)))
        .unwrap_or("hd44780-hdl".to_owned())
}
