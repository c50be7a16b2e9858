//! The `panel` core: fixed text and live values, with no handshake.

mod code;
mod dashboard;
mod digits;
mod judge;
mod sampler;
mod stepper;

pub use code::{InputWord, MOST_STEPS, Microcode, Op, Payload, Source, Store};
pub use dashboard::Dashboard;

use crate::device::Config;
use crate::hdl::check_width;
use crate::hdl::eager::Eager;
use crate::hdl::parts::purpose;
use anyhow::Result;
use rust_hdl::prelude::*;

purpose!("The ports.");

/// Keeps a [`Template`](crate::Template) on the glass, with the values of its fields.
///
/// `W` is the number of data lines, 4 or 8. [`Template::panel_with_fields`](crate::Template::panel_with_fields) makes one.
#[derive(LogicBlock)]
pub struct Panel<const W: usize> {
    /// The clock, at `Config::clock`.
    pub clk: Signal<In, Clock>,
    /// Synchronous reset; may be tied low. It initialises the LCD and repaints.
    pub rst: Signal<In, Bit>,

    /// One for each name in the template, in the order of first use; bits beyond its type are ignored.
    /// A `charN` has one for every four characters, starting with the last four.
    pub values: Vec<Signal<In, Bits<32>>>,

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

    dashboard: Eager<Dashboard>,
    purpose: Purpose,
}

impl<const W: usize> Panel<W> {
    pub(crate) fn new(config: &Config, code: &Microcode) -> Result<Self> {
        check_width::<W>(config)?;
        Ok(Self {
            clk: Signal::default(),
            rst: Signal::default(),
            values: code.words.iter().map(|_| Signal::default()).collect(),
            lcd_e: Signal::default(),
            lcd_e2: Signal::default(),
            lcd_rs: Signal::default(),
            lcd_rw: Signal::default(),
            lcd_db_o: Signal::default(),
            lcd_db_oe: Signal::default(),
            lcd_db_i: Signal::default(),
            init_done: Signal::default(),
            fault: Signal::default(),
            dashboard: Dashboard::new(config, code)?.into(),
            purpose: Purpose,
        })
    }
}

impl<const W: usize> Logic for Panel<W> {
    #[hdl_gen]
    fn update(&mut self) {
        self.dashboard.clk.next = self.clk.val();
        self.dashboard.rst.next = self.rst.val();
        for i in 0..self.values.len() {
            self.dashboard.values[i].next = self.values[i].val();
        }
        self.init_done.next = self.dashboard.init_done.val();
        self.fault.next = self.dashboard.fault.val();
        self.lcd_e.next = self.dashboard.lcd.val().e;
        self.lcd_e2.next = self.dashboard.lcd.val().e2;
        self.lcd_rs.next = self.dashboard.lcd.val().rs;
        self.lcd_rw.next = self.dashboard.lcd.val().rw;
        self.lcd_db_o.next = bit_cast::<W, 8>(self.dashboard.lcd.val().db);
        self.lcd_db_oe.next = !self.dashboard.lcd.val().rw;
        self.dashboard.db_i.next = bit_cast::<8, W>(self.lcd_db_i.val());
    }
}
