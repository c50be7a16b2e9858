//! A reason why a screen is blank or wrong, with its fix. docs/check.md lists the ids.

use crate::check::CauseId;

#[derive(Clone, Debug)]
pub struct Cause {
    pub id: CauseId,
    pub message: String,
}

impl Cause {
    pub fn new(id: CauseId, message: impl Into<String>) -> Cause {
        Cause { id, message: message.into() }
    }

    /// The test of the wires can find this and the next, and so can the model.
    pub fn rs_always_low() -> Cause {
        Cause::new(
            CauseId::NoText,
            "Characters are sent as instructions, because RS is always low. RS must be high for data.",
        )
    }

    pub fn rw_always_high() -> Cause {
        Cause::new(
            CauseId::RwHigh,
            "R/W is high or floating at every pulse, so nothing is written. Drive it low, or tie it to ground.",
        )
    }
}
