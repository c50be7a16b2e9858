//! Turns the clock and the timing profile into the counts that the hardware compares with.
//!
//! Time is cut into *slots* of one E cycle each. A prescaler counts the clocks of a slot from
//! zero, and what happens "at count n" takes effect on the edge that ends that clock:
//!
//! ```text
//! count    0      load      rise       sample    period-1
//! RS, DB   --------X----------------------------------------
//! E        \__________________/--------------------------\__
//! ```
//!
//! Waits are whole slots, counted from the fall of E. Behind a backpack a slot is two bytes on the bus.

use super::i2c_bits::quarter_clocks;
use crate::device::{ADDRESS_SETTLE, Bus, Config, Frequency, Rule, Time, WAKE_FIRST, WAKE_SECOND};
use crate::hdl::tap::{Window, cheapest};

/// The most that a character may cost beyond `exec`, if the clock is fast enough to allow it.
const CHARACTER_OVERHEAD: Time = Time::us(4);
/// A long wait may be this much over its figure, in percent, where that saves logic.
const LONG_WAIT_SLACK: u64 = 25;
/// The busy flag is given up on within this span. The LCD's own reset holds it for 10 ms.
const TIMEOUT: [Time; 2] = [Time::ms(11), Time::ms(19)];
/// Added to `read-delay` for the trip out through the pads and back.
const PAD_DELAY: Time = Time::ns(20);
/// The most that a polled command takes beyond a write-only one: a 125 kHz LCD, and the polls.
const POLLING_ALLOWANCE: Time = Time::us(45);
/// Clocks from the last sample of the asynchronous data lines to its first use.
const METASTABILITY_CLOCKS: u64 = 2;

/// What happens at which count of the prescaler.
#[derive(Clone, Copy, Debug)]
pub struct Slot {
    pub period: u64,
    /// RS, R/W and the data lines take their values.
    pub load: Window,
    pub rise: u64,
    /// The data lines are sampled; only with the busy flag.
    pub sample: Option<Window>,
}

/// Behind a backpack, the quarters of a bit in a slot with no pulse, and from a slot's start until E rises. From
/// the end of a slot E takes up to a quarter more to fall, which is left out of the second.
const BACKPACK_SLOT: [u64; 2] = [4 * (3 + 9 + 9), 4 * 9 - 2];

impl Slot {
    /// A slot with no marks of its own.
    pub fn plain(period: u64, rise: u64) -> Slot {
        Slot { period, load: Window { first: 0, length: 1 }, rise, sample: None }
    }

    /// The cheapest slot that is at most 2% longer than the shortest.
    fn plan(config: &Config) -> Slot {
        if config.backpack.is_some() {
            let [period, rise] = BACKPACK_SLOT.map(|quarters| quarters * quarter_clocks(config));
            return Slot::plain(period, rise - 1);
        }
        let cycles = |rule: Rule| config.clock.cycles(config.timing.get(rule)).max(1);
        let hold = cycles(Rule::AddressHold).max(cycles(Rule::DataHold));
        let answer = config.clock.cycles(config.timing.get(Rule::ReadDelay) + PAD_DELAY);
        let reading = if config.busy_flag { answer + METASTABILITY_CLOCKS } else { 0 };
        let high = cycles(Rule::EHigh).max(reading);
        let setup = cycles(Rule::AddressSetup).max(cycles(Rule::DataSetup).saturating_sub(high));
        let shortest = cycles(Rule::ECycle).max(hold + setup + high);
        let with_period = |period: u64| {
            // The later half of the choice, so that RS and the data have room to move.
            let (earliest, latest) = (hold - 1 + setup, period - 1 - high);
            let rise = cheapest(earliest.midpoint(latest), latest);
            Slot {
                period,
                load: Window::within(hold - 1, rise - setup).expect("the period has room to load"),
                rise,
                sample: Window::within(rise + answer, period - 1 - METASTABILITY_CLOCKS).filter(|_| config.busy_flag),
            }
        };
        (shortest..=shortest + shortest / 50)
            .map(with_period)
            .min_by_key(|slot| (slot.period - 2).count_ones() + slot.rise.count_ones())
            .expect("the range holds the shortest period")
    }

    /// Clocks from a fall of E to the next rise, when the wait timer stops at `tap`.
    fn gap(&self, tap: u64) -> u64 {
        (tap + 1) * self.period + self.rise + 1
    }

    /// The cheapest tap whose gap is at least `least` clocks and, if possible, at most `most`.
    fn tap(&self, least: u64, most: u64) -> u64 {
        let beyond = |clocks: u64| clocks.saturating_sub(self.gap(0));
        cheapest(beyond(least).div_ceil(self.period), beyond(most) / self.period)
    }
}

/// The slot, and the wait timer's tap for each kind of wait.
#[derive(Clone, Copy, Debug)]
pub struct Schedule {
    pub slot: Slot,
    pub power_on: u64,
    pub wake_long: u64,
    pub wake_short: u64,
    pub clear: u64,
    pub exec: u64,
    pub poll_delay: u64,
    pub poll_settle: u64,
    pub address_settle: u64,
    pub timeout: u64,
    /// The profile lets a command follow a successful poll in the very next slot.
    pub prompt: bool,
    clock: Frequency,
    pulses: u64,
    /// Behind a backpack, the clocks in a quarter of a bit.
    quarter: Option<u64>,
}

impl Schedule {
    pub fn new(config: &Config) -> Schedule {
        let slot = Slot::plan(config);
        let figure = |rule: Rule| config.timing.get(rule);
        let cycles = |time: Time| config.clock.cycles(time);
        let pulses = if config.bus == Bus::Four { 2 } else { 1 };
        let sending = pulses * slot.period - slot.rise - 1;
        let short = |time: Time| slot.tap(cycles(time), cycles(time + CHARACTER_OVERHEAD).saturating_sub(sending + 1));
        let long = |least: u64| slot.tap(least, least + least * LONG_WAIT_SLACK / 100);
        let exact = |time: Time| slot.tap(cycles(time), 0);
        let wake_short = figure(Rule::Exec).max(WAKE_SECOND);
        let wake_long = figure(Rule::Clear).max(WAKE_FIRST).max(wake_short);
        Schedule {
            slot,
            // A reset lands anywhere in a slot, and the pulse that it lands in may be a Clear.
            power_on: long(cycles(figure(Rule::PowerOn).max(wake_long)) + slot.period),
            wake_long: long(cycles(wake_long)),
            wake_short: short(wake_short),
            clear: long(cycles(figure(Rule::Clear).max(figure(Rule::Exec)))),
            exec: short(figure(Rule::Exec)),
            poll_delay: exact(figure(Rule::PollDelay)),
            poll_settle: exact(figure(Rule::PollSettle)),
            address_settle: long(cycles(ADDRESS_SETTLE)),
            timeout: slot.tap(cycles(TIMEOUT[0]), cycles(TIMEOUT[1])),
            prompt: cycles(figure(Rule::PollSettle)) <= slot.rise + 1,
            clock: config.clock,
            pulses,
            quarter: config.backpack.map(|_| quarter_clocks(config)),
        }
    }

    /// The least that the hardware gives for `rule`, if the rule applies to it.
    pub fn achieved(&self, rule: Rule) -> Option<Time> {
        let Slot { period, load, rise, sample } = self.slot;
        if let Some(quarter) = self.quarter.filter(|_| !matches!(rule, Rule::Exec | Rule::Clear | Rule::PowerOn)) {
            let quarters = match rule {
                Rule::I2cDataSetup | Rule::I2cDataHold => 1,
                Rule::I2cLow | Rule::I2cHigh => 2,
                Rule::I2cStartHold | Rule::I2cStopSetup => 3,
                Rule::I2cPeriod | Rule::I2cBusFree => 4,
                Rule::I2cStartSetup => 7,
                _ => return None,
            };
            return Some(self.clock.time(quarters * quarter));
        }
        let clocks = match rule {
            Rule::ECycle => period,
            Rule::EHigh => period - 1 - rise,
            Rule::AddressSetup => rise - load.last(),
            Rule::AddressHold | Rule::DataHold => load.first + 1,
            Rule::DataSetup => period - 1 - load.last(),
            Rule::ReadDelay => sample?.first - rise,
            Rule::Exec => self.slot.gap(self.exec.min(self.wake_short)),
            Rule::Clear => self.slot.gap(self.clear.min(self.wake_long)),
            Rule::PowerOn => self.slot.gap(self.power_on) - period,
            Rule::PollDelay => sample.map(|_| self.slot.gap(self.poll_delay))?,
            Rule::PollSettle if self.prompt => sample.map(|_| rise + 1)?,
            Rule::PollSettle => sample.map(|_| self.slot.gap(self.poll_settle))?,
            _ => return None,
        };
        Some(self.clock.time(clocks))
    }

    /// Roughly how long initialisation takes.
    pub fn start_up_time(&self) -> Time {
        self.command_time(self.power_on + self.wake_long + self.clear + 7 * self.exec)
    }

    /// The longest that a command takes, Clear and Home aside.
    pub fn longest_command(&self) -> Time {
        let written = self.command_time(self.exec);
        if self.slot.sample.is_none() {
            return written;
        }
        let polled = self.command_time(self.poll_delay) + self.command_time(self.poll_settle);
        polled.max(written + POLLING_ALLOWANCE) + self.slot_time() * 4
    }

    /// How long one slot lasts.
    pub fn slot_time(&self) -> Time {
        self.clock.time(self.slot.period)
    }

    /// How long one command and the wait that stops at `tap` take together.
    pub fn command_time(&self, tap: u64) -> Time {
        self.clock.time((tap + 1 + self.pulses) * self.slot.period)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::device::Profile;

    #[test]
    fn any_clock_and_any_figures_are_kept() {
        let mut random = fastrand::Rng::with_seed(1);
        for round in 0..20_000 {
            let mut config = Config {
                clock: Frequency::hz(random.u64(1_000_000..=250_000_000) >> random.u32(0..3) | 1 << 20),
                busy_flag: random.bool(),
                bus: if random.bool() { Bus::Four } else { Bus::Eight },
                timing: if random.bool() { Profile::safe() } else { Profile::hd44780() },
                ..Config::default()
            };
            for rule in Rule::figures().filter(|_| round % 2 == 1) {
                let figure = config.timing.get(rule).as_ns() * random.u64(0..40) / 8;
                config.timing.set(rule, Time::ns(figure)).unwrap();
            }
            let schedule = Schedule::new(&config);
            assert_eq!(schedule.slot.sample.is_some(), config.busy_flag, "{config:?}");
            for rule in Rule::figures() {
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
