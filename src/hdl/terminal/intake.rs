//! Takes bytes from a stream, in place of the serial receiver.

use crate::hdl::eager::synchronous;
use crate::hdl::parts::purpose;
use rust_hdl::prelude::*;

purpose!("takes a byte whenever the one before has been dealt with, and holds it.");

#[derive(LogicBlock, Default)]
pub struct Intake {
    pub clk: Signal<In, Clock>,
    pub valid: Signal<In, Bit>,
    pub ready: Signal<Out, Bit>,
    pub offered: Signal<In, Bits<8>>,

    /// The blocks that follow have nothing left to do.
    pub idle: Signal<In, Bit>,
    /// As the receiver's.
    pub received: Signal<Out, Bit>,
    pub data: Signal<Out, Bits<8>>,

    held: DFF<Bits<8>>,
    fresh: DFF<Bit>,
    purpose: Purpose,
}

synchronous!(Intake: valid, offered, idle);

impl Logic for Intake {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, held, fresh);
        self.ready.next = self.idle.val() && !self.fresh.q.val();
        self.fresh.d.next = self.valid.val() && self.ready.val();
        if self.valid.val() && self.ready.val() {
            self.held.d.next = self.offered.val();
        }
        self.received.next = self.fresh.q.val();
        self.data.next = self.held.q.val();
    }
}
