//! `--map`'s choice among a waveform's signals.

use super::names::{Role, Side, guess};
use super::wire::{Wire, list};
use anyhow::{Context, Error, Result, bail, ensure};
use std::str::FromStr;

/// One `--map PIN=SIGNAL`.
#[derive(Clone, Debug)]
pub struct Mapping {
    pub(super) role: Role,
    signal: String,
}

impl FromStr for Mapping {
    type Err = Error;
    fn from_str(text: &str) -> Result<Mapping> {
        let (pin, signal) = text.split_once('=').context("write it as PIN=SIGNAL, as in e=tb.lcd_en")?;
        let pins = "e, e2, rs, rw, db, db0 to db7, db_oe, db_i, scl or sda";
        let role = match guess(pin).with_context(|| format!("no pin is called {pin:?}; choose {pins}"))?.0 {
            Role::Data(Side::Output, line) => Role::Data(Side::Pins, line),
            role => role,
        };
        Ok(Mapping { role, signal: signal.trim().to_owned() })
    }
}

impl Mapping {
    /// The wire that it names; `None` for the signal `none`.
    pub(super) fn resolve(&self, wires: &[Wire], one_net: &dyn Fn(&[&Wire]) -> bool) -> Result<Option<Wire>> {
        let (key, typed) = (self.role.key(), self.signal.as_str());
        let matching =
            |exact: bool| -> Vec<Wire> { wires.iter().filter_map(|wire| wire.select(typed, exact)).collect() };
        let found = Some(matching(true)).filter(|found| !found.is_empty()).unwrap_or_else(|| matching(false));
        let Some(first) = found.first() else {
            if ["none", "0", "gnd"].contains(&typed.to_lowercase().as_str()) {
                return Ok(None);
            }
            bail!("--map {key}={typed} names no signal; the signals are:{}", list(wires, ""));
        };
        let unique = one_net(&found.iter().collect::<Vec<_>>());
        ensure!(unique, "several signals are called {typed}; choose one:{}", list(&found, &format!("--map {key}=")));
        let wanted = if key.starts_with("db") && !first.fits(Role::Data(Side::Pins, None)) { "[7:4]" } else { "[0]" };
        let (path, width) = (first.path(), first.width());
        ensure!(
            first.fits(self.role),
            "{path} has {width} bit(s), which {key} cannot; choose bits, as in NAME{wanted}"
        );
        Ok(Some(first.clone()))
    }
}
