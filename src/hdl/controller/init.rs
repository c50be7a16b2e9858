//! The datasheet's initialisation by instruction, which works from any state of the LCD.
//!
//! Until `finished`, this block stands in for the host: it offers the byte of the current step
//! and moves on when the sequencer has sent it. `repair` runs the steps again in a form that
//! leaves the screen as it is.

use crate::device::{Bus, Config};
use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Fixed, comment};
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
}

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

    step: DFF<Step>,
    complete: DFF<Bit>,
    repairing: DFF<Bit>,
    following: Signal<Local, Step>,
    wake: Signal<Local, Bits<8>>,

    function_set: Fixed<Bits<8>>,
    wide: Fixed<Bit>,
    repairs: Fixed<Bit>,
}

synchronous!(Init: rst, repair, sent, idle);

impl Init {
    pub fn new(config: &Config, repairs: bool) -> Self {
        Self {
            function_set: Fixed::number(config.function_set().byte().into()),
            wide: Fixed::new(config.bus == Bus::Eight),
            repairs: Fixed::new(repairs),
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
        comment!("the initialisation by instruction, which works from any state of the LCD.");
        dff_setup!(self, clk, step, complete, repairing);
        // On eight lines a bare 0x30 would put a working screen into one-line mode for 4.1 ms.
        self.wake.next = 0x30.into();
        if self.wide.val() && self.repairing.q.val() {
            self.wake.next = self.function_set.val();
        }
        match self.step.q.val() {
            Step::Wake1 => {
                self.data.next = self.wake.val();
                self.following.next = Step::Wake2;
            }
            Step::Wake2 => {
                self.data.next = self.wake.val();
                self.following.next = Step::Wake3;
            }
            Step::Wake3 => {
                self.data.next = self.wake.val();
                if self.wide.val() {
                    self.following.next = Step::FunctionSet;
                } else {
                    self.following.next = Step::FourBit;
                }
            }
            Step::FourBit => {
                self.data.next = 0x20.into();
                self.following.next = Step::FunctionSet;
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
                self.following.next = Step::EntryMode;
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
        self.valid.next = self.step.q.val() != Step::Done;
        self.powering.next = (self.step.q.val() == Step::Wake1) && !self.repairing.q.val();
        // A repair begins with a long wait: a garbled LCD may have taken the last command for Clear.
        self.slow.next = (self.step.q.val() == Step::Wake1) || (self.step.q.val() == Step::Wake2);
        self.lone.next = self.slow.val() || (self.step.q.val() == Step::Wake3) || (self.step.q.val() == Step::FourBit);
        self.waking.next = self.lone.val() || (self.step.q.val() == Step::FunctionSet);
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
