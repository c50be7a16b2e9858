//! Somebody else's driver, as a list of levels that a test can spoil and write in any format.

use crate::common::{Folder, Run};

pub const E: u32 = 1 << 8;
pub const RS: u32 = 1 << 9;
pub const RW: u32 = 1 << 10;

/// Bits 0 to 7 of each level are DB0 to DB7. Times are in microseconds.
#[derive(Clone)]
pub struct Driver {
    pub width: u32,
    pub levels: Vec<(u64, u32)>,
    pub now: u64,
}

impl Driver {
    pub fn new(width: u32, power_on: u64) -> Driver {
        Driver { width, levels: vec![(0, 0)], now: power_on }
    }

    /// Awake, with two lines, clear and on.
    pub fn started(width: u32) -> Driver {
        Driver::new(width, 50_000).woken().commands(&[0x0C, 0x01, 0x06])
    }

    pub fn woken(mut self) -> Driver {
        self = self.pulse(0x30, 5000).pulse(0x30, 200).pulse(0x30, 200);
        if self.width == 4 { self.pulse(0x20, 200).commands(&[0x28]) } else { self.commands(&[0x38]) }
    }

    pub fn pulse(mut self, level: u32, wait: u64) -> Driver {
        self.levels.extend([(self.now, level), (self.now + 1, level | E), (self.now + 3, level)]);
        self.now += 4 + wait;
        self
    }

    pub fn byte(self, level: u32, wait: u64) -> Driver {
        let control = level & !0xFF;
        if self.width == 8 {
            self.pulse(level, wait)
        } else {
            self.pulse(control | level & 0xF0, 0).pulse(control | level << 4 & 0xF0, wait)
        }
    }

    pub fn commands(self, bytes: &[u8]) -> Driver {
        bytes.iter().fold(self, |driver, &byte| driver.byte(byte.into(), if byte < 4 { 3000 } else { 100 }))
    }

    pub fn text(self, bytes: impl AsRef<[u8]>) -> Driver {
        bytes.as_ref().iter().fold(self, |driver, &byte| driver.byte(RS | u32::from(byte), 100))
    }

    pub fn greeting(self) -> Driver {
        self.text("Hello, you").commands(&[0xC0]).text("Line 2")
    }

    pub fn wait(mut self, time: u64) -> Driver {
        self.now += time;
        self
    }

    pub fn spoil(mut self, change: impl Fn(u32) -> u32) -> Driver {
        self.levels.iter_mut().for_each(|level| level.1 = change(level.1));
        self
    }

    /// The pins' usual names, and their bits.
    pub fn pins(&self) -> Vec<(String, u32)> {
        let data = (8 - self.width..8).map(|line| (format!("lcd_d{line}"), line));
        [("lcd_e", 8), ("lcd_rs", 9), ("lcd_rw", 10)]
            .map(|(name, bit)| (name.to_owned(), bit))
            .into_iter()
            .chain(data)
            .collect()
    }

    pub fn vcd(&self, pins: &[(String, u32)]) -> String {
        let mut text = "$timescale 1us $end\n".to_owned();
        text.extend(pins.iter().enumerate().map(|(id, pin)| format!("$var wire 1 s{id} {} $end\n", pin.0)));
        text += "$enddefinitions $end\n";
        for (time, level) in &self.levels {
            text += &format!("#{time}\n");
            text.extend(pins.iter().enumerate().map(|(id, pin)| format!("{}s{id}\n", level >> pin.1 & 1)));
        }
        text + &format!("#{}\n", self.now)
    }

    pub fn check(&self, options: &str) -> Run {
        check(self.vcd(&self.pins()), options)
    }
}

pub fn check(contents: impl AsRef<[u8]>, options: &str) -> Run {
    let folder = Folder::new();
    folder.write("dump.vcd", contents);
    folder.run(&format!("check dump.vcd --json {options}"))
}

/// `level` with two bits changed over.
pub fn crossed(level: u32, a: u32, b: u32) -> u32 {
    if (level >> a ^ level >> b) & 1 == 1 { level ^ (1 << a | 1 << b) } else { level }
}
