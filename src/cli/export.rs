//! What `verilog` and `vhdl` share.

use super::options::CoreOptions;
use super::{Status, output};
use crate::device::{Core, Language};
use crate::emit::{Design, Source};
use crate::files::Destination;
use anyhow::{Result, ensure};
use clap::Args;
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Export {
    /// controller (commands in), display (a text buffer) or terminal (a serial line)
    #[arg(long, default_value = "controller")]
    core: Core,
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
        let core = self.core;
        let (config, warnings) = self.options.config(core)?;
        let name = self.name.clone().unwrap_or(format!("hd44780_{core}"));
        let (text, beside) = print(&Design::new(core, &config).source(&name, language)?)?;

        let mut files: Vec<(PathBuf, &str)> = Vec::new();
        if let Some(path) = self.file() {
            files.extend(beside.iter().map(|(name, text)| (path.with_file_name(name), text.as_str())));
            files.push((path.to_owned(), &text));
        }
        // Every file is found writable before any is written.
        let mut destinations: Vec<Destination> = Vec::new();
        for (path, _) in &files {
            let destination = Destination::new(path, None)?;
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
