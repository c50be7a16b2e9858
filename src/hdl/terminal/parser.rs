//! Turns bytes into actions: plain text, and the Matrix Orbital commands that follow 0xFE.
//!
//! An action stays on `action` until the typist is `ready`; its byte stays on the receiver.

use crate::device::Geometry;
use crate::hdl::eager::synchronous;
use crate::hdl::parts::Fixed;
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
pub enum Action {
    Nothing,
    Print,
    Newline,
    Return,
    Backspace,
    Clear,
    Home,
    Back,
    Forward,
    /// To column `target` and the row in the byte, both counted from 1.
    Move,
    /// The byte is glyph row `target`.
    Dots,
    /// Only the modes have changed.
    Refresh,
}

/// The settings that commands switch; all low after a reset.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Modes {
    pub underline: Bit,
    pub blink: Bit,
    pub no_wrap: Bit,
    pub no_scroll: Bit,
    pub dark: Bit,
}

/// What the next byte is.
#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Expect {
    Text,
    Opcode,
    Column,
    Row,
    Slot,
    DotRow,
    Brightness,
    /// An argument that is ignored; `skips` more follow it.
    Ignored,
    /// An output number if it is 1 to 6, else text.
    Output,
}

#[derive(LogicBlock, Default)]
pub struct Parser {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub received: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,

    pub ready: Signal<In, Bit>,
    pub action: Signal<Out, Action>,
    pub target: Signal<Out, Bits<6>>,
    pub modes: Signal<Out, Modes>,
    /// The byte is a new brightness.
    pub dim: Signal<Out, Bit>,

    wanted: DFF<Expect>,
    pending: DFF<Action>,
    settings: DFF<Modes>,
    argument: DFF<Bits<6>>,
    /// The column or the glyph slot exists.
    in_range: DFF<Bit>,
    skips: DFF<Bits<8>>,
    is_text: Signal<Local, Bit>,

    cols: Fixed<Bits<8>>,
    rows: Fixed<Bits<8>>,
    last_cell: Fixed<Bits<8>>,
}

synchronous!(leaf Parser: rst, received, data, ready);

impl Parser {
    pub fn new(geometry: Geometry) -> Self {
        Self {
            cols: Fixed::number(geometry.cols() as u64),
            rows: Fixed::number(geometry.rows() as u64),
            last_cell: Fixed::number(geometry.cells() as u64 - 1),
            ..Self::default()
        }
    }
}

impl Logic for Parser {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, wanted, pending, settings, argument, in_range, skips);
        self.is_text.next = (self.wanted.q.val() == Expect::Text)
            || ((self.wanted.q.val() == Expect::Output)
                && ((self.data.val() & 0xF8).any() || (self.data.val() == 0) || (self.data.val() == 7)));
        if self.ready.val() {
            self.pending.d.next = Action::Nothing;
        }

        if self.received.val() {
            self.wanted.d.next = Expect::Text;
            if self.is_text.val() {
                if self.data.val() == 0xFE {
                    self.wanted.d.next = Expect::Opcode;
                } else if self.data.val() == 0x08 {
                    self.pending.d.next = Action::Backspace;
                } else if self.data.val() == 0x0A {
                    self.pending.d.next = Action::Newline;
                } else if self.data.val() == 0x0C {
                    self.pending.d.next = Action::Clear;
                } else if self.data.val() == 0x0D {
                    self.pending.d.next = Action::Return;
                } else {
                    self.pending.d.next = Action::Print;
                }
            }
            match self.wanted.q.val() {
                Expect::Opcode => {
                    self.pending.d.next = Action::Refresh;
                    self.skips.d.next = 0.into();
                    if self.data.val() == 0x58 {
                        self.pending.d.next = Action::Clear;
                    } else if self.data.val() == 0x48 {
                        self.pending.d.next = Action::Home;
                    } else if self.data.val() == 0x4C {
                        self.pending.d.next = Action::Back;
                    } else if self.data.val() == 0x4D {
                        self.pending.d.next = Action::Forward;
                    }

                    if (self.data.val() == 0x4A) || (self.data.val() == 0x4B) {
                        self.settings.d.next.underline = !self.data.val().get_bit(0);
                    }
                    if (self.data.val() == 0x53) || (self.data.val() == 0x54) {
                        self.settings.d.next.blink = self.data.val().get_bit(0);
                    }
                    if (self.data.val() == 0x43) || (self.data.val() == 0x44) {
                        self.settings.d.next.no_wrap = !self.data.val().get_bit(0);
                    }
                    if (self.data.val() == 0x51) || (self.data.val() == 0x52) {
                        self.settings.d.next.no_scroll = !self.data.val().get_bit(0);
                    }
                    if (self.data.val() == 0x42) || (self.data.val() == 0x46) {
                        self.settings.d.next.dark = self.data.val().get_bit(2);
                    }

                    if self.data.val() == 0x47 {
                        self.wanted.d.next = Expect::Column;
                    } else if self.data.val() == 0x4E {
                        self.wanted.d.next = Expect::Slot;
                    } else if (self.data.val() == 0x98) || (self.data.val() == 0x99) || (self.data.val() == 0x59) {
                        self.wanted.d.next = Expect::Brightness;
                    } else if (self.data.val() == 0x56) || (self.data.val() == 0x57) {
                        self.wanted.d.next = Expect::Output;
                    } else if (self.data.val() == 0x42)
                        || (self.data.val() == 0x50)
                        || (self.data.val() == 0x91)
                        || (self.data.val() == 0x39)
                        || (self.data.val() == 0xC0)
                    {
                        // Backlight minutes, contrast, baud rate, glyph bank.
                        self.wanted.d.next = Expect::Ignored;
                    } else if (self.data.val() == 0xD1) || (self.data.val() == 0xC3) {
                        // Size, output state.
                        self.wanted.d.next = Expect::Ignored;
                        self.skips.d.next = 1.into();
                    } else if self.data.val() == 0xD0 {
                        // Colour.
                        self.wanted.d.next = Expect::Ignored;
                        self.skips.d.next = 2.into();
                    } else if self.data.val() == 0xC1 {
                        // A glyph for a bank.
                        self.wanted.d.next = Expect::Ignored;
                        self.skips.d.next = 9.into();
                    } else if self.data.val() == 0x40 {
                        // Start-up text.
                        self.wanted.d.next = Expect::Ignored;
                        self.skips.d.next = self.last_cell.val();
                    }
                }
                Expect::Column => {
                    self.argument.d.next = bit_cast::<6, 8>(self.data.val());
                    self.in_range.d.next = self.data.val().any() && (self.data.val() <= self.cols.val());
                    self.wanted.d.next = Expect::Row;
                }
                Expect::Row => {
                    if self.in_range.q.val() && self.data.val().any() && (self.data.val() <= self.rows.val()) {
                        self.pending.d.next = Action::Move;
                    }
                }
                Expect::Slot => {
                    // Row 7, so that stepping before each row starts at row 0.
                    self.argument.d.next = (bit_cast::<6, 8>(self.data.val()) << 3) | 7;
                    self.in_range.d.next = !(self.data.val() & 0xF8).any();
                    self.wanted.d.next = Expect::DotRow;
                }
                Expect::DotRow => {
                    self.argument.d.next = (self.argument.q.val() & 0x38) | ((self.argument.q.val() + 1) & 7);
                    if self.in_range.q.val() {
                        self.pending.d.next = Action::Dots;
                    }
                    if (self.argument.q.val() & 7) != 6 {
                        self.wanted.d.next = Expect::DotRow;
                    }
                }
                Expect::Ignored => {
                    self.skips.d.next = self.skips.q.val() - 1;
                    if self.skips.q.val().any() {
                        self.wanted.d.next = Expect::Ignored;
                    }
                }
                _ => {}
            }
        }
        if self.rst.val() {
            self.wanted.d.next = Expect::Text;
            self.pending.d.next = Action::Nothing;
            self.settings.d.next.underline = false;
            self.settings.d.next.blink = false;
            self.settings.d.next.no_wrap = false;
            self.settings.d.next.no_scroll = false;
            self.settings.d.next.dark = false;
        }

        self.action.next = self.pending.q.val();
        self.target.next = self.argument.q.val();
        self.modes.next = self.settings.q.val();
        self.dim.next = self.received.val() && (self.wanted.q.val() == Expect::Brightness);
    }
}
