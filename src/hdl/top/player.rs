//! Steps through a program, offering each command to the master and sitting out each pause.
//!
//! It starts only once the LCD is initialised, long after block RAM has become readable.

use super::program::Program;
use crate::hdl::controller::Command;
use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Fixed, purpose};
use crate::hdl::tap::mask;
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Play {
    Fetch,
    Latch,
    Decode,
    Send,
    Pause,
    Stop,
}

purpose!("steps through the program.");

#[derive(LogicBlock, Default)]
pub struct Player {
    pub clk: Signal<In, Clock>,
    /// While this is low the player waits at the start.
    pub running: Signal<In, Bit>,
    pub finished: Signal<Out, Bit>,

    pub address: Signal<Out, Bits<13>>,
    pub word: Signal<In, Bits<14>>,

    pub pausing: Signal<Out, Bit>,
    pub millisecond: Signal<In, Bit>,

    pub valid: Signal<Out, Bit>,
    pub ready: Signal<In, Bit>,
    pub command: Signal<Out, Command>,

    state: DFF<Play>,
    counter: DFF<Bits<13>>,
    current: DFF<Bits<14>>,
    waited: DFF<Bits<12>>,

    counter_mask: Fixed<Bits<13>>,
    repeats: Fixed<Bit>,
    repeat_from: Fixed<Bits<13>>,
    purpose: Purpose,
}

synchronous!(Player: running, word, millisecond, ready);

impl Player {
    pub fn new(program: &Program) -> Self {
        Self {
            counter_mask: Fixed::number(mask(program.words.len() as u64)),
            repeats: Fixed::new(program.repeat_from.is_some()),
            repeat_from: Fixed::number(program.repeat_from.unwrap_or(0) as u64),
            ..Self::default()
        }
    }
}

#[allow(clippy::collapsible_match, reason = "rust-hdl has no match guards")]
impl Logic for Player {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, state, counter, current, waited);
        self.address.next = self.counter.q.val() & self.counter_mask.val();
        match self.state.q.val() {
            Play::Fetch => self.state.d.next = Play::Latch,
            Play::Latch => {
                self.current.d.next = self.word.val();
                self.counter.d.next = self.address.val() + 1;
                self.state.d.next = Play::Decode;
            }
            Play::Decode => {
                self.waited.d.next = 0.into();
                if self.current.q.val().get_bit(13) && self.repeats.val() {
                    self.counter.d.next = self.repeat_from.val();
                    self.state.d.next = Play::Fetch;
                } else if self.current.q.val().get_bit(13) {
                    self.state.d.next = Play::Stop;
                } else if self.current.q.val().get_bit(12) {
                    self.state.d.next = Play::Pause;
                } else {
                    self.state.d.next = Play::Send;
                }
            }
            Play::Send => {
                if self.ready.val() {
                    self.state.d.next = Play::Fetch;
                }
            }
            Play::Pause => {
                if self.millisecond.val() {
                    self.waited.d.next = self.waited.q.val() + 1;
                }
                if self.waited.q.val() == bit_cast::<12, 14>(self.current.q.val()) {
                    self.state.d.next = Play::Fetch;
                }
            }
            _ => {}
        }
        if !self.running.val() {
            self.state.d.next = Play::Fetch;
            self.counter.d.next = 0.into();
        }

        self.finished.next = self.state.q.val() == Play::Stop;
        self.pausing.next = self.state.q.val() == Play::Pause;
        self.valid.next = self.state.q.val() == Play::Send;
        self.command.next.data = bit_cast::<8, 14>(self.current.q.val());
        self.command.next.rs = self.current.q.val().get_bit(8);
        self.command.next.read = self.current.q.val().get_bit(9);
        self.command.next.e2 = self.current.q.val().get_bit(10);
    }
}
