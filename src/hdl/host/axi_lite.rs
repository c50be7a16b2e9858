//! An AXI4-Lite subordinate.
//!
//! It stores no address and no data: it waits for both, and accepts them only when it has used them.
//! Every output is a flip-flop or a constant, and a response that is kept waiting holds up only its own channel.

use super::access::{Reply, Request};
use crate::hdl::parts::purpose;
use rust_hdl::prelude::*;

purpose!("the AXI-Lite port; it accepts an address and its data once it has used them.");

#[derive(LogicBlock, Default)]
pub struct AxiLite {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub s_axi_awaddr: Signal<In, Bits<9>>,
    pub s_axi_awvalid: Signal<In, Bit>,
    pub s_axi_awready: Signal<Out, Bit>,
    pub s_axi_wdata: Signal<In, Bits<32>>,
    pub s_axi_wstrb: Signal<In, Bits<4>>,
    pub s_axi_wvalid: Signal<In, Bit>,
    pub s_axi_wready: Signal<Out, Bit>,
    pub s_axi_bresp: Signal<Out, Bits<2>>,
    pub s_axi_bvalid: Signal<Out, Bit>,
    pub s_axi_bready: Signal<In, Bit>,
    pub s_axi_araddr: Signal<In, Bits<9>>,
    pub s_axi_arvalid: Signal<In, Bit>,
    pub s_axi_arready: Signal<Out, Bit>,
    pub s_axi_rdata: Signal<Out, Bits<32>>,
    pub s_axi_rresp: Signal<Out, Bits<2>>,
    pub s_axi_rvalid: Signal<Out, Bit>,
    pub s_axi_rready: Signal<In, Bit>,

    pub request: Signal<Out, Request>,
    pub reply: Signal<In, Reply>,

    write_response: DFF<Bit>,
    read_response: DFF<Bit>,
    purpose: Purpose,
}

impl Logic for AxiLite {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, write_response, read_response);
        self.write_response.d.next =
            !self.rst.val() && (self.reply.val().written || (self.write_response.q.val() && !self.s_axi_bready.val()));
        self.read_response.d.next =
            !self.rst.val() && (self.reply.val().answered || (self.read_response.q.val() && !self.s_axi_rready.val()));
        self.request.next.write = self.s_axi_awvalid.val() && self.s_axi_wvalid.val() && !self.write_response.q.val();
        self.request.next.read = self.s_axi_arvalid.val() && !self.read_response.q.val();
        self.request.next.write_address = self.s_axi_awaddr.val().get_bits::<7>(2);
        self.request.next.read_address = self.s_axi_araddr.val().get_bits::<7>(2);
        self.request.next.strobes = self.s_axi_wstrb.val();
        self.request.next.data = self.s_axi_wdata.val();
        self.s_axi_awready.next = self.reply.val().written;
        self.s_axi_wready.next = self.reply.val().written;
        self.s_axi_bresp.next = 0.into();
        self.s_axi_bvalid.next = self.write_response.q.val();
        self.s_axi_arready.next = self.reply.val().answered;
        self.s_axi_rdata.next = self.reply.val().data;
        self.s_axi_rresp.next = 0.into();
        self.s_axi_rvalid.next = self.read_response.q.val();
    }
}
