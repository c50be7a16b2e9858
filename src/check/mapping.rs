//! A waveform's signals by name, and `--map`'s choice among them.

use super::names::{Role, Side, guess};
use anyhow::{Context, Error, Result, bail, ensure};
use std::str::FromStr;
use wellen::{Hierarchy, SignalRef};

/// One bit of one signal; position 0 is the rightmost in the file.
#[derive(Clone, Copy, PartialEq)]
pub struct Tap {
    pub signal: SignalRef,
    pub position: u32,
}

/// A signal of the waveform, or some of its bits.
#[derive(Clone)]
pub struct Wire {
    pub scope: String,
    pub name: String,
    signal: SignalRef,
    /// The numbers of its bits as declared, lowest first, and of the rightmost bit in the file.
    numbers: std::ops::RangeInclusive<i64>,
    rightmost: i64,
    /// Only some bits of the signal, or one bit with a number of its own.
    partial: bool,
}

impl Wire {
    pub fn all(hierarchy: &Hierarchy) -> Vec<Wire> {
        let wire = |var: &wellen::Var| {
            let width = var.length(hierarchy).filter(|&width| width > 0)?;
            let index = var.index().filter(|index| index.width() == width);
            let (left, rightmost) = index.map_or((i64::from(width) - 1, 0), |index| (index.msb(), index.lsb()));
            let (full, name) = (var.full_name(hierarchy), var.name(hierarchy));
            Some(Wire {
                scope: full.strip_suffix(name).unwrap_or_default().to_owned(),
                name: name.to_owned(),
                signal: var.signal_ref(),
                numbers: left.min(rightmost)..=left.max(rightmost),
                rightmost,
                partial: width == 1 && index.is_some(),
            })
        };
        hierarchy.all_vars().filter_map(|var| wire(&hierarchy[var])).collect()
    }

    pub fn width(&self) -> usize {
        (self.numbers.end() - self.numbers.start() + 1) as usize
    }

    /// Its bits, from the lowest number up.
    pub fn taps(&self) -> Vec<Tap> {
        self.numbers.clone().map(|n| Tap { signal: self.signal, position: n.abs_diff(self.rightmost) as u32 }).collect()
    }

    /// Its name as `--map` takes it.
    pub fn path(&self) -> String {
        match (self.partial, self.numbers.start(), self.numbers.end()) {
            (false, ..) => format!("{}{}", self.scope, self.name),
            (true, low, high) if low == high => format!("{}{}[{low}]", self.scope, self.name),
            (true, low, high) => format!("{}{}[{high}:{low}]", self.scope, self.name),
        }
    }

    /// What its name suggests, if its width agrees.
    pub fn guess(&self) -> Option<(Role, bool)> {
        let (role, marked) = guess(&self.name).or_else(|| {
            // Some writers make `db[4]` a signal `[4]` in a scope `db`.
            let scope = self.scope.trim_end_matches('.').rsplit('.').next().filter(|_| self.name.starts_with('['))?;
            guess(&format!("{scope}{}", self.name))
        })?;
        let role = match (role, u8::try_from(self.rightmost)) {
            (Role::Data(side, None), Ok(line @ 0..=7)) if self.partial => Role::Data(side, Some(line)),
            _ => role,
        };
        self.fits(role).then_some((role, marked))
    }

    fn fits(&self, role: Role) -> bool {
        if matches!(role, Role::Data(_, None)) { matches!(self.width(), 4 | 8) } else { self.width() == 1 }
    }

    /// This wire, or the part of it, that `typed` names by the end of its path.
    fn select(&self, typed: &str, exact: bool) -> Option<Wire> {
        let named = |typed: &str| {
            let path = format!("{}{}", self.scope, self.name);
            let ends = format!(".{path}").to_lowercase().ends_with(&format!(".{}", typed.trim().to_lowercase()));
            if exact { path == typed.trim() } else { ends }
        };
        if named(typed) {
            return Some(self.clone());
        }
        let (name, range) = typed.strip_suffix(']')?.rsplit_once('[')?;
        let (high, low) = range.split_once(':').unwrap_or((range, range));
        let (high, low): (i64, i64) = (high.trim().parse().ok()?, low.trim().parse().ok()?);
        let inside = named(name) && self.numbers.contains(&high) && self.numbers.contains(&low);
        inside.then(|| Wire { numbers: low.min(high)..=low.max(high), partial: true, ..self.clone() })
    }
}

/// Up to a screenful of `wires`, for a message.
pub fn list<'a>(wires: impl IntoIterator<Item = &'a Wire>, prefix: &str) -> String {
    let mut wires = wires.into_iter();
    let lines: String = wires.by_ref().take(24).map(|wire| format!("\n  {prefix}{}", quoted(&wire.path()))).collect();
    match wires.count() {
        0 => lines,
        more => format!("{lines}\n  and {more} more"),
    }
}

/// `path` in a form that a shell leaves alone.
fn quoted(path: &str) -> String {
    let plain = path.chars().all(|c| c.is_ascii_alphanumeric() || matches!(c, '.' | '_' | '/'));
    if plain { path.to_owned() } else { format!("'{}'", path.replace('\'', r"'\''")) }
}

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
        let pins = "e, e2, rs, rw, db, db0 to db7, db_oe or db_i";
        let role = match guess(pin).with_context(|| format!("no pin is called {pin:?}; choose {pins}"))?.0 {
            Role::Data(Side::Output, line) => Role::Data(Side::Pins, line),
            role => role,
        };
        Ok(Mapping { role, signal: signal.trim().to_owned() })
    }
}

impl Mapping {
    /// The wire that it names; `None` for the signal `none`.
    pub(super) fn resolve(&self, wires: &[Wire]) -> Result<Option<Wire>> {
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
        let unique = found.iter().all(|wire| wire.signal == first.signal);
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
