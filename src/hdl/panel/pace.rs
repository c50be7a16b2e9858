//! Plans how often a panel samples its fields and repairs the LCD.

use crate::device::{Config, Time};
use crate::hdl::controller::Schedule;
use crate::hdl::display::heal_period;
use crate::hdl::tap::cheapest;
use anyhow::{Result, ensure};

const REFRESH: std::ops::RangeInclusive<Time> = Time::ms(1)..=Time::ms(60_000);

pub struct Pace {
    /// Slots from one refresh to the next: the cheapest count up to 5% short of the one asked for.
    pub slots: u64,
    /// Refreshes from one repair to the next.
    pub refreshes: Option<u64>,
    pub period: Time,
}

impl Pace {
    pub fn new(config: &Config) -> Result<Pace> {
        let asked = config.refresh;
        ensure!(
            REFRESH.contains(&asked),
            "--refresh {asked} is out of range; give {} to {}",
            REFRESH.start(),
            REFRESH.end()
        );
        heal_period(config)?;
        // A repair shows the fields afresh anyway.
        let wanted = config.heal.map_or(asked, |heal| heal.min(asked));
        let schedule = Schedule::new(config);
        let most = (wanted.as_ps() / schedule.slot_time().as_ps()).min(u32::MAX.into());
        let slots = cheapest(most * 19 / 20, most);
        let period = config.clock.time(slots * schedule.slot.period);
        Ok(Pace { slots, refreshes: config.heal.map(|heal| (heal.as_ps() / period.as_ps()).max(1)), period })
    }
}
