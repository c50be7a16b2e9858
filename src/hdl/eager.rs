//! Makes rust-hdl's simulator several times faster. It has no effect on the Verilog.
//!
//! The simulator evaluates the whole design once for each level that a signal travels, yet on
//! most clocks only a prescaler moves. [`Eager`] settles the block inside it on the spot, and
//! leaves it alone while its inputs are steady and clock edges have stopped changing it. The
//! tests compare the result with Verilator's, clock for clock.

use rust_hdl::prelude::*;
use std::ops::{Deref, DerefMut};

/// Passes that an edge takes when it changes nothing: clock up, clock down, and a check.
const IDLE_PASSES: usize = 3;
/// Idle edges before a block rests. A RAM shows a write only on the second.
const IDLE_EDGES: u8 = 2;
const MOST_PASSES: usize = 100;

/// A block whose state changes only on the rising edge of its `clk`. See [`synchronous`].
pub trait Synchronous: Block {
    /// False if the block holds `Eager` blocks, whose activity its own passes do not reveal.
    const LEAF: bool;
    /// The number of inputs besides `clk`.
    const INPUTS: usize;
    fn clk(&mut self) -> &mut Signal<In, Clock>;
    fn has_new_input(&self) -> bool;
}

/// Implements [`Synchronous`] for a `leaf` or a `parent`, given all its inputs but `clk`.
macro_rules! synchronous {
    (leaf $($rest:tt)*) => { synchronous!(true, $($rest)*); };
    (parent $($rest:tt)*) => { synchronous!(false, $($rest)*); };
    ($leaf:literal, $block:ty: $($input:ident),+) => {
        impl $crate::hdl::eager::Synchronous for $block {
            const LEAF: bool = $leaf;
            const INPUTS: usize = [$(stringify!($input)),+].len();
            fn clk(&mut self) -> &mut Signal<In, Clock> {
                &mut self.clk
            }
            fn has_new_input(&self) -> bool {
                $(self.$input.next != self.$input.val())||+
            }
        }
    };
}
pub(crate) use synchronous;

#[derive(Default)]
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

impl<B: Synchronous> Block for Eager<B> {
    fn connect_all(&mut self) {
        let mut inputs = InputCount::default();
        self.block.accept("", &mut inputs);
        assert_eq!(inputs.count, B::INPUTS + 1, "`synchronous!` must list every input");
        self.block.connect_all();
    }

    fn update_all(&mut self) {
        let high = std::mem::take(&mut self.block.clk().next).clk;
        let edge = high && !self.clock_high;
        self.clock_high = high;
        self.changed = false;
        let stirred = !self.settled || self.block.has_new_input();
        if edge && self.idle_edges < IDLE_EDGES {
            self.pass_with_clock(true);
            self.pass_with_clock(false);
            let idle = 2 + self.settle() <= IDLE_PASSES && B::LEAF && !stirred;
            self.idle_edges = if idle { self.idle_edges + 1 } else { 0 };
        } else if stirred {
            self.block.update_all();
            self.settle();
            self.idle_edges = 0;
        }
    }

    fn has_changed(&self) -> bool {
        self.changed
    }

    fn accept(&self, name: &str, probe: &mut dyn Probe) {
        self.block.accept(name, probe);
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
