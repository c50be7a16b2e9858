//! Runs a waveform's pins through the model.

use super::file::Waveform;
use super::levels::Levels;
use super::mapping::{Mapping, Wire};
use super::pinout::Pinout;
use super::readings::Readings;
use crate::device::{Bus, Config, Frequency, Rule, Time};
use crate::model::Lcd;
use anyhow::{Result, bail, ensure};
use std::path::Path;

const FEMTOSECONDS_PER_PS: u128 = 1000;

pub struct ReplayOptions<'a> {
    /// The module; its bus is ignored.
    pub config: Config,
    /// The data lines that are wired, if not left to be inferred.
    pub bus: Option<Bus>,
    pub oscillator: Frequency,
    pub mappings: &'a [Mapping],
    pub sample_period: Option<Time>,
    /// The length of one of the file's time steps, if its header is wrong.
    pub timescale: Option<Time>,
    pub initialised: bool,
}

pub struct Replay {
    pub lcd: Lcd,
    /// Each pin's name in `--map`, and its signal.
    pub signals: Vec<(String, String)>,
    pub sample_period: Option<Time>,
    pub warnings: Vec<String>,
}

/// One of the file's time steps in femtoseconds.
fn time_step(waveform: &Waveform, options: &ReplayOptions, warnings: &mut Vec<String>) -> u128 {
    let declared = waveform.hierarchy().timescale().and_then(|scale| {
        let exponent = u32::try_from(scale.unit.to_exponent()? + 15).ok()?;
        Some(u128::from(scale.factor) * 10_u128.pow(exponent)).filter(|&step| step > 0)
    });
    match (options.timescale, declared) {
        (Some(step), _) => u128::from(step.as_ps()) * FEMTOSECONDS_PER_PS,
        (None, Some(step)) => {
            if step >= 10_u128.pow(15) {
                warnings
                    .push("the file counts in seconds: add `timescale to the bench, or give --timescale".to_owned());
            }
            step
        }
        (None, None) => {
            warnings
                .push("the file has no timescale, so 1 ns is assumed; give --timescale if that is wrong".to_owned());
            1_000_000
        }
    }
}

pub fn replay(path: &Path, options: &ReplayOptions) -> Result<Replay> {
    let waveform = Waveform::open(path)?;
    let pinout = Pinout::find(&Wire::all(waveform.hierarchy()), options.mappings)?;
    let (config, lines) = (options.config, pinout.data.len());
    ensure!(config.geometry.chips() == 1 || pinout.e2.is_some(), "a 40x4 has a second E; add --map e2=SIGNAL");
    ensure!(options.bus != Some(Bus::Eight) || lines == 8, "it has only four data lines; leave out --bus 8");

    let mut warnings = Vec::new();
    let step = time_step(&waveform, options, &mut warnings);
    let to_ps = |steps: u64| u64::try_from(u128::from(steps).saturating_mul(step) / FEMTOSECONDS_PER_PS);
    let sample_period = options.sample_period.or(waveform.sample_rate.map(|rate| rate.time(1)));
    let model = |bus: Bus| {
        let mut lcd = Lcd::new(&Config { bus, ..config }).with_oscillator(options.oscillator);
        if let Some(period) = sample_period.filter(|&period| period > Time::ZERO) {
            // Sample times that fall between the file's steps were rounded.
            let rounded = !(u128::from(period.as_ps()) * FEMTOSECONDS_PER_PS).is_multiple_of(step);
            lcd.sampled(period + Time::ps(to_ps(rounded.into()).unwrap_or(0)));
        }
        if options.initialised {
            lcd.assume_initialised();
        }
        lcd
    };
    let possible = |bus: Bus| bus.width() <= lines && options.bus.is_none_or(|chosen| chosen == bus);
    let mut models = Readings::new(lines, options.initialised, |bus| possible(bus).then(|| model(bus)));

    // Only the last values of each moment count.
    let mut levels = Levels::new(&pinout);
    let mut moment: Option<u64> = None;
    let at = |steps: u64| Time::ps(to_ps(steps).unwrap_or(u64::MAX));
    let damage = waveform.stream(&levels.signals(), |time, signal, value| {
        if let Some(ended) = moment.replace(time).filter(|&ended| ended != time) {
            models.update(at(ended), &levels);
        }
        levels.change(signal, value);
    });
    let Some(last) = moment else {
        let reason = damage.unwrap_or("it ends after its header".to_owned());
        bail!("it holds no values for the pins: {reason}; record it again");
    };
    ensure!(to_ps(last).is_ok(), "it lasts over 200 days; add `timescale to the bench, or give --timescale 1ns");
    models.update(at(last), &levels);

    warnings.extend(damage.map(|reason| format!("the file is judged only up to {}: {reason}", models.now)));
    warnings.extend(
        models
            .unknown_at
            .map(|time| format!("RS, R/W or a data line is X as E falls, first at {time}; X was taken as 1")),
    );
    if models.e2_pulsed && config.geometry.chips() == 1 {
        warnings.push("a second E pulses and was ignored; for a 40x4, give --geometry 40x4".to_owned());
    }
    if let Some(period) = sample_period.filter(|&period| period > config.timing.get(Rule::EHigh)) {
        warnings.push(format!("with a sample every {period}, a whole E pulse may have gone unrecorded"));
    }
    let lcd = models.likeliest(&mut warnings);
    warnings.extend(lcd.warnings());
    Ok(Replay { lcd, signals: pinout.chosen, sample_period, warnings })
}
