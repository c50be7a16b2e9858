//! The third stage: plays the pins into the model, and says what is wrong: the root causes, and nothing that only follows.
//! `diagnosis` has the order in which they are sought.

mod answers;
mod backpack;
mod cause;
mod diagnosis;
mod explanation;
mod faults;
mod glyphs;
mod instructions;
mod outcome;
mod placement;
mod reading;
mod rerun;
mod undriven;
mod verdict;
mod waits;

pub use verdict::Verdict;

use super::options::ReplayOptions;
use super::pins::{Hearing, Pinout, Playback, Role, Side, Unknowns, is_vector};
use crate::check::CauseId;
use crate::device::{Backpack, Bus, Rule, Time};
use crate::model::{EVERY_WAIT, Lcd, NOMINAL_OSCILLATOR, Screens};
use anyhow::{Result, ensure};
use cause::Cause;
use outcome::Outcome;
use reading::Reading;
use rerun::{Rerun, look_alike};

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
    /// The traffic is usual enough to show that pins which were guessed are the right ones.
    is_usual: bool,
}

impl Replay {
    /// The module as a chip that is never busy would leave it.
    pub fn as_sent(&self) -> &Lcd {
        self.intended.as_ref().unwrap_or(&self.lcd)
    }

    pub(super) fn hearing(&self) -> Hearing {
        // Wrong wires account for odd traffic, and for the text that they keep from the chip.
        let is_miswired = self.causes.first().is_some_and(|cause| cause.id.is_miswiring());
        let is_garbled = self.causes.iter().any(|cause| cause.id == CauseId::Garbled);
        Hearing {
            is_sound: self.verdict != Verdict::Broken,
            is_odd: !self.is_usual && !is_miswired,
            // What is garbled could hide any number of mistakes.
            causes: self.causes.len() + usize::from(is_garbled),
            is_garbled,
            lacks_text: !is_miswired && !self.as_sent().ports().any(|port| port.symptoms.any_text),
            broken_limits: self.lcd.violated().filter(|group| STEADY_PINS.contains(&group.worst.rule)).count(),
        }
    }
}

pub fn judge(playback: Playback, pinout: &Pinout, options: &ReplayOptions) -> Result<Replay> {
    let ReplayOptions { config, oscillator, initialised, .. } = *options;
    let (data, mut warnings) = (pinout.lines(Side::Pins), Vec::new());
    let backpack = data.is_empty().then(|| backpack::read(playback, pinout, &config)).transpose()?;
    let (tape, pass);
    let mut unknowns = Unknowns::default();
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
            (tape, pass, unknowns) = pinout.record(playback, None)?;
            (&tape, &tape, &pass, reading::buses(&tape, options.bus))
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
    let mut rerun =
        Rerun { tape: sent, reading, config, oscillator, resolution, initialised, out_of_step: false }.in_step()?;
    if rerun.out_of_step {
        warnings.push("the recording seems to start in mid-byte, so its first pulse was left out".to_owned());
    }
    let (mut lcd, mut screens) = Rerun { tape: heard, ..rerun }.film(EVERY_WAIT)?;
    let mut causes = Vec::new();
    if let Some((cause, ready)) = if backpack.is_none() { answers::missing(&rerun, &lcd)? } else { None } {
        causes.push(cause);
        rerun = ready;
        (lcd, screens) = rerun.film(EVERY_WAIT)?;
    }
    let is_unheard = backpack.as_ref().is_some_and(|bus| bus.unanswered.is_some());
    let found = if is_unheard { Outcome::of(&rerun) } else { Outcome::after(&rerun, lcd.clone()) }?;
    let (diagnosed, doubts) = match &backpack {
        None => match undriven::find(&rerun, &unknowns, pinout, playback, &mut warnings)? {
            Some(cause) => (vec![cause], Vec::new()),
            None => diagnosis::of_pins(&rerun, &found, &buses, is_vector(&data) && data[0].whole.ascends())?,
        },
        Some(bus) => {
            // The limits are the driver's to keep, whether or not anything acknowledged it.
            lcd.take_findings(&found.real);
            bus.measured.iter().for_each(|&measurement| lcd.judge(measurement));
            diagnosis::of_backpack(&rerun, &found, &lcd, bus)?
        }
    };
    causes.extend(diagnosed);
    causes.sort_by_key(|cause| cause.id != CauseId::Undriven);
    warnings.extend(doubts);
    let (is_usual, patient) = (found.is_usual(), found.patient);
    let right = look_alike(&lcd, &patient);
    // With another oscillator, the glass that is shown is not a typical module's.
    let typical = (oscillator != NOMINAL_OSCILLATOR)
        .then(|| Rerun { tape: heard, oscillator: NOMINAL_OSCILLATOR, ..rerun }.play(EVERY_WAIT))
        .transpose()?;
    let verdict = Verdict::of(&lcd, &causes, typical.map_or(right, |typical| look_alike(&typical, &patient)));
    if causes.is_empty() || right {
        warnings.extend(lcd.warnings());
    }
    if screens.last_of_more.is_some() {
        warnings.push(
            "the list of screens was cut after the first 1,000; all were judged, and the last is shown".to_owned(),
        );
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
        is_usual,
    })
}
