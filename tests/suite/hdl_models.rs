//! The hand-written models in rtl/, in Icarus, Verilator and GHDL, against the Rust model.

use crate::common::{Folder, project};
use fastrand::Rng;
use hd44780_hdl::{Backpack, Bus, Config, Expander, Instruction, Lcd, Pins, Profile, Rule, Time, Violation};
use std::collections::{BTreeSet, HashMap};

/// What the master does from each time on, in ns. Behind a backpack `e` is SCL, and `rs` SDA.
type Traffic = Vec<(u64, Pins)>;

#[derive(Debug, PartialEq)]
struct Seen {
    codes: Vec<u8>,
    display_on: bool,
    rules: BTreeSet<String>,
    /// The upper half of the lines at the end of each read that was long enough.
    reads: Vec<u8>,
    lost_a_write: bool,
}

/// An address and a byte, each with its ACK.
const FIRST_BYTE_CLOCKS: u32 = 18;

fn in_rust(config: &Config, traffic: &Traffic) -> Seen {
    let (mut lcd, mut reads, mut last) = (Lcd::new(config), Vec::new(), Pins::default());
    let mut expander = config.backpack.map(|backpack| Expander::new(backpack, 0x27, Time::ZERO, &mut lcd));
    let (mut rose, mut clocks, mut first_byte) = (0, 0, None);
    for &(ns, pins) in traffic {
        if last.e && last.rw && !pins.e && ns >= rose + 360 && rose > 0 {
            reads.push(lcd.data(Time::ns(ns)) >> (config.bus.width() - 4));
        }
        if pins.e && !last.e && ns > 0 {
            (rose, clocks) = (ns, clocks + 1);
            first_byte = first_byte.or((clocks == FIRST_BYTE_CLOCKS && expander.is_some()).then_some(Time::ns(ns)));
        }
        match &mut expander {
            Some(expander) => expander.update(Time::ns(ns), !pins.e, !pins.rs, &mut lcd),
            None => lcd.update(Time::ns(ns), pins),
        }
        last = pins;
    }
    // Our own cores must leave a backpack's power-on state with E first. Others' drivers need not, here or in `check`.
    let ends_power_on = |violation: &&Violation| {
        matches!(violation.rule, Rule::AddressHold | Rule::Contention)
            && first_byte.is_some_and(|time| violation.time == time + Time::us(4))
    };
    let rules = lcd.violations().iter().filter(|violation| !ends_power_on(violation));
    let (glass, rules) = (lcd.glass(), rules.map(|violation| violation.rule.to_string()).collect());
    let lost_a_write =
        lcd.accesses().iter().any(|access| access.lost && access.instruction != Some(Instruction::ReadData));
    Seen { codes: glass.codes.concat(), display_on: glass.display_on, rules, reads, lost_a_write }
}

fn printed(config: &Config, text: &str) -> Seen {
    let mut seen = Seen {
        codes: vec![b' '; config.geometry.cols() * config.geometry.rows()],
        display_on: false,
        rules: BTreeSet::new(),
        reads: Vec::new(),
        lost_a_write: false,
    };
    for line in text.lines() {
        if line.starts_with("LCD at") {
            (seen.codes, seen.display_on) = (Vec::new(), !line.contains("off"));
        } else if let Some(row) = line.strip_prefix('|') {
            seen.codes.extend(&row.as_bytes()[..row.len() - 1]);
        } else if let Some(rule) = line.strip_prefix("LCD: ") {
            assert!(seen.rules.insert(rule.split(' ').next().unwrap().to_owned()), "named twice: {line}");
        } else if line.contains("a write was lost") {
            assert!(!std::mem::replace(&mut seen.lost_a_write, true), "said twice: {line}");
        } else if let Some(read) = line.strip_prefix("read ") {
            seen.reads.extend(u8::from_str_radix(read, 2));
        }
    }
    assert_eq!(text.contains("violations 0\n"), seen.rules.iter().all(|rule| rule.starts_with("i2c")), "{text}");
    seen
}

/// The modules of played.v, from number 1 on.
const GEOMETRIES: [&str; 5] = ["16x2", "20x4", "16x1", "40x2", "8x1"];

struct Benches(Folder);

impl Benches {
    fn new() -> Benches {
        let folder = Folder::new();
        for (language, ending) in [("verilog", "v"), ("vhdl", "vhd")] {
            for name in ["hd44780", "pcf8574"] {
                folder.take(&format!("rtl/{language}/{name}_model.{ending}"));
            }
            folder.take(&format!("sim/benches/played.{ending}"));
        }
        folder.tool("ghdl", "-a --std=93 -Werror hd44780_model.vhd pcf8574_model.vhd played.vhd", &[]);
        folder.tool("iverilog", "-g2001 -o played played.v hd44780_model.v pcf8574_model.v", &[]);
        folder.verilate_timed("played.v hd44780_model.v pcf8574_model.v");
        Benches(folder)
    }

    /// Returns the rules that were broken.
    #[track_caller]
    fn compare(&self, name: &str, config: &Config, traffic: &Traffic) -> BTreeSet<String> {
        let (mut text, mut last) = (String::new(), 0);
        for &(ns, Pins { e, rs, rw, db, .. }) in traffic {
            let db = db.map_or(String::new(), |db| format!("{db:0width$b}", width = config.bus.width()));
            text += &format!("{} {}{}{}{db:Z<8}\n", ns - last, u8::from(e), u8::from(rs), u8::from(rw));
            last = ns;
        }
        self.0.write("pins.txt", text);
        let (geometry, backpack) = (config.geometry, u8::from(config.backpack.is_some()));
        let module = 1 + GEOMETRIES.iter().position(|&name| name == geometry.to_string()).unwrap();
        let module = format!("+module={}", if backpack == 1 { 0 } else { module });
        let generics = format!("-gCOLS={} -gROWS={} -gBACKPACK={backpack}", geometry.cols(), geometry.rows());
        let mut expected = in_rust(config, traffic);
        let odd = |code: &u8| !(0x20..0x7E).contains(code) || *code == 0x5C;
        let listed: String =
            expected.codes.iter().filter(|code| odd(code)).map(|code| format!(" {code:02x}")).collect();
        expected.codes.iter_mut().filter(|code| odd(code)).for_each(|code| *code = b'?');
        for (tool, text) in [
            ("Icarus", self.0.tool("vvp", &format!("-n played {module}"), &[])),
            ("Verilator", self.0.run_bench(&module)),
            ("GHDL", self.0.tool("ghdl", &format!("--elab-run --std=93 played {generics}"), &[])),
        ] {
            let mut seen = printed(config, &text);
            if expected.rules.contains("contention")
                || expected.rules.contains("address-hold")
                || expected.rules.contains("address-setup")
            {
                seen.reads.clone_from(&expected.reads);
            }
            // Two states cannot show most contention; but none may be reported that is not there.
            if tool == "Verilator" && expected.rules.contains("contention") {
                seen.rules.insert("contention".to_owned());
            }
            assert_eq!(seen, expected, "{name} in {tool}");
            assert!(
                listed.is_empty() || text.rsplit("LCD at").next().unwrap().contains(&format!("?:{listed}\n")),
                "{name} in {tool}"
            );
        }
        expected.rules
    }
}

fn module(bus: Bus, geometry: &str) -> Config {
    let mut config = Config::default();
    (config.bus, config.geometry, config.timing) = (bus, geometry.parse().unwrap(), Profile::hd44780());
    config
}

/// The pins of a VCD, as `check` finds them; `None` if it finds none.
fn recorded(path: &str) -> Option<(Config, Traffic)> {
    let run = Folder::new().run_with("check --json", &[path]);
    let report = (run.status < 2).then(|| run.json())?;
    let mut config = module(if report["bus"] == 8 { Bus::Eight } else { Bus::Four }, "16x2");
    config.backpack = report["backpack"].is_object().then_some(Backpack::Pcf8574);
    // Migen leaves out the header's time unit and its end.
    let mut text = std::fs::read_to_string(path).unwrap();
    if !text.contains("$enddefinitions") {
        text = text.replacen("$dumpvars", "$timescale 1ns $end\n$enddefinitions $end\n#0\n$dumpvars", 1);
    }
    let mut wave = wellen::simple::read_from_reader(std::io::Cursor::new(text)).unwrap();
    let hierarchy = wave.hierarchy();
    let timescale = hierarchy.timescale().unwrap();
    let step = f64::from(timescale.factor) * 10_f64.powi(i32::from(timescale.unit.to_exponent().unwrap()) + 9);
    // Each pin's signal, and which of its bits from the left if it is only one.
    let mut pins = HashMap::new();
    for (pin, name) in report["signals"].as_object().unwrap() {
        let (name, named) = (name.as_str().unwrap(), |name: &str| {
            hierarchy.all_vars().map(|var| &hierarchy[var]).find(|var| var.full_name(hierarchy) == name)
        });
        let place = named(name).map(|var| (var.signal_ref(), None)).unwrap_or_else(|| {
            let (vector, bit) = name.trim_end_matches(']').rsplit_once('[').unwrap();
            let var = named(vector).unwrap();
            (var.signal_ref(), Some(var.index().unwrap().msb().abs_diff(bit.parse().unwrap()) as usize))
        });
        pins.insert(pin.clone(), place);
    }
    wave.load_signals(&pins.values().map(|place| place.0).collect::<Vec<_>>());
    let mut traffic = Traffic::new();
    for (index, &time) in wave.time_table().iter().enumerate() {
        let levels = |pin: &str| {
            let &(signal, bit) = pins.get(pin)?;
            let signal = wave.get_signal(signal).unwrap();
            let text = signal
                .get_offset(index as u32)
                .map_or("x".to_owned(), |at| signal.get_value_at(&at, at.elements - 1).to_string());
            Some(bit.and_then(|bit| text.get(bit..=bit)).unwrap_or(&text).to_owned())
        };
        let lines =
            levels("db").unwrap_or_else(|| (0..8).rev().filter_map(|line| levels(&format!("db{line}"))).collect());
        let db = lines.bytes().take(config.bus.width()).fold(0, |byte, level| byte << 1 | u8::from(level != b'0'));
        let high = |pin: &str| levels(pin).is_some_and(|level| level != "0");
        let (e, rs, rw) =
            (levels("e").is_some_and(|level| level == "1") || high("scl"), high("rs") || high("sda"), high("rw"));
        let ns = (time as f64 * step) as u64;
        traffic.pop_if(|last| last.0 == ns);
        traffic.push((if index == 0 { 0 } else { ns }, Pins { e, rs, rw, db: (!rw).then_some(db), e2: false }));
    }
    Some((config, traffic))
}

#[test]
fn they_agree_with_the_rust_model() {
    let benches = Benches::new();
    agree_on_every_recorded_case(&benches);
    agree_on_random_traffic(&benches);
}

fn agree_on_every_recorded_case(benches: &Benches) {
    let mut compared = 0;
    for file in std::fs::read_dir(project("tests/cases")).unwrap() {
        let path = file.unwrap().path().display().to_string();
        if let Some((config, traffic)) = path.ends_with(".vcd").then(|| recorded(&path)).flatten() {
            benches.compare(&path, &config, &traffic);
            compared += 1;
        }
    }
    assert!(compared >= 24, "{compared}");
}

/// A driver that wakes the LCD, and then sends anything. Now and then one of its times is too short.
fn random_traffic(random: &mut Rng, bus: Bus, sloppiness: u32) -> Traffic {
    let (mut traffic, mut pins, mut now) = (Traffic::new(), Pins { db: Some(0), ..Pins::default() }, 0);
    let mut pulses: Vec<(bool, bool, u8, u64)> =
        [4_100_000, 100_000, 62_000].map(|wait| (false, false, 0x30, wait)).into();
    pulses.extend((bus == Bus::Four).then_some((false, false, 0x20, 62_000)));
    let start = [if bus == Bus::Four { 0x28 } else { 0x38 }, 0x0C].map(|byte| (false, false, byte));
    let any = (0..120).map(|_| match random.u8(..12) {
        0..=5 => (true, false, random.u8(..)),
        6 => (false, true, 0),
        7 => (true, true, 0),
        _ => (
            false,
            false,
            Some(random.u8(..) >> random.u32(..8)).filter(|byte| byte >> 5 != 1 || random.u8(..4) == 0).unwrap_or(0xC3),
        ),
    });
    for (rs, rw, byte) in start.into_iter().chain(any) {
        let wait = if !rs && (1..4).contains(&byte) { 2_200_000 } else { 62_000 };
        pulses.extend((bus == Bus::Four).then_some((rs, rw, byte, 500)));
        pulses.push((rs, rw, if bus == Bus::Four { byte << 4 } else { byte }, wait));
    }
    traffic.push((0, pins));
    let mut after = |least: u64, pins: Pins| {
        now += if random.u32(..1000) < sloppiness { random.u64(0..least) } else { least };
        traffic.pop_if(|last| last.0 == now);
        traffic.push((now, pins));
    };
    after(if sloppiness == 20 { 9_000_000 } else { 40_000_000 }, pins);
    for (index, (rs, rw, byte, wait)) in pulses.into_iter().enumerate() {
        let db = (!rw || (sloppiness == 9 && index % 7 == 0)).then_some(if rw { 0 } else { byte >> (8 - bus.width()) });
        pins = Pins { rs, rw, db: pins.db.and(db), ..pins };
        after(20, pins);
        after(140, Pins { e: true, ..pins });
        pins.db = db;
        after(255, Pins { e: true, ..pins });
        after(195, pins);
        pins = Pins { rs: !rs, db: db.map(|db| db ^ 8), ..pins };
        after(20, pins);
        after(wait, pins);
    }
    traffic
}

fn agree_on_random_traffic(benches: &Benches) {
    let mut rules = BTreeSet::new();
    for seed in 0..60 {
        let mut random = Rng::with_seed(seed);
        let bus = if random.bool() { Bus::Four } else { Bus::Eight };
        let config = module(bus, random.choice(GEOMETRIES).unwrap());
        let sloppiness = [0, 1, 3, 9, 20, 200][seed as usize % 6];
        rules.extend(benches.compare(&format!("seed {seed}"), &config, &random_traffic(&mut random, bus, sloppiness)));
    }
    assert_eq!(rules.len(), 11, "{rules:?}");
}

#[test]
fn a_backpack_s_first_byte_breaks_no_limit() {
    let folder = Folder::new();
    ["sim/benches/first_byte.v", "rtl/verilog/hd44780_model.v", "rtl/verilog/pcf8574_model.v"]
        .iter()
        .for_each(|file| folder.take(file));
    folder.tool("iverilog", "-o bench first_byte.v hd44780_model.v pcf8574_model.v", &[]);
    assert_eq!(folder.tool("vvp", "-n bench", &[]), "violations: 0\n");
}
