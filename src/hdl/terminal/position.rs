//! Where the next character goes.
//!
//! The row and column are always on the glass. Two flags stand for what is owed when more text
//! comes: a wrap after a row's last cell, and a scroll after a newline on the last row.

use crate::device::Geometry;
use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Fixed, purpose};
use crate::hdl::tap::mask;
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Motion {
    Stay,
    /// One cell on, or at a row's end to `row_full`.
    Right,
    /// One cell on in reading order; from the last cell, to the start of the last row.
    Onward,
    /// To the start of the next row, or from the last row to `below`.
    Down,
    /// Undoes a flag, or else one cell back in reading order; from the first cell, to the last.
    Back,
    RowStart,
    Origin,
    /// To `to_col` and `to_row`, which count from 1.
    Jump,
}

purpose!("where the next character goes.");

#[derive(LogicBlock, Default)]
pub struct Position {
    pub clk: Signal<In, Clock>,
    pub motion: Signal<In, Motion>,
    pub to_col: Signal<In, Bits<6>>,
    pub to_row: Signal<In, Bits<2>>,

    /// The cell's address in the display core, and that of the cell under it.
    pub spot: Signal<Out, Bits<8>>,
    pub under: Signal<Out, Bits<8>>,
    pub at_first: Signal<Out, Bit>,
    pub at_last: Signal<Out, Bit>,
    pub row_full: Signal<Out, Bit>,
    pub below: Signal<Out, Bit>,

    col_held: DFF<Bits<6>>,
    row_held: DFF<Bits<2>>,
    owes_wrap: DFF<Bit>,
    owes_scroll: DFF<Bit>,
    col: Signal<Local, Bits<6>>,
    row: Signal<Local, Bits<2>>,
    row_start: Signal<Local, Bits<8>>,
    next_start: Signal<Local, Bits<8>>,
    at_right: Signal<Local, Bit>,
    at_bottom: Signal<Local, Bit>,

    last_col: Fixed<Bits<6>>,
    col_mask: Fixed<Bits<6>>,
    /// Modules have 1, 2 or 4 rows, so this is also the row's mask.
    last_row: Fixed<Bits<2>>,
    starts: [Fixed<Bits<8>>; 5],
    /// A row is a power of two long, so adding the column needs no carry.
    aligned: Fixed<Bit>,
    purpose: Purpose,
}

synchronous!(Position: motion, to_col, to_row);

impl Position {
    pub fn new(geometry: Geometry) -> Self {
        let (cols, rows) = (geometry.cols() as u64, geometry.rows() as u64);
        Self {
            last_col: Fixed::number(cols - 1),
            col_mask: Fixed::number(mask(cols - 1)),
            last_row: Fixed::number(rows - 1),
            aligned: Fixed::new(cols.is_power_of_two()),
            starts: [0, 1, 2, 3, 4].map(|row| Fixed::number(row * cols)),
            ..Self::default()
        }
    }
}

impl Logic for Position {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, col_held, row_held, owes_wrap, owes_scroll);
        self.col.next = self.col_held.q.val() & self.col_mask.val();
        self.row.next = self.row_held.q.val() & self.last_row.val();
        self.at_right.next = (self.col.val() & self.last_col.val()) == self.last_col.val();
        self.at_bottom.next = self.row.val() == self.last_row.val();
        if self.motion.val() != Motion::Stay {
            self.owes_wrap.d.next = false;
            self.owes_scroll.d.next = false;
        }
        match self.motion.val() {
            Motion::Right => {
                self.owes_wrap.d.next = self.at_right.val();
                if !self.at_right.val() {
                    self.col_held.d.next = self.col.val() + 1;
                }
            }
            Motion::Onward => {
                if self.at_right.val() {
                    self.col_held.d.next = 0.into();
                } else {
                    self.col_held.d.next = self.col.val() + 1;
                }
                if self.at_right.val() && !self.at_bottom.val() {
                    self.row_held.d.next = self.row.val() + 1;
                }
            }
            Motion::Down => {
                self.col_held.d.next = 0.into();
                self.owes_scroll.d.next = self.at_bottom.val();
                if !self.at_bottom.val() {
                    self.row_held.d.next = self.row.val() + 1;
                }
            }
            Motion::Back => {
                if self.owes_scroll.q.val() {
                    self.col_held.d.next = self.last_col.val();
                } else if !self.owes_wrap.q.val() && self.col.val().any() {
                    self.col_held.d.next = self.col.val() - 1;
                } else if !self.owes_wrap.q.val() {
                    self.col_held.d.next = self.last_col.val();
                    self.row_held.d.next = self.row.val() - 1;
                }
            }
            Motion::RowStart => {
                self.col_held.d.next = 0.into();
                self.owes_scroll.d.next = self.owes_scroll.q.val();
            }
            Motion::Origin => {
                self.col_held.d.next = 0.into();
                self.row_held.d.next = 0.into();
            }
            Motion::Jump => {
                self.col_held.d.next = self.to_col.val() - 1;
                self.row_held.d.next = self.to_row.val() - 1;
            }
            _ => {}
        }

        self.row_start.next = 0.into();
        self.next_start.next = 0.into();
        for i in 0..4 {
            if self.row.val().index() == i {
                self.row_start.next = self.starts[i].val();
                self.next_start.next = self.starts[i + 1].val();
            }
        }
        if self.aligned.val() {
            self.spot.next = self.row_start.val() | bit_cast::<8, 6>(self.col.val());
            self.under.next = self.next_start.val() | bit_cast::<8, 6>(self.col.val());
        } else {
            self.spot.next = self.row_start.val() + bit_cast::<8, 6>(self.col.val());
            self.under.next = self.next_start.val() + bit_cast::<8, 6>(self.col.val());
        }
        self.at_first.next = !self.col.val().any() && !self.row.val().any() && !self.owes_scroll.q.val();
        self.at_last.next = self.at_right.val() && self.at_bottom.val();
        self.row_full.next = self.owes_wrap.q.val();
        self.below.next = self.owes_scroll.q.val();
    }
}
