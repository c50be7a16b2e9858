//! Drivers that others wrote, against the model.

use crate::common::{each, rows};
use crate::driver::Driver;
use embedded_hal::blocking::delay::{DelayMs, DelayUs};
use embedded_hal::digital::v2::OutputPin;
use hd44780_driver::HD44780;
use std::cell::RefCell;

/// A pin of a microcontroller that takes a microsecond to set one; or its timer.
struct Pin<'a>(&'a RefCell<Driver>, u32);

impl Pin<'_> {
    fn set(&mut self, high: bool) -> Result<(), ()> {
        let mut driver = self.0.borrow_mut();
        let level = driver.levels.last().unwrap().1 & !(1 << self.1) | u32::from(high) << self.1;
        driver.now += 1;
        let now = driver.now;
        driver.levels.push((now, level));
        Ok(())
    }
}

impl OutputPin for Pin<'_> {
    type Error = ();
    fn set_low(&mut self) -> Result<(), ()> {
        self.set(false)
    }
    fn set_high(&mut self) -> Result<(), ()> {
        self.set(true)
    }
}

impl DelayUs<u16> for Pin<'_> {
    fn delay_us(&mut self, us: u16) {
        self.0.borrow_mut().now += u64::from(us);
    }
}

impl DelayMs<u8> for Pin<'_> {
    fn delay_ms(&mut self, ms: u8) {
        self.0.borrow_mut().now += 1000 * u64::from(ms);
    }
}

#[test]
fn the_hd44780_driver_crate_shows_its_text() {
    for width in [4, 8] {
        let recording = RefCell::new(Driver::new(width, 0));
        let (pin, timer) = (|bit: u32| Pin(&recording, bit), &mut Pin(&recording, 0));
        macro_rules! greet {
            ($lcd:expr) => {{
                let mut lcd = $lcd.unwrap();
                lcd.clear(timer).unwrap();
                lcd.write_str("Hello", timer).unwrap();
                lcd.set_cursor_pos(0x42, timer).unwrap();
                lcd.write_str("crate", timer).unwrap();
            }};
        }
        match width {
            4 => greet!(HD44780::new_4bit(pin(9), pin(8), pin(4), pin(5), pin(6), pin(7), timer)),
            _ => greet!(HD44780::new_8bit(
                pin(9),
                pin(8),
                pin(0),
                pin(1),
                pin(2),
                pin(3),
                pin(4),
                pin(5),
                pin(6),
                pin(7),
                timer
            )),
        }
        // It waits 15 ms after power-on, as a 5 V module needs.
        let report = recording.borrow().check("").json();
        assert_eq!((rows(&report), each(&report["diagnoses"], "id")), (vec!["Hello", "  crate"], vec![]));
        assert!(report["verdict"] == "marginal" && each(&report["violations"], "rule").contains(&"power-on"));
    }
}
