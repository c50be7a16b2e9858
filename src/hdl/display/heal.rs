//! Plans the self-repair period.

use crate::device::{Chip, Config, Time};
use crate::hdl::controller::Schedule;
use crate::hdl::tap::cheapest;
use anyhow::{Result, ensure};

const LONGEST_PERIOD: Time = Time::ms(600_000);
/// Clocks that the scanner spends on one address, at most.
const CLOCKS_PER_ADDRESS: u64 = 10;

/// An upper bound on one repair: three long waits, and every glyph row and cell sent again.
fn repair_time(config: &Config, schedule: &Schedule) -> Time {
    let chips = config.geometry.chips() as u64;
    let own_steps = if config.chip == Chip::Hd44780 { 0 } else { 2 };
    let commands = config.geometry.cells() as u64 + chips * (64 + 8) + 6 + own_steps;
    let long_wait = schedule.command_time(schedule.wake_long.max(schedule.clear));
    long_wait * 3 + schedule.longest_command() * commands + config.clock.time(chips * 256 * CLOCKS_PER_ADDRESS)
}

/// The period in slots: the cheapest count up to 5% short of the one asked for.
pub fn heal_slots(config: &Config) -> Result<Option<u64>> {
    let Some(period) = config.heal else { return Ok(None) };
    let schedule = Schedule::new(config);
    let slot = schedule.slot_time();
    let shortest = Time::ms(repair_time(config, &schedule).as_ns().div_ceil(1_000_000));
    let longest = LONGEST_PERIOD.min(slot * u64::from(u32::MAX));
    ensure!(
        (shortest..=longest).contains(&period),
        "--heal {period} is out of range: one repair of a {} takes up to {shortest}; \
         give {shortest} to {longest}, or --heal off",
        config.geometry
    );
    let slots = |time: Time| time.as_ps() / slot.as_ps();
    Ok(Some(cheapest((slots(period) * 19 / 20).max(slots(shortest)), slots(period))))
}

/// The period that the hardware gives.
pub fn heal_period(config: &Config) -> Result<Option<Time>> {
    let period = Schedule::new(config).slot.period;
    Ok(heal_slots(config)?.map(|slots| config.clock.time(slots * period)))
}
