//! A live counter on an LCD, for the Alchitry Cu: simulated, checked, traced, and built to a bitstream.
//!
//! `cargo run --release --example alchitry_cu` writes its files in `build/alchitry_cu`.
//! The build needs Yosys, nextpnr-ice40 and IceStorm, which `make` installs.

use anyhow::{Result, ensure};
use hd44780_hdl::{AlchitryCu, Bench, Config, Frequency, LcdPort, Panel, Template, Time};
use rust_hdl::prelude::*;
use rust_hdl_bsp_alchitry_cu::pins;
use std::path::Path;

/// A Cu V2 has other header pins. For that board, write `AlchitryCu::V2`.
const BOARD: AlchitryCu = AlchitryCu::V1;
const SCREEN: &str = "Hello, rust-hdl!\nUp for {tenths:u16/10:.1} s";

#[derive(LogicBlock)]
struct Top {
    pub clk: Signal<In, Clock>,
    /// The first LED lights when the LCD is ready.
    pub led: Signal<Out, Bit>,
    pub lcd: LcdPort<4>,

    tick: Strobe<32>,
    tenths: DFF<Bits<16>>,
    panel: Panel<4>,
}

impl Top {
    fn new(config: &Config) -> Result<Self> {
        let template = Template::new(SCREEN, config)?;
        for warning in template.warnings()? {
            eprintln!("warning: {warning}");
        }
        let mut led = Signal::default();
        led.add_location(0, "J11");
        Ok(Self {
            clk: pins::clock(),
            led,
            lcd: BOARD.lcd(config)?,
            tick: Strobe::new(config.clock.as_hz(), 10.0),
            tenths: DFF::default(),
            panel: template.panel_with_fields(&["tenths"])?,
        })
    }
}

impl Logic for Top {
    #[hdl_gen]
    fn update(&mut self) {
        // Your own logic goes here. This counts tenths of a second.
        dff_setup!(self, clk, tenths);
        self.tick.clock.next = self.clk.val();
        self.tick.enable.next = true;
        self.tenths.d.next = self.tenths.q.val() + self.tick.strobe.val();

        self.panel.clk.next = self.clk.val();
        self.panel.rst.next = false;
        self.panel.values[0].next = bit_cast::<32, 16>(self.tenths.q.val());
        self.panel.lcd_db_i.next = 0.into();

        self.led.next = self.panel.init_done.val();
        self.lcd.e.next = self.panel.lcd_e.val();
        self.lcd.rs.next = self.panel.lcd_rs.val();
        self.lcd.rw.next = self.panel.lcd_rw.val();
        self.lcd.db.next = self.panel.lcd_db_o.val();
    }
}

/// The panel keeps the same times at any clock, and 1 MHz is simulated a hundred times sooner than the board's 100 MHz.
fn simulate_and_check(folder: &Path) -> Result<()> {
    let mut config = Config::default();
    config.clock = Frequency::mhz(1);
    let mut bench = Bench::new(Top::new(&config)?, &config, |top| &mut top.clk, |top| &mut top.lcd)?;
    bench.watch("tenths", |top| top.tenths.q.val())?;
    bench.watch("led", |top| top.led.val())?;
    bench.run(Time::ms(400))?;
    bench.write_vcd(folder.join("lcd.vcd"))?;

    let rows = bench.lcd.glass().rows;
    println!("After {}, the screen shows:\n|{}|\n|{}|", bench.now(), rows[0], rows[1]);
    ensure!(rows == ["Hello, rust-hdl!", "Up for    0.3 s "], "that is not the screen that this example expects");
    ensure!(bench.lcd.violations().is_empty(), "a timing limit was broken: {}", bench.lcd.violations()[0]);
    println!("No timing limit was broken. The waveform is in {}.\n", folder.join("lcd.vcd").display());
    Ok(())
}

fn run(folder: &Path) -> Result<()> {
    std::fs::create_dir_all(folder)?;
    simulate_and_check(folder)?;
    print!("{}", BOARD.build(Top::new(&Config::default())?, folder)?);
    Ok(())
}

fn main() -> Result<()> {
    run(Path::new("build/alchitry_cu"))
}

#[test]
fn it_leaves_a_waveform_and_a_bitstream() {
    let folder = tempfile::tempdir().unwrap();
    run(folder.path()).unwrap();
    assert!(["top.v", "top.bin", "lcd.vcd"].iter().all(|name| folder.path().join(name).is_file()));
}
