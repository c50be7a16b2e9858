//! Streams a logic analyser's CSV.

use super::dialect::{self, Column, Dialect, is_blank};
use super::wire::split_range;
use super::{Ending, Format, Header, Level, SharedFile, Sink, Step, Wire};
use crate::device::Time;
use crate::files::{Reader, TextReader};
use anyhow::{Context, Result, ensure};
use csv::{ByteRecord, ReaderBuilder};
use std::cell::Cell;
use std::io::{self, Read};
use std::ops::ControlFlow;

/// The changes that are read ahead to tell a bus from a line.
const LOOK_AHEAD: usize = 5000;
const LONGEST_ROW: u64 = 4 << 20;
const ROUNDED: &str =
    "two rows have one time, as when a spreadsheet has rounded the times; use the analyser's own export";

type Change = (u64, usize, String);

struct Table {
    source: SharedFile,
    dialect: Dialect,
    wires: Vec<Wire>,
    /// Every change, if reading ahead came to the end.
    whole: Option<(Vec<Change>, Ending)>,
}

/// Ends the text where one row would take any amount of memory.
struct Rationed<'a>(TextReader<Reader>, &'a Cell<u64>);

impl Read for Rationed<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let count = self.0.read(into)?;
        self.1.set(self.1.get() + count as u64);
        if self.1.get() > LONGEST_ROW { Err(io::Error::other("a row is over the limit of 4 MiB")) } else { Ok(count) }
    }
}

/// The name, and the range of bits, in a heading such as `top/db[7:0]`.
fn ranged(heading: &str) -> Option<(&str, (i64, i64))> {
    let (name, left, right) = split_range::<u16>(heading)?;
    (left.abs_diff(right) < 64).then_some((name.trim(), (left.into(), right.into())))
}

pub(super) fn open(source: &SharedFile, timescale: Option<Time>) -> Result<Box<dyn Format>> {
    let mut dialect = Dialect::of(&source.start()?.1).context("it has changed while it was read")?;
    if let Some(((_, unit), given)) = dialect.time.as_mut().zip(timescale) {
        *unit = given.as_ps() as f64;
    }
    ensure!(
        timescale.is_some() || !dialect.lacks_unit,
        "its times are whole numbers, and their heading has no unit; give the unit, as in --timescale 1us"
    );
    let mut table = Table { source: source.clone(), dialect, wires: Vec::new(), whole: None };
    let count = table.dialect.columns.len();
    let (mut ones, mut changes) = (vec![1_u64; count], Vec::new());
    if !table.dialect.plain {
        // Other damage is met again, and reported, when the file is streamed.
        let mut lettered = vec![false; count];
        let ending = table.rows(&(0..count).collect::<Vec<_>>(), &mut |time, signal, cell| {
            lettered[signal] |= dialect::value(cell, None).is_none() && dialect::value(cell, Some(16)).is_some();
            ones[signal] |= dialect::value(cell, None).or(dialect::value(cell, Some(16))).unwrap_or(0);
            changes.push((time, signal, cell.to_owned()));
            if changes.len() < LOOK_AHEAD { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
        });
        ensure!(!ending.damage.as_ref().is_some_and(|damage| damage.contains(ROUNDED)), ROUNDED);
        table.whole = (changes.len() < LOOK_AHEAD).then_some((changes, ending));
        table
            .dialect
            .columns
            .iter_mut()
            .zip(lettered)
            .filter(|column| column.1)
            .for_each(|column| column.0.radix = Some(16));
    }
    let wire = |(signal, Column { name, .. }): (usize, &Column)| match ranged(name) {
        Some((name, (left, right))) => {
            Wire::new(name, name, signal, left.abs_diff(right) as u32 + 1, Some((left, right)))
        }
        None => Wire::new(
            name,
            name,
            signal,
            if ones[signal] == 1 { 1 } else { (ones[signal].ilog2() + 1).next_power_of_two().max(4) },
            None,
        ),
    };
    table.wires = table.dialect.columns.iter().enumerate().map(wire).collect();
    Ok(Box::new(table))
}

impl Table {
    /// Gives the time, the signal and the cell for each of `signals` whose cell differs from the row before.
    fn rows(&self, signals: &[usize], change: &mut dyn FnMut(u64, usize, &str) -> ControlFlow<()>) -> Ending {
        if let Some((changes, ending)) = &self.whole {
            let mut chosen = changes.iter().filter(|change| signals.contains(&change.1));
            _ = chosen.try_for_each(|(time, signal, cell)| change(*time, *signal, cell));
            return ending.clone();
        }
        let Dialect { delimiter, preamble, time: times, ref columns, .. } = self.dialect;
        let (mut time, mut rows, unbroken) = (0, 0, Cell::new(0));
        let last_column = columns.last().map_or(0, |column| column.index).max(times.map_or(0, |times| times.0));
        let mut run = || -> Result<()> {
            let source = Rationed(TextReader::new(self.source.reader())?, &unbroken);
            let mut reader =
                ReaderBuilder::new().delimiter(delimiter as u8).has_headers(false).flexible(true).from_reader(source);
            let (mut row, mut last, mut zero) = (ByteRecord::new(), ByteRecord::new(), None);
            while reader.read_byte_record(&mut row)? {
                unbroken.set(0);
                if is_blank(row.as_slice()) {
                    continue;
                }
                rows += 1;
                if rows <= preamble {
                    continue;
                }
                if row.len() == 1 {
                    row = row[0].split(|&byte| byte == delimiter as u8).collect();
                }
                let cell = |index: usize| {
                    let text = str::from_utf8(row.get(index)?).ok()?.trim_ascii().trim_matches('"');
                    (!text.is_empty()).then_some(text)
                };
                ensure!(cell(last_column).is_some(), "it is cut short");
                let now = match times {
                    Some((index, unit)) => {
                        cell(index).and_then(|cell| dialect::time(cell, unit)).context("its time is no number")?
                    }
                    None => rows as i128,
                };
                let now = u64::try_from(now - *zero.get_or_insert(now)).ok().filter(|&now| now >= time);
                let is_same_time = now == Some(time) && !last.is_empty();
                time = now.context("its time runs backwards")?;
                for &signal in signals {
                    let index = columns[signal].index;
                    if row.get(index) != last.get(index) {
                        let text = cell(index).unwrap_or("");
                        ensure!(!is_same_time || time == 0 || dialect::value(text, Some(16)).is_none(), ROUNDED);
                        if change(time, signal, text).is_break() {
                            return Ok(());
                        }
                    }
                }
                std::mem::swap(&mut row, &mut last);
            }
            Ok(())
        };
        let damage =
            run().err().map(|error| format!("data row {} is damaged ({error})", rows.saturating_sub(preamble)));
        Ending { time, damage }
    }
}

impl Format for Table {
    fn header(&self) -> Header {
        let step = if self.dialect.time.is_some() { Step::Converted } else { Step::Sample };
        Header { wires: self.wires.clone(), step, sample_rate: self.dialect.sample_rate, is_capture: true }
    }

    fn stream(self: Box<Self>, signals: &[usize], sink: &mut Sink) -> Ending {
        // Through a gap each line keeps its level.
        self.rows(signals, &mut |time, signal, cell| match dialect::value(cell, self.dialect.columns[signal].radix) {
            Some(value) => sink(time, signal, &|bit| Level::of_bit(value, bit as usize)),
            None => ControlFlow::Continue(()),
        })
    }
}
