//! The small project that `new` writes.

mod bench;
mod tools;
mod top;

use super::project::{FIT_FILE, Fit, GIT_FILES, PICTURE_FILE, SUM_FILE, TEXT_FILE};
use super::toolchain::Toolchain;
use super::wiring::Wiring;
use crate::content::{Sums, Template};
use crate::device::{Config, Core, Geometry, Language};
use crate::emit::Design;
use crate::fill::Blanks;
use crate::hdl::Console;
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

impl Starter<'_> {
    fn core(&self) -> Core {
        if self.template.is_some() { Core::Panel } else { Core::Terminal }
    }

    /// The core is for any clock, so that the bench and the build can share it.
    fn core_config(&self) -> Config {
        Config { clock: Config::default().clock, ..*self.config }.with_any_clock()
    }

    /// The core and its name.
    fn design(&self) -> Result<(Design, String)> {
        let config = self.core_config();
        let design = match self.template {
            Some(template) => Design::panel(&Template::new(&template.written.join("\n"), &config)?),
            None => Design::new(self.core(), &config),
        };
        Ok((design.noting(self.wiring.options.clone()), self.core().module_name()))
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
        if template.is_none() {
            // The board's own clock must be fast enough for the line.
            Console::new(config)?;
        }
        let ((design, name), ending) = (self.design()?, language.ending());
        let (models, picture) = (models(language, config.backpack.is_some()), wiring.schematic());
        let mut blanks = self.blanks(&name);
        blanks.set("PARAMETER", design.clock_parameter(&name, language).map(|clock| clock.name).unwrap_or_default());
        blanks.set("MODELS", Vec::from_iter(models.iter().map(|model| model.0)).join(" "));
        blanks.note("picture", picture.is_some());
        let (core, top, bench) = match language {
            Language::Verilog => (design.verilog(&name)?, template!("top.v"), template!("bench.v")),
            Language::Vhdl => (design.vhdl(&name)?, template!("top.vhd"), template!("bench.vhd")),
        };

        let mut files = Vec::new();
        let mut add = |name: &str, text: String| files.push((name.to_owned(), text));
        if let Some(template) = template {
            add(TEXT_FILE, template.written.join("\n") + "\n");
            add(SUM_FILE, format!("{}\n", Sums::of(&template.written)));
        }
        let fit = Fit::new(format!("{name}.{ending}"), &self.core_config(), wiring.options.clone().unwrap_or_default());
        add(&fit.core, core);
        add(FIT_FILE, fit.text());
        add(&format!("top.{ending}"), blanks.fill(top));
        add(&format!("bench.{ending}"), blanks.fill(bench));
        for (name, text) in models {
            add(name, text.to_owned());
        }
        for (name, text) in self.tool_files(&mut blanks) {
            add(name, text);
        }
        if let Some(picture) = picture {
            add(PICTURE_FILE, picture);
        }
        add("core.sh", blanks.fill(template!("core.sh.in")));
        add("design.sh", blanks.fill(template!("design.sh.in")));
        for (name, text) in GIT_FILES.into_iter().zip([template!("gitignore.in"), template!("gitattributes.in")]) {
            add(name, blanks.fill(text));
        }
        add("Makefile", blanks.fill(template!("Makefile.in")));
        add("README.md", blanks.fill(template!("README.in")));
        Ok(files)
    }

    /// The constraints, and what a vendor's tool needs besides.
    fn tool_files(&self, blanks: &mut Blanks) -> Vec<(&'static str, String)> {
        let (wiring, toolchain) = (self.wiring, self.wiring.board.fpga.toolchain);
        let settings =
            if toolchain == Toolchain::Quartus { blanks.fill(template!("quartus.qsf")) } else { String::new() };
        let mut files = vec![(toolchain.constraint_file(), settings + &wiring.constraints())];
        files.extend(match toolchain {
            Toolchain::Ice40 | Toolchain::Ecp5 => return files,
            Toolchain::Vivado => vec![("build.tcl", blanks.fill(template!("vivado.tcl")))],
            Toolchain::Ise => vec![("build.tcl", blanks.fill(template!("ise.tcl")))],
            Toolchain::Gowin => vec![("top.sdc", wiring.sdc()), ("build.tcl", blanks.fill(template!("gowin.tcl")))],
            Toolchain::Quartus => {
                vec![("top.sdc", wiring.sdc()), ("top.qpf", "PROJECT_REVISION = \"top\"\n".to_owned())]
            }
        });
        if files.iter().any(|file| file.0 == "build.tcl") {
            files.push(("design.tcl", blanks.fill(template!("design.tcl"))));
        }
        blanks.note("scripts", true);
        files.push(("core.tcl", blanks.fill(template!("core.tcl"))));
        files
    }

    fn blanks(&self, name: &str) -> Blanks {
        let Starter { wiring, config, template, language } = *self;
        let (board, core, mut blanks) = (wiring.board, self.core(), Blanks::default());
        bench::describe(&mut blanks, core, wiring, config, language);
        top::describe(&mut blanks, wiring, template, language);
        tools::describe(&mut blanks, board, config.clock);
        blanks.note("panel", core == Core::Panel);
        blanks.note("vhdl", language == Language::Vhdl);
        blanks.note("backpack", config.backpack.is_some());
        blanks.note("polled", config.busy_flag);

        blanks.set("TITLE", &board.title);
        blanks.set("CORE", name);
        blanks.set("EXT", language.ending());
        blanks.set("SIMULATOR", if language == Language::Vhdl { "GHDL" } else { "Icarus" });
        blanks.set("HZ", config.clock.as_hz());
        blanks.set("BAUD", config.baud);
        blanks.set("WIDTH", config.bus.width());
        blanks.set("TOP_BIT", config.bus.width() - 1);
        blanks.set("TABLE", wiring.table().trim_end());
        blanks.set("ADVICE", wiring.advice().trim_end());
        blanks
    }
}
