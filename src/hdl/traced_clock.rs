//! Shows a trace the clock that the blocks inside an `Eager` really get.
//!
//! `Eager` gives them a whole pulse at each rising edge, so their clock signals are low whenever a trace looks. This
//! stands between them and the trace. It runs only while a trace is being written.

use rust_hdl::core::type_descriptor::TypeDescriptor;
use rust_hdl::prelude::*;

pub struct WithClock<'a> {
    pub probe: &'a mut dyn Probe,
    pub is_high: bool,
}

impl Probe for WithClock<'_> {
    fn visit_start_scope(&mut self, name: &str, node: &dyn Block) {
        self.probe.visit_start_scope(name, node);
    }

    fn visit_start_namespace(&mut self, name: &str, node: &dyn Block) {
        self.probe.visit_start_namespace(name, node);
    }

    fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
        if matches!(name, "clk" | "clock" | "read_clock" | "write_clock") {
            self.probe.visit_atom(name, &ClockSignal { signal, is_high: self.is_high });
        } else {
            self.probe.visit_atom(name, signal);
        }
    }

    fn visit_end_namespace(&mut self, name: &str, node: &dyn Block) {
        self.probe.visit_end_namespace(name, node);
    }

    fn visit_end_scope(&mut self, name: &str, node: &dyn Block) {
        self.probe.visit_end_scope(name, node);
    }
}

/// `signal`, but for its value in a trace.
struct ClockSignal<'a> {
    signal: &'a dyn Atom,
    is_high: bool,
}

impl Atom for ClockSignal<'_> {
    fn vcd(&self) -> VCDValue {
        self.is_high.into()
    }

    fn bits(&self) -> usize {
        self.signal.bits()
    }

    fn connected(&self) -> bool {
        self.signal.connected()
    }

    fn changed(&self) -> bool {
        self.signal.changed()
    }

    fn kind(&self) -> AtomKind {
        self.signal.kind()
    }

    fn descriptor(&self) -> TypeDescriptor {
        self.signal.descriptor()
    }

    fn id(&self) -> usize {
        self.signal.id()
    }

    fn verilog(&self) -> VerilogLiteral {
        self.signal.verilog()
    }

    fn constraints(&self) -> Vec<PinConstraint> {
        self.signal.constraints()
    }
}
