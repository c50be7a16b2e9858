//! Sends bytes to the simulated terminal through its UART pin.

use super::run::{Outcome, Run, Setup};
use crate::device::{Frequency, Time};
use crate::files::Encoding;
use crate::hdl::{Console, Schedule};
use anyhow::Result;

/// The terminal on its bench, and a sender on its line.
pub struct Line<'a> {
    pub run: Run<'a, Console>,
    clock: Frequency,
    baud: Frequency,
    /// Bit times that have gone by.
    bits: u64,
}

impl<'a> Line<'a> {
    pub fn new(setup: Setup<'a>) -> Result<Self> {
        let mut console = Console::new(&setup.config)?;
        console.uart_rx.next = true;
        let baud = Frequency::hz(setup.config.baud.into());
        let mut line = Line { run: Run::new(console, setup)?, clock: setup.config.clock, baud, bits: 0 };
        line.hold(true)?;
        Ok(line)
    }

    /// Keeps the line at `level` for one bit time.
    fn hold(&mut self, level: bool) -> Result<()> {
        self.bits += 1;
        self.run.bench.design.uart_rx.next = level;
        for _ in self.run.bench.cycle..self.clock.cycles(self.baud.time(self.bits)) {
            self.run.step()?;
        }
        Ok(())
    }

    pub fn send(&mut self, byte: u8) -> Result<()> {
        let frame = 1 << 9 | u16::from(byte) << 1;
        (0..10).try_for_each(|bit| self.hold(frame >> bit & 1 == 1))
    }

    /// Leaves the line idle for as long as one byte takes.
    pub fn rest(&mut self) -> Result<()> {
        (0..10).try_for_each(|_| self.hold(true))
    }

    pub fn synced(&self) -> bool {
        self.run.bench.design.screen.synced.val()
    }

    /// Runs on until the last byte has been acted on and the LCD shows the result.
    pub fn finish(mut self) -> Result<Outcome> {
        self.rest()?;
        while !self.synced() {
            self.run.step()?;
        }
        self.run.finish()
    }
}

/// Sends `bytes` at full line rate, starting at power-on.
pub fn feed(bytes: &[u8], setup: Setup) -> Result<Outcome> {
    let mut line = Line::new(setup)?;
    let schedule = Schedule::new(&setup.config);
    let painting: Time = schedule.command_time(&schedule.exec) * (setup.config.geometry.cells() as u64 + 64);
    line.run.expected = line.baud.time(bytes.len() as u64 * 10).max(schedule.start_up_time() + painting);
    bytes.iter().try_for_each(|&byte| line.send(byte))?;
    line.finish()
}

/// What to send for a file: its bytes, unless an editor has added a byte-order mark or made it UTF-16.
pub fn serial_bytes(file: Vec<u8>, utf8: bool, warnings: &mut Vec<String>) -> Vec<u8> {
    let (encoding, mark) = Encoding::detect(&file);
    let text = encoding.decode(&file[mark..]);
    // A full block and a command also begin FF FE, and glyph 0 is also a zero byte; but neither
    // goes on to decode as mostly plain text.
    let plain = text.chars().filter(|c| c.is_ascii_graphic() || c.is_ascii_whitespace()).count();
    let is_utf16 = plain * 4 > text.chars().count() * 3 && !text.contains('\u{FFFD}');
    let bytes = match encoding {
        Encoding::Utf8 => file[mark..].to_vec(),
        _ if is_utf16 => text.into_bytes(),
        _ => file.clone(),
    };
    if bytes != file {
        warnings.push("the input is UTF-16 or has a byte-order mark; it was sent as plain UTF-8".to_owned());
    }
    if !utf8 && std::str::from_utf8(&bytes).is_ok_and(|text| !text.is_ascii()) {
        warnings.push(
            "the input has UTF-8 beyond ASCII, but the terminal shows each byte as a ROM code; add --utf8".to_owned(),
        );
    }
    bytes
}
