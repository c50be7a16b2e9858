//! A PulseView session: a zip of its settings and of chunks of raw samples.

use super::{Ending, Format, Header, Level, SharedFile, Sink, Step, Wire};
use crate::files::{Reader, unix_lines};
use anyhow::{Context, Result, ensure};
use std::collections::BTreeMap;
use std::io::Read;
use zip::ZipArchive;

const MOST_SAMPLE_BYTES: u64 = 4 << 30;
const MOST_METADATA_BYTES: u64 = 1 << 20;

struct Session {
    archive: ZipArchive<Reader>,
    settings: BTreeMap<String, String>,
    /// Each chunk's number in the archive and its stated length, in order of time.
    chunks: Vec<(usize, u64)>,
    /// Bytes in a sample.
    unit: usize,
}

pub(super) fn open(source: &SharedFile) -> Result<Box<dyn Format>> {
    let foreign = "it is a zip file, but no PulseView session; save it again, or export a VCD or a CSV";
    let mut archive = ZipArchive::new(source.reader()).ok().context(foreign)?;
    let mut metadata = String::new();
    archive
        .by_name("metadata")
        .ok()
        .context(foreign)?
        .take(MOST_METADATA_BYTES)
        .read_to_string(&mut metadata)
        .context(foreign)?;
    let setting =
        |line: &str| line.split_once('=').map(|(key, value)| (key.trim().to_lowercase(), value.trim().to_owned()));
    let settings: BTreeMap<String, String> = unix_lines(&metadata).lines().filter_map(setting).collect();
    let unit = settings.get("unitsize").and_then(|unit| unit.parse().ok()).filter(|unit| (1..=8).contains(unit));
    let unit = unit.context("its metadata gives no unitsize of 1 to 8 bytes; it needs logic channels")?;

    let mut chunks = BTreeMap::new();
    for index in 0..archive.len() {
        let entry = archive.by_index_raw(index).context("its zip is damaged; save it again")?;
        // Old sessions have one chunk, with no number.
        let name = String::from_utf8_lossy(entry.name_raw());
        let number = if name == "logic-1" {
            Some(0)
        } else {
            name.strip_prefix("logic-1-").and_then(|number| number.parse::<u64>().ok())
        };
        chunks.extend(number.map(|number| (number, (index, entry.size()))));
    }
    let bytes = chunks.values().fold(0, |sum: u64, chunk| sum.saturating_add(chunk.1));
    ensure!(
        bytes <= MOST_SAMPLE_BYTES,
        "it unpacks to more than the limit of 4 GiB; save a shorter range, or export a VCD"
    );
    Ok(Box::new(Session { archive, settings, chunks: chunks.into_values().collect(), unit }))
}

impl Format for Session {
    fn header(&self) -> Header {
        let probe = |bit: usize| {
            self.settings.get(&format!("probe{}", bit + 1)).map(|name| Wire::new(name, name, bit, 1, None))
        };
        let sample_rate = self.settings.get("samplerate").and_then(|rate| rate.parse().ok());
        Header {
            wires: (0..8 * self.unit).filter_map(probe).collect(),
            step: Step::Sample,
            sample_rate,
            is_capture: true,
        }
    }

    fn stream(mut self: Box<Self>, signals: &[usize], sink: &mut Sink) -> Ending {
        let mask = signals.iter().fold(0_u64, |mask, bit| mask | 1 << bit);
        let (mut time, mut last, mut bytes) = (0, None, Vec::new());
        let mut run = || -> Result<()> {
            for &(index, length) in &self.chunks {
                // A chunk may be longer than it says.
                let mut chunk = self.archive.by_index(index)?.take(length + 1);
                while chunk.by_ref().take(1 << 20).read_to_end(&mut bytes)? > 0 {
                    ensure!(chunk.limit() > 0, "a chunk is longer than it says");
                    for sample in bytes.chunks_exact(self.unit) {
                        let sample = sample.iter().rfold(0, |sample, &byte| sample << 8 | u64::from(byte)) & mask;
                        let changed = last.replace(sample).map_or(mask, |last| last ^ sample);
                        for &bit in signals.iter().take_while(|_| changed != 0).filter(|&bit| changed >> bit & 1 == 1) {
                            if sink(time, bit, &|_| Level::of_bit(sample, bit)).is_break() {
                                return Ok(());
                            }
                        }
                        time += 1;
                    }
                    bytes.drain(..bytes.len() / self.unit * self.unit);
                }
            }
            Ok(())
        };
        let damage = run().err().map(|error| format!("it is damaged ({error})"));
        Ending { time, damage }
    }
}
