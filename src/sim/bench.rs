//! Clocks a design in rust-hdl's simulator, with the LCD model on its pins.

use super::trace::{Probes, Trace};
use super::wires::{LcdWires, PULLS_SCL, PULLS_SDA};
use crate::device::{Config, Time, USUAL_ADDRESSES};
use crate::files::Destination;
use crate::hdl::connect;
use crate::model::{Expander, Lcd, Pins};
use anyhow::{Context, Result, ensure};
use rust_hdl::prelude::*;
use std::path::Path;

/// A design that still changes after so many passes of the simulator has a loop with no flip-flop in it.
const MOST_PASSES: usize = 100;

/// A testbench: it clocks your design, with a model of the LCD on its pins, and records a waveform.
///
/// ```
/// use hd44780_hdl::{Bench, Config, Frequency, Template, Time};
///
/// let mut config = Config::default();
/// config.clock = Frequency::mhz(1);
/// let panel = Template::new("Count {n:u8}", &config)?.panel::<4>()?;
///
/// let mut bench = Bench::new(panel, &config, |panel| &mut panel.clk, |panel| panel)?;
/// bench.design.values[0].next = 42.into();
/// let lcd = bench.run(Time::ms(100))?;
/// assert_eq!(lcd.glass().rows[0], "Count  42       ");
/// assert_eq!(lcd.violations(), []);
/// # anyhow::Ok(())
/// ```
pub struct Bench<D> {
    /// The design. Between two runs, set its inputs' `next` and read its outputs.
    pub design: D,
    /// The LCD, which got power at time zero.
    pub lcd: Lcd,
    /// The backpack, if the configuration has one. Take it away to see what the design does without it.
    pub expander: Option<Expander>,
    config: Config,
    clock: fn(&mut D) -> &mut Signal<In, Clock>,
    wires: fn(&mut D) -> &mut dyn LcdWires,
    pub(super) cycle: u64,
    /// What the design last put on the wires.
    pins: Option<Pins>,
    /// What the far end last put on them, since the design's pins moved; and whether that is new in this clock.
    answer: Option<u8>,
    pub(super) has_new_answer: bool,
    pub(super) trace: Option<Trace<D>>,
}

impl<D: Block> Bench<D> {
    /// `clock` and `wires` say where the design has its clock input and its LCD pins. For reads and for a backpack,
    /// `wires` must be ports of the design itself, since the bench drives them too.
    ///
    /// Fails if `config` is out of range, or rust-hdl finds an unconnected signal or a loop.
    pub fn new(
        mut design: D,
        config: &Config,
        clock: fn(&mut D) -> &mut Signal<In, Clock>,
        wires: fn(&mut D) -> &mut dyn LcdWires,
    ) -> Result<Self> {
        config.validate()?;
        connect(&mut design)?;
        let mut bench = Bench::unchecked(design, config, clock, wires);
        bench.trace = Some(Trace::new(config));
        bench.settle(false)?;
        bench.observe(|_| Time::ZERO)?;
        Ok(bench)
    }

    /// For a design that is connected already. It records no waveform, and has not yet looked at the pins.
    pub(super) fn unchecked(
        design: D,
        config: &Config,
        clock: fn(&mut D) -> &mut Signal<In, Clock>,
        wires: fn(&mut D) -> &mut dyn LcdWires,
    ) -> Self {
        let mut lcd = Lcd::new(config);
        let address = config.i2c_address.unwrap_or(USUAL_ADDRESSES[0]);
        let expander = config.backpack.map(|backpack| Expander::new(backpack, address, Time::ZERO, &mut lcd));
        Bench {
            design,
            lcd,
            expander,
            config: *config,
            clock,
            wires,
            cycle: 0,
            pins: None,
            answer: None,
            has_new_answer: false,
            trace: None,
        }
    }

    /// Adds a signal of the design to the waveform from now on, as in `bench.watch("count", |top| top.count.q.val())`.
    ///
    /// Fails if `name` is taken, or is not letters, digits and underscores.
    pub fn watch<T: Synth + Send + 'static>(&mut self, name: &str, signal: fn(&D) -> T) -> Result<()>
    where
        D: 'static,
    {
        let now = self.now();
        let Some(trace) = &mut self.trace else { return Ok(()) };
        trace.watch(name, signal, T::vcd, &self.design, now)
    }

    /// The time since power-on.
    pub fn now(&self) -> Time {
        self.config.clock.time(self.cycle)
    }

    /// Runs for one clock: the clock falls and the inputs take effect, and then it rises.
    pub fn step(&mut self) -> Result<()> {
        self.begin_cycle();
        self.settle(false)?;
        self.observe(Bench::last_fall)?;
        self.settle(true)?;
        self.observe(Bench::now)
    }

    /// Runs for `time` more, and gives the LCD as it is then.
    pub fn run(&mut self, time: Time) -> Result<&Lcd> {
        for _ in 0..self.config.clock.cycles(time) {
            self.step()?;
        }
        self.let_time_pass();
        Ok(&self.lcd)
    }

    /// Writes the waveform so far as a VCD file: the pins, each decoded instruction, and the signals that are watched.
    ///
    /// The waveform stops at 256 MiB. That much is written, and the error says so.
    pub fn write_vcd(&self, path: impl AsRef<Path>) -> Result<()> {
        let (path, trace) = (path.as_ref(), self.trace.as_ref().context("this bench records no waveform")?);
        Destination::new(path, None)?.write(&trace.file(self.now())?)?;
        ensure!(!trace.is_full(), "{} stops at the limit of 256 MiB; watch fewer signals, or run less", path.display());
        Ok(())
    }

    fn last_fall(&self) -> Time {
        Time::ps(self.config.clock.time(2 * self.cycle - 1).as_ps() / 2)
    }

    fn settle(&mut self, clock: bool) -> Result<()> {
        (self.clock)(&mut self.design).next = clock.into();
        let settles = simulate(&mut self.design, MOST_PASSES);
        ensure!(settles, "the design does not settle at {}; look for a loop with no flip-flop in it", self.now());
        Ok(())
    }

    /// Moves on to the next rising edge, and gives the design what the LCD or the backpack will have on the lines then.
    #[inline]
    pub(super) fn begin_cycle(&mut self) {
        self.cycle += 1;
        self.has_new_answer = false;
        if self.config.backpack.is_some() || self.pins.is_some_and(|pins| pins.rw) {
            let now = self.now();
            let levels = if self.config.backpack.is_some() { self.sda(now).into() } else { self.lcd.data(now) };
            self.has_new_answer = self.answer.replace(levels) != Some(levels);
            (self.wires)(&mut self.design).receive(levels);
        }
    }

    fn pulls(&self, line: u8) -> bool {
        self.pins.and_then(|pins| pins.db).is_some_and(|db| db & line != 0)
    }

    fn sda(&self, now: Time) -> bool {
        self.expander.as_ref().map_or(!self.pulls(PULLS_SDA), |expander| expander.sda(now))
    }

    /// Tells the model the time although no pin has moved, so that a blinking cursor blinks.
    pub(super) fn let_time_pass(&mut self) {
        self.lcd.update(self.now(), self.lcd.pins());
    }

    /// Gives the pins to the model and the waveform. The time takes a division, so it is worked out only if it is needed.
    pub(super) fn observe(&mut self, time: fn(&Self) -> Time) -> Result<()> {
        let pins = (self.wires)(&mut self.design).pins();
        let moved = self.pins.replace(pins) != Some(pins);
        if moved {
            self.answer = None;
            let (now, scl, sda) = (time(self), self.pulls(PULLS_SCL), self.pulls(PULLS_SDA));
            match &mut self.expander {
                Some(expander) => expander.update(now, scl, sda, &mut self.lcd),
                None if self.config.backpack.is_some() => {}
                None => self.lcd.update(now, pins),
            }
        }
        let Some(trace) = &self.trace else { return Ok(()) };
        if !moved && !self.has_new_answer && !trace.sees_change_in(&self.design) {
            return Ok(());
        }
        let (now, pins) = (time(self), self.lcd.pins());
        let probes = Probes {
            pins: Pins { db: pins.db.or_else(|| Some(self.lcd.data(now))), ..pins },
            i2c: if self.config.backpack.is_some() { [!self.pulls(PULLS_SCL), self.sda(now)] } else { [true; 2] },
            accesses: self.lcd.accesses().len(),
        };
        let Some(trace) = &mut self.trace else { return Ok(()) };
        trace.record(now, probes, self.lcd.accesses().last(), &self.design)
    }
}
