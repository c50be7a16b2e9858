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

fn bare_seconds(config: &Config) -> Result<f64> {
    let mut panel = panel(config)?;
    panel.connect_all();
    let start = Instant::now();
    for _ in 0..config.clock.cycles(LENGTH) {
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

fn main() -> Result<()> {
    // The bare loop leaves SDA low, which the core takes for a backpack that answers.
    for (mhz, backpack) in [(1, None), (12, None), (1, Some(Backpack::Pcf8574)), (12, Some(Backpack::Pcf8574))] {
        let mut config = Config::default();
        (config.clock, config.backpack) = (Frequency::mhz(mhz), backpack);
        let mut ratios = Vec::new();
        for _ in 0..ROUNDS {
            ratios.push(bench_seconds(&config)? / bare_seconds(&config)?);
        }
        ratios.sort_by(f64::total_cmp);
        let link = if backpack.is_some() { "backpack" } else { "parallel" };
        println!("{mhz:>2} MHz, {link}: {:.2} times the bare loop", ratios[ROUNDS / 2]);
    }
    Ok(())
}
