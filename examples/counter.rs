//! A live counter on the display core, with a reset button. `make counter-rust` builds it for the Alchitry Cu.
//! A Cu V2 has other pins: change `AlchitryCu::V1` to `V2`.
//!
//! The design never speaks HD44780: it writes the same sixteen cells over and over, and the display
//! core sends the LCD whatever has changed.

use anyhow::Result;
use hd44780_hdl::{AlchitryCu, Config, Display, LcdPort};
use rust_hdl::prelude::*;
use rust_hdl_bsp_alchitry_cu::pins;

const BOARD: AlchitryCu = AlchitryCu::V1;

#[derive(LogicBlock)]
struct Counter {
    pub clk: Signal<In, Clock>,
    pub rst_n: Signal<In, Bit>,
    pub led_ready: Signal<Out, Bit>,
    pub lcd: LcdPort<4>,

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
        let (mut rst_n, mut led_ready) = (Signal::default(), Signal::default());
        rst_n.add_location(0, "P8");
        led_ready.add_location(0, "J11");
        Ok(Self {
            clk: pins::clock(),
            rst_n,
            led_ready,
            lcd: BOARD.lcd(config)?,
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
        self.lcd.rs.next = self.display.lcd_rs.val();
        self.lcd.rw.next = self.display.lcd_rw.val();
        self.lcd.e.next = self.display.lcd_e.val();
        self.lcd.db.next = self.display.lcd_db_o.val();
    }
}

fn main() -> Result<()> {
    print!("{}", BOARD.build(Counter::new(&Config::default())?, "build/counter-rust")?);
    Ok(())
}

#[test]
fn it_counts_tenths_of_a_second() {
    use hd44780_hdl::{Bench, Frequency, Time};

    let mut config = Config::default();
    config.clock = Frequency::mhz(1);
    let counter = Counter::new(&config).unwrap();
    let mut bench = Bench::new(counter, &config, |top| &mut top.clk, |top| &mut top.lcd).unwrap();
    bench.design.rst_n.next = true;
    let lcd = bench.run(Time::ms(210)).unwrap();
    assert_eq!(lcd.glass().rows[0], "Count     0x0002");
    assert_eq!(lcd.violations(), []);
}
