//! The comment that opens a generated file: its configuration, and the timing that it achieves.

use crate::device::{Config, Core, Rule};
use crate::hdl::{Schedule, heal_period};
use anyhow::Result;

/// The configuration and the timing of any design that is built on `core`.
pub fn settings(core: Core, config: &Config) -> Result<Vec<String>> {
    let mut lines = vec!["Configuration".to_owned()];
    let mut set = |name: &str, value: String| lines.push(format!("  {name:<15}{value}"));
    set("clock", config.clock.to_string());
    set("bus", format!("{} data lines", config.bus.width()));
    set("geometry", config.geometry.to_string());
    set("font", config.font.to_string());
    set("busy flag", if config.busy_flag { "polled" } else { "not read: tie R/W to ground" }.to_owned());
    if core != Core::Controller {
        set("heal", heal_period(config)?.map_or("off".to_owned(), |period| format!("every {period}")));
    }
    if core == Core::Terminal {
        set("baud", config.baud.to_string());
    }
    lines.extend([String::new(), format!("{:<17}{:<12}Achieved", "Timing", "Limit")]);
    let schedule = Schedule::new(config);
    for rule in Rule::figures() {
        let achieved = schedule.achieved(rule);
        lines.extend(achieved.map(|achieved| format!("  {rule:<15}{:<12}{achieved}", config.timing.get(rule))));
    }
    Ok(lines)
}
