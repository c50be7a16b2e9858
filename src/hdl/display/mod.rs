//! The `display` core: a text buffer that keeps the LCD right by itself.

mod buffer;
mod decoder;
mod heal;
mod ledger;
pub mod map;
mod scanner;
mod screen;

pub use buffer::BufferWrite;
pub use decoder::Decoder;
pub use heal::{heal_period, heal_slots};
pub use screen::Screen;

use crate::device::Config;
use crate::hdl::check_width;
use crate::hdl::eager::Eager;
use crate::hdl::parts::purpose;
use anyhow::Result;
use rust_hdl::prelude::*;

purpose!("The ports.");

/// A buffer of text, glyphs and cursor settings that is copied to the LCD as it changes.
///
/// `W` is the number of data lines, 4 or 8. There is no handshake: a write is taken on any clock.
///
/// | `wr_addr` | Holds |
/// |---|---|
/// | `row * COLS + col` | a character code; starts as a space |
/// | 0xA0 | the cursor's cell |
/// | 0xA1 | bit 2 display on, bit 1 underline, bit 0 blink; starts as 0x04 |
/// | `0xC0 + 8 * glyph + row` | one dot row of a custom glyph |
#[derive(LogicBlock)]
pub struct Display<const W: usize> {
    /// The clock, at `Config::clock`.
    pub clk: Signal<In, Clock>,
    /// Synchronous reset; may be tied low. It keeps the buffer, initialises the LCD and repaints.
    pub rst: Signal<In, Bit>,

    /// Write on this clock.
    pub wr_en: Signal<In, Bit>,
    /// Where to write.
    pub wr_addr: Signal<In, Bits<8>>,
    /// What to write.
    pub wr_data: Signal<In, Bits<8>>,
    /// High only while the LCD holds everything written up to two clocks ago.
    pub synced: Signal<Out, Bit>,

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

    screen: Eager<Screen>,
    purpose: Purpose,
}

impl<const W: usize> Display<W> {
    /// Fails if `config` is out of range, or its bus is not `W` lines wide.
    pub fn new(config: &Config) -> Result<Self> {
        check_width::<W>(config)?;
        Ok(Self {
            clk: Signal::default(),
            rst: Signal::default(),
            wr_en: Signal::default(),
            wr_addr: Signal::default(),
            wr_data: Signal::default(),
            synced: Signal::default(),
            lcd_e: Signal::default(),
            lcd_e2: Signal::default(),
            lcd_rs: Signal::default(),
            lcd_rw: Signal::default(),
            lcd_db_o: Signal::default(),
            lcd_db_oe: Signal::default(),
            lcd_db_i: Signal::default(),
            init_done: Signal::default(),
            fault: Signal::default(),
            screen: Screen::new(config)?.into(),
            purpose: Purpose,
        })
    }
}

impl<const W: usize> Logic for Display<W> {
    #[hdl_gen]
    fn update(&mut self) {
        self.screen.clk.next = self.clk.val();
        self.screen.slow_tick.next = false;
        self.screen.rst.next = self.rst.val();
        self.screen.write.next.enable = self.wr_en.val();
        self.screen.write.next.address = self.wr_addr.val();
        self.screen.write.next.data = self.wr_data.val();
        self.synced.next = self.screen.synced.val();
        self.init_done.next = self.screen.init_done.val();
        self.fault.next = self.screen.fault.val();
        self.lcd_e.next = self.screen.lcd.val().e;
        self.lcd_e2.next = self.screen.lcd.val().e2;
        self.lcd_rs.next = self.screen.lcd.val().rs;
        self.lcd_rw.next = self.screen.lcd.val().rw;
        self.lcd_db_o.next = bit_cast::<W, 8>(self.screen.lcd.val().db);
        self.lcd_db_oe.next = !self.screen.lcd.val().rw;
        self.screen.db_i.next = bit_cast::<8, W>(self.lcd_db_i.val());
    }
}
