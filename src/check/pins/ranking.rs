//! Chooses among the candidates. Their evidence says which are plausible, and the model decides among those.

use super::candidate::Candidate;
use super::map::Map;
use super::names::{Role, Side};
use super::pinout::Pinout;
use super::rows::{Row, Shape, named_eight, rows};
use super::survey::Net;
use super::weights::{Points, layout, most, points, traffic, trial};
use super::{i2c, parallel};
use crate::check::habits::best;
use crate::device::{Bus, Config};

/// Two signals that share this many pulses are one signal.
const SHARED_PULSES: usize = 5;

/// What the model makes of a candidate.
#[derive(Clone, Copy, Default)]
pub struct Hearing {
    /// It shows what it was sent.
    pub is_sound: bool,
    /// Its traffic is no driver's; or, its causes aside, not quite a usual one's.
    pub is_garbled: bool,
    pub is_odd: bool,
    pub causes: usize,
    pub lacks_text: bool,
    /// The set-up and hold times that are not kept.
    pub broken_limits: usize,
}

#[derive(Default)]
pub struct Ranking<'a> {
    /// The likeliest first, and no two with the same values.
    pub pinouts: Vec<Pinout<'a>>,
    /// How many of them must agree for there to be a verdict; none if the first explains too little.
    pub contenders: usize,
    /// The first is named as a set; its traffic makes sense.
    pub is_named: bool,
    pub is_convincing: bool,
    /// What the model made of the first, unless there was no need to play it.
    pub hearing: Option<Hearing>,
}

/// A candidate that is to be played.
struct Entry<'a, 'c> {
    candidate: &'c Candidate<'a>,
    pinout: Pinout<'a>,
    score: Points,
    /// What the model made of it, once it has been played.
    hearing: Option<Hearing>,
}

impl Entry<'_, '_> {
    fn hear(&mut self, play: &dyn Fn(&Pinout) -> Hearing) -> Hearing {
        *self.hearing.get_or_insert_with(|| play(&self.pinout))
    }

    /// It is believable, and plays as sound.
    fn acquits(&self) -> bool {
        self.hearing.is_some_and(|hearing| hearing.is_sound) && self.candidate.is_believable()
    }

    /// Pins with no names are believed only for their traffic, which must then be a driver's. The more freely
    /// they were picked, or the more is said against the driver, the more usual it must be.
    fn is_borne_out(&self) -> bool {
        let (one, hearing) = (self.candidate, self.hearing.unwrap_or_default());
        let is_a_stretch = one.layout <= layout::SCATTERED || !hearing.is_sound;
        let is_doubted = hearing.is_garbled || hearing.is_odd && is_a_stretch;
        one.naming.is_some() || one.feeds_expander || one.is_convincing() && !is_doubted
    }

    /// Whether it must agree with `leader` for there to be a verdict.
    fn rivals(&self, leader: &Entry) -> bool {
        leader.score - self.score < trial::CLEAR_LEAD
            // A driver is not called broken while some plausible attachment says that it is sound.
            || !leader.acquits() && self.acquits()
            // Nor is it cleared by taking its lines out of order, when the fault may be just that.
            || self.candidate.is_convincing() && leader.candidate.reorders(self.candidate)
    }
}

/// `play` gives a pinout to the model.
pub fn rank<'a>(
    nets: &'a [Net],
    map: &Map,
    config: &Config,
    bus: Option<Bus>,
    play: &dyn Fn(&Pinout) -> Hearing,
) -> Ranking<'a> {
    let all = candidates(nets, map, config, bus);
    let scale = Scale::new(&all);
    let mut entries = shortlist(&scale, nets, map, config);
    if entries.is_empty() {
        return Ranking::default();
    }
    // Names alone bear out a candidate that has no other beside it.
    if entries.len() > 1 || entries[0].candidate.naming.is_none() {
        entries[0].hear(play);
    }
    let (mut plausible, unlikely) = split_off_unlikely(entries, &scale);
    if plausible.len() > 1 {
        order_by_hearing(&mut plausible, &scale, play);
    }
    let leader = plausible.remove(0);
    let (rivals, beaten): (Vec<Entry>, Vec<Entry>) = plausible.into_iter().partition(|entry| entry.rivals(&leader));

    let first = leader.candidate;
    let explains_enough = leader.is_borne_out() && !goes_further_out(first, nets, map);
    Ranking {
        contenders: if explains_enough { 1 + rivals.len() } else { 0 },
        is_named: first.naming.is_some(),
        is_convincing: first.is_convincing(),
        hearing: leader.hearing,
        pinouts: [leader].into_iter().chain(rivals).chain(beaten).chain(unlikely).map(|entry| entry.pinout).collect(),
    }
}

/// The plausible entries, and the rest. The worse the first did when it was played, the more of the others are plausible.
fn split_off_unlikely<'a, 'c>(entries: Vec<Entry<'a, 'c>>, scale: &Scale) -> (Vec<Entry<'a, 'c>>, Vec<Entry<'a, 'c>>) {
    let likeliest = entries[0].candidate;
    let lead = scale.score_against(likeliest, &scale.standards, entries[0].hearing.unwrap_or_default());
    // Pins that lie as well as the likeliest are plausible whatever their text.
    let lies_as_well = |one: &Candidate| one.layout >= likeliest.layout && one.traffic.starts();
    entries.into_iter().partition(|entry| lead - entry.score <= trial::PLAUSIBLE || lies_as_well(entry.candidate))
}

/// Plays each entry, scores it anew, and puts the best first.
fn order_by_hearing<'a, 'c>(entries: &mut [Entry<'a, 'c>], scale: &Scale<'a, 'c>, play: &dyn Fn(&Pinout) -> Hearing) {
    for entry in entries.iter_mut() {
        entry.hear(play);
    }
    // What is sound need not read as well as what is broken; likeness only tells sound ones apart.
    let is_cleared = |entry: &Entry| entry.acquits() && entry.candidate.is_convincing();
    let cleared = entries.iter().filter(|entry| is_cleared(entry)).map(|entry| entry.candidate);
    let cleared = best(cleared, usize::MAX, |one| one.traffic.total);
    for entry in entries.iter_mut() {
        let standards = if is_cleared(entry) { &cleared } else { &scale.standards };
        entry.score = scale.score_against(entry.candidate, standards, entry.hearing.unwrap_or_default());
    }
    entries.sort_by(|a, b| b.score.total_cmp(&a.score));
}

fn candidates<'a>(nets: &'a [Net], map: &Map, config: &Config, bus: Option<Bus>) -> Vec<Candidate<'a>> {
    let is_i2c =
        config.backpack.is_some() || config.i2c_address.is_some() || map.bits.keys().any(|&role| role >= Role::Scl);
    let mut all = if is_i2c { Vec::new() } else { parallel::candidates(nets, map, bus) };
    let carriers = Vec::from_iter(all.iter().filter(|one| one.carries_bytes));
    let is_superseded = Vec::from_iter(all.iter().map(|other| carriers.iter().any(|one| one.supersedes(other))));
    all = all.into_iter().zip(is_superseded).filter(|pair| !pair.1).map(|pair| pair.0).collect();
    if is_i2c || map.bits.is_empty() {
        all.extend(i2c::candidates(nets, map));
    }
    all
}

/// The one scale on which candidates are compared.
struct Scale<'a, 'c> {
    /// Those that are in the running.
    field: Vec<&'c Candidate<'a>>,
    /// The depth of the outermost believable E.
    top: usize,
    /// For each E that has convincing traffic, the best of it; the best of all first.
    standards: Vec<&'c Candidate<'a>>,
}

impl<'a, 'c> Scale<'a, 'c> {
    fn new(all: &'c [Candidate<'a>]) -> Self {
        let depth = |one: &Candidate| one.clock().bit.depth();
        let top = all.iter().filter(|one| one.is_believable()).map(depth).min().unwrap_or(0);
        // Pins at the top whose names are certain leave no room for a guess; but they may be those of a backpack.
        let is_certain =
            |one: &Candidate| one.is_certain() && one.pinout.nets().iter().all(|net| net.bit.depth() <= top);
        let has_certain = all.iter().any(is_certain);
        let is_running = |one: &&Candidate| !has_certain || is_certain(one) || one.feeds_expander;
        let field: Vec<&Candidate> = all.iter().filter(is_running).collect();

        let mut standards: Vec<&Candidate> = Vec::new();
        for one in best(field.iter().copied().filter(|one| one.is_convincing()), usize::MAX, |one| one.traffic.total) {
            if standards.iter().all(|other| other.clock().tap != one.clock().tap) {
                standards.push(one);
            }
        }
        Scale { field, top, standards }
    }

    /// The points for `one` before it is played.
    fn score(&self, one: &Candidate) -> Points {
        self.score_against(one, &self.standards, Hearing::default())
    }

    fn score_against(&self, one: &Candidate, standards: &[&Candidate], hearing: Hearing) -> Points {
        let shortfall = shortfall(one, standards) / traffic::SHORTFALL_UNIT;
        // How many things are wrong with senseless bytes is a matter of chance.
        let (causes, limits) =
            if one.is_convincing() { (hearing.causes, hearing.broken_limits) } else { (hearing.causes.min(1), 0) };
        let mut doubt = traffic::EACH_DOUBLING * (1.0 + shortfall).log2()
            + trial::EACH_CAUSE * causes as Points
            + points(hearing.lacks_text && one.is_convincing(), trial::NO_TEXT)
            + trial::EACH_LIMIT * limits as Points;
        if one.naming.is_some() && !one.is_certain() && one.pinout.get(Role::E).is_some() {
            doubt = doubt.max(traffic::WORST_FOR_A_SET);
        }
        let (nets, mut depth) = (one.pinout.nets(), 0.0);
        for net in [nets[0], nets[1], nets[nets.len() - 1]] {
            if let Some(more) = net.bit.depth().checked_sub(self.top + 1) {
                depth += layout::INSIDE + layout::EACH_LEVEL * more as Points;
            }
        }
        one.layout + doubt + depth + points(!one.is_believable(), traffic::UNSUPPORTED)
    }
}

/// How far `one`'s traffic is behind the first of `standards`; or if it may be a second LCD's, the first that is its own.
fn shortfall(one: &Candidate, standards: &[&Candidate]) -> Points {
    let is_whole_driver = one.is_convincing() && one.traffic.starts() && one.traffic.characters > 0;
    let Some(standard) = standards.iter().find(|standard| !is_whole_driver || one.overhears(standard)) else {
        return 0.0;
    };
    (standard.traffic.total - one.traffic.total - points(one.polls && !standard.polls, traffic::POLLED)).max(0.0)
}

/// The best by their evidence alone, and no two with the same values.
fn shortlist<'a, 'c>(scale: &Scale<'a, 'c>, nets: &'a [Net], map: &Map, config: &Config) -> Vec<Entry<'a, 'c>> {
    let (scored, mut entries) =
        (best(scale.field.iter().copied(), usize::MAX, |one| scale.score(one)), Vec::<Entry>::new());
    for &candidate in &scored {
        let pinout =
            if config.geometry.chips() == 2 { with_second_e(candidate, &scored) } else { candidate.pinout.clone() };
        let pinout = with_upper_half(&pinout, nets, map).unwrap_or(pinout);
        if entries.iter().all(|other| !other.pinout.is_like(&pinout)) {
            entries.push(Entry { candidate, pinout, score: scale.score(candidate), hearing: None });
        }
        if entries.len() == most::PLAYED {
            break;
        }
    }
    entries
}

/// If E goes further out, so do the other pins. Unless they arrive there unchanged and in order, something is too
/// wrong with them to tell which they are.
fn goes_further_out(one: &Candidate, nets: &[Net], map: &Map) -> bool {
    let (role, clock) = one.pinout.0[0];
    let pulses: Vec<(u64, u64)> = clock.pulses().take(most::WRITES).collect();
    if map.bits.contains_key(&role) || pulses.len() < SHARED_PULSES {
        return false;
    }
    let follows = |net: &Net| net.pulses().take(pulses.len()).eq(pulses.iter().copied());
    let outer = nets.iter().filter(|net| net.bit.depth() < clock.bit.depth() && follows(net));
    outer.min_by_key(|net| net.bit.depth()).is_some_and(|outermost| !arrives_unchanged(one, outermost, nets, map))
}

/// Whether RS has a copy beside `outer_e`, and the data lines a whole row of copies.
fn arrives_unchanged(one: &Candidate, outer_e: &Net, nets: &[Net], map: &Map) -> bool {
    let is_copy = |net: &Net, pin: &Net| net.is_beside(outer_e) && net.changes == pin.changes;
    let lines = one.pinout.lines(Side::Pins);
    let copies_the_lines = |row: &Row| {
        let mut pairs = row.lines.iter().zip(&lines);
        row.shape == Shape::Whole && row.lines.len() == lines.len() && pairs.all(|(net, pin)| is_copy(net, pin))
    };
    one.pinout.get(Role::Rs).is_some_and(|rs| nets.iter().any(|net| is_copy(net, rs)))
        && rows(nets, map, Side::Pins).iter().any(copies_the_lines)
}

/// Gives a 40x4 whose second E has no name another that makes sense of the same lines. The earlier signal is the upper half's.
fn with_second_e<'a>(one: &Candidate<'a>, others: &[&Candidate<'a>]) -> Pinout<'a> {
    let mut pinout = one.pinout.clone();
    let rest = |one: &Candidate| Vec::from_iter(one.pinout.0[1..].iter().map(|pin| pin.1.tap));
    let is_twin = |other: &&&Candidate| {
        other.is_convincing() && other.clock().changes != one.clock().changes && rest(other) == rest(one)
    };
    if let Some(twin) = others.iter().find(is_twin).filter(|_| pinout.get(Role::E2).is_none()) {
        let mut enables = [one.clock(), twin.clock()];
        enables.sort_by_key(|net| (net.tap.signal, net.tap.position));
        pinout.0[0] = (Role::E, enables[0]);
        pinout.0.insert(2, (Role::E2, enables[1]));
    }
    pinout
}

/// If the data lines are the lower four of eight that are named as the LCD's, the LCD is on all eight.
fn with_upper_half<'a>(pinout: &Pinout<'a>, nets: &'a [Net], map: &Map) -> Option<Pinout<'a>> {
    let eight = named_eight(nets, &pinout.lines(Side::Pins)).filter(|row| row.is_allowed(map, Side::Pins))?;
    let controls = pinout.0.iter().copied().filter(|pin| !matches!(pin.0, Role::Data(..)));
    Some(Pinout(controls.chain(eight.pins(Side::Pins)).collect()))
}
