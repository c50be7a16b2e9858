//! The datasheet's initialisation by instruction, which works from any state of the LCD.
//!
//! Until `finished`, this block stands in for the host: it offers the byte of the current step
//! and moves on when the sequencer has sent it. `repair` runs the steps again in a form that
//! leaves the screen as it is.

use crate::device::{Bus, Config};
use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Fixed, purpose};
use rust_hdl::prelude::*;

/// The next thing to send.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Step {
    Wake1,
    Wake2,
    Wake3,
    FourBit,
    FunctionSet,
    DisplayOff,
    Clear,
    EntryMode,
    DisplayOn,
    Done,
    /// Two more wake-up writes after the first, on four lines. A repair sends 0x8 and 0x3, so that an LCD that is
    /// in step takes 0x38 and not 0x33, which is one-line mode. A WS0010 gets five zeros in all.
    Realign,
    Rewake,
    /// A KS0073's two bytes before Function Set.
    Extend,
    FourLines,
    /// A WS0010's byte after Clear.
    SupplyOn,
}

purpose!("the initialisation by instruction, which works from any state of the LCD.");

#[derive(LogicBlock, Default)]
pub struct Init {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// Starts a repair; raise it only while the sequencer is idle.
    pub repair: Signal<In, Bit>,
    pub sent: Signal<In, Bit>,
    pub idle: Signal<In, Bit>,

    pub valid: Signal<Out, Bit>,
    pub data: Signal<Out, Bits<8>>,
    /// A wake-up write: one pulse, and no poll after it.
    pub lone: Signal<Out, Bit>,
    pub finished: Signal<Out, Bit>,

    /// The wait before this step is the power-on wait.
    pub powering: Signal<Out, Bit>,
    /// The wait before this step follows a wake-up write.
    pub waking: Signal<Out, Bit>,
    /// The wait before this step is the 4.1 ms one.
    pub slow: Signal<Out, Bit>,
    /// The last write was a lone zero, which is not the start of Clear.
    pub nulling: Signal<Out, Bit>,

    step: DFF<Step>,
    complete: DFF<Bit>,
    repairing: DFF<Bit>,
    following: Signal<Local, Step>,
    wake: Signal<Local, Bits<8>>,
    realigns: Signal<Local, Bit>,
    detouring: Signal<Local, Bit>,
    awake: Signal<Local, Step>,

    function_set: Fixed<Bits<8>>,
    wide: Fixed<Bit>,
    repairs: Fixed<Bit>,
    zeros: Fixed<Bit>,
    /// These instructions, or zero for a chip without them.
    four_lines: Fixed<Bits<8>>,
    supply_on: Fixed<Bits<8>>,
    purpose: Purpose,
}

synchronous!(Init: rst, repair, sent, idle);

impl Init {
    pub fn new(config: &Config, repairs: bool) -> Self {
        let quirks = config.chip.quirks();
        Self {
            function_set: Fixed::number(config.function_set().byte().into()),
            wide: Fixed::new(config.bus == Bus::Eight),
            repairs: Fixed::new(repairs),
            zeros: Fixed::new(config.bus == Bus::Four && quirks.sync_zeros.is_some()),
            four_lines: Fixed::number(quirks.four_lines.unwrap_or(0).into()),
            supply_on: Fixed::number(quirks.supply_on.unwrap_or(0).into()),
            ..Self::default()
        }
    }

    pub fn step(&self) -> Step {
        self.step.q.val()
    }
}

impl Logic for Init {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, step, complete, repairing);
        // On eight lines a bare 0x30 would put a working screen into one-line mode for 4.1 ms.
        self.wake.next = 0x30.into();
        if self.wide.val() && self.repairing.q.val() {
            self.wake.next = self.function_set.val();
        } else if self.zeros.val() {
            self.wake.next = 0.into();
        }
        self.realigns.next = self.zeros.val() || (self.repairs.val() && !self.wide.val() && self.repairing.q.val());
        self.awake.next = Step::FunctionSet;
        if self.four_lines.val().any() {
            self.awake.next = Step::Extend;
        }
        match self.step.q.val() {
            Step::Wake1 => {
                self.data.next = self.wake.val();
                if self.realigns.val() {
                    self.following.next = Step::Realign;
                } else {
                    self.following.next = Step::Wake2;
                }
            }
            Step::Wake2 => {
                self.data.next = self.wake.val();
                self.following.next = Step::Wake3;
            }
            Step::Wake3 => {
                self.data.next = self.wake.val();
                if self.wide.val() {
                    self.following.next = self.awake.val();
                } else {
                    self.following.next = Step::FourBit;
                }
            }
            Step::FourBit => {
                self.data.next = 0x20.into();
                self.following.next = self.awake.val();
            }
            Step::FunctionSet => {
                self.data.next = self.function_set.val();
                if self.repairing.q.val() {
                    self.following.next = Step::Clear;
                } else {
                    self.following.next = Step::DisplayOff;
                }
            }
            Step::DisplayOff => {
                self.data.next = 0x08.into();
                self.following.next = Step::Clear;
            }
            Step::Clear => {
                // A repair sends Home, which undoes a display shift and erases nothing.
                if self.repairing.q.val() {
                    self.data.next = 0x02.into();
                } else {
                    self.data.next = 0x01.into();
                }
                if self.supply_on.val().any() {
                    self.following.next = Step::SupplyOn;
                } else {
                    self.following.next = Step::EntryMode;
                }
            }
            Step::EntryMode => {
                self.data.next = 0x06.into();
                if self.repairing.q.val() {
                    self.following.next = Step::Done;
                } else {
                    self.following.next = Step::DisplayOn;
                }
            }
            _ => {
                self.data.next = 0x0C.into();
                self.following.next = Step::Done;
            }
        }
        // Steps that a configuration never takes cost it nothing here.
        self.detouring.next = (self.zeros.val() || (self.repairs.val() && !self.wide.val()))
            && ((self.step.q.val() == Step::Realign) || (self.step.q.val() == Step::Rewake));
        if self.detouring.val() && (self.step.q.val() == Step::Rewake) {
            self.data.next = self.wake.val();
            self.following.next = Step::Wake2;
        } else if self.detouring.val() {
            if self.zeros.val() {
                self.data.next = 0.into();
            } else {
                self.data.next = 0x80.into();
            }
            self.following.next = Step::Rewake;
        }
        if self.four_lines.val().any() && (self.step.q.val() == Step::Extend) {
            self.data.next = self.function_set.val() | 0x04;
            self.following.next = Step::FourLines;
        }
        if self.four_lines.val().any() && (self.step.q.val() == Step::FourLines) {
            self.data.next = self.four_lines.val();
            self.following.next = Step::FunctionSet;
        }
        if self.supply_on.val().any() && (self.step.q.val() == Step::SupplyOn) {
            self.data.next = self.supply_on.val();
            self.following.next = Step::EntryMode;
        }

        self.valid.next = self.step.q.val() != Step::Done;
        self.powering.next = (self.step.q.val() == Step::Wake1) && !self.repairing.q.val();
        // A repair begins with a long wait: a garbled LCD may have taken the last command for Clear.
        self.slow.next = (self.step.q.val() == Step::Wake1)
            || (self.detouring.val() && (self.step.q.val() == Step::Realign))
            || (!self.realigns.val() && (self.step.q.val() == Step::Wake2));
        self.lone.next = (self.step.q.val() == Step::Wake1)
            || (self.step.q.val() == Step::Wake2)
            || (self.step.q.val() == Step::Wake3)
            || (self.step.q.val() == Step::FourBit)
            || self.detouring.val();
        self.waking.next = self.lone.val() || (self.step.q.val() == self.awake.val());
        self.nulling.next = self.zeros.val() && self.lone.val();
        self.finished.next = self.complete.q.val();

        if self.sent.val() {
            self.step.d.next = self.following.val();
        }
        self.complete.d.next = self.complete.q.val() || (self.idle.val() && !self.valid.val());
        self.repairing.d.next = self.repairs.val() && !self.rst.val() && (self.repairing.q.val() || self.repair.val());
        if self.rst.val() || self.repair.val() {
            self.step.d.next = Step::Wake1;
            self.complete.d.next = false;
        }
    }
}
