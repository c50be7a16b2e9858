//! Chooses what goes on the pins: a nibble of the init step, of the host's command, or of a poll.
//!
//! It also remembers the two things about a command that matter after it has gone.

use super::bus_cycle::LcdPins;
use crate::device::{Bus, Config};
use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Fixed, purpose};
use rust_hdl::prelude::*;

/// One access that a host asks for.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Command {
    pub data: Bits<8>,
    pub rs: Bit,
    pub read: Bit,
    pub e2: Bit,
}

/// Who sends the commands, which decides what logic the master needs.
#[derive(Clone, Copy, PartialEq)]
pub enum Host {
    /// May send anything, and never asks for a repair.
    Any,
    /// The display core's scanner: it asks for repairs, and never sends Function Set.
    Scanner,
}

purpose!("chooses what goes on the pins, and notices Clear and Home there.");

#[derive(LogicBlock, Default)]
pub struct Nibbles {
    pub clk: Signal<In, Clock>,

    /// The host's turn, not the init sequence's.
    pub running: Signal<In, Bit>,
    pub init_data: Signal<In, Bits<8>>,
    pub command: Signal<In, Command>,
    /// The command is a status read.
    pub status: Signal<Out, Bit>,

    pub low: Signal<In, Bit>,
    pub poll: Signal<In, Bit>,
    pub access: Signal<Out, LcdPins>,

    /// A command ends.
    pub sent: Signal<In, Bit>,
    pub lcd: Signal<In, LcdPins>,
    /// The last command was Clear or Home.
    pub slow: Signal<Out, Bit>,
    /// The last clock ended a read.
    pub answered: Signal<Out, Bit>,

    was_slow: DFF<Bit>,
    /// The last command was for the lower half of a 40x4, which is therefore the one to poll.
    was_lower: DFF<Bit>,
    was_read: DFF<Bit>,
    data: Signal<Local, Bits<8>>,
    read: Signal<Local, Bit>,
    lower: Signal<Local, Bit>,

    guards_width: Fixed<Bit>,
    wide: Fixed<Bit>,
    reads: Fixed<Bit>,
    dual: Fixed<Bit>,
    purpose: Purpose,
}

synchronous!(Nibbles: running, init_data, command, low, poll, sent, lcd);

impl Nibbles {
    pub fn new(config: &Config, host: Host) -> Self {
        Self {
            guards_width: Fixed::new(host == Host::Any),
            wide: Fixed::new(config.bus == Bus::Eight),
            reads: Fixed::new(config.busy_flag),
            dual: Fixed::new(config.geometry.chips() == 2),
            ..Self::default()
        }
    }
}

impl Logic for Nibbles {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, was_slow, was_lower, was_read);
        // A host's Function Set gets the DL that matches the wiring.
        if !self.running.val() {
            self.data.next = self.init_data.val();
        } else if !self.guards_width.val() || self.command.val().rs || ((self.command.val().data & 0xE0) != 0x20) {
            self.data.next = self.command.val().data;
        } else if self.wide.val() {
            self.data.next = self.command.val().data | 0x10;
        } else {
            self.data.next = self.command.val().data & 0xEF;
        }
        self.read.next = self.reads.val() && self.running.val() && self.command.val().read;
        self.status.next = self.read.val() && !self.command.val().rs;
        if self.poll.val() {
            self.lower.next = self.was_lower.q.val();
        } else {
            self.lower.next = self.command.val().e2;
        }

        // Both chips of a 40x4 are initialised together.
        self.access.next.e = !self.dual.val() || !self.running.val() || !self.lower.val();
        self.access.next.e2 = !self.running.val() || self.lower.val();
        self.access.next.rs = self.running.val() && self.command.val().rs && !self.poll.val();
        self.access.next.rw = self.read.val() || self.poll.val();
        if self.wide.val() {
            self.access.next.db = self.data.val();
        } else if self.low.val() {
            self.access.next.db = self.data.val() & 0x0F;
        } else {
            self.access.next.db = self.data.val() >> 4;
        }

        // Clear and Home are recognised on the pins, where there are only four lines to look at.
        if (self.lcd.val().e || self.lcd.val().e2) && !self.poll.val() {
            self.was_lower.d.next = self.lcd.val().e2;
            if self.low.val() {
                self.was_slow.d.next = self.was_slow.q.val() && ((self.lcd.val().db & 0x0C) == 0);
            } else {
                self.was_slow.d.next = !self.lcd.val().rs
                    && !self.lcd.val().rw
                    && ((self.lcd.val().db & 0xFC) == 0)
                    && (self.wide.val() || ((self.lcd.val().db & 0x03) == 0));
            }
        }
        self.was_read.d.next = self.sent.val() && self.lcd.val().rw;
        self.slow.next = self.was_slow.q.val();
        self.answered.next = self.was_read.q.val();
    }
}
