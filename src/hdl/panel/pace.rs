//! Plans how often a panel samples its fields and repairs the LCD.

use super::code::Microcode;
use super::stepper::CLOCKS_PER_STEP;
use crate::device::{Config, Time};
use crate::hdl::controller::Schedule;
use crate::hdl::display::heal_slots;
use crate::hdl::tap::cheapest;
use anyhow::{Result, ensure};

const REFRESH: std::ops::RangeInclusive<Time> = Time::ms(1)..=Time::ms(60_000);

#[derive(Clone, Copy)]
pub struct Heal {
    pub ticks: u64,
    /// Its ticks are refreshes, which takes a far shorter counter than slots do.
    pub counts_refreshes: bool,
    pub period: Time,
}

/// Both periods are the cheapest that are up to 5% short of those asked for.
pub struct Pace {
    /// Slots from one refresh to the next.
    pub slots: u64,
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
        let time = |slots: u64| config.clock.time(slots * schedule.slot.period);
        // A repair shows the fields afresh anyway.
        let wanted = config.heal.map_or(asked, |heal| heal.min(asked));
        let most = (wanted.as_ps() / schedule.slot_time().as_ps()).min(u32::MAX.into());
        let slots = cheapest((most * 19).div_ceil(20), most);
        let heal = config.heal.zip(heal_slots(config)?).map(|(asked, own)| {
            let refreshes = asked.as_ps() / time(slots).as_ps();
            if time(refreshes * slots) * 20 >= asked * 19 || wanted == asked {
                Heal { ticks: refreshes, counts_refreshes: true, period: time(refreshes * slots) }
            } else {
                Heal { ticks: own, counts_refreshes: false, period: time(own) }
            }
        });
        let thinking = config.clock.time(code.ops.len() as u64 * CLOCKS_PER_STEP);
        Ok(Pace {
            slots,
            period: time(slots),
            heal,
            repaint: schedule.longest_command() * code.commands as u64 + thinking,
        })
    }
}
