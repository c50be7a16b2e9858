//! Turns the sequencer's slots into bytes for a backpack's port.
//!
//! A slot with no pulse is a new transfer: the address, then a byte with E low, which sets up RS
//! for whatever command is waiting. A pulse adds two bytes to the transfer: E high, then E low. So
//! the backpack is asked all the time, and is missed within one byte of being unplugged.

use super::bus_cycle::LcdPins;
use crate::device::{Backpack, Config, USUAL_ADDRESSES};
use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Fixed, purpose};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Byte {
    Address,
    SetUp,
    Rise,
    Fall,
}

purpose!("the bytes for the backpack: its address and RS in a slot with no pulse, E high and E low in one with.");

#[derive(LogicBlock, Default)]
pub struct PortBytes {
    pub clk: Signal<In, Clock>,

    /// A command is waiting, with the RS that `access` gives.
    pub valid: Signal<In, Bit>,
    /// Its RS has been set up, so it may start.
    pub armed: Signal<Out, Bit>,
    pub active: Signal<In, Bit>,
    pub access: Signal<In, LcdPins>,
    /// A slot ends, with every byte of it acknowledged.
    pub tick: Signal<Out, Bit>,
    pub lcd: Signal<Out, LcdPins>,
    pub dark: Signal<In, Bit>,
    /// The backpack has not taken a byte since it was missed, and may have lost power.
    pub lost: Signal<Out, Bit>,
    pub fault: Signal<Out, Bit>,

    // The bits.
    pub index: Signal<In, Bits<3>>,
    pub next_bit: Signal<Out, Bit>,
    pub acknowledged: Signal<In, Bit>,
    pub failed: Signal<In, Bit>,
    pub ending: Signal<In, Bit>,
    pub refused: Signal<In, Bit>,
    pub more: Signal<Out, Bit>,

    sending: DFF<Byte>,
    /// Copies, so that a host that is reset cannot spoil a pulse.
    rs: DFF<Bit>,
    db: DFF<Bits<4>>,
    waiting: DFF<Bit>,
    found: DFF<Bit>,
    /// The last try failed; and the one before it too, so that neither address answers.
    missed: DFF<Bit>,
    absent: DFF<Bit>,
    other_address: DFF<Bit>,
    going_on: DFF<Bit>,
    level: DFF<Bit>,
    value: Signal<Local, Bits<8>>,
    nibble: Signal<Local, Bits<4>>,
    pair: Signal<Local, Bits<2>>,
    control: Signal<Local, Bits<8>>,
    lamp: Signal<Local, Bits<8>>,
    strobe: Signal<Local, Bits<8>>,

    /// With the R/W bit.
    first: Fixed<Bits<8>>,
    second: Fixed<Bits<8>>,
    rs_pin: Fixed<Bits<8>>,
    rw_pin: Fixed<Bits<8>>,
    e_pin: Fixed<Bits<8>>,
    backlight_pin: Fixed<Bits<8>>,
    data_pins: Fixed<Bits<8>>,
    lit_when: Fixed<Bit>,
    purpose: Purpose,
}

synchronous!(PortBytes: valid, active, access, dark, index, acknowledged, failed, ending, refused);

impl PortBytes {
    pub fn new(config: &Config, backpack: Backpack) -> Self {
        let (map, addresses) = (backpack.pins(), config.i2c_address.map_or(USUAL_ADDRESSES, |address| [address; 2]));
        let [first, second] = addresses.map(|address| Fixed::number(u64::from(address) << 1));
        let [rs_pin, rw_pin, e_pin, backlight_pin] =
            [map.rs, map.rw, map.e, map.backlight].map(|bit| Fixed::number(1 << bit));
        let (data_pins, lit_when) = (Fixed::number(0x0F << map.db4), Fixed::new(map.lit_when));
        Self { first, second, rs_pin, rw_pin, e_pin, backlight_pin, data_pins, lit_when, ..Self::default() }
    }
}

impl Logic for PortBytes {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, sending, rs, db, waiting, found, missed, absent, other_address, going_on, level);
        self.tick.next =
            self.acknowledged.val() && ((self.sending.q.val() == Byte::SetUp) || (self.sending.q.val() == Byte::Fall));
        self.more.next = self.going_on.q.val();
        self.going_on.d.next = !self.refused.val()
            && ((self.sending.q.val() == Byte::Address) || (self.sending.q.val() == Byte::Rise) || self.active.val());
        if self.ending.val() {
            if !self.more.val() {
                self.sending.d.next = Byte::Address;
            } else if self.sending.q.val() == Byte::Address {
                self.sending.d.next = Byte::SetUp;
                self.waiting.d.next = self.valid.val();
                self.rs.d.next = self.valid.val() && self.access.val().rs;
                self.db.d.next = 0x0F.into();
            } else if self.sending.q.val() == Byte::Rise {
                self.sending.d.next = Byte::Fall;
            } else {
                self.sending.d.next = Byte::Rise;
                self.db.d.next = bit_cast::<4, 8>(self.access.val().db);
            }
        }
        if self.failed.val() {
            self.found.d.next = false;
            self.missed.d.next = true;
            self.absent.d.next = self.missed.q.val();
            self.other_address.d.next = !self.other_address.q.val();
        } else if self.tick.val() {
            self.found.d.next = true;
            self.missed.d.next = false;
            self.absent.d.next = false;
        }

        // The port powers up all ones, which is a read. The first byte drops E alone.
        if !self.found.q.val() {
            self.control.next = self.rs_pin.val() | self.rw_pin.val();
        } else if self.rs.q.val() {
            self.control.next = self.rs_pin.val();
        } else {
            self.control.next = 0.into();
        }
        self.strobe.next = 0.into();
        if self.sending.q.val() == Byte::Rise {
            self.strobe.next = self.e_pin.val();
        }
        self.lamp.next = 0.into();
        if self.dark.val() != self.lit_when.val() {
            self.lamp.next = self.backlight_pin.val();
        }
        if self.sending.q.val() != Byte::Address {
            self.value.next = self.control.val()
                | self.strobe.val()
                | self.lamp.val()
                | (((bit_cast::<8, 4>(self.db.q.val()) << 4) | bit_cast::<8, 4>(self.db.q.val()))
                    & self.data_pins.val());
        } else if self.other_address.q.val() {
            self.value.next = self.second.val();
        } else {
            self.value.next = self.first.val();
        }
        if self.index.val().get_bit(2) {
            self.nibble.next = self.value.val().get_bits::<4>(0);
        } else {
            self.nibble.next = self.value.val().get_bits::<4>(4);
        }
        if self.index.val().get_bit(1) {
            self.pair.next = self.nibble.val().get_bits::<2>(0);
        } else {
            self.pair.next = self.nibble.val().get_bits::<2>(2);
        }
        if self.index.val().get_bit(0) {
            self.level.d.next = self.pair.val().get_bit(0);
        } else {
            self.level.d.next = self.pair.val().get_bit(1);
        }

        self.next_bit.next = self.level.q.val();
        self.armed.next = self.waiting.q.val();
        self.lost.next = !self.found.q.val();
        self.fault.next = self.absent.q.val();
        self.lcd.next.e = self.sending.q.val() == Byte::Rise;
        self.lcd.next.e2 = false;
        self.lcd.next.rs = self.rs.q.val();
        self.lcd.next.rw = false;
        self.lcd.next.db = bit_cast::<8, 4>(self.db.q.val());
    }
}
