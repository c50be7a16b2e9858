//! The terminal core behind its ports, shared with the top designs. This block is only wiring.

use super::backlight::{Backlight, CYCLE};
use super::intake::Intake;
use super::parser::Parser;
use super::typist::{Typist, action_clocks};
use super::uart::{LEAST_CLOCKS_PER_BIT, Uart};
use super::utf8::{DECODING_CLOCKS, Utf8};
use crate::device::{Config, Frequency};
use crate::hdl::controller::LcdPins;
use crate::hdl::display::Screen;
use crate::hdl::eager::{Eager, synchronous};
use crate::hdl::parts::{Fixed, Optional, purpose};
use anyhow::{Result, ensure};
use rust_hdl::prelude::*;

purpose!("joins the parts of the terminal.");

#[derive(LogicBlock, Default)]
pub struct Console {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,

    pub uart_rx: Signal<In, Bit>,
    pub in_valid: Signal<In, Bit>,
    pub in_ready: Signal<Out, Bit>,
    pub in_data: Signal<In, Bits<8>>,
    pub backlight: Signal<Out, Bit>,
    pub init_done: Signal<Out, Bit>,
    pub fault: Signal<Out, Bit>,

    pub lcd: Signal<Out, LcdPins>,
    pub db_i: Signal<In, Bits<8>>,

    pub screen: Eager<Screen>,
    /// There is the one or the other.
    uart: Optional<Eager<Uart>>,
    intake: Optional<Eager<Intake>>,
    utf8: Optional<Eager<Utf8>>,
    parser: Eager<Parser>,
    typist: Eager<Typist>,
    lamp: Eager<Backlight>,
    received: Signal<Local, Bit>,
    arriving: Signal<Local, Bits<8>>,
    decoding: Signal<Local, Bit>,
    data: Signal<Local, Bits<8>>,

    backpack: Fixed<Bit>,
    purpose: Purpose,
}

synchronous!(Console: rst, uart_rx, in_valid, in_data, db_i; parts screen, uart, intake, utf8, parser, typist, lamp);

/// The fewest clocks in a bit that let the terminal sample the line, and scroll within nine bit times.
pub fn least_clocks_per_bit(config: &Config) -> u64 {
    let action = action_clocks(config.geometry.cells() as u64);
    // A byte that cuts a UTF-8 sequence short makes two actions.
    LEAST_CLOCKS_PER_BIT.max(if config.utf8 { 2 * action + DECODING_CLOCKS } else { action }.div_ceil(9))
}

/// The slowest clock at which the terminal keeps up with its line, if it has one.
pub fn slowest_clock(config: &Config) -> Frequency {
    Frequency::hz(if config.stream { 0 } else { u64::from(config.baud) * least_clocks_per_bit(config) })
}

impl Console {
    pub fn new(config: &Config) -> Result<Self> {
        let slowest = slowest_clock(config);
        ensure!(
            config.clock >= slowest,
            "a clock of {} is too slow for {} baud; give --clock {slowest} or more, or a lower --baud",
            config.clock,
            config.baud
        );
        Ok(Self {
            screen: Screen::with_stride(config, if config.backpack.is_some() { 1 } else { CYCLE })?.into(),
            uart: Optional((!config.stream).then(|| Uart::new(config).into())),
            intake: Optional(config.stream.then(Eager::default)),
            utf8: Optional(config.utf8.then(|| Utf8::new(config.rom).into())),
            parser: Parser::new(config).into(),
            typist: Typist::new(config.geometry).into(),
            lamp: Backlight::new(config.backpack.is_some()).into(),
            backpack: Fixed::new(config.backpack.is_some()),
            ..Self::default()
        })
    }
}

impl Logic for Console {
    #[hdl_gen]
    fn update(&mut self) {
        self.decoding.next = false;
        for _once in 0..self.utf8.count() {
            self.decoding.next = self.utf8.busy.val();
        }
        for _once in 0..self.uart.count() {
            self.uart.clk.next = self.clk.val();
            self.uart.rx.next = self.uart_rx.val();
            self.in_ready.next = false;
            self.received.next = self.uart.received.val();
            self.arriving.next = self.uart.data.val();
        }
        for _once in 0..self.intake.count() {
            self.intake.clk.next = self.clk.val();
            self.intake.valid.next = self.in_valid.val();
            self.intake.offered.next = self.in_data.val();
            self.intake.idle.next = self.parser.idle.val() && !self.decoding.val();
            self.in_ready.next = self.intake.ready.val();
            self.received.next = self.intake.received.val();
            self.arriving.next = self.intake.data.val();
        }

        self.parser.clk.next = self.clk.val();
        self.parser.rst.next = self.rst.val();
        self.parser.received.next = self.received.val();
        self.parser.literal.next = false;
        self.data.next = self.arriving.val();
        for _once in 0..self.utf8.count() {
            self.utf8.clk.next = self.clk.val();
            self.utf8.rst.next = self.rst.val();
            self.utf8.received.next = self.received.val();
            self.utf8.data.next = self.arriving.val();
            self.utf8.expects_text.next = self.parser.expects_text.val();
            self.utf8.ready.next = self.parser.idle.val();
            self.parser.received.next = self.utf8.decoded.val();
            self.parser.literal.next = self.utf8.literal.val();
            self.data.next = self.utf8.code.val();
        }
        self.parser.data.next = self.data.val();
        self.parser.ready.next = self.typist.ready.val();

        self.typist.clk.next = self.clk.val();
        self.typist.rst.next = self.rst.val();
        self.typist.action.next = self.parser.action.val();
        self.typist.data.next = self.data.val();
        self.typist.start.next = self.parser.start.val();
        self.typist.column.next = self.parser.column.val();
        self.typist.glyph_row.next = self.parser.glyph_row.val();
        self.typist.modes.next = self.parser.modes.val();

        self.lamp.clk.next = self.clk.val();
        self.lamp.rst.next = self.rst.val();
        self.lamp.tick.next = self.screen.tick.val();
        self.lamp.dark.next = self.parser.modes.val().dark;
        self.lamp.dim.next = self.parser.dim.val();
        self.lamp.brightness.next = self.parser.brightness.val();
        self.backlight.next = self.lamp.pwm.val();

        self.screen.clk.next = self.clk.val();
        self.screen.rst.next = self.rst.val();
        self.screen.slow_tick.next = self.lamp.wrapped.val();
        self.screen.write.next = self.typist.write.val();
        if self.backpack.val() {
            // The link takes `backlight_off` from this bit.
            self.screen.db_i.next = (self.db_i.val() & 1) | (bit_cast::<8, 1>((!self.backlight.val()).into()) << 1);
        } else {
            self.screen.db_i.next = self.db_i.val();
        }
        self.lcd.next = self.screen.lcd.val();
        self.init_done.next = self.screen.init_done.val();
        self.fault.next = self.screen.fault.val();
    }
}
