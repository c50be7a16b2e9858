//! Makes rust-hdl's simulator several times faster. It has no effect on the Verilog.
//!
//! The simulator evaluates the whole design once for each level that a signal travels, yet on
//! most clocks only a prescaler moves. [`Eager`] clocks each leaf on its own, leaves it alone while
//! its inputs are steady and clock edges have stopped changing it, and evaluates the wiring round
//! it only when an output has moved. The tests compare the result with Verilator's, clock for clock.

use super::parts::Optional;
use super::traced_clock::WithClock;
use rust_hdl::prelude::*;
use std::ops::{Deref, DerefMut};

/// Passes that an edge takes when it changes nothing: clock up, clock down, and a check.
const IDLE_PASSES: usize = 3;
/// Idle edges before a block rests. A RAM shows a write only on the second.
const IDLE_EDGES: u8 = 2;
const MOST_PASSES: usize = 100;

/// A block whose state changes only on the rising edge of its `clk`. See [`synchronous`].
pub trait Synchronous: Block {
    fn clk(&mut self) -> &mut Signal<In, Clock>;
    /// The number of inputs besides `clk`.
    fn inputs(&self) -> usize;
    fn has_new_input(&self) -> bool;

    /// For a block that only wires `Eager` parts together: clocks each, and says if any output may have moved.
    fn clock_parts(&mut self) -> Option<bool> {
        None
    }

    /// For a leaf that is always busy inside: bits of which one changes whenever any output does.
    fn marks(&self) -> Option<u32> {
        None
    }
}

/// One input, or several.
pub trait Inputs {
    fn count(&self) -> usize;
    fn is_new(&self) -> bool;
}

impl<T: Synth> Inputs for Signal<In, T> {
    fn count(&self) -> usize {
        1
    }

    fn is_new(&self) -> bool {
        self.next != self.val()
    }
}

impl<T: Synth> Inputs for Vec<Signal<In, T>> {
    fn count(&self) -> usize {
        self.len()
    }

    fn is_new(&self) -> bool {
        self.iter().any(Inputs::is_new)
    }
}

/// Implements [`Synchronous`], given all of a block's inputs but `clk`, and its `parts` or its `marks`.
macro_rules! synchronous {
    ($block:ty: $($input:ident),+ $(; parts $($part:ident),+)? $(; marks $($mark:ident),+)?) => {
        impl $crate::hdl::eager::Synchronous for $block {
            fn clk(&mut self) -> &mut Signal<In, Clock> {
                &mut self.clk
            }
            fn inputs(&self) -> usize {
                0 $(+ $crate::hdl::eager::Inputs::count(&self.$input))+
            }
            fn has_new_input(&self) -> bool {
                $($crate::hdl::eager::Inputs::is_new(&self.$input))||+
            }
            $(#[inline(always)]
            fn clock_parts(&mut self) -> Option<bool> {
                Some($(self.$part.edge())|+)
            })?
            $(fn marks(&self) -> Option<u32> {
                Some([$(self.$mark.val()),+].into_iter().fold(0, |marks, mark| marks << 1 | u32::from(mark)))
            })?
        }
    };
}
pub(crate) use synchronous;

#[derive(Clone, Default)]
pub struct Eager<B> {
    block: B,
    clock_high: bool,
    settled: bool,
    idle_edges: u8,
    changed: bool,
}

impl<B: Synchronous> From<B> for Eager<B> {
    fn from(block: B) -> Self {
        Self { block, clock_high: false, settled: false, idle_edges: 0, changed: false }
    }
}

impl<B: Synchronous> Eager<B> {
    fn pass_with_clock(&mut self, high: bool) {
        self.block.clk().next = high.into();
        self.block.clk().update_all();
        self.block.update_all();
    }

    /// One rising edge, with the inputs as they last settled. Returns whether an output may have moved.
    #[inline(always)]
    pub fn edge(&mut self) -> bool {
        match self.block.clock_parts() {
            Some(moved) => moved && self.rewire(),
            None => self.idle_edges < IDLE_EDGES && self.busy_edge(),
        }
    }

    #[inline(never)]
    fn rewire(&mut self) -> bool {
        self.block.update_all();
        self.settle();
        true
    }

    #[inline(never)]
    fn busy_edge(&mut self) -> bool {
        let (marks, stirred) = (self.block.marks(), self.block.has_new_input());
        self.pass_with_clock(true);
        self.pass_with_clock(false);
        let idle = 2 + self.settle() <= IDLE_PASSES && !stirred;
        self.idle_edges = if idle { self.idle_edges + 1 } else { 0 };
        marks.map_or(!idle, |marks| Some(marks) != self.block.marks())
    }

    /// Runs passes until nothing changes, and returns how many.
    fn settle(&mut self) -> usize {
        let mut passes = 0;
        while self.block.has_changed() && passes < MOST_PASSES {
            self.block.update_all();
            passes += 1;
        }
        self.settled = passes < MOST_PASSES;
        self.changed = true;
        passes
    }
}

impl<B: Synchronous> Optional<Eager<B>> {
    #[inline(always)]
    pub fn edge(&mut self) -> bool {
        self.0.as_mut().is_some_and(Eager::edge)
    }
}

impl<B: Synchronous> Block for Eager<B> {
    fn connect_all(&mut self) {
        let mut inputs = InputCount::default();
        self.block.accept("", &mut inputs);
        assert_eq!(inputs.count, self.block.inputs() + 1, "`synchronous!` must list every input");
        self.block.connect_all();
    }

    fn update_all(&mut self) {
        let high = std::mem::take(&mut self.block.clk().next).clk;
        let edge = high && !self.clock_high;
        self.clock_high = high;
        self.changed = false;
        if edge {
            self.edge();
        }
        if !self.settled || self.block.has_new_input() {
            self.block.update_all();
            self.settle();
            self.idle_edges = 0;
        }
    }

    fn has_changed(&self) -> bool {
        self.changed
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.block.accept(name, &mut WithClock { probe, is_high: self.clock_high });
    }
}

impl<B> Logic for Eager<B> {
    fn update(&mut self) {}
}

impl<B> Deref for Eager<B> {
    type Target = B;
    fn deref(&self) -> &B {
        &self.block
    }
}

impl<B> DerefMut for Eager<B> {
    fn deref_mut(&mut self) -> &mut B {
        &mut self.block
    }
}

#[derive(Default)]
struct InputCount {
    depth: usize,
    count: usize,
}

impl Probe for InputCount {
    fn visit_start_scope(&mut self, _name: &str, _node: &dyn Block) {
        self.depth += 1;
    }

    fn visit_atom(&mut self, _name: &str, signal: &dyn Atom) {
        self.count += usize::from(self.depth == 1 && signal.kind() == AtomKind::InputParameter);
    }

    fn visit_end_scope(&mut self, _name: &str, _node: &dyn Block) {
        self.depth -= 1;
    }
}
