//! `check` says "sound" only with the evidence: of X and Z, of the unit of time, and of what went into glyph memory.
//! Each accusation is also tried on what is odd but lawful.

use crate::common::{each, project, rows};
use crate::driver::{Driver, E, RS, RW, check};
use serde_json::Value;

/// Judges `driver` with `show` deciding what the dump has for a line, given its time, its bit and all the levels.
fn check_with(driver: &Driver, show: impl Fn(u64, u32, u32) -> Option<char>) -> Value {
    let pins = driver.pins();
    let mut text = Driver { levels: Vec::new(), now: 0, ..*driver }.vcd(&pins);
    for &(time, level) in &driver.levels {
        text += &format!("#{time}\n");
        for (id, &(_, bit)) in pins.iter().enumerate() {
            let plain = if level >> bit & 1 == 1 { '1' } else { '0' };
            text += &format!("{}s{id}\n", show(time, bit, level).unwrap_or(plain));
        }
    }
    check(text + &format!("#{}\n", driver.now), "").json()
}

#[track_caller]
fn assert_causes(report: &Value, ids: &[&str], words: &str) {
    assert_eq!(each(&report["diagnoses"], "id"), ids, "{}", report["diagnoses"]);
    let said = report[if ids.is_empty() { "warnings" } else { "diagnoses" }].to_string();
    assert!(said.contains(words) && (report["verdict"] == "broken") != ids.is_empty(), "{said}");
}

#[test]
fn x_or_z_that_reaches_the_screen_is_undriven_with_its_lines_and_time() {
    for width in [4, 8] {
        let (started, driver) = (Driver::started(width), Driver::started(width).greeting());
        let first_fall = hd44780_hdl::Time::us(started.now + 3);
        for (level, name) in [('x', "X"), ('z', "Z")] {
            for (bit, line) in [(5, "DB5"), (9, "RS"), (10, "R/W")] {
                // Z on a line that has never been driven high is how some drivers make a 1.
                if level == 'z' && bit != 5 {
                    continue;
                }
                let report = check_with(&driver, |time, own, _| (own == bit && time >= started.now).then_some(level));
                assert_causes(&report, &["undriven"], &format!("{line} is {name} as E falls, first at {first_fall}."));
            }
        }
        let never_driven = check_with(&driver, |_, bit, _| [6, 7].contains(&bit).then_some('z'));
        assert_causes(&never_driven, &["undriven"], "DB6, DB7 are Z");

        // A screen that stood counts, even if the last is right.
        let twice = started.clone().text("12").wait(100_000).commands(&[0x80]).text("34");
        let early =
            check_with(&twice, |time, bit, level| (bit == 4 && level & RS != 0 && time < 100_000).then_some('x'));
        assert_causes(&early, &["undriven"], "DB4 is X");
    }
}

#[test]
fn x_and_z_that_change_nothing_are_no_fault() {
    for width in [4, 8] {
        let driver = Driver::started(width).greeting();
        let open_drain = check_with(&driver, |_, bit, level| (bit != 8 && level >> bit & 1 == 1).then_some('z'));
        assert!(open_drain["verdict"] == "sound" && open_drain["warnings"] == serde_json::json!([]), "{open_drain}");
        let only_while_e_is_high = check_with(&driver, |time, bit, _| (bit < 8 && time < 50_000).then_some('z'));
        assert_causes(&only_while_e_is_high, &[], "");

        let stray = Driver::new(width, 45_000).pulse(0, 5000).woken().commands(&[0x0C, 1, 6]).greeting();
        let before_reset = check_with(&stray, |time, bit, _| (bit != 8 && bit != 10 && time < 46_000).then_some('x'));
        assert_causes(&before_reset, &[], "0 would give the same screens");
    }
    let glyph = Driver::started(8).commands(&[0x40]).text([4; 8]).commands(&[0x80]).text([0]);
    let spare_bits = check_with(&glyph, |_, bit, level| {
        let is_spare = level & !E == RS | 4 && (5..8).contains(&bit) || level & !E == 0x38 && bit < 2;
        is_spare.then_some('x')
    });
    assert_causes(&spare_bits, &[], "DB0, DB1 are X");
    let polled = Driver::started(8).byte(RW, 100).greeting();
    assert_causes(&check_with(&polled, |_, bit, level| (bit < 8 && level & RW != 0).then_some('z')), &[], "");
}

/// It loses its text after Clear, which only the right unit of time shows.
fn hasty() -> Driver {
    Driver::started(4).byte(0x01, 100).text("Pump on")
}

fn table(heading: &str, time: impl Fn(u64) -> u64) -> String {
    let row = |&(at, level): &(u64, u32)| {
        format!("{},{}\n", time(at), [9, 8, 4, 5, 6, 7].map(|bit| (level >> bit & 1).to_string()).join(","))
    };
    format!("{heading},RS,E,D4,D5,D6,D7\n{}", String::from_iter(hasty().levels.iter().map(row)))
}

#[test]
fn a_unit_of_time_that_is_not_known_gets_no_verdict_until_it_is_given() {
    let dump = hasty().vcd(&hasty().pins()).replace("1us", "1s");
    for file in [dump, table("Time", |us| us)] {
        check(&file, "").refused(&["--timescale"]);
        assert_causes(&check(&file, "--timescale 1us").json(), &["lost-after-clear"], "");
    }
    assert_causes(&check(table("Time [ms]", |us| 1000 * us), "--timescale 1ns").json(), &["lost-after-clear"], "");
    // A slow driver may do everything on whole seconds.
    assert_causes(&check(table("Time [s]", |us| us), "").json(), &[], "");

    let sigrok = std::fs::read(project("tests/cases/sigrok-times-with-channel-labels.csv")).unwrap();
    assert_eq!(check(&sigrok, "--timescale 1us").json(), check(&sigrok, "").json());
}

#[test]
fn levels_that_a_spreadsheet_has_given_an_exponent_are_no_gaps() {
    let plain = table("Time [us]", |us| us);
    let scientific = plain.replace(",0", ",0.00E+00").replace(",1", ",1.00E+00");
    assert_eq!(check(scientific, "").json(), check(plain, "").json());
}

#[test]
fn sigrok_s_unit_comes_from_its_sample_rate() {
    let exact = check(table("Time [us]", |us| us), "").json();
    for (mhz, units_a_sample, unit) in [(1, 1, "microseconds"), (2, 500, "nanoseconds"), (24, 41, "nanoseconds")] {
        for heading in ["Time", unit] {
            let notes = format!("; Channels (6/8): RS, E, D4, D5, D6, D7\n; Samplerate: {mhz} MHz\n{heading}");
            let report = check(table(&notes, |us| us * mhz * units_a_sample), "").json();
            assert_eq!(report["instructions"], exact["instructions"], "{mhz} MHz, {heading}");
        }
    }
}

#[test]
fn a_glyph_s_code_in_glyph_memory_is_named_and_a_spare_row_is_not() {
    for width in [4, 8] {
        let glyphs = |count: usize| Driver::started(width).commands(&[0x40]).text(vec![0x0A; 8 * count]);
        let judged = |driver: Driver| driver.wait(200_000).check("").json();
        for (count, codes) in [(1, &[0][..]), (2, &[0, 1]), (8, &[7])] {
            assert_causes(&judged(glyphs(count).text(codes)), &["still-in-cgram"], "straight after a glyph's rows");
        }
        assert_causes(&judged(glyphs(1).text([0]).commands(&[0xC0]).text("Hi")), &[], "never shown");
        assert_causes(&judged(glyphs(1)), &["no-text"], "");
        assert_causes(&glyphs(1).text([0]).check("").json(), &["ends-early"], "");
        for lawful in
            [glyphs(1).text([0]).commands(&[0x80]).text([0]), glyphs(1).text([0; 7]).commands(&[0x80]).text("Hi")]
        {
            assert_eq!(judged(lawful)["warnings"], serde_json::json!([]));
        }
    }
}

#[test]
fn glyphs_that_overlap_are_named_unless_each_that_is_shown_is_whole() {
    let at = |starts: &[u8], rows: usize, shown: &[u8]| {
        let define = |driver: Driver, &start: &u8| driver.commands(&[start]).text(vec![0x0A; rows]);
        starts.iter().fold(Driver::started(4), define).commands(&[0x80]).text(shown).check("").json()
    };
    for rows in [7, 8] {
        assert_causes(&at(&[0x40, 0x41], rows, &[0, 1]), &["not-rom-text"], "overlap: they are written at 0x40, 0x41");
    }
    // An animation may move a picture down through glyphs that it has cleared.
    assert_causes(&at(&[0x48, 0x40, 0x41, 0x42], 8, &[0, 1]), &[], "");
    assert_causes(&at(&[0x40, 0x48, 0x40], 7, &[0, 1]), &[], "row(s) 7");
}

#[test]
fn a_driver_for_eight_lines_on_four_is_told_from_one_that_never_sets_4_bit_mode() {
    for start in [Driver::started(8), Driver::new(8, 50_000).commands(&[0x38, 0x0E, 0x01, 0x06, 0x80])] {
        for text in [&b"Hello, you"[..], b"12:30", b"21\xDFC"] {
            let report = Driver { width: 4, ..start.clone().text(text).commands(&[0xC0]).text("ok") }.check("").json();
            assert_causes(&report, &["bus-width"], "is for eight data lines");
        }
    }
    let asleep = Driver::new(4, 50_000).pulse(0x30, 5000).commands(&[0x0C, 0x01, 0x06]).greeting();
    assert_causes(&asleep.check("").json(), &["never-initialised"], "4-bit mode");
}

#[test]
fn a_prefix_that_all_the_pins_share_is_no_obstacle() {
    let driver = Driver::started(8).text([0; 4]);
    for prefix in ["LCM", "lcm_", "u_panel_left_", "JA"] {
        let pins = Vec::from_iter(driver.pins().into_iter().map(|(name, bit)| (name.replace("lcd_", prefix), bit)));
        let report = check(driver.vcd(&pins), "").json();
        assert_eq!(report["signals"]["rw"], format!("{prefix}rw"));
        assert!(!report["warnings"].to_string().contains("guess"), "{prefix}");
    }
}

#[test]
fn a_driver_that_polls_from_its_first_nibble_needs_no_name_for_r_w() {
    for wake_up in [&[0x20][..], &[0x30, 0x20], &[0x30, 0x30, 0x20], &[0x30, 0x30, 0x30, 0x20]] {
        let single = |driver: Driver, &nibble: &u32| driver.pulse(RW, 5).pulse(nibble, 5000);
        let bytes = [0x28, 0x01, 0x06, 0x0C].into_iter().chain(b"Lap 07".map(|code| RS | u32::from(code)));
        let woken = wake_up.iter().fold(Driver::new(4, 50_000), single);
        let driver = bytes.fold(woken, |driver, byte| driver.byte(RW, 1).byte(byte, 3000));
        let pins = Vec::from_iter(driver.pins().into_iter().map(|(name, bit)| (name.replace("rw", "mode"), bit)));
        let report = check(driver.vcd(&pins), "").json();
        assert!(report["signals"]["rw"] == "lcd_mode" && rows(&report)[0] == "Lap 07", "{wake_up:x?}");
    }
}
