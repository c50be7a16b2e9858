//! Why a screen is blank or wrong: the root causes, and nothing that only follows from them.
//!
//! Wires come first, then waits, then what was sent. Each stage looks at a replay in which the
//! earlier ones are put right, and a fault that cannot be put right ends the search.

use super::cause::Cause;
use super::mistakes::mistakes;
use super::miswiring::Miswiring;
use super::player::{Player, look_alike};
use crate::device::{Profile, Rule, Time};
use crate::model::{EVERY_WAIT, Lcd, POWER_ON_RESET};
use anyhow::Result;

/// `real` and `meant` are what `player` gives with every wait and with none.
pub fn diagnose(
    player: &Player,
    real: &Lcd,
    meant: &Lcd,
    miswiring: Option<Miswiring>,
    warnings: &mut Vec<String>,
) -> Result<Vec<Cause>> {
    if let Some(Miswiring { cause, reading }) = miswiring {
        let Some(reading) = reading else { return Ok(vec![cause]) };
        let mended = Player { reading, ..*player };
        let (real, meant) = (mended.play(EVERY_WAIT)?, mended.play(&[])?);
        return Ok([vec![cause], diagnose(&mended, &real, &meant, None, warnings)?].concat());
    }
    let (mistakes, scrambled) = mistakes(meant, player.tape.end, warnings);
    let mut causes = if look_alike(real, meant) { Vec::new() } else { lost_writes(player, real, meant, scrambled)? };
    if !causes.iter().any(|cause| cause.id == "bench-too-fast") {
        causes.splice(..0, short_pulses(real, player.resolution.unwrap_or_default()));
    }
    Ok([causes, mistakes].concat())
}

fn short_pulses(real: &Lcd, resolution: Time) -> Option<Cause> {
    let (worst, typical) =
        (real.violated().find(|group| group.worst.rule == Rule::EHigh)?.worst, Profile::typical().get(Rule::EHigh));
    let message = format!(
        "E too short: it is high for {}, and even a typical module needs {typical}. Hold it for {}.",
        worst.measured, worst.limit
    );
    (worst.measured + resolution < typical).then(|| Cause::new("e-too-short", message))
}

/// If the bytes are `scrambled`, the waits between them mean nothing.
fn lost_writes(player: &Player, real: &Lcd, meant: &Lcd, scrambled: bool) -> Result<Vec<Cause>> {
    let limit = |rule: Rule| real.config().timing.get(rule);
    let sent: Vec<Time> = meant.accesses().iter().filter(|access| access.chip == 0).map(|access| access.time).collect();
    let polled = meant.ports().any(|port| port.symptoms.any_read);
    let hurried = sent.windows(2).filter(|pair| pair[1] - pair[0] < Profile::typical().get(Rule::Exec)).count();
    let starts_early = player.resolution.is_none() && sent.first().is_some_and(|&first| first < POWER_ON_RESET);
    if starts_early && !polled && 2 * hurried >= sent.len() {
        let (bytes, time) = (sent.len(), sent[sent.len() - 1]);
        return Ok(vec![Cause::new(
            "bench-too-fast",
            format!(
                "The bench runs too fast for any LCD: {bytes} bytes in {time}, where one needs {} after power-on and {} for each. \
             If the delays were shortened for simulation, or the bench's clock or timescale is not the board's, simulate \
             once with the real ones.",
                limit(Rule::PowerOn),
                limit(Rule::Exec)
            ),
        )]);
    }

    // A wait is a cause if a chip that needs that one alone shows the wrong thing.
    let mut found = Vec::new();
    for waits in EVERY_WAIT.chunks(1).take(if scrambled { 1 } else { EVERY_WAIT.len() }) {
        let lcd = player.play(waits)?;
        found.extend(losses(&lcd).filter(|_| !look_alike(&lcd, meant)).min());
    }
    if found.is_empty() && !scrambled {
        found.extend(losses(real).min());
    }
    found.sort();
    let cause = |(first, count, rule): (Time, u64, Rule)| {
        let wait = limit(rule);
        let (id, when, fix) = match rule {
            Rule::PowerOn => (
                "lost-at-power-on",
                "during the LCD's power-on reset",
                format!(
                    "Wait {wait} before the first pulse. On a board this often goes unnoticed, because the LCD had power long before the FPGA started."
                ),
            ),
            Rule::Clear => {
                ("lost-after-clear", "after Clear or Home", format!("Wait {wait} after 0x01, 0x02 and 0x03."))
            }
            _ => ("lost-while-busy", "while the LCD was busy", format!("Wait {wait} after each byte.")),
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
