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
}
