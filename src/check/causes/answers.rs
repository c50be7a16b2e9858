//! Whether the bench answered a driver that polls the busy flag.

use super::cause::Cause;
use super::reading::{Reading, Undo};
use super::rerun::{Rerun, look_alike};
use crate::check::CauseId;
use crate::model::{EVERY_WAIT, Lcd};
use anyhow::Result;

/// If nothing answered and that matters: the cause, and the recording as if the LCD had been ready at each poll.
/// `real` is what `rerun` gives as it is. A driver that never gets past a poll is left to `busy-stuck`.
pub fn missing<'a>(rerun: &Rerun<'a>, real: &Lcd) -> Result<Option<(Cause, Rerun<'a>)>> {
    let went_on = real.ports().any(|port| port.symptoms.got_past_a_poll);
    if !went_on || real.ports().any(|port| port.symptoms.any_answer) {
        return Ok(None);
    }
    let ready = Rerun { reading: Reading { undo: Undo::AnswerReady, ..rerun.reading }, ..*rerun };
    let answered = ready.play(EVERY_WAIT)?;
    let matters = !look_alike(real, &answered);
    let message = "The driver reads the busy flag, and nothing in the recording drives the data lines, so it has no reason to wait. \
        Attach an LCD to the testbench, such as hd44780_model from rtl/; if one is there, dump the lines that carry its answers. \
        The rest is judged as if it had been ready at each poll.";
    Ok(matters.then(|| (Cause::new(CauseId::NoAnswer, message), ready)))
}
