//! VCD and FST, through `wellen`.

use super::guard::{guarded, ours};
use super::plain_vcd::{PlainVcd, Progress};
use super::{Ending, Format, Header, Level, SharedFile, Sink, Step, Wire};
use crate::device::Frequency;
use crate::files::TextReader;
use anyhow::{Result, anyhow};
use std::io::{BufRead, Seek};
use std::sync::Arc;
use std::sync::atomic::Ordering;
use wellen::stream::{Filter, StreamError, StreamingWaveform};
use wellen::{LoadOptions, SignalRef, SignalValueRef};

struct Dump<R: BufRead + Seek> {
    waveform: StreamingWaveform<R>,
    sample_rate: Option<Frequency>,
    progress: Arc<Progress>,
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

pub(super) fn open_fst(source: &SharedFile) -> Result<Box<dyn Format>> {
    let hint = "an FST names its signals at its end, so let the simulation finish, or dump a VCD";
    let waveform =
        header(source.reader()).map_err(|error| anyhow!("it is a cut-off or damaged FST ({error}); {hint}"))?;
    // It may go on long after its last change, and `wellen` does not say.
    let time = guarded(|| Ok(fst_reader::FstReader::open(source.reader())?.get_header().end_time))?.into();
    Ok(Box::new(Dump { waveform, sample_rate: None, progress: Progress { time, ..Progress::default() }.into() }))
}

pub(super) fn open_vcd(source: &SharedFile) -> Result<Box<dyn Format>> {
    let vcd = PlainVcd::new(TextReader::new(source.reader())?)?;
    let (sample_rate, progress) = (vcd.sample_rate, vcd.progress.clone());
    let waveform = header(vcd).map_err(|error| anyhow!("its header is not valid VCD ({error}); export it again"))?;
    Ok(Box::new(Dump { waveform, sample_rate, progress }))
}

impl<R: BufRead + Seek> Format for Dump<R> {
    fn header(&self) -> Header {
        let hierarchy = self.waveform.hierarchy();
        let wire = |var: &wellen::Var| {
            let width = var.length(hierarchy).filter(|&width| width > 0)?;
            let index = var.index().filter(|index| index.width() == width).map(|index| (index.msb(), index.lsb()));
            Some(Wire::new(&var.full_name(hierarchy), var.name(hierarchy), var.signal_ref().index(), width, index))
        };
        let mut wires: Vec<Wire> = hierarchy.all_vars().filter_map(|var| wire(&hierarchy[var])).collect();
        let declared = hierarchy.timescale().and_then(|scale| {
            let exponent = u32::try_from(scale.unit.to_exponent()? + 15).ok()?;
            Some(u128::from(scale.factor) * 10_u128.pow(exponent)).filter(|&step| step > 0)
        });
        // Vivado's ILA says 1 ps, whatever its clock.
        let is_ila = ["_TRIGGER", "_WINDOW"].iter().all(|mark| wires.iter().any(|wire| wire.name == *mark));
        wires.retain(|wire| !(is_ila && ["_TRIGGER", "_WINDOW", "_GAP"].contains(&wire.name.as_str())));
        let is_channel = |wire: &Wire| wire.name.trim_start_matches("Channel_").parse::<u8>().is_ok();
        let by_analyser =
            ["saleae", "sigrok", "dsview"].iter().any(|maker| hierarchy.version().to_lowercase().contains(maker));
        Header {
            step: if is_ila { Step::Sample } else { declared.map_or(Step::Unstated, Step::Femtoseconds) },
            sample_rate: self.sample_rate,
            is_capture: is_ila || by_analyser || wires.iter().any(is_channel),
            wires,
        }
    }

    fn stream(mut self: Box<Self>, signals: &[usize], sink: &mut Sink) -> Ending {
        let signals: Vec<SignalRef> = signals.iter().filter_map(|&index| SignalRef::from_index(index)).collect();
        let each = |time: u64, signal: SignalRef, value: SignalValueRef| {
            let SignalValueRef::BitVec(bits) = value else { return Ok(()) };
            let level = |position: u32| match (position < bits.width()).then(|| bits.get_bit(position).as_ascii()) {
                Some('0' | 'l') => Level::Low,
                Some('1' | 'h') => Level::High,
                Some('z') => Level::Floating,
                _ => Level::Unknown,
            };
            ours(|| sink(time, signal.index(), &level)).continue_value().ok_or(())
        };
        let result = guarded(|| match self.waveform.stream_changes(Filter::include_signals(&signals), each) {
            Err(StreamError::Wellen(error)) => Err(brief(error)),
            _ => Ok(()),
        });
        match result {
            Ok(()) => {
                Ending { time: self.progress.time.load(Ordering::Relaxed), damage: self.progress.damage.get().cloned() }
            }
            Err(error) => Ending { time: 0, damage: Some(format!("it is damaged ({error})")) },
        }
    }
}
