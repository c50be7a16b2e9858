//! What keeps a rust-hdl design from silent mistakes.

use crate::bench::{Counter, quick};
use hd44780_hdl::{Bench, Config, LcdPort, Template, Text, Time};
use rust_hdl::prelude::*;

#[test]
fn a_design_states_its_fields_and_an_edit_that_moves_one_is_refused() {
    let panel = |text: &str, fields: &[&str]| Template::new(text, &quick()).unwrap().panel_with_fields::<4>(fields);
    assert_eq!(panel("{a:u8} {b:u8} {a:x}", &["a", "b"]).unwrap().values.len(), 2);
    assert_eq!(panel("{name:char5} {n:u8}", &["name", "name", "n"]).unwrap().values.len(), 3);
    assert!(panel("No field", &[]).is_ok());
    for edited in ["{b:u8} {a:u8}", "{if b:u8}{a:u8}{end}", "{a:u8}", "{a:u8} {b:u8} {c:u1}", "{a:char5} {b:u8}"] {
        let error = panel(edited, &["a", "b"]).err().unwrap().to_string();
        assert!(error.contains(r#"the design wires ["a", "b"]"#), "{error}");
    }
}

#[test]
fn a_templates_warnings_are_public() {
    let warnings = |text: &str| Template::new(text, &Config::default()).unwrap().warnings().unwrap();
    assert!(warnings("{if n:u2>=0}A{else}B{end}")[0].contains("can never show"));
    assert_eq!(warnings("{n:u2}"), [""; 0]);
}

#[derive(LogicBlock)]
struct Sign {
    clk: Signal<In, Clock>,
    text: Text<4>,
}

impl Logic for Sign {
    #[hdl_gen]
    fn update(&mut self) {
        self.text.clk.next = self.clk.val();
        self.text.rst.next = false;
        self.text.lcd_db_i.next = 0.into();
        for i in 16..32 {
            self.text.cells[i].next = 0x2A.into();
        }
    }
}

#[test]
fn a_fixed_row_needs_no_wiring_and_the_other_stays_live() {
    let text = || Text::<4>::new(&quick()).unwrap();
    let bench =
        |text| Bench::new(Sign { clk: Signal::default(), text }, &quick(), |top| &mut top.clk, |top| &mut top.text);
    let mut sign = bench(text().with_fixed_row(0, "21°C").unwrap()).unwrap();
    assert_eq!(sign.run(Time::ms(45)).unwrap().glass().rows, ["21°C            ", "****************"]);
    assert!(bench(text()).err().unwrap().to_string().contains("nothing drives text.cells.0"));

    let folder = crate::common::Folder::new();
    folder.write("top.v", generate_verilog(&sign.design));
    folder.write("bench.v", SIGN_BENCH);
    folder.take("rtl/verilog/hd44780_model.v");
    folder.tool("iverilog", "-o bench bench.v top.v hd44780_model.v", &[]);
    assert!(folder.tool("vvp", "bench", &[]).contains("|21?C            |"));

    for (row, words, reason) in [(2, "", "no row 2"), (0, "Seventeen letters", "17 cells"), (1, "é", "has no")] {
        assert!(text().with_fixed_row(row, words).err().unwrap().to_string().contains(reason));
    }
}

const SIGN_BENCH: &str = "`timescale 1ns/1ps
module bench;
    reg clk = 0;
    always #500 clk = !clk;
    top top(.clk(clk));
    wire [7:0] db = {top.text.lcd_db_o, 4'bz};
    hd44780_model lcd(.e(top.text.lcd_e), .rs(top.text.lcd_rs), .rw(1'b0), .db(db), .violations());
    initial #60e6 $finish;
endmodule";

#[test]
fn in_rust_hdls_own_trace_every_clock_moves_with_the_outer_one() {
    #[derive(Default)]
    struct Clocks(Vec<VCDValue>);
    impl Probe for Clocks {
        fn visit_atom(&mut self, _name: &str, signal: &dyn Atom) {
            self.0.extend((signal.descriptor().name == "clock").then(|| signal.vcd()));
        }
    }
    fn assert_moves<D: Block>(mut design: D, clock: fn(&mut D) -> &mut Signal<In, Clock>) {
        design.connect_all();
        for level in [true, false, true] {
            clock(&mut design).next = level.into();
            assert!(simulate(&mut design, 20));
            let mut clocks = Clocks::default();
            design.accept("top", &mut clocks);
            assert!(clocks.0.len() > 50 && clocks.0.iter().all(|value| *value == level.into()));
        }
    }
    assert_moves(Counter::new(&quick(), Signal::default(), LcdPort::default()), |top| &mut top.clk);
    assert_moves(hd44780_hdl::Terminal::<4>::new(&quick()).unwrap(), |top| &mut top.clk);
}
