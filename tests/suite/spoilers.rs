//! The third promise of `check`: when a sound driver's RS or data is spoiled in some regular way, the first cause is the
//! true one, a slip beside which that is mentioned, `garbled`, or a request for `--map`, at least 4 times in 5.
//! `check` has no name for most of these ways.

use crate::common::each;
use crate::crowds::{rounds, seeds, vcd};
use crate::driver::{Driver, E, RS, RW, check};
use crate::innocence::{Polls, SOUND, signals, traffic};
use fastrand::Rng;
use std::collections::BTreeMap;

/// RS and the data lines at one pulse. The data is in the low bits, whatever the width.
type Write = (bool, u32);

/// Each spoiler, and the causes that are true of it.
const SPOILERS: [(&str, &[&str]); 24] = [
    ("inverted", &[]),
    ("some lines inverted", &[]),
    ("one line inverted", &[]),
    ("shifted up", &[]),
    ("shifted down", &[]),
    ("rotated", &["data-reversed"]),
    ("permuted", &["data-reversed"]),
    ("one added", &[]),
    ("one taken", &[]),
    ("negated", &[]),
    ("Gray code", &[]),
    ("tripled", &[]),
    ("looked up in a random table", &[]),
    ("two lines stuck", &["line-stuck"]),
    ("two lines shorted", &[]),
    ("one line copies another", &[]),
    ("RS inverted", &[]),
    ("RS is a data line", &[]),
    ("RS and a data line crossed", &[]),
    ("data late", &["pin-timing"]),
    ("data early", &["pin-timing"]),
    ("RS late", &["pin-timing"]),
    ("RS early", &["pin-timing"]),
    // At the pins, whole bytes late is a driver whose waits are misplaced: a chip that is never busy shows its text.
    ("both late", &["pin-timing", "lost-after-clear", "lost-while-busy"]),
];

fn spoiled(spoiler: &str, writes: &[Write], width: u32, random: &mut Rng) -> Vec<Write> {
    let (all, mut lines) = ((1 << width) - 1, Vec::from_iter(0..width));
    random.shuffle(&mut lines);
    let (a, b, mask, turn) = (lines[0], lines[1], random.u32(1..all), random.u32(1..width));
    let table: Vec<u32> = (0..=all).map(|_| random.u32(..)).collect();
    let lag = random.usize(1..=3) * 8 / width as usize;
    let with = |db: u32, line: u32, level: u32| db & !(1 << line) | (level & 1) << line;
    let spoil = |(at, &(rs, db)): (usize, &Write)| {
        let earlier = at.checked_sub(lag).map_or((false, 0), |at| writes[at]);
        let later = writes[(at + lag).min(writes.len() - 1)];
        let (rs, db) = match spoiler {
            "inverted" => (rs, !db),
            "some lines inverted" => (rs, db ^ mask),
            "one line inverted" => (rs, db ^ 1 << a),
            "shifted up" => (rs, db << 1),
            "shifted down" => (rs, db >> 1),
            "rotated" => (rs, db << turn | db >> (width - turn)),
            "permuted" => (rs, lines.iter().fold(0, |new, line| new << 1 | db >> line & 1)),
            "one added" => (rs, db + 1),
            "one taken" => (rs, db + all),
            "negated" => (rs, db.wrapping_neg()),
            "Gray code" => (rs, db ^ db >> 1),
            "tripled" => (rs, 3 * db),
            "looked up in a random table" => (rs, table[db as usize]),
            "two lines stuck" => (rs, with(with(db, a, mask), b, turn)),
            "two lines shorted" => (rs, with(with(db, a, db >> a & db >> b), b, db >> a & db >> b)),
            "one line copies another" => (rs, with(db, a, db >> b)),
            "RS inverted" => (!rs, db),
            "RS is a data line" => (db >> a & 1 == 1, db),
            "RS and a data line crossed" => (db >> a & 1 == 1, with(db, a, rs.into())),
            "data late" => (rs, earlier.1),
            "data early" => (rs, later.1),
            "RS late" => (earlier.0, db),
            "RS early" => (later.0, db),
            "both late" => earlier,
            _ => unreachable!("{spoiler}"),
        };
        (rs, db & all)
    };
    writes.iter().enumerate().map(spoil).collect()
}

/// `driver`, which does not poll, with its writes changed.
fn rewritten(mut driver: Driver, change: impl FnOnce(&[Write]) -> Vec<Write>) -> Driver {
    let low = 8 - driver.width;
    let pulses = driver.levels.iter().filter(|level| level.1 & E != 0);
    let writes: Vec<Write> = pulses.map(|level| (level.1 & RS != 0, (level.1 & 0xFF) >> low)).collect();
    for (pulse, (rs, db)) in driver.levels[1..].chunks_mut(3).zip(change(&writes)) {
        pulse.iter_mut().for_each(|level| level.1 = level.1 & E | if rs { RS } else { 0 } | db << low);
    }
    driver
}

/// The words in which each fault in the wires is mentioned.
const MENTIONS: [(&str, &str); 3] =
    [("pin-timing", "it may be that"), ("line-stuck", "may be stuck"), ("data-reversed", "may be out of order")];

/// The first cause, or `asked` for a request for `--map`; and the fault in the wires that it mentions.
fn first_cause(driver: &Driver, is_named: bool, random: &mut Rng) -> (String, Option<&'static str>) {
    let run = check(vcd(&signals(random, driver, is_named), driver.now), "");
    if run.status == 2 {
        run.refused(&["--map "]);
        return ("asked".to_owned(), None);
    }
    let report = run.json();
    let message = report["diagnoses"][0]["message"].as_str().unwrap_or_default();
    let mentioned = MENTIONS.iter().find(|mention| message.contains(mention.1)).map(|mention| mention.0);
    (report["diagnoses"][0]["id"].as_str().or(report["verdict"].as_str()).unwrap().to_owned(), mentioned)
}

/// At least one in `true_one_in` must get the true cause itself, so that `garbled` alone cannot keep the promise.
fn assert_4_in_5(is_named: bool, true_one_in: usize) {
    let (mut tally, mut wrong) = (BTreeMap::<String, usize>::new(), Vec::new());
    for (seed, (spoiler, true_causes)) in seeds(rounds(480)).zip(SPOILERS.into_iter().cycle()) {
        let random = &mut Rng::with_seed(seed);
        let width = if random.bool() { 4 } else { 8 };
        let sound = traffic(random, SOUND, width, Polls::Never).0;
        let driver = rewritten(sound.clone(), |writes| spoiled(spoiler, writes, width, random));
        if driver.levels == sound.levels {
            continue;
        }
        let (cause, mentioned) = first_cause(&driver, is_named, random);
        let kind = match cause.as_str() {
            "garbled" | "asked" => &cause,
            named if true_causes.contains(&named) => "true",
            // A slip in the driver gives the same bytes.
            _ if mentioned.is_some_and(|fault| true_causes.contains(&fault)) => "mentioned",
            _ => {
                wrong.push(format!("{seed}, {width} lines, {spoiler}: {cause}"));
                if ["sound", "marginal"].contains(&&*cause) { "sound" } else { "wrong" }
            }
        };
        *tally.entry(kind.to_owned()).or_default() += 1;
    }
    println!("{tally:?}\n{}", wrong.join("\n"));
    let all: usize = tally.values().sum();
    assert!(5 * wrong.len() <= all && true_one_in * tally["true"] >= all);
}

#[test]
fn on_named_pins_4_in_5_get_no_false_cause() {
    assert_4_in_5(true, 6);
}

#[test]
fn on_unnamed_pins_4_in_5_get_no_false_cause() {
    assert_4_in_5(false, 12);
}

#[test]
fn noise_is_broken_and_nearly_always_garbled_and_is_set_beside_a_start_up() {
    let (mut explained, rounds) = (0, rounds(120));
    for seed in seeds(rounds) {
        let random = &mut Rng::with_seed(seed);
        let (width, keeps_rs) = (if seed % 2 == 0 { 4 } else { 8 }, seed % 4 < 2);
        let noise = |&(rs, _): &Write| (if keeps_rs { rs } else { random.bool() }, random.u32(..1 << width));
        let driver = rewritten(Driver::started(width).greeting(), |writes| writes.iter().map(noise).collect());
        let report = driver.check("").json();
        assert_eq!(report["verdict"], "broken", "{seed}");
        // It may happen to have a Function Set, and then codes that all have dots.
        explained += u64::from(each(&report["diagnoses"], "id") != ["garbled"]);
    }
    println!("{explained} of {rounds} were not called garbled");
    assert!(10 * explained <= rounds, "{explained}");
    let said = Driver::started(8).greeting().spoil(|level| level ^ 0xFF).check("").json()["diagnoses"].to_string();
    assert!(said.contains("begin CF CF CF C7 F3 FE F9, where a usual start-up is 30 30 30 38"), "{said}");
}

#[test]
fn the_three_faults_that_can_be_undone_are_named() {
    let (mut missed, rounds) = (Vec::new(), rounds(150));
    for seed in seeds(rounds) {
        let random = &mut Rng::with_seed(seed);
        let wanted = ["pin-timing", "nibble-order", "low-half"][seed as usize % 3];
        let width = if wanted == "pin-timing" && random.bool() { 8 } else { 4 };
        let sound = traffic(random, SOUND, width, Polls::Never).0;
        let is_rs_late = random.bool();
        let driver = match wanted {
            "low-half" => Driver { width: 8, ..sound.spoil(|level| level & !0xFF | (level & 0xF0) >> 4) },
            "nibble-order" => rewritten(sound, |writes| {
                let singles = if writes[0].1 == 3 { 4 } else { 1 };
                let pairs = writes[singles..].chunks(2).flat_map(|pair| [pair[1], pair[0]]);
                writes[..singles].iter().copied().chain(pairs).collect()
            }),
            _ => rewritten(sound, |writes| {
                let earlier = [(false, 0)].into_iter().chain(writes.iter().copied());
                writes
                    .iter()
                    .zip(earlier)
                    .map(|(now, old)| if is_rs_late { (old.0, now.1) } else { (now.0, old.1) })
                    .collect()
            }),
        };
        let cause = first_cause(&driver, true, random).0;
        if cause != wanted {
            missed.push(format!("{seed}, {width} lines, {wanted}: {cause}"));
        }
    }
    println!("{} of {rounds} were missed:\n{}", missed.len(), missed.join("\n"));
    assert!(10 * missed.len() as u64 <= rounds);
}

#[test]
fn a_port_may_use_its_lower_half_and_data_that_changes_as_e_falls_is_only_marginal() {
    let driver = Driver::started(4).greeting();
    let low = Driver { width: 8, ..driver.clone().spoil(|level| level & !0xFF | (level & 0xF0) >> 4) };
    for (name, options, verdict) in [
        ("porta", "", "sound"),
        ("gpio", "", "sound"),
        ("lcd_d", "", "broken"),
        ("lcd_d", "--map db4=lcd_d0,db5=lcd_d1,db6=lcd_d2,db7=lcd_d3", "sound"),
    ] {
        let pins = Vec::from_iter(low.pins().into_iter().map(|(pin, bit)| (pin.replace("lcd_d", name), bit)));
        assert_eq!(check(low.vcd(&pins), options).json()["verdict"], verdict, "{name} {options}");
    }
    for width in [4, 8] {
        let mut hasty = Driver::started(width).greeting();
        (3..hasty.levels.len() - 1).step_by(3).for_each(|fall| hasty.levels[fall].1 = hasty.levels[fall + 1].1);
        let report = hasty.check("").json();
        assert!(report["verdict"] == "marginal" && each(&report["diagnoses"], "id").is_empty(), "{report}");
    }
}

/// Start-ups that are unusual, but that work, on eight lines.
const ODD_HABITS: [&[u8]; 9] = [
    &[0x00, 0x38, 0x0F, 0x01, 0x06],
    &[0x38, 0x0C],
    &[0x3F, 0x0D, 0x01, 0x06],
    &[0x3C, 0x3C, 0x08, 0x01, 0x06, 0x0C, 0x03],
    &[0x01, 0x02, 0x06, 0x0C, 0x14, 0x38, 0x80],
    &[0x30, 0x0E, 0x06],
    &[0x39, 0x0C, 0x01, 0x06, 0x10, 0x80],
    &[0x38, 0x0E, 0x01, 0x06, 0x40, 0x80],
    // An ST7032's, whose contrast and supply are CGRAM addresses to an HD44780.
    &[0x38, 0x39, 0x14, 0x78, 0x5E, 0x6D, 0x38, 0x0C, 0x01, 0x06],
];

#[test]
fn odd_habits_are_not_garbled_and_do_not_hide_a_mistake() {
    for start in ODD_HABITS {
        let started = Driver::new(8, 50_000).commands(start);
        let counted: Vec<u8> = (0x7B..0x8B).collect();
        for text in [&b"Hello, you"[..], b"\xA8p\xB8\xB3e\xBF \xBC\xB8p", b"{a}~$5 @\\"] {
            assert_ne!(started.clone().text(text).check("").json()["verdict"], "broken", "{start:x?} {text:x?}");
        }
        assert_ne!(started.clone().text(counted).check("").json()["verdict"], "broken", "{start:x?}");
        let report = started.text("Too long for one row").check("").json();
        assert_eq!(each(&report["diagnoses"], "id"), ["off-screen"], "{start:x?}");
    }
}

#[test]
fn a_driver_that_nothing_answers_is_judged_as_if_the_lcd_were_ready() {
    for width in [4, 8] {
        for (on, causes) in [(0x0C, &["no-answer"][..]), (0x08, &["no-answer", "display-off"])] {
            let bytes = [on, 1, 6].into_iter().chain(b"Ready".map(|byte| RS | u32::from(byte)));
            let driver =
                bytes.fold(Driver::new(width, 50_000).woken(), |driver, byte| driver.byte(RW, 1).byte(byte, 1));
            let mut floating = signals(&mut Rng::with_seed(1), &driver, true);
            let data = &mut floating.iter_mut().find(|signal| signal.1 == width).unwrap().2;
            data.iter_mut()
                .zip(&driver.levels)
                .filter(|(_, level)| level.1 & RW != 0)
                .for_each(|(value, _)| value.1 = 1 << 20);
            let report = check(vcd(&floating, driver.now).replace(&format!("b{:b}", 1 << 20), "bz"), "").json();
            assert_eq!(each(&report["diagnoses"], "id"), causes);
            assert!(report["diagnoses"].to_string().contains("hd44780_model"));
            assert!(!each(&report["violations"], "rule").contains(&"exec"), "{}", report["violations"]);
        }
    }
}
