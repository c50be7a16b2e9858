//! The `text` core: a row of characters in for each row of the glass, with no handshake.

mod painter;
mod sample;

pub use painter::repaint;

use crate::device::{Config, describe};
use crate::hdl::check_width;
use crate::hdl::controller::{Host, Master};
use crate::hdl::eager::Eager;
use crate::hdl::pace::{Pace, Pacer};
use crate::hdl::parts::{Fixed, purpose};
use anyhow::{Result, anyhow, ensure};
use painter::Painter;
use rust_hdl::prelude::*;
use sample::Sample;

purpose!("The ports.");

/// Keeps the characters on its inputs on the glass. It takes them all on one clock, once in each `Config::refresh`.
///
/// `W` is the number of data lines, 4 or 8.
#[derive(LogicBlock)]
pub struct Text<const W: usize> {
    /// The clock, at `Config::clock`.
    pub clk: Signal<In, Clock>,
    /// Synchronous reset; may be tied low. It initialises the LCD and repaints.
    pub rst: Signal<In, Bit>,

    /// A character code for each cell, at `row * columns + column`. The code 0 shows as a space.
    pub cells: Vec<Signal<In, Bits<8>>>,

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

    sample: Eager<Sample>,
    painter: Eager<Painter>,
    pacer: Eager<Pacer>,
    master: Eager<Master>,
    /// Once a row is fixed: each cell's code, or 0 where the input counts.
    fixed: Vec<Fixed<Bits<8>>>,
    _config: Config,
    purpose: Purpose,
}

impl<const W: usize> Text<W> {
    /// Fails if `config` is out of range, or its bus is not `W` lines wide.
    pub fn new(config: &Config) -> Result<Self> {
        check_width::<W>(config)?;
        let (pace, cells) = (Pace::new(config, &repaint(config))?, config.geometry.cells());
        Ok(Self {
            clk: Signal::default(),
            rst: Signal::default(),
            cells: (0..cells).map(|_| Signal::default()).collect(),
            lcd_e: Signal::default(),
            lcd_e2: Signal::default(),
            lcd_rs: Signal::default(),
            lcd_rw: Signal::default(),
            lcd_db_o: Signal::default(),
            lcd_db_oe: Signal::default(),
            lcd_db_i: Signal::default(),
            init_done: Signal::default(),
            fault: Signal::default(),
            sample: Sample::new(cells).into(),
            painter: Painter::new(config).into(),
            pacer: Pacer::new(&pace).into(),
            master: Master::with_lap(config, Host::Scanner, pace.lap()).into(),
            fixed: Vec::new(),
            _config: *config,
            purpose: Purpose,
        })
    }

    /// Makes row number `row`, counted from 0, always show `text`. Its `cells` are then ignored, and need no wiring.
    ///
    /// Fails if there is no such row, or `text` is too long for it, or the module's ROM lacks one of its characters.
    pub fn with_fixed_row(mut self, row: usize, text: &str) -> Result<Self> {
        let Config { geometry, rom, .. } = self._config;
        let (rows, cols) = (geometry.rows(), geometry.cols());
        ensure!(row < rows, "a {geometry} module has no row {row}; give 0 to {}", rows - 1);
        let lacks = |(c, _)| anyhow!("ROM {rom} has no {}; replace it, or use a Panel, which can draw it", describe(c));
        let mut codes = rom.encode(text).map_err(lacks)?;
        ensure!(codes.len() <= cols, "{text:?} takes {} cells, and a row has {cols}; shorten it", codes.len());
        codes.resize(cols, b' ');

        self.fixed.resize_with(geometry.cells(), Fixed::default);
        for (cell, code) in (row * cols..).zip(codes) {
            self.fixed[cell] = Fixed::number(if code == 0 { b' ' } else { code }.into());
            self.cells[cell].connect();
        }
        Ok(self)
    }
}

impl<const W: usize> Logic for Text<W> {
    #[hdl_gen]
    fn update(&mut self) {
        self.sample.clk.next = self.clk.val();
        for i in 0..self.cells.len() {
            self.sample.cells[i].next = self.cells[i].val();
        }
        for i in 0..self.fixed.len() {
            if self.fixed[i].val().any() {
                self.sample.cells[i].next = self.fixed[i].val();
            }
        }
        self.sample.follow.next = self.painter.follow.val();
        self.sample.change.next = self.painter.change.val();
        self.sample.place.next = self.painter.place.val();

        self.painter.clk.next = self.clk.val();
        self.painter.start.next = self.pacer.start.val();
        self.painter.code.next = self.sample.code.val();
        self.painter.running.next = self.master.running.val();
        self.painter.ready.next = self.master.ready.val();

        self.pacer.clk.next = self.clk.val();
        self.pacer.rst.next = self.master.restarting.val();
        self.pacer.resting.next = self.painter.resting.val();
        self.pacer.finishing.next = self.painter.finishing.val();
        self.pacer.tick.next = self.master.tick.val();
        self.pacer.lapped.next = self.master.lapped.val();
        self.pacer.running.next = self.master.running.val();
        self.pacer.idle.next = self.master.idle.val();

        self.master.clk.next = self.clk.val();
        self.master.rst.next = self.rst.val();
        self.master.valid.next = self.painter.valid.val();
        self.master.command.next = self.painter.command.val();
        self.master.repair.next = self.pacer.repair.val();

        self.init_done.next = self.pacer.init_done.val();
        self.fault.next = self.master.fault.val();
        self.lcd_e.next = self.master.lcd.val().e;
        self.lcd_e2.next = self.master.lcd.val().e2;
        self.lcd_rs.next = self.master.lcd.val().rs;
        self.lcd_rw.next = self.master.lcd.val().rw;
        self.lcd_db_o.next = bit_cast::<W, 8>(self.master.lcd.val().db);
        self.lcd_db_oe.next = !self.master.lcd.val().rw;
        self.master.db_i.next = bit_cast::<8, W>(self.lcd_db_i.val());
    }
}
