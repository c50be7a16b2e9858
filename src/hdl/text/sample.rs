//! Holds the whole screen's characters from one clock, and hands them over in reading order.
//!
//! Choosing among all the cells would take a multiplexer almost as large as the sample itself. So the choice is among the
//! first eight, and when those have gone, every cell moves up by eight. The move is free: a flip-flop's own logic cell makes it.

use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Fixed, purpose};
use rust_hdl::prelude::*;

/// The cells that are chosen among, and how far the rest move.
const FRONT: usize = 8;
/// From a new `place`, or from a move, until `code` is right.
pub const SETTLING_CLOCKS: u64 = 3;

purpose!("holds the characters, first cell first. It gives those of cells 0 to 7 in turn; then all move up by eight.");

#[derive(LogicBlock, Default)]
pub struct Sample {
    pub clk: Signal<In, Clock>,
    pub cells: Vec<Signal<In, Bits<8>>>,
    /// A change takes the inputs while this is high, and else moves the cells up.
    pub follow: Signal<In, Bit>,
    /// High for the one clock of a change.
    pub change: Signal<In, Bit>,
    /// Which of the front cells to give.
    pub place: Signal<In, Bits<3>>,
    /// Its character; a space for the code 0, with which Verilog pads a short string.
    pub code: Signal<Out, Bits<8>>,

    cell: Vec<DFF<Bits<8>>>,
    /// The choice takes two clocks, so that it is fast.
    of_first_four: DFF<Bits<8>>,
    of_second_four: DFF<Bits<8>>,
    chosen: DFF<Bits<8>>,
    is_zero: DFF<Bit>,

    space: Fixed<Bits<8>>,
    purpose: Purpose,
}

synchronous!(Sample: cells, follow, change, place);

impl Sample {
    pub fn new(cells: usize) -> Self {
        Self {
            cells: (0..cells).map(|_| Signal::default()).collect(),
            cell: (0..cells).map(|_| DFF::default()).collect(),
            space: Fixed::number(b' '.into()),
            ..Self::default()
        }
    }

    /// The cells that have another one eight behind them.
    fn movers(&self) -> usize {
        self.cell.len() - FRONT
    }
}

impl Logic for Sample {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, of_first_four, of_second_four, chosen, is_zero);
        for i in 0..self.cell.len() {
            self.cell[i].clock.next = self.clk.val();
            self.cell[i].d.next = self.cell[i].q.val();
        }
        if self.change.val() {
            if self.follow.val() {
                for i in 0..self.cell.len() {
                    self.cell[i].d.next = self.cells[i].val();
                }
            } else {
                for i in 0..self.movers() {
                    self.cell[i].d.next = self.cell[i + 8].q.val();
                }
            }
        }

        if (self.place.val() & 3) == 0 {
            self.of_first_four.d.next = self.cell[0].q.val();
            self.of_second_four.d.next = self.cell[4].q.val();
        } else if (self.place.val() & 3) == 1 {
            self.of_first_four.d.next = self.cell[1].q.val();
            self.of_second_four.d.next = self.cell[5].q.val();
        } else if (self.place.val() & 3) == 2 {
            self.of_first_four.d.next = self.cell[2].q.val();
            self.of_second_four.d.next = self.cell[6].q.val();
        } else {
            self.of_first_four.d.next = self.cell[3].q.val();
            self.of_second_four.d.next = self.cell[7].q.val();
        }
        if self.place.val().get_bit(2) {
            self.chosen.d.next = self.of_second_four.q.val();
        } else {
            self.chosen.d.next = self.of_first_four.q.val();
        }
        self.is_zero.d.next = !self.chosen.q.val().any();
        if self.is_zero.q.val() {
            // The other bits are zero already, and so need no logic.
            self.code.next = self.chosen.q.val() | self.space.val();
        } else {
            self.code.next = self.chosen.q.val();
        }
    }
}
