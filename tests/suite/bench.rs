//! The public bench, as a user's crate would use it.

use crate::common::{Folder, each, rows};
use crate::rig::config;
use hd44780_hdl::{Backpack, Bench, Bus, Config, LcdPort, Panel, Profile, Rule, Template, Time};
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Parity {
    Even,
    Odd,
}

/// Counts every 20 ms.
#[derive(LogicBlock)]
pub struct Counter {
    pub clk: Signal<In, Clock>,
    pub lcd: LcdPort<4>,
    panel: Panel<4>,
    tick: Strobe<32>,
    count: DFF<Bits<8>>,
    parity: Signal<Local, Parity>,
}

impl Counter {
    pub fn new(config: &Config, clk: Signal<In, Clock>, lcd: LcdPort<4>) -> Counter {
        let panel = Template::new("Count {n:u8}", config).unwrap().panel().unwrap();
        let tick = Strobe::new(config.clock.as_hz(), 50.0);
        Counter { clk, lcd, panel, tick, count: DFF::default(), parity: Signal::default() }
    }
}

impl Logic for Counter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, count);
        self.tick.clock.next = self.clk.val();
        self.tick.enable.next = true;
        self.count.d.next = self.count.q.val() + self.tick.strobe.val();
        self.parity.next = Parity::Even;
        if self.count.q.val().get_bit(0) {
            self.parity.next = Parity::Odd;
        }
        self.panel.clk.next = self.clk.val();
        self.panel.rst.next = false;
        self.panel.values[0].next = bit_cast::<32, 8>(self.count.q.val());
        self.panel.lcd_db_i.next = 0.into();
        self.lcd.e.next = self.panel.lcd_e.val();
        self.lcd.rs.next = self.panel.lcd_rs.val();
        self.lcd.rw.next = self.panel.lcd_rw.val();
        self.lcd.db.next = self.panel.lcd_db_o.val();
    }
}

/// At 1 MHz, with a repaint every 5 ms.
pub fn quick() -> Config {
    let mut config = config(1_000_000, Bus::Four, Profile::safe(), false);
    config.refresh = Time::ms(5);
    config
}

fn counter(config: &Config) -> Bench<Counter> {
    let design = Counter::new(config, Signal::default(), LcdPort::default());
    Bench::new(design, config, |top| &mut top.clk, |top| &mut top.lcd).unwrap()
}

#[test]
fn a_users_design_runs_for_a_time_and_then_runs_on() {
    let mut bench = counter(&quick());
    assert_eq!(bench.run(Time::ms(55)).unwrap().glass().rows[0].trim_end(), "Count   2");
    assert_eq!(bench.run(Time::ms(20)).unwrap().glass().rows[0].trim_end(), "Count   3");
    assert_eq!((bench.now(), bench.lcd.violations()), (Time::ms(75), &[][..]));
}

#[test]
fn a_design_that_is_clocked_faster_than_it_was_made_for_breaks_limits() {
    let (design, mut faster) = (Counter::new(&quick(), Signal::default(), LcdPort::default()), quick());
    faster.clock = hd44780_hdl::Frequency::mhz(4);
    let mut bench = Bench::new(design, &faster, |top| &mut top.clk, |top| &mut top.lcd).unwrap();
    let lcd = bench.run(Time::ms(10)).unwrap();
    assert!(lcd.violations().iter().any(|violation| violation.rule == Rule::PowerOn));
}

#[test]
fn the_waveform_is_small_and_wellen_sigrok_and_check_read_it() {
    let (folder, mut bench) = (Folder::new(), counter(&quick()));
    bench.watch("count", |top| top.count.q.val()).unwrap();
    bench.watch("wide", |top| top.panel.values[0].val()).unwrap();
    bench.run(Time::ms(30)).unwrap();
    bench.watch("parity", |top| top.parity.val()).unwrap();
    bench.run(Time::ms(45)).unwrap();
    bench.write_vcd(folder.path("lcd.vcd")).unwrap();
    assert!(folder.read("lcd.vcd").len() < 20_000);

    let mut wave = wellen::simple::read(folder.path("lcd.vcd")).unwrap();
    let mut values = |name: &str| {
        let hierarchy = wave.hierarchy();
        let signal = hierarchy[hierarchy.lookup_var(&["top"], name).unwrap()].signal_ref();
        wave.load_signals(&[signal]);
        Vec::from_iter(wave.get_signal(signal).unwrap().iter_changes().map(|(_, value)| value.to_string()))
    };
    assert_eq!(values("count"), ["00000000", "00000001", "00000010", "00000011"]);
    assert_eq!(values("parity"), ["Odd", "Even", "Odd"]);
    assert!(values("instruction").iter().any(|text| text.contains("Clear")));

    let pulses = folder.tool(
        "sigrok-cli",
        "-I vcd:downsample=100 -i lcd.vcd -P counter:data=lcd_e:data_edge=rising -A counter=edge_count",
        &[],
    );
    let wake_up_nibbles = 4;
    assert_eq!(pulses.lines().count(), 2 * bench.lcd.accesses().len() - wake_up_nibbles);

    let report = folder.run("check lcd.vcd --set power-on=10ms --json").ok().json();
    assert_eq!((rows(&report), each(&report["diagnoses"], "id")), (vec!["Count   3", ""], vec![]));
}

#[test]
fn a_core_by_itself_is_answered_when_it_reads_and_behind_a_backpack() {
    for (busy_flag, backpack) in [(true, None), (false, Some(Backpack::Mjkdz))] {
        let (folder, mut config) = (Folder::new(), quick());
        (config.busy_flag, config.backpack) = (busy_flag, backpack);
        let panel = Template::new("Hi", &config).unwrap().panel::<4>().unwrap();
        let mut bench = Bench::new(panel, &config, |panel| &mut panel.clk, |panel| panel).unwrap();
        assert_eq!(bench.run(Time::ms(70)).unwrap().glass().rows[0].trim_end(), "Hi");
        assert_eq!((bench.design.fault.val(), bench.lcd.violations()), (false, &[][..]));
        bench.write_vcd(folder.path("lcd.vcd")).unwrap();
        assert_eq!(rows(&folder.run("check lcd.vcd --set power-on=10ms --json").ok().json()), ["Hi", ""]);
    }
}

#[derive(LogicBlock, Default)]
pub struct Unfinished {
    pub clk: Signal<In, Clock>,
    pub lcd: LcdPort<4>,
}

impl Logic for Unfinished {
    #[hdl_gen]
    fn update(&mut self) {
        self.lcd.e.next = false;
        self.lcd.db.next = 0.into();
    }
}

#[test]
fn mistakes_are_errors_that_name_the_cause() {
    let unfinished = Bench::new(Unfinished::default(), &quick(), |top| &mut top.clk, |top| &mut top.lcd);
    assert!(unfinished.err().unwrap().to_string().contains("nothing drives lcd.rs, lcd.rw;"));
    let mut bench = counter(&quick());
    for (name, reason) in [("lcd_e", "already"), ("a $end", "letters, digits"), ("", "letters, digits")] {
        assert!(bench.watch(name, |top| top.count.q.val()).unwrap_err().to_string().contains(reason));
    }
    assert!(bench.write_vcd(Folder::new().path("no/lcd.vcd")).unwrap_err().to_string().contains("no folder"));
}
