//! Pulses and waits that are too short.

use super::cause::Cause;
use super::rerun::{Rerun, look_alike};
use crate::check::CauseId;
use crate::device::{Profile, Rule, Time};
use crate::model::{EVERY_WAIT, Lcd, POWER_ON_RESET};
use anyhow::Result;

/// `real` and `patient` are what `rerun` gives with every wait and with none.
/// If the bytes are `scrambled`, the waits between them mean nothing.
pub fn too_short(rerun: &Rerun, real: &Lcd, patient: &Lcd, scrambled: bool) -> Result<Vec<Cause>> {
    let short = short_pulses(real, rerun.resolution.unwrap_or_default());
    if look_alike(real, patient) {
        return Ok(Vec::from_iter(short));
    }
    if let Some(cause) = fast_bench(rerun, patient) {
        return Ok(vec![cause]);
    }
    Ok(short.into_iter().chain(lost_writes(rerun, real, patient, scrambled)?).collect())
}

fn short_pulses(real: &Lcd, resolution: Time) -> Option<Cause> {
    let (worst, typical) =
        (real.violated().find(|group| group.worst.rule == Rule::EHigh)?.worst, Profile::typical().get(Rule::EHigh));
    let message = format!(
        "E too short: it is high for {}, and even a typical module needs {typical}. Hold it for {}.",
        worst.measured, worst.limit
    );
    (worst.measured + resolution < typical).then(|| Cause::new(CauseId::ETooShort, message))
}

fn fast_bench(rerun: &Rerun, patient: &Lcd) -> Option<Cause> {
    let sent: Vec<Time> =
        patient.accesses().iter().filter(|access| access.chip == 0).map(|access| access.time).collect();
    // A driver that polls has no waits to shorten, but even its pulses come no faster than an E cycle.
    let pace = Profile::typical().get(if patient.ports().any(|port| port.symptoms.any_read) {
        Rule::ECycle
    } else {
        Rule::Exec
    });
    let hurried = sent.windows(2).filter(|pair| pair[1] - pair[0] < pace).count();
    let [power_on, exec] = [Rule::PowerOn, Rule::Exec].map(|rule| rerun.config.timing.get(rule));
    let message = format!(
        "The testbench runs too fast for any LCD: {} bytes in {}, where one needs {power_on} after power-on and {exec} for each. \
        If the delays were shortened for simulation, or the testbench's clock or timescale is not the board's, simulate \
        once with the real ones.",
        sent.len(),
        sent.last()?
    );
    (rerun.resolution.is_none() && sent[0] < POWER_ON_RESET && 2 * hurried >= sent.len())
        .then(|| Cause::new(CauseId::BenchTooFast, message))
}

fn lost_writes(rerun: &Rerun, real: &Lcd, patient: &Lcd, scrambled: bool) -> Result<Vec<Cause>> {
    // A wait is a cause if a chip that needs that one alone shows the wrong thing.
    let mut found = Vec::new();
    for waits in EVERY_WAIT.chunks(1).take(if scrambled { 1 } else { EVERY_WAIT.len() }) {
        let lcd = rerun.play(waits)?;
        found.extend(losses(&lcd).filter(|_| !look_alike(&lcd, patient)).min());
    }
    if found.is_empty() && !scrambled {
        found.extend(losses(real).min());
    }
    found.sort();
    // A wait in the wrong place is one mistake, whichever bytes it is for.
    let is_misplaced = patient.ports().any(|port| port.symptoms.waits_in_mid_byte);
    if is_misplaced && found.iter().any(|loss| loss.2 == Rule::Exec) {
        found.retain(|loss| loss.2 != Rule::Clear);
    }
    let place = match is_misplaced {
        true => {
            " The driver waits within each byte, while E is high or between the nibbles. That does not count: the LCD starts as E falls for the second nibble."
        }
        false => " The wait counts from the last fall of E.",
    };
    let cause = |(first, count, rule): (Time, u64, Rule)| {
        let wait = real.config().timing.get(rule);
        let (id, when, fix) = match rule {
            Rule::PowerOn => (
                CauseId::LostAtPowerOn,
                "during the LCD's power-on reset",
                format!(
                    "Wait {wait} before the first pulse. On a board this often goes unnoticed, because the LCD had power long before the FPGA started."
                ),
            ),
            Rule::Clear => (
                CauseId::LostAfterClear,
                "after Clear or Home",
                format!("Wait {wait} after 0x01, 0x02 and 0x03.{place}"),
            ),
            _ => (CauseId::LostWhileBusy, "while the LCD was busy", format!("Wait {wait} after each byte.{place}")),
        };
        Cause::new(id, format!("Writes lost {when}: {count}, the first at {first}. {fix}"))
    };
    Ok(found.into_iter().map(cause).collect())
}

/// When writes were first lost to each wait, and how many.
fn losses(lcd: &Lcd) -> impl Iterator<Item = (Time, u64, Rule)> {
    lcd.ports()
        .flat_map(|port| &port.symptoms.lost)
        .filter_map(|(&rule, tally)| tally.0.map(|(count, first)| (first, count, rule)))
}
