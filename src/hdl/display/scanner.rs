//! Walks the memory map after any write, and sends the LCD whatever differs from the ledger.
//!
//! Each pass visits every address once, so none can starve the others, and a write during a
//! pass earns another pass, so none is lost. After a reset or a repair the pass sends everything.
//! A 40x4 gets one pass for each chip.

use super::map::{GLYPHS, ROUTE_CONTROL, ROUTE_CURSOR, ROUTE_END};
use crate::device::Config;
use crate::hdl::controller::Command;
use crate::hdl::eager::synchronous;
use crate::hdl::parts::Fixed;
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Scan {
    Rest,
    Fetch,
    Load,
    Route,
    Compare,
    Decide,
    SetAddress,
    Write,
    Next,
    Repair,
}

#[derive(LogicBlock, Default)]
pub struct Scanner {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub heal: Signal<In, Bit>,
    pub init_done: Signal<Out, Bit>,
    pub synced: Signal<Out, Bit>,

    // The buffer; its ports of the same names say what these mean.
    pub touched: Signal<In, Bit>,
    pub cursor_shown: Signal<In, Bit>,
    pub value: Signal<In, Bits<8>>,
    pub index: Signal<Out, Bits<8>>,
    pub fetch: Signal<Out, Bit>,
    pub load: Signal<Out, Bit>,
    pub shape: Signal<Out, Bit>,
    pub cursor_here: Signal<Out, Bit>,

    // The ledger.
    pub route: Signal<In, Bits<8>>,
    pub differs: Signal<In, Bit>,
    pub in_place: Signal<In, Bit>,
    pub indirect: Signal<Out, Bit>,
    pub lower: Signal<Out, Bit>,
    pub record: Signal<Out, Bit>,
    pub moved: Signal<Out, Bit>,
    pub forget: Signal<Out, Bit>,

    // The master.
    pub running: Signal<In, Bit>,
    pub idle: Signal<In, Bit>,
    pub ready: Signal<In, Bit>,
    pub valid: Signal<Out, Bit>,
    pub command: Signal<Out, Command>,
    pub repair: Signal<Out, Bit>,

    state: DFF<Scan>,
    position: DFF<Bits<8>>,
    second_chip: DFF<Bit>,
    /// The visit is to the cursor's cell, to place the cursor there.
    placing: DFF<Bit>,
    on_glass: DFF<Bit>,
    /// A write has come since this pass began.
    stale: DFF<Bit>,
    /// The ledger can be trusted.
    painted: DFF<Bit>,
    heal_due: DFF<Bit>,
    repairing: DFF<Bit>,
    offering: DFF<Bit>,
    offer: DFF<Command>,
    sent: DFF<Bit>,
    recording: DFF<Bit>,
    started: DFF<Bit>,
    in_step: DFF<Bit>,
    /// The route is a Set Address instruction, not a mark.
    addressed: Signal<Local, Bit>,
    resting: Signal<Local, Bit>,

    first: Fixed<Bits<8>>,
    route_cursor: Fixed<Bits<8>>,
    route_control: Fixed<Bits<8>>,
    route_end: Fixed<Bits<8>>,
    dual: Fixed<Bit>,
    heals: Fixed<Bit>,
}

synchronous!(leaf Scanner: rst, heal, touched, cursor_shown, value, route, differs, in_place, running, idle, ready);

impl Scanner {
    pub fn new(config: &Config) -> Self {
        Self {
            first: Fixed::number(GLYPHS.into()),
            route_cursor: Fixed::number(ROUTE_CURSOR.into()),
            route_control: Fixed::number(ROUTE_CONTROL.into()),
            route_end: Fixed::number(ROUTE_END.into()),
            dual: Fixed::new(config.geometry.chips() == 2),
            heals: Fixed::new(config.heal.is_some()),
            ..Self::default()
        }
    }
}

impl Logic for Scanner {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, state, position, second_chip, placing, on_glass, stale, painted);
        dff_setup!(self, clk, heal_due, repairing, offering, offer, sent, recording, started, in_step);
        self.addressed.next = (self.route.val() & 0xC0) != 0;
        self.resting.next = self.state.q.val() == Scan::Rest;
        self.lower.next = self.dual.val() && self.second_chip.q.val();

        match self.state.q.val() {
            Scan::Rest => {
                self.position.d.next = self.first.val();
                self.second_chip.d.next = false;
                self.placing.d.next = false;
                if self.heal_due.q.val() {
                    self.state.d.next = Scan::Repair;
                } else if self.running.val() && (self.stale.q.val() || !self.painted.q.val()) {
                    self.state.d.next = Scan::Fetch;
                }
            }
            Scan::Fetch => self.state.d.next = Scan::Load,
            Scan::Load => self.state.d.next = Scan::Route,
            Scan::Route => {
                if self.placing.q.val() {
                    self.on_glass.d.next = self.route.val().get_bit(7);
                    if self.route.val().get_bit(7) && self.cursor_shown.val() {
                        self.state.d.next = Scan::Compare;
                    } else {
                        self.state.d.next = Scan::Next;
                    }
                } else if self.addressed.val() || (self.route.val() & self.route_control.val()).any() {
                    self.state.d.next = Scan::Compare;
                } else if (self.route.val() & self.route_cursor.val()).any() {
                    self.placing.d.next = true;
                    self.state.d.next = Scan::Fetch;
                } else if !(self.route.val() & self.route_end.val()).any() {
                    self.state.d.next = Scan::Next;
                } else if self.dual.val() && !self.lower.val() {
                    self.second_chip.d.next = true;
                    self.state.d.next = Scan::Next;
                } else {
                    self.painted.d.next = true;
                    self.state.d.next = Scan::Rest;
                }
            }
            Scan::Compare => self.state.d.next = Scan::Decide,
            Scan::Decide => {
                if !self.placing.q.val() && self.painted.q.val() && !self.differs.val() {
                    self.state.d.next = Scan::Next;
                } else if self.addressed.val() && !self.in_place.val() {
                    self.state.d.next = Scan::SetAddress;
                } else if self.placing.q.val() {
                    self.state.d.next = Scan::Next;
                } else {
                    self.state.d.next = Scan::Write;
                }
            }
            Scan::SetAddress => {
                if self.sent.q.val() && self.placing.q.val() {
                    self.state.d.next = Scan::Next;
                } else if self.sent.q.val() {
                    self.state.d.next = Scan::Write;
                }
            }
            Scan::Write => {
                if self.sent.q.val() {
                    self.state.d.next = Scan::Next;
                }
            }
            Scan::Next => {
                self.position.d.next = self.position.q.val() + 1;
                self.placing.d.next = false;
                if self.heal_due.q.val() {
                    self.state.d.next = Scan::Repair;
                } else {
                    self.state.d.next = Scan::Fetch;
                }
            }
            _ => {
                self.painted.d.next = false;
                if self.repairing.q.val() {
                    self.state.d.next = Scan::Rest;
                }
            }
        }

        self.offering.d.next = ((self.state.q.val() == Scan::SetAddress) || (self.state.q.val() == Scan::Write))
            && !self.ready.val()
            && !self.sent.q.val();
        if self.state.q.val() == Scan::SetAddress {
            self.offer.d.next.data = self.route.val();
        } else {
            self.offer.d.next.data = self.value.val();
        }
        self.offer.d.next.rs = (self.state.q.val() == Scan::Write) && self.addressed.val();
        self.offer.d.next.read = false;
        self.offer.d.next.e2 = self.lower.val();
        self.sent.d.next = self.ready.val();
        self.recording.d.next = self.ready.val() && (self.state.q.val() == Scan::Write);

        self.stale.d.next = self.touched.val() || (self.stale.q.val() && !(self.resting.val() && self.running.val()));
        self.heal_due.d.next =
            self.heals.val() && (self.heal.val() || self.heal_due.q.val()) && !self.repairing.q.val();
        self.repairing.d.next =
            self.heals.val() && (self.state.q.val() == Scan::Repair) && self.idle.val() && !self.repairing.q.val();
        self.started.d.next = self.started.q.val() || self.running.val();
        self.in_step.d.next = self.resting.val()
            && self.painted.q.val()
            && !self.stale.q.val()
            && !self.heal_due.q.val()
            && self.idle.val();
        if self.rst.val() {
            self.state.d.next = Scan::Rest;
            self.painted.d.next = false;
            self.heal_due.d.next = false;
            self.repairing.d.next = false;
            self.offering.d.next = false;
            self.started.d.next = false;
            self.in_step.d.next = false;
        }

        self.index.next = self.position.q.val();
        self.fetch.next = (self.state.q.val() == Scan::Fetch) && !self.placing.q.val();
        self.load.next = (self.state.q.val() == Scan::Load) && !self.placing.q.val();
        self.shape.next = (self.state.q.val() == Scan::Route)
            && !self.addressed.val()
            && (self.route.val() & self.route_control.val()).any();
        self.cursor_here.next = self.on_glass.q.val();
        self.indirect.next = self.placing.q.val();
        self.record.next = self.recording.q.val();
        self.moved.next = self.sent.q.val() && self.addressed.val();
        // The two chips have an address counter each.
        self.forget.next = !self.running.val() || (self.lower.val() != self.offer.q.val().e2);
        self.valid.next = self.offering.q.val();
        self.command.next = self.offer.q.val();
        self.repair.next = self.repairing.q.val();
        self.init_done.next = self.started.q.val();
        self.synced.next = self.in_step.q.val();
    }
}
