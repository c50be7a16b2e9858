//! `check`

use super::options::{ModelOptions, ModuleOptions};
use super::recall::Recalled;
use super::{Status, output};
use crate::check::{Finding, Mapping, Recording, ReplayOptions, check};
use crate::device::{Frequency, Profile, Time};
use crate::files::{Destination, SharedFile};
use crate::report::check::{self as report, Extent};
use anyhow::{Context, Result, anyhow, ensure};
use clap::Args;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

/// Instructions listed without `--all`.
const LISTED: usize = 40;

#[derive(Args)]
pub struct Arguments {
    /// A VCD, FST, CSV or PulseView (.sr) file
    file: PathBuf,
    /// Say which signal is which LCD pin, as in e=tb.strobe or db=port[7:4]; may be repeated
    #[arg(long, value_name = "PIN=SIGNAL", value_delimiter = ',')]
    map: Vec<Mapping>,
    /// A capture's sample rate, as in 24MHz [default: what the file says]
    #[arg(long, value_name = "FREQUENCY", conflicts_with = "sample_period")]
    sample_rate: Option<Frequency>,
    /// The same as a period, as in 1us; 0 for exact times
    #[arg(long, value_name = "TIME")]
    sample_period: Option<Time>,
    /// What one step of the file's times stands for, if the file does not say or is wrong, as in 1ns
    #[arg(long, value_name = "TIME")]
    timescale: Option<Time>,
    /// The recording starts after the LCD was initialised
    #[arg(long, alias = "initialized")]
    initialised: bool,
    /// List every instruction, not just the first 40
    #[arg(long)]
    all: bool,
    /// Print only the last screen, the verdict and the causes
    #[arg(long, conflicts_with_all = ["all", "frames", "json"])]
    brief: bool,
    /// Print each screen that stayed for 20 ms or more
    #[arg(long)]
    frames: bool,
    #[command(flatten)]
    module: ModuleOptions,
    /// Take all of the module's options from the header of this core
    #[arg(long, value_name = "FILE", conflicts_with = "ModuleOptions")]
    module_of: Option<PathBuf>,
    #[command(flatten)]
    model: ModelOptions,
}

impl Arguments {
    pub fn options(&self) -> Result<ReplayOptions<'_>> {
        ensure!(self.timescale != Some(Time::ZERO), "--timescale cannot be zero; give it as in 1ns");
        let core = self.module_of.as_deref().map(|path| Recalled::read(path)?.export_as_it_is()).transpose()?;
        let module = core.as_ref().map_or(&self.module, |export| &export.options.module);
        let config = module.config(Profile::hd44780())?;
        config.validate_module()?;
        Ok(ReplayOptions {
            config,
            bus: module.bus,
            oscillator: self.model.osc,
            mappings: &self.map,
            sample_period: self.sample_period.or(self.sample_rate.map(|rate| rate.time(1))),
            timescale: self.timescale,
            initialised: self.initialised,
        })
    }
}

/// The file, or a copy of what comes through a pipe.
fn open(path: &Path) -> Result<SharedFile> {
    let mut file = File::open(path)?;
    if !file.metadata()?.is_file() {
        // An endless device is found out by its start.
        let mut start = Vec::new();
        file.by_ref().take(1 << 16).read_to_end(&mut start)?;
        Recording::recognise(&SharedFile::new(io::Cursor::new(start.clone()))?)?;
        let mut copy = tempfile::tempfile()?;
        io::copy(&mut start.chain(file), &mut copy)?;
        file = copy;
    }
    Ok(SharedFile::new(file)?)
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let (Arguments { file, model, all, frames, .. }, options) = (arguments, arguments.options()?);
    let png = model.png.as_deref().map(|path| Destination::new(path, Some(file))).transpose()?;
    let result = output::silently(|| match check(open(file)?, &options)? {
        Finding::Sure(result) => Ok(result),
        Finding::Unsure(likeliest) => Err(anyhow!(report::choices(&likeliest))),
    });
    let result = result.with_context(|| format!("cannot check {}", file.display()))?;
    if let Some(destination) = png {
        destination.write(&result.lcd.glass().png()?)?;
    }
    if model.json {
        output::print(&format!("{}\n", report::json(&result)))?;
    } else if arguments.brief {
        output::print(&report::brief(&result, output::prose_width()))?;
        output::warn(&result.warnings);
    } else {
        let instructions = if *all { usize::MAX } else { LISTED };
        let extent = Extent { instructions, frames: *frames, width: output::width(), prose: output::prose_width() };
        output::print(&report::text(&result, extent))?;
        output::warn(&result.warnings);
    }
    Ok(Status::of(&result.lcd))
}
