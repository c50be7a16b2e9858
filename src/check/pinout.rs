//! Decides, by their names, which of a waveform's signals are the LCD's pins.
//!
//! E is chosen first: a name with `lcd` in it beats one without, then a scope that has RS and
//! data too, then the outermost. The other pins are sought beside it. A tie is broken only
//! between signals that carry the same values.

use super::names::{Role, Side};
use super::wire::{Tap, Wire, list};
use anyhow::{Result, bail, ensure};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// What `--map` has said; `None` is a pin that is not there.
pub type Mapped = BTreeMap<Role, Option<Wire>>;
/// Says whether some signals are all one net.
pub type OneNet<'a> = &'a dyn Fn(&[&Wire]) -> bool;

#[derive(Clone, Default)]
pub struct Pinout {
    pub e: Option<Tap>,
    pub e2: Option<Tap>,
    pub rs: Option<Tap>,
    pub rw: Option<Tap>,
    pub drive: Option<Tap>,
    /// Four or eight lines, lowest first.
    pub data: Vec<Tap>,
    /// `data` is the bus itself, which shows the LCD's answers too.
    pub shared: bool,
    /// The data lines as the master reads them, where they are a signal of their own.
    pub input: Vec<Tap>,
    pub chosen: Vec<(Role, Wire)>,
}

struct Candidate<'a> {
    wire: &'a Wire,
    role: Role,
    marked: bool,
}

struct Finder<'a> {
    wires: &'a [Wire],
    candidates: Vec<Candidate<'a>>,
    mapped: &'a Mapped,
    one_net: OneNet<'a>,
    /// The scope of E, once that is known.
    home: Option<String>,
    chosen: Vec<(Role, Wire)>,
}

impl Pinout {
    pub fn by_name(wires: &[Wire], mapped: &Mapped, one_net: OneNet) -> Result<Pinout> {
        let mut finder = Finder::new(wires, mapped, one_net);
        let e = finder.required(Role::E)?;
        finder.home = Some(e.scope.clone());
        let rs = finder.required(Role::Rs)?;
        let mut optional =
            |role: Role| -> Result<Option<Tap>> { Ok(finder.choose(role, false)?.map(|wire| wire.taps()[0])) };
        let (e2, rw, drive) = (optional(Role::E2)?, optional(Role::Rw)?, optional(Role::Drive)?);
        let (data, side) = finder.data_lines(drive.is_some())?;
        let mut input = if rw.is_some() { finder.lines(Side::Input, false)? } else { Vec::new() };
        if input.len() != data.len() {
            input.clear();
        }
        let (e, rs, shared) = (Some(e.taps()[0]), Some(rs.taps()[0]), side == Side::Pins);
        Ok(Pinout { e, e2, rs, rw, drive, data, shared, input, chosen: finder.chosen })
    }
}

/// A bus by name: each line's level, its drive, or both.
pub fn i2c_by_name(wires: &[Wire], mapped: &Mapped, one_net: OneNet) -> Result<Vec<(Role, Wire)>> {
    let mut finder = Finder::new(wires, mapped, one_net);
    for (line, drive) in [(Role::Scl, Role::SclDrive), (Role::Sda, Role::SdaDrive)] {
        let level = if mapped.contains_key(&drive) && !mapped.contains_key(&line) {
            None
        } else {
            finder.choose(line, true)?
        };
        // A master's input may show only what the other end does.
        let is_whole = level.as_ref().is_some_and(|wire| !wire.name.to_lowercase().ends_with("_i"));
        if (is_whole || finder.choose(drive, true)?.is_none()) && level.is_none() {
            finder.required(line)?;
        }
        finder.home = finder.chosen.first().map(|chosen| chosen.1.scope.clone());
    }
    Ok(finder.chosen)
}

impl<'a> Finder<'a> {
    fn new(wires: &'a [Wire], mapped: &'a Mapped, one_net: OneNet<'a>) -> Self {
        let taken: Vec<Vec<Tap>> = mapped.values().flatten().map(Wire::taps).collect();
        let candidates = wires
            .iter()
            .filter_map(|wire| wire.guess().map(|(role, marked)| Candidate { wire, role, marked }))
            .filter(|candidate| !taken.contains(&candidate.wire.taps()))
            .collect();
        Finder { wires, candidates, mapped, one_net, home: None, chosen: Vec::new() }
    }

    /// The best signal for `role`; unless `anywhere`, it is beside E, or has `lcd` in its name and
    /// lies above or below E's scope.
    fn choose(&mut self, role: Role, anywhere: bool) -> Result<Option<Wire>> {
        let wire = match self.mapped.get(&role) {
            Some(wire) => wire.clone(),
            None => self.best(role, anywhere)?,
        };
        self.chosen.extend(wire.iter().map(|wire| (role, wire.clone())));
        Ok(wire)
    }

    fn best(&self, role: Role, anywhere: bool) -> Result<Option<Wire>> {
        let scopes_with = |wanted: fn(Role) -> bool| -> BTreeSet<&str> {
            self.candidates.iter().filter(|other| wanted(other.role)).map(|other| other.wire.scope.as_str()).collect()
        };
        let (with_rs, with_data) =
            (scopes_with(|role| role == Role::Rs), scopes_with(|role| matches!(role, Role::Data(..))));
        let at_home = |c: &Candidate| self.home.as_ref() == Some(&c.wire.scope);
        let in_line = |c: &Candidate| {
            self.home.as_ref().is_some_and(|home| home.starts_with(&c.wire.scope) || c.wire.scope.starts_with(home))
        };
        // Beside `lcd_e`, a bare `rw` or `oe` belongs to something else.
        let e_marked = self.candidates.iter().any(|c| c.role == Role::E && c.marked && at_home(c));
        let rank = |c: &Candidate| {
            let scope = c.wire.scope.as_str();
            let complete = with_rs.contains(scope) && with_data.contains(scope);
            (at_home(c), c.marked, complete, Reverse(c.wire.depth()))
        };
        let eligible =
            |c: &&Candidate| c.role == role && (anywhere || (c.marked && in_line(c)) || (at_home(c) && !e_marked));
        let Some(top) = self.candidates.iter().filter(eligible).map(rank).max() else { return Ok(None) };
        let tied: Vec<&Wire> =
            self.candidates.iter().filter(eligible).filter(|c| rank(c) == top).map(|c| c.wire).collect();
        let key = role.key();
        let unique = (self.one_net)(&tied);
        ensure!(unique, "several signals could be {key}; choose one:{}", list(tied, &format!("--map {key}=")));
        Ok(Some(tied[0].clone()))
    }

    fn required(&mut self, role: Role) -> Result<Wire> {
        match self.choose(role, true)? {
            Some(wire) => Ok(wire),
            None => {
                let (key, signals) = (role.key(), list(self.wires, ""));
                bail!("no signal is named like {}; add --map {key}=SIGNAL with one of:{signals}", key.to_uppercase())
            }
        }
    }

    /// The four or eight data lines of `side`, or none.
    fn lines(&mut self, side: Side, anywhere: bool) -> Result<Vec<Tap>> {
        let before = self.chosen.len();
        let by_line = self.mapped.keys().any(|role| matches!(role, Role::Data(s, Some(_)) if *s == side));
        if !by_line && let Some(vector) = self.choose(Role::Data(side, None), anywhere)? {
            return Ok(vector.taps());
        }
        let (lower, upper) = (self.four_lines(side, 0, anywhere)?, self.four_lines(side, 4, anywhere)?);
        // Lines numbered 0 to 3 are a 4-bit bus, as many libraries number it, unless some upper line exists too.
        let mut roles = self.candidates.iter().map(|c| c.role).chain(self.mapped.keys().copied());
        if upper.is_empty() && roles.any(|role| matches!(role, Role::Data(s, Some(4..)) if s == side)) {
            self.chosen.truncate(before);
            return Ok(Vec::new());
        }
        Ok([lower, upper].concat())
    }

    /// The four single lines from `first` up, or none if any is missing.
    fn four_lines(&mut self, side: Side, first: u8, anywhere: bool) -> Result<Vec<Tap>> {
        let before = self.chosen.len();
        let mut taps = Vec::new();
        for line in first..first + 4 {
            taps.extend(self.choose(Role::Data(side, Some(line)), anywhere)?.iter().flat_map(Wire::taps));
        }
        if taps.len() < 4 {
            self.chosen.truncate(before);
            taps.clear();
        }
        Ok(taps)
    }

    /// The master's own output is the better view only if its enable says when it is driven.
    fn data_lines(&mut self, has_drive: bool) -> Result<(Vec<Tap>, Side)> {
        let is_mapped = self.mapped.keys().any(|role| matches!(role, Role::Data(Side::Pins, _)));
        let sides = if has_drive && !is_mapped { [Side::Output, Side::Pins] } else { [Side::Pins, Side::Output] };
        for (anywhere, side) in [false, true].into_iter().flat_map(|anywhere| sides.map(|side| (anywhere, side))) {
            let taps = self.lines(side, anywhere)?;
            if !taps.is_empty() {
                return Ok((taps, side));
            }
        }
        let fix = "add --map db=SIGNAL for a vector, or --map db4=SIGNAL and so on to db7";
        bail!("the data lines were not all found; {fix}, with:{}", list(self.wires, ""))
    }
}
