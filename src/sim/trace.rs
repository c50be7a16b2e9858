//! Writes the pins, the state names and each decoded instruction as a VCD.
//!
//! PulseView reads no file that has vectors, so every line is a signal of its own. The clock is
//! left out: it would be over 99% of the file.

use crate::device::{Config, Time};
use crate::hdl::Step;
use crate::model::{Access, Pins};
use anyhow::Result;
use vcd::{IdCode, TimescaleUnit, VarType, Writer};

const MOST_BYTES: usize = 256 << 20;
/// PulseView skips text signals, but only if their identifiers cannot be taken for values.
const LABELS: [(&str, &str); 3] = [("I", "init_step"), ("J", "bus_state"), ("K", "instruction")];

/// Everything that is recorded, at one moment.
#[derive(Clone, Copy, PartialEq)]
pub struct Probes {
    pub pins: Pins,
    /// SCL and SDA.
    pub i2c: [bool; 2],
    pub extra: [bool; 4],
    pub states: (Step, &'static str),
    pub accesses: usize,
}

impl Probes {
    fn levels(&self) -> impl Iterator<Item = bool> {
        let Pins { e, e2, rs, rw, db } = self.pins;
        [e, e2, rs, rw]
            .into_iter()
            .chain((0..8).map(move |bit| db.unwrap_or(0) >> bit & 1 == 1))
            .chain(self.i2c)
            .chain(self.extra)
    }
}

pub struct Trace {
    writer: Writer<Vec<u8>>,
    /// For each of `Probes::levels`, its signal if this module has that pin.
    wires: Vec<Option<IdCode>>,
    labels: Vec<IdCode>,
    last: Option<Probes>,
}

impl Trace {
    pub fn new(config: &Config, extra_pins: &[&str]) -> Result<Trace> {
        let mut writer = Writer::new(Vec::new());
        writer.version(concat!("hd44780-hdl ", env!("CARGO_PKG_VERSION")))?;
        writer.timescale(1, TimescaleUnit::NS)?;
        writer.add_module("top")?;
        let width = config.bus.width();
        let control =
            [Some("lcd_e"), (config.geometry.chips() == 2).then_some("lcd_e2"), Some("lcd_rs"), Some("lcd_rw")];
        let data = (0..8).map(|bit| (bit < width).then(|| format!("lcd_db{}", bit + 8 - width)));
        let extra = extra_pins.iter().map(|&name| Some(name.to_owned()));
        // Behind a backpack the LCD's pins are not the design's, and `check` is to judge the bus.
        let hidden = |name: Option<String>| name.filter(|_| config.backpack.is_none());
        let i2c = ["scl", "sda"].map(|name| config.backpack.map(|_| name.to_owned()));
        let mut wires = Vec::new();
        for name in
            control.into_iter().map(|name| name.map(str::to_owned)).chain(data).map(hidden).chain(i2c).chain(extra)
        {
            wires.push(name.map(|name| writer.add_wire(1, &name)).transpose()?);
        }
        let mut labels = Vec::new();
        for (id, name) in LABELS {
            labels.push(id.parse()?);
            writer.var_def(VarType::String, 1, id.parse()?, name, None)?;
        }
        writer.upscope()?;
        writer.enddefinitions()?;
        Ok(Trace { writer, wires, labels, last: None })
    }

    /// Writes whatever has changed; `access` is the latest byte that the LCD took.
    pub fn record(&mut self, now: impl Fn() -> Time, probes: Probes, access: Option<&Access>) -> Result<()> {
        if self.last == Some(probes) || self.writer.writer().len() > MOST_BYTES {
            return Ok(());
        }
        let last = self.last.replace(probes);
        self.writer.timestamp(now().as_ns())?;
        let before: Vec<bool> = last.iter().flat_map(Probes::levels).collect();
        for (index, (wire, level)) in self.wires.iter().zip(probes.levels()).enumerate() {
            if let Some(wire) = wire.filter(|_| before.get(index) != Some(&level)) {
                self.writer.change_scalar(wire, level)?;
            }
        }
        if last.is_none_or(|last| last.states.0 != probes.states.0) {
            self.writer.change_string(self.labels[0], &format!("{:?}", probes.states.0))?;
        }
        if last.is_none_or(|last| last.states.1 != probes.states.1) {
            self.writer.change_string(self.labels[1], probes.states.1)?;
        }
        if last.is_none_or(|last| last.accesses != probes.accesses) {
            let text = access.map_or("none".to_owned(), Access::to_string);
            self.writer.change_string(self.labels[2], &text.replace(' ', "_"))?;
        }
        Ok(())
    }

    pub fn finish(mut self, end: Time, warnings: &mut Vec<String>) -> Result<Vec<u8>> {
        if self.writer.writer().len() > MOST_BYTES {
            warnings.push("the waveform stops at its limit of 256 MiB".to_owned());
        } else {
            self.writer.timestamp(end.as_ns() + 1)?;
        }
        Ok(std::mem::take(self.writer.writer()))
    }
}
