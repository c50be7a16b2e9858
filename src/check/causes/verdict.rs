//! The one-word answer.

use super::cause::Cause;
use crate::model::Lcd;

#[derive(Clone, Copy, PartialEq)]
pub enum Verdict {
    Sound,
    Marginal,
    Broken,
}

impl Verdict {
    /// `typical_is_right` says that a typical module loses no write that shows.
    pub fn of(lcd: &Lcd, causes: &[Cause], typical_is_right: bool) -> Verdict {
        // Writes that only the user's slower oscillator loses are no fault on a typical module.
        if !typical_is_right || causes.iter().any(|cause| !cause.id.is_lost_write()) {
            return Verdict::Broken;
        }
        let is_risky = lcd.violated().next().is_some() || lcd.has_undefined_writes() || !causes.is_empty();
        if is_risky { Verdict::Marginal } else { Verdict::Sound }
    }
}
