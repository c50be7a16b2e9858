//! How a bench reaches a design's LCD pins.

use crate::hdl::panel::Panel;
use crate::hdl::text::Text;
use crate::hdl::{Controller, Display, I2cPort, LcdPort, Terminal};
use crate::model::Pins;
use rust_hdl::prelude::*;

/// Behind a backpack, the bits of [`Pins::db`] that pull SCL and SDA low.
pub const PULLS_SCL: u8 = 1;
pub const PULLS_SDA: u8 = 2;

/// A design's end of the wires to the LCD, as a [`Bench`](crate::Bench) sees it.
///
/// [`LcdPort`], [`I2cPort`] and the five cores have it. Implement it for a design whose pins are plain signals.
pub trait LcdWires {
    /// What the design puts on the pins. Behind a backpack only `db` counts: bit 0 pulls SCL low, and bit 1 pulls SDA low.
    fn pins(&self) -> Pins;

    /// Takes the levels of the data lines during a read. Behind a backpack, bit 0 is the level of SDA.
    fn receive(&mut self, levels: u8);
}

fn low_bits<const W: usize>(levels: u8) -> Bits<W> {
    bit_cast::<W, 8>(levels.to_bits())
}

macro_rules! core_wires {
    ($($core:ident),+) => {$(
        impl<const W: usize> LcdWires for $core<W> {
            fn pins(&self) -> Pins {
                let db = self.lcd_db_oe.val().then(|| self.lcd_db_o.val().index() as u8);
                Pins { e: self.lcd_e.val(), e2: self.lcd_e2.val(), rs: self.lcd_rs.val(), rw: self.lcd_rw.val(), db }
            }

            fn receive(&mut self, levels: u8) {
                self.lcd_db_i.next = low_bits(levels);
            }
        }
    )+};
}

core_wires!(Controller, Display, Panel, Terminal, Text);

fn port_pins<const W: usize, D: Direction>(port: &LcdPort<W, D>, db: Option<Bits<W>>) -> Pins {
    let e2 = port.e2.iter().any(|e2| e2.val());
    Pins { e: port.e.val(), e2, rs: port.rs.val(), rw: port.rw.val(), db: db.map(|db| db.index() as u8) }
}

impl<const W: usize> LcdWires for LcdPort<W, Out> {
    fn pins(&self) -> Pins {
        port_pins(self, Some(self.db.val()))
    }

    /// Outputs cannot read. If the design raises R/W, the LCD reports the contention.
    fn receive(&mut self, _levels: u8) {}
}

impl<const W: usize> LcdWires for LcdPort<W, InOut> {
    fn pins(&self) -> Pins {
        port_pins(self, self.db.is_driving_tristate().then(|| self.db.val()))
    }

    fn receive(&mut self, levels: u8) {
        if !self.db.is_driving_tristate() {
            self.db.next = low_bits(levels);
        }
    }
}

impl LcdWires for I2cPort {
    fn pins(&self) -> Pins {
        let pull = |line: &Signal<InOut, Bit>, bit: u8| if line.is_driving_tristate() && !line.val() { bit } else { 0 };
        Pins { db: Some(pull(&self.scl, PULLS_SCL) | pull(&self.sda, PULLS_SDA)), ..Pins::default() }
    }

    fn receive(&mut self, levels: u8) {
        if !self.sda.is_driving_tristate() {
            self.sda.next = levels & 1 == 1;
        }
    }
}
