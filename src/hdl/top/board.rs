//! A design with the pads, reset button and LEDs of a board.

use super::program::Program;
use super::show::Show;
use crate::device::{Config, Core};
use crate::hdl::check_width;
use crate::hdl::controller::LcdPins;
use crate::hdl::panel::{Dashboard, Microcode};
use crate::hdl::parts::{Fixed, Optional, Synchroniser, purpose};
use crate::hdl::terminal::Console;
use anyhow::Result;
use rust_hdl::prelude::*;

/// What a design shows.
pub enum Content {
    Program(Program),
    Terminal,
    /// A panel with no field.
    Panel(Microcode),
}

impl Content {
    pub fn core(&self) -> Core {
        match self {
            Content::Program(_) => Core::Controller,
            Content::Terminal => Core::Terminal,
            Content::Panel(_) => Core::Panel,
        }
    }
}

purpose!("The pads, the button and the LEDs.");

#[derive(LogicBlock, Default)]
pub struct BoardTop<const W: usize> {
    pub clk: Signal<In, Clock>,
    /// The button has the one or the other.
    pub rst_n: Optional<Signal<In, Bit>>,
    pub rst: Optional<Signal<In, Bit>>,
    pub led_ready: Signal<Out, Bit>,
    pub led_fault: Signal<Out, Bit>,

    pub lcd_rs: Signal<Out, Bit>,
    pub lcd_rw: Signal<Out, Bit>,
    pub lcd_e: Signal<Out, Bit>,
    pub lcd_e2: Signal<Out, Bit>,
    /// Plain outputs without the busy flag, and tri-state pads with it.
    pub lcd_db: Optional<Signal<Out, Bits<W>>>,
    pub lcd_db_io: Optional<Signal<InOut, Bits<W>>>,

    /// Open drain, behind a backpack.
    pub i2c_scl: Optional<Signal<InOut, Bit>>,
    pub i2c_sda: Optional<Signal<InOut, Bit>>,

    pub uart_rx: Optional<Signal<In, Bit>>,
    pub backlight: Optional<Signal<Out, Bit>>,

    show: Optional<Show>,
    console: Optional<Console>,
    dashboard: Optional<Dashboard>,
    pads: Optional<TristateBuffer<Bits<W>>>,
    scl_pad: Optional<TristateBuffer<Bit>>,
    sda_pad: Optional<TristateBuffer<Bit>>,
    pressed_early: Synchroniser<Bit>,
    pressed: Synchroniser<Bit>,
    lcd: Signal<Local, LcdPins>,
    db_i: Signal<Local, Bits<W>>,
    init_done: Signal<Local, Bit>,
    fault: Signal<Local, Bit>,

    ready_low: Fixed<Bit>,
    fault_low: Fixed<Bit>,
    purpose: Purpose,
}

impl<const W: usize> BoardTop<W> {
    /// `button_low` and `leds_low` say which are active low.
    pub fn new(config: &Config, content: &Content, button_low: Option<bool>, leds_low: [bool; 2]) -> Result<Self> {
        check_width::<W>(config)?;
        let (show, console, dashboard) = match content {
            Content::Program(program) => (Some(Show::new(config, program)), None, None),
            Content::Terminal => (None, Some(Console::new(config)?), None),
            Content::Panel(code) => (None, None, Some(Dashboard::new(config, code)?)),
        };
        Ok(Self {
            rst_n: Optional((button_low == Some(true)).then(Signal::default)),
            rst: Optional((button_low == Some(false)).then(Signal::default)),

            lcd_db: Optional((!config.busy_flag).then(Signal::default)),
            lcd_db_io: Optional(config.busy_flag.then(Signal::default)),
            pads: Optional(config.busy_flag.then(TristateBuffer::default)),
            i2c_scl: Optional(config.backpack.map(|_| Signal::default())),
            i2c_sda: Optional(config.backpack.map(|_| Signal::default())),
            scl_pad: Optional(config.backpack.map(|_| TristateBuffer::default())),
            sda_pad: Optional(config.backpack.map(|_| TristateBuffer::default())),
            uart_rx: Optional(console.is_some().then(Signal::default)),
            backlight: Optional(console.is_some().then(Signal::default)),
            show: Optional(show),
            console: Optional(console),
            dashboard: Optional(dashboard),
            ready_low: Fixed::new(leds_low[0]),
            fault_low: Fixed::new(leds_low[1]),
            ..Self::default()
        })
    }
}

impl<const W: usize> Logic for BoardTop<W> {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, pressed_early, pressed);
        self.pressed_early.d.next = false;
        for _once in 0..self.rst_n.count() {
            self.pressed_early.d.next = !self.rst_n.val();
        }
        for _once in 0..self.rst.count() {
            self.pressed_early.d.next = self.rst.val();
        }
        self.pressed.d.next = self.pressed_early.q.val();

        self.db_i.next = 0.into();
        for _once in 0..self.pads.count() {
            self.db_i.next = self.pads.read_data.val();
        }

        for _once in 0..self.sda_pad.count() {
            if self.sda_pad.read_data.val() {
                self.db_i.next = 1.into();
            }
        }

        for _once in 0..self.show.count() {
            self.show.clk.next = self.clk.val();
            self.show.rst.next = self.pressed.q.val();
            self.show.db_i.next = bit_cast::<8, W>(self.db_i.val());
            self.lcd.next = self.show.lcd.val();
            self.init_done.next = self.show.init_done.val();
            self.fault.next = self.show.fault.val();
        }
        for _once in 0..self.dashboard.count() {
            self.dashboard.clk.next = self.clk.val();
            self.dashboard.rst.next = self.pressed.q.val();
            self.dashboard.db_i.next = bit_cast::<8, W>(self.db_i.val());
            self.lcd.next = self.dashboard.lcd.val();
            self.init_done.next = self.dashboard.init_done.val();
            self.fault.next = self.dashboard.fault.val();
        }
        for _once in 0..self.console.count() {
            self.console.clk.next = self.clk.val();
            self.console.rst.next = self.pressed.q.val();
            self.console.db_i.next = bit_cast::<8, W>(self.db_i.val());
            self.console.uart_rx.next = self.uart_rx.val();
            self.console.in_valid.next = false;
            self.console.in_data.next = 0.into();
            self.backlight.next = self.console.backlight.val();
            self.lcd.next = self.console.lcd.val();
            self.init_done.next = self.console.init_done.val();
            self.fault.next = self.console.fault.val();
        }

        self.lcd_rs.next = self.lcd.val().rs;
        self.lcd_rw.next = self.lcd.val().rw;
        self.lcd_e.next = self.lcd.val().e;
        self.lcd_e2.next = self.lcd.val().e2;
        for _once in 0..self.lcd_db.count() {
            self.lcd_db.next = bit_cast::<W, 8>(self.lcd.val().db);
        }
        for _once in 0..self.pads.count() {
            self.pads.write_data.next = bit_cast::<W, 8>(self.lcd.val().db);
            self.pads.write_enable.next = !self.lcd.val().rw;
            Signal::<InOut, Bits<W>>::link(&mut self.pads.bus, &mut self.lcd_db_io);
        }

        for _once in 0..self.sda_pad.count() {
            self.scl_pad.write_data.next = false;
            self.scl_pad.write_enable.next = self.lcd.val().db.get_bit(0);
            Signal::<InOut, Bit>::link(&mut self.scl_pad.bus, &mut self.i2c_scl);
            self.sda_pad.write_data.next = false;
            self.sda_pad.write_enable.next = self.lcd.val().db.get_bit(1);
            Signal::<InOut, Bit>::link(&mut self.sda_pad.bus, &mut self.i2c_sda);
        }

        self.led_ready.next = self.init_done.val() ^ self.ready_low.val();
        self.led_fault.next = self.fault.val() ^ self.fault_low.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::device::Frequency;
    use crate::hdl::Word;

    #[test]
    fn the_button_restarts_the_program_and_an_active_low_led_shows_init_done() {
        let config = Config { clock: Frequency::mhz(1), ..Config::default() };
        let words = vec![Word::Send { rs: true, read: false, lower: false, byte: b'A' }];
        let content = Content::Program(Program { words, repeat_from: None });
        let mut top = BoardTop::<4>::new(&config, &content, Some(true), [true; 2]).unwrap();
        top.connect_all();
        // The LED at the end, and the clocks for which E was high with RS.
        let mut run = |pressed: bool, clocks: u32| {
            top.rst_n.next = !pressed;
            let mut data_pulses = 0;
            for edge in 0..2 * clocks {
                top.clk.next = (edge % 2 == 1).into();
                assert!(simulate(&mut top, 20));
                data_pulses += u32::from(edge % 2 == 1 && top.lcd_e.val() && top.lcd_rs.val());
            }
            (top.led_ready.val(), data_pulses)
        };
        assert_eq!(run(false, 70_000), (false, 2));
        assert_eq!(run(true, 10), (true, 0));
        assert_eq!(run(false, 70_000), (false, 2));
    }
}
