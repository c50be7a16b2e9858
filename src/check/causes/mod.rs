//! The third stage: plays the pins into the model, and says what is wrong: the root causes, and nothing that only follows.
//!
//! Wires come first, then waits, then what was sent. Each is judged with the earlier ones put right,
//! and a fault that cannot be put right ends the search.

mod backpack;
mod cause;
mod instructions;
mod placement;
mod rerun;
mod verdict;
mod waits;
mod wires;

pub use verdict::Verdict;

use super::formats::Timebase;
use super::options::ReplayOptions;
use super::pins::{Pinout, Role, Side, Survey, is_vector};
use crate::device::{Backpack, Bus, Rule, Time};
use crate::model::{EVERY_WAIT, Lcd, NOMINAL_OSCILLATOR, Screens};
use anyhow::{Result, ensure};
use cause::Cause;
use rerun::{Rerun, look_alike};
use wires::{Miswiring, Reading};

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
}

pub fn judge(survey: &Survey, timebase: Timebase, pinout: &Pinout, options: &ReplayOptions) -> Result<Replay> {
    let ReplayOptions { config, oscillator, initialised, .. } = *options;
    let (data, mut warnings, mut miswiring) = (pinout.lines(Side::Pins), Vec::new(), None);
    let backpack = data.is_empty().then(|| backpack::read(survey, timebase, pinout, &config)).transpose()?;
    let recorded;
    let (heard, sent, pass, bus) = match &backpack {
        Some(found) => (&found.heard, &found.sent, &found.pass, Bus::Four),
        None => {
            ensure!(
                config.geometry.chips() == 1 || pinout.get(Role::E2).is_some(),
                "a 40x4 has a second E; add --map e2=SIGNAL"
            );
            ensure!(
                options.bus != Some(Bus::Eight) || data.len() == 8,
                "it has only four data lines; leave out --bus 8"
            );
            recorded = pinout.record(survey, timebase)?;
            let (tape, pass, unknown_at) = &recorded;
            warnings.extend(
                unknown_at
                    .map(|time| format!("RS, R/W or a data line is X as E falls, first at {time}; X was taken as 1")),
            );
            let buses = wires::buses(tape, options.bus);
            miswiring = wires::find(tape, &buses, is_vector(&data) && data[0].whole.ascends()).filter(|_| !initialised);
            (tape, tape, pass, buses[0])
        }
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
    let rerun =
        Rerun { tape: sent, reading, config, oscillator, resolution, initialised, out_of_step: false }.in_step()?;
    if rerun.out_of_step {
        warnings.push("the recording seems to start in mid-byte, so its first pulse was left out".to_owned());
    }
    let ((mut lcd, screens), patient) = (Rerun { tape: heard, ..rerun }.film()?, rerun.play(&[])?);
    let causes = match &backpack {
        None => diagnose(&rerun, &lcd, &patient, miswiring, &mut warnings)?,
        Some(found) => {
            found.measured.iter().for_each(|&measurement| lcd.judge(measurement));
            if let Some(cause) = &found.fatal {
                vec![cause.clone()]
            } else {
                // The two tapes differ only if some byte got no ACK.
                let answered = found.unanswered.is_some().then(|| rerun.play(EVERY_WAIT)).transpose()?;
                let answered = answered.as_ref().unwrap_or(&lcd);
                let lost = found.unanswered.clone().filter(|_| !look_alike(&lcd, answered));
                let rest = diagnose(&rerun, answered, &patient, None, &mut warnings)?;
                lost.into_iter().chain(rest).chain(found.dark.clone()).collect()
            }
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

/// `real` and `patient` are what `rerun` gives with every wait and with none.
fn diagnose(
    rerun: &Rerun,
    real: &Lcd,
    patient: &Lcd,
    miswiring: Option<Miswiring>,
    warnings: &mut Vec<String>,
) -> Result<Vec<Cause>> {
    if let Some(Miswiring { cause, reading }) = miswiring {
        let Some(reading) = reading else { return Ok(vec![cause]) };
        let mended = Rerun { reading, ..*rerun };
        return Ok(
            [vec![cause], diagnose(&mended, &mended.play(EVERY_WAIT)?, &mended.play(&[])?, None, warnings)?].concat()
        );
    }
    let (mistakes, scrambled) = instructions::mistakes(patient, rerun.tape.end, warnings);
    Ok([waits::too_short(rerun, real, patient, scrambled)?, mistakes].concat())
}
