//! What `--map` says, as limits on which bits a pin can be.

use super::names::{Role, Side, read};
use super::survey::Net;
use super::weights::{Points, name, points};
use crate::check::formats::{Tap, Wire, list};
use anyhow::{Context, Error, Result, ensure};
use std::collections::BTreeMap;
use std::str::FromStr;

/// One `--map PIN=SIGNAL`.
#[derive(Clone, Debug)]
pub struct Mapping {
    role: Role,
    signal: String,
}

impl FromStr for Mapping {
    type Err = Error;
    fn from_str(text: &str) -> Result<Mapping> {
        let (pin, signal) = text.split_once('=').context("write it as PIN=SIGNAL, as in e=tb.lcd_en")?;
        let pins = "e, e2, rs, rw, db, db0 to db7, db_oe, db_i, scl or sda";
        let hint = read(&Vec::from_iter(pin.to_lowercase().split(|c: char| !c.is_ascii_alphanumeric())));
        let role = match hint.with_context(|| format!("no pin is called {pin:?}; choose {pins}"))?.role {
            Role::Data(Side::Output, line) => Role::Data(Side::Pins, line),
            role => role,
        };
        Ok(Mapping { role, signal: signal.trim().to_owned() })
    }
}

impl Mapping {
    /// The wires that it names; none for the signal `none`.
    fn resolve(&self, wires: &[Wire]) -> Result<Vec<Wire>> {
        let (key, typed) = (self.role.key(), self.signal.as_str());
        let matching = |exact: bool| Vec::from_iter(wires.iter().filter_map(|wire| wire.select(typed, exact)));
        let mut found = Some(matching(true)).filter(|found| !found.is_empty()).unwrap_or_else(|| matching(false));
        let Some((path, width)) = found.first().map(|first| (first.path(), first.width())) else {
            let is_none = ["none", "0", "gnd"].contains(&typed.to_lowercase().as_str());
            ensure!(is_none, "--map {key}={typed} names no signal; the signals are:{}", list(wires));
            return Ok(found);
        };
        let (widths, bits) = if matches!(self.role, Role::Data(_, None)) { ([4, 8], "7:4") } else { ([1, 1], "0") };
        found.retain(|wire| widths.contains(&wire.width()));
        ensure!(!found.is_empty(), "{path} has {width} bit(s), which {key} cannot; choose bits, as in NAME[{bits}]");
        Ok(found)
    }
}

#[derive(Default)]
pub struct Map {
    /// For each single pin that was spoken of, the bits that it may be.
    pub bits: BTreeMap<Role, Vec<Tap>>,
    pub wires: Vec<Wire>,
}

impl Map {
    pub fn new(mappings: &[Mapping], wires: &[Wire]) -> Result<Map> {
        let mut map = Map::default();
        for mapping in mappings {
            let found = mapping.resolve(wires)?;
            let bit = |from_top: usize| {
                Vec::from_iter(found.iter().filter_map(|wire| wire.taps().into_iter().nth_back(from_top)))
            };
            match mapping.role {
                Role::Data(side, None) => {
                    map.bits.extend((0..8).map(|n| (Role::Data(side, Some(7 - n)), bit(n.into()))))
                }
                role => map.bits.extend([(role, bit(0))]),
            }
            map.wires.extend(found);
        }
        // Four lines alone are a 4-bit bus, also if they are numbered from 0, as many libraries do.
        let line = |line: u8| Role::Data(Side::Pins, Some(line));
        let given: Vec<u8> = (0..8).filter(|&n| map.bits.contains_key(&line(n))).collect();
        for n in (0..4).filter(|_| given == [0, 1, 2, 3] || given == [4, 5, 6, 7]) {
            let lower = map.bits.insert(line(n), Vec::new());
            map.bits.extend(lower.map(|taps| (line(n + 4), taps)));
        }
        Ok(map)
    }

    /// Whether `role` was given `net`; `None` if nothing was said of it.
    pub fn says(&self, role: Role, net: &Net) -> Option<bool> {
        self.bits.get(&role).map(|taps| taps.contains(&net.tap))
    }

    pub fn allows(&self, role: Role, net: Option<&Net>) -> bool {
        self.bits.get(&role).is_none_or(|taps| net.map_or(taps.is_empty(), |net| taps.contains(&net.tap)))
    }

    /// The points for `net`'s name as the single pin `role`, or against it.
    pub fn name_for(&self, role: Role, net: &Net) -> Points {
        match &net.hint {
            _ if self.says(role, net) == Some(true) => name::MAPPED,
            Some(hint) if hint.role == role => hint.strength + points(hint.side == Side::Input, name::INPUT),
            Some(hint) => name::MEANINGLESS - hint.strength,
            None => points(role == Role::E && net.has_clock_name(), name::CLOCK_AS_E),
        }
    }

    pub fn is_named(&self, role: Role, net: &Net) -> bool {
        self.name_for(role, net) > 0.0
    }
}
