//! Turns a file's time steps into time.

use super::{Ending, Header, Step};
use crate::device::Time;
use anyhow::{Context, Result, bail};

const FEMTOSECONDS_PER_PS: u128 = 1000;

#[derive(Clone, Copy)]
pub struct Timebase {
    /// Femtoseconds.
    step: u128,
    pub sample_period: Option<Time>,
    is_capture: bool,
}

/// What a pass over the file found out about it.
pub struct Pass {
    pub end: Time,
    pub damage: Option<String>,
    /// For a capture, how far its times may be out.
    pub resolution: Option<Time>,
    pub sample_period: Option<Time>,
}

impl Timebase {
    /// `period` and `timescale` are what the user gave.
    pub fn new(
        header: &Header,
        period: Option<Time>,
        timescale: Option<Time>,
        warnings: &mut Vec<String>,
    ) -> Result<Timebase> {
        let femtoseconds = |time: Time| u128::from(time.as_ps()) * FEMTOSECONDS_PER_PS;
        let stated = header.sample_rate.filter(|rate| rate.as_hz() > 0);
        let step = match (timescale, header.step) {
            (_, Step::Converted) => FEMTOSECONDS_PER_PS,
            (Some(step), _) => femtoseconds(step),
            (None, Step::Sample) => {
                let given = period.map(femtoseconds).filter(|&step| step > 0);
                let step = given.or(stated.map(|rate| 10_u128.pow(15) / u128::from(rate.as_hz())));
                step.context("it counts samples and does not say how fast they were taken; add the rate, which for an ILA is its clock, as in --sample-rate 100MHz")?
            }
            (None, Step::Femtoseconds(step)) if step >= 10_u128.pow(15) => bail!(
                "it counts in whole seconds, as a testbench with no `timescale does, so no wait can be judged; add \
                 `timescale 1ns / 1ps to the testbench, or say what one step stands for, as in --timescale 1ns"
            ),
            (None, Step::Femtoseconds(step)) => step,
            (None, Step::Unstated) => {
                warnings.push(
                    "the file has no timescale, so 1 ns is assumed; give --timescale if that is wrong".to_owned(),
                );
                1_000_000
            }
        };
        Ok(Timebase { step, sample_period: period.or(stated.map(|rate| rate.time(1))), is_capture: header.is_capture })
    }

    pub fn time(self, steps: u64) -> Option<Time> {
        u64::try_from(u128::from(steps).saturating_mul(self.step) / FEMTOSECONDS_PER_PS)
            .ok()
            .filter(|ps| ps >> 63 == 0)
            .map(Time::ps)
    }

    /// `moment` is when the pins last changed, and `grid` the most steps that divide every gap between their changes.
    pub fn pass(self, moment: Option<u64>, grid: u64, Ending { time, damage }: Ending) -> Result<Pass> {
        let Some(last) = moment else {
            bail!(
                "it holds no values for the pins: {}; record it again",
                damage.unwrap_or("it ends after its header".to_owned())
            );
        };
        let last = self
            .time(last)
            .context("it lasts over 100 days; add `timescale to the testbench, or give --timescale 1ns")?;

        // An analyser that gives no rate still puts every change on a sample.
        let sample_period = self.sample_period.or(self.time(grid).filter(|_| self.is_capture));
        // Sample times that fall between the file's steps were rounded.
        let rounded =
            |period: Time| (u128::from(period.as_ps()) * FEMTOSECONDS_PER_PS) % self.step >= FEMTOSECONDS_PER_PS;
        let resolution = sample_period.filter(|&period| period > Time::ZERO || self.is_capture);
        let resolution = resolution.map(|period| period + self.time(rounded(period).into()).unwrap_or_default());
        Ok(Pass { end: self.time(time).unwrap_or(last).max(last), damage, resolution, sample_period })
    }
}
