//! Follows the byte stream through commands and their arguments, and gives the typist its actions.
//!
//! Every output is steady from `start` until the next byte, as that byte is on the receiver.

use super::protocol::{Action, Expect, Meaning, ONE_SCREEN, meaning};
use crate::device::Config;
use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Fixed, Optional, purpose};
use crate::hdl::tap::mask;
use rust_hdl::prelude::*;

/// The settings that commands switch; all low after a reset.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Modes {
    pub underline: Bit,
    pub blink: Bit,
    pub no_wrap: Bit,
    pub no_scroll: Bit,
    pub dark: Bit,
}

purpose!("follows the bytes through commands and their arguments.");

#[derive(LogicBlock, Default)]
pub struct Parser {
    pub clk: Signal<In, Clock>,
    /// Clears the modes, and starts a Clear.
    pub rst: Signal<In, Bit>,
    pub received: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    /// The byte is a character code, whatever else it might mean.
    pub literal: Signal<In, Bit>,
    /// The next byte may be text.
    pub expects_text: Signal<Out, Bit>,

    /// The typist is free. Only just after a reset can a byte find it busy; that byte is dropped.
    pub ready: Signal<In, Bit>,
    /// The last byte has been dealt with.
    pub idle: Signal<Out, Bit>,
    pub start: Signal<Out, Bit>,
    pub action: Signal<Out, Action>,
    pub column: Signal<Out, Bits<6>>,
    pub glyph_row: Signal<Out, Bits<6>>,
    pub modes: Signal<Out, Modes>,
    /// The byte is a new brightness.
    pub dim: Signal<Out, Bit>,
    pub brightness: Signal<Out, Bits<8>>,

    /// Always there; `Optional` only lends it a default.
    meanings: Optional<SyncROM<Meaning, 8>>,
    /// The table has had its clock to answer.
    looking: DFF<Bit>,
    arrived: DFF<Bit>,
    wanted: DFF<Expect>,
    /// Arguments still to come.
    remaining: DFF<Bits<8>>,
    /// The column, or the glyph's slot.
    argument: DFF<Bits<6>>,
    doing: DFF<Action>,
    starting: DFF<Bit>,
    settings: DFF<Modes>,
    entry: Signal<Local, Meaning>,
    left: Signal<Local, Bits<8>>,
    low_bits: Signal<Local, Bits<3>>,
    is_output: DFF<Bit>,
    is_control: DFF<Bit>,
    is_row: DFF<Bit>,
    /// It is below 8.
    is_small: DFF<Bit>,

    rows: Fixed<Bits<3>>,
    cells: Fixed<Bits<8>>,
    one_screen: Fixed<Bits<4>>,
    remaining_mask: Fixed<Bits<8>>,
    purpose: Purpose,
}

synchronous!(Parser: rst, received, data, literal, ready);

impl Parser {
    pub fn new(config: &Config) -> Self {
        let geometry = config.geometry;
        let cells = geometry.cells() as u64;
        Self {
            meanings: Optional(Some((0..=255).map(|byte| meaning(byte, config)).into())),
            rows: Fixed::number(geometry.rows() as u64),
            cells: Fixed::number(cells),
            one_screen: Fixed::number(ONE_SCREEN.into()),
            // A count that is a power of two may wrap to zero, and still runs down to one.
            remaining_mask: Fixed::number(mask(cells - 1).max(0x0F)),
            ..Self::default()
        }
    }
}

impl Logic for Parser {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, arrived, wanted, remaining, argument, doing, starting, settings);
        dff_setup!(self, clk, looking, is_output, is_control, is_row, is_small);
        self.meanings.clock.next = self.clk.val();
        self.meanings.address.next = self.data.val();
        self.entry.next = self.meanings.data.val();
        self.left.next = self.remaining.q.val() & self.remaining_mask.val();
        self.low_bits.next = bit_cast::<3, 8>(self.data.val());
        // The table answers late in its clock, so whatever depends on that is worked out a clock ahead.
        self.is_output.d.next =
            (self.wanted.q.val() == Expect::Output) && self.entry.val().small && (self.data.val() & 0x0F).any();
        self.is_control.d.next = self.entry.val().control && !self.literal.val();
        self.is_row.d.next =
            self.entry.val().small && (self.low_bits.val() != 0) && (self.low_bits.val() <= self.rows.val());
        self.is_small.d.next = self.entry.val().small && !self.data.val().get_bit(3);
        self.looking.d.next = self.received.val() && self.ready.val();
        self.arrived.d.next = self.looking.q.val();
        self.starting.d.next = self.arrived.q.val();

        if self.arrived.q.val() {
            self.doing.d.next = Action::Nothing;
            self.remaining.d.next = self.left.val() - 1;
            self.wanted.d.next = Expect::Text;
            match self.wanted.q.val() {
                Expect::Opcode => {
                    if !self.entry.val().control {
                        self.doing.d.next = self.entry.val().action;
                    }
                    self.wanted.d.next = self.entry.val().first;
                    if self.entry.val().arguments == self.one_screen.val() {
                        self.remaining.d.next = self.cells.val();
                    } else {
                        self.remaining.d.next = bit_cast::<8, 4>(self.entry.val().arguments);
                    }
                }
                Expect::Column => {
                    self.argument.d.next = bit_cast::<6, 8>(self.data.val());
                    if self.entry.val().column {
                        self.wanted.d.next = Expect::Row;
                    } else {
                        self.wanted.d.next = Expect::Ignored;
                    }
                }
                Expect::Row => {
                    if self.is_row.q.val() {
                        self.doing.d.next = Action::Move;
                    }
                }
                Expect::Slot => {
                    self.argument.d.next = bit_cast::<6, 8>(self.data.val());
                    if self.is_small.q.val() {
                        self.wanted.d.next = Expect::DotRow;
                    } else {
                        self.wanted.d.next = Expect::Ignored;
                    }
                }
                Expect::DotRow => {
                    self.doing.d.next = Action::Dots;
                    if self.left.val() != 1 {
                        self.wanted.d.next = Expect::DotRow;
                    }
                }
                Expect::Ignored => {
                    if self.left.val() != 1 {
                        self.wanted.d.next = Expect::Ignored;
                    }
                }
                Expect::Brightness => {}
                Expect::Quarters => {}
                _ => {
                    if self.is_control.q.val() && !self.is_output.q.val() {
                        self.doing.d.next = self.entry.val().action;
                        // Of the controls, only 0xFE has this bit.
                        if self.data.val().get_bit(7) {
                            self.wanted.d.next = Expect::Opcode;
                        }
                    } else if !self.is_output.q.val() {
                        self.doing.d.next = Action::Print;
                    }
                }
            }
        }
        if self.starting.q.val() {
            match self.doing.q.val() {
                Action::Underline => self.settings.d.next.underline = self.entry.val().on,
                Action::Blink => self.settings.d.next.blink = self.entry.val().on,
                Action::NoWrap => self.settings.d.next.no_wrap = self.entry.val().on,
                Action::NoScroll => self.settings.d.next.no_scroll = self.entry.val().on,
                Action::Dark => self.settings.d.next.dark = self.entry.val().on,
                _ => {}
            }
        }
        if self.rst.val() {
            self.looking.d.next = false;
            self.arrived.d.next = false;
            self.wanted.d.next = Expect::Text;
            self.doing.d.next = Action::Clear;
            self.starting.d.next = true;
            self.settings.d.next.underline = false;
            self.settings.d.next.blink = false;
            self.settings.d.next.no_wrap = false;
            self.settings.d.next.no_scroll = false;
            self.settings.d.next.dark = false;
        }

        self.idle.next = self.ready.val() && !self.looking.q.val() && !self.arrived.q.val() && !self.rst.val();
        self.start.next = self.starting.q.val();
        self.action.next = self.doing.q.val();
        self.column.next = self.argument.q.val();
        // Seven rows remain after the top one, and none after the bottom one.
        self.glyph_row.next = (self.argument.q.val() << 3) | ((bit_cast::<6, 8>(self.left.val()) & 7) ^ 7);
        self.modes.next = self.settings.q.val();
        self.expects_text.next = (self.wanted.q.val() == Expect::Text) || (self.wanted.q.val() == Expect::Output);
        if self.wanted.q.val() == Expect::Quarters {
            self.dim.next = self.arrived.q.val() && self.is_small.q.val() && !self.data.val().get_bit(2);
            self.brightness.next = !(self.data.val() << 6);
        } else {
            self.dim.next = self.arrived.q.val() && (self.wanted.q.val() == Expect::Brightness);
            self.brightness.next = self.data.val();
        }
    }
}
