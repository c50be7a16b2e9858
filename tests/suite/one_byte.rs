//! The timing diagram in docs/design.md is drawn from a simulation. When the test fails, it prints the new one.

use crate::common::*;
use hd44780_hdl::{Bench, Config, Controller, Frequency, Time};
use rust_hdl::prelude::*;
use std::collections::HashMap;

/// Each row's label, and its signal in the design.
const ROWS: [(&str, &str); 11] = [
    ("cmd_valid", "top.cmd_valid"),
    ("timer.due", "top.master.timer.due"),
    ("prescaler.tick", "top.master.link.prescaler.tick"),
    ("sequencer.active", "top.master.sequencer.active"),
    ("sequencer.low", "top.master.sequencer.low"),
    ("prescaler.load", "top.master.link.prescaler.load"),
    ("prescaler.rise", "top.master.link.prescaler.rise"),
    ("lcd_rs", "top.lcd_rs"),
    ("lcd_db_o", "top.lcd_db_o"),
    ("lcd_e", "top.lcd_e"),
    ("cmd_ready", "top.cmd_ready"),
];
const LABEL_WIDTH: usize = 18;
const CHARACTERS_PER_CLOCK: usize = 3;
/// Clocks that are shown before `cmd_valid` rises, and after `cmd_ready` has fallen.
const MARGIN: usize = 2;

/// Every signal's value on one clock, by its path.
#[derive(Default)]
struct Snapshot {
    scopes: Vec<String>,
    values: HashMap<String, VCDValue>,
}

impl Probe for Snapshot {
    fn visit_start_scope(&mut self, name: &str, _: &dyn Block) {
        self.scopes.push(name.to_owned());
    }

    fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
        self.values.insert(format!("{}.{name}", self.scopes.join(".")), signal.vcd());
    }

    fn visit_end_scope(&mut self, _: &str, _: &dyn Block) {
        self.scopes.pop();
    }
}

/// One clock of a row. A line is drawn high or low, and a bus as its value in hex wherever that is new.
fn cell(value: &VCDValue, before: Option<&VCDValue>) -> String {
    let high = VCDValue::from(true);
    match value {
        VCDValue::Single(_) if *value == high => "‾".repeat(CHARACTERS_PER_CLOCK),
        VCDValue::Single(_) => "_".repeat(CHARACTERS_PER_CLOCK),
        VCDValue::Vector(bits) if before != Some(value) => {
            let number = bits.iter().fold(0, |number, &bit| number * 2 + u32::from(VCDValue::Single(bit) == high));
            format!("|{number:X}=")
        }
        _ => "=".repeat(CHARACTERS_PER_CLOCK),
    }
}

#[test]
fn the_design_page_shows_a_byte_as_the_controller_sends_it() {
    let mut config = Config::default();
    config.clock = Frequency::mhz(5);
    let controller = Controller::<4>::new(&config).unwrap();
    let mut bench = Bench::new(controller, &config, |core| &mut core.clk, |core| core).unwrap();
    bench.run(Time::ms(100)).unwrap();
    bench.design.cmd_rs.next = true;
    bench.design.cmd_data.next = u64::from(b'H').into();

    // As a clocked host does, this one changes `cmd_valid` just after an edge.
    let mut clocks = Vec::new();
    let mut step = |bench: &mut Bench<Controller<4>>, is_valid: bool| {
        bench.step().unwrap();
        bench.design.cmd_valid.next = is_valid;
        assert!(simulate(&mut bench.design, 100));
        let mut snapshot = Snapshot::default();
        bench.design.accept("top", &mut snapshot);
        clocks.push(snapshot.values);
    };
    (0..MARGIN).for_each(|_| step(&mut bench, false));
    while !bench.design.cmd_ready.val() {
        step(&mut bench, true);
    }
    (0..MARGIN).for_each(|_| step(&mut bench, false));
    assert_eq!(bench.run(Time::ms(1)).unwrap().glass().rows[0].trim_end(), "H");

    let mut diagram = String::new();
    for (label, path) in ROWS {
        let values = Vec::from_iter(clocks.iter().map(|clock| &clock[path]));
        let cells =
            values.iter().enumerate().map(|(at, value)| cell(value, at.checked_sub(1).map(|last| values[last])));
        diagram += &format!("{label:LABEL_WIDTH$}{}\n", String::from_iter(cells));
    }
    assert!(snippets("docs/design.md", "text").contains(&diagram), "docs/design.md should show:\n{diagram}");
}
