//! Some nets as the LCD's pins, and what a real module would make of their four-state values.
//!
//! RS, R/W and the data lines have pull-ups, so a floating one is high. E has none, and counts as
//! low unless it is certainly high.

use super::names::{Role, Side};
use super::survey::{Net, Survey};
use super::unknowns::{Lines, Unknowns, line_of};
use super::weights::most;
use crate::check::formats::{Level, Pass, Timebase};
use crate::device::Time;
use crate::model::{Pins, Sample, Tape};
use anyhow::Result;
use num_integer::Integer;

/// Where the pins' values come from.
#[derive(Clone, Copy)]
pub struct Playback<'a> {
    pub survey: &'a Survey<'a>,
    pub timebase: Timebase,
    /// Only as much is played as tells candidates apart, and the file is not read again.
    pub is_trial: bool,
}

/// Each pin's net. The data lines are single ones, lowest first.
#[derive(Clone)]
pub struct Pinout<'a>(pub Vec<(Role, &'a Net)>);

impl<'a> Pinout<'a> {
    pub fn get(&self, role: Role) -> Option<&'a Net> {
        self.0.iter().find(|pin| pin.0 == role).map(|pin| pin.1)
    }

    pub fn nets(&self) -> Vec<&'a Net> {
        self.0.iter().map(|pin| pin.1).collect()
    }

    /// `levels` has one for each pin. A pin that is not there is grounded.
    pub fn level(&self, role: Role, levels: &[Level]) -> Level {
        self.0.iter().position(|pin| pin.0 == role).map_or(Level::Low, |at| levels[at])
    }

    pub fn lines(&self, side: Side) -> Vec<&'a Net> {
        (0..8).filter_map(|line| self.get(Role::Data(side, Some(line)))).collect()
    }

    /// Whether the two have the same values on the same pins.
    pub fn is_like(&self, other: &Pinout) -> bool {
        self.0.len() == other.0.len()
            && self.0.iter().zip(&other.0).all(|(a, b)| a.0 == b.0 && a.1.changes == b.1.changes)
    }

    /// Each pin's name in `--map`, and its signal. Lines that make up a vector are given as that.
    pub fn signals(&self) -> Vec<(String, String)> {
        let signal = |&(role, net): &(Role, &Net)| match role {
            Role::Data(side, line) if is_vector(&self.lines(side)) => {
                (line == Some(7)).then(|| (Role::Data(side, None).key(), net.whole.path()))
            }
            _ => Some((role.key(), net.bit.path())),
        };
        self.0.iter().filter_map(signal).collect()
    }

    /// Gives the levels to `each` at every moment when one changes.
    pub fn stream(
        &self,
        Playback { survey, timebase, is_trial }: Playback,
        mut each: impl FnMut(Time, &dyn Fn(Role) -> Level),
    ) -> Result<Pass> {
        let (mut levels, mut moment, mut grid) = (vec![Level::Unknown; self.0.len()], None, 0);
        let mut give = |moment: u64, levels: &[Level]| {
            timebase.time(moment).into_iter().for_each(|now| each(now, &|role| self.level(role, levels)));
        };
        let take = |time: u64, place: usize, level: Level| {
            if let Some(ended) = moment.replace(time).filter(|&ended| ended != time) {
                grid = grid.gcd(&time.abs_diff(ended));
                give(ended, &levels);
            }
            levels[place] = level;
        };
        let ending = match is_trial {
            true => survey.stream_opening(&self.nets(), most::PLAYED_CHANGES, take),
            false => survey.stream(&self.nets(), take),
        };
        moment.into_iter().for_each(|last| give(last, &levels));
        timebase.pass(moment, grid, ending)
    }

    /// Parallel pins as a tape, on which X and Z are high. With `grounded`, X is low instead, and so is Z on those lines.
    pub fn record(&self, playback: Playback, grounded: Option<Lines>) -> Result<(Tape, Pass, Unknowns)> {
        let (data, has_drive) = (self.lines(Side::Pins), self.get(Role::Drive).is_some());
        let mut answers = match data[0].hint.as_ref().map(|hint| hint.side) {
            _ if !self.lines(Side::Input).is_empty() => Some(Side::Input),
            // The master's own output does not show the LCD's answers.
            Some(Side::Output) => None,
            _ => Some(Side::Pins),
        };
        let (mut tape, mut unknowns, mut latched) = (Tape::new(data.len()), Unknowns::default(), Vec::new());
        let mut last_read = None;
        let pass = self.stream(playback, |time, recorded| {
            let is_write = recorded(Role::Rw) == Level::Low;
            let is_let_go = has_drive && is_write && recorded(Role::Drive) == Level::Low;
            let seen =
                |role: Role| if is_let_go && matches!(role, Role::Data(..)) { Level::Floating } else { recorded(role) };
            let level =
                |role: Role| match (seen(role), grounded.filter(|_| is_write || !matches!(role, Role::Data(..)))) {
                    (Level::Unknown, Some(_)) => Level::Low,
                    (Level::Floating, Some(lines)) if lines & line_of(role) != 0 => Level::Low,
                    (level, _) => level,
                };
            let roles = |side: Side| (8 - data.len() as u8..8).rev().map(move |line| Role::Data(side, Some(line)));
            let lines = |side: Side| roles(side).map(level);
            let byte = |side: Side| {
                let is_driven = lines(side).any(|level| matches!(level, Level::Low | Level::High));
                is_driven.then(|| lines(side).fold(0, |byte, level| byte << 1 | u8::from(level != Level::Low)))
            };
            let (rw, on_lines) = (level(Role::Rw) != Level::Low, byte(Side::Pins));
            let [e, e2, driving] = [Role::E, Role::E2, Role::Drive].map(|role| level(role) == Level::High);
            // Lines that change from one read to the next carry answers, whatever they are called.
            let is_reading = rw && (e || e2);
            if is_reading && !has_drive && last_read.is_some_and(|last| last != on_lines) {
                answers = answers.or(Some(Side::Pins));
            }
            last_read = if is_reading { Some(on_lines) } else { last_read.filter(|_| rw) };

            let db = on_lines.filter(|_| if has_drive { driving || is_let_go } else { !rw });
            let pins = Pins { e, e2, rs: level(Role::Rs) != Level::Low, rw, db };
            let ends_pulse =
                tape.push(Sample { time, pins, answer: answers.filter(|_| rw).and_then(byte), lines: on_lines });
            if ends_pulse {
                unknowns.note(time, &latched);
            }
            latched.clear();
            latched.extend(
                roles(Side::Pins).filter(|_| is_write).chain([Role::Rs, Role::Rw]).map(|role| (role, seen(role))),
            );
        })?;
        tape.end = pass.end;
        Ok((tape, pass, unknowns))
    }

    /// SCL and SDA, from each line's level, its drive, or both.
    pub fn i2c_lines(&self, level: &dyn Fn(Role) -> Level) -> [bool; 2] {
        [(Role::Scl, Role::SclDrive), (Role::Sda, Role::SdaDrive)]
            .map(|(line, drive)| (self.get(line).is_none() || level(line) != Level::Low) && level(drive) != Level::High)
    }
}

/// Whether `lines` are the whole of one vector, in its order.
pub fn is_vector(lines: &[&Net]) -> bool {
    lines.iter().map(|net| net.tap).eq(lines[0].whole.taps())
}
