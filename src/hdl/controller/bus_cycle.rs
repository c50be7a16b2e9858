//! One E pulse: the only block that touches the LCD's pins.
//!
//! The pins take `access` on `load`; E rises on `rise` and falls on `tick`. A reset keeps a
//! pulse from starting but never cuts one short, so every bus limit holds through it.

use crate::device::{Bus, Config};
use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Fixed, Synchroniser, purpose};
use rust_hdl::prelude::*;

/// The LCD's side of a core. With four data lines, bit 0 of `db` is DB4.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct LcdPins {
    pub e: Bit,
    pub e2: Bit,
    pub rs: Bit,
    pub rw: Bit,
    pub db: Bits<8>,
}

purpose!("drives the pins for one E pulse; a reset never cuts one short.");

#[derive(LogicBlock, Default)]
pub struct BusCycle {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,

    pub load: Signal<In, Bit>,
    pub rise: Signal<In, Bit>,
    pub sample: Signal<In, Bit>,
    pub tick: Signal<In, Bit>,
    /// This slot carries a byte's second nibble.
    pub low: Signal<In, Bit>,

    /// What this slot puts on the pins; `e` and `e2` say which enables pulse.
    pub access: Signal<In, LcdPins>,
    pub lcd: Signal<Out, LcdPins>,

    pub db_i: Signal<In, Bits<8>>,
    /// The byte just read, from the tick that ends a read through the clock after it.
    pub answer: Signal<Out, Bits<8>>,

    e: DFF<Bit>,
    e2: DFF<Bit>,
    rs: DFF<Bit>,
    rw: DFF<Bit>,
    db: DFF<Bits<8>>,
    sampled: Synchroniser<Bits<8>>,
    first_nibble: DFF<Bits<4>>,

    reads: Fixed<Bit>,
    wide: Fixed<Bit>,
    dual: Fixed<Bit>,
    purpose: Purpose,
}

synchronous!(BusCycle: rst, load, rise, sample, tick, low, access, db_i);

impl BusCycle {
    pub fn new(config: &Config) -> Self {
        Self {
            reads: Fixed::new(config.busy_flag),
            wide: Fixed::new(config.bus == Bus::Eight),
            dual: Fixed::new(config.geometry.chips() == 2),
            ..Self::default()
        }
    }
}

impl Logic for BusCycle {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, e, e2, rs, rw, db, sampled, first_nibble);
        if self.tick.val() {
            self.e.d.next = false;
            self.e2.d.next = false;
        } else {
            self.e.d.next = self.e.q.val() || (self.rise.val() && !self.rst.val() && self.access.val().e);
            self.e2.d.next = self.e2.q.val() || (self.rise.val() && !self.rst.val() && self.access.val().e2);
        }
        if self.load.val() {
            self.rs.d.next = self.access.val().rs;
            self.rw.d.next = self.access.val().rw;
            self.db.d.next = self.access.val().db;
        }
        if (self.e.q.val() || (self.dual.val() && self.e2.q.val())) && !self.low.val() {
            self.first_nibble.d.next = bit_cast::<4, 8>(self.sampled.q.val());
        }
        if self.sample.val() {
            self.sampled.d.next = self.db_i.val();
        }

        if !self.reads.val() {
            self.answer.next = 0.into();
        } else if self.wide.val() {
            self.answer.next = self.sampled.q.val();
        } else {
            self.answer.next = (bit_cast::<8, 4>(self.first_nibble.q.val()) << 4) | (self.sampled.q.val() & 0x0F);
        }
        self.lcd.next.e = self.e.q.val();
        self.lcd.next.e2 = self.dual.val() && self.e2.q.val();
        self.lcd.next.rs = self.rs.q.val();
        self.lcd.next.rw = self.rw.q.val();
        self.lcd.next.db = self.db.q.val();
    }
}
