//! Carries out actions as writes to the display core's buffer.
//!
//! Scrolling copies from a mirror of the text at two clocks a cell, so any action is over before
//! the next byte is in, and no queue is needed. A `motion` is decided one clock and made the next.

use super::parser::Modes;
use super::position::{Motion, Position};
use super::protocol::Action;
use crate::device::Geometry;
use crate::hdl::display::{BufferWrite, map};
use crate::hdl::eager::{Eager, synchronous};
use crate::hdl::memory::Ram;
use crate::hdl::parts::{Fixed, purpose};
use rust_hdl::prelude::*;

/// The most clocks that an action takes on a module of `cells` cells.
pub fn action_clocks(cells: u64) -> u64 {
    2 * cells + 16
}

/// Any address with these bits is beyond the text: a space in the mirror, and no place for the cursor.
const BEYOND: u64 = 0xC0;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Stage {
    Ready,
    /// Leave a full row, if this is a character.
    Wrap,
    /// Go to the first cell that must be copied or erased, if any.
    Rewind,
    Choose,
    /// Read the cell under this one, or a space.
    Read,
    Copy,
    Act,
    WriteControl,
    WriteCursor,
}

purpose!("carries out each action as writes to the buffer, and scrolls from a mirror of the text.");

#[derive(LogicBlock, Default)]
pub struct Typist {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,

    pub ready: Signal<Out, Bit>,
    pub start: Signal<In, Bit>,
    pub action: Signal<In, Action>,
    pub data: Signal<In, Bits<8>>,
    pub column: Signal<In, Bits<6>>,
    pub glyph_row: Signal<In, Bits<6>>,
    pub modes: Signal<In, Modes>,

    pub write: Signal<Out, BufferWrite>,

    position: Eager<Position>,
    /// Past the last cell it holds spaces, which a scroll copies into the bottom row.
    mirror: Ram<Bits<8>, 8>,
    stage: DFF<Stage>,
    motion: DFF<Motion>,
    out: DFF<BufferWrite>,
    out_is_text: DFF<Bit>,
    erasing: Signal<Local, Bit>,
    advancing: Signal<Local, Bit>,

    beyond: Fixed<Bits<8>>,
    cursor: Fixed<Bits<8>>,
    control: Fixed<Bits<8>>,
    glyphs: Fixed<Bits<8>>,
    purpose: Purpose,
}

synchronous!(Typist: rst, start, action, data, column, glyph_row, modes);

impl Typist {
    pub fn new(geometry: Geometry) -> Self {
        Self {
            position: Position::new(geometry).into(),
            mirror: (0..256).map(|_| b' '.to_bits()).into(),
            beyond: Fixed::number(BEYOND),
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
        dff_setup!(self, clk, stage, motion, out, out_is_text);
        self.erasing.next = (self.action.val() == Action::Clear) || (self.action.val() == Action::Backspace);
        self.advancing.next = (self.action.val() == Action::Print) || (self.action.val() == Action::Forward);
        self.position.clk.next = self.clk.val();
        self.position.to_col.next = self.column.val();
        self.position.to_row.next = bit_cast::<2, 8>(self.data.val());
        self.position.motion.next = self.motion.q.val();
        self.motion.d.next = Motion::Stay;

        self.mirror.read_clock.next = self.clk.val();
        self.mirror.read_address.next = self.position.under.val();
        if self.erasing.val() {
            self.mirror.read_address.next = self.position.under.val() | self.beyond.val();
        }
        self.mirror.write_clock.next = self.clk.val();
        self.mirror.write_enable.next = self.out_is_text.q.val();
        self.mirror.write_address.next = self.out.q.val().address;
        self.mirror.write_data.next = self.out.q.val().data;

        self.out.d.next.enable = false;
        self.out.d.next.address = self.position.spot.val();
        self.out.d.next.data = self.data.val();
        self.out_is_text.d.next = false;

        match self.stage.q.val() {
            Stage::Wrap => self.stage.d.next = Stage::Rewind,
            Stage::Rewind => {
                self.stage.d.next = Stage::Choose;
                if (self.action.val() == Action::Clear)
                    || (self.position.below.val() && (self.advancing.val() || (self.action.val() == Action::Newline)))
                {
                    self.motion.d.next = Motion::Origin;
                } else if (self.action.val() == Action::Backspace) && !self.position.at_first.val() {
                    self.motion.d.next = Motion::Back;
                }
            }
            Stage::Choose => {
                if (self.motion.q.val() != Motion::Stay) && (self.erasing.val() || !self.modes.val().no_scroll) {
                    self.stage.d.next = Stage::Read;
                } else {
                    self.stage.d.next = Stage::Act;
                }
            }
            Stage::Read => {
                self.stage.d.next = Stage::Copy;
                if self.action.val() != Action::Backspace {
                    self.motion.d.next = Motion::Onward;
                }
            }
            Stage::Copy => {
                self.out.d.next.enable = true;
                self.out.d.next.data = self.mirror.read_data.val();
                self.out_is_text.d.next = true;
                if (self.motion.q.val() == Motion::Stay) || self.position.at_last.val() {
                    self.stage.d.next = Stage::Act;
                } else {
                    self.stage.d.next = Stage::Read;
                }
            }
            Stage::Act => {
                self.stage.d.next = Stage::WriteControl;
                // The row is still full only with wrapping off, and then the character is dropped.
                if (self.action.val() == Action::Print) && !self.position.row_full.val() {
                    self.out.d.next.enable = true;
                    self.out_is_text.d.next = true;
                }
                if self.action.val() == Action::Dots {
                    self.out.d.next.enable = true;
                    self.out.d.next.address = self.glyphs.val() | bit_cast::<8, 6>(self.glyph_row.val());
                }
                match self.action.val() {
                    Action::Print => self.motion.d.next = Motion::Right,
                    Action::Forward => self.motion.d.next = Motion::Right,
                    Action::Newline => self.motion.d.next = Motion::Down,
                    Action::Return => self.motion.d.next = Motion::RowStart,
                    Action::Back => self.motion.d.next = Motion::Back,
                    Action::Clear => self.motion.d.next = Motion::Origin,
                    Action::Home => self.motion.d.next = Motion::Origin,
                    Action::Move => self.motion.d.next = Motion::Jump,
                    _ => {}
                }
            }
            Stage::WriteControl => {
                self.out.d.next.enable = true;
                self.out.d.next.address = self.control.val();
                self.out.d.next.data =
                    bits::<8>(4).replace_bit(1, self.modes.val().underline).replace_bit(0, self.modes.val().blink);
                self.stage.d.next = Stage::WriteCursor;
            }
            Stage::WriteCursor => {
                self.out.d.next.enable = true;
                self.out.d.next.address = self.cursor.val();
                self.out.d.next.data = self.position.spot.val();
                if self.position.below.val() {
                    self.out.d.next.data = self.position.spot.val() | self.beyond.val();
                }
                self.stage.d.next = Stage::Ready;
            }
            _ => {
                if self.start.val() {
                    self.stage.d.next = Stage::Wrap;
                    if self.advancing.val() && self.position.row_full.val() && !self.modes.val().no_wrap {
                        self.motion.d.next = Motion::Down;
                    }
                }
            }
        }
        if self.rst.val() {
            self.stage.d.next = Stage::Ready;
        }

        self.ready.next = (self.stage.q.val() == Stage::Ready) && !self.start.val();
        self.write.next = self.out.q.val();
    }
}
