//! A configuration as command-line options. They are made from its values, never from what was typed.

use super::{Chip, Config, Core, Profile, Rule, Time};

fn time(time: Time) -> String {
    let units = [("ms", 1_000_000), ("us", 1000), ("ns", 1)];
    let (unit, size) = units.into_iter().find(|unit| time.as_ns().is_multiple_of(unit.1)).unwrap_or(units[2]);
    format!("{}{unit}", time.as_ps().div_ceil(1000) / size)
}

fn joined<const N: usize>(options: [Option<String>; N]) -> String {
    options.into_iter().flatten().collect::<Vec<_>>().join(" ")
}

impl Config {
    /// The options that `check` shares with the other commands.
    pub(crate) fn module_options(&self) -> String {
        let usual = Config::default();
        let changes = |timing: Profile| -> Vec<String> {
            let base = Config { timing, ..*self }.with_chip(self.chip).timing;
            let changed = Rule::figures().filter(|&rule| self.timing.get(rule) != base.get(rule));
            changed.map(|rule| format!(" --set {rule}={}", time(self.timing.get(rule)))).collect()
        };
        let bases =
            [("safe", Profile::safe()), ("hd44780", Profile::hd44780())].map(|(name, base)| (name, changes(base)));
        let (profile, changes) = bases.into_iter().min_by_key(|base| base.1.len()).unwrap_or_default();
        joined([
            Some(format!("--geometry {} --bus {}", self.geometry, self.bus.width())),
            Some(format!("--timing {profile}{}", changes.concat())),
            self.backpack.map(|backpack| format!("--backpack {backpack}")),
            self.i2c_address.map(|address| format!("--i2c-address {address:#04x}")),
            (self.chip != usual.chip).then(|| format!("--chip {}", self.chip)),
            (self.rom != usual.rom).then(|| format!("--rom {}", self.rom)),
            (self.font != usual.font).then(|| format!("--font {}", self.font)),
        ])
    }

    /// The rest, but for the clock.
    pub(crate) fn core_options(&self, core: Core) -> String {
        let usual = Config::default();
        joined([
            Some(if core == Core::Panel { "--panel-file panel.txt".to_owned() } else { format!("--core {core}") }),
            (core == Core::Panel).then(|| format!("--refresh {}", time(self.refresh))),
            (core == Core::Terminal).then(|| format!("--baud {}", self.baud)),
            self.utf8.then(|| "--utf8".to_owned()),
            self.busy_flag.then(|| "--busy-flag".to_owned()),
            // A WS0010 gets a warning unless the period is stated.
            (self.heal != usual.heal || self.chip == Chip::Ws0010)
                .then(|| format!("--heal {}", self.heal.map_or("off".to_owned(), time))),
        ])
    }
}
