//! The one-word answer, and for a marginal driver which modules are at risk.

use super::cause::Cause;
use crate::device::{Profile, Rule};
use crate::model::{Group, Lcd, NOMINAL_OSCILLATOR};

pub enum Verdict {
    Sound,
    /// The modules that may not show what was meant.
    Marginal(Vec<String>),
    Broken,
}

impl Verdict {
    /// `typical_is_right` says that a typical module loses no write that shows.
    pub fn of(lcd: &Lcd, causes: &[Cause], typical_is_right: bool) -> Verdict {
        // Writes that only the user's slower oscillator loses are no fault on a typical module.
        if !typical_is_right || causes.iter().any(|cause| !cause.id.starts_with("lost-")) {
            return Verdict::Broken;
        }
        let mut risks: Vec<String> = lcd.violated().map(at_risk).collect();
        if lcd.ports().any(|port| port.symptoms.undefined_writes.0.is_some()) {
            risks.push("chips that drop text at a DDRAM address that the datasheet leaves undefined".to_owned());
        }
        if risks.is_empty() && !causes.is_empty() {
            risks.push("modules with the oscillator given by --osc".to_owned());
        }
        let mut seen = std::collections::HashSet::new();
        risks.retain(|risk| seen.insert(risk.clone()));
        if risks.is_empty() { Verdict::Sound } else { Verdict::Marginal(risks) }
    }

    pub fn name(&self) -> &'static str {
        match self {
            Verdict::Sound => "sound",
            Verdict::Marginal(_) => "marginal",
            Verdict::Broken => "broken",
        }
    }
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
