//! A Wishbone slave for classic cycles.
//!
//! A master may abandon a cycle, so each is copied: it then happens whole or not at all, and gets no ACK.

use super::access::{Reply, Request};
use crate::hdl::parts::purpose;
use rust_hdl::prelude::*;

purpose!("the Wishbone port; it copies each cycle, since a master may abandon one.");

#[derive(LogicBlock, Default)]
pub struct Wishbone {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub wb_cyc: Signal<In, Bit>,
    pub wb_stb: Signal<In, Bit>,
    pub wb_we: Signal<In, Bit>,
    pub wb_adr: Signal<In, Bits<9>>,
    pub wb_sel: Signal<In, Bits<4>>,
    pub wb_dat_i: Signal<In, Bits<32>>,
    pub wb_dat_o: Signal<Out, Bits<32>>,
    pub wb_ack: Signal<Out, Bit>,

    pub request: Signal<Out, Request>,
    pub reply: Signal<In, Reply>,

    asking: DFF<Bit>,
    writes: DFF<Bit>,
    address: DFF<Bits<7>>,
    strobes: DFF<Bits<4>>,
    data: DFF<Bits<32>>,
    wanted: Signal<Local, Bit>,
    done: Signal<Local, Bit>,
    purpose: Purpose,
}

impl Logic for Wishbone {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, asking, writes, address, strobes, data);
        self.wanted.next = self.wb_cyc.val() && self.wb_stb.val() && !self.rst.val();
        self.done.next = self.reply.val().written || self.reply.val().answered;
        if self.asking.q.val() {
            self.asking.d.next = self.wanted.val() && !self.done.val();
        } else if self.wanted.val() && !self.reply.val().busy {
            self.asking.d.next = true;
            self.writes.d.next = self.wb_we.val();
            self.address.d.next = self.wb_adr.val().get_bits::<7>(2);
            self.strobes.d.next = self.wb_sel.val();
            self.data.d.next = self.wb_dat_i.val();
        }
        self.request.next.write = self.asking.q.val() && self.wanted.val() && self.writes.q.val();
        self.request.next.read = self.asking.q.val() && self.wanted.val() && !self.writes.q.val();
        self.request.next.write_address = self.address.q.val();
        self.request.next.read_address = self.address.q.val();
        self.request.next.strobes = self.strobes.q.val();
        self.request.next.data = self.data.q.val();
        self.wb_dat_o.next = self.reply.val().data;
        self.wb_ack.next = self.asking.q.val() && self.wanted.val() && self.done.val();
    }
}
