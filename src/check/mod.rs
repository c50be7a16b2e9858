//! Replays a simulation dump or a logic-analyser capture into the LCD model, and says what is wrong.
//!
//! `formats` reads the recording, `pins` finds the LCD in it, and `causes` judges what it was sent.
//! Both of those ask `habits` what drivers send.

mod cause_id;
mod causes;
mod formats;
mod habits;
mod options;
mod pins;

pub use cause_id::CauseId;
pub use causes::{Replay, Verdict};
pub use formats::Recording;
pub use options::ReplayOptions;
pub use pins::Mapping;

use crate::files::SharedFile;
use anyhow::{Result, bail, ensure};
use formats::{Timebase, Wire, list};
use pins::{Hearing, Map, Pinout, Playback, Ranking, Survey, hint, mark_shared_prefixes, rank};

/// Inner scopes are read at once only as far as they come to this many bits, with those round them.
const FEW_BITS: usize = 1000;
/// The choices that are shown when there is no verdict.
const MOST_OFFERED: usize = 3;
/// What a candidate counts as if it cannot be played at all.
const UNPLAYABLE: Hearing =
    Hearing { is_sound: false, is_garbled: false, is_odd: false, causes: 1, lacks_text: false, broken_limits: 0 };

pub enum Finding {
    Sure(Box<Replay>),
    /// What the likeliest pins would give, which is not all the same.
    Unsure(Vec<Replay>),
}

/// Some signals to read, and the depth down to which that has all of them, if any.
struct Round<'a> {
    wires: Vec<&'a Wire>,
    whole_depth: Option<usize>,
}

/// Each round is a pass over the file, and each has more signals than the last. The last has all.
/// They depend only on what signals there are, so that a file's size cannot change the result.
fn rounds<'a>(wires: &'a [Wire], map: &'a Map) -> Vec<Round<'a>> {
    let mut outermost: Vec<&Wire> = wires.iter().collect();
    outermost.sort_by_key(|wire| wire.depth());
    let named: Vec<&Wire> =
        map.wires.iter().chain(outermost.iter().copied().filter(|wire| hint(wire).is_some())).collect();

    let (mut outer, mut bits) = (Vec::new(), 0);
    for level in outermost.chunk_by(|a, b| a.depth() == b.depth()) {
        bits += level.iter().map(|wire| wire.width()).sum::<usize>();
        if bits > FEW_BITS {
            break;
        }
        outer.extend(level);
    }
    let mut rounds = Vec::new();
    if outer.is_empty() {
        rounds.push(Round { wires: named.clone(), whole_depth: None });
    }
    if let Some(deepest) = outer.last().copied().filter(|_| outer.len() < outermost.len()) {
        rounds.push(Round { whole_depth: Some(Wire::depth(deepest)), wires: [outer, named].concat() });
    }
    rounds.push(Round { wires: map.wires.iter().chain(outermost).collect(), whole_depth: None });
    rounds
}

impl Round<'_> {
    /// Whether the signals that have not been read could change nothing.
    fn settles(&self, ranking: &Ranking, is_mapped: bool, play: &dyn Fn(&Pinout) -> Hearing) -> bool {
        let Some(first) = ranking.pinouts.first() else { return false };
        let is_sound = || ranking.hearing.unwrap_or_else(|| play(first)).is_sound;
        match self.whole_depth {
            // What has not been read may yet clear a driver.
            _ if ranking.is_named && ranking.is_convincing && is_sound() => true,
            Some(depth) => ranking.contenders > 0 && first.nets().iter().all(|net| net.bit.depth() <= depth),
            None => ranking.is_named && is_mapped,
        }
    }
}

pub fn check(source: SharedFile, options: &ReplayOptions) -> Result<Finding> {
    let (mut recording, mut warnings) = (Recording::open(source, options.timescale)?, Vec::new());
    mark_shared_prefixes(&mut recording.header.wires);
    let timebase = Timebase::new(&recording.header, options.sample_period, options.timescale, &mut warnings)?;
    let wires = &recording.header.wires;
    ensure!(!wires.is_empty(), "it has no digital signals; dump the LCD's pins");
    let map = Map::new(options.mappings, wires)?;

    let mut survey = Survey::new(&recording);
    let mut rounds = rounds(wires, &map).into_iter().peekable();
    while let Some(round) = rounds.next() {
        survey.add(&round.wires);
        let playback = Playback { survey: &survey, timebase, is_trial: true };
        let play =
            |pinout: &Pinout| causes::judge(playback, pinout, options).map_or(UNPLAYABLE, |replay| replay.hearing());
        let ranking = rank(&survey.nets, &map, &options.config, options.bus, &play);
        if !ranking.pinouts.is_empty()
            && (rounds.peek().is_none() || round.settles(&ranking, !map.wires.is_empty(), &play))
        {
            let finding = conclude(&ranking, Playback { is_trial: false, ..playback }, options, warnings)?;
            if !matches!(&finding, Finding::Unsure(likeliest) if likeliest.is_empty()) {
                return Ok(finding);
            }
            break;
        }
    }
    let fix = "name the pins, as in --map e=SIGNAL,rs=SIGNAL,db=SIGNAL or --map scl=SIGNAL,sda=SIGNAL";
    bail!("no choice of signals shows an LCD; {fix}, from:{}", list(wires))
}

/// Whether two results are the same to a user.
fn agree(first: &Replay, second: &Replay) -> bool {
    let look = |replay: &Replay| {
        let rows = [&replay.lcd, replay.as_sent()].map(|lcd| lcd.glass().rows);
        (rows, replay.verdict, Vec::from_iter(replay.causes.iter().map(|cause| cause.id)))
    };
    look(first) == look(second)
}

/// Judges the contenders whole. If they differ, that gives the choices to offer, which may be none.
fn conclude(ranking: &Ranking, playback: Playback, options: &ReplayOptions, warnings: Vec<String>) -> Result<Finding> {
    let mut likeliest: Vec<Replay> = Vec::new();
    for (place, pinout) in ranking.pinouts.iter().enumerate() {
        match causes::judge(playback, pinout, options) {
            Ok(replay) if likeliest.iter().all(|other| !agree(other, &replay)) => likeliest.push(replay),
            Err(error) if place == 0 && ranking.contenders > 0 => return Err(error),
            _ => {}
        }
        if place + 1 == ranking.contenders && likeliest.len() == 1 {
            let mut replay = likeliest.remove(0);
            replay.by_behaviour = !ranking.is_named;
            replay.warnings.splice(..0, warnings);
            return Ok(Finding::Sure(replay.into()));
        }
        if likeliest.len() == MOST_OFFERED {
            break;
        }
    }
    Ok(Finding::Unsure(likeliest))
}
