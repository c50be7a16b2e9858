//! Kinds of field that configure a block at generation time, or tell the back end about it.

use super::amount::{Amount, Formula};
use rust_hdl::prelude::*;
use std::ops::{Deref, DerefMut};
use std::sync::Arc;

/// A `Constant` with a default, so that a constructor need name only what it sets.
#[derive(Clone)]
pub struct Fixed<T: Synth>(Constant<T>);

impl<T: Synth> Fixed<T> {
    pub fn new(value: T) -> Self {
        Self(Constant::new(value))
    }

    pub fn val(&self) -> T {
        self.0.val()
    }
}

impl<const N: usize> Fixed<Bits<N>> {
    pub fn number(value: u64) -> Self {
        Self::new(value.to_bits())
    }
}

impl<T: Synth> Default for Fixed<T> {
    fn default() -> Self {
        Self::new(T::default())
    }
}

impl<T: Synth> Logic for Fixed<T> {
    fn update(&mut self) {}
}

impl<T: Synth> Block for Fixed<T> {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {}

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.0.accept(name, probe);
    }
}

/// A block or port that a configuration may leave out.
///
/// Wire it inside `for _once in 0..self.field.count()`, which rust-hdl unrolls to nothing
/// when it is absent. Unlike a `Vec`, it keeps its plain name in the Verilog. Do not read it
/// inside a `bit_cast`, whose argument rust-hdl evaluates even in a loop that never runs.
pub struct Optional<B>(pub Option<B>);

impl<B> Optional<B> {
    pub fn count(&self) -> usize {
        self.0.is_some().into()
    }
}

impl<B> Default for Optional<B> {
    fn default() -> Self {
        Self(None)
    }
}

impl<B> Deref for Optional<B> {
    type Target = B;
    fn deref(&self) -> &B {
        self.0.as_ref().expect("an absent block is never wired")
    }
}

impl<B> DerefMut for Optional<B> {
    fn deref_mut(&mut self) -> &mut B {
        self.0.as_mut().expect("an absent block is never wired")
    }
}

impl<B: Logic> Logic for Optional<B> {
    fn update(&mut self) {}

    fn connect(&mut self) {
        self.0.iter_mut().for_each(B::connect);
    }
}

impl<B: Block> Block for Optional<B> {
    fn connect_all(&mut self) {
        self.0.iter_mut().for_each(B::connect_all);
    }

    fn update_all(&mut self) {
        self.0.iter_mut().for_each(B::update_all);
    }

    fn has_changed(&self) -> bool {
        self.0.iter().any(B::has_changed)
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.0.iter().for_each(|block| block.accept(name, probe));
    }
}

/// Defines `Purpose`: a field that says in one line what its block is for, which the generated files repeat.
///
/// rust-hdl's own `comment!` cannot serve. It breaks a long line in two, and so spoils the Verilog
/// that `generate_verilog` gives for a user's design.
macro_rules! purpose {
    ($text:literal) => {
        #[derive(Clone, Default)]
        struct Purpose;

        impl Logic for Purpose {
            fn update(&mut self) {}

            fn hdl(&self) -> Verilog {
                Verilog::Custom($text.to_owned())
            }
        }

        impl Block for Purpose {
            fn connect_all(&mut self) {}

            fn update_all(&mut self) {}

            fn has_changed(&self) -> bool {
                false
            }

            fn accept(&self, _name: &str, probe: &mut dyn Probe) {
                probe.visit_start_namespace($crate::hdl::PURPOSE, self);
                probe.visit_end_namespace($crate::hdl::PURPOSE, self);
            }
        }
    };
}
pub(crate) use purpose;

pub const PURPOSE: &str = "purpose";
pub const COUNT: &str = "count";
pub const SYNCHRONISER: &str = "synchroniser";
const NOTES: [&str; 2] = [COUNT, SYNCHRONISER];

/// A field with a note for the back end. The note travels as an empty namespace, which rust-hdl ignores.
#[derive(Clone, Default)]
pub struct Noted<B, const NOTE: usize>(B, Option<Arc<Formula>>);

/// A constant that stands for a time, and so keeps its name in the generated files. It may have a formula.
pub type Count<const N: usize> = Noted<Fixed<Bits<N>>, 0>;
/// A flip-flop that takes, or follows one that takes, an asynchronous input.
pub type Synchroniser<T> = Noted<DFF<T>, 1>;

impl<const N: usize> Count<N> {
    pub fn of(amount: &Amount) -> Self {
        Self(Fixed::number(amount.value), amount.formula().map(Arc::new))
    }
}

impl<B, const NOTE: usize> Deref for Noted<B, NOTE> {
    type Target = B;
    fn deref(&self) -> &B {
        &self.0
    }
}

impl<B, const NOTE: usize> DerefMut for Noted<B, NOTE> {
    fn deref_mut(&mut self) -> &mut B {
        &mut self.0
    }
}

impl<B, const NOTE: usize> Logic for Noted<B, NOTE> {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        self.1
            .as_deref()
            .and_then(|formula| serde_json::to_string(formula).ok())
            .map_or(Verilog::Empty, Verilog::Custom)
    }
}

impl<B: Block, const NOTE: usize> Block for Noted<B, NOTE> {
    fn connect_all(&mut self) {
        self.0.connect_all();
    }

    fn update_all(&mut self) {
        self.0.update_all();
    }

    fn has_changed(&self) -> bool {
        self.0.has_changed()
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_namespace(NOTES[NOTE], self);
        probe.visit_end_namespace(NOTES[NOTE], self);
        self.0.accept(name, probe);
    }
}
