//! The display core's registers: a word goes to it a byte a clock, and is read back from a copy.

use super::access::{Reply, Request, STATUS, size_word};
use crate::device::Geometry;
use crate::hdl::display::{Decoder, map};
use crate::hdl::memory::Ram;
use crate::hdl::parts::{Fixed, Optional, purpose};
use rust_hdl::prelude::*;

purpose!("passes a word to the buffer a byte a clock, and reads one back from a copy.");

#[derive(LogicBlock, Default)]
pub struct TextRegisters {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub request: Signal<In, Request>,
    pub reply: Signal<Out, Reply>,

    pub wr_en: Signal<Out, Bit>,
    pub wr_addr: Signal<Out, Bits<8>>,
    pub wr_data: Signal<Out, Bits<8>>,
    pub synced: Signal<In, Bit>,
    pub init_done: Signal<In, Bit>,
    pub fault: Signal<In, Bit>,

    /// The whole map, with the fixed bytes of the status word.
    copy: Optional<Ram<Bits<8>, 9>>,
    copied: Decoder,
    writing: DFF<Bit>,
    reading: DFF<Bit>,
    lane: DFF<Bits<2>>,
    /// The copy's answer is a byte of the word that is being read; and it is the status byte.
    collecting: DFF<Bit>,
    at_status: DFF<Bit>,
    written: DFF<Bit>,
    answered: DFF<Bit>,
    word: DFF<Bits<32>>,
    /// Parts of the request; Verilog cannot take a part of a part.
    write_data: Signal<Local, Bits<32>>,
    enables: Signal<Local, Bits<4>>,
    write_address: Signal<Local, Bits<7>>,
    busy: Signal<Local, Bit>,
    half: Signal<Local, Bits<16>>,
    strobes: Signal<Local, Bits<2>>,
    strobe: Signal<Local, Bit>,
    flags: Signal<Local, Bits<8>>,

    status: Fixed<Bits<7>>,
    purpose: Purpose,
}

impl TextRegisters {
    pub fn new(geometry: Geometry) -> Self {
        let start = |address: u64| match (u8::try_from(address), address - address % 4) {
            (Ok(address), _) if map::holds(geometry, address) => map::initial(address),
            (_, STATUS) => size_word(geometry).to_le_bytes()[address as usize % 4],
            _ => 0,
        };
        Self {
            copy: Optional(Some((0..512).map(|address| start(address).to_bits()).into())),
            copied: Decoder::new(geometry),
            status: Fixed::number(STATUS / 4),
            ..Self::default()
        }
    }
}

impl Logic for TextRegisters {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, writing, reading, lane, collecting, at_status, written, answered, word);
        self.write_data.next = self.request.val().data;
        self.enables.next = self.request.val().strobes;
        self.write_address.next = self.request.val().write_address;
        self.busy.next = self.writing.q.val()
            || self.reading.q.val()
            || self.collecting.q.val()
            || self.written.q.val()
            || self.answered.q.val();
        if self.writing.q.val() || self.reading.q.val() {
            self.lane.d.next = self.lane.q.val() + 1;
        } else {
            self.lane.d.next = 0.into();
        }
        self.writing.d.next = !self.rst.val()
            && ((self.writing.q.val() && (self.lane.q.val() != 3)) || (!self.busy.val() && self.request.val().write));
        self.reading.d.next = !self.rst.val()
            && ((self.reading.q.val() && (self.lane.q.val() != 3))
                || (!self.busy.val() && !self.request.val().write && self.request.val().read));
        self.written.d.next = !self.rst.val() && self.writing.q.val() && (self.lane.q.val() == 3);
        self.collecting.d.next = !self.rst.val() && self.reading.q.val();
        self.answered.d.next = !self.rst.val() && self.collecting.q.val() && !self.reading.q.val();

        if self.lane.q.val().get_bit(1) {
            self.half.next = self.write_data.val().get_bits::<16>(16);
            self.strobes.next = self.enables.val().get_bits::<2>(2);
        } else {
            self.half.next = self.write_data.val().get_bits::<16>(0);
            self.strobes.next = self.enables.val().get_bits::<2>(0);
        }
        if self.lane.q.val().get_bit(0) {
            self.wr_data.next = self.half.val().get_bits::<8>(8);
            self.strobe.next = self.strobes.val().get_bit(1);
        } else {
            self.wr_data.next = self.half.val().get_bits::<8>(0);
            self.strobe.next = self.strobes.val().get_bit(0);
        }
        self.wr_en.next = self.writing.q.val() && self.strobe.val() && !self.write_address.val().get_bit(6);
        self.wr_addr.next = (bit_cast::<8, 7>(self.write_address.val()) << 2) | bit_cast::<8, 2>(self.lane.q.val());

        self.copied.address.next = self.wr_addr.val();
        self.copy.write_clock.next = self.clk.val();
        self.copy.write_enable.next = self.wr_en.val() && self.copied.holds.val();
        self.copy.write_address.next = bit_cast::<9, 8>(self.wr_addr.val());
        self.copy.write_data.next = self.wr_data.val();
        self.copy.read_clock.next = self.clk.val();
        self.copy.read_address.next =
            (bit_cast::<9, 7>(self.request.val().read_address) << 2) | bit_cast::<9, 2>(self.lane.q.val());

        self.at_status.d.next = !self.collecting.q.val() && (self.request.val().read_address == self.status.val());
        self.flags.next = 0.into();
        if self.at_status.q.val() {
            self.flags.next = bits::<8>(0)
                .replace_bit(2, self.fault.val())
                .replace_bit(1, self.synced.val())
                .replace_bit(0, self.init_done.val());
        }
        if self.collecting.q.val() {
            self.word.d.next =
                (bit_cast::<32, 8>(self.copy.read_data.val() | self.flags.val()) << 24) | (self.word.q.val() >> 8);
        }

        self.reply.next.busy = self.busy.val();
        self.reply.next.written = self.written.q.val();
        self.reply.next.answered = self.answered.q.val();
        self.reply.next.data = self.word.q.val();
    }
}
