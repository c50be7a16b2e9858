//! The `terminal` core: a serial display that speaks the Matrix Orbital protocol.

mod backlight;
mod console;
mod intake;
mod parser;
mod position;
mod protocol;
mod trie;
mod typist;
mod uart;
mod utf8;

#[cfg(unix)]
pub use console::least_clocks_per_bit;
pub use console::{Console, slowest_clock};

use crate::device::Config;
use crate::hdl::check_width;
use crate::hdl::eager::Eager;
use crate::hdl::parts::{Optional, purpose};
use anyhow::Result;
use rust_hdl::prelude::*;

purpose!("The ports.");

/// Shows what arrives on `uart_rx`: plain text, and Matrix Orbital commands after 0xFE.
///
/// `W` is the number of data lines, 4 or 8. It keeps up with the line at full rate, so it needs
/// no flow control.
#[derive(LogicBlock)]
pub struct Terminal<const W: usize> {
    /// The clock, at `Config::clock`.
    pub clk: Signal<In, Clock>,
    /// Synchronous reset; may be tied low. It clears the text and the modes, and keeps the glyphs.
    pub rst: Signal<In, Bit>,

    /// 8N1 at `Config::baud`; asynchronous.
    pub uart_rx: Signal<In, Bit>,
    /// Pulse-width modulated; high is lit.
    pub backlight: Signal<Out, Bit>,

    /// E, straight from a flip-flop.
    pub lcd_e: Signal<Out, Bit>,
    /// E of the lower half of a 40x4; otherwise low.
    pub lcd_e2: Signal<Out, Bit>,
    /// RS.
    pub lcd_rs: Signal<Out, Bit>,
    /// R/W; stays low without the busy flag.
    pub lcd_rw: Signal<Out, Bit>,
    /// The data lines. With four, bit 0 is DB4.
    pub lcd_db_o: Signal<Out, Bits<W>>,
    /// Drive the pads with `lcd_db_o`.
    pub lcd_db_oe: Signal<Out, Bit>,
    /// The data pads; asynchronous.
    pub lcd_db_i: Signal<In, Bits<W>>,
    /// High from the end of initialisation.
    pub init_done: Signal<Out, Bit>,
    /// High once the busy flag has timed out, until `rst`.
    pub fault: Signal<Out, Bit>,

    /// For `--host stream` alone, in place of `uart_rx`.
    in_valid: Optional<Signal<In, Bit>>,
    in_ready: Optional<Signal<Out, Bit>>,
    in_data: Optional<Signal<In, Bits<8>>>,
    console: Eager<Console>,
    purpose: Purpose,
}

impl<const W: usize> Terminal<W> {
    /// Fails if `config` is out of range, its bus is not `W` lines wide, or its clock is too
    /// slow for its baud rate.
    pub fn new(config: &Config) -> Result<Self> {
        check_width::<W>(config)?;
        Ok(Self {
            clk: Signal::default(),
            rst: Signal::default(),
            uart_rx: Signal::default(),
            backlight: Signal::default(),
            lcd_e: Signal::default(),
            lcd_e2: Signal::default(),
            lcd_rs: Signal::default(),
            lcd_rw: Signal::default(),
            lcd_db_o: Signal::default(),
            lcd_db_oe: Signal::default(),
            lcd_db_i: Signal::default(),
            init_done: Signal::default(),
            fault: Signal::default(),
            in_valid: Optional(config.stream.then(Signal::default)),
            in_ready: Optional(config.stream.then(Signal::default)),
            in_data: Optional(config.stream.then(Signal::default)),
            console: Console::new(config)?.into(),
            purpose: Purpose,
        })
    }
}

impl<const W: usize> Logic for Terminal<W> {
    #[hdl_gen]
    fn update(&mut self) {
        self.console.clk.next = self.clk.val();
        self.console.rst.next = self.rst.val();
        self.console.uart_rx.next = self.uart_rx.val();
        self.console.in_valid.next = false;
        self.console.in_data.next = 0.into();
        for _once in 0..self.in_valid.count() {
            self.console.in_valid.next = self.in_valid.val();
            self.console.in_data.next = self.in_data.val();
            self.in_ready.next = self.console.in_ready.val();
        }
        self.backlight.next = self.console.backlight.val();
        self.init_done.next = self.console.init_done.val();
        self.fault.next = self.console.fault.val();
        self.lcd_e.next = self.console.lcd.val().e;
        self.lcd_e2.next = self.console.lcd.val().e2;
        self.lcd_rs.next = self.console.lcd.val().rs;
        self.lcd_rw.next = self.console.lcd.val().rw;
        self.lcd_db_o.next = bit_cast::<W, 8>(self.console.lcd.val().db);
        self.lcd_db_oe.next = !self.console.lcd.val().rw;
        self.console.db_i.next = bit_cast::<8, W>(self.lcd_db_i.val());
    }
}
