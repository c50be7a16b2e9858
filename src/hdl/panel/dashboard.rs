//! The panel core behind its ports, shared with the top designs. This block is only wiring.

use super::code::Microcode;
use super::digits::Digits;
use super::judge::Judge;
use super::pace::Pace;
use super::sampler::Sampler;
use super::stepper::Stepper;
use crate::device::Config;
use crate::hdl::controller::{Host, LcdPins, Master};
use crate::hdl::divider::Divider;
use crate::hdl::eager::{Eager, synchronous};
use crate::hdl::parts::{Fixed, purpose};
use anyhow::Result;
use rust_hdl::prelude::*;

purpose!("joins the parts of the panel.");

#[derive(LogicBlock, Default)]
pub struct Dashboard {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,

    pub values: Vec<Signal<In, Bits<32>>>,
    /// The first pass is over, and the LCD is idle.
    pub shown: Signal<Out, Bit>,
    pub init_done: Signal<Out, Bit>,
    pub fault: Signal<Out, Bit>,

    pub lcd: Signal<Out, LcdPins>,
    pub db_i: Signal<In, Bits<8>>,

    pub master: Eager<Master>,
    refresh: Eager<Divider>,
    heal: Eager<Divider>,
    stepper: Eager<Stepper>,
    sampler: Eager<Sampler>,
    digits: Eager<Digits>,
    judge: Eager<Judge>,

    due: Signal<Local, Bit>,

    rests: Fixed<Bit>,
    heals: Fixed<Bit>,
    counts_refreshes: Fixed<Bit>,
    purpose: Purpose,
}

synchronous!(Dashboard: rst, values, db_i; parts master, refresh, heal, stepper, sampler, digits, judge);

impl Dashboard {
    pub fn new(config: &Config, code: &Microcode) -> Result<Self> {
        let pace = Pace::new(config, code)?;
        Ok(Self {
            values: code.words.iter().map(|_| Signal::default()).collect(),
            master: Master::with_lap(config, Host::Scanner, pace.is_rest.then_some(&pace.slots)).into(),
            refresh: Divider::new(&if pace.is_rest { 1.into() } else { pace.slots }).into(),
            heal: Divider::new(pace.heal.as_ref().map_or(&1.into(), |heal| &heal.ticks)).into(),
            stepper: Stepper::new(code).into(),
            sampler: Sampler::new(code).into(),
            digits: Digits::new(code).into(),
            judge: Judge::new(config, code).into(),
            rests: Fixed::new(pace.is_rest),
            heals: Fixed::new(pace.heal.is_some()),
            counts_refreshes: Fixed::new(pace.heal.is_some_and(|heal| heal.counts_refreshes)),
            ..Self::default()
        })
    }
}

impl Logic for Dashboard {
    #[hdl_gen]
    fn update(&mut self) {
        self.lcd.next = self.master.lcd.val();
        self.fault.next = self.master.fault.val();
        self.init_done.next = self.stepper.init_done.val();
        self.shown.next = self.stepper.painted.val() && self.master.idle.val();

        self.refresh.clk.next = self.clk.val();
        self.refresh.run.next = self.init_done.val();
        self.refresh.tick.next = self.master.tick.val();

        if self.rests.val() {
            self.due.next = self.master.lapped.val();
        } else {
            self.due.next = self.refresh.pulse.val();
        }

        self.heal.clk.next = self.clk.val();
        self.heal.run.next = self.init_done.val();
        if self.counts_refreshes.val() {
            self.heal.tick.next = self.due.val();
        } else {
            self.heal.tick.next = self.master.tick.val();
        }

        self.stepper.clk.next = self.clk.val();
        self.stepper.rst.next = self.master.restarting.val();
        self.stepper.refresh.next = self.due.val();
        self.stepper.heal.next = self.heals.val() && self.heal.pulse.val();
        self.stepper.enabled.next = self.judge.enabled.val();
        self.stepper.running.next = self.master.running.val();
        self.stepper.idle.next = self.master.idle.val();
        self.stepper.ready.next = self.master.ready.val();

        self.sampler.clk.next = self.clk.val();
        for i in 0..self.values.len() {
            self.sampler.values[i].next = self.values[i].val();
        }
        self.sampler.operand.next = self.stepper.operand.val();
        self.sampler.strobes.next = self.stepper.strobes.val();
        self.sampler.resting.next = self.stepper.resting.val();

        self.digits.clk.next = self.clk.val();
        self.digits.operand.next = self.stepper.operand.val();
        self.digits.strobes.next = self.stepper.strobes.val();
        self.digits.flag.next = self.judge.flag.val();

        self.judge.clk.next = self.clk.val();
        self.judge.operand.next = self.stepper.operand.val();
        self.judge.strobes.next = self.stepper.strobes.val();
        self.judge.running.next = self.master.running.val();
        self.judge.picked_bit.next = self.sampler.picked_bit.val();
        self.judge.painted.next = self.stepper.painted.val();
        self.judge.nonzero.next = self.digits.nonzero.val();
        self.judge.digit.next = self.digits.lowest.val();
        self.judge.negative.next = self.digits.negative.val();

        self.master.clk.next = self.clk.val();
        self.master.rst.next = self.rst.val();
        self.master.valid.next = self.stepper.valid.val();
        self.master.command.next = self.judge.command.val();
        self.master.repair.next = self.heals.val() && self.stepper.repair.val();
        self.master.db_i.next = self.db_i.val();
    }
}
