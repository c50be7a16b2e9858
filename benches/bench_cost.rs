//! What the bench costs, with its waveform on, beside a bare `simulate()` loop: `cargo bench --bench bench_cost`

use anyhow::Result;
use hd44780_hdl::{Backpack, Bench, Config, Frequency, Panel, Template, Time};
use rust_hdl::prelude::*;
use std::time::Instant;

const LENGTH: Time = Time::ms(200);
const ROUNDS: usize = 11;

fn panel(config: &Config) -> Result<Panel<4>> {
    Template::new("Count {n:u16}", config)?.panel()
}

/// What the far end puts on the core's input on each clock. A backpack's SDA changes all the time.
fn answers(config: &Config) -> Result<Vec<Bits<4>>> {
    let mut bench = Bench::new(panel(config)?, config, |panel| &mut panel.clk, |panel| panel)?;
    let mut answers = Vec::new();
    for _ in 0..config.clock.cycles(LENGTH) {
        bench.step()?;
        answers.push(bench.design.lcd_db_i.val());
    }
    Ok(answers)
}

/// One clock for each of `inputs`.
fn bare_seconds(config: &Config, inputs: &[Bits<4>]) -> Result<f64> {
    let mut panel = panel(config)?;
    panel.connect_all();
    let start = Instant::now();
    for &input in inputs {
        panel.lcd_db_i.next = input;
        for level in [false, true] {
            panel.clk.next = level.into();
            simulate(&mut panel, 100);
        }
    }
    Ok(start.elapsed().as_secs_f64())
}

fn bench_seconds(config: &Config) -> Result<f64> {
    let folder = tempfile::tempdir()?;
    let mut bench = Bench::new(panel(config)?, config, |panel| &mut panel.clk, |panel| panel)?;
    let start = Instant::now();
    bench.watch("n", |panel| panel.values[0].val())?;
    bench.watch("init_done", |panel| panel.init_done.val())?;
    bench.run(LENGTH)?;
    bench.write_vcd(folder.path().join("lcd.vcd"))?;
    Ok(start.elapsed().as_secs_f64())
}

fn median_ratio(config: &Config, inputs: &[Bits<4>]) -> Result<f64> {
    let mut ratios = Vec::new();
    for _ in 0..ROUNDS {
        ratios.push(bench_seconds(config)? / bare_seconds(config, inputs)?);
    }
    ratios.sort_by(f64::total_cmp);
    Ok(ratios[ROUNDS / 2])
}

fn main() -> Result<()> {
    for mhz in [1, 12] {
        let mut config = Config::default();
        config.clock = Frequency::mhz(mhz);
        let low = vec![Bits::default(); config.clock.cycles(LENGTH) as usize];
        println!("{mhz:>2} MHz, parallel pins: {:.2}", median_ratio(&config, &low)?);

        config.backpack = Some(Backpack::Pcf8574);
        println!("{mhz:>2} MHz, backpack, the same SDA in both: {:.2}", median_ratio(&config, &answers(&config)?)?);
        // The core takes that for a backpack that answers, and has less to do than with a line that moves.
        println!("{mhz:>2} MHz, backpack, SDA held low in the bare loop: {:.2}", median_ratio(&config, &low)?);
    }
    Ok(())
}
