//! The bus master inside every core. This block is only wiring.
//!
//! There is no command register. The host holds a command steady until `ready`, which comes
//! as the command's last E pulse ends.

use super::bus_cycle::LcdPins;
use super::init::{Init, Step};
use super::link::Link;
use super::nibbles::{Command, Host, Nibbles};
use super::schedule::Schedule;
use super::sequencer::Sequencer;
use super::wait_timer::WaitTimer;
use crate::device::Config;
use crate::hdl::amount::Amount;
use crate::hdl::eager::{Eager, synchronous};
use crate::hdl::parts::{Fixed, purpose};
use rust_hdl::prelude::*;

purpose!("joins the parts of the bus master.");

#[derive(LogicBlock, Default)]
pub struct Master {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// `rst`, or a backpack has gone missing.
    pub restarting: Signal<Out, Bit>,
    /// High for the last clock of each slot: a slow time base for other blocks.
    pub tick: Signal<Out, Bit>,

    pub valid: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    pub command: Signal<In, Command>,
    pub answered: Signal<Out, Bit>,
    pub answer: Signal<Out, Bits<8>>,

    /// Initialisation or a repair is over.
    pub running: Signal<Out, Bit>,
    /// While `valid` is low: running, and the LCD has finished every command.
    pub idle: Signal<Out, Bit>,
    /// Starts a repair; raise it only while `idle` is high and `valid` is low.
    pub repair: Signal<In, Bit>,
    pub fault: Signal<Out, Bit>,
    /// A lap has gone by since the last command, or the last lap.
    pub lapped: Signal<Out, Bit>,

    pub lcd: Signal<Out, LcdPins>,
    pub db_i: Signal<In, Bits<8>>,

    init: Eager<Init>,
    sequencer: Eager<Sequencer>,
    timer: Eager<WaitTimer>,
    nibbles: Eager<Nibbles>,
    link: Eager<Link>,
    restart: Signal<Local, Bit>,
    waiting: Signal<Local, Bit>,
    /// Two chips answering at once would fight, so a 40x4 is initialised without polls.
    unpolled: Signal<Local, Bit>,

    polls: Fixed<Bit>,
    polls_singly: Fixed<Bit>,
    purpose: Purpose,
}

synchronous!(Master: rst, valid, command, repair, db_i; parts init, sequencer, timer, nibbles, link);

impl Master {
    pub fn new(config: &Config, host: Host) -> Self {
        Master::with_lap(config, host, None)
    }

    pub fn with_lap(config: &Config, host: Host, lap: Option<&Amount>) -> Self {
        let schedule = Schedule::new(config);
        Self {
            init: Init::new(config, host == Host::Scanner && config.heal.is_some()).into(),
            sequencer: Sequencer::new(config, &schedule).into(),
            timer: WaitTimer::new(&schedule, lap).into(),
            nibbles: Nibbles::new(config, host).into(),
            link: Link::new(config, &schedule).into(),
            polls: Fixed::new(config.busy_flag),
            polls_singly: Fixed::new(config.busy_flag && config.geometry.chips() == 2),
            ..Self::default()
        }
    }

    /// The state machines' states, for waveforms.
    pub fn states(&self) -> (Step, &'static str) {
        (self.init.step(), self.sequencer.phase())
    }
}

impl Logic for Master {
    #[hdl_gen]
    fn update(&mut self) {
        self.tick.next = self.link.tick.val();
        self.restart.next = self.rst.val() || self.link.lost.val();
        self.restarting.next = self.restart.val();
        self.waiting.next = self.init.valid.val() || self.valid.val();
        self.running.next = self.init.finished.val();
        self.ready.next = self.running.val() && self.sequencer.sent.val();
        self.idle.next = self.running.val() && self.sequencer.idle.val();
        self.fault.next = self.sequencer.fault.val() || self.link.fault.val();
        self.lapped.next = self.timer.lapped.val();
        self.answered.next = self.nibbles.answered.val();
        self.answer.next = self.link.answer.val();
        self.lcd.next = self.link.lcd.val();
        self.unpolled.next = self.polls_singly.val() && !self.running.val();

        self.init.clk.next = self.clk.val();
        self.init.rst.next = self.restart.val();
        self.init.repair.next = self.repair.val();
        self.init.sent.next = self.sequencer.sent.val();
        self.init.idle.next = self.sequencer.idle.val();

        self.sequencer.clk.next = self.clk.val();
        self.sequencer.rst.next = self.restart.val();
        self.sequencer.tick.next = self.tick.val();
        self.sequencer.valid.next = self.waiting.val() && self.link.armed.val();
        self.sequencer.prompt_valid.next = self.running.val() && self.valid.val();
        self.sequencer.lone.next = self.init.lone.val();
        self.sequencer.blind.next = self.init.lone.val() || self.unpolled.val();
        self.sequencer.status.next = self.nibbles.status.val();
        self.sequencer.busy_flag.next = self.answer.val().get_bit(7);
        self.sequencer.due.next = self.timer.due.val();
        self.sequencer.settled.next = self.timer.settled.val();
        self.sequencer.timed_out.next = self.timer.timed_out.val();

        self.timer.clk.next = self.clk.val();
        self.timer.rst.next = self.restart.val() || self.repair.val();
        self.timer.running.next = self.running.val();
        self.timer.tick.next = self.tick.val();
        self.timer.restart.next = self.sequencer.restart.val();
        self.timer.powering.next = self.init.powering.val();
        self.timer.waking.next = self.init.waking.val() || self.unpolled.val();
        self.timer.polling.next = self.polls.val() && !self.fault.val();
        self.timer.busy.next = self.sequencer.busy.val();
        self.timer.slow.next = (self.nibbles.slow.val() && !self.init.nulling.val()) || self.init.slow.val();

        self.nibbles.clk.next = self.clk.val();
        self.nibbles.running.next = self.running.val();
        self.nibbles.init_data.next = self.init.data.val();
        self.nibbles.command.next = self.command.val();
        self.nibbles.low.next = self.sequencer.low.val();
        self.nibbles.poll.next = self.sequencer.busy.val();
        self.nibbles.sent.next = self.sequencer.sent.val();
        self.nibbles.lcd.next = self.link.pulse.val();

        self.link.clk.next = self.clk.val();
        self.link.rst.next = self.rst.val();
        self.link.valid.next = self.waiting.val();
        self.link.active.next = self.sequencer.active.val();
        self.link.low.next = self.sequencer.low.val();
        self.link.access.next = self.nibbles.access.val();
        self.link.db_i.next = self.db_i.val();
    }
}
