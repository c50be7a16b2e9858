//! Replays a simulation dump or a logic-analyser capture into the LCD model, and says what is wrong.
//!
//! `formats` reads the recording, `pins` finds the LCD in it, and `causes` judges what it was sent.

mod causes;
mod formats;
mod options;
mod pins;

pub use causes::{Replay, Verdict};
pub use formats::Recording;
pub use options::ReplayOptions;
pub use pins::Mapping;

use crate::files::SharedFile;
use anyhow::{Result, ensure};
use formats::{Timebase, Wire, list};
use pins::{Map, Pinout, Survey, hint, rank};

/// Beyond this, signals without a pin's name are read only if those with one make no sense.
const LARGE_FILE: u64 = 32 << 20;

pub enum Finding {
    Sure(Box<Replay>),
    /// What the likeliest pins would give, which is not all the same.
    Unsure(Vec<Replay>),
}

pub fn check(source: SharedFile, options: &ReplayOptions) -> Result<Finding> {
    let (recording, mut warnings) = (Recording::open(source)?, Vec::new());
    let timebase = Timebase::new(&recording.header, options.sample_period, options.timescale, &mut warnings)?;
    let wires = &recording.header.wires;
    ensure!(!wires.is_empty(), "it has no digital signals; dump the LCD's pins");
    let map = Map::new(options.mappings, wires)?;
    let mut outermost: Vec<&Wire> = wires.iter().collect();
    outermost.sort_by_key(|wire| wire.depth());

    let mut survey = Survey::new(&recording);
    let mut settled = None;
    if recording.source.length > LARGE_FILE {
        let named = outermost.iter().copied().filter(|wire| hint(wire).is_some());
        survey.add(&Vec::from_iter(map.wires.iter().chain(named)));
        let ranking = rank(&survey.nets, &map, &options.config, options.bus);
        settled = (ranking.is_named && (ranking.is_convincing || !map.wires.is_empty())).then_some(ranking);
    }
    let ranking = match settled {
        Some(ranking) => ranking,
        None => {
            survey.add(&Vec::from_iter(map.wires.iter().chain(outermost)));
            rank(&survey.nets, &map, &options.config, options.bus)
        }
    };

    let judge = |pinout: &Pinout| causes::judge(&survey, timebase, pinout, options);
    let look = |replay: &Replay| {
        let rows = [&replay.lcd, replay.as_sent()].map(|lcd| lcd.glass().rows);
        (rows, replay.verdict, Vec::from_iter(replay.causes.iter().map(|cause| cause.id)))
    };
    if let [first, rivals @ ..] = &ranking.pinouts[..ranking.contenders] {
        let mut replay = judge(first)?;
        if rivals.iter().flat_map(judge).all(|rival| look(&rival) == look(&replay)) {
            replay.by_behaviour = !ranking.is_named;
            replay.warnings.splice(..0, warnings);
            return Ok(Finding::Sure(replay.into()));
        }
    }
    let mut likeliest: Vec<Replay> = Vec::new();
    for replay in ranking.pinouts.iter().flat_map(judge) {
        if likeliest.iter().all(|other| look(other) != look(&replay)) {
            likeliest.push(replay);
        }
        if likeliest.len() == 3 {
            break;
        }
    }
    let fix = "name the pins, as in --map e=SIGNAL,rs=SIGNAL,db=SIGNAL or --map scl=SIGNAL,sda=SIGNAL";
    ensure!(!likeliest.is_empty(), "no choice of signals shows an LCD; {fix}, from:{}", list(wires));
    Ok(Finding::Unsure(likeliest))
}
