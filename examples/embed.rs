//! The controller inside a design of your own, run under rust-hdl's `Simulation` against the LCD model.
//!
//! `cargo run --release --example embed`

use anyhow::{Result, anyhow};
use hd44780_hdl::{Config, Controller, Frequency, Lcd, Pins};
use rust_hdl::prelude::*;
use std::sync::{Arc, Mutex};

const MESSAGE: &[u8; 8] = b"Embedded";

/// Offers the controller one character after another.
#[derive(LogicBlock)]
struct Greeter {
    pub clk: Signal<In, Clock>,
    pub lcd: Controller<4>,
    pub done: Signal<Out, Bit>,
    message: ROM<Bits<8>, 3>,
    index: DFF<Bits<4>>,
}

impl Logic for Greeter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, index);
        self.done.next = self.index.q.val().get_bit(3);
        self.message.address.next = bit_cast::<3, 4>(self.index.q.val());

        self.lcd.clk.next = self.clk.val();
        self.lcd.rst.next = false;
        self.lcd.lcd_db_i.next = 0.into();
        self.lcd.cmd_valid.next = !self.done.val();
        self.lcd.cmd_rs.next = true;
        self.lcd.cmd_read.next = false;
        self.lcd.cmd_e2.next = false;
        self.lcd.cmd_data.next = self.message.data.val();
        if self.lcd.cmd_ready.val() {
            self.index.d.next = self.index.q.val() + 1;
        }
    }
}

fn simulate_greeter() -> Result<Lcd> {
    // `Simulation` manages some thousands of clocks a second, so take the slowest clock.
    let mut config = Config::default();
    config.clock = Frequency::mhz(1);
    let mut greeter = Greeter {
        clk: Signal::default(),
        lcd: Controller::new(&config)?,
        done: Signal::default(),
        message: MESSAGE.iter().map(|code| code.to_bits()).into(),
        index: DFF::default(),
    };
    greeter.connect_all();

    let model = Arc::new(Mutex::new(Lcd::new(&config)));
    let on_the_pins = model.clone();
    let mut simulation = Simulation::new();
    simulation.add_clock(500_000, |design: &mut Box<Greeter>| design.clk.next = !design.clk.val());
    simulation.add_testbench(move |mut sim: Sim<Greeter>| {
        let mut design = sim.init()?;
        while !design.done.val() {
            wait_clock_cycle!(sim, clk, design);
            let core = &design.lcd;
            let db = Some(core.lcd_db_o.val().index() as u8);
            let pins = Pins { e: core.lcd_e.val(), rs: core.lcd_rs.val(), db, ..Pins::default() };
            on_the_pins.lock().expect("no holder panics").update(hd44780_hdl::Time::ps(sim.time()), pins);
        }
        sim.done(design)
    });
    let limit = hd44780_hdl::Time::ms(100).as_ps();
    simulation.run(Box::new(greeter), limit).map_err(|error| anyhow!("the simulation failed: {error:?}"))?;
    let lcd = model.lock().expect("no holder panics").clone();
    Ok(lcd)
}

fn main() -> Result<()> {
    let lcd = simulate_greeter()?;
    lcd.glass().rows.iter().for_each(|row| println!("|{row}|"));
    println!("{} violations", lcd.violations().len());
    Ok(())
}

#[test]
fn the_message_is_shown_with_no_violation() {
    let lcd = simulate_greeter().unwrap();
    assert_eq!(lcd.glass().rows[0], "Embedded        ");
    assert_eq!(lcd.violations(), []);
}
