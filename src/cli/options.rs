//! The options that several commands share.

use crate::content::{self, Assembly, Target, Template};
use crate::device::{Backpack, Bus, Chip, Config, Core, Font, Frequency, Geometry, Language, Profile, Rom, Rule, Time};
use crate::emit::{Design, unescape};
use crate::files::read_text;
use crate::synth::{Board, PinChoice, Plug, Wiring};
use anyhow::{Context, Error, Result, anyhow, bail, ensure};
use clap::Args;
use std::path::{Path, PathBuf};

/// Why a command line is wrong, for someone who did not type it.
pub fn first_line(error: clap::Error) -> Error {
    anyhow!("{}", error.to_string().lines().next().unwrap_or("").trim_start_matches("error: "))
}

#[derive(Args)]
#[command(next_help_heading = "The module")]
pub struct ModuleOptions {
    /// The LCD's size: COLSxROWS, 16x1-linear, or a module number such as 1602 or 2004 [default: 16x2]
    #[arg(long, value_name = "SIZE")]
    geometry: Option<Geometry>,
    /// The LCD's chip: hd44780 (and its clones), ws0010 (OLEDs) or ks0073
    #[arg(long, default_value = "hd44780")]
    chip: Chip,
    /// Data lines that are wired, 4 or 8 [default: as the board wires them, else 4; `check` infers it]
    #[arg(long, value_name = "LINES")]
    pub bus: Option<Bus>,
    /// The LCD's built-in characters: a00 (the usual ones) or a02 (European)
    #[arg(long, default_value = "a00")]
    rom: Rom,
    /// Dots in a character: 5x8, or on a one-line module 5x10
    #[arg(long, default_value = "5x8")]
    font: Font,
    /// The set of timing limits: safe or hd44780; in `check` also typical [default: safe; in `check`, hd44780]
    #[arg(long, value_name = "PROFILE")]
    timing: Option<Profile>,
    /// The module is behind an I2C backpack: pcf8574, pcf8574-low or mjkdz [`check` infers it]
    #[arg(long, value_name = "KIND")]
    backpack: Option<Backpack>,
    /// The backpack's address, or auto for 0x27 and 0x3F in turn [default: auto]
    #[arg(long, value_name = "ADDRESS", value_parser = address)]
    i2c_address: Option<Address>,
    /// Change one timing limit, as in exec=53us; may be repeated
    #[arg(long, value_name = "FIGURE=TIME", value_parser = figure)]
    set: Vec<(Rule, Time)>,
}

fn figure(text: &str) -> Result<(Rule, Time)> {
    let (rule, time) = text.split_once('=').context("write it as FIGURE=TIME, as in exec=53us")?;
    Ok((rule.parse()?, time.parse()?))
}

#[derive(Clone, Copy)]
struct Address(Option<u8>);

fn address(text: &str) -> Result<Address> {
    let text = text.trim().to_lowercase();
    let number = text.strip_prefix("0x").map_or_else(|| text.parse(), |digits| u8::from_str_radix(digits, 16));
    Ok(Address((text != "auto").then(|| number.ok().context("give auto, or an address as in 0x27")).transpose()?))
}

impl ModuleOptions {
    pub fn config(&self, default_timing: Profile) -> Result<Config> {
        let base = Config { timing: self.timing.unwrap_or(default_timing), ..Config::default() }.with_chip(self.chip);
        let mut timing = base.timing;
        self.set.iter().try_for_each(|&(rule, figure)| timing.set(rule, figure))?;
        let usual = if self.chip == Chip::Ks0073 { "20x4" } else { "16x2" };
        let (geometry, rom, font) = (self.geometry.map_or(usual.parse(), Ok)?, self.rom, self.font);
        let (backpack, i2c_address) = (self.backpack, self.i2c_address.and_then(|address| address.0));
        Ok(Config { bus: self.bus.unwrap_or_default(), geometry, rom, font, timing, backpack, i2c_address, ..base })
    }
}

#[derive(Clone, Copy)]
struct Heal(Option<Time>);

fn heal(text: &str) -> Result<Heal> {
    Ok(Heal(if text.trim().eq_ignore_ascii_case("off") { None } else { Some(text.parse()?) }))
}

#[derive(Clone, Copy, PartialEq)]
pub enum Clock {
    Fixed(Frequency),
    Any,
}

fn clock(text: &str) -> Result<Clock> {
    Ok(if text.trim().eq_ignore_ascii_case("any") { Clock::Any } else { Clock::Fixed(text.parse()?) })
}

#[derive(Args)]
#[command(next_help_heading = "The core")]
pub struct CoreOptions {
    /// A name that `boards` lists, or a .toml file of your own [`new` needs it; elsewhere the default is alchitry-cu. A Cu V2 has other pins, and needs --board alchitry-cu-v2]
    #[arg(long)]
    pub board: Option<Board>,
    /// 1 MHz to 250 MHz, as in 12MHz; in `verilog` and `vhdl` also any, for a parameter CLOCK_HZ [default: the board's]
    #[arg(long, value_name = "FREQUENCY", value_parser = clock)]
    pub clock: Option<Clock>,
    /// Ask the LCD when it is ready instead of waiting, and allow reads; R/W must be wired
    #[arg(long)]
    busy_flag: bool,
    /// How often the core initialises the LCD again in case it is garbled, or off; the controller never does [default: 1s]
    #[arg(long, value_name = "TIME", value_parser = heal)]
    heal: Option<Heal>,
    /// How often a panel or the text core reads its inputs [default: 100ms]
    #[arg(long, value_name = "TIME")]
    refresh: Option<Time>,
    /// The terminal's baud rate, 1200 to 115200 [default: 19200]
    #[arg(long)]
    pub baud: Option<u32>,
    /// The terminal decodes its text as UTF-8
    #[arg(long)]
    utf8: bool,
    #[command(flatten)]
    pub module: ModuleOptions,
}

impl CoreOptions {
    pub fn board(&self) -> Board {
        self.board.clone().unwrap_or_default()
    }

    /// `--board`, if it was given and the page lists that board too.
    pub fn listed_board(&self) -> Option<String> {
        self.board.as_ref().and_then(Board::as_option)
    }

    /// The configuration for `core` at one clock, and warnings about it.
    pub fn config(&self, core: Core) -> Result<(Config, Vec<String>)> {
        ensure!(
            self.clock != Some(Clock::Any),
            "--clock any is for `verilog` and `vhdl`; give the clock here, as in --clock 50MHz"
        );
        self.config_for_file(core)
    }

    /// The same for a file of HDL, which may be for any clock.
    pub fn config_for_file(&self, core: Core) -> Result<(Config, Vec<String>)> {
        ensure!(
            self.module.timing != Some(Profile::typical()),
            "--timing typical is for `check`: a core built to it fails on many modules; choose safe or hd44780"
        );
        let base = self.module.config(Profile::safe())?;
        ensure!(
            base.backpack.is_some() || self.module.i2c_address.is_none(),
            "--i2c-address is a backpack's; add --backpack pcf8574"
        );
        let board = self.board();
        let config = Config {
            clock: match self.clock {
                Some(Clock::Fixed(clock)) => clock,
                Some(Clock::Any) => base.clock,
                None => board.frequency,
            },
            any_clock: self.clock == Some(Clock::Any),
            bus: self.module.bus.unwrap_or(if base.backpack.is_some() { Bus::Four } else { board.bus() }),
            busy_flag: self.busy_flag,
            heal: self.heal.map_or(base.heal, |heal| heal.0),
            baud: self.baud.unwrap_or(base.baud),
            utf8: self.utf8,
            refresh: self.refresh.unwrap_or(base.refresh),
            ..base
        };
        config.validate()?;

        let mut warnings = Vec::new();
        let usual = Config { timing: Profile::hd44780(), ..config }.with_chip(config.chip).timing;
        for rule in Rule::figures() {
            let (figure, usual) = (config.timing.get(rule), usual.get(rule));
            if figure < usual {
                let own = usual > Profile::hd44780().get(rule);
                let whose = if own { format!("the {}'s", config.chip) } else { "the hd44780 profile's".to_owned() };
                warnings.push(format!("{rule} = {figure} is below {whose} {usual}; some modules need that"));
            }
        }
        if self.heal.is_some() && core == Core::Controller {
            warnings.push("--heal does nothing here; it is for every core but the controller".to_owned());
        }
        if self.heal.is_none() && core != Core::Controller && config.chip == Chip::Ws0010 {
            warnings.push(SWAPPED_ROWS.to_owned());
        }
        if self.refresh.is_some() && !core.samples() {
            warnings.push("--refresh does nothing here; it is for --panel and --core text".to_owned());
        }
        if self.utf8 && core != Core::Terminal {
            warnings.push("--utf8 does nothing here; it is for the terminal".to_owned());
        }
        if self.baud.is_some() && core != Core::Terminal {
            warnings.push("--baud does nothing here; it is for the terminal".to_owned());
        }
        Ok((config, warnings))
    }
}

const SWAPPED_ROWS: &str = "self-repair initialises the module again every second, after which some WS0010 users \
    report swapped rows; if yours swap, give --heal off, or to keep the repair without this warning, --heal 1s";

#[derive(Args)]
pub struct PinOptions {
    /// Move a signal to a header pin (e=A2) or an FPGA pad (e=pad:M1); may be repeated
    #[arg(long, value_name = "SIGNAL=PIN", value_delimiter = ',')]
    pin: Vec<PinChoice>,
    /// A module whose own connector decides the pins: pmod-clp [default: none, which is loose wires]
    #[arg(long = "module", value_name = "KIND", value_parser = plug)]
    plug: Option<PlugChoice>,
}

#[derive(Clone, Copy)]
struct PlugChoice(Option<Plug>);

fn plug(text: &str) -> Result<PlugChoice> {
    Ok(PlugChoice(if text.trim().eq_ignore_ascii_case(Plug::NONE) { None } else { Some(text.parse()?) }))
}

impl PinOptions {
    fn plug(&self) -> Option<Plug> {
        self.plug.and_then(|choice| choice.0)
    }

    pub fn is_given(&self) -> bool {
        self.plug.is_some() || !self.pin.is_empty()
    }

    /// These options as a core's header has them. Moved pins are checked, so that they can only be names.
    pub fn for_header(&self, board: &Board, config: &Config, terminal: bool) -> Result<Option<String>> {
        if !self.pin.is_empty() {
            let mut config = *config;
            config.clock = board.frequency;
            Wiring::new(board, &config, terminal, self.plug(), &self.pin)?;
        }
        Ok(board.wiring_options(self.plug(), &self.pin))
    }

    pub fn wiring<'a>(
        &self,
        board: &'a Board,
        config: &Config,
        terminal: bool,
        warnings: &mut Vec<String>,
    ) -> Result<Wiring<'a>> {
        let wiring = Wiring::new(board, config, terminal, self.plug(), &self.pin)?;
        warnings.extend(wiring.read_hazard().map(str::to_owned));
        Ok(wiring)
    }
}

#[derive(Args)]
pub struct PanelOptions {
    /// A template: text with fields for live values, as in 'Temp {t:i12/16:.1}°C'
    #[arg(long, value_name = "TEMPLATE", allow_hyphen_values = true, group = "content")]
    panel: Option<String>,
    /// A file that holds a template
    #[arg(long, value_name = "FILE", group = "content")]
    panel_file: Option<PathBuf>,
    /// In --panel, read \u{b0} as the character with that number
    #[arg(long, requires = "panel")]
    escaped: bool,
    /// What errors call the template, if not its option or its file.
    #[arg(skip)]
    pub origin: Option<String>,
}

impl PanelOptions {
    pub fn is_given(&self) -> bool {
        self.panel.is_some() || self.panel_file.is_some()
    }

    pub fn file(&self) -> Option<&Path> {
        self.panel_file.as_deref()
    }

    /// The template, with names that `language` allows if it is to be written in one.
    pub fn template(
        &self,
        config: &Config,
        language: Option<Language>,
        warnings: &mut Vec<String>,
    ) -> Result<Option<Template>> {
        let (text, origin) = match (&self.panel, self.file()) {
            (Some(text), _) if self.escaped => (unescape(text)?, "--panel".to_owned()),
            (Some(text), _) => (text.clone(), "--panel".to_owned()),
            (_, Some(path)) => (read_text(path)?, path.display().to_string()),
            _ => return Ok(None),
        };
        let origin = self.origin.clone().unwrap_or(origin);
        ensure!(!text.trim().is_empty(), "{origin}: the template is empty; write one such as Count {{n:u16}}");
        let template = Template::new(&text, config).context(origin.clone())?;
        Design::panel(&template).check_fields(language).context(origin)?;
        warnings.extend(template.warnings()?);
        Ok(Some(template))
    }
}

/// Gives `--host` a reason where it cannot be had.
#[derive(Args)]
pub struct NoHost {
    #[arg(long, hide = true, value_parser = no_host)]
    host: Option<String>,
}

fn no_host(_: &str) -> Result<String> {
    bail!(
        "only `verilog` and `vhdl` write a core with a host; here, leave out --host. A stream shows the same as \
         the serial line, so to see it run `sim --terminal --input FILE`"
    )
}

#[derive(Args)]
#[command(next_help_heading = "What to show (default: a greeting)")]
pub struct ContentOptions {
    /// Text to show; a newline or \n starts a row, and long rows wrap
    #[arg(long, allow_hyphen_values = true, group = "content")]
    text: Option<String>,
    /// A script to run: text, instructions, custom characters, pauses and loops
    #[arg(long, value_name = "FILE", group = "content")]
    pub script: Option<PathBuf>,
    /// Show what arrives on the serial port
    #[arg(long, group = "content")]
    pub terminal: bool,
    #[command(flatten)]
    pub panel: PanelOptions,
    #[command(flatten)]
    host: NoHost,
}

impl ContentOptions {
    pub fn core(&self) -> Core {
        if self.terminal {
            Core::Terminal
        } else if self.panel.is_given() {
            Core::Panel
        } else {
            Core::Controller
        }
    }

    /// How to show this on a board whose tools need a project.
    pub fn way_to_a_project(&self, board: &str) -> String {
        let new = format!("hd44780-hdl new DIR --board {board}");
        let content = match self.core() {
            _ if self.script.is_some() => {
                return format!(
                    "a project takes no script. For fixed words, `{new} --text ...` writes one. For words that move, \
                     drive the text core from your own logic, as examples/verilog/scroll.v and examples/vhdl/scroll.vhd do"
                );
            }
            Core::Terminal => " --terminal",
            Core::Panel if self.panel.file().is_some() => " --panel-file ...",
            Core::Panel => " --panel ...",
            _ if self.text.is_some() => " --text ...",
            _ => "",
        };
        format!("`{new}{content}` writes a project for it")
    }

    /// The file that is read, which no output may replace.
    pub fn file(&self) -> Option<&Path> {
        self.script.as_deref().or(self.panel.file())
    }

    pub fn assemble(&self, config: &Config, target: Target) -> Result<Assembly> {
        match &self.script {
            Some(path) => content::load(path, config, target),
            None => content::lay_out(self.text.as_deref().unwrap_or(content::greeting(config.geometry)), config),
        }
    }
}

#[derive(Args)]
#[command(next_help_heading = "The result")]
pub struct ModelOptions {
    /// Write a picture of the module
    #[arg(long, value_name = "FILE")]
    pub png: Option<PathBuf>,
    /// Print one JSON object and nothing else
    #[arg(long)]
    pub json: bool,
    /// The frequency of the simulated LCD's oscillator; a slower one is busy for longer
    #[arg(long, default_value = "270kHz", value_name = "FREQUENCY", value_parser = oscillator)]
    pub osc: Frequency,
}

fn oscillator(text: &str) -> Result<Frequency> {
    let frequency: Frequency = text.parse()?;
    let plausible = (Frequency::khz(1)..=Frequency::mhz(10)).contains(&frequency);
    ensure!(plausible, "{frequency} is out of range; give 1 kHz to 10 MHz (real parts run at 190kHz to 350kHz)");
    Ok(frequency)
}
