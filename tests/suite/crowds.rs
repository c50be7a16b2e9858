//! The promise of `check`: with no options it gives what the true `--map` gives, or asks for one.

use crate::backpack_check::{over_i2c, usual};
use crate::driver::{Driver, E, RS, RW, check, crossed};
use fastrand::Rng;
use serde_json::Value;

/// A signal's path, its width, and its values over time.
pub type Signal = (String, u32, Vec<(u64, u32)>);

fn pick<T: Copy>(random: &mut Rng, items: &[T]) -> T {
    items[random.usize(..items.len())]
}

/// What a driver sends, faults in its logic included; and whether it polls.
fn traffic(random: &mut Rng, width: u32, may_poll: bool) -> (Driver, bool) {
    let texts = [
        "Insert coin",
        "PIN: 4711",
        "T=21.5C H=40%",
        "Hello, world",
        "12:34:56",
        "FLOOR 3 UP",
        "Go",
        "ABCDEFGH",
        "pump on",
    ];
    let (fault, polls) = (random.u8(..24), may_poll && random.u8(..4) == 0);
    let mut driver = Driver::new(width, if fault == 0 { 5 } else { 50_000 });
    driver = if width == 8 && random.bool() { driver.commands(&[0x38]) } else { driver.woken() };
    let mut bytes: Vec<u32> =
        pick(random, &[&[0x0C, 1, 6][..], &[8, 1, 6, 0x0E], &[0x0F, 1, 6, 0x80], &[6, 0x0C, 1]]).to_vec();
    bytes.retain(|byte| fault != 1 || byte & 0xFC != 0x0C);
    bytes.extend(pick(random, &texts).bytes().map(|byte| RS | u32::from(byte)));
    if random.u8(..4) > 0 {
        bytes.push(if fault == 2 { 0x94 } else { 0xC0 });
        bytes.extend(pick(random, &texts).bytes().map(|byte| RS | u32::from(byte)));
    }
    let mut address = 0;
    for (index, byte) in bytes.into_iter().enumerate() {
        address = if byte >= RS {
            address + 1
        } else if byte >= 0x80 {
            byte & 0x7F
        } else {
            0
        };
        driver = if fault == 3 && index == 1 && width == 4 { driver.pulse(0, 100) } else { driver };
        let wait = if byte == 1 && fault != 4 { 3000 } else { 100 };
        driver = if polls {
            driver.byte(byte, 10).byte(RW | 0x80 | address, wait).byte(RW | address, 10)
        } else {
            driver.byte(byte, wait)
        };
    }
    if fault == 5 && may_poll {
        driver.levels.iter_mut().zip(0..).for_each(|(level, time)| level.0 = time);
    }
    (driver, polls)
}

pub fn bits(path: &str, driver: &Driver, low: u32, width: u32) -> Signal {
    (
        path.to_owned(),
        width,
        driver.levels.iter().map(|&(time, level)| (time, level >> low & ((1 << width) - 1))).collect(),
    )
}

/// E, RS and the data lines, under three paths.
fn bus(paths: [&str; 3], driver: &Driver) -> [Signal; 3] {
    [bits(paths[0], driver, 8, 1), bits(paths[1], driver, 9, 1), bits(paths[2], driver, 8 - driver.width, driver.width)]
}

/// The pins at the top, which may be wired wrong; and their `--map`.
fn parallel_pins(random: &mut Rng, driver: &Driver, polls: bool) -> (Vec<Signal>, String) {
    let styles = [
        "lcd_e lcd_rs lcd_rw lcd_db",
        "LCD_EN LCD_RS LCD_RW LCD_DATA",
        "E RS RW D",
        "en rs rw data",
        "LCDE LCDRS LCDRW SF_D",
        "o_e o_rs o_rw o_db",
        "lcd_e_ls lcd_rs_ls lcd_rw_ls lcd_db_ls",
        "enout rsout rwout dataout",
        "habilita registro lectura datos",
        "gpio_a gpio_b gpio_c gpio_x",
        "strobe mode dir value",
    ];
    let style = random.usize(..styles.len());
    let paths: Vec<String> = styles[style].split(' ').map(|name| format!("tb.{name}")).collect();
    let (width, is_vector, line) = (driver.width, random.u8(..4) > 0, random.u32(4..7));
    // Where names say nothing, a wire that is wrong cannot be told from a pin that is elsewhere.
    let pins = driver.clone();
    let pins = match random.u8(..24) {
        0 if style < 8 || is_vector => {
            pins.spoil(|level| level & !0xFF | u32::from((level as u8).reverse_bits()) << (8 - width) & 0xFF)
        }
        1 if style < 8 || is_vector => pins.spoil(|level| crossed(level, line, line + 1)),
        2 if style < 8 || is_vector => pins.spoil(|level| level | 1 << line),
        3 if style < 8 => pins.spoil(|level| crossed(level, 8, 9)),
        4 if style < 8 => pins.spoil(|level| level & !E),
        5 if style < 8 => pins.spoil(|level| level & !RS),
        _ => pins,
    };
    let mut signals = bus([&paths[0], &paths[1], &paths[3]], &pins).to_vec();
    let mut map = format!("e={},rs={}", paths[0], paths[1]);
    if is_vector {
        map += &format!(",db={}", paths[3]);
    } else {
        signals.pop();
        for line in 8 - width..8 {
            let path =
                paths[3].strip_suffix("_ls").map_or(format!("{}{line}", paths[3]), |stem| format!("{stem}{line}_ls"));
            map += &format!(",db{line}={path}");
            signals.push(bits(&path, &pins, line, 1));
        }
    }
    let has_rw = polls || random.bool();
    signals.extend(has_rw.then(|| bits(&paths[2], &pins, 10, 1)));
    (signals, format!("{map},rw={}", if has_rw { &paths[2] } else { "none" }))
}

/// What else a design has.
fn others(random: &mut Rng, driver: &Driver) -> Vec<Signal> {
    let only = |keep: &dyn Fn(u32) -> bool| Driver {
        levels: driver.levels.iter().copied().filter(|level| level.0 == 0 || keep(level.1)).collect(),
        ..driver.clone()
    };
    let mut next = driver.clone();
    (1..next.levels.len() - 3).for_each(|index| next.levels[index].1 = next.levels[index + 3].1);
    let times: Vec<u64> = driver.levels.iter().map(|level| level.0).collect();
    let counter = |path: &str, width: u32, step: usize| {
        (path.to_owned(), width, times.iter().copied().step_by(step).zip((0..1 << width).cycle()).collect())
    };
    let mut noise = |path: &str, width: u32| {
        let step = random.usize(1..9);
        (path.to_owned(), width, times.iter().step_by(step).map(|&time| (time, random.u32(..1 << width))).collect())
    };
    let groups: Vec<Vec<Signal>> = vec![
        bus(["tb.dut.lcd_e", "tb.dut.lcd_rs", "tb.dut.lcd_data"], driver).into(),
        bus(
            ["tb.dut.init.lcd_en", "tb.dut.init.lcd_rs", "tb.dut.init.lcd_data"],
            &only(&|level| level & (RS | RW) == 0),
        )
        .into(),
        bus(["tb.dut.text.en", "tb.dut.text.rs", "tb.dut.text.data"], &only(&|level| level & RS != 0)).into(),
        bus(["tb.dut.start", "tb.dut.next_rs", "tb.dut.next_data"], &next).into(),
        vec![counter("tb.dut.state", 3, 1), counter("tb.dut.index", 6, 3)],
        vec![counter("tb.clk", 1, 1), ("tb.rst".to_owned(), 1, vec![(0, 1), (1, 0)])],
        vec![counter("tb.led", 8, 7)],
        vec![
            ("tb.key".to_owned(), 4, vec![(0, 15)]),
            ("tb.spare".to_owned(), 1, vec![(0, 0)]),
            ("tb.open".to_owned(), 8, vec![]),
        ],
        vec![noise("tb.sw", 8), noise("tb.uart_tx", 1)],
        vec![noise("tb.dut.adc.data", 8), noise("tb.dut.adc.enable", 1), noise("tb.dut.adc.rw", 1)],
        [
            bus(["tb.core.lcd_e", "tb.core.lcd_rs", "tb.core.lcd_db_o"], driver).into(),
            vec![
                bits("tb.core.lcd_rw", driver, 10, 1),
                bits("tb.core.lcd_db_oe", &driver.clone().spoil(|level| !level), 10, 1),
            ],
        ]
        .concat(),
    ];
    groups.into_iter().filter(|_| random.u8(..5) < 2).flatten().collect()
}

pub fn vcd(signals: &[Signal], end: u64) -> String {
    let (mut text, mut changes) = ("$timescale 1us $end\n".to_owned(), Vec::new());
    let depth = |signal: &Signal| signal.0.matches('.').count();
    for (index, signal @ (path, width, values)) in signals.iter().enumerate() {
        // Simulators give a port the identifier of the net that it is connected to.
        let is_its_net = |net: &Signal| depth(net) == 1 && depth(signal) > 1 && (&net.1, &net.2) == (width, values);
        let id = signals.iter().position(is_its_net).unwrap_or(index);
        let (scopes, name) = path.rsplit_once('.').unwrap();
        text.extend(scopes.split('.').map(|scope| format!("$scope module {scope} $end\n")));
        text +=
            &format!("$var wire {width} s{id} {name} $end\n{}", "$upscope $end\n".repeat(scopes.split('.').count()));
        if id == index {
            changes.extend(values.iter().map(|&(time, value)| (time, format!("#{time}\nb{value:b} s{id}\n"))));
        }
    }
    changes.sort_by_key(|change| change.0);
    text + "$enddefinitions $end\n"
        + &changes.into_iter().map(|change| change.1).collect::<String>()
        + &format!("#{end}\n")
}

/// A dump, and its true `--map`.
fn crowd(random: &mut Rng) -> (String, String) {
    let is_i2c = random.u8(..6) == 0;
    let width = if is_i2c || random.bool() { 4 } else { 8 };
    let (driver, polls) = traffic(random, width, !is_i2c);
    let (mut signals, map, end) = if is_i2c {
        let (answers, [scl, sda]) = (
            random.u8(..6) > 0,
            pick(random, &[["tb.scl", "tb.sda"], ["tb.LCD_SCL", "tb.LCD_SDA"], ["tb.ja1", "tb.ja2"]]),
        );
        let lines = over_i2c(&driver, pick(random, &[0x27, 0x3F]), |_| answers, usual);
        (vec![bits(scl, &lines, 0, 1), bits(sda, &lines, 1, 1)], format!("scl={scl},sda={sda}"), lines.now)
    } else {
        let (mut signals, map) = parallel_pins(random, &driver, polls);
        let sensor = over_i2c(&Driver::new(4, 100).pulse(1, 10), 0x48, |_| true, |level| level & 0xFF);
        signals.extend(
            random
                .u8(..6)
                .eq(&0)
                .then(|| [bits("tb.scl", &sensor, 0, 1), bits("tb.sda", &sensor, 1, 1)])
                .into_iter()
                .flatten(),
        );
        (signals, map, driver.now)
    };
    signals.extend(others(random, &driver));
    random.shuffle(&mut signals);
    (vcd(&signals, end + 10_000), map)
}

fn setting(name: &str, usual: u64) -> u64 {
    std::env::var(name).map_or(usual, |number| number.parse().unwrap())
}

/// How many seeds to try: `usual`, unless ROUNDS says otherwise.
pub fn rounds(usual: u64) -> u64 {
    setting("ROUNDS", usual)
}

/// So many seeds. FIRST_SEED gives others than the tests' own, for figures that nothing was fitted to.
pub fn seeds(rounds: u64) -> std::ops::Range<u64> {
    let first = setting("FIRST_SEED", 0);
    first..first + rounds
}

#[test]
fn with_no_options_the_result_is_the_true_map_s_or_a_request_for_one() {
    let rounds = rounds(300);
    let outcome = |report: Value| {
        let causes: Vec<Value> =
            report["diagnoses"].as_array().unwrap().iter().map(|cause| cause["id"].clone()).collect();
        format!("{} {} {} {causes:?}", report["rows"], report["intended_rows"], report["verdict"])
    };
    let (mut asked, mut wrong) = (Vec::new(), Vec::new());
    for seed in seeds(rounds) {
        let (dump, map) = crowd(&mut Rng::with_seed(seed));
        let (truth, found) = (outcome(check(&dump, &format!("--map {map}")).json()), check(&dump, ""));
        if found.status == 2 {
            found.refused(&["--map "]);
            asked.push(format!("{seed} {map}: {truth}\n{}", found.stderr));
        } else if outcome(found.json()) != truth {
            wrong.push(format!("{seed} {map}: {truth}\n  but {} {}\n", found.json()["signals"], outcome(found.json())));
        }
    }
    println!("{} asked, {} wrong", asked.len(), wrong.len());
    assert!(
        wrong.is_empty() && asked.len() as u64 * 20 <= rounds,
        "wrong:\n{}\nasked:\n{}",
        wrong.concat(),
        asked.concat()
    );
}
