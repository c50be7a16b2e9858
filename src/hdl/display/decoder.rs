//! Says whether an address is in the display core's map.

use super::map::{CONTROL, CURSOR, GLYPHS};
use crate::device::Geometry;
use crate::hdl::parts::{Fixed, purpose};
use crate::hdl::tap::Window;
use rust_hdl::prelude::*;

purpose!("says whether an address is in the map.");

#[derive(LogicBlock, Default)]
pub struct Decoder {
    pub address: Signal<In, Bits<8>>,
    pub holds: Signal<Out, Bit>,

    head_mask: Fixed<Bits<8>>,
    tail_mask: Fixed<Bits<8>>,
    tail: Fixed<Bits<8>>,
    cursor: Fixed<Bits<8>>,
    control: Fixed<Bits<8>>,
    glyphs: Fixed<Bits<8>>,
    purpose: Purpose,
}

impl Decoder {
    pub fn new(geometry: Geometry) -> Self {
        // Every module's cells fill at most two windows, which cost far less than a `<`.
        let last = geometry.cells() as u64 - 1;
        let head = Window::within(0, last).expect("a module has cells");
        let tail = Window::within(head.length, last).unwrap_or(head);
        Self {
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

impl Logic for Decoder {
    #[hdl_gen]
    fn update(&mut self) {
        self.holds.next = ((self.address.val() & self.head_mask.val()) == 0)
            || ((self.address.val() & self.tail_mask.val()) == self.tail.val())
            || (self.address.val() == self.cursor.val())
            || (self.address.val() == self.control.val())
            || ((self.address.val() & self.glyphs.val()) == self.glyphs.val());
    }
}
