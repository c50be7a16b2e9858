//! A reason why a screen is blank or wrong, with its fix. docs/check.md lists the ids.

#[derive(Clone, Debug)]
pub struct Cause {
    pub id: &'static str,
    pub message: String,
}

impl Cause {
    pub fn new(id: &'static str, message: impl Into<String>) -> Cause {
        Cause { id, message: message.into() }
    }

    /// The test of the wires can find this and the next, and so can the model.
    pub fn rs_always_low() -> Cause {
        Cause::new(
            "no-text",
            "Characters are sent as instructions, because RS is always low. RS must be high for data.",
        )
    }

    pub fn rw_always_high() -> Cause {
        Cause::new(
            "rw-high",
            "R/W is high or floating at every pulse, so nothing is written. Drive it low, or tie it to ground.",
        )
    }
}
