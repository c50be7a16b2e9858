//! What `verilog` and `vhdl` share.

use super::options::{CoreOptions, PanelOptions, PinOptions};
use super::{Status, output};
use crate::device::{BusHost, Core, Language};
use crate::emit::{Design, RamInit, Source};
use crate::files::{Destination, read_text};
use crate::synth::project::check_instances;
use anyhow::{Context, Result, ensure};
use clap::Args;
use std::path::{Path, PathBuf};

/// How a core is written.
#[derive(Clone, Copy, PartialEq)]
pub enum Form {
    Vhdl,
    Verilog(RamInit),
    /// rust-hdl's own Verilog.
    Raw,
}

impl Form {
    pub fn language(self) -> Language {
        if self == Form::Vhdl { Language::Vhdl } else { Language::Verilog }
    }

    fn option(self) -> Option<String> {
        match self {
            Form::Raw => Some("--raw".to_owned()),
            Form::Verilog(RamInit::Files) => Some("--ram-init files".to_owned()),
            _ => None,
        }
    }

    /// The text, and the name and text of each file that goes beside it.
    pub fn print(self, source: &Source) -> Result<(String, Vec<(String, String)>)> {
        match self {
            Form::Vhdl => Ok((source.vhdl()?, Vec::new())),
            Form::Verilog(ram_init) => source.verilog(ram_init),
            Form::Raw => Ok((source.raw(), Vec::new())),
        }
    }
}

#[derive(Args)]
pub struct Export {
    /// panel (live values), text (a string for each row), display (a text buffer), terminal (a serial line) or controller (commands in)
    /// Which core [default: panel if there is a template, else controller]
    #[arg(long)]
    core: Option<Core>,
    #[command(flatten)]
    pub panel: PanelOptions,
    /// Put the display or the controller on a CPU's bus: wishbone, axi-lite, apb or avalon;
    /// or give the terminal bytes, not a serial line: stream
    #[arg(long, value_name = "BUS")]
    host: Option<BusHost>,
    /// With --host: write a C header for it
    #[arg(long, value_name = "FILE")]
    pub c_header: Option<PathBuf>,
    /// The reset's active level: high gives the port rst, and low gives rstn
    #[arg(long, value_name = "LEVEL", default_value = "high", value_parser = ["high", "low"], ignore_case = true)]
    reset: String,
    /// In VHDL, with a panel or the text core: its inputs are unsigned, signed or string, and not std_logic_vector
    #[arg(long)]
    typed: bool,
    /// Write nothing, and fail, if the panel's instance in this file leaves a field unconnected
    #[arg(long, value_name = "FILE")]
    top: Option<PathBuf>,
    /// The module's name [default: hd44780_ and the core's]
    #[arg(long)]
    name: Option<String>,
    /// Where to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    pub options: CoreOptions,
    #[command(flatten, next_help_heading = "The wiring, which is only noted in the header, for the page to show")]
    pins: PinOptions,
}

impl Export {
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != Path::new("-"))
    }

    pub fn core(&self) -> Core {
        self.core.unwrap_or(match self.host {
            _ if self.panel.is_given() => Core::Panel,
            Some(BusHost::Stream) => Core::Terminal,
            _ => Core::Controller,
        })
    }

    pub fn name(&self) -> String {
        self.name.clone().unwrap_or(self.core().module_name())
    }

    /// The options that say how its project is wired, if any were given.
    pub fn wiring(&self) -> Result<Option<String>> {
        if !self.pins.is_given() {
            return Ok(None);
        }
        let board = self.options.board.as_ref().context("--module and --pin are for a board; add --board")?;
        self.pins.for_header(board, &self.options.config_for_file(self.core())?.0, self.core() == Core::Terminal)
    }

    /// The design, its name, and warnings about it.
    pub fn design(&self, form: Form) -> Result<(Design, String, Vec<String>)> {
        let (core, name, language) = (self.core(), self.name(), form.language());
        ensure!(
            !self.typed || language == Language::Vhdl,
            "--typed is for `vhdl`, since Verilog has only vectors; leave it out"
        );
        ensure!(
            !self.typed || core.samples(),
            "--typed gives types to a panel's fields or the text core's rows; add --panel or --core text, or leave it out"
        );
        ensure!(
            core == Core::Panel || !self.panel.is_given(),
            "a template is for the panel core; leave out --core {core}"
        );
        let (config, mut warnings) = self.options.config_for_file(core)?;
        if self.host == Some(BusHost::Stream) && self.options.baud.is_some() {
            warnings.push("--baud does nothing here; a stream has no serial line".to_owned());
        }
        let design = self
            .panel
            .template(&config, Some(language), &mut warnings)?
            .map_or(Design::new(core, &config), |template| Design::panel(&template));
        let design = self.host.into_iter().fold(design, Design::host);
        let design = if self.reset.eq_ignore_ascii_case("low") { design.with_low_reset() } else { design };
        let design = if self.typed { design.with_typed_ports() } else { design };
        warnings.extend(design.warnings(&name, language));
        Ok((design.noting(self.wiring()?.or(self.options.listed_board())).noting(form.option()), name, warnings))
    }

    pub fn write(&self, form: Form) -> Result<Status> {
        self.write_design(self.design(form)?, form)
    }

    /// Writes what `design` gave.
    pub fn write_design(&self, design: (Design, String, Vec<String>), form: Form) -> Result<Status> {
        let ((design, name, mut warnings), language) = (design, form.language());
        let header = self.c_header.as_ref().map(|_| design.c_header(&name)).transpose()?;
        let (text, mut beside) = form.print(&design.source(&name, language)?)?;
        if let Some(top) = &self.top {
            let source = (top.display().to_string(), read_text(top)?);
            warnings.extend(check_instances(&design, &name, &[source], language)?);
        }
        if let Some(path) = self.file().filter(|path| path.is_file() || !path.exists())
            && let Some(component) =
                design.component(&name, &path.file_name().unwrap_or_default().to_string_lossy(), language)
        {
            // Users wrote such files by hand before this command did.
            match read_text(&path.with_file_name(&component.0)) {
                Ok(text) if !text.contains("Generated by hd44780-hdl") => {
                    warnings.push(format!("{} is not ours, so it was left as it is", component.0));
                }
                _ => beside.push(component),
            }
        }

        let mut files: Vec<(PathBuf, &str)> = Vec::new();
        if let Some(path) = self.file() {
            files.extend(beside.iter().map(|(name, text)| (path.with_file_name(name), text.as_str())));
            files.push((path.to_owned(), &text));
        }
        files.extend(self.c_header.clone().zip(header.as_deref()));
        // Every file is found writable before any is written.
        let mut destinations: Vec<Destination> = Vec::new();
        for (path, _) in &files {
            Destination::new(path, self.top.as_deref())?;
            let destination = Destination::new(path, self.panel.file())?;
            ensure!(
                !destinations.contains(&destination),
                "two outputs are both {}; give each its own name",
                path.display()
            );
            destinations.push(destination);
        }
        destinations.iter().zip(&files).try_for_each(|(destination, file)| destination.write(file.1.as_bytes()))?;
        if self.file().is_none() {
            output::print(&text)?;
        }
        output::warn(&warnings);
        Ok(Status::Success)
    }
}
