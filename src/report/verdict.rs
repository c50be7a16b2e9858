//! `check`'s verdict in words.

use crate::check::{Replay, Verdict};
use crate::device::{Profile, Rule};
use crate::model::{Group, NOMINAL_OSCILLATOR};

/// As one word, and as a sentence.
pub fn words(verdict: Verdict) -> (&'static str, &'static str) {
    match verdict {
        Verdict::Sound => ("sound", "Sound: the module shows what was sent, and no limit is broken."),
        Verdict::Marginal => {
            ("marginal", "Marginal: a typical module (5 V, 270 kHz) shows what was sent, but these may not:")
        }
        Verdict::Broken => {
            ("broken", "Broken: a typical module does not show what was sent, or is sent nothing to show.")
        }
    }
}

const STILL_BLANK: &str = "If the real screen is still blank, turn the contrast pot, and check the supply, the shared ground, \
    R/W, the pin assignments and that the board's clock is the one simulated.";
pub const GUESSED: &str = "this verdict rests on a guess at the pins, which no name supports; check the signals that were taken, \
    and if they are wrong give --map";

pub fn rests_on_a_guess(result: &Replay) -> bool {
    result.verdict == Verdict::Broken && result.by_behaviour
}

/// What must be read along with the verdict, as a sentence.
pub fn remark(result: &Replay) -> Option<String> {
    match result.verdict {
        Verdict::Sound => Some(STILL_BLANK.to_owned()),
        _ if rests_on_a_guess(result) => Some(format!("But {GUESSED}.")),
        _ => None,
    }
}

/// The modules on which a marginal driver may fail.
pub fn risks(result: &Replay) -> Vec<String> {
    let mut risks: Vec<String> = result.lcd.violated().map(at_risk).collect();
    if result.lcd.has_undefined_writes() {
        risks.push("chips that drop text at a DDRAM address that the datasheet leaves undefined".to_owned());
    }
    if risks.is_empty() {
        risks.push("modules with the oscillator given by --osc".to_owned());
    }
    let mut seen = std::collections::HashSet::new();
    risks.retain(|risk| result.verdict == Verdict::Marginal && seen.insert(risk.clone()));
    risks
}

fn at_risk(&Group { worst, .. }: &Group) -> String {
    let (rule, typical) = (worst.rule, Profile::typical().get(worst.rule));
    match rule {
        Rule::Exec | Rule::Clear if worst.measured >= typical => {
            let slowest = (typical * NOMINAL_OSCILLATOR.as_hz()).as_ps() / worst.measured.as_ps() / 1000;
            format!("slower clones, and modules whose oscillator runs below {slowest} kHz ({rule})")
        }
        Rule::Exec | Rule::Clear => format!("any module on which the writes that come too soon matter ({rule})"),
        Rule::PowerOn => "3.3 V modules, and any that get power at the same moment as the driver".to_owned(),
        Rule::PollDelay | Rule::PollSettle => "ST7066U clones, and slow chips that are polled".to_owned(),
        Rule::Contention => "any module, and the driver's own pins, where both drive the data lines".to_owned(),
        Rule::Forbidden => "any WS0010, whose datasheet forbids an instruction that is sent".to_owned(),
        _ if rule > Rule::Forbidden => {
            "backpacks that keep to the PCF8574's 100 kHz limits, or that are on long wires".to_owned()
        }
        _ if worst.measured < typical => format!("any module, though most get by ({rule})"),
        _ => "3.3 V modules and the original HD44780, which need a slower bus".to_owned(),
    }
}
