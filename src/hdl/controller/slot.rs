//! Plans a *slot*: one E cycle.
//!
//! A prescaler counts the clocks of a slot from zero, and what happens "at count n" takes effect
//! on the edge that ends that clock:
//!
//! ```text
//! count    0      load      rise       sample    period-1
//! RS, DB   --------X----------------------------------------
//! E        \__________________/--------------------------\__
//! ```
//!
//! Behind a backpack a slot is two bytes on the bus, and the prescaler counts quarters of a bit.

use super::i2c_bits::quarter_clocks;
use crate::device::{Config, Rule, Time};
use crate::hdl::amount::Amount;
use crate::hdl::tap::{Window, cheapest};

/// Added to `read-delay` for the trip out through the pads and back.
const PAD_DELAY: Time = Time::ns(20);
/// Clocks from the last sample of the asynchronous data lines to its first use.
const METASTABILITY_CLOCKS: u64 = 2;
/// Behind a backpack, the quarters of a bit in a slot with no pulse, and from a slot's start until E rises. From
/// the end of a slot E takes up to a quarter more to fall, which is left out of the second.
pub const BACKPACK_SLOT: [u64; 2] = [4 * (3 + 9 + 9), 4 * 9 - 2];

/// The first of some counts, and how many they are: a power of two that divides the first.
#[derive(Clone, Debug)]
pub struct Mark(pub Amount, pub u64);

impl Mark {
    pub fn window(&self) -> Window {
        Window { first: self.0.value, length: self.1 }
    }
}

impl From<Window> for Mark {
    fn from(window: Window) -> Mark {
        Mark(window.first.into(), window.length)
    }
}

/// What happens at which count of the prescaler.
#[derive(Clone, Debug)]
pub struct Slot {
    pub period: Amount,
    /// RS, R/W and the data lines take their values.
    pub load: Mark,
    pub rise: Amount,
    /// The data lines are sampled; only with the busy flag.
    pub sample: Option<Mark>,
}

impl Slot {
    /// A slot with no marks of its own.
    pub fn plain(period: Amount, rise: Amount) -> Slot {
        Slot { period, load: Mark(0.into(), 1), rise, sample: None }
    }

    pub fn new(config: &Config) -> Slot {
        if config.backpack.is_some() {
            let [period, rise] = BACKPACK_SLOT.map(|quarters| quarter_clocks(config) * quarters);
            Slot::plain(period.named("SLOT_CLOCKS", "a transfer of two bytes; waits are counted in these"), rise - 1)
        } else if config.any_clock {
            Slot::shortest(config)
        } else {
            Slot::cheapest(config)
        }
    }

    /// The cheapest slot that is at most 2% longer than the shortest.
    fn cheapest(config: &Config) -> Slot {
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
            let sample = Window::within(rise + answer, period - 1 - METASTABILITY_CLOCKS).filter(|_| config.busy_flag);
            Slot {
                period: period.into(),
                load: Window::within(hold - 1, rise - setup).expect("the period has room to load").into(),
                rise: rise.into(),
                sample: sample.map(Mark::from),
            }
        };
        (shortest..=shortest + shortest / 50)
            .map(with_period)
            .min_by_key(|slot| (slot.period.value - 2).count_ones() + slot.rise.value.count_ones())
            .expect("the range holds the shortest period")
    }

    /// The shortest slot, as formulas that hold for any clock.
    fn shortest(config: &Config) -> Slot {
        let longer = |rules: &[Rule], name: &str| {
            let rule = *rules.iter().rev().max_by_key(|&&rule| config.timing.get(rule)).expect("a rule is given");
            Amount::clocks(config, config.timing.get(rule)).named(name, format!("{rule}, {}", config.timing.get(rule)))
        };
        let (hold, setup) = (
            longer(&[Rule::AddressHold, Rule::DataHold], "HOLD_CLOCKS"),
            longer(&[Rule::AddressSetup], "SETUP_CLOCKS"),
        );
        let read_delay = config.timing.get(Rule::ReadDelay);
        let answer = Amount::clocks(config, read_delay + PAD_DELAY)
            .named("ANSWER_CLOCKS", format!("read-delay, {read_delay}, and {PAD_DELAY} for the pads"));
        let mut high = longer(&[Rule::EHigh, Rule::DataSetup], "HIGH_CLOCKS");
        if config.busy_flag {
            high =
                high.larger(answer.clone() + METASTABILITY_CLOCKS).named("PULSE_CLOCKS", "long enough for a read too");
        }
        let period = longer(&[Rule::ECycle], "CYCLE_CLOCKS").larger(hold.clone() + setup.clone() + high.clone());
        let period = period.named("SLOT_CLOCKS", "one E cycle; waits are counted in these");
        let rise = ((hold.clone() + setup + period.clone() - high) / 2 - 1).at_most(period.most);
        let rise = rise.named("RISE_COUNT", "midway between the earliest and latest rise");
        let sample = config.busy_flag.then(|| Mark((rise.clone() + answer).at_most(period.most), 1));
        Slot { period, load: Mark(hold - 1, 1), rise, sample }
    }

    /// Clocks from a fall of E to the next rise, when the wait timer stops at `tap`.
    pub fn gap(&self, tap: u64) -> u64 {
        (tap + 1) * self.period.value + self.rise.value + 1
    }

    /// The cheapest tap whose gap is at least `least` clocks and, if possible, at most `most`.
    pub fn tap(&self, least: u64, most: u64) -> u64 {
        let beyond = |clocks: u64| clocks.saturating_sub(self.gap(0));
        cheapest(beyond(least).div_ceil(self.period.value), beyond(most) / self.period.value)
    }
}
