//! Lists the ways in which an LCD could be on parallel pins.

use super::candidate::Candidate;
use super::controls::{Controls, enables};
use super::faults::WireFault;
use super::layout::{Choice, Surroundings};
use super::map::Map;
use super::names::{Role, Side};
use super::rows::{Row, Shape, rows};
use super::scatter::scattered_rows;
use super::survey::Net;
use super::weights::{Points, most, points, promise, traffic};
use crate::check::habits::{Likeness, START_UP, Write, best, opening};
use crate::device::Bus;

pub fn candidates<'a>(nets: &'a [Net], map: &Map, bus: Option<Bus>) -> Vec<Candidate<'a>> {
    let mut search = Search { map, bus, surroundings: Surroundings::new(nets, map), found: Vec::new(), settled: None };
    let (rows, mut tried) = (rows(nets, map, Side::Pins), Vec::new());
    for e in enables(nets, map) {
        let is_crowded = || nets.iter().filter(|net| net.is_beside(e)).count() > most::NEIGHBOURS;
        let is_needless = |depth: usize| depth < e.bit.depth() || depth == e.bit.depth() && is_crowded();
        if !map.is_named(Role::E, e) && search.settled.is_some_and(is_needless) {
            continue;
        }
        let choices = Controls::all(nets, map, e);
        for controls in &choices {
            for row in search.promising(controls, &rows) {
                search.add(controls, row);
            }
        }
        tried.push(choices);
    }
    for controls in tried.iter().take(most::SCATTERED_ENABLES).flatten() {
        if search.settled.is_none_or(|depth| depth > controls.e.bit.depth()) {
            for row in scattered_rows(nets, controls).iter().filter(|row| row.is_allowed(map, Side::Pins)) {
                search.add(controls, row);
            }
        }
    }
    search.found
}

struct Search<'a, 'm> {
    map: &'m Map,
    bus: Option<Bus>,
    surroundings: Surroundings<'a, 'm>,
    found: Vec<Candidate<'a>>,
    /// The least depth at which a whole start-up was found on well-laid pins. No guess further in can beat that,
    /// nor can scattered lines.
    settled: Option<usize>,
}

impl<'a> Search<'a, '_> {
    /// Eight lines that are named as the LCD's may be a 4-bit bus on the upper four.
    fn buses(&self, row: &Row) -> impl Iterator<Item = Bus> {
        let fits = |bus: &Bus| row.name > 0.0 && bus.width() <= row.lines.len() || bus.width() == row.lines.len();
        [Bus::Four, Bus::Eight].into_iter().filter(fits).filter(|&bus| self.bus.is_none_or(|given| given == bus))
    }

    /// The rows that are worth a closer look, by their first writes.
    fn promising<'r>(&self, controls: &Controls, rows: &'r [Row<'a>]) -> Vec<&'r Row<'a>> {
        let is_eligible = |row: &&Row| {
            (row.name > 0.0 || controls.is_beside(row.lines[0]) && row.lines.iter().any(|net| net.moves()))
                && row.lines.iter().all(|net| controls.is_free(net))
        };
        best(rows.iter().filter(is_eligible), most::ROWS, |row| {
            let start = |bus: Bus| Likeness::of(bus, &row.writes(bus, &controls.times, opening(bus))).total;
            let layout = row.name + row.shape.points() + points(controls.is_beside(row.lines[0]), promise::BESIDE);
            self.buses(row).map(start).fold(Points::MIN, Points::max) + promise::ROW_LAYOUT * layout
        })
    }

    /// Adds a candidate for each RS that makes some sense of `row`.
    fn add(&mut self, controls: &Controls<'a>, row: &Row<'a>) {
        let readings: Vec<Reading> = self.buses(row).map(|bus| Reading::new(bus, controls, row)).collect();
        for (rs, levels) in controls.selects.iter().filter(|rs| row.lines.iter().all(|net| net.tap != rs.0.tap)) {
            let heard = best(
                readings.iter().map(|reading| reading.with_rs(levels, self.map.is_named(Role::Rs, rs))),
                1,
                |one| one.0.total,
            )
            .pop();
            let (heard, is_miswired) = heard.unwrap_or((Likeness::new(Bus::Four), false));
            if heard.total < traffic::OVER_LUCK && !self.map.is_named(Role::E, controls.e) {
                continue;
            }
            let Some(laid_out) = self.surroundings.candidate(&Choice { controls, rs, row }) else { continue };
            let carries_bytes =
                laid_out.naming.is_some() && readings.iter().any(|reading| reading.as_it_is(levels).carries_bytes());
            let candidate = Candidate { traffic: heard, carries_bytes, ..laid_out };
            // Without names, lines in a wrong order may be right in another.
            let is_well_laid = candidate.layout >= 0.0 && (!is_miswired || candidate.naming.is_some());
            if candidate.is_convincing() && heard.starts() && is_well_laid {
                let depth = controls.e.bit.depth();
                self.settled = Some(self.settled.map_or(depth, |least| least.min(depth)));
            }
            self.found.push(candidate);
        }
    }
}

/// A row's writes at one width, before RS is chosen.
struct Reading {
    bus: Bus,
    writes: Vec<Write>,
    /// A fault in its wires that would make a start-up of its first writes.
    fault: Option<WireFault>,
}

impl Reading {
    fn new(bus: Bus, controls: &Controls, row: &Row) -> Reading {
        let writes = row.writes(bus, &controls.times, most::WRITES);
        // The wake-up may take all of the opening, so this looks as far again.
        let start = &writes[..writes.len().min(2 * opening(bus))];
        let merit = |fault: &WireFault| Likeness::of(bus, &fault.undone(bus, start)).instructions;
        // In part of a row, or in a guessed order, a wrong line is a reason to look elsewhere.
        let faults = if row.shape == Shape::Whole { WireFault::all(bus, &writes) } else { Vec::new() };
        let faults = faults.into_iter().filter(|fault| !matches!(fault, WireFault::StuckRs { .. }));
        let fault = best(faults, 1, merit).pop().filter(|fault| merit(fault) >= START_UP);
        Reading { bus, writes, fault }
    }

    fn writes_with(&self, levels: &[bool]) -> Vec<Write> {
        levels.iter().zip(&self.writes).map(|(&rs, write)| (rs, write.1)).collect()
    }

    fn as_it_is(&self, levels: &[bool]) -> Likeness {
        Likeness::of(self.bus, &self.writes_with(levels))
    }

    /// The traffic when RS has `levels`, and whether the fault was undone for it.
    fn with_rs(&self, levels: &[bool], is_named: bool) -> (Likeness, bool) {
        let writes = self.writes_with(levels);
        let plain = Likeness::of(self.bus, &writes);
        // Any signal that stands still could be a stuck RS, so that takes a name.
        let stuck_rs = levels
            .first()
            .filter(|&&high| is_named && !levels.contains(&!high))
            .map(|&high| WireFault::StuckRs { high });
        match stuck_rs.or(self.fault).map(|fault| Likeness::of(self.bus, &fault.undone(self.bus, &writes))) {
            Some(undone) if undone.gain_over(&plain) >= traffic::WIRE_FAULT => (undone, true),
            _ => (plain, false),
        }
    }
}
