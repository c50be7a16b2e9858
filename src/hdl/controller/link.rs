//! What takes a slot to the LCD: parallel pins, or a backpack. This block is only wiring.
//!
//! A backpack's wires travel to the ports in the place of the data lines, so that no block above
//! this one need know of it: SCL's and SDA's drives are bits 0 and 1 of `lcd.db`, and SDA's level
//! and `backlight_off` are bits 0 and 1 of `db_i`.

use super::bus_cycle::{BusCycle, LcdPins};
use super::i2c_bits::{I2cBits, quarter_clocks};
use super::port_bytes::PortBytes;
use super::prescaler::Prescaler;
use super::schedule::Schedule;
use super::slot::Slot;
use super::strides::Strides;
use crate::device::Config;
use crate::hdl::eager::{Eager, synchronous};
use crate::hdl::parts::{Optional, purpose};
use rust_hdl::prelude::*;

purpose!("joins the parts that reach the LCD.");

#[derive(LogicBlock, Default)]
pub struct Link {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,

    /// The last clock of a slot.
    pub tick: Signal<Out, Bit>,
    /// A command is waiting; it may start.
    pub valid: Signal<In, Bit>,
    pub armed: Signal<Out, Bit>,
    /// This slot carries `access`.
    pub active: Signal<In, Bit>,
    pub low: Signal<In, Bit>,
    pub access: Signal<In, LcdPins>,
    /// What the LCD itself sees.
    pub pulse: Signal<Out, LcdPins>,
    pub answer: Signal<Out, Bits<8>>,
    /// The LCD may have lost power, so everything must start again.
    pub lost: Signal<Out, Bit>,
    pub fault: Signal<Out, Bit>,

    pub lcd: Signal<Out, LcdPins>,
    pub db_i: Signal<In, Bits<8>>,

    prescaler: Strides,
    bus: Optional<Eager<BusCycle>>,
    expander: Optional<Eager<PortBytes>>,
    i2c: Optional<Eager<I2cBits>>,
    purpose: Purpose,
}

synchronous!(Link: rst, valid, active, low, access, db_i; parts prescaler, bus, expander, i2c);

impl Link {
    pub fn new(config: &Config, schedule: &Schedule) -> Self {
        match config.backpack {
            None => Self {
                prescaler: Prescaler::new(&schedule.slot).into(),
                bus: Optional(Some(BusCycle::new(config).into())),
                ..Self::default()
            },
            Some(backpack) => Self {
                prescaler: Prescaler::new(&Slot::plain(quarter_clocks(config), 0.into())).into(),
                expander: Optional(Some(PortBytes::new(config, backpack).into())),
                i2c: Optional(Some(Eager::default())),
                ..Self::default()
            },
        }
    }
}

impl Logic for Link {
    #[hdl_gen]
    fn update(&mut self) {
        self.prescaler.clk.next = self.clk.val();
        self.prescaler.active.next = self.active.val();

        for _once in 0..self.bus.count() {
            self.bus.clk.next = self.clk.val();
            self.bus.rst.next = self.rst.val();
            self.bus.load.next = self.prescaler.load.val();
            self.bus.rise.next = self.prescaler.rise.val();
            self.bus.sample.next = self.prescaler.sample.val();
            self.bus.tick.next = self.prescaler.tick.val();
            self.bus.low.next = self.low.val();
            self.bus.access.next = self.access.val();
            self.bus.db_i.next = self.db_i.val();

            self.tick.next = self.prescaler.tick.val();
            self.armed.next = true;
            self.pulse.next = self.bus.lcd.val();
            self.answer.next = self.bus.answer.val();
            self.lost.next = false;
            self.fault.next = false;
            self.lcd.next = self.bus.lcd.val();
        }

        for _once in 0..self.i2c.count() {
            self.i2c.clk.next = self.clk.val();
            self.i2c.tick.next = self.prescaler.tick.val();
            self.i2c.next_bit.next = self.expander.next_bit.val();
            self.i2c.more.next = self.expander.more.val();
            self.i2c.sda.next = self.db_i.val().get_bit(0);

            self.expander.clk.next = self.clk.val();
            self.expander.valid.next = self.valid.val();
            self.expander.active.next = self.active.val();
            self.expander.access.next = self.access.val();
            self.expander.dark.next = self.db_i.val().get_bit(1);
            self.expander.index.next = self.i2c.index.val();
            self.expander.acknowledged.next = self.i2c.acknowledged.val();
            self.expander.failed.next = self.i2c.failed.val();
            self.expander.refused.next = self.i2c.refused.val();
            self.expander.ending.next = self.i2c.ending.val();

            self.tick.next = self.expander.tick.val();
            self.armed.next = self.expander.armed.val();
            self.pulse.next = self.expander.lcd.val();
            self.answer.next = 0.into();
            self.lost.next = self.expander.lost.val();
            self.fault.next = self.expander.fault.val();
            self.lcd.next.e = false;
            self.lcd.next.e2 = false;
            self.lcd.next.rs = false;
            self.lcd.next.rw = false;
            self.lcd.next.db = self.i2c.drives.val();
        }
    }
}
