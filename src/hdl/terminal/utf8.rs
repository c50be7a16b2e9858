//! Decodes the text in the byte stream from UTF-8, and passes the arguments of commands as they are.

use super::trie::table;
use crate::device::Rom;
use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Optional, purpose};
use rust_hdl::prelude::*;

/// The most clocks that decoding adds to a byte.
pub const DECODING_CLOCKS: u64 = 16;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Decode {
    Listen,
    /// The byte is an argument, cuts a sequence short, or is to be looked up.
    Sort,
    Look,
    Follow,
    Finish,
    /// The byte that cut a sequence short is still to be decoded itself.
    Again,
}

purpose!("decodes UTF-8 by walking a table two bits at a time.");

#[derive(LogicBlock, Default)]
pub struct Utf8 {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub received: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    pub expects_text: Signal<In, Bit>,
    /// The last code has been acted on.
    pub ready: Signal<In, Bit>,

    /// As the receiver's. `literal` marks a code that came from several bytes.
    pub decoded: Signal<Out, Bit>,
    pub code: Signal<Out, Bits<8>>,
    pub literal: Signal<Out, Bit>,
    pub busy: Signal<Out, Bit>,

    branches: Optional<SyncROM<Bits<8>, 10>>,
    leaves: Optional<SyncROM<Bits<8>, 11>>,
    stage: DFF<Decode>,
    /// A node of the table, or at the end a code.
    entry: DFF<Bits<8>>,
    pair: DFF<Bits<2>>,
    /// The bytes of this sequence that are still to come.
    left: DFF<Bits<2>>,
    was_midway: DFF<Bit>,
    /// Which way `Sort` goes; ready a clock ahead.
    passing: DFF<Bit>,
    cut: DFF<Bit>,
    fresh: DFF<Bit>,
    midway: Signal<Local, Bit>,
    nibble: Signal<Local, Bits<4>>,
    two_bits: Signal<Local, Bits<2>>,
    address: Signal<Local, Bits<10>>,
    purpose: Purpose,
}

synchronous!(Utf8: rst, received, data, expects_text, ready);

impl Utf8 {
    pub fn new(rom: Rom) -> Self {
        let [branches, leaves] = table(rom).map(|entries| entries.into_iter().map(|entry| entry.to_bits()));
        Self { branches: Optional(Some(branches.into())), leaves: Optional(Some(leaves.into())), ..Self::default() }
    }
}

#[allow(clippy::collapsible_match, reason = "rust-hdl has no match guards")]
impl Logic for Utf8 {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, stage, entry, pair, left, was_midway, passing, cut, fresh);
        if self.pair.q.val().get_bit(1) {
            self.nibble.next = self.data.val().get_bits::<4>(0);
        } else {
            self.nibble.next = self.data.val().get_bits::<4>(4);
        }
        if self.pair.q.val().get_bit(0) {
            self.two_bits.next = self.nibble.val().get_bits::<2>(0);
        } else {
            self.two_bits.next = self.nibble.val().get_bits::<2>(2);
        }
        self.address.next = (bit_cast::<10, 8>(self.entry.q.val()) << 2) | bit_cast::<10, 2>(self.two_bits.val());
        self.branches.clock.next = self.clk.val();
        self.branches.address.next = self.address.val();
        self.leaves.clock.next = self.clk.val();
        self.leaves.address.next = bit_cast::<11, 10>(self.address.val()).replace_bit(10, self.data.val().get_bit(2));

        self.midway.next = self.left.q.val().any();
        self.passing.d.next = !self.expects_text.val();
        self.fresh.d.next = false;
        match self.stage.q.val() {
            Decode::Sort => {
                self.was_midway.d.next = self.midway.val();
                self.left.d.next = 0.into();
                self.stage.d.next = Decode::Look;
                if self.passing.q.val() {
                    self.entry.d.next = self.data.val();
                    self.stage.d.next = Decode::Finish;
                } else if self.cut.q.val() {
                    self.entry.d.next = 0x3F.into();
                    self.stage.d.next = Decode::Finish;
                } else if self.midway.val() {
                    self.pair.d.next = 1.into();
                    self.left.d.next = self.left.q.val() - 1;
                } else {
                    self.entry.d.next = 0.into();
                    if (self.data.val() & 0xE0) == 0xC0 {
                        self.left.d.next = 1.into();
                    } else if (self.data.val() & 0xF0) == 0xE0 {
                        self.left.d.next = 2.into();
                    } else if (self.data.val() & 0xF8) == 0xF0 {
                        self.left.d.next = 3.into();
                    }
                }
            }
            Decode::Look => self.stage.d.next = Decode::Follow,
            Decode::Follow => {
                self.pair.d.next = self.pair.q.val() + 1;
                if self.pair.q.val() == 3 {
                    self.entry.d.next = self.leaves.data.val();
                    self.stage.d.next = Decode::Finish;
                } else {
                    self.entry.d.next = self.branches.data.val();
                    self.stage.d.next = Decode::Look;
                }
            }
            Decode::Finish => {
                self.fresh.d.next = !self.midway.val() && self.ready.val();
                if self.cut.q.val() && self.ready.val() {
                    self.stage.d.next = Decode::Again;
                } else if self.midway.val() || self.ready.val() {
                    self.stage.d.next = Decode::Listen;
                }
            }
            Decode::Again => {
                self.cut.d.next = false;
                if self.ready.val() && !self.fresh.q.val() {
                    self.stage.d.next = Decode::Sort;
                }
            }
            _ => {
                self.cut.d.next = self.midway.val() && ((self.data.val() & 0xC0) != 0x80);
                if self.received.val() {
                    self.stage.d.next = Decode::Sort;
                }
            }
        }
        if self.rst.val() {
            self.stage.d.next = Decode::Listen;
            self.pair.d.next = 0.into();
            self.left.d.next = 0.into();
        }

        self.busy.next = (self.stage.q.val() != Decode::Listen) || self.fresh.q.val();
        self.decoded.next = self.fresh.q.val();
        self.code.next = self.entry.q.val();
        self.literal.next = self.was_midway.q.val();
    }
}
