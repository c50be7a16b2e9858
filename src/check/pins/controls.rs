//! Chooses the signals that are worth trying as E, R/W and RS.
//!
//! A net whose name suits a pin is tried wherever it lies, and any other only beside E.

use super::map::Map;
use super::names::Role;
use super::survey::Net;
use super::weights::{Points, layout, most, points, promise};
use crate::check::habits::best;

/// A signal with no name must pulse this often to be tried as E.
const FEWEST_PULSES: usize = 3;
/// The writes after the first, which may be a stray, that are instructions in any start-up.
const FIRST_INSTRUCTIONS: std::ops::Range<usize> = 1..4;
const WAKE_UP_NIBBLES: usize = 4;

/// What could be E, the likeliest first.
pub fn enables<'a>(nets: &'a [Net], map: &Map) -> Vec<&'a Net> {
    let could_be = |e: &&Net| map.is_named(Role::E, e) || e.pulses().nth(FEWEST_PULSES - 1).is_some();
    best(nets.iter().filter(|e| map.allows(Role::E, Some(e))).filter(could_be), most::ENABLES, |e| {
        let pulses: Vec<(u64, u64)> = e.pulses().take(most::PULSES).collect();
        let lengths = pulses.iter().map(|pulse| pulse.1 - pulse.0);
        let gaps = pulses.windows(2).map(|pair| pair[1].0 - pair[0].0);
        map.name_for(Role::E, e)
            + points(spread(lengths) <= promise::EVEN_WITHIN, promise::EVEN_PULSES)
            + points(spread(gaps) >= promise::UNEVEN_BY, promise::UNEVEN_GAPS)
            + promise::EACH_LEVEL * e.bit.depth() as Points
    })
}

/// How many times the longest is the shortest.
fn spread(times: impl Iterator<Item = u64> + Clone) -> u64 {
    times.clone().max().unwrap_or(0) / times.min().unwrap_or(1).max(1)
}

/// One choice of E and R/W, and the writes that it gives.
pub struct Controls<'a> {
    pub e: &'a Net,
    /// `None` if it is grounded.
    pub rw: Option<&'a Net>,
    /// A read comes before nearly every byte.
    pub polls: bool,
    /// When E fell for the last pulses, if those are all reads.
    pub last_reads: Vec<u64>,
    /// When E fell for each write.
    pub times: Vec<u64>,
    /// What could be RS, with its level at each write.
    pub selects: Vec<(&'a Net, Vec<bool>)>,
}

impl<'a> Controls<'a> {
    /// One with R/W grounded, and one for each net that could be it.
    pub fn all(nets: &'a [Net], map: &Map, e: &'a Net) -> Vec<Controls<'a>> {
        let falls: Vec<u64> = e.pulses().map(|pulse| pulse.1).collect();
        let could_be = |net: &'a Net| {
            let is_named = map.is_named(Role::Rw, net);
            if !is_named && !net.moves() {
                return None;
            }
            let share = share_polled(net, &falls[..falls.len().min(most::WRITES)]);
            let reads = share >= promise::LEAST_POLLED || !last_reads(net, &falls).is_empty();
            if !is_named && (!reads || net.has_clock_name()) {
                return None;
            }
            let polls = is_polled_throughout(&Pulses::new(Some(net), &falls).follows_read);
            Some((net, nearness(map, e, Role::Rw, net) + promise::POLLS * share + points(polls, promise::POLLS)))
        };
        let read_lines = best(eligible(nets, map, e, Role::Rw).filter_map(could_be), most::READ_LINES, |line| line.1);
        let grounded = map.allows(Role::Rw, None).then_some(None);
        let choices = grounded.into_iter().chain(read_lines.into_iter().map(|line| Some(line.0)));
        choices.map(|rw| Controls::new(nets, map, e, rw, &falls)).filter(|one| !one.selects.is_empty()).collect()
    }

    fn new(nets: &'a [Net], map: &Map, e: &'a Net, rw: Option<&'a Net>, falls: &[u64]) -> Controls<'a> {
        let Pulses { times, follows_read, reads } = Pulses::new(rw, falls);
        // An R/W with no name is believed only for polls, at which RS is low.
        let only_polls = rw.is_some_and(|rw| !map.is_named(Role::Rw, rw));
        let fits = |rs: &&Net| {
            rw.is_none_or(|rw| rw.tap != rs.tap) && !(only_polls && reads.iter().any(|&time| rs.is_high(time)))
        };
        let selects = eligible(nets, map, e, Role::Rs).filter(fits).map(|rs| (rs, rs.levels(&times)));
        let selects = best(selects, most::SELECTS, |(rs, levels)| {
            let is_low_at_first = !FIRST_INSTRUCTIONS.into_iter().any(|write| levels.get(write) == Some(&true));
            nearness(map, e, Role::Rs, rs)
                + points(is_low_at_first, promise::LOW_AT_FIRST)
                + points(levels.windows(2).any(|pair| pair == [true; 2]), promise::HAS_TEXT)
        });
        let last_reads = rw.map(|rw| last_reads(rw, falls)).unwrap_or_default();
        Controls { e, rw, polls: is_polled_throughout(&follows_read), last_reads, times, selects }
    }

    pub fn is_beside(&self, net: &Net) -> bool {
        net.is_beside(self.e)
    }

    /// Whether `net` is neither E nor R/W.
    pub fn is_free(&self, net: &Net) -> bool {
        net.tap != self.e.tap && self.rw.is_none_or(|rw| rw.tap != net.tap)
    }
}

/// The first pulses, as some R/W divides them.
#[derive(Default)]
struct Pulses {
    /// When E fell for each write, and whether the pulse before that was a read.
    times: Vec<u64>,
    follows_read: Vec<bool>,
    reads: Vec<u64>,
}

impl Pulses {
    fn new(rw: Option<&Net>, falls: &[u64]) -> Pulses {
        let (mut pulses, mut was_read) = (Pulses::default(), false);
        let levels = |falls: &[u64]| rw.map_or(vec![false; falls.len()], |rw| rw.levels(falls));
        for (&fall, is_read) in falls.chunks(most::WRITES).flat_map(|falls| falls.iter().zip(levels(falls))) {
            if !is_read {
                pulses.times.push(fall);
                pulses.follows_read.push(was_read);
            } else if pulses.reads.len() < most::PULSES {
                pulses.reads.push(fall);
            }
            was_read = is_read;
            if pulses.times.len() == most::WRITES {
                break;
            }
        }
        pulses
    }
}

fn eligible<'a>(nets: &'a [Net], map: &Map, e: &Net, role: Role) -> impl Iterator<Item = &'a Net> {
    let is_near = move |net: &&Net| net.is_beside(e) || map.is_named(role, net);
    nets.iter().filter(is_near).filter(move |net| net.tap != e.tap && map.allows(role, Some(net)))
}

fn nearness(map: &Map, e: &Net, role: Role, net: &Net) -> Points {
    let is_control = net.whole.width() == 1 || net.tap.signal == e.tap.signal;
    map.name_for(role, net)
        + points(net.is_kin(e), promise::KIN)
        + points(net.is_beside(e), promise::BESIDE)
        + points(is_control, promise::CONTROL)
}

/// The share of the writes that come within two pulses, which is a byte on four lines, after a read.
fn share_polled(rw: &Net, falls: &[u64]) -> f32 {
    let (reads, mut writes, mut polled) = (rw.levels(falls), 0, 0);
    for pulses in reads.windows(3).filter(|pulses| !pulses[2]) {
        writes += 1;
        polled += usize::from(pulses[0] || pulses[1]);
    }
    polled as f32 / writes.max(1) as f32
}

/// Whether nearly every byte comes after a read, from the first that does. `follows_read` says so of each write.
fn is_polled_throughout(follows_read: &[bool]) -> bool {
    let writes = &follows_read[follows_read.iter().position(|&polled| polled).unwrap_or(0)..];
    let [even, odd] = [0, 1].map(|skipped| {
        let every_other = writes.iter().skip(skipped).step_by(2);
        every_other.clone().filter(|&&polled| polled).count() as f32 / every_other.count().max(1) as f32
    });
    // On four lines, no read comes between the halves of a byte. But one may come before each single nibble of the wake-up.
    let after_wake_up = |first: usize| writes.iter().skip(WAKE_UP_NIBBLES + first).step_by(2).all(|&polled| !polled);
    writes.iter().filter(|&&polled| polled).count() >= layout::POLLED_BYTES
        && (even.min(odd) >= layout::NEARLY_ALL
            || even >= layout::NEARLY_ALL && after_wake_up(1)
            || odd >= layout::NEARLY_ALL && after_wake_up(0))
}

/// The last of `falls`, if `rw` starts low and is high at all of those.
fn last_reads(rw: &Net, falls: &[u64]) -> Vec<u64> {
    let last = &falls[falls.len().saturating_sub(layout::ENDLESS_POLLS)..];
    let is_so = last.len() < falls.len() && !rw.is_high(falls[0]) && last.iter().all(|&fall| rw.is_high(fall));
    if is_so { last.to_vec() } else { Vec::new() }
}
