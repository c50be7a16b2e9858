//! Turns the clock and the timing profile into the counts that the hardware compares with.
//!
//! Waits are whole [slots](super::slot), counted from the fall of E.

use super::i2c_bits::{QUARTER, quarter_clocks};
use super::slot::{BACKPACK_SLOT, Slot};
use crate::device::{ADDRESS_SETTLE, Bus, Config, Rule, Time, WAKE_FIRST, WAKE_SECOND};
use crate::hdl::amount::Amount;
use crate::hdl::tap::cheapest;

/// The most that a character may cost beyond `exec`, if the clock is fast enough to allow it.
const CHARACTER_OVERHEAD: Time = Time::us(4);
/// A long wait may be this much over its figure, in percent, where that saves logic.
const LONG_WAIT_SLACK: u64 = 25;
/// The busy flag is given up on within this span. The LCD's own reset holds it for 10 ms.
const TIMEOUT: [Time; 2] = [Time::ms(11), Time::ms(19)];
/// The most that a polled command takes beyond a write-only one: a 125 kHz LCD, and the polls.
const POLLING_ALLOWANCE: Time = Time::us(45);

/// The slot, and the wait timer's tap for each kind of wait.
#[derive(Clone, Debug)]
pub struct Schedule {
    pub slot: Slot,
    pub power_on: Amount,
    pub wake_long: Amount,
    pub wake_short: Amount,
    pub clear: Amount,
    pub exec: Amount,
    pub poll_delay: Amount,
    pub poll_settle: Amount,
    pub address_settle: Amount,
    pub timeout: Amount,
    /// The profile lets a command follow a successful poll in the very next slot.
    pub prompt: bool,
    config: Config,
}

/// No clock puts more slots than this in `time`, with room for a formula's rounding.
fn most_slots(config: &Config, time: Time) -> u64 {
    let figure = |rule: Rule| config.timing.get(rule);
    let parallel = figure(Rule::ECycle).max(figure(Rule::EHigh)).max(Config::CLOCKS.end().time(3));
    let shortest = if config.backpack.is_some() { QUARTER * BACKPACK_SLOT[0] } else { parallel };
    time.as_ps() / shortest.as_ps() * 101 / 100 + 8
}

fn pulses(config: &Config) -> u64 {
    if config.bus == Bus::Four { 2 } else { 1 }
}

impl Schedule {
    pub fn new(config: &Config) -> Schedule {
        let slot = Slot::new(config);
        let (period, rise) = (slot.period.value, slot.rise.value);
        let figure = |rule: Rule| config.timing.get(rule);
        let cycles = |time: Time| config.clock.cycles(time);
        // With a fixed clock a wait takes the cheapest tap that `most` allows; a formula just takes the first.
        let wait = |time: Time, extra: u64, most: &dyn Fn(u64) -> u64| match config.any_clock {
            true => {
                (Amount::slots_for(config, time, &slot.period) + extra).at_most(most_slots(config, time)).remark(time)
            }
            false => slot.tap(cycles(time) + extra * period, most(cycles(time) + extra * period)).into(),
        };
        let sending = pulses(config) * period - rise - 1;
        let short = |time: Time| wait(time, 0, &|_| cycles(time + CHARACTER_OVERHEAD).saturating_sub(sending + 1));
        let long = |time: Time, extra: u64| wait(time, extra, &|least| least + least * LONG_WAIT_SLACK / 100);
        let wake_short = figure(Rule::Exec).max(WAKE_SECOND);
        let wake_long = figure(Rule::Clear).max(WAKE_FIRST).max(wake_short);
        let timeout = wait(TIMEOUT[0], 0, &|_| cycles(TIMEOUT[1]));
        Schedule {
            // A reset lands anywhere in a slot, and the pulse that it lands in may be a Clear.
            power_on: long(figure(Rule::PowerOn).max(wake_long), 1),
            wake_long: long(wake_long, 0),
            wake_short: short(wake_short),
            clear: long(figure(Rule::Clear).max(figure(Rule::Exec)), 0),
            exec: short(figure(Rule::Exec)),
            poll_delay: wait(figure(Rule::PollDelay), 0, &|_| 0),
            poll_settle: wait(figure(Rule::PollSettle), 0, &|_| 0),
            address_settle: long(ADDRESS_SETTLE, 0),
            // It shows for as many slots as its low zeros count, and a poll must end within them.
            timeout: if config.any_clock { (timeout.div_up(4) * 4).remark(TIMEOUT[0]) } else { timeout },
            prompt: cycles(figure(Rule::PollSettle)) <= if config.any_clock { 0 } else { rise + 1 },
            slot,
            config: *config,
        }
    }

    /// The slots in a period: with a fixed clock, the cheapest count up to 5% short of it and not below `shortest`.
    pub fn period(&self, time: Time, shortest: Time) -> Amount {
        if self.config.any_clock {
            let slots = Amount::slots_within(&self.config, time, &self.slot.period);
            return slots.at_most(most_slots(&self.config, time)).remark(time);
        }
        let slots = |time: Time| (time.as_ps() / self.slot_time().as_ps()).min(u32::MAX.into());
        cheapest((slots(time) * 19).div_ceil(20).max(slots(shortest)), slots(time)).into()
    }

    /// The longest period that the hardware can count.
    pub fn longest_period(&self) -> Time {
        match self.config.any_clock {
            true => Time::ms(i32::MAX as u64 / most_slots(&self.config, Time::ms(1))),
            false => self.slot_time() * u64::from(u32::MAX),
        }
    }

    /// The least that the hardware gives for `rule`, if the rule applies to it.
    pub fn achieved(&self, rule: Rule) -> Option<Time> {
        let (period, load, rise) = (self.slot.period.value, self.slot.load.window(), self.slot.rise.value);
        let sample = self.slot.sample.as_ref().map(|sample| sample.window());
        if self.config.backpack.is_some() && !matches!(rule, Rule::Exec | Rule::Clear | Rule::PowerOn) {
            let quarters = match rule {
                Rule::I2cDataSetup | Rule::I2cDataHold => 1,
                Rule::I2cLow | Rule::I2cHigh => 2,
                Rule::I2cStartHold | Rule::I2cStopSetup => 3,
                Rule::I2cPeriod | Rule::I2cBusFree => 4,
                Rule::I2cStartSetup => 7,
                _ => return None,
            };
            return Some(self.config.clock.time(quarters * quarter_clocks(&self.config).value));
        }
        let clocks = match rule {
            Rule::ECycle => period,
            Rule::EHigh => period - 1 - rise,
            Rule::AddressSetup => rise - load.last(),
            Rule::AddressHold | Rule::DataHold => load.first + 1,
            Rule::DataSetup => period - 1 - load.last(),
            Rule::ReadDelay => sample?.first - rise,
            Rule::Exec => self.slot.gap(self.exec.value.min(self.wake_short.value)),
            Rule::Clear => self.slot.gap(self.clear.value.min(self.wake_long.value)),
            Rule::PowerOn => self.slot.gap(self.power_on.value) - period,
            Rule::PollDelay => sample.map(|_| self.slot.gap(self.poll_delay.value))?,
            Rule::PollSettle if self.prompt => sample.map(|_| rise + 1)?,
            Rule::PollSettle => sample.map(|_| self.slot.gap(self.poll_settle.value))?,
            _ => return None,
        };
        Some(self.config.clock.time(clocks))
    }

    /// Roughly how long initialisation takes.
    pub fn start_up_time(&self) -> Time {
        self.command_time(&self.power_on)
            + self.command_time(&self.wake_long)
            + self.command_time(&self.clear)
            + self.command_time(&self.exec) * 7
    }

    /// The three long waits in a repair.
    pub fn repair_waits(&self) -> Time {
        self.command_time(&self.wake_long).max(self.command_time(&self.clear)) * 3
    }

    /// The longest that a command takes, Clear and Home aside.
    pub fn longest_command(&self) -> Time {
        let written = self.command_time(&self.exec);
        if self.slot.sample.is_none() {
            return written;
        }
        let polled = self.command_time(&self.poll_delay) + self.command_time(&self.poll_settle);
        polled.max(written + POLLING_ALLOWANCE) + self.slot_time() * 4
    }

    /// How long one slot lasts.
    pub fn slot_time(&self) -> Time {
        self.time(1)
    }

    /// How long so many slots last.
    pub fn time(&self, slots: u64) -> Time {
        self.config.clock.time(slots * self.slot.period.value)
    }

    /// How long one command and the wait that stops at `tap` take together.
    pub fn command_time(&self, tap: &Amount) -> Time {
        self.time(tap.value + 1 + pulses(&self.config))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::device::{Backpack, Frequency, Profile};

    #[test]
    fn any_clock_and_any_figures_are_kept() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..30_000 {
            let mut config = Config {
                clock: Frequency::hz((random.u64(1_000_000..=250_000_000) >> random.u32(0..8)).max(1_000_000)),
                busy_flag: random.bool(),
                bus: if random.bool() { Bus::Four } else { Bus::Eight },
                timing: if random.bool() { Profile::safe() } else { Profile::hd44780() },
                any_clock: round % 3 == 0,
                ..Config::default()
            };
            if round % 7 == 0 && round % 2 == 1 {
                (config.backpack, config.busy_flag) = (Some(Backpack::Pcf8574), false);
            }
            for rule in Rule::figures().filter(|_| round % 2 == 1) {
                let figure = config.timing.get(rule).as_ns() * random.u64(0..40) / 8;
                config.timing.set(rule, Time::ns(figure)).unwrap();
            }
            let schedule = Schedule::new(&config);
            assert_eq!(schedule.slot.sample.is_some(), config.busy_flag, "{config:?}");
            let Schedule { slot, power_on, clear, exec, timeout, .. } = &schedule;
            let counts = [&slot.period, &slot.rise, &slot.load.0, power_on, clear, exec, timeout];
            assert!(counts.iter().all(|count| count.value <= count.most), "{schedule:?}");
            for rule in Rule::timed() {
                let limit = config.timing.get(rule);
                let achieved = schedule.achieved(rule).unwrap_or(limit);
                assert!(achieved >= limit, "{rule} {config:?}");
                if round % 2 == 0 && matches!(rule, Rule::Clear | Rule::PowerOn) {
                    assert!(achieved * 10 <= limit * 13, "{rule} {config:?}");
                }
            }
        }
    }
}
