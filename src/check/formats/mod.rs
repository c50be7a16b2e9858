//! The first stage: opens a recording of any format, and streams the changes of chosen signals.

mod dialect;
mod dump;
mod guard;
mod plain_vcd;
mod session;
mod table;
mod timebase;
mod wire;

pub use timebase::{Pass, Timebase};
pub use wire::{Tap, Wire, list};

use crate::device::{Frequency, Time};
use crate::files::SharedFile;
use anyhow::{Result, bail, ensure};
use std::ops::ControlFlow;

/// What a file shows of one bit.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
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
    /// A CSV's times are picoseconds, since its reader has applied their unit.
    Converted,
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
#[derive(Clone, Default)]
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
    pub source: SharedFile,
    pub header: Header,
    timescale: Option<Time>,
    /// It is open already for the first time.
    unused: std::cell::Cell<Option<Box<dyn Format>>>,
}

impl Recording {
    /// `timescale` is the unit of its times, if the user has given that.
    pub fn open(source: SharedFile, timescale: Option<Time>) -> Result<Recording> {
        let format = sniff(&source)?(&source, timescale)?;
        Ok(Recording { header: format.header(), unused: Some(format).into(), source, timescale })
    }

    /// Refuses what is no recording, by its start alone.
    pub fn recognise(start: &SharedFile) -> Result<()> {
        sniff(start).map(drop)
    }

    pub fn stream(&self, signals: &[usize], sink: &mut Sink) -> Ending {
        match self.unused.take().map_or_else(|| sniff(&self.source)?(&self.source, self.timescale), Ok) {
            Ok(format) => format.stream(signals, sink),
            Err(error) => Ending { time: 0, damage: Some(format!("{error:#}")) },
        }
    }
}

/// The commands are as public projects' scripts have them; none was run here.
const GETTING_A_VCD: &str =
    "A simulator's own .wdb or .wlf cannot be read. For a VCD, restart the simulation and type in its console:
  Vivado:    open_vcd dump.vcd; log_vcd [get_objects -r /*]; run 200 ms; close_vcd
  ModelSim:  vcd file dump.vcd; vcd add -r /*; run 200 ms; vcd flush
  ISim:      vcd dumpfile dump.vcd; vcd dumpvars -m / -l 0; run 200 ms; vcd dumpflush";

type Opener = fn(&SharedFile, Option<Time>) -> Result<Box<dyn Format>>;

fn sniff(source: &SharedFile) -> Result<Opener> {
    let (start, text) = source.start()?;
    ensure!(!text.trim().is_empty(), "it is empty; did the simulation or the capture run?");
    Ok(match start[..] {
        // The header block of an FST is of type 0 and 329 bytes long, unless the whole file is packed.
        [0, 0, 0, 0, 0, 0, 0, 1, 0x49, ..] | [0xFE, 0, ..] => |source, _| dump::open_fst(source),
        [b'P', b'K', 3 | 5, ..] => |source, _| session::open(source),
        [0x1F, 0x8B, ..] => bail!("it is compressed; unpack it with gunzip first"),
        _ if text.trim_start().starts_with('$') || text.starts_with("META ") && text.contains("$var") => {
            |source, _| dump::open_vcd(source)
        }
        _ if text.starts_with("GHDLwave") => bail!("it is a GHW file; run GHDL with --vcd=FILE or --fst=FILE"),
        _ if dialect::Dialect::of(&text).is_some() => table::open,
        _ => bail!(
            "it is neither VCD nor FST, nor an analyser's CSV or .sr; export the waveform in one of those formats, \
            or in a CSV head the column of times \"Time [s]\", or [ms], [us] or [ns].\n{GETTING_A_VCD}"
        ),
    })
}
