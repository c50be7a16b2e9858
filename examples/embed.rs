//! The controller inside a design of your own, under rust-hdl's own `Simulation`.
//!
//! `cargo run --release --example embed`
//!
//! `Simulation` changes threads on every clock edge, so a `Bench` is many times quicker. Use this way if you have such
//! testbenches already: the LCD model needs only the pins and the time.

use anyhow::{Result, anyhow};
use hd44780_hdl::{Config, Controller, Frequency, Lcd, LcdWires, Rule, Time};
use rust_hdl::prelude::*;
use std::sync::mpsc;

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
    // `Simulation` manages some thousands of clocks a second, so take the slowest clock and a short power-on wait.
    let mut config = Config::default();
    config.clock = Frequency::mhz(1);
    config.timing.set(Rule::PowerOn, Time::ms(10))?;
    let mut greeter = Greeter {
        clk: Signal::default(),
        lcd: Controller::new(&config)?,
        done: Signal::default(),
        message: MESSAGE.iter().map(|code| code.to_bits()).into(),
        index: DFF::default(),
    };
    greeter.connect_all();

    let (results, result) = mpsc::channel();
    let mut simulation = Simulation::new();
    simulation.add_clock(500_000, |design: &mut Box<Greeter>| design.clk.next = !design.clk.val());
    simulation.add_testbench(move |mut sim: Sim<Greeter>| {
        let (mut design, mut lcd) = (sim.init()?, Lcd::new(&config));
        loop {
            let pins = design.lcd.pins();
            lcd.update(Time::ps(sim.time()), pins);
            if design.done.val() {
                break;
            }
            // Sleep until a pin moves, and not for one clock at a time.
            design = sim.watch(move |design| design.lcd.pins() != pins || design.done.val(), design)?;
        }
        results.send(lcd).expect("the receiver outlives the simulation");
        sim.done(design)
    });
    let limit = Time::ms(100).as_ps();
    simulation.run(Box::new(greeter), limit).map_err(|error| anyhow!("the simulation failed: {error:?}"))?;
    Ok(result.recv()?)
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
