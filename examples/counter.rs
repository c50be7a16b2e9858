//! A live counter for the Alchitry Cu, in rust-hdl. It prints its Verilog; `make counter-rust` builds that.
//!
//! The design never speaks HD44780: it writes the same sixteen cells over and over, and the display
//! core sends the LCD whatever has changed.

use anyhow::Result;
use hd44780_hdl::{Config, Display};
use rust_hdl::prelude::*;

/// The ports are those of constraints/alchitry-cu.pcf.
#[derive(LogicBlock)]
struct Counter {
    pub clk: Signal<In, Clock>,
    pub rst_n: Signal<In, Bit>,
    pub led_ready: Signal<Out, Bit>,
    pub lcd_rs: Signal<Out, Bit>,
    pub lcd_rw: Signal<Out, Bit>,
    pub lcd_e: Signal<Out, Bit>,
    pub lcd_db: Signal<Out, Bits<4>>,

    display: Display<4>,
    button: BitSynchronizer,
    tenths: Strobe<32>,
    count: DFF<Bits<16>>,
    column: DFF<Bits<4>>,
    label: ROM<Bits<8>, 4>,
    digits: ROM<Bits<8>, 4>,
}

impl Counter {
    fn new(config: &Config) -> Result<Self> {
        let text = |text: &[u8; 16]| ROM::from(text.iter().map(|code| code.to_bits()));
        Ok(Self {
            clk: Signal::default(),
            rst_n: Signal::default(),
            led_ready: Signal::default(),
            lcd_rs: Signal::default(),
            lcd_rw: Signal::default(),
            lcd_e: Signal::default(),
            lcd_db: Signal::default(),
            display: Display::new(config)?,
            button: BitSynchronizer::default(),
            tenths: Strobe::new(config.clock.as_hz(), 10.0),
            count: DFF::default(),
            column: DFF::default(),
            label: text(b"Count     0x    "),
            digits: text(b"0123456789ABCDEF"),
        })
    }
}

impl Logic for Counter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, count, column);
        self.tenths.clock.next = self.clk.val();
        self.tenths.enable.next = true;
        self.count.d.next = self.count.q.val() + self.tenths.strobe.val();
        self.column.d.next = self.column.q.val() + 1;

        self.label.address.next = self.column.q.val();
        match self.column.q.val().index() {
            12 => self.digits.address.next = self.count.q.val().get_bits::<4>(12),
            13 => self.digits.address.next = self.count.q.val().get_bits::<4>(8),
            14 => self.digits.address.next = self.count.q.val().get_bits::<4>(4),
            _ => self.digits.address.next = self.count.q.val().get_bits::<4>(0),
        }
        self.display.wr_en.next = true;
        self.display.wr_addr.next = bit_cast::<8, 4>(self.column.q.val());
        if self.column.q.val() < 12 {
            self.display.wr_data.next = self.label.data.val();
        } else {
            self.display.wr_data.next = self.digits.data.val();
        }

        self.button.clock.next = self.clk.val();
        self.button.sig_in.next = !self.rst_n.val();
        self.display.clk.next = self.clk.val();
        self.display.rst.next = self.button.sig_out.val();
        self.display.lcd_db_i.next = 0.into();
        self.led_ready.next = self.display.init_done.val();
        self.lcd_rs.next = self.display.lcd_rs.val();
        self.lcd_rw.next = self.display.lcd_rw.val();
        self.lcd_e.next = self.display.lcd_e.val();
        self.lcd_db.next = self.display.lcd_db_o.val();
    }
}

fn main() -> Result<()> {
    let mut counter = Counter::new(&Config::default())?;
    counter.connect_all();
    println!("{}", generate_verilog(&counter));
    Ok(())
}

#[test]
fn it_counts_tenths_of_a_second() {
    use hd44780_hdl::{Frequency, Lcd, Pins};

    let mut config = Config::default();
    config.clock = Frequency::mhz(1);
    let (mut counter, mut lcd) = (Counter::new(&config).unwrap(), Lcd::new(&config));
    counter.rst_n.next = true;
    counter.connect_all();
    for cycle in 1..210_000 {
        for level in [false, true] {
            counter.clk.next = level.into();
            simulate(&mut counter, 20);
        }
        let db = Some(counter.lcd_db.val().index() as u8);
        lcd.update(
            config.clock.time(cycle),
            Pins { e: counter.lcd_e.val(), rs: counter.lcd_rs.val(), db, ..Pins::default() },
        );
    }
    assert_eq!(lcd.glass().rows[0], "Count     0x0002");
    assert_eq!(lcd.violations(), []);
}
