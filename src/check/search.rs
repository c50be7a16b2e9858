//! Finds the LCD's pins by what they do: the nets under which the traffic is a valid start-up.

use super::names::{Role, Side};
use super::nets::Net;
use super::pinout::{Mapped, Pinout};
use super::sense::{Sense, WRITES};
use super::wire::list;
use crate::device::Bus;
use anyhow::{Result, ensure};
use std::cmp::Reverse;
use std::collections::{HashMap, HashSet};

/// The nets that are tried as E, as R/W beside each, and in any order as the other pins.
const MOST_ENABLES: usize = 40;
const MOST_READ_LINES: usize = 4;
const MOST_SHUFFLED: usize = 16;
/// The assignments that are scored for one E, and for all.
const TRIES_EACH: u64 = 1_500_000;
const TRIES: u64 = 12_000_000;
const LEAST_WRITES: usize = 4;

/// Indices into the nets.
#[derive(Clone)]
pub struct Assignment {
    pub e: usize,
    pub rs: usize,
    pub rw: Option<usize>,
    pub data: Vec<usize>,
    sense: Sense,
    polls: bool,
    clean: bool,
    /// Another is just as good, and gives other text.
    tied: bool,
    merit: i32,
}

/// A net's level at each write.
#[derive(Clone, Copy)]
struct Column {
    net: usize,
    levels: u128,
    /// The writes in which it moves while E is high. Few drivers do that, and noise does.
    moves: i32,
}

struct Search<'a> {
    nets: &'a [Net],
    mapped: &'a Mapped,
    /// What each net's name suggests.
    roles: Vec<Option<Role>>,
    buses: Vec<Bus>,
    tries: u64,
}

/// The best assignment for each E that has a convincing one, best first.
pub fn assignments(nets: &[Net], mapped: &Mapped, bus: Option<Bus>) -> Vec<Assignment> {
    let roles = nets.iter().map(|net| net.wire.guess().map(|guess| guess.0)).collect();
    let buses = bus.map_or(vec![Bus::Four, Bus::Eight], |bus| vec![bus]);
    let mut search = Search { nets, mapped, roles, buses, tries: 0 };
    let mut found: Vec<Assignment> = search.enables().into_iter().filter_map(|e| search.beside(e)).collect();
    // A noisy net that happens to sample the real data lines makes some sense, but never perfect sense.
    let most = found.iter().map(|found| found.merit).max();
    found.retain(|found| found.clean || Some(found.merit) == most);
    found.sort_by_key(|found| (nets[found.e].wire.depth(), -found.merit));
    found
}

/// `Ok(None)` if nothing starts an LCD; an error if two things do.
pub fn by_behaviour(nets: &[Net], mapped: &Mapped, bus: Option<Bus>, chips: usize) -> Result<Option<Pinout>> {
    let mut found = assignments(nets, mapped, bus);
    let Some(best) = found.first().cloned() else { return Ok(None) };
    let lines = list(best.data.iter().map(|&net| &nets[net].wire), "");
    ensure!(
        !best.tied,
        "the traffic does not tell the order of the data lines; add --map db4=SIGNAL and so on, probably from:{lines}"
    );
    let mut chosen = vec![(Role::E, best.e), (Role::Rs, best.rs)];
    if chips == 2 {
        let mapped = mapped
            .get(&Role::E2)
            .cloned()
            .flatten()
            .and_then(|wire| nets.iter().position(|net| net.wire.taps() == wire.taps()));
        let twin = found[1..].iter().find(|other| other.rs == best.rs && other.data == best.data).map(|twin| twin.e);
        chosen.extend(mapped.or(twin.map(|twin| twin.max(best.e))).map(|net| (Role::E2, net)));
        chosen[0].1 = twin.filter(|_| mapped.is_none()).map_or(best.e, |twin| twin.min(best.e));
    } else {
        // An E that the design delays or passes on shows the same text, and is no rival.
        let is_rival = |other: &Assignment| {
            nets[other.e].wire.depth() == nets[best.e].wire.depth() && 2 * other.merit > best.merit
        };
        found.retain(|other| other.e == best.e || is_rival(other) && other.sense.text != best.sense.text);
        let options = list(found.iter().map(|found| &nets[found.e].wire), "--map e=");
        ensure!(
            found.len() == 1,
            "several signals start an LCD; for a 40x4 give --geometry 40x4, or choose one:{options}"
        );
    }
    chosen.extend(best.rw.map(|net| (Role::Rw, net)));
    chosen.extend(
        best.data.iter().zip(8 - best.data.len() as u8..).map(|(&net, line)| (Role::Data(Side::Pins, Some(line)), net)),
    );
    let tap = |wanted: Role| chosen.iter().find(|pin| pin.0 == wanted).map(|pin| nets[pin.1].wire.taps()[0]);
    Ok(Some(Pinout {
        e: tap(Role::E),
        e2: tap(Role::E2),
        rs: tap(Role::Rs),
        rw: tap(Role::Rw),
        data: best.data.iter().map(|&net| nets[net].wire.taps()[0]).collect(),
        shared: true,
        chosen: chosen.into_iter().map(|(role, net)| (role, nets[net].wire.clone())).collect(),
        ..Pinout::default()
    }))
}

/// The falls of a net. It is taken to start low, so a pulse from the very start is a stray.
fn falls(net: &Net) -> impl Iterator<Item = u64> {
    net.edges.chunks_exact(2).filter(|pulse| pulse[0] > 0).map(|pulse| pulse[1])
}

impl Search<'_> {
    /// Whether `--map` leaves `net` free to be `role`; `None` if it says nothing of that role.
    fn is_mapped(&self, role: Role, net: usize) -> Option<bool> {
        Some(self.mapped.get(&role)?.as_ref().is_some_and(|wire| wire.taps() == self.nets[net].wire.taps()))
    }

    fn enables(&self) -> Vec<usize> {
        let allowed = |&net: &usize| {
            self.is_mapped(Role::E, net).unwrap_or(true) && falls(&self.nets[net]).count() >= LEAST_WRITES
        };
        let mut enables: Vec<usize> = (0..self.nets.len()).filter(allowed).collect();
        // A name that says so comes first; then short pulses of one length with long and uneven gaps.
        enables.sort_by_cached_key(|&net| {
            let pulses: Vec<&[u64]> = self.nets[net].edges.chunks_exact(2).skip(1).take(16).collect();
            let spread =
                |lengths: Vec<u64>| lengths.iter().max().unwrap_or(&0) / lengths.iter().min().unwrap_or(&1).max(&1);
            let even = spread(pulses.iter().map(|pulse| pulse[1] - pulse[0]).collect()) <= 2;
            let waits = spread(pulses.windows(2).map(|pair| pair[1][0] - pair[0][0]).collect()) >= 8;
            (self.roles[net] != Some(Role::E), !even, !waits, self.nets[net].wire.depth())
        });
        let mut seen = HashSet::new();
        enables.into_iter().filter(|&net| seen.insert(&self.nets[net].edges)).take(MOST_ENABLES).collect()
    }

    fn beside(&mut self, e: usize) -> Option<Assignment> {
        let (nets, pulses) = (self.nets, falls(&self.nets[e]).collect::<Vec<u64>>());
        let mut others: Vec<usize> = (0..nets.len())
            .filter(|&net| {
                nets[net].driven && nets[net].edges != nets[e].edges && nets[net].horizon() >= pulses[LEAST_WRITES - 1]
            })
            .collect();
        others.sort_by_key(|&net| nets[net].wire.scope != nets[e].wire.scope);
        // A master that polls does so after nearly every byte, and never at its first pulse.
        let polls = |net: usize| {
            !nets[net].before(pulses[0])
                && 4 * pulses.iter().filter(|&&time| nets[net].before(time)).count() > pulses.len()
        };
        let mut read_lines: Vec<usize> =
            others.iter().copied().filter(|&net| self.is_mapped(Role::Rw, net).unwrap_or_else(|| polls(net))).collect();
        read_lines.sort_by_cached_key(|&net| {
            (self.roles[net] != Some(Role::Rw), Reverse(pulses.iter().filter(|&&time| nets[net].before(time)).count()))
        });
        let grounded = self.mapped.get(&Role::Rw).is_none_or(Option::is_none).then_some(None);

        let mut best: Option<Assignment> = None;
        for rw in grounded.into_iter().chain(read_lines.into_iter().take(MOST_READ_LINES).map(Some)) {
            let times: Vec<u64> = pulses
                .iter()
                .copied()
                .filter(|&time| rw.is_none_or(|rw| !nets[rw].before(time)))
                .take(WRITES)
                .collect();
            let spans: Vec<(u64, u64)> = times
                .iter()
                .map(|&fall| (nets[e].edges[nets[e].edges.partition_point(|&edge| edge < fall) - 1], fall))
                .collect();
            let moves =
                |net: &Net| spans.iter().filter(|span| net.before(span.0 + 1) != net.before(span.1)).count() as i32;
            let column = |&net: &usize| Column {
                net,
                moves: moves(&nets[net]),
                levels: times.iter().rfold(0, |levels, &time| levels << 1 | u128::from(nets[net].before(time))),
            };
            let columns: Vec<Column> = others.iter().filter(|&&net| Some(net) != rw).map(column).collect();
            let reads = pulses
                .iter()
                .copied()
                .filter(|&time| rw.is_some_and(|rw| nets[rw].before(time)))
                .take(WRITES)
                .collect();
            let limit = TRIES.min(self.tries + TRIES_EACH);
            let mut found = None;
            Trial { search: self, e, rw, count: times.len(), reads, best: &mut found, limit }.run(&columns);
            // Polls can pass for instructions, so leaving them out is right even if it lowers the score; but it never loses text.
            let beats = |new: &Assignment, old: &Assignment| {
                new.polls && !old.polls && new.sense.style >= old.sense.style
                    || new.merit > old.merit && (new.polls || !old.polls)
            };
            best = found.filter(|new| best.as_ref().is_none_or(|old| beats(new, old))).or(best);
        }
        best
    }
}

/// The search for RS and the data lines, with E and R/W settled.
struct Trial<'a, 'b> {
    search: &'a mut Search<'b>,
    e: usize,
    rw: Option<usize>,
    count: usize,
    /// The first pulses that R/W marks as reads.
    reads: Vec<u64>,
    best: &'a mut Option<Assignment>,
    limit: u64,
}

impl Trial<'_, '_> {
    /// Whether a column could be `role` in any start-up. The very first write may be a stray.
    fn suits(&self, role: Role, column: Column, bus: Bus) -> bool {
        let whole = self.search.mapped.get(&Role::Data(Side::Pins, None)).and_then(Option::as_ref);
        if let (Role::Data(_, Some(line)), Some(whole)) = (role, whole) {
            let tap = whole.taps().get((usize::from(line) + whole.width()).wrapping_sub(8)).copied();
            return tap == Some(self.search.nets[column.net].wire.taps()[0]);
        }
        self.search.is_mapped(role, column.net).unwrap_or(match role {
            Role::Rs => column.levels & 0b1110 == 0,
            Role::Data(_, Some(6 | 7)) => column.levels & 0b10 == 0,
            Role::Data(_, Some(5)) => column.levels & 0b11 != 0,
            Role::Data(_, Some(4)) if bus == Bus::Eight => column.levels & 0b11 != 0,
            _ => true,
        })
    }

    fn run(&mut self, columns: &[Column]) {
        // Of nets that agree at every write, a few will do; those that move later, and lie near E, come first.
        let mut ranked = columns.to_vec();
        let nets = self.search.nets;
        let is_given = |net: usize| {
            self.search.mapped.values().flatten().any(|wire| wire.taps().contains(&nets[net].wire.taps()[0]))
        };
        ranked.sort_by_cached_key(|column| {
            (
                !is_given(column.net),
                nets[column.net].wire.scope != nets[self.e].wire.scope,
                column.moves > 0,
                nets[column.net].edges.len() < 2,
                column.net.abs_diff(self.e),
            )
        });
        let mut alike: HashMap<u128, usize> = HashMap::new();
        ranked.retain(|column| *alike.entry(column.levels).and_modify(|count| *count += 1).or_default() < 2);

        for bus in self.search.buses.clone() {
            let roles: Vec<Role> = (8 - bus.width() as u8..8).map(|line| Role::Data(Side::Pins, Some(line))).collect();
            let selects: Vec<Column> = ranked
                .iter()
                .copied()
                .filter(|&column| self.suits(Role::Rs, column, bus))
                .take(MOST_SHUFFLED * 4)
                .collect();
            // Lines in a row, as they usually are, can be looked for among any number of nets.
            for run in columns.windows(bus.width()).flat_map(|run| [run.to_vec(), run.iter().rev().copied().collect()])
            {
                if run.iter().zip(&roles).all(|(&column, &role)| self.suits(role, column, bus)) {
                    selects.iter().for_each(|&rs| self.score(bus, rs, &run));
                }
            }
        }
        ranked.truncate(MOST_SHUFFLED);
        for bus in self.search.buses.clone() {
            for rs in ranked.clone().into_iter().filter(|&column| self.suits(Role::Rs, column, bus)).collect::<Vec<_>>()
            {
                self.shuffle(bus, rs, &ranked, &mut Vec::new());
            }
        }
    }

    /// Tries every way to go on from `chosen`, which runs from DB7 down.
    fn shuffle(&mut self, bus: Bus, rs: Column, columns: &[Column], chosen: &mut Vec<Column>) {
        if chosen.len() == bus.width() {
            let mut data = [rs; 8];
            data.iter_mut().zip(chosen.iter().rev()).for_each(|(line, &column)| *line = column);
            return self.score(bus, rs, &data[..bus.width()]);
        }
        let role = Role::Data(Side::Pins, Some(7 - chosen.len() as u8));
        for &column in columns {
            let is_free = column.net != rs.net && chosen.iter().all(|other| other.net != column.net);
            if is_free && self.search.tries < self.limit && self.suits(role, column, bus) {
                chosen.push(column);
                self.shuffle(bus, rs, columns, chosen);
                chosen.pop();
            }
        }
    }

    fn score(&mut self, bus: Bus, rs: Column, data: &[Column]) {
        self.search.tries += 1;
        let at = |column: &Column, write: usize| (column.levels >> write & 1) as u8;
        let write =
            |write: usize| (at(&rs, write) == 1, data.iter().rfold(0, |db, column| db << 1 | at(column, write)));
        let sense = Sense::of(bus, (0..self.count).map(write));
        // The more that has been tried, the more luck can do.
        if !sense.is_convincing()
            || sense.score() < 2 * self.search.tries.ilog2() as i32
            || data.iter().any(|column| column.net == rs.net)
        {
            return;
        }
        // Names and order settle what the traffic cannot.
        let named = |net: usize, role: Role| i32::from(self.search.roles[net] == Some(role));
        let in_order = data.windows(2).filter(|pair| pair[0].net + 1 == pair[1].net).count() as i32;
        let moving =
            data.iter().chain([&rs]).filter(|column| self.search.nets[column.net].edges.len() > 1).count() as i32;
        let hints = in_order + moving + 2 * (named(self.e, Role::E) + named(rs.net, Role::Rs));
        let marks_polls = sense.style > 0 && !self.reads.iter().any(|&time| self.search.nets[rs.net].before(time));
        let polls = self.rw.is_some_and(|rw| marks_polls || named(rw, Role::Rw) == 1);
        let moves: i32 = data.iter().chain([&rs]).map(|column| column.moves).sum();
        let merit = 2 * sense.score() + hints - moves / 4 - 4 * i32::from(self.rw.is_some());
        if let Some(best) = self.best.as_mut().filter(|best| merit <= best.merit) {
            best.tied |= merit == best.merit && sense.text != best.sense.text;
        } else {
            let data = data.iter().map(|column| column.net).collect();
            *self.best = Some(Assignment {
                e: self.e,
                rs: rs.net,
                rw: self.rw,
                data,
                sense,
                polls,
                clean: sense.junk == 0 && moves == 0,
                merit,
                tied: false,
            });
        }
    }
}
