//! A signal of the design that the waveform follows.

use rust_hdl::prelude::VCDValue;
use std::fmt::Debug;
use vcd::Value;

/// What one variable of a waveform holds.
#[derive(Clone, PartialEq)]
pub enum Level {
    Bit(Value),
    Text(String),
}

pub trait Watch<D> {
    /// Whether it differs from what `take` last gave. This is asked on every clock.
    fn has_changed(&self, design: &D) -> bool;
    /// Its bits from the top, or one text for an enum or a struct.
    fn take(&mut self, design: &D) -> Vec<Level>;
}

pub struct Watched<D, T> {
    pub signal: fn(&D) -> T,
    pub show: fn(T) -> VCDValue,
    pub last: T,
}

impl<D, T: Copy + PartialEq + Debug> Watch<D> for Watched<D, T> {
    fn has_changed(&self, design: &D) -> bool {
        (self.signal)(design) != self.last
    }

    fn take(&mut self, design: &D) -> Vec<Level> {
        self.last = (self.signal)(design);
        // rust-hdl has its own version of the vcd crate, so its values come over as text.
        let bit = |value: &dyn ToString| Level::Bit(value.to_string().parse().unwrap_or(Value::X));
        match (self.show)(self.last) {
            VCDValue::Single(value) => vec![bit(&value)],
            VCDValue::Vector(values) => values.iter().map(|value| bit(value)).collect(),
            VCDValue::String(text) => vec![Level::Text(text)],
            VCDValue::Composite(_) => vec![Level::Text(format!("{:?}", self.last))],
        }
    }
}
