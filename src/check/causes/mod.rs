//! The third stage: plays the pins into the model, and says what is wrong: the root causes, and nothing that only follows.
//!
//! Wires come first, then waits, then what was sent. Each is judged with the earlier ones put right,
//! and a fault that cannot be put right ends the search.

mod backpack;
mod cause;
mod instructions;
mod placement;
mod reading;
mod rerun;
mod verdict;
mod waits;
mod wires;

pub use verdict::Verdict;

use super::options::ReplayOptions;
use super::pins::{Hearing, Pinout, Playback, Role, Side, is_vector};
use crate::device::{Backpack, Bus, Rule, Time};
use crate::model::{EVERY_WAIT, Lcd, NOMINAL_OSCILLATOR, Screens};
use anyhow::{Result, ensure};
use cause::Cause;
use instructions::{Mistakes, mistakes};
use reading::Reading;
use rerun::{Rerun, look_alike};
use wires::{Finding, Outcome};

/// The limits that RS, R/W and the data lines keep by standing still round a pulse.
const STEADY_PINS: [Rule; 4] = [Rule::AddressSetup, Rule::AddressHold, Rule::DataSetup, Rule::DataHold];

pub struct Replay {
    pub lcd: Lcd,
    /// A chip that is never busy, if it shows something else.
    pub intended: Option<Lcd>,
    pub screens: Screens,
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

impl Replay {
    /// The module as a chip that is never busy would leave it.
    pub fn as_sent(&self) -> &Lcd {
        self.intended.as_ref().unwrap_or(&self.lcd)
    }

    pub(super) fn hearing(&self) -> Hearing {
        // Text that wrong wires keep from the chip is lost by that one cause.
        let is_miswired = self.causes.first().is_some_and(|cause| ["data-reversed", "line-stuck"].contains(&cause.id));
        Hearing {
            is_sound: self.verdict != Verdict::Broken,
            causes: self.causes.len(),
            lacks_text: !is_miswired && !self.as_sent().ports().any(|port| port.symptoms.any_text),
            broken_limits: self.lcd.violated().filter(|group| STEADY_PINS.contains(&group.worst.rule)).count(),
        }
    }
}

pub fn judge(playback: Playback, pinout: &Pinout, options: &ReplayOptions) -> Result<Replay> {
    let ReplayOptions { config, oscillator, initialised, .. } = *options;
    let (data, mut warnings) = (pinout.lines(Side::Pins), Vec::new());
    let backpack = data.is_empty().then(|| backpack::read(playback, pinout, &config)).transpose()?;
    let recorded;
    let (heard, sent, pass, buses) = match &backpack {
        Some(found) => (&found.heard, &found.sent, &found.pass, vec![Bus::Four]),
        None => {
            ensure!(
                config.geometry.chips() == 1 || pinout.get(Role::E2).is_some(),
                "a 40x4 has a second E; add --map e2=SIGNAL"
            );
            ensure!(
                options.bus != Some(Bus::Eight) || data.len() == 8,
                "it has only four data lines; leave out --bus 8"
            );
            recorded = pinout.record(playback)?;
            let (tape, pass, unknown_at) = &recorded;
            warnings.extend(
                unknown_at
                    .map(|time| format!("RS, R/W or a data line is X as E falls, first at {time}; X was taken as 1")),
            );
            (tape, tape, pass, reading::buses(tape, options.bus))
        }
    };
    if let Some(reason) = &pass.damage {
        warnings.insert(0, format!("the file is judged only up to {}: {reason}", pass.end));
    }
    if heard.e2_pulsed && config.geometry.chips() == 1 {
        warnings.push("a second E pulses and was ignored; for a 40x4, give --geometry 40x4".to_owned());
    }
    if let Some(period) =
        playback.timebase.sample_period.filter(|&period| backpack.is_none() && period > config.timing.get(Rule::EHigh))
    {
        warnings.push(format!("with a sample every {period}, a whole E pulse may have gone unrecorded"));
    }

    let (reading, resolution) = (Reading::plain(buses[0]), pass.resolution);
    let rerun =
        Rerun { tape: sent, reading, config, oscillator, resolution, initialised, out_of_step: false }.in_step()?;
    if rerun.out_of_step {
        warnings.push("the recording seems to start in mid-byte, so its first pulse was left out".to_owned());
    }
    let ((mut lcd, screens), patient) = (Rerun { tape: heard, ..rerun }.film()?, rerun.play(&[])?);
    let causes = match &backpack {
        None => {
            let ascending = is_vector(&data) && data[0].whole.ascends();
            diagnose_pins(&rerun, &lcd, &patient, &buses, ascending, &mut warnings)?
        }
        Some(found) => {
            found.measured.iter().for_each(|&measurement| lcd.judge(measurement));
            diagnose_backpack(&rerun, &lcd, &patient, found, &mut warnings)?
        }
    };
    let right = look_alike(&lcd, &patient);
    // With another oscillator, the glass that is shown is not a typical module's.
    let typical = (oscillator != NOMINAL_OSCILLATOR)
        .then(|| Rerun { tape: heard, oscillator: NOMINAL_OSCILLATOR, ..rerun }.play(EVERY_WAIT))
        .transpose()?;
    let verdict = Verdict::of(&lcd, &causes, typical.map_or(right, |typical| look_alike(&typical, &patient)));
    if causes.is_empty() || right {
        warnings.extend(lcd.warnings());
    }
    Ok(Replay {
        lcd,
        intended: (!right).then_some(patient),
        screens,
        verdict,
        causes,
        by_behaviour: false,
        backpack: backpack.as_ref().map(|found| (found.backpack, found.address, found.lit)),
        sample_period: pass.sample_period,
        signals: pinout.signals(),
        warnings,
    })
}

/// The waits that are too short, and then `found`. `real` and `patient` are what `rerun` gives with every wait and with none.
fn diagnose(
    rerun: &Rerun,
    real: &Lcd,
    patient: &Lcd,
    found: Mistakes,
    warnings: &mut Vec<String>,
) -> Result<Vec<Cause>> {
    let mut causes = waits::too_short(rerun, real, patient, found.scrambled)?;
    // With shortened delays, any text is cleared too soon.
    let is_hurried = causes.iter().any(|cause| cause.id == "bench-too-fast");
    causes.extend(found.causes.into_iter().filter(|cause| !(is_hurried && cause.id == "flicker")));
    warnings.extend(found.warnings);
    Ok(causes)
}

fn diagnose_pins(
    rerun: &Rerun,
    real: &Lcd,
    patient: &Lcd,
    buses: &[Bus],
    ascending: bool,
    warnings: &mut Vec<String>,
) -> Result<Vec<Cause>> {
    let outcome = Outcome { mistakes: mistakes(patient, rerun), loses_writes: !look_alike(real, patient) };
    // The wires are told by the start-up.
    let wires = if rerun.initialised { Finding::Nothing } else { wires::find(rerun, &outcome, buses, ascending)? };
    let mut found = outcome.mistakes;
    match (wires, found.causes.first_mut()) {
        (Finding::Fault(cause, None), _) => return Ok(vec![cause]),
        (Finding::Fault(cause, Some(reading)), _) => {
            let mended = Rerun { reading, ..*rerun };
            let (real, patient) = (mended.play(EVERY_WAIT)?, mended.play(&[])?);
            let rest = diagnose(&mended, &real, &patient, mistakes(&patient, &mended), warnings)?;
            return Ok([vec![cause], rest].concat());
        }
        (Finding::Doubt(clause), Some(first)) => {
            first.message += &format!(" If the driver is right, check the wires: {clause}.")
        }
        (Finding::Doubt(clause), None) => {
            warnings.push(format!("if the text is not what was meant, check the wires: {clause}"))
        }
        (Finding::Nothing, _) => {}
    }
    diagnose(rerun, real, patient, found, warnings)
}

/// What was sent is judged as if every byte had been acknowledged, since a bench seldom has a slave.
fn diagnose_backpack(
    rerun: &Rerun,
    heard: &Lcd,
    patient: &Lcd,
    found: &backpack::Found,
    warnings: &mut Vec<String>,
) -> Result<Vec<Cause>> {
    let played = found.unanswered.is_some().then(|| rerun.play(EVERY_WAIT)).transpose()?;
    let answered = played.as_ref().unwrap_or(heard);
    let mut causes =
        Vec::from_iter(found.unanswered.clone().filter(|_| found.is_absent || !look_alike(heard, answered)));
    // A driver may rightly give up when nothing answers, and then what it has not sent is no second mistake.
    let gave_up = found.is_absent && !patient.ports().any(|port| port.symptoms.any_text);
    if let Some(cause) = &found.fatal {
        causes.push(cause.clone());
    } else if !gave_up {
        causes.extend(diagnose(rerun, answered, patient, mistakes(patient, rerun), warnings)?);
        causes.extend(found.dark.clone());
    }
    Ok(causes)
}
