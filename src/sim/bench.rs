//! Clocks a design in rust-hdl's simulator, with the LCD model on its pins.

use super::trace::{Probes, Trace};
use crate::device::{Config, Frequency, Time, USUAL_ADDRESSES};
use crate::hdl::panel::Dashboard;
use crate::hdl::{Console, Eager, Master, Show, Synchronous};
use crate::model::{Expander, Lcd, Pins};
use anyhow::Result;
use rust_hdl::prelude::*;

/// Clocks between two reports of progress.
const REPORT_EVERY: u64 = 1 << 16;

/// What a simulation needs besides the design.
#[derive(Clone, Copy)]
pub struct Setup<'a> {
    pub config: Config,
    pub oscillator: Frequency,
    /// Record a waveform.
    pub traced: bool,
    /// Told now and then how much of the expected time has been simulated.
    pub progress: &'a dyn Fn(Time, Time),
}

pub struct Outcome {
    pub lcd: Lcd,
    pub elapsed: Time,
    pub vcd: Option<Vec<u8>>,
    /// Whether a backpack's backlight is lit.
    pub backlight: Option<bool>,
    pub warnings: Vec<String>,
}

/// A top design, as the bench sees it.
pub trait Top: Synchronous {
    /// Pins to record besides the LCD's.
    const EXTRA_PINS: &'static [&'static str];
    fn extra_pins(&self) -> [bool; 4];
    fn master(&self) -> &Master;
    fn db_i(&mut self) -> &mut Signal<In, Bits<8>>;
}

/// Implements [`Top`], given the path to its bus master and the pins to record.
macro_rules! top {
    ($design:ty: $($master:ident).+; $($pin:ident),+) => {
        impl Top for $design {
            const EXTRA_PINS: &'static [&'static str] = &[$(stringify!($pin)),+];

            fn extra_pins(&self) -> [bool; 4] {
                let levels = [$(self.$pin.val()),+];
                std::array::from_fn(|pin| levels.get(pin) == Some(&true))
            }

            fn master(&self) -> &Master {
                &self.$($master).+
            }

            fn db_i(&mut self) -> &mut Signal<In, Bits<8>> {
                &mut self.db_i
            }
        }
    };
}

top!(Show: master; init_done, fault);
top!(Dashboard: master; init_done, fault);
top!(Console: screen.master; init_done, fault, uart_rx, backlight);

pub struct Bench<'a, D> {
    pub design: Eager<D>,
    pub lcd: Lcd,
    pub cycle: u64,
    /// How long the run is likely to be.
    pub expected: Time,
    setup: Setup<'a>,
    pins: Option<Pins>,
    expander: Option<Expander>,
    trace: Option<Trace>,
}

impl<'a, D: Top> Bench<'a, D> {
    pub fn new(design: D, setup: Setup<'a>) -> Result<Self> {
        let mut design = Eager::from(design);
        design.connect_all();
        design.update_all();
        let mut lcd = Lcd::new(&setup.config).with_oscillator(setup.oscillator);
        let address = setup.config.i2c_address.unwrap_or(USUAL_ADDRESSES[0]);
        let mut bench = Bench {
            design,
            expander: setup.config.backpack.map(|backpack| Expander::new(backpack, address, Time::ZERO, &mut lcd)),
            lcd,
            cycle: 0,
            expected: Time::ZERO,
            setup,
            pins: None,
            trace: setup.traced.then(|| Trace::new(&setup.config, D::EXTRA_PINS)).transpose()?,
        };
        bench.observe()?;
        Ok(bench)
    }

    pub fn now(&self) -> Time {
        self.setup.config.clock.time(self.cycle)
    }

    /// One clock: inputs settle, then the edge comes.
    #[inline]
    pub fn step(&mut self) -> Result<()> {
        self.cycle += 1;
        if let Some(expander) = &self.expander {
            let sda = expander.sda(self.setup.config.clock.time(self.cycle));
            self.design.db_i().next = u8::from(sda).to_bits();
        } else if self.pins.is_some_and(|pins| pins.rw) {
            let levels = self.lcd.data(self.now());
            self.design.db_i().next = levels.to_bits();
        }
        let stirred = self.design.has_new_input();
        if stirred {
            self.design.update_all();
        }
        let moved = self.design.edge();
        if self.cycle.is_multiple_of(REPORT_EVERY) {
            (self.setup.progress)(self.now(), self.expected);
        }
        // What the LCD or the backpack puts on the lines moves by itself.
        let answers = self.trace.is_some() && (self.expander.is_some() || self.pins.is_some_and(|pins| pins.rw));
        if stirred || moved || answers { self.observe() } else { Ok(()) }
    }

    /// Tells the model the time although no pin has moved, so that a blinking cursor blinks.
    #[cfg(unix)]
    pub fn let_time_pass(&mut self) {
        self.lcd.update(self.now(), self.lcd.pins());
    }

    fn observe(&mut self) -> Result<()> {
        let out = self.design.master().lcd.val();
        let pins = Pins { e: out.e, e2: out.e2, rs: out.rs, rw: out.rw, db: (!out.rw).then(|| out.db.index() as u8) };
        let (clock, cycle) = (self.setup.config.clock, self.cycle);
        if self.pins.replace(pins) != Some(pins) {
            match &mut self.expander {
                Some(expander) => {
                    expander.update(clock.time(cycle), out.db.get_bit(0), out.db.get_bit(1), &mut self.lcd)
                }
                None => self.lcd.update(clock.time(cycle), pins),
            }
        }
        let Some(trace) = &mut self.trace else { return Ok(()) };
        let pins = self.lcd.pins();
        let probes = Probes {
            i2c: self
                .expander
                .as_ref()
                .map_or([true; 2], |expander| [!out.db.get_bit(0), expander.sda(clock.time(cycle))]),
            pins: Pins { db: pins.db.or_else(|| Some(self.lcd.data(clock.time(cycle)))), ..pins },
            extra: self.design.extra_pins(),
            states: self.design.master().states(),
            accesses: self.lcd.accesses().len(),
        };
        trace.record(|| clock.time(cycle), probes, self.lcd.accesses().last())
    }

    pub fn finish(self) -> Result<Outcome> {
        let elapsed = self.now();
        let mut warnings = self.lcd.warnings();
        if self.design.master().fault.val() {
            warnings.push("the busy flag timed out and raised `fault`; the core went on with fixed waits".to_owned());
        }
        let vcd = self.trace.map(|trace| trace.finish(elapsed, &mut warnings)).transpose()?;
        Ok(Outcome {
            lcd: self.lcd,
            elapsed,
            vcd,
            backlight: self.expander.map(|expander| expander.backlight()),
            warnings,
        })
    }
}
