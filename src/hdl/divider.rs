//! One pulse for every so many ticks.

use super::amount::Amount;
use super::eager::synchronous;
use super::parts::{Count, Fixed, purpose};
use super::tap::mask;
use rust_hdl::prelude::*;

purpose!("one pulse for every so many slots.");

#[derive(LogicBlock, Default)]
pub struct Divider {
    pub clk: Signal<In, Clock>,
    /// While this is low the count stays at zero.
    pub run: Signal<In, Bit>,
    /// At most once in three clocks.
    pub tick: Signal<In, Bit>,
    pub pulse: Signal<Out, Bit>,

    count: DFF<Bits<32>>,
    full: DFF<Bit>,
    now: Signal<Local, Bits<32>>,

    count_mask: Fixed<Bits<32>>,
    tap: Count<32>,
    purpose: Purpose,
}

synchronous!(Divider: run, tick);

impl Divider {
    pub fn new(ticks: &Amount) -> Self {
        Self { count_mask: Fixed::number(mask(ticks.most)), tap: Count::of(ticks), ..Self::default() }
    }
}

impl Logic for Divider {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, count, full);
        self.now.next = self.count.q.val() & self.count_mask.val();
        if self.full.q.val() || !self.run.val() {
            self.count.d.next = 0.into();
            self.full.d.next = false;
        } else {
            self.count.d.next = self.now.val() + self.tick.val();
            self.full.d.next = (self.now.val() & self.tap.val()) == self.tap.val();
        }
        self.pulse.next = self.full.q.val();
    }
}
