//! An Avalon-MM agent with no read latency. `waitrequest` is high, also when idle, until an access is over.

use super::access::{Reply, Request};
use crate::hdl::parts::purpose;
use rust_hdl::prelude::*;

purpose!("the Avalon port.");

#[derive(LogicBlock, Default)]
pub struct Avalon {
    pub avs_address: Signal<In, Bits<7>>,
    pub avs_read: Signal<In, Bit>,
    pub avs_write: Signal<In, Bit>,
    pub avs_byteenable: Signal<In, Bits<4>>,
    pub avs_writedata: Signal<In, Bits<32>>,
    pub avs_readdata: Signal<Out, Bits<32>>,
    pub avs_waitrequest: Signal<Out, Bit>,

    pub request: Signal<Out, Request>,
    pub reply: Signal<In, Reply>,
    purpose: Purpose,
}

impl Logic for Avalon {
    #[hdl_gen]
    fn update(&mut self) {
        self.request.next.write = self.avs_write.val();
        self.request.next.read = self.avs_read.val();
        self.request.next.write_address = self.avs_address.val();
        self.request.next.read_address = self.avs_address.val();
        self.request.next.strobes = self.avs_byteenable.val();
        self.request.next.data = self.avs_writedata.val();
        self.avs_readdata.next = self.reply.val().data;
        self.avs_waitrequest.next = !self.reply.val().written && !self.reply.val().answered;
    }
}
