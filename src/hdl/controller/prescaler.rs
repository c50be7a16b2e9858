//! Cuts time into slots of one E cycle, and marks the moments within each.
//!
//! It never stops, not even for a reset, so no reset can shorten a pulse or a hold time.

use super::slot::Slot;
use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Count, Fixed, purpose};
use crate::hdl::tap::mask;
use rust_hdl::prelude::*;

purpose!("counts the clocks of a slot, one E cycle; a count is reached when all its one bits are set.");

#[derive(LogicBlock, Default, Clone)]
pub struct Prescaler {
    pub clk: Signal<In, Clock>,
    /// The last clock of every slot.
    pub tick: Signal<Out, Bit>,

    /// This slot carries a pulse. Without it the three marks stay low.
    pub active: Signal<In, Bit>,
    pub load: Signal<Out, Bit>,
    /// First high when E should rise; it may come and go afterwards.
    pub rise: Signal<Out, Bit>,
    pub sample: Signal<Out, Bit>,

    count: DFF<Bits<16>>,
    last: DFF<Bit>,
    now: Signal<Local, Bits<16>>,

    count_mask: Fixed<Bits<16>>,
    wrap_tap: Count<16>,
    rise_tap: Count<16>,
    load_mask: Fixed<Bits<16>>,
    load_first: Count<16>,
    sample_mask: Fixed<Bits<16>>,
    sample_first: Count<16>,
    purpose: Purpose,
}

synchronous!(Prescaler: active; marks tick, load, rise, sample);

impl Prescaler {
    pub fn new(slot: &Slot) -> Self {
        let most = slot.period.most - 1;
        // No count equals 1 under a mask of 0.
        let (sample_mask, sample_first) =
            slot.sample.clone().map_or((0, 1.into()), |mark| (mark.window().mask(most), mark.0));
        Self {
            count_mask: Fixed::number(mask(most)),
            wrap_tap: Count::of(&(slot.period.clone() - 2)),
            rise_tap: Count::of(&slot.rise),
            load_mask: Fixed::number(slot.load.window().mask(most)),
            load_first: Count::of(&slot.load.0),
            sample_mask: Fixed::number(sample_mask),
            sample_first: Count::of(&sample_first),
            ..Self::default()
        }
    }

    /// Everything that decides what it does next.
    pub fn state(&self) -> (usize, bool, bool) {
        (self.count.q.val().index(), self.last.q.val(), self.active.val())
    }
}

impl Logic for Prescaler {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, count, last);
        self.now.next = self.count.q.val() & self.count_mask.val();
        if self.last.q.val() {
            self.count.d.next = 0.into();
            self.last.d.next = false;
        } else {
            self.count.d.next = self.now.val() + 1;
            self.last.d.next = (self.now.val() & self.wrap_tap.val()) == self.wrap_tap.val();
        }
        self.tick.next = self.last.q.val();
        self.load.next = self.active.val() && ((self.now.val() & self.load_mask.val()) == self.load_first.val());
        self.rise.next = self.active.val() && ((self.now.val() & self.rise_tap.val()) == self.rise_tap.val());
        self.sample.next = self.active.val() && ((self.now.val() & self.sample_mask.val()) == self.sample_first.val());
    }
}
