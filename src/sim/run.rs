//! One of the command's own designs on the bench. These are `Eager`, so most clocks cost next to nothing.

use super::bench::Bench;
use super::trace::Trace;
use super::wires::LcdWires;
use crate::device::{Config, Frequency, Time};
use crate::hdl::panel::Dashboard;
use crate::hdl::{Console, Eager, Master, Show, Synchronous};
use crate::model::{Lcd, Pins};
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

/// A top design of ours.
pub trait Top: Synchronous + LcdWires + Sized + 'static {
    fn master(&self) -> &Master;
    /// Adds its pins besides the LCD's to the waveform.
    fn watch_pins(bench: &mut Bench<Eager<Self>>) -> Result<()>;
}

/// Implements [`Top`], given the path to its bus master and the pins to record.
macro_rules! top {
    ($design:ty: $($master:ident).+; $($pin:ident),+) => {
        impl Top for $design {
            fn master(&self) -> &Master {
                &self.$($master).+
            }

            fn watch_pins(bench: &mut Bench<Eager<Self>>) -> Result<()> {
                $(bench.watch(stringify!($pin), |design| design.$pin.val())?;)+
                Ok(())
            }
        }

        impl LcdWires for $design {
            fn pins(&self) -> Pins {
                let out = self.master().lcd.val();
                Pins { e: out.e, e2: out.e2, rs: out.rs, rw: out.rw, db: (!out.rw).then(|| out.db.index() as u8) }
            }

            fn receive(&mut self, levels: u8) {
                self.db_i.next = levels.to_bits();
            }
        }
    };
}

top!(Show: master; init_done, fault);
top!(Dashboard: master; init_done, fault);
top!(Console: screen.master; init_done, fault, uart_rx, backlight);

pub struct Run<'a, D> {
    pub bench: Bench<Eager<D>>,
    /// How long it is likely to be.
    pub expected: Time,
    progress: &'a dyn Fn(Time, Time),
}

impl<'a, D: Top> Run<'a, D> {
    pub fn new(design: D, setup: Setup<'a>) -> Result<Self> {
        let mut design = Eager::from(design);
        design.connect_all();
        design.update_all();
        let mut bench = Bench::unchecked(design, &setup.config, |design| design.clk(), |design| &mut **design);
        bench.lcd = bench.lcd.with_oscillator(setup.oscillator);
        if setup.traced {
            let mut trace: Trace<Eager<D>> = Trace::new(&setup.config);
            let text = |state: &str| VCDValue::String(state.to_owned());
            trace.watch("bus_state", |design| design.master().states().1, text, &bench.design, Time::ZERO)?;
            bench.trace = Some(trace);
            bench.watch("init_step", |design| design.master().states().0)?;
            D::watch_pins(&mut bench)?;
        }
        bench.observe(Bench::now)?;
        Ok(Run { bench, expected: Time::ZERO, progress: setup.progress })
    }

    /// As `Bench::step`, but only what has moved is evaluated or looked at.
    #[inline]
    pub fn step(&mut self) -> Result<()> {
        let bench = &mut self.bench;
        bench.begin_cycle();
        let stirred = bench.design.has_new_input();
        if stirred {
            bench.design.update_all();
        }
        let moved = bench.design.edge();
        if bench.cycle.is_multiple_of(REPORT_EVERY) {
            (self.progress)(bench.now(), self.expected);
        }
        let answers = bench.trace.is_some() && bench.has_new_answer;
        if stirred || moved || answers { bench.observe(Bench::now) } else { Ok(()) }
    }

    pub fn finish(self) -> Result<Outcome> {
        let (elapsed, Bench { design, lcd, expander, trace, .. }) = (self.bench.now(), self.bench);
        let mut warnings = lcd.warnings();
        if design.master().fault.val() {
            warnings.push("the busy flag timed out and raised `fault`; the core went on with fixed waits".to_owned());
        }
        if trace.as_ref().is_some_and(Trace::is_full) {
            warnings.push("the waveform stops at its limit of 256 MiB".to_owned());
        }
        let vcd = trace.map(|trace| trace.file(elapsed)).transpose()?;
        Ok(Outcome { lcd, elapsed, vcd, backlight: expander.map(|expander| expander.backlight()), warnings })
    }
}
