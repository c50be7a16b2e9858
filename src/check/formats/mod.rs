//! Opens a recording of any format, and streams the changes of chosen signals.

mod dialect;
mod dump;
mod guard;
mod session;
mod table;
mod tidy;

use super::wire::Wire;
use crate::device::Frequency;
use crate::files::Encoding;
use anyhow::{Result, bail, ensure};
use std::fs::File;
use std::io::{self, Read};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use tempfile::NamedTempFile;

/// What a file shows of one bit.
#[derive(Clone, Copy, PartialEq)]
pub enum Level {
    Low,
    High,
    Floating,
    Unknown,
}

impl Level {
    pub fn of_bit(word: u64, bit: usize) -> Level {
        if word >> bit & 1 == 1 { Level::High } else { Level::Low }
    }
}

/// Takes a time in the file's steps, a signal, and the level of each of its bits from the rightmost.
pub type Sink<'a> = dyn FnMut(u64, usize, &dyn Fn(u32) -> Level) -> ControlFlow<()> + 'a;

/// How long one of a file's time steps is.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Femtoseconds(u128),
    /// One sample.
    Sample,
    Unstated,
}

pub struct Header {
    pub wires: Vec<Wire>,
    pub step: Step,
    pub sample_rate: Option<Frequency>,
    /// An analyser made it, so time zero is not power-on.
    pub is_capture: bool,
}

/// How a stream ended.
#[derive(Default)]
pub struct Ending {
    /// The last time in the file, as far as is known.
    pub time: u64,
    /// Why the end was not reached.
    pub damage: Option<String>,
}

trait Format {
    fn header(&self) -> Header;
    /// Gives every change of `signals` in order of time.
    fn stream(self: Box<Self>, signals: &[usize], sink: &mut Sink) -> Ending;
}

/// A file that can be streamed any number of times.
pub struct Recording {
    path: PathBuf,
    pub header: Header,
    /// It is open already for the first time.
    unused: std::cell::Cell<Option<Box<dyn Format>>>,
    /// A copy of what came through a pipe.
    _copy: Option<NamedTempFile>,
}

impl Recording {
    pub fn open(path: &Path) -> Result<Recording> {
        let mut file = File::open(path)?;
        let copy = (!file.metadata()?.is_file()).then(NamedTempFile::new).transpose()?;
        if let Some(mut copy) = copy.as_ref() {
            // An endless device is found out by its start.
            io::copy(&mut file.by_ref().take(START as u64), &mut copy)?;
            sniff(copy.path())?;
            io::copy(&mut file, &mut copy)?;
        }
        let path = copy.as_ref().map_or(path, |copy| copy.path()).to_owned();
        let format = sniff(&path)?(&path)?;
        Ok(Recording { header: format.header(), unused: Some(format).into(), path, _copy: copy })
    }

    pub fn stream(&self, signals: &[usize], sink: &mut Sink) -> Ending {
        match self.unused.take().map_or_else(|| sniff(&self.path)?(&self.path), Ok) {
            Ok(format) => format.stream(signals, sink),
            Err(error) => Ending { time: 0, damage: Some(format!("{error:#}")) },
        }
    }
}

/// The bytes that tell a file's format.
const START: usize = 1 << 16;

/// The start of a file as text.
fn start_of(path: &Path) -> io::Result<(Vec<u8>, String)> {
    let mut start = Vec::new();
    File::open(path)?.take(START as u64).read_to_end(&mut start)?;
    let (encoding, mark) = Encoding::detect(&start);
    let text = encoding.decode(&start[mark..]);
    Ok((start, text))
}

type Opener = fn(&Path) -> Result<Box<dyn Format>>;

fn sniff(path: &Path) -> Result<Opener> {
    let (start, text) = start_of(path)?;
    ensure!(!text.trim().is_empty(), "it is empty; did the simulation or the capture run?");
    Ok(match start[..] {
        // The header block of an FST is of type 0 and 329 bytes long, unless the whole file is packed.
        [0, 0, 0, 0, 0, 0, 0, 1, 0x49, ..] | [0xFE, 0, ..] => dump::open_fst,
        [b'P', b'K', 3 | 5, ..] => session::open,
        [0x1F, 0x8B, ..] => bail!("it is compressed; unpack it with gunzip first"),
        _ if text.trim_start().starts_with('$') || text.starts_with("META ") && text.contains("$var") => dump::open_vcd,
        _ if text.starts_with("GHDLwave") => bail!("it is a GHW file; run GHDL with --vcd=FILE or --fst=FILE"),
        _ if dialect::Dialect::of(&text).is_some() => table::open,
        _ => bail!(
            "it is neither VCD nor FST, nor an analyser's CSV or .sr; export the waveform in one of those formats"
        ),
    })
}
