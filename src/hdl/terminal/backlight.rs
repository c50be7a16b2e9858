//! Pulse-width modulation for the backlight: high for `brightness` slots out of every 255.

use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Fixed, purpose};
use rust_hdl::prelude::*;

/// The slots in a cycle.
pub const CYCLE: u64 = 255;

purpose!("pulse-width modulation for the backlight.");

#[derive(LogicBlock, Default)]
pub struct Backlight {
    pub clk: Signal<In, Clock>,
    /// Restores full brightness.
    pub rst: Signal<In, Bit>,
    pub tick: Signal<In, Bit>,

    pub dark: Signal<In, Bit>,
    /// `brightness` holds a new value.
    pub dim: Signal<In, Bit>,
    pub brightness: Signal<In, Bits<8>>,
    pub pwm: Signal<Out, Bit>,
    /// High for a clock in each cycle.
    pub wrapped: Signal<Out, Bit>,

    /// The brightness inverted, so that it starts as full.
    dimness: DFF<Bits<8>>,
    /// From 1 to 255.
    phase: DFF<Bits<8>>,
    lit: DFF<Bit>,
    at_end: DFF<Bit>,
    sum: Signal<Local, Bits<9>>,

    /// A backpack is too slow to dim, so any brightness but zero is full.
    steady: Fixed<Bit>,
    purpose: Purpose,
}

synchronous!(Backlight: rst, tick, dark, dim, brightness);

impl Backlight {
    pub fn new(steady: bool) -> Self {
        Self { steady: Fixed::new(steady), ..Self::default() }
    }
}

impl Logic for Backlight {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, dimness, phase, lit, at_end);
        if self.rst.val() {
            self.dimness.d.next = 0.into();
        } else if self.dim.val() {
            self.dimness.d.next = !self.brightness.val();
        }
        self.at_end.d.next = self.phase.q.val() == 0xFF;
        self.wrapped.next = self.tick.val() && self.at_end.q.val();
        if self.wrapped.val() {
            self.phase.d.next = 1.into();
        } else {
            self.phase.d.next = self.phase.q.val() + self.tick.val();
        }
        // A carry costs half as much as a comparison.
        self.sum.next = bit_cast::<9, 8>(self.phase.q.val()) + bit_cast::<9, 8>(self.dimness.q.val());
        if self.steady.val() {
            self.lit.d.next = !self.dark.val() && (self.dimness.q.val() != 0xFF);
        } else {
            self.lit.d.next = !self.dark.val() && !self.sum.val().get_bit(8);
        }
        self.pwm.next = self.lit.q.val();
    }
}
