//! Runs a recording through the model, and judges it.

use super::cause::Cause;
use super::diagnosis::diagnose;
use super::formats::Recording;
use super::link::{self, Link};
use super::miswiring::Reading;
use super::options::ReplayOptions;
use super::player::{Player, look_alike};
use super::timebase::Timebase;
use super::verdict::Verdict;
use crate::device::{Backpack, Bus, Rule, Time};
use crate::model::{EVERY_WAIT, Lcd, NOMINAL_OSCILLATOR};
use anyhow::Result;
use std::path::Path;

pub struct Replay {
    pub lcd: Lcd,
    /// A chip that is never busy, if it shows something else.
    pub intended: Option<Lcd>,
    pub verdict: Verdict,
    pub causes: Vec<Cause>,
    /// Each pin's name in `--map`, and its signal.
    pub signals: Vec<(String, String)>,
    pub by_behaviour: bool,
    /// Its kind, its address, and whether its backlight is lit.
    pub backpack: Option<(Backpack, u8, bool)>,
    pub sample_period: Option<Time>,
    pub warnings: Vec<String>,
}

pub fn replay(path: &Path, options: &ReplayOptions) -> Result<Replay> {
    let (recording, mut warnings) = (Recording::open(path)?, Vec::new());
    let timebase = Timebase::new(&recording.header, options.sample_period, options.timescale, &mut warnings)?;
    let mut attachment = link::find(&recording, timebase, options)?;
    let ReplayOptions { config, oscillator, initialised, .. } = *options;
    let (heard, sent, pass, bus, miswiring, backpack) = match &mut attachment.link {
        Link::Parallel(found) => {
            let unknown =
                |time: Time| format!("RS, R/W or a data line is X as E falls, first at {time}; X was taken as 1");
            warnings.extend(found.unknown_at.map(unknown));
            (&found.tape, &found.tape, &found.pass, found.bus, found.miswiring.take(), None)
        }
        Link::Backpack(found) => (&found.heard, &found.sent, &found.pass, Bus::Four, None, Some(&**found)),
    };
    if let Some(reason) = &pass.damage {
        warnings.insert(0, format!("the file is judged only up to {}: {reason}", pass.end));
    }
    if heard.e2_pulsed && config.geometry.chips() == 1 {
        warnings.push("a second E pulses and was ignored; for a 40x4, give --geometry 40x4".to_owned());
    }
    if let Some(period) =
        timebase.sample_period.filter(|&period| backpack.is_none() && period > config.timing.get(Rule::EHigh))
    {
        warnings.push(format!("with a sample every {period}, a whole E pulse may have gone unrecorded"));
    }

    let (reading, resolution) = (Reading::plain(bus), pass.resolution);
    let player =
        Player { tape: sent, reading, config, oscillator, resolution, initialised, out_of_step: false }.in_step()?;
    if player.out_of_step {
        warnings.push("the recording seems to start in mid-byte, so its first pulse was left out".to_owned());
    }
    let (mut lcd, meant) = (Player { tape: heard, ..player }.play(EVERY_WAIT)?, player.play(&[])?);
    let causes = match backpack {
        None => diagnose(&player, &lcd, &meant, miswiring, &mut warnings)?,
        Some(found) => {
            found.measured.iter().for_each(|&measurement| lcd.judge(measurement));
            if let Some(cause) = &found.fatal {
                vec![cause.clone()]
            } else {
                // The two tapes differ only if some byte got no ACK.
                let answered = found.unanswered.is_some().then(|| player.play(EVERY_WAIT)).transpose()?;
                let answered = answered.as_ref().unwrap_or(&lcd);
                let lost = found.unanswered.clone().filter(|_| !look_alike(&lcd, answered));
                let rest = diagnose(&player, answered, &meant, None, &mut warnings)?;
                lost.into_iter().chain(rest).chain(found.dark.clone()).collect()
            }
        }
    };
    let right = look_alike(&lcd, &meant);
    // With another oscillator, the glass that is shown is not a typical module's.
    let typical = (oscillator != NOMINAL_OSCILLATOR)
        .then(|| Player { tape: heard, oscillator: NOMINAL_OSCILLATOR, ..player }.play(EVERY_WAIT))
        .transpose()?;
    let verdict = Verdict::of(&lcd, &causes, typical.map_or(right, |typical| look_alike(&typical, &meant)));
    if causes.is_empty() || right {
        warnings.extend(lcd.warnings());
    }
    Ok(Replay {
        lcd,
        intended: (!right).then_some(meant),
        verdict,
        causes,
        by_behaviour: attachment.by_behaviour,
        backpack: backpack.map(|found| (found.backpack, found.address, found.lit)),
        sample_period: pass.sample_period,
        signals: attachment.signals.iter().map(|(role, wire)| (role.key(), wire.path())).collect(),
        warnings,
    })
}
