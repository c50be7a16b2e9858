//! X or Z on the lines that the LCD reads. It is a cause if the screens, or the text that is left in memory, depend on which level such a line takes.

use super::cause::Cause;
use super::rerun::{Rerun, look_alike};
use crate::check::CauseId;
use crate::check::habits::LOW_HALF;
use crate::check::pins::{Lines, Pinout, Playback, Unknowns};
use crate::device::Bus;
use crate::model::Screens;
use anyhow::Result;

/// Blank screens are left out, since how long one stands depends on what is written before the first Clear.
fn texts(screens: &Screens) -> Vec<&Vec<String>> {
    let all = screens.shown.iter().map(|(_, glass)| &glass.rows);
    all.filter(|rows| rows.iter().any(|row| !row.trim().is_empty())).collect()
}

/// `rerun` takes such lines as high, as a module's pull-ups do. If that decides nothing, there is only a warning.
pub fn find(
    rerun: &Rerun,
    unknowns: &Unknowns,
    pinout: &Pinout,
    playback: Playback,
    warnings: &mut Vec<String>,
) -> Result<Option<Cause>> {
    let wired = if rerun.reading.bus == Bus::Four { !Lines::from(LOW_HALF) } else { Lines::MAX };
    let Some((time, what)) = unknowns.first(wired) else { return Ok(None) };
    let (tape, ..) = pinout.record(playback, Some(unknowns.open_lines()))?;
    let (high, low) = (rerun.film(&[])?, Rerun { tape: &tape, ..*rerun }.film(&[])?);
    let [high_memory, low_memory] = [&high.0, &low.0].map(|lcd| lcd.ports().map(|port| port.chip.appearance()));
    if look_alike(&high.0, &low.0) && high_memory.eq(low_memory) && texts(&high.1) == texts(&low.1) {
        warnings.push(format!(
            "{what} as E falls, first at {time}; that was taken as 1, and 0 would give the same screens"
        ));
        return Ok(None);
    }
    let fix = "Z means that nothing drives a line: look for a port that is not connected, or an output that is left off after a \
        read. X means two drivers, a register with no start value, or an index out of range.";
    Ok(Some(Cause::new(
        CauseId::Undriven,
        format!("The LCD reads lines that have no value: {what} as E falls, first at {time}. {fix}"),
    )))
}
