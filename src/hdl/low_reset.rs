//! The reset of a core that is built with `--reset low`.

use super::parts::purpose;
use rust_hdl::prelude::*;

purpose!("the reset, which is active low at the port.");

#[derive(LogicBlock, Default)]
pub struct LowReset {
    pub rstn: Signal<In, Bit>,
    pub rst: Signal<Out, Bit>,
    purpose: Purpose,
}

impl Logic for LowReset {
    #[hdl_gen]
    fn update(&mut self) {
        self.rst.next = !self.rstn.val();
    }
}
