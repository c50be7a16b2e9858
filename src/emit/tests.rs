//! What only the inside of the back end can show; tests/suite/translation.rs has the proofs for the cores.

use super::expr::Expr;
use super::netlist::Netlist;
use super::print::{Front, names, verilog};
use super::tidy::{PASSES, Pass, tidy};
use super::{RamInit, raw::raw, read::read};
use crate::device::{Config, Frequency, Language};
use crate::hdl::Controller;
use rust_hdl::prelude::*;
use std::process::Command;

fn named(name: &str) -> Front {
    Front { name: name.to_owned(), ..Front::default() }
}

fn printed(design: &dyn Block, passes: &[Pass]) -> String {
    let mut netlist = read(design).unwrap();
    tidy(&mut netlist, &PASSES);
    passes.iter().for_each(|pass| pass(&mut netlist));
    verilog::print(&names::module(netlist, &named("tidy"), Language::Verilog), RamInit::Inline)
}

fn compare(tidy: &str, other: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("tidy.v"), tidy).unwrap();
    std::fs::write(folder.path().join("other.v"), other).unwrap();
    let script = concat!(env!("CARGO_MANIFEST_DIR"), "/sim/formal/equal.py");
    let run = Command::new("python3")
        .args([script, "tidy.v", "tidy", "other.v", "other"])
        .current_dir(&folder)
        .output()
        .unwrap();
    assert!(run.status.success(), "yosys is needed: {}", String::from_utf8_lossy(&run.stderr));
    String::from_utf8(run.stdout).unwrap()
}

#[test]
fn the_proof_fails_for_a_pass_with_a_fault() {
    let config = Config { clock: Frequency::mhz(1), ..Config::default() };
    let mut core = Controller::<4>::new(&config).unwrap();
    core.connect_all();
    let narrows_too_far: Pass = |netlist: &mut Netlist| {
        let count = netlist.signals.iter().position(|signal| signal.name == "timer_count").unwrap();
        let width = netlist.signals[count].width - 1;
        netlist.replace(|signal| (signal == count).then_some(Expr::Bits { signal, low: 0, width }));
    };
    assert_eq!(compare(&printed(&core, &[]), &raw(&core, &named("other"))), "equal\n");
    assert_eq!(compare(&printed(&core, &[narrows_too_far]), &raw(&core, &named("other"))), "not proved\n");
}

/// Expressions that rust-hdl's own Verilog gets wrong.
#[derive(LogicBlock, Default)]
struct Traps {
    a: Signal<In, Bits<3>>,
    b: Signal<In, Bits<3>>,
    wraps: Signal<Out, Bit>,
    halved: Signal<Out, Bits<3>>,
    inverted: Signal<Out, Bit>,
    widened: Signal<Out, Bits<5>>,
    replaced: Signal<Out, Bits<3>>,
    masked: Signal<Out, Bit>,
}

impl Logic for Traps {
    #[hdl_gen]
    fn update(&mut self) {
        self.wraps.next = self.a.val() + 1 == self.b.val();
        self.halved.next = (self.a.val() + 1) >> 1;
        self.inverted.next = !self.a.val() == 0;
        self.widened.next = bit_cast::<5, 3>(self.a.val() + self.b.val());
        self.replaced.next = self.a.val().replace_bit(1, !self.b.val().get_bit(0));
        self.masked.next = self.a.val() & self.b.val() == 0;
    }
}

#[test]
fn every_value_has_the_width_that_it_has_in_rust() {
    let mut traps = Traps::default();
    traps.connect_all();
    let mut table =
        "module other(input [2:0] a, b, output reg wraps, inverted, masked, output reg [2:0] halved, replaced, \
        output reg [4:0] widened); always @* case ({a, b})\n"
            .to_owned();
    for inputs in 0..64_u64 {
        (traps.a.next, traps.b.next) = (bits(inputs >> 3), bits(inputs & 7));
        assert!(simulate(&mut traps, 10));
        let flags = [traps.wraps.val(), traps.inverted.val(), traps.masked.val()].map(u8::from);
        let numbers = [traps.halved.val().index(), traps.replaced.val().index(), traps.widened.val().index()];
        table += &format!(
            "{inputs}: {{wraps, inverted, masked, halved, replaced, widened}} = 14'b{}{}{}{:03b}{:03b}{:05b};\n",
            flags[0], flags[1], flags[2], numbers[0], numbers[1], numbers[2]
        );
    }
    table += "endcase endmodule\n";
    assert_eq!(compare(&printed(&traps, &[]), &table), "equal\n");
    assert_eq!(compare(&raw(&traps, &named("tidy")), &table), "not proved\n");
}
