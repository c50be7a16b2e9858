//! Writes the pins, each decoded instruction and the watched signals as a VCD.
//!
//! PulseView reads no file that has vectors, so every line is a signal of its own; GTKWave and Surfer join the bits of a
//! watched vector again. The clock is left out: it would be over 99% of the file.

use super::watch::{Level, Watch, Watched};
use crate::device::{Config, Time};
use crate::model::{Access, Pins};
use anyhow::{Result, ensure};
use rust_hdl::prelude::VCDValue;
use vcd::{IdCode, ReferenceIndex, TimescaleUnit, VarType, Writer};

const MOST_BYTES: usize = 256 << 20;

/// What is recorded of the LCD and its wires, at one moment.
#[derive(Clone, Copy, PartialEq)]
pub struct Probes {
    pub pins: Pins,
    /// SCL and SDA.
    pub i2c: [bool; 2],
    pub accesses: usize,
}

impl Probes {
    fn levels(&self) -> impl Iterator<Item = bool> {
        let Pins { e, e2, rs, rw, db } = self.pins;
        [e, e2, rs, rw].into_iter().chain((0..8).map(move |bit| db.unwrap_or(0) >> bit & 1 == 1)).chain(self.i2c)
    }
}

/// For each of `Probes::levels`, its name if the design has that pin.
fn pin_names(config: &Config) -> Vec<Option<String>> {
    let width = config.bus.width();
    let control = [Some("lcd_e"), (config.geometry.chips() == 2).then_some("lcd_e2"), Some("lcd_rs"), Some("lcd_rw")];
    let data = (0..8).map(|bit| (bit < width).then(|| format!("lcd_db{}", bit + 8 - width)));
    let parallel = control.into_iter().map(|name| name.map(str::to_owned)).chain(data);
    // Behind a backpack the LCD's pins are not the design's, and `check` is to judge the bus.
    let parallel = parallel.map(|name| name.filter(|_| config.backpack.is_none()));
    parallel.chain(["scl", "sda"].map(|name| config.backpack.map(|_| name.to_owned()))).collect()
}

/// One bit, or one text.
struct Variable {
    name: String,
    bit: Option<usize>,
    id: IdCode,
    is_text: bool,
    last: Option<Level>,
}

pub struct Trace<D> {
    variables: Vec<Variable>,
    /// For each of `Probes::levels`, its place in `variables`.
    pins: Vec<Option<usize>>,
    instruction: usize,
    /// Each with the place of its first variable.
    watches: Vec<(Box<dyn Watch<D> + Send>, usize)>,
    /// The file without its header, which is written last so that a signal can be added at any time.
    changes: Vec<u8>,
    written_ns: Option<u64>,
    last: Option<Probes>,
}

impl<D> Trace<D> {
    pub fn new(config: &Config) -> Self {
        let mut trace = Trace {
            variables: Vec::new(),
            pins: Vec::new(),
            instruction: 0,
            watches: Vec::new(),
            changes: Vec::new(),
            written_ns: None,
            last: None,
        };
        trace.pins = pin_names(config).into_iter().map(|name| Some(trace.declare(&name?, None, false))).collect();
        trace.instruction = trace.declare("instruction", None, true);
        trace
    }

    fn declare(&mut self, name: &str, bit: Option<usize>, is_text: bool) -> usize {
        // PulseView skips text signals, but only if their identifiers cannot be taken for values.
        const FIRST_LETTERS: std::ops::Range<u8> = b'C'..b'R';
        let (place, letters) = (self.variables.len(), FIRST_LETTERS.len());
        let rest = (place / letters).checked_sub(1).map_or(String::new(), |rest| rest.to_string());
        let id = format!("{}{rest}", char::from(FIRST_LETTERS.start + (place % letters) as u8));
        let id = id.parse().expect("letters and digits make an identifier");
        self.variables.push(Variable { name: name.to_owned(), bit, id, is_text, last: None });
        place
    }

    /// Records `signal` from `now` on, in the form that `show` gives it.
    pub fn watch<T: Copy + PartialEq + std::fmt::Debug + Send + 'static>(
        &mut self,
        name: &str,
        signal: fn(&D) -> T,
        show: fn(T) -> VCDValue,
        design: &D,
        now: Time,
    ) -> Result<()>
    where
        D: 'static,
    {
        let is_plain = !name.is_empty() && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_');
        ensure!(is_plain, "{name:?} cannot name a signal in a waveform; use letters, digits and underscores");
        let is_taken = self.variables.iter().any(|variable| variable.name == name);
        ensure!(!is_taken, "the waveform has a signal called {name} already; choose another name");

        let mut watched = Watched { signal, show, last: signal(design) };
        let (levels, first) = (watched.take(design), self.variables.len());
        for (place, level) in levels.iter().enumerate() {
            let bit = (levels.len() > 1).then(|| levels.len() - 1 - place);
            self.declare(name, bit, matches!(level, Level::Text(_)));
        }
        self.watches.push((Box::new(watched), first));
        (first..).zip(levels).try_for_each(|(place, level)| self.set(now, place, level))
    }

    pub fn sees_change_in(&self, design: &D) -> bool {
        self.watches.iter().any(|(watch, _)| watch.has_changed(design))
    }

    /// Writes whatever has changed; `access` is the latest byte that the LCD took.
    pub fn record(&mut self, now: Time, probes: Probes, access: Option<&Access>, design: &D) -> Result<()> {
        let last = self.last.replace(probes);
        if last != Some(probes) {
            for (pin, level) in probes.levels().enumerate() {
                if let Some(place) = self.pins[pin] {
                    self.set(now, place, Level::Bit(level.into()))?;
                }
            }
        }
        if last.is_none_or(|last| last.accesses != probes.accesses) {
            // The same instruction twice is two changes.
            self.variables[self.instruction].last = None;
            self.set(now, self.instruction, Level::Text(access.map_or("none".to_owned(), Access::to_string)))?;
        }
        for index in 0..self.watches.len() {
            let (watch, first) = &mut self.watches[index];
            if watch.has_changed(design) {
                (*first..).zip(watch.take(design)).try_for_each(|(place, level)| self.set(now, place, level))?;
            }
        }
        Ok(())
    }

    fn set(&mut self, now: Time, place: usize, level: Level) -> Result<()> {
        if self.variables[place].last.as_ref() == Some(&level) || self.is_full() {
            return Ok(());
        }
        let (variable, mut writer) = (&mut self.variables[place], Writer::new(&mut self.changes));
        if self.written_ns.replace(now.as_ns()) != Some(now.as_ns()) {
            writer.timestamp(now.as_ns())?;
        }
        match variable.last.insert(level) {
            Level::Bit(value) => writer.change_scalar(variable.id, *value)?,
            Level::Text(text) => writer.change_string(variable.id, &text.replace(' ', "_"))?,
        }
        Ok(())
    }

    pub fn is_full(&self) -> bool {
        self.changes.len() > MOST_BYTES
    }

    /// The whole file, for a run that has lasted until `end`.
    pub fn file(&self, end: Time) -> Result<Vec<u8>> {
        let mut file = Vec::new();
        let mut writer = Writer::new(&mut file);
        writer.version(concat!("hd44780-hdl ", env!("CARGO_PKG_VERSION")))?;
        writer.timescale(1, TimescaleUnit::NS)?;
        writer.add_module("top")?;
        for Variable { name, bit, id, is_text, .. } in &self.variables {
            let kind = if *is_text { VarType::String } else { VarType::Wire };
            writer.var_def(kind, 1, *id, name, bit.map(|bit| ReferenceIndex::BitSelect(bit as i32)))?;
        }
        writer.upscope()?;
        writer.enddefinitions()?;
        writer.writer().extend_from_slice(&self.changes);
        if !self.is_full() {
            writer.timestamp(end.as_ns() + 1)?;
        }
        Ok(file)
    }
}
