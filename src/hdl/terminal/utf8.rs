//! Decodes the text in the byte stream from UTF-8, and passes the arguments of commands as they are.

use super::trie::{LEAF, table};
use crate::device::Rom;
use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Fixed, Optional, purpose};
use crate::hdl::tap::mask;
use rust_hdl::prelude::*;

/// The most clocks that decoding adds to a byte.
pub const DECODING_CLOCKS: u64 = 16;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Decode {
    Listen,
    Look,
    Follow,
    Finish,
}

purpose!("decodes UTF-8 by walking a table two bits at a time; the top bit of an entry marks a code.");

#[derive(LogicBlock, Default)]
pub struct Utf8 {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub received: Signal<In, Bit>,
    pub data: Signal<In, Bits<8>>,
    pub expects_text: Signal<In, Bit>,
    pub ready: Signal<In, Bit>,

    /// As the receiver's. `literal` marks a code that came from several bytes.
    pub decoded: Signal<Out, Bit>,
    pub code: Signal<Out, Bits<8>>,
    pub literal: Signal<Out, Bit>,
    pub busy: Signal<Out, Bit>,

    trie: Optional<SyncROM<Bits<11>, 12>>,
    stage: DFF<Decode>,
    /// A node of the table, or at the end a code.
    entry: DFF<Bits<11>>,
    pair: DFF<Bits<2>>,
    /// Part of a sequence has come.
    midway: DFF<Bit>,
    /// The byte cut a sequence short, and is still to be decoded itself.
    again: DFF<Bit>,
    out: DFF<Bits<8>>,
    out_is_literal: DFF<Bit>,
    fresh: DFF<Bit>,
    nibble: Signal<Local, Bits<4>>,
    two_bits: Signal<Local, Bits<2>>,

    address_mask: Fixed<Bits<12>>,
    leaf: Fixed<Bits<11>>,
    purpose: Purpose,
}

synchronous!(Utf8: rst, received, data, expects_text, ready);

impl Utf8 {
    pub fn new(rom: Rom) -> Self {
        let table = table(rom);
        assert!(table.len() <= 1 << 12, "the table fits its ROM");
        Self {
            address_mask: Fixed::number(mask(table.len() as u64 - 1)),
            trie: Optional(Some(table.into_iter().map(bits).into())),
            leaf: Fixed::number(LEAF),
            ..Self::default()
        }
    }
}

impl Logic for Utf8 {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, stage, entry, pair, midway, again, out, out_is_literal, fresh);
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
        self.trie.clock.next = self.clk.val();
        self.trie.address.next = ((bit_cast::<12, 11>(self.entry.q.val()) << 2)
            | bit_cast::<12, 2>(self.two_bits.val()))
            & self.address_mask.val();

        self.fresh.d.next = false;
        match self.stage.q.val() {
            Decode::Look => self.stage.d.next = Decode::Follow,
            Decode::Follow => {
                self.entry.d.next = self.trie.data.val();
                self.pair.d.next = self.pair.q.val() + 1;
                if self.pair.q.val() == 3 {
                    self.stage.d.next = Decode::Finish;
                } else {
                    self.stage.d.next = Decode::Look;
                }
            }
            Decode::Finish => {
                if !(self.entry.q.val() & self.leaf.val()).any() {
                    self.midway.d.next = true;
                    self.stage.d.next = Decode::Listen;
                } else if self.ready.val() {
                    self.out.d.next = bit_cast::<8, 11>(self.entry.q.val());
                    self.out_is_literal.d.next = self.midway.q.val();
                    self.fresh.d.next = true;
                    self.entry.d.next = 0.into();
                    self.midway.d.next = false;
                    self.again.d.next = false;
                    if self.again.q.val() {
                        self.stage.d.next = Decode::Look;
                    } else {
                        self.stage.d.next = Decode::Listen;
                    }
                }
            }
            _ => {
                if self.received.val() && !self.expects_text.val() {
                    self.entry.d.next = self.leaf.val() | bit_cast::<11, 8>(self.data.val());
                    self.stage.d.next = Decode::Finish;
                } else if self.received.val() && self.midway.q.val() && ((self.data.val() & 0xC0) != 0x80) {
                    self.entry.d.next = self.leaf.val() | 0x3F;
                    self.again.d.next = true;
                    self.stage.d.next = Decode::Finish;
                } else if self.received.val() {
                    self.stage.d.next = Decode::Look;
                }
            }
        }
        if self.rst.val() {
            self.stage.d.next = Decode::Listen;
            self.entry.d.next = 0.into();
            self.pair.d.next = 0.into();
            self.midway.d.next = false;
            self.again.d.next = false;
        }

        self.busy.next = (self.stage.q.val() != Decode::Listen) || self.fresh.q.val();
        self.decoded.next = self.fresh.q.val();
        self.code.next = self.out.q.val();
        self.literal.next = self.out_is_literal.q.val();
    }
}
