//! The causes, in the order in which they are sought. The search stops where the evidence ends.
//!
//! 1. Did the bench answer? If not, the rest is judged as if it had.
//! 2. Are these the bytes that were meant? `explanation` decides that.
//! 3. The driver: its waits, then what it sent.

use super::backpack;
use super::cause::Cause;
use super::explanation::{Explanation, explain};
use super::faults::{self, Fault};
use super::instructions::Mistakes;
use super::outcome::Outcome;
use super::reading::Reading;
use super::rerun::{Rerun, look_alike};
use super::waits;
use crate::check::CauseId;
use crate::device::Bus;
use crate::model::Lcd;
use anyhow::Result;

/// The causes, the root first; and what is only worth a warning.
pub type Diagnosis = (Vec<Cause>, Vec<String>);

fn only(cause: Cause) -> Diagnosis {
    (vec![cause], Vec::new())
}

/// `found` is what there is against `rerun`, which can be read with `buses`. `ascending` says that the data lines are one
/// vector declared as in `[0:7]`.
pub fn of_pins(rerun: &Rerun, found: &Outcome, buses: &[Bus], ascending: bool) -> Result<Diagnosis> {
    let of_bus =
        |&bus: &Bus| [faults::in_the_wires(rerun.tape, bus, ascending), faults::in_the_sending(rerun.tape, bus)];
    of_traffic(rerun, found, buses.iter().flat_map(of_bus).flatten().collect())
}

/// `heard` is the module behind the backpack, and `found` is what there would be had every byte been acknowledged.
pub fn of_backpack(rerun: &Rerun, found: &Outcome, heard: &Lcd, bus: &backpack::Found) -> Result<Diagnosis> {
    let unanswered = bus.unanswered.clone().filter(|_| bus.is_absent || !look_alike(heard, &found.real));
    // A driver may rightly give up when nothing answers, and then what it has not sent is no second mistake.
    let gave_up = bus.is_absent && !found.patient.ports().any(|port| port.symptoms.any_data);
    let (rest, warnings) = match &bus.fatal {
        Some(cause) => only(cause.clone()),
        None if gave_up => Diagnosis::default(),
        None => {
            let (mut causes, warnings) = of_traffic(rerun, found, faults::in_the_sending(rerun.tape, Bus::Four))?;
            // In garbled port bytes, the backlight's bit means no more than the rest.
            if causes.iter().all(|cause| cause.id != CauseId::Garbled) {
                causes.extend(bus.dark.clone());
            }
            (causes, warnings)
        }
    };
    Ok((unanswered.into_iter().chain(rest).collect(), warnings))
}

fn of_traffic(rerun: &Rerun, found: &Outcome, faults: Vec<Fault>) -> Result<Diagnosis> {
    // A fault is told by the start-up.
    let (explanation, mention) = explain(rerun, found, if rerun.initialised { Vec::new() } else { faults })?;
    let (mut causes, mut warnings) = match explanation {
        Explanation::Fault(fault) => return behind(rerun, *fault),
        Explanation::AsSent => of_driver(rerun, found)?,
        Explanation::NoBytes(cause) => only(cause),
    };
    match (mention, causes.first_mut()) {
        (Some(clause), Some(first)) => first.message += &format!(" If the driver is right, check the wires: {clause}."),
        (Some(clause), None) => {
            warnings.insert(0, format!("if the text is not what was meant, check the wires: {clause}"))
        }
        (None, _) => {}
    }
    Ok((causes, warnings))
}

/// Where the whole recording can be had back, the driver's own mistakes show behind the fault.
fn behind(rerun: &Rerun, (Fault { cause, bus, undo, .. }, undone): (Fault, Outcome)) -> Result<Diagnosis> {
    let Some(undo) = undo else { return Ok(only(cause)) };
    let (rest, warnings) = of_driver(&Rerun { reading: Reading { bus, undo }, ..*rerun }, &undone)?;
    Ok(([vec![cause], rest].concat(), warnings))
}

fn of_driver(rerun: &Rerun, found: &Outcome) -> Result<Diagnosis> {
    let Mistakes { causes: mistakes, scrambled, warnings } = &found.mistakes;
    let mut causes = waits::too_short(rerun, &found.real, &found.patient, *scrambled)?;
    // With shortened delays, any text is cleared too soon.
    let is_hurried = causes.iter().any(|cause| cause.id == CauseId::BenchTooFast);
    causes.extend(mistakes.iter().filter(|cause| !(is_hurried && cause.id == CauseId::Flicker)).cloned());
    Ok((causes, warnings.clone()))
}
