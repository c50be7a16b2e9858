//! Walks the memory map after any write, and sends the LCD whatever differs from the ledger.
//!
//! Each pass visits every address once, so none can starve the others, and a write during a
//! pass earns another pass, so none is lost. After a reset or a repair the pass sends everything.
//! A 40x4 gets one pass for each chip.

use super::ledger::Kind;
use super::map::GLYPHS;
use crate::device::Config;
use crate::hdl::controller::Command;
use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Fixed, purpose};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Scan {
    Rest,
    /// The buffer and the ledger are read, in two steps.
    Fetch,
    Load,
    /// The control byte becomes an instruction.
    Shape,
    Compare,
    Decide,
    Send,
    Next,
}

purpose!("walks the buffer after any write, and sends whatever differs from the ledger.");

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
    pub kind: Signal<In, Kind>,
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
    offer: DFF<Command>,
    sent: DFF<Bit>,
    started: DFF<Bit>,
    in_step: DFF<Bit>,
    resting: Signal<Local, Bit>,
    /// The LCD needs to hear something about this address; and that begins with Set Address.
    wanted: Signal<Local, Bit>,
    addressing: Signal<Local, Bit>,

    first: Fixed<Bits<8>>,
    dual: Fixed<Bit>,
    heals: Fixed<Bit>,
    purpose: Purpose,
}

synchronous!(Scanner: rst, heal, touched, cursor_shown, value, route, kind, differs, in_place, running, idle, ready);

impl Scanner {
    pub fn new(config: &Config) -> Self {
        Self {
            first: Fixed::number(GLYPHS.into()),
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
        dff_setup!(self, clk, heal_due, repairing, offer, sent, started, in_step);
        self.resting.next = self.state.q.val() == Scan::Rest;
        self.lower.next = self.dual.val() && self.second_chip.q.val();
        self.addressing.next = self.kind.val().addressed && !self.in_place.val();
        if self.placing.q.val() {
            self.wanted.next = self.kind.val().cell && self.cursor_shown.val() && !self.in_place.val();
        } else {
            self.wanted.next =
                (self.kind.val().addressed || self.kind.val().control) && (self.differs.val() || !self.painted.q.val());
        }

        match self.state.q.val() {
            Scan::Fetch => self.state.d.next = Scan::Load,
            Scan::Load => self.state.d.next = Scan::Shape,
            Scan::Shape => self.state.d.next = Scan::Compare,
            Scan::Compare => self.state.d.next = Scan::Decide,
            Scan::Decide => {
                if self.placing.q.val() {
                    self.on_glass.d.next = self.kind.val().cell;
                }
                if self.wanted.val() {
                    self.state.d.next = Scan::Send;
                } else if self.kind.val().cursor {
                    self.state.d.next = Scan::Fetch;
                } else if self.kind.val().end && (self.lower.val() || !self.dual.val()) {
                    self.state.d.next = Scan::Rest;
                } else {
                    self.state.d.next = Scan::Next;
                }
                self.placing.d.next = self.placing.q.val() || self.kind.val().cursor;
                self.painted.d.next =
                    self.painted.q.val() || (self.kind.val().end && (self.lower.val() || !self.dual.val()));
                self.second_chip.d.next = self.lower.val() || self.kind.val().end;
            }
            Scan::Send => {
                // After a Set Address the visit starts again, and now finds the counter in place.
                if self.sent.q.val() && self.addressing.val() {
                    self.state.d.next = Scan::Fetch;
                } else if self.sent.q.val() {
                    self.state.d.next = Scan::Next;
                }
            }
            Scan::Next => {
                self.position.d.next = self.position.q.val() + 1;
                self.placing.d.next = false;
                if self.heal_due.q.val() {
                    self.state.d.next = Scan::Rest;
                } else {
                    self.state.d.next = Scan::Fetch;
                }
            }
            _ => {
                self.position.d.next = self.first.val();
                self.second_chip.d.next = false;
                self.placing.d.next = false;
                if !self.heal_due.q.val() && (self.stale.q.val() || !self.painted.q.val()) {
                    self.state.d.next = Scan::Fetch;
                }
            }
        }

        if self.addressing.val() {
            self.offer.d.next.data = self.route.val();
        } else {
            self.offer.d.next.data = self.value.val();
        }
        self.offer.d.next.rs = self.kind.val().addressed && self.in_place.val();
        self.offer.d.next.read = false;
        self.offer.d.next.e2 = self.lower.val();
        self.sent.d.next = self.ready.val();

        self.stale.d.next = self.touched.val() || (self.stale.q.val() && !self.resting.val());
        self.heal_due.d.next = self.heals.val() && (self.heal.val() || self.heal_due.q.val());
        self.repairing.d.next = self.resting.val() && self.heal_due.q.val() && self.idle.val() && !self.rst.val();
        self.started.d.next = (self.started.q.val() || self.running.val()) && !self.rst.val();
        self.in_step.d.next = self.resting.val()
            && self.painted.q.val()
            && !self.stale.q.val()
            && !self.heal_due.q.val()
            && self.idle.val()
            && !self.rst.val();
        // A reset and a repair both stop the master, and that is all that the walk needs to know.
        if !self.running.val() {
            self.state.d.next = Scan::Rest;
            self.painted.d.next = false;
            self.heal_due.d.next = false;
        }

        self.index.next = self.position.q.val();
        self.fetch.next = (self.state.q.val() == Scan::Fetch) && !self.placing.q.val();
        self.load.next = (self.state.q.val() == Scan::Load) && !self.placing.q.val();
        self.shape.next = (self.state.q.val() == Scan::Shape) && self.kind.val().control;
        self.cursor_here.next = self.on_glass.q.val();
        self.indirect.next = self.placing.q.val();
        self.record.next = self.sent.q.val() && !self.addressing.val();
        self.moved.next = self.sent.q.val() && self.kind.val().addressed;
        // The two chips have an address counter each.
        self.forget.next = !self.running.val() || (self.lower.val() != self.offer.q.val().e2);
        // This stays high for a clock after `ready`; the master starts nothing that soon.
        self.valid.next = self.state.q.val() == Scan::Send;
        self.command.next = self.offer.q.val();
        self.repair.next = self.heals.val() && self.repairing.q.val();
        self.init_done.next = self.started.q.val();
        self.synced.next = self.in_step.q.val();
    }
}
