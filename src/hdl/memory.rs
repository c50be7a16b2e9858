//! rust-hdl's memories, declared so that its own Verilog synthesises as well as ours. They simulate as they always do.

use rust_hdl::prelude::*;
use std::ops::{Deref, DerefMut};

/// A `RAM` or a `SyncROM` with a better declaration.
#[derive(Default)]
pub struct Memory<B> {
    block: B,
    /// A ROM's depth is part of its type. This is the depth that it needs.
    depth: Option<usize>,
}

/// No design uses a word that is read in the clock that writes it. Saying so saves the bypass logic.
pub type Ram<D, const N: usize> = Memory<RAM<D, N>>;

impl<D: Synth, const N: usize, I: Iterator<Item = D>> From<I> for Ram<D, N> {
    fn from(words: I) -> Self {
        Memory { block: words.into(), depth: None }
    }
}

impl<D: Synth, const N: usize> Memory<SyncROM<D, N>> {
    /// A ROM that is only as deep as the next power of two. Its address must be masked to that.
    pub fn rom(mut words: Vec<D>) -> Self {
        words.resize(words.len().next_power_of_two().max(2), D::default());
        Memory { depth: Some(words.len()), block: words.into_iter().into() }
    }
}

impl<B: Logic> Logic for Memory<B> {
    fn update(&mut self) {}

    fn hdl(&self) -> Verilog {
        let Verilog::Custom(text) = self.block.hdl() else { unreachable!("rust-hdl gives a memory as text") };
        // The text begins `reg[15:0] mem [32767:0];`.
        let (word, rest) = text.split_once(" mem").expect("a memory begins with its declaration");
        Verilog::Custom(match (self.depth, rest.split_once(';')) {
            (Some(depth), Some((_, body))) => format!("{word} mem [{}:0];{body}", depth - 1),
            _ => format!("(* no_rw_check *) {text}"),
        })
    }

    fn timing(&self) -> Vec<TimingInfo> {
        self.block.timing()
    }
}

impl<B: Block> Block for Memory<B> {
    fn connect_all(&mut self) {
        self.block.connect_all();
    }

    fn update_all(&mut self) {
        self.block.update_all();
    }

    fn has_changed(&self) -> bool {
        self.block.has_changed()
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        probe.visit_start_scope(name, self);
        self.block.accept(name, &mut SignalsOnly(probe));
        probe.visit_end_scope(name, self);
    }
}

struct SignalsOnly<'a>(&'a mut dyn Probe);

impl Probe for SignalsOnly<'_> {
    fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
        self.0.visit_atom(name, signal);
    }
}

impl<B> Deref for Memory<B> {
    type Target = B;
    fn deref(&self) -> &B {
        &self.block
    }
}

impl<B> DerefMut for Memory<B> {
    fn deref_mut(&mut self) -> &mut B {
        &mut self.block
    }
}
