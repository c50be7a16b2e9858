//! Spares the simulator from working out the same run of the prescaler again. It has no effect on the Verilog.
//!
//! From a given count, and with a given input, the prescaler always takes the same clocks to move an
//! output and ends up the same. Each such stride is simulated once, clock by clock, and remembered.

use super::prescaler::Prescaler;
use crate::hdl::eager::{Eager, Synchronous};
use rust_hdl::prelude::*;
use std::collections::BTreeMap;
use std::ops::{Deref, DerefMut};

#[derive(Default)]
pub struct Strides {
    /// As it was `taken` clocks ago; its outputs have not moved since.
    prescaler: Eager<Prescaler>,
    taken: u32,
    /// The clocks in the present stride, or zero before it is looked up.
    length: u32,
    /// For each state that a stride has begun in, its length and its end.
    known: BTreeMap<(usize, bool, bool), (u32, Eager<Prescaler>)>,
}

impl From<Prescaler> for Strides {
    fn from(prescaler: Prescaler) -> Self {
        Self { prescaler: prescaler.into(), ..Self::default() }
    }
}

impl Strides {
    /// As `Eager::edge`.
    #[inline]
    pub fn edge(&mut self) -> bool {
        self.taken += 1;
        self.taken >= self.length && self.turn()
    }

    /// Begins a stride, or ends one, or both.
    fn turn(&mut self) -> bool {
        let (length, end) = self.known.entry(self.prescaler.state()).or_insert_with(|| {
            let mut end = self.prescaler.clone();
            let length = (1..).find(|_| end.edge()).expect("a prescaler always ticks");
            (length, end)
        });
        self.length = *length;
        let arrived = self.taken == self.length;
        if arrived {
            self.prescaler.clone_from(end);
            (self.taken, self.length) = (0, 0);
        }
        arrived
    }
}

impl Block for Strides {
    fn connect_all(&mut self) {
        self.prescaler.connect_all();
    }

    fn update_all(&mut self) {
        if self.prescaler.has_new_input() {
            // The clocks that have been taken came before the change.
            let old = self.prescaler.active.val();
            let new = std::mem::replace(&mut self.prescaler.active.next, old);
            (0..self.taken).for_each(|_| _ = self.prescaler.edge());
            (self.prescaler.active.next, self.taken, self.length) = (new, 0, 0);
        }
        self.prescaler.update_all();
    }

    fn has_changed(&self) -> bool {
        self.prescaler.has_changed()
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.prescaler.accept(name, probe);
    }
}

impl Logic for Strides {
    fn update(&mut self) {}
}

impl Deref for Strides {
    type Target = Prescaler;
    fn deref(&self) -> &Prescaler {
        &self.prescaler
    }
}

impl DerefMut for Strides {
    fn deref_mut(&mut self) -> &mut Prescaler {
        &mut self.prescaler
    }
}
