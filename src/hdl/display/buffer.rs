//! What the host wants shown: a block RAM that takes a write on every clock.
//!
//! A block RAM's answer is undefined when the word is being written, and a host may write one
//! word for ever. So a read takes two clocks: on `fetch`, `value` takes the byte being written,
//! and on `load` it takes the RAM's answer unless that write was to the word being read.

use super::map::{CONTROL, CURSOR, GLYPHS, initial};
use crate::device::Geometry;
use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Fixed, comment};
use crate::hdl::tap::Window;
use rust_hdl::prelude::*;

/// The host's write port.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct BufferWrite {
    pub data: Bits<8>,
    pub address: Bits<8>,
    pub enable: Bit,
}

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

    ram: RAM<Bits<8>, 8>,
    held: DFF<Bits<8>>,
    collided: DFF<Bit>,
    shown: DFF<Bit>,

    head_mask: Fixed<Bits<8>>,
    tail_mask: Fixed<Bits<8>>,
    tail: Fixed<Bits<8>>,
    cursor: Fixed<Bits<8>>,
    control: Fixed<Bits<8>>,
    glyphs: Fixed<Bits<8>>,
}

synchronous!(Buffer: write, index, fetch, load, shape, cursor_here);

impl Buffer {
    pub fn new(geometry: Geometry) -> Self {
        // Every module's cells fill at most two windows, which cost far less than a `<`.
        let last = geometry.cells() as u64 - 1;
        let head = Window::within(0, last).expect("a module has cells");
        let tail = Window::within(head.length, last).unwrap_or(head);
        Self {
            ram: (0..=255).map(|address| initial(address).to_bits()).into(),
            head_mask: Fixed::number(head.mask(0xFF)),
            tail_mask: Fixed::number(tail.mask(0xFF)),
            tail: Fixed::number(tail.first),
            cursor: Fixed::number(CURSOR.into()),
            control: Fixed::number(CONTROL.into()),
            glyphs: Fixed::number(GLYPHS.into()),
            ..Self::default()
        }
    }
}

impl Logic for Buffer {
    #[hdl_gen]
    fn update(&mut self) {
        comment!("what the host wants shown.");
        dff_setup!(self, clk, held, collided, shown);
        self.ram.write_clock.next = self.clk.val();
        self.ram.write_enable.next = self.write.val().enable;
        self.ram.write_address.next = self.write.val().address;
        self.ram.write_data.next = self.write.val().data;
        self.ram.read_clock.next = self.clk.val();
        self.ram.read_address.next = self.index.val();

        self.touched.next = self.write.val().enable
            && (((self.write.val().address & self.head_mask.val()) == 0)
                || ((self.write.val().address & self.tail_mask.val()) == self.tail.val())
                || (self.write.val().address == self.cursor.val())
                || (self.write.val().address == self.control.val())
                || ((self.write.val().address & self.glyphs.val()) == self.glyphs.val()));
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
