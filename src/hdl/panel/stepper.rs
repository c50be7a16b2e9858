//! Runs the program from top to bottom, once for each pass.

use super::code::{Microcode, Strobes};
use crate::hdl::eager::synchronous;
use crate::hdl::memory::Memory;
use crate::hdl::parts::{Fixed, Optional, purpose};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Pass {
    Rest,
    Fetch,
    /// The other blocks work out what the step will do.
    Read,
    Work,
    Run,
    Send,
    Next,
}

purpose!("runs the program once for each refresh; the top four bits of a step say select, test, add or send.");

#[derive(LogicBlock, Default)]
pub struct Stepper {
    pub clk: Signal<In, Clock>,
    // The pacer.
    pub start: Signal<In, Bit>,
    pub resting: Signal<Out, Bit>,
    pub finishing: Signal<Out, Bit>,

    /// Steady from two clocks before a strobe.
    pub operand: Signal<Out, Bits<12>>,
    pub strobes: Signal<Out, Strobes>,
    /// A `Send` is to be carried out.
    pub enabled: Signal<In, Bit>,

    // The master.
    pub running: Signal<In, Bit>,
    pub ready: Signal<In, Bit>,
    pub valid: Signal<Out, Bit>,

    steps: Optional<Memory<SyncROM<Bits<16>, 15>>>,
    state: DFF<Pass>,
    counter: DFF<Bits<15>>,
    doing: DFF<Strobes>,
    ending: DFF<Bit>,
    sent: DFF<Bit>,
    /// A wide panel reads each step from the ROM during the one before, so that its operand comes from flip-flops.
    fetched: DFF<Bits<16>>,
    word: Signal<Local, Bits<16>>,
    working: Signal<Local, Bit>,

    counter_mask: Fixed<Bits<15>>,
    reads_ahead: Fixed<Bit>,
    purpose: Purpose,
}

synchronous!(Stepper: start, enabled, running, ready);

impl Stepper {
    pub fn new(code: &Microcode) -> Self {
        let words = code.ops.iter().map(|op| op.encode()).chain([0]).map(bits);
        Self {
            steps: Optional(Some(Memory::rom(words.collect()))),
            counter_mask: Fixed::number(code.counter_mask()),
            reads_ahead: Fixed::new(code.is_wide()),
            ..Self::default()
        }
    }
}

#[allow(clippy::collapsible_match, reason = "rust-hdl has no match guards")]
impl Logic for Stepper {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, state, counter, doing, ending, sent, fetched);
        self.steps.clock.next = self.clk.val();
        self.steps.address.next = self.counter.q.val() & self.counter_mask.val();
        if self.reads_ahead.val() {
            self.word.next = self.fetched.q.val();
        } else {
            self.word.next = self.steps.data.val();
        }
        self.resting.next = self.state.q.val() == Pass::Rest;
        self.working.next = self.state.q.val() == Pass::Work;

        match self.state.q.val() {
            Pass::Fetch => {
                self.fetched.d.next = self.steps.data.val();
                if self.reads_ahead.val() {
                    self.counter.d.next = (self.counter.q.val() & self.counter_mask.val()) + 1;
                }
                self.state.d.next = Pass::Read;
            }
            Pass::Read => self.state.d.next = Pass::Work,
            Pass::Work => self.state.d.next = Pass::Run,
            Pass::Run => {
                if self.ending.q.val() {
                    if self.reads_ahead.val() {
                        self.counter.d.next = 0.into();
                    }
                    self.state.d.next = Pass::Rest;
                } else if self.doing.q.val().send {
                    self.state.d.next = Pass::Send;
                } else {
                    self.state.d.next = Pass::Next;
                }
            }
            Pass::Send => {
                if self.sent.q.val() {
                    self.state.d.next = Pass::Next;
                }
            }
            Pass::Next => {
                if !self.reads_ahead.val() {
                    self.counter.d.next = (self.counter.q.val() & self.counter_mask.val()) + 1;
                }
                self.state.d.next = Pass::Fetch;
            }
            _ => {
                self.counter.d.next = 0.into();
                if self.start.val() {
                    self.state.d.next = Pass::Fetch;
                }
            }
        }
        self.doing.d.next.select = self.working.val() && self.word.val().get_bit(12);
        self.doing.d.next.test = self.working.val() && self.word.val().get_bit(13);
        self.doing.d.next.add = self.working.val() && self.word.val().get_bit(14);
        self.doing.d.next.advance = self.working.val() && self.word.val().get_bit(14) && self.word.val().get_bit(6);
        self.doing.d.next.send = self.word.val().get_bit(15) && self.enabled.val();
        self.ending.d.next = (self.word.val() & 0xF000) == 0;
        self.sent.d.next = self.ready.val();

        if !self.running.val() {
            self.state.d.next = Pass::Rest;
        }

        self.finishing.next = (self.state.q.val() == Pass::Run) && self.ending.q.val();
        self.operand.next = bit_cast::<12, 16>(self.word.val());
        self.strobes.next = self.doing.q.val();
        // This stays high for a clock after `ready`; the master starts nothing that soon.
        self.valid.next = self.state.q.val() == Pass::Send;
    }
}
