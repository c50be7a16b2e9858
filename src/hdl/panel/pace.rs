//! Plans how often a panel samples its fields and repairs the LCD.

use super::code::Microcode;
use super::stepper::CLOCKS_PER_STEP;
use crate::device::{Config, Time};
use crate::hdl::amount::Amount;
use crate::hdl::controller::Schedule;
use crate::hdl::display::heal_slots;
use anyhow::{Result, ensure};

const REFRESH: std::ops::RangeInclusive<Time> = Time::ms(1)..=Time::ms(60_000);

pub struct Heal {
    pub ticks: Amount,
    /// Its ticks are refreshes, which takes a far shorter counter than slots do.
    pub counts_refreshes: bool,
    pub period: Time,
}

/// Both periods are up to 5% short of those asked for.
pub struct Pace {
    /// Slots from one refresh to the next.
    pub slots: Amount,
    pub period: Time,
    pub heal: Option<Heal>,
    /// The longest that one pass takes. If that is over `period`, each follows the last at once.
    pub repaint: Time,
}

impl Pace {
    pub fn new(config: &Config, code: &Microcode) -> Result<Pace> {
        let asked = config.refresh;
        ensure!(
            REFRESH.contains(&asked),
            "--refresh {asked} is out of range; give {} to {}",
            REFRESH.start(),
            REFRESH.end()
        );
        let schedule = Schedule::new(config);
        // A repair shows the fields afresh anyway.
        let wanted = config.heal.map_or(asked, |heal| heal.min(asked));
        ensure!(
            wanted <= schedule.longest_period(),
            "--refresh {asked} is too long for so short an e-cycle; shorten it"
        );
        let slots = schedule.period(wanted, Time::ZERO);
        let period = schedule.time(slots.value);
        let heal = config.heal.zip(heal_slots(config)?).map(|(asked, own)| {
            // A formula's period may be anything from a few slots short of the one wanted up to that.
            let (least, most) =
                if config.any_clock { (wanted - schedule.slot_time() * 3, wanted) } else { (period, period) };
            let refreshes = asked.as_ps() / most.as_ps();
            if least * refreshes * 20 >= asked * 19 || wanted == asked {
                Heal { ticks: refreshes.into(), counts_refreshes: true, period: period * refreshes }
            } else {
                Heal { period: schedule.time(own.value), ticks: own, counts_refreshes: false }
            }
        });
        let thinking = config.clock.time(code.ops.len() as u64 * CLOCKS_PER_STEP);
        Ok(Pace { slots, period, heal, repaint: schedule.longest_command() * code.commands as u64 + thinking })
    }
}
