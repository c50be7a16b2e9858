//! Opens a waveform of either format, and streams the changes of chosen signals.

use super::tidy::Tidy;
use crate::device::Frequency;
use crate::files::Encoding;
use anyhow::{Result, anyhow, bail, ensure};
use std::convert::Infallible;
use std::fs::File;
use std::io::{BufRead, BufReader, Seek};
use std::panic::{self, AssertUnwindSafe};
use std::path::Path;
use std::sync::{Arc, OnceLock};
use wellen::stream::{Filter, StreamError, StreamingWaveform};
use wellen::{Hierarchy, LoadOptions, SignalRef, SignalValueRef};

/// The header block of an FST: type 0, 329 bytes long.
const FST_HEADER: [u8; 9] = [0, 0, 0, 0, 0, 0, 0, 1, 0x49];
const FST_PACKED: [u8; 2] = [0xFE, 0];

enum Format {
    Vcd(StreamingWaveform<Tidy>),
    Fst(StreamingWaveform<BufReader<File>>),
}

pub struct Waveform {
    format: Format,
    pub sample_rate: Option<Frequency>,
    damage: Arc<OnceLock<String>>,
}

/// `wellen` panics on some malformed files; this makes that an error like the others.
fn guarded<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    let hook = panic::take_hook();
    panic::set_hook(Box::new(|_| {}));
    let result = panic::catch_unwind(AssertUnwindSafe(work));
    panic::set_hook(hook);
    result.unwrap_or_else(|_| Err(anyhow!("it holds something malformed")))
}

/// The first line of one of `wellen`'s errors, which may quote any amount of the file.
fn brief(error: wellen::WellenError) -> anyhow::Error {
    let text = match error {
        wellen::WellenError::FailedToLoad(_, reason) => reason,
        other => other.to_string(),
    };
    anyhow!("{}", text.chars().take_while(|c| !c.is_control()).take(120).collect::<String>())
}

fn header<R: BufRead + Seek + Send + Sync + 'static>(reader: R) -> Result<StreamingWaveform<R>> {
    guarded(|| wellen::stream::read(reader, &LoadOptions::default()).map_err(brief))
}

impl Waveform {
    pub fn open(path: &Path) -> Result<Waveform> {
        let mut reader = BufReader::new(File::open(path)?);
        let start = reader.fill_buf()?;
        if start.starts_with(&FST_HEADER) || start.starts_with(&FST_PACKED) {
            let hint = "an FST names its signals at its end, so let the simulation finish, or dump a VCD";
            let fst = header(reader).map_err(|error| anyhow!("it is a cut-off or damaged FST ({error}); {hint}"))?;
            return Ok(Waveform { format: Format::Fst(fst), sample_rate: None, damage: Arc::default() });
        }
        let (encoding, mark) = Encoding::detect(start);
        let text = encoding.decode(&start[mark..]);
        ensure!(!text.trim().is_empty(), "it is empty; did the simulation or the capture run?");
        match start {
            _ if text.trim_start().starts_with('$') || text.starts_with("META ") => {}
            [b'P', b'K', ..] => {
                bail!("it is a zip file; for a sigrok session, run sigrok-cli -i FILE -O vcd -o FILE.vcd")
            }
            [0x1F, 0x8B, ..] => bail!("it is compressed; unpack it with gunzip first"),
            _ if text.starts_with("GHDLwave") => bail!("it is a GHW file; run GHDL with --vcd=FILE or --fst=FILE"),
            _ => bail!("it is neither VCD nor FST; export the waveform in one of those formats"),
        }
        reader.consume(mark);
        let tidy = Tidy::new(Box::new(reader), encoding)?;
        let (sample_rate, damage) = (tidy.sample_rate, tidy.damage.clone());
        let vcd = header(tidy).map_err(|error| anyhow!("its header is not valid VCD ({error}); export it again"))?;
        Ok(Waveform { format: Format::Vcd(vcd), sample_rate, damage })
    }

    pub fn hierarchy(&self) -> &Hierarchy {
        match &self.format {
            Format::Vcd(vcd) => vcd.hierarchy(),
            Format::Fst(fst) => fst.hierarchy(),
        }
    }

    /// Gives every change of `signals` in order of time, and says why if it could not reach the end.
    pub fn stream(
        self,
        signals: &[SignalRef],
        mut change: impl FnMut(u64, SignalRef, SignalValueRef),
    ) -> Option<String> {
        let each = |time: u64, signal: SignalRef, value: SignalValueRef| -> Result<(), Infallible> {
            change(time, signal, value);
            Ok(())
        };
        let filter = Filter::include_signals(signals);
        let result = guarded(|| {
            match self.format {
                Format::Vcd(mut vcd) => vcd.stream_changes(filter, each),
                Format::Fst(mut fst) => fst.stream_changes(filter, each),
            }
            .map_err(|StreamError::Wellen(error)| brief(error))
        });
        result.err().map(|error| format!("it is damaged ({error})")).or(self.damage.get().cloned())
    }
}
