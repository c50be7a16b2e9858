//! Plans the self-repair period.

use crate::device::{Chip, Config, Time};
use crate::hdl::amount::Amount;
use crate::hdl::controller::Schedule;
use anyhow::{Result, ensure};

const LONGEST_PERIOD: Time = Time::ms(600_000);
/// Clocks that the scanner spends on one address, at most.
const CLOCKS_PER_ADDRESS: u64 = 10;

/// An upper bound on one repair: three long waits, and every glyph row and cell sent again.
fn repair_time(config: &Config, schedule: &Schedule) -> Time {
    let chips = config.geometry.chips() as u64;
    let own_steps = if config.chip == Chip::Hd44780 { 0 } else { 2 };
    let commands = config.geometry.cells() as u64 + chips * (64 + 8) + 6 + own_steps;
    schedule.repair_waits()
        + schedule.longest_command() * commands
        + config.clock.time(chips * 256 * CLOCKS_PER_ADDRESS)
}

/// The period in slots.
pub fn heal_slots(config: &Config) -> Result<Option<Amount>> {
    let Some(period) = config.heal else { return Ok(None) };
    let schedule = Schedule::new(config);
    let slowest = config.at_slowest();
    let repair = repair_time(config, &schedule).max(repair_time(&slowest, &Schedule::new(&slowest)));
    let shortest = Time::ms(repair.as_ns().div_ceil(1_000_000));
    let longest = LONGEST_PERIOD.min(schedule.longest_period());
    ensure!(
        (shortest..=longest).contains(&period),
        "--heal {period} is out of range: one repair of a {} takes up to {shortest}; \
         give {shortest} to {longest}, or --heal off",
        config.geometry
    );
    Ok(Some(schedule.period(period, shortest)))
}

/// The period that the hardware gives.
pub fn heal_period(config: &Config) -> Result<Option<Time>> {
    Ok(heal_slots(config)?.map(|slots| Schedule::new(config).time(slots.value)))
}
