//! Decides what each slot carries: a nibble of a command, a nibble of a poll, or nothing.
//!
//! A command starts on a tick when `valid` is high and the wait timer is due, and `sent` marks
//! the tick that ends it. With the busy flag, polls follow each command until the flag is low,
//! so that the next command finds the LCD ready and need not wait for a poll of its own.

use super::schedule::Schedule;
use crate::device::{Bus, Config};
use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Fixed, purpose};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Slot {
    Wait,
    Pulse,
}

/// On eight lines every access is a single `High`.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Nibble {
    High,
    Low,
}

purpose!("decides what each slot carries: a nibble of a command, a nibble of a poll, or nothing.");

#[derive(LogicBlock, Default)]
pub struct Sequencer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub tick: Signal<In, Bit>,

    pub valid: Signal<In, Bit>,
    /// As `valid`, for a command that may follow a poll in the very next slot.
    pub prompt_valid: Signal<In, Bit>,
    /// The command is one pulse, even on four lines.
    pub lone: Signal<In, Bit>,
    /// No poll may follow the command.
    pub blind: Signal<In, Bit>,
    /// The command reads the status, and so needs the address counter settled.
    pub status: Signal<In, Bit>,
    pub sent: Signal<Out, Bit>,
    /// While `valid` is low: the LCD has finished every command.
    pub idle: Signal<Out, Bit>,

    pub active: Signal<Out, Bit>,
    pub low: Signal<Out, Bit>,
    /// The LCD may be busy, so any access now is a poll.
    pub busy: Signal<Out, Bit>,
    pub busy_flag: Signal<In, Bit>,
    pub fault: Signal<Out, Bit>,

    pub restart: Signal<Out, Bit>,
    pub due: Signal<In, Bit>,
    pub settled: Signal<In, Bit>,
    pub timed_out: Signal<In, Bit>,

    slot: DFF<Slot>,
    nibble: DFF<Nibble>,
    unconfirmed: DFF<Bit>,
    /// This pulse is the last of its access. Like `last_poll`, it is ready by the tick.
    ending: DFF<Bit>,
    last_poll: DFF<Bit>,
    gave_up: DFF<Bit>,
    leaving: Signal<Local, Bit>,
    pulse_next: Signal<Local, Bit>,

    wide: Fixed<Bit>,
    polls: Fixed<Bit>,
    prompt: Fixed<Bit>,
    purpose: Purpose,
}

synchronous!(Sequencer: rst, tick, valid, prompt_valid, lone, blind, status, busy_flag, due, settled, timed_out);

impl Sequencer {
    pub fn new(config: &Config, schedule: &Schedule) -> Self {
        Self {
            wide: Fixed::new(config.bus == Bus::Eight),
            polls: Fixed::new(config.busy_flag),
            prompt: Fixed::new(schedule.prompt),
            ..Self::default()
        }
    }

    /// What the current slot is for, in a word.
    pub fn phase(&self) -> &'static str {
        match (self.slot.q.val(), self.nibble.q.val(), self.busy.val()) {
            (Slot::Wait, _, false) if self.due.val() => "Idle",
            (Slot::Wait, ..) => "Wait",
            (Slot::Pulse, Nibble::High, false) => "Send",
            (Slot::Pulse, Nibble::Low, false) => "SendLow",
            (Slot::Pulse, Nibble::High, true) => "Poll",
            (Slot::Pulse, Nibble::Low, true) => "PollLow",
        }
    }
}

impl Logic for Sequencer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, slot, nibble, unconfirmed, ending, last_poll, gave_up);
        self.busy.next = self.polls.val() && self.unconfirmed.q.val();
        self.fault.next = self.polls.val() && self.gave_up.q.val();
        self.active.next = self.slot.q.val() == Slot::Pulse;
        self.low.next = !self.wide.val() && (self.nibble.q.val() == Nibble::Low);
        self.leaving.next = self.polls.val() && self.last_poll.q.val();
        self.idle.next = self.due.val() && !self.busy.val();
        self.ending.d.next = self.low.val() || (self.active.val() && (self.wide.val() || self.lone.val()));
        self.sent.next = self.tick.val() && self.ending.q.val() && !self.busy.val();

        // Decided a clock ahead of the tick, which makes this the flag's second synchroniser stage.
        self.last_poll.d.next =
            self.ending.q.val() && self.busy.val() && (!self.busy_flag.val() || self.timed_out.val());
        self.restart.next = (self.active.val() && !self.busy.val()) || (self.leaving.val() && self.tick.val());

        if self.leaving.val() {
            self.pulse_next.next =
                self.prompt.val() && self.prompt_valid.val() && !self.status.val() && !self.busy_flag.val();
        } else if self.active.val() {
            self.pulse_next.next = !self.ending.q.val() || self.busy.val();
        } else {
            self.pulse_next.next =
                self.due.val() && (self.busy.val() || (self.valid.val() && (self.settled.val() || !self.status.val())));
        }

        // Not written as `if tick`: an iCE40 flip-flop with an enable needs one more cell to be reset.
        if (self.tick.val() && self.pulse_next.val()) || (!self.tick.val() && self.active.val()) {
            self.slot.d.next = Slot::Pulse;
        } else {
            self.slot.d.next = Slot::Wait;
        }
        if (self.tick.val() && self.active.val() && !self.ending.q.val()) || (!self.tick.val() && self.low.val()) {
            self.nibble.d.next = Nibble::Low;
        } else {
            self.nibble.d.next = Nibble::High;
        }
        self.unconfirmed.d.next = (self.busy.val() && !(self.tick.val() && self.leaving.val()))
            || (self.sent.val() && !self.blind.val() && !self.fault.val());
        self.gave_up.d.next = self.fault.val() || (self.tick.val() && self.leaving.val() && self.busy_flag.val());
        if self.rst.val() {
            self.slot.d.next = Slot::Wait;
            self.nibble.d.next = Nibble::High;
            self.unconfirmed.d.next = false;
            self.ending.d.next = false;
            self.last_poll.d.next = false;
            self.gave_up.d.next = false;
        }
    }
}
