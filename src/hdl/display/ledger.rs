//! What the LCD already holds: the byte last sent for each buffer address, and where its
//! address counter points.
//!
//! A block RAM is sixteen bits wide, so the spare half of each word carries that address's
//! route (see [`super::map::route`]) and no logic has to know the module's geometry.

use super::map::{ROUTE_CONTROL, ROUTE_CURSOR, ROUTE_END, route};
use crate::device::Geometry;
use crate::hdl::eager::synchronous;
use crate::hdl::memory::Ram;
use crate::hdl::parts::{Fixed, Optional, purpose};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
struct Entry {
    sent: Bits<8>,
    route: Bits<8>,
}

/// A route, decoded.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Kind {
    /// A cell or a glyph row.
    pub addressed: Bit,
    pub cell: Bit,
    pub cursor: Bit,
    pub control: Bit,
    pub end: Bit,
}

purpose!("what the LCD was last sent, beside the LCD address of each cell.");

#[derive(LogicBlock, Default)]
pub struct Ledger {
    pub clk: Signal<In, Clock>,
    pub index: Signal<In, Bits<8>>,
    /// Look up `value`, the cursor's cell, instead of `index`.
    pub indirect: Signal<In, Bit>,
    /// The second chip of a 40x4.
    pub lower: Signal<In, Bit>,
    pub value: Signal<In, Bits<8>>,

    /// One clock after the index.
    pub route: Signal<Out, Bits<8>>,
    /// What kind of route it is; one clock after `route`.
    pub kind: Signal<Out, Kind>,
    /// `value` is not what was last sent; one clock after `value`.
    pub differs: Signal<Out, Bit>,
    /// The address counter is already at `route`; one clock after `route`.
    pub in_place: Signal<Out, Bit>,

    /// `value` has been sent. The entry's outputs are undefined afterwards.
    pub record: Signal<In, Bit>,
    /// The address counter is at `route`, or with `record` one past it.
    pub moved: Signal<In, Bit>,
    /// The address counter is unknown.
    pub forget: Signal<In, Bit>,

    upper_ram: Ram<Entry, 8>,
    lower_ram: Optional<Ram<Entry, 8>>,
    decoded: DFF<Kind>,
    changed: DFF<Bit>,
    /// As a Set Address instruction; zero matches no route that is looked for.
    counter: DFF<Bits<8>>,
    matched: DFF<Bit>,
    address: Signal<Local, Bits<8>>,
    found: Signal<Local, Entry>,
    updated: Signal<Local, Entry>,
    /// The route may be a mark. One that the cursor points at means nothing.
    marked: Signal<Local, Bit>,

    route_cursor: Fixed<Bits<8>>,
    route_control: Fixed<Bits<8>>,
    route_end: Fixed<Bits<8>>,
    purpose: Purpose,
}

synchronous!(Ledger: index, indirect, lower, value, record, moved, forget);

impl Ledger {
    pub fn new(geometry: Geometry) -> Self {
        let ram = |chip: usize| {
            let entry = |address: u8| Entry { sent: 0.into(), route: route(geometry, chip, address).to_bits() };
            Ram::from((0..=255).map(entry))
        };
        Self {
            upper_ram: ram(0),
            lower_ram: Optional((geometry.chips() == 2).then(|| ram(1))),
            route_cursor: Fixed::number(ROUTE_CURSOR.into()),
            route_control: Fixed::number(ROUTE_CONTROL.into()),
            route_end: Fixed::number(ROUTE_END.into()),
            ..Self::default()
        }
    }
}

impl Logic for Ledger {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, decoded, changed, counter, matched);
        if self.indirect.val() {
            self.address.next = self.value.val();
        } else {
            self.address.next = self.index.val();
        }
        self.upper_ram.read_clock.next = self.clk.val();
        self.upper_ram.read_address.next = self.address.val();
        self.found.next = self.upper_ram.read_data.val();
        for _once in 0..self.lower_ram.count() {
            self.lower_ram.read_clock.next = self.clk.val();
            self.lower_ram.read_address.next = self.address.val();
            if self.lower.val() {
                self.found.next = self.lower_ram.read_data.val();
            }
        }
        self.route.next = self.found.val().route;

        self.updated.next.sent = self.value.val();
        self.updated.next.route = self.route.val();
        self.upper_ram.write_clock.next = self.clk.val();
        self.upper_ram.write_address.next = self.index.val();
        self.upper_ram.write_data.next = self.updated.val();
        self.upper_ram.write_enable.next = self.record.val() && !self.lower.val();
        for _once in 0..self.lower_ram.count() {
            self.lower_ram.write_clock.next = self.clk.val();
            self.lower_ram.write_address.next = self.index.val();
            self.lower_ram.write_data.next = self.updated.val();
            self.lower_ram.write_enable.next = self.record.val() && self.lower.val();
        }

        self.marked.next = !self.indirect.val() && !(self.route.val() & 0xC0).any();
        self.decoded.d.next.addressed = (self.route.val() & 0xC0).any();
        self.decoded.d.next.cell = self.route.val().get_bit(7);
        self.decoded.d.next.cursor = self.marked.val() && (self.route.val() & self.route_cursor.val()).any();
        self.decoded.d.next.control = self.marked.val() && (self.route.val() & self.route_control.val()).any();
        self.decoded.d.next.end = self.marked.val() && (self.route.val() & self.route_end.val()).any();
        self.changed.d.next = self.found.val().sent != self.value.val();
        self.matched.d.next = self.counter.q.val() == self.route.val();
        if self.forget.val() {
            self.counter.d.next = 0.into();
        } else if self.moved.val() {
            // No carry into bit 7: the end of CGRAM does not lead to DDRAM.
            self.counter.d.next = (self.route.val() & 0x80) | ((self.route.val() + self.record.val()) & 0x7F);
        }
        self.kind.next = self.decoded.q.val();
        self.differs.next = self.changed.q.val();
        self.in_place.next = self.matched.q.val();
    }
}
