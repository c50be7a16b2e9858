//! A backpack's port expander, in front of the LCD.

use super::i2c::Listener;
use super::lcd::{Lcd, Pins};
use crate::device::{ACK_DELAY, Backpack, I2C_RISE, PORT_DELAY, PinMap, Time};

/// The port, and what its pins mean to the LCD.
#[derive(Clone, Copy)]
pub struct ExpanderPort {
    map: PinMap,
    byte: u8,
    changed: Time,
}

impl ExpanderPort {
    /// As it powers up: all ones.
    pub fn new(backpack: Backpack) -> ExpanderPort {
        ExpanderPort { map: backpack.pins(), byte: 0xFF, changed: Time::ZERO }
    }

    fn bit(self, bit: u8) -> bool {
        self.byte >> bit & 1 == 1
    }

    pub fn pins(self) -> Pins {
        let (rw, db) = (self.bit(self.map.rw), self.byte >> self.map.db4 & 0x0F);
        // A high is only a weak pull-up, which the LCD may overrule.
        Pins {
            e: self.bit(self.map.e),
            e2: false,
            rs: self.bit(self.map.rs),
            rw,
            db: (!rw || db != 0x0F).then_some(db),
        }
    }

    pub fn is_lit(self) -> bool {
        self.bit(self.map.backlight) == self.map.lit_when
    }

    /// Takes a byte whose ACK clock rose at `now`, and says when the LCD is to see it.
    ///
    /// The pins may change in any order, so the LCD is given the worst: all at one instant, which
    /// leaves no set-up or hold time, and that as late as can be if E falls, else as early.
    pub fn write(&mut self, now: Time, byte: u8) -> Time {
        let was_high = self.bit(self.map.e);
        self.byte = byte;
        self.changed = self.changed.max(if was_high && !self.bit(self.map.e) { now + PORT_DELAY } else { now });
        self.changed
    }
}

/// A model of a backpack: it judges the I2C bus, answers on it, and drives an [`Lcd`].
///
/// ```
/// use hd44780_hdl::{Backpack, Config, Expander, Lcd, Rule, Time};
///
/// let mut lcd = Lcd::new(&Config::default());
/// let mut expander = Expander::new(Backpack::Pcf8574, 0x27, Time::ZERO, &mut lcd);
/// expander.update(Time::ZERO, false, false, &mut lcd);
/// expander.update(Time::us(10), false, true, &mut lcd); // a START
/// expander.update(Time::us(11), true, true, &mut lcd);
/// assert_eq!(lcd.violations()[0].rule, Rule::I2cStartHold);
/// ```
#[derive(Clone)]
pub struct Expander {
    address: u8,
    port: ExpanderPort,
    bus: Listener,
    /// The master pulls SDA low.
    pulled: bool,
    /// The line is low until then, for a master or the expander that has let go of it.
    rising_until: Time,
}

impl Expander {
    /// A backpack at the 7-bit `address`. It and `lcd` get power at `now`.
    pub fn new(backpack: Backpack, address: u8, now: Time, lcd: &mut Lcd) -> Expander {
        let port = ExpanderPort { changed: now, ..ExpanderPort::new(backpack) };
        lcd.plug_in(now, port.pins());
        Expander { address, port, bus: Listener::new(I2C_RISE), pulled: false, rising_until: now }
    }

    /// Gives the master's outputs from `now` on: high pulls the line low. Call it at the start, then at every change.
    pub fn update(&mut self, now: Time, scl_oe: bool, sda_oe: bool, lcd: &mut Lcd) {
        let was_low = self.pulled || self.answering().is_some();
        // The limits are on what the master does, but it cannot make a STOP or a START while the expander holds SDA.
        let held = self.answering().is_some() && !scl_oe && self.bus.is_clock_high();
        let byte = self.bus.update(now, !scl_oe, if held { self.bus.sda() } else { !sda_oe });
        self.pulled = sda_oe;
        if was_low && !sda_oe && self.answering().is_none() {
            self.rising_until = now + I2C_RISE;
        }
        self.bus.measured.drain(..).for_each(|measurement| lcd.judge(measurement));
        if let Some(data) = byte.filter(|byte| byte.target == self.address << 1).and_then(|byte| byte.data) {
            lcd.update(self.port.write(now, data), self.port.pins());
        }
    }

    fn answering(&self) -> Option<Time> {
        self.bus.ack_slot().filter(|_| self.bus.addressed() == self.address << 1)
    }

    /// The level of SDA at `now`. It rises, and the ACK comes, as late as the limits allow.
    pub fn sda(&self, now: Time) -> bool {
        !self.pulled && now >= self.rising_until && self.answering().is_none_or(|since| now < since + ACK_DELAY)
    }

    /// Whether the backlight is lit.
    pub fn backlight(&self) -> bool {
        self.port.is_lit()
    }
}
