//! What the host wants shown: a block RAM that takes a write on every clock.
//!
//! A block RAM's answer is undefined when the word is being written, and a host may write one
//! word for ever. So a read takes two clocks: on `fetch`, `value` takes the byte being written,
//! and on `load` it takes the RAM's answer unless that write was to the word being read.

use super::decoder::Decoder;
use super::map::{CONTROL, initial};
use crate::device::Geometry;
use crate::hdl::eager::synchronous;
use crate::hdl::memory::Ram;
use crate::hdl::parts::{Fixed, purpose};
use rust_hdl::prelude::*;

/// The host's write port.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct BufferWrite {
    pub data: Bits<8>,
    pub address: Bits<8>,
    pub enable: Bit,
}

purpose!("what the host wants shown.");

#[derive(LogicBlock, Default)]
pub struct Buffer {
    pub clk: Signal<In, Clock>,
    pub write: Signal<In, BufferWrite>,
    /// This clock's write is to an address in the map.
    pub touched: Signal<Out, Bit>,
    /// The host wants the underline or the blink.
    pub cursor_shown: Signal<Out, Bit>,

    pub index: Signal<In, Bits<8>>,
    pub fetch: Signal<In, Bit>,
    pub load: Signal<In, Bit>,
    /// Turns `value`, the control byte, into its Display Control instruction.
    pub shape: Signal<In, Bit>,
    /// The cursor's cell is on this chip's glass; if not, `shape` hides the cursor.
    pub cursor_here: Signal<In, Bit>,
    pub value: Signal<Out, Bits<8>>,

    ram: Ram<Bits<8>, 8>,
    decoder: Decoder,
    held: DFF<Bits<8>>,
    collided: DFF<Bit>,
    shown: DFF<Bit>,

    control: Fixed<Bits<8>>,
    purpose: Purpose,
}

synchronous!(Buffer: write, index, fetch, load, shape, cursor_here);

impl Buffer {
    pub fn new(geometry: Geometry) -> Self {
        Self {
            ram: (0..=255).map(|address| initial(address).to_bits()).into(),
            decoder: Decoder::new(geometry),
            control: Fixed::number(CONTROL.into()),
            ..Self::default()
        }
    }
}

impl Logic for Buffer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, held, collided, shown);
        self.ram.write_clock.next = self.clk.val();
        self.ram.write_enable.next = self.write.val().enable;
        self.ram.write_address.next = self.write.val().address;
        self.ram.write_data.next = self.write.val().data;
        self.ram.read_clock.next = self.clk.val();
        self.ram.read_address.next = self.index.val();

        self.decoder.address.next = self.write.val().address;
        self.touched.next = self.write.val().enable && self.decoder.holds.val();
        if self.write.val().enable && (self.write.val().address == self.control.val()) {
            self.shown.d.next = (self.write.val().data & 0x03) != 0;
        }
        self.cursor_shown.next = self.shown.q.val();

        self.collided.d.next = self.write.val().enable && (self.write.val().address == self.index.val());
        if self.shape.val() && self.cursor_here.val() {
            self.held.d.next = (self.held.q.val() & 0x07) | 0x08;
        } else if self.shape.val() {
            self.held.d.next = (self.held.q.val() & 0x04) | 0x08;
        } else if self.fetch.val() {
            self.held.d.next = self.write.val().data;
        } else if self.load.val() && !self.collided.q.val() {
            self.held.d.next = self.ram.read_data.val();
        }
        self.value.next = self.held.q.val();
    }
}
