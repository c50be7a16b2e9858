//! Simulates a panel with steady values, until they are on the glass.

use super::run::{Outcome, Run, Setup};
use crate::content::Template;
use crate::hdl::Schedule;
use crate::hdl::panel::Dashboard;
use anyhow::Result;
use rust_hdl::prelude::*;

pub fn show(template: &Template, words: &[u32], setup: Setup) -> Result<Outcome> {
    let config = setup.config;
    let mut dashboard = Dashboard::new(&config, &template.code)?;
    dashboard.values.iter_mut().zip(words).for_each(|(value, word)| value.next = word.to_bits());
    let mut run = Run::new(dashboard, setup)?;
    let schedule = Schedule::new(&config);
    run.expected = schedule.start_up_time() + schedule.command_time(&schedule.exec) * config.geometry.cells() as u64;
    while !run.bench.design.shown.val() {
        run.step()?;
    }
    for (row, col, character) in template.meanings(&run.bench.lcd.glass().codes, words) {
        let (chip, address) = config.layout().locate(row, col);
        run.bench.lcd.read_as(chip, address, character);
    }
    run.finish()
}
