//! What `verilog` and `vhdl` share.

use super::options::{CoreOptions, PanelOptions};
use super::{Status, output};
use crate::device::{BusHost, Core, Language};
use crate::emit::{Design, Source};
use crate::files::Destination;
use anyhow::{Result, ensure};
use clap::Args;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Export {
    /// panel (live values), display (a text buffer), terminal (a serial line) or controller (commands in)
    /// [default: panel with a template, else controller]
    #[arg(long)]
    core: Option<Core>,
    #[command(flatten)]
    panel: PanelOptions,
    /// Put the display or the controller on a CPU's bus: wishbone, axi-lite, apb or avalon;
    /// or give the terminal bytes, not a serial line: stream
    #[arg(long, value_name = "BUS")]
    host: Option<BusHost>,
    /// With --host: write a C header for it
    #[arg(long, value_name = "FILE")]
    c_header: Option<PathBuf>,
    /// The module's name [default: hd44780_ and the core's]
    #[arg(long)]
    name: Option<String>,
    /// Where to write [default: standard output]
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    options: CoreOptions,
}

impl Export {
    pub fn file(&self) -> Option<&Path> {
        self.output.as_deref().filter(|&path| path != Path::new("-"))
    }

    /// `print` gives the text, and the name and text of each file that goes beside it.
    pub fn write(
        &self,
        language: Language,
        print: impl Fn(&Source) -> Result<(String, Vec<(String, String)>)>,
    ) -> Result<Status> {
        let core = self.core.unwrap_or(match self.host {
            _ if self.panel.is_given() => Core::Panel,
            Some(BusHost::Stream) => Core::Terminal,
            _ => Core::Controller,
        });
        ensure!(
            core == Core::Panel || !self.panel.is_given(),
            "a template is for the panel core; leave out --core {core}"
        );
        let (config, mut warnings) = self.options.config_for_file(core)?;
        if self.host == Some(BusHost::Stream) && self.options.baud.is_some() {
            warnings.push("--baud does nothing here; a stream has no serial line".to_owned());
        }
        let name = self.name.clone().unwrap_or(format!("hd44780_{core}"));
        let design = self
            .panel
            .template(&config, Some(language), &mut warnings)?
            .map_or(Design::new(core, &config), |template| Design::panel(&template));
        let design = self.host.into_iter().fold(design, Design::host);
        warnings.extend(design.warnings(&name, language));
        let header = self.c_header.as_ref().map(|_| design.c_header(&name)).transpose()?;
        let (text, beside) = print(&design.source(&name, language)?)?;

        let mut files: Vec<(PathBuf, &str)> = Vec::new();
        if let Some(path) = self.file() {
            files.extend(beside.iter().map(|(name, text)| (path.with_file_name(name), text.as_str())));
            files.push((path.to_owned(), &text));
        }
        files.extend(self.c_header.clone().zip(header.as_deref()));
        // Every file is found writable before any is written.
        let mut destinations: Vec<Destination> = Vec::new();
        for (path, _) in &files {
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
