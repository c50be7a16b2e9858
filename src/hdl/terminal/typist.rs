//! Carries out actions as writes to the display core's buffer.
//!
//! The position may rest one column past a row's end, or one row below the last; the wrap or
//! the scroll happens only when more text comes. Scrolling copies from a mirror of the text at
//! one cell a clock, so any action is over before the next byte is in, and no queue is needed.

use super::parser::{Action, Modes};
use crate::device::Geometry;
use crate::hdl::display::{BufferWrite, map};
use crate::hdl::eager::synchronous;
use crate::hdl::parts::Fixed;
use rust_hdl::prelude::*;

/// An action takes at most this many clocks, plus one for each cell.
pub const OVERHEAD_CLOCKS: u64 = 16;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Step {
    Ready,
    Begin,
    /// Leave a finished row.
    Wrap,
    /// Leave the row below the last.
    Bottom,
    /// The first read of a sweep.
    Prime,
    /// Copy every cell from the row below it, or blank it.
    Sweep,
    /// Wait for `spot` to follow the position.
    Aim,
    Act,
    WriteControl,
    WriteCursor,
}

#[derive(LogicBlock, Default)]
pub struct Typist {
    pub clk: Signal<In, Clock>,
    /// Clears the screen.
    pub rst: Signal<In, Bit>,

    pub ready: Signal<Out, Bit>,
    pub action: Signal<In, Action>,
    pub data: Signal<In, Bits<8>>,
    pub target: Signal<In, Bits<6>>,
    pub modes: Signal<In, Modes>,

    pub write: Signal<Out, BufferWrite>,

    /// Past the last cell it holds spaces, which a scroll copies into the bottom row.
    mirror: RAM<Bits<8>, 8>,
    step: DFF<Step>,
    doing: DFF<Action>,
    col: DFF<Bits<6>>,
    row: DFF<Bits<3>>,
    spot: DFF<Bits<8>>,
    source: DFF<Bits<8>>,
    out: DFF<BufferWrite>,
    out_is_text: DFF<Bit>,
    row_start: Signal<Local, Bits<8>>,

    cols: Fixed<Bits<6>>,
    last_col: Fixed<Bits<6>>,
    rows: Fixed<Bits<3>>,
    last_row: Fixed<Bits<3>>,
    start1: Fixed<Bits<8>>,
    start2: Fixed<Bits<8>>,
    start3: Fixed<Bits<8>>,
    start4: Fixed<Bits<8>>,
    /// How far `source` runs ahead of the cell being written.
    lead: Fixed<Bits<8>>,
    last_source: Fixed<Bits<8>>,
    cursor: Fixed<Bits<8>>,
    control: Fixed<Bits<8>>,
    glyphs: Fixed<Bits<8>>,
}

synchronous!(leaf Typist: rst, action, data, target, modes);

impl Typist {
    pub fn new(geometry: Geometry) -> Self {
        let (cols, rows) = (geometry.cols() as u64, geometry.rows() as u64);
        Self {
            mirror: (0..256).map(|_| b' '.to_bits()).into(),
            cols: Fixed::number(cols),
            last_col: Fixed::number(cols - 1),
            rows: Fixed::number(rows),
            last_row: Fixed::number(rows - 1),
            start1: Fixed::number(cols),
            start2: Fixed::number(2 * cols),
            start3: Fixed::number(3 * cols),
            start4: Fixed::number(4 * cols),
            lead: Fixed::number(cols + 1),
            last_source: Fixed::number((rows + 1) * cols),
            cursor: Fixed::number(map::CURSOR.into()),
            control: Fixed::number(map::CONTROL.into()),
            glyphs: Fixed::number(map::GLYPHS.into()),
            ..Self::default()
        }
    }
}

impl Logic for Typist {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, step, doing, col, row, spot, source, out, out_is_text);
        self.mirror.read_clock.next = self.clk.val();
        self.mirror.read_address.next = self.source.q.val();
        self.mirror.write_clock.next = self.clk.val();
        self.mirror.write_enable.next = self.out_is_text.q.val();
        self.mirror.write_address.next = self.out.q.val().address;
        self.mirror.write_data.next = self.out.q.val().data;

        match self.row.q.val().index() {
            0 => self.row_start.next = 0.into(),
            1 => self.row_start.next = self.start1.val(),
            2 => self.row_start.next = self.start2.val(),
            3 => self.row_start.next = self.start3.val(),
            _ => self.row_start.next = self.start4.val(),
        }
        self.spot.d.next = self.row_start.val() + bit_cast::<8, 6>(self.col.q.val());
        self.source.d.next = self.start1.val();
        self.out.d.next.enable = false;
        self.out.d.next.address = self.spot.q.val();
        self.out.d.next.data = self.data.val();
        self.out_is_text.d.next = false;

        match self.step.q.val() {
            Step::Ready => {
                self.doing.d.next = self.action.val();
                if self.action.val() != Action::Nothing {
                    self.step.d.next = Step::Begin;
                }
            }
            Step::Begin => {
                self.step.d.next = Step::Aim;
                if (self.doing.q.val() == Action::Print) || (self.doing.q.val() == Action::Forward) {
                    self.step.d.next = Step::Wrap;
                } else if self.doing.q.val() == Action::Newline {
                    self.step.d.next = Step::Bottom;
                } else if self.doing.q.val() == Action::Return {
                    self.col.d.next = 0.into();
                } else if (self.doing.q.val() == Action::Clear) || (self.doing.q.val() == Action::Home) {
                    self.col.d.next = 0.into();
                    self.row.d.next = 0.into();
                    if self.doing.q.val() == Action::Clear {
                        self.step.d.next = Step::Prime;
                    }
                } else if self.doing.q.val() == Action::Move {
                    self.col.d.next = self.target.val() - 1;
                    self.row.d.next = bit_cast::<3, 8>(self.data.val()) - 1;
                } else if (self.doing.q.val() == Action::Back) || (self.doing.q.val() == Action::Backspace) {
                    if self.col.q.val().any() {
                        self.col.d.next = self.col.q.val() - 1;
                    } else if self.row.q.val().any() {
                        self.col.d.next = self.last_col.val();
                        self.row.d.next = self.row.q.val() - 1;
                    } else if (self.doing.q.val() == Action::Back) && !self.modes.val().no_wrap {
                        self.col.d.next = self.last_col.val();
                        self.row.d.next = self.last_row.val();
                    } else {
                        self.step.d.next = Step::Ready;
                    }
                }
            }
            Step::Wrap => {
                self.step.d.next = Step::Bottom;
                if (self.col.q.val() == self.cols.val()) && self.modes.val().no_wrap {
                    self.step.d.next = Step::Ready;
                } else if self.col.q.val() == self.cols.val() {
                    self.col.d.next = 0.into();
                    self.row.d.next = self.row.q.val() + 1;
                }
            }
            Step::Bottom => {
                self.step.d.next = Step::Aim;
                if self.row.q.val() == self.rows.val() {
                    if self.modes.val().no_scroll || (self.doing.q.val() == Action::Forward) {
                        self.row.d.next = 0.into();
                    } else {
                        self.row.d.next = self.last_row.val();
                        self.step.d.next = Step::Prime;
                    }
                }
            }
            Step::Prime => {
                self.source.d.next = self.source.q.val() + 1;
                self.step.d.next = Step::Sweep;
            }
            Step::Sweep => {
                self.source.d.next = self.source.q.val() + 1;
                self.out.d.next.enable = true;
                self.out_is_text.d.next = true;
                self.out.d.next.address = self.source.q.val() - self.lead.val();
                if self.doing.q.val() == Action::Clear {
                    self.out.d.next.data = 0x20.into();
                } else {
                    self.out.d.next.data = self.mirror.read_data.val();
                }
                if self.source.q.val() == self.last_source.val() {
                    self.step.d.next = Step::Aim;
                }
            }
            Step::Aim => self.step.d.next = Step::Act,
            Step::Act => {
                self.step.d.next = Step::WriteControl;
                if self.doing.q.val() == Action::Print {
                    self.out.d.next.enable = true;
                    self.out_is_text.d.next = true;
                    self.col.d.next = self.col.q.val() + 1;
                } else if self.doing.q.val() == Action::Backspace {
                    self.out.d.next.enable = true;
                    self.out_is_text.d.next = true;
                    self.out.d.next.data = 0x20.into();
                } else if self.doing.q.val() == Action::Dots {
                    self.out.d.next.enable = true;
                    self.out.d.next.address = self.glyphs.val() | bit_cast::<8, 6>(self.target.val());
                } else if self.doing.q.val() == Action::Newline {
                    self.col.d.next = 0.into();
                    self.row.d.next = self.row.q.val() + 1;
                } else if self.doing.q.val() == Action::Forward {
                    // Unlike text, a cursor move wraps at once and never scrolls.
                    if (self.col.q.val() != self.last_col.val()) || self.modes.val().no_wrap {
                        self.col.d.next = self.col.q.val() + 1;
                    } else if self.row.q.val() == self.last_row.val() {
                        self.col.d.next = 0.into();
                        self.row.d.next = 0.into();
                    } else {
                        self.col.d.next = 0.into();
                        self.row.d.next = self.row.q.val() + 1;
                    }
                }
            }
            Step::WriteControl => {
                self.out.d.next.enable = true;
                self.out.d.next.address = self.control.val();
                self.out.d.next.data =
                    bits::<8>(4).replace_bit(1, self.modes.val().underline).replace_bit(0, self.modes.val().blink);
                self.step.d.next = Step::WriteCursor;
            }
            _ => {
                self.out.d.next.enable = true;
                self.out.d.next.address = self.cursor.val();
                self.out.d.next.data = self.spot.q.val();
                self.step.d.next = Step::Ready;
            }
        }
        if self.rst.val() {
            self.step.d.next = Step::Begin;
            self.doing.d.next = Action::Clear;
        }

        self.ready.next = self.step.q.val() == Step::Ready;
        self.write.next = self.out.q.val();
    }
}
