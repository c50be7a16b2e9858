//! Lists the ways in which an LCD could be on parallel pins.
//!
//! A net whose name suits a pin is tried wherever it lies, and any other only beside E. The limits bound the time.

use super::candidate::Candidate;
use super::likeness::{Likeness, WireFault, Write, best, opening};
use super::map::Map;
use super::names::{Role, Side};
use super::pinout::Pinout;
use super::rows::{Row, rows};
use super::scatter::scattered;
use super::survey::Net;
use crate::device::Bus;

const MOST_WRITES: usize = 256;
const MOST_ENABLES: usize = 48;
const MOST_OTHERS: usize = 14;
/// The points for lines in no order, and the enables for which such lines are sought.
const SCATTERED: f32 = -10.0;
const MOST_SCATTERED: usize = 8;

fn points(is_so: bool, worth: f32) -> f32 {
    if is_so { worth } else { 0.0 }
}

pub fn candidates<'a>(nets: &'a [Net], map: &Map, bus: Option<Bus>) -> Vec<Candidate<'a>> {
    let name = |e: &Net| map.name_for(Role::E, e);
    let pulsing =
        nets.iter().filter(|e| map.allows(Role::E, Some(e)) && (name(e) > 0.0 || e.pulses().nth(4).is_some()));
    // E's pulses are of one length, with long and uneven gaps.
    let enables = best(pulsing, MOST_ENABLES, |e| {
        let pulses: Vec<(u64, u64)> = e.pulses().take(24).collect();
        let spread = |all: Vec<u64>| all.iter().max().unwrap_or(&0) / all.iter().min().unwrap_or(&1).max(&1);
        let is_even = spread(pulses.iter().map(|pulse| pulse.1 - pulse.0).collect()) <= 2;
        let waits = spread(pulses.windows(2).map(|pair| pair[1].0 - pair[0].0).collect()) >= 8;
        name(e) + points(is_even, 6.0) + points(waits, 2.0) - 4.0 * e.bit.depth() as f32
    });
    let [outputs, inputs] = [Side::Pins, Side::Input].map(|side| rows(nets, map, side));
    let inputs = Vec::from_iter(inputs.into_iter().filter(|row| row.name > 0.0));
    let trials: Vec<Vec<Trial>> = enables.iter().map(|e| Trial::all(nets, map, bus, e, &inputs)).collect();
    let mut found: Vec<Candidate> = Vec::new();
    for trial in trials.iter().flatten() {
        let is_near = |row: &Row| trial.is_beside(row.lines[0]);
        let eligible = outputs.iter().filter(|row| (row.name > 0.0 || is_near(row)) && trial.is_free(&row.lines));
        let promise = |row: &&Row| {
            let start = |bus: Bus| Likeness::of(bus, &trial.writes(row, bus, opening(bus))).total;
            trial.buses(row).map(start).fold(-99.0, f32::max)
                + 8.0 * (row.name + row.shape)
                + points(is_near(row), 40.0)
        };
        found.extend(best(eligible, MOST_OTHERS, promise).into_iter().flat_map(|row| trial.with_row(row)));
    }
    for trial in trials.iter().take(MOST_SCATTERED).flatten() {
        // Lines in no order cannot beat a vector that makes sense as near the top, and so are not sought.
        let is_as_near = |other: &Candidate| other.clock().bit.depth() <= trial.e.bit.depth();
        if !found
            .iter()
            .any(|other| other.is_convincing() && other.traffic.starts() && other.layout >= 0.0 && is_as_near(other))
        {
            found.extend(trial.scattered().iter().flat_map(|row| trial.with_row(row)));
        }
    }
    found
}

/// The search for RS and the data lines, with E and R/W settled.
struct Trial<'a, 'b> {
    nets: &'a [Net],
    map: &'b Map,
    bus: Option<Bus>,
    inputs: &'b [Row<'a>],
    e: &'a Net,
    rw: Option<&'a Net>,
    /// When E fell for each write, and whether it came after a read.
    times: Vec<u64>,
    polled: Vec<bool>,
    /// What could be RS, with its level at each write.
    selects: Vec<(&'a Net, Vec<bool>)>,
    /// What is named as a second E, or as the data lines' enable.
    extras: Vec<(Role, &'a Net)>,
}

impl<'a, 'b> Trial<'a, 'b> {
    /// One with R/W grounded, and one for each net that could be it.
    fn all(nets: &'a [Net], map: &'b Map, bus: Option<Bus>, e: &'a Net, inputs: &'b [Row<'a>]) -> Vec<Self> {
        let falls: Vec<u64> = e.pulses().map(|pulse| pulse.1).collect();
        let early = &falls[..falls.len().min(MOST_WRITES)];
        let is_named = |role: Role, net: &Net| map.name_for(role, net) > 0.0;
        let eligible = |role: Role| {
            let allowed = nets.iter().filter(move |net| net.tap != e.tap && map.allows(role, Some(net)));
            allowed.filter(move |net| is_named(role, net) || net.bit.scope == e.bit.scope)
        };
        let merit = |role: Role, net: &Net| {
            map.name_for(role, net) + points(net.is_kin(e), 1.0) + points(net.bit.scope == e.bit.scope, 8.0)
        };
        // A master that polls does so after nearly every byte, and never at its first pulse.
        let share =
            |net: &Net| net.levels(early).iter().filter(|&&high| high).count() as f32 / early.len().max(1) as f32;
        let could_read = |net: &&Net| is_named(Role::Rw, net) || share(net) > 0.25 && !net.is_high(early[0]);
        let read_lines =
            best(eligible(Role::Rw).filter(could_read), MOST_OTHERS, |net| merit(Role::Rw, net) + 8.0 * share(net));
        let named = |role: Role| eligible(role).filter(move |net| is_named(role, net)).map(move |net| (role, net));
        let trial = |rw: Option<&'a Net>| {
            let is_read = |time: u64| rw.is_some_and(|rw| rw.is_high(time));
            let times: Vec<u64> = falls.iter().copied().filter(|&time| !is_read(time)).take(MOST_WRITES).collect();
            let before = |time: &u64| falls[falls.partition_point(|fall| fall < time).saturating_sub(1)];
            let polled = times.iter().map(|time| is_read(before(time))).collect();
            // Only its name can excuse an R/W that is high along with RS, or that leaves RS low throughout.
            let clashes = |rs: &Net, rw: &Net| {
                let is_written = || times.iter().any(|&time| rs.is_high(time));
                !is_named(Role::Rw, rw)
                    && (early.iter().any(|&time| rw.is_high(time) && rs.is_high(time)) || !is_written())
            };
            let others = eligible(Role::Rs).filter(|rs| rw.is_none_or(|rw| rw.tap != rs.tap && !clashes(rs, rw)));
            // RS is low at first, a stray write aside, and then high for some writes on end.
            let selects = best(others.map(|rs| (rs, rs.levels(&times))), MOST_OTHERS, |(rs, levels)| {
                let has_text = levels.windows(2).any(|pair| pair == [true; 2]);
                merit(Role::Rs, rs)
                    + points(!levels.iter().skip(1).take(3).any(|&high| high), 4.0)
                    + points(has_text, 2.0)
            });
            let extras = named(Role::E2).chain(named(Role::Drive)).collect();
            (!selects.is_empty()).then_some(Trial { nets, map, bus, inputs, e, rw, times, polled, selects, extras })
        };
        let grounded = map.allows(Role::Rw, None).then_some(None);
        grounded.into_iter().chain(read_lines.into_iter().map(Some)).filter_map(trial).collect()
    }

    fn is_beside(&self, net: &Net) -> bool {
        net.bit.scope == self.e.bit.scope
    }

    fn is_free(&self, lines: &[&Net]) -> bool {
        lines.iter().all(|net| net.tap != self.e.tap && self.rw.is_none_or(|rw| rw.tap != net.tap))
    }

    /// The first writes on `row`, as instructions.
    fn writes(&self, row: &Row, bus: Bus, count: usize) -> Vec<Write> {
        let lines = &row.lines[row.lines.len() - bus.width()..];
        let write = |&time: &u64| (false, lines.iter().rfold(0, |db, net| db << 1 | u8::from(net.is_high(time))));
        self.times.iter().take(count).map(write).collect()
    }

    /// Eight lines that are named as the LCD's may be a 4-bit bus on the upper four.
    fn buses(&self, row: &Row) -> impl Iterator<Item = Bus> {
        let fits = |bus: &Bus| row.name > 0.0 && bus.width() <= row.lines.len() || bus.width() == row.lines.len();
        [Bus::Four, Bus::Eight].into_iter().filter(fits).filter(|&bus| self.bus.is_none_or(|given| given == bus))
    }

    /// A candidate for each RS, with the best reading of its traffic: as it is, or with one fault in the wires undone.
    fn with_row(&self, row: &Row<'a>) -> Vec<Candidate<'a>> {
        let mut recorded = Vec::from_iter(self.buses(row).map(|bus| (bus, self.writes(row, bus, MOST_WRITES))));
        let mut found = Vec::new();
        for (rs, levels) in self.selects.iter().filter(|rs| row.lines.iter().all(|net| net.tap != rs.0.tap)) {
            // Polls can pass for instructions, so those that come with nearly every character are evidence of their own.
            let polled = self.polled.iter().zip(levels).filter(|write| write == &(&true, &true)).count();
            let polls = polled >= 2 && 3 * polled >= levels.iter().filter(|&&high| high).count();
            let mut candidate = self.lay_out(rs, row, polls);
            let mut readings = Vec::new();
            for (bus, writes) in &mut recorded {
                writes.iter_mut().zip(levels).for_each(|(write, &level)| write.0 = level);
                let plain = Likeness::of(*bus, writes);
                let is_suspect = row.is_whole
                    && (candidate.naming > 0.0 || self.is_beside(row.lines[0]) && levels.get(1) == Some(&false));
                let faults = if is_suspect { WireFault::all(*bus, writes) } else { Vec::new() };
                let could_be = |fault: &(WireFault, Likeness)| {
                    candidate.naming > 0.0 || !matches!(fault.0, WireFault::Stuck(None, _))
                };
                readings.extend(
                    faults
                        .into_iter()
                        .filter(could_be)
                        .map(|fault| (fault.1, fault.0.cost(writes.len())))
                        .chain([(plain, 0.0)]),
                );
            }
            if let Some((traffic, cost)) = best(readings, 1, |reading| reading.0.total - reading.1).pop() {
                candidate.traffic = traffic;
                candidate.sense = traffic.total - cost + points(polls, 14.0 + 2.0 * polled as f32);
            }
            let is_likely =
                candidate.is_believable() || candidate.traffic.starts() || self.map.name_for(Role::E, self.e) > 0.0;
            found.extend(is_likely.then_some(candidate));
        }
        found
    }

    fn lay_out(&self, rs: &'a Net, row: &Row<'a>, polls: bool) -> Candidate<'a> {
        let Trial { map, e, rw, .. } = *self;
        // Beside `lcd_e`, a bare `rw` or `oe` belongs to something else.
        let belongs = |role: Role, net: &Net| {
            map.says(role, net).unwrap_or(self.is_beside(net) && (net.is_kin(e) || net.is_kin(rs)))
        };
        let extra = |role: Role| self.extras.iter().copied().find(|pin| pin.0 == role && belongs(role, pin.1));
        let is_like = |input: &&Row| {
            rw.is_some() && input.lines.len() == row.lines.len() && input.lines[0].tap != row.lines[0].tap
        };
        let input =
            self.inputs.iter().filter(is_like).find(|input| input.pins(Side::Input).all(|pin| belongs(pin.0, pin.1)));
        let mut pins = vec![(Role::E, e), (Role::Rs, rs)];
        pins.extend([extra(Role::E2), rw.map(|rw| (Role::Rw, rw)), extra(Role::Drive)].into_iter().flatten());
        pins.extend(row.pins(Side::Pins).chain(input.into_iter().flat_map(|input| input.pins(Side::Input))));

        let names = [map.name_for(Role::E, e), map.name_for(Role::Rs, rs), row.name];
        let (sum, weakest) = (names.iter().sum::<f32>(), names.into_iter().fold(f32::MAX, f32::min));
        let rw_name = rw.filter(|rw| belongs(Role::Rw, rw)).map_or(0.0, |rw| map.name_for(Role::Rw, rw).max(0.0));
        let reading = points(rw.is_some() && rw_name == 0.0, if polls { 4.0 } else { -5.0 });
        let is_bare = e.hint.as_ref().is_some_and(|hint| hint.family.is_empty());
        let kin: f32 = [rs, row.lines[0]].iter().map(|net| points(!is_bare && net.is_kin(e), 2.0)).sum();
        let apart = [rs, row.lines[0]].into_iter().chain(rw).filter(|net| !self.is_beside(net)).count() as f32;
        // The master's own output is the better view only if its enable says when it is driven.
        let view = points(row.side() == Side::Output, if extra(Role::Drive).is_some() { 4.0 } else { -2.0 });
        let is_set = weakest >= 2.0 && sum >= 12.0 && (apart == 0.0 || weakest >= 8.0);
        let guessed = if row.shape <= SCATTERED { 4.0 * row.lines.len() as f32 } else { -row.shape };
        Candidate {
            pinout: Pinout(pins),
            naming: points(is_set, sum + kin + rw_name),
            layout: sum + kin + rw_name + reading + row.shape + view - 8.0 * apart,
            traffic: Likeness::default(),
            sense: 0.0,
            // No traffic makes up for pins that are neither named as a set nor together.
            luck: points(!is_set, 2.0 * (self.nets.len() as f32).log2() + guessed + points(apart > 0.0, f32::MAX)),
        }
    }

    fn scattered(&self) -> Vec<Row<'a>> {
        let loose = self.nets.iter().filter(|net| {
            self.is_beside(net) && self.is_free(&[net]) && (net.whole.width() == 1 || net.hint.is_none())
        });
        let pool = best(loose, MOST_OTHERS, |net| {
            points(net.changes.len() > 1, 4.0) + points(net.is_kin(self.e), 2.0) + points(net.whole.width() == 1, 1.0)
        });
        let columns = Vec::from_iter(pool.iter().map(|net| net.levels(&self.times[..self.times.len().min(96)])));
        let selects = Vec::from_iter(self.selects.iter().map(|rs| &rs.1[..]));
        // No driver moves just one line during its pulses, and noise does.
        let moves = |net: &&&Net| {
            self.e
                .pulses()
                .take(96)
                .filter(|pulse| net.before(pulse.0) != net.before(pulse.1.saturating_add(1)))
                .count()
                > 2
        };
        let row = |lines: Vec<usize>| {
            let lines = Vec::from_iter(lines.into_iter().map(|line| pool[line]));
            Row {
                shape: SCATTERED - points(lines.iter().filter(moves).count() == 1, 12.0),
                lines,
                name: 0.0,
                is_whole: false,
            }
        };
        let all = [4, 8].into_iter().flat_map(|width| scattered(&selects, &columns, width)).map(row);
        all.filter(|row| row.is_allowed(self.map, Side::Pins)).collect()
    }
}
