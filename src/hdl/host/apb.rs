//! An APB4 completer. It adds wait states with `pready`, and never reports an error.

use super::access::{Reply, Request};
use crate::hdl::parts::purpose;
use rust_hdl::prelude::*;

purpose!("the APB port.");

#[derive(LogicBlock, Default)]
pub struct Apb {
    pub psel: Signal<In, Bit>,
    pub penable: Signal<In, Bit>,
    pub pwrite: Signal<In, Bit>,
    pub paddr: Signal<In, Bits<9>>,
    pub pstrb: Signal<In, Bits<4>>,
    pub pwdata: Signal<In, Bits<32>>,
    pub prdata: Signal<Out, Bits<32>>,
    pub pready: Signal<Out, Bit>,
    pub pslverr: Signal<Out, Bit>,

    pub request: Signal<Out, Request>,
    pub reply: Signal<In, Reply>,
    purpose: Purpose,
}

impl Logic for Apb {
    #[hdl_gen]
    fn update(&mut self) {
        self.request.next.write = self.psel.val() && self.penable.val() && self.pwrite.val();
        self.request.next.read = self.psel.val() && self.penable.val() && !self.pwrite.val();
        self.request.next.write_address = self.paddr.val().get_bits::<7>(2);
        self.request.next.read_address = self.paddr.val().get_bits::<7>(2);
        self.request.next.strobes = self.pstrb.val();
        self.request.next.data = self.pwdata.val();
        self.prdata.next = self.reply.val().data;
        self.pready.next = self.reply.val().written || self.reply.val().answered;
        self.pslverr.next = false;
    }
}
