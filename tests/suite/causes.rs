//! `check` names the root cause, and only that.

use crate::common::{Folder, each, project, rows};
use crate::driver::{Driver, E, RS, RW, check, crossed};
use serde_json::{Value, json};

#[test]
fn every_case_gives_its_answer() {
    let cases: Value =
        serde_json::from_str(&std::fs::read_to_string(project("tests/cases/expected.json")).unwrap()).unwrap();
    for (file, expected) in cases.as_object().unwrap() {
        let options: Vec<&str> =
            expected["options"].as_array().into_iter().flatten().map(|word| word.as_str().unwrap()).collect();
        let run = Folder::new()
            .run_with(&format!("check --json {}", options.join(" ")), &[&project(&format!("tests/cases/{file}"))]);
        if let Some(words) = expected["refusal"].as_str() {
            assert!(
                run.status == 2 && run.stderr.rsplit(file).next().unwrap().contains(words),
                "{file}: {}",
                run.stderr
            );
            continue;
        }
        assert!(run.status < 2, "{}", run.stderr);
        let report = run.json();
        let intended = json!({"rows": report["intended_rows"]});
        let found = json!({"rows": rows(&report), "intended_rows": rows(&intended), "verdict": report["verdict"], "bus": report["bus"], "options": options});
        for (field, value) in expected.as_object().unwrap() {
            match field.as_str() {
                "cause" if value.is_array() => assert_eq!(json!(each(&report["diagnoses"], "id")), *value, "{file}"),
                "cause" => assert_eq!(each(&report["diagnoses"], "id"), Vec::from_iter(value.as_str()), "{file}"),
                "says" | "warns" => {
                    let said = report[if field == "says" { "diagnoses" } else { "warnings" }].to_string();
                    assert!(said.contains(value.as_str().unwrap()), "{file}: {said}");
                }
                "never" => {
                    let said = format!("{}{}", report["diagnoses"], report["warnings"]);
                    assert!(!said.contains(value.as_str().unwrap()), "{file}: {said}");
                }
                "signals" => value
                    .as_object()
                    .unwrap()
                    .iter()
                    .for_each(|(pin, signal)| assert_eq!(&report["signals"][pin], signal, "{file}")),
                _ => assert_eq!(&found[field], value, "{file}"),
            }
        }
    }
}

#[track_caller]
fn assert_causes(driver: &Driver, options: &str, ids: &[&str], words: &str) {
    let report = driver.check(options).json();
    assert_eq!(each(&report["diagnoses"], "id"), ids, "{} {:x?}", report["diagnoses"], driver.levels.last());
    assert!(report["diagnoses"].to_string().contains(words), "{}", report["diagnoses"]);
    assert_eq!(report["verdict"] == "broken", !ids.is_empty());
}

#[test]
fn any_stuck_or_crossed_line_is_named() {
    for width in [4, 8] {
        let good = Driver::started(width).commands(&[0x80]).greeting();
        for (line, high) in (8 - width..8).flat_map(|line| [(line, true), (line, false)]) {
            let report = good.clone().spoil(|level| level & !(1 << line) | u32::from(high) << line).check("").json();
            let level = if high { "high" } else { "low" };
            // Some lines spoil only the text, or give the very bytes of a slip. Those are mentioned, not blamed.
            let expected: &[&str] = match (width, line, high) {
                (8, 7, false) => &["still-in-cgram"],
                (8, 6, false) => &["not-rom-text"],
                (8, 1, false) => &["entry-mode"],
                (8, 0, false) | (8, 0..=2, true) => &[],
                _ => &["line-stuck"],
            };
            let said = format!("{}{}", report["diagnoses"], report["warnings"]);
            assert_eq!(each(&report["diagnoses"], "id"), expected, "{width} lines, DB{line} {level}");
            let (blamed, mentioned) =
                (format!("DB{line} is stuck {level}"), format!("DB{line} never moves, so it may be stuck {level}"));
            assert!(
                said.contains(if expected == ["line-stuck"] { &blamed } else { &mentioned }),
                "DB{line} {level}: {said}"
            );
        }
        let reversed = |level: u32| level & !0xFF | u32::from((level as u8).reverse_bits()) << (8 - width) & 0xFF;
        assert_causes(&good.clone().spoil(reversed), "", &["data-reversed"], "are reversed");
        assert_causes(
            &good.clone().spoil(|level| crossed(level, 5, 6)),
            "",
            &["data-reversed"],
            "DB5's values are on DB6",
        );
        assert_causes(&good.clone().spoil(|level| crossed(level, 8, 9)), "", &["rs-e-swapped"], "");
        assert_causes(&good.clone().spoil(|level| level | E), "", &["e-stuck-high"], "");
        assert_causes(&good.clone().spoil(|level| level & !E), "", &["never-initialised"], "E never pulses");
        assert_causes(&good.clone().spoil(|level| level | RS), "", &["line-stuck"], "RS is stuck high");
        assert_causes(&good.clone().spoil(|level| level & !RS), "", &["no-text"], "RS must be high");
        assert_causes(&good.clone().spoil(|level| level | RW), "", &["rw-high"], "");
        // A second fault is found behind the first.
        assert_causes(
            &Driver::new(width, 50_000).woken().commands(&[1, 6]).greeting().spoil(reversed),
            "",
            &["data-reversed", "display-off"],
            "",
        );
    }
}

#[test]
fn a_fault_in_the_waits_or_the_bytes_is_named_alone() {
    for width in [4, 8] {
        let started = || Driver::started(width);
        let early = Driver::new(width, 1).woken().commands(&[0x0C, 1, 6]).greeting();
        let mut hurried = started().greeting();
        hurried.levels.iter_mut().zip(0..).for_each(|(level, time)| level.0 = time);
        let polls = |driver: Driver, answer: u32, count: u32| {
            (0..count).fold(driver, |driver, _| driver.byte(RW | answer, 100))
        };
        let left_high =
            b"Hello".iter().fold(polls(started(), 0, 1), |driver, &byte| driver.byte(RW | RS | u32::from(byte), 100));
        let rows_at = |starts: [u8; 4]| {
            starts.iter().fold(started(), |driver, start| driver.commands(&[0x80 | start]).text("Row text"))
        };
        for (driver, options, id, words) in [
            (early, "", "lost-at-power-on", "goes unnoticed"),
            (hurried, "", "bench-too-fast", ""),
            (started().byte(0x01, 100).greeting(), "", "lost-after-clear", ""),
            (started().byte(RS | 0x41, 10).greeting(), "", "lost-while-busy", ""),
            (Driver::new(width, 2000), "", "ends-early", "before the first pulse"),
            (Driver::new(width, 50_000).pulse(0x30, 5000).pulse(0x30, 10), "", "ends-early", ""),
            (Driver::new(width, 50_000).woken().commands(&[0x08, 1]), "", "ends-early", ""),
            (started().wait(500_000), "", "no-text", "E stops"),
            (polls(started(), 0xFF, 100), "", "busy-stuck", ""),
            (left_high, "", "rw-high", "after each poll"),
            (started().commands(&[0x08]).greeting(), "", "display-off", "switched off again"),
            (started().commands(&[0x20 | (width as u8 & 8) << 1]).greeting(), "", "one-line-mode", ""),
            (started().commands(&[0x40]).text("Hello"), "", "still-in-cgram", ""),
            (started().text("5°C"), "", "not-rom-text", "0xdf"),
            (started().text("0123456789abcdef\r\nnext"), "", "not-rom-text", "CR or LF"),
            (started().text("0123456789abcdefgh"), "", "off-screen", "2 character"),
            (rows_at([0, 0x40, 0x14, 0x54]), "", "row-address", "--geometry 20x4"),
            (rows_at([0, 0x40, 0x14, 0x54]), "--geometry 16x4", "row-address", "0x10, 0x50"),
            (rows_at([0, 0x40, 0x10, 0x50]), "--geometry 20x4", "row-address", "--geometry 16x4"),
            (rows_at([0, 0x20, 0x40, 0x60]), "--geometry 20x4", "row-address", "ks0073"),
        ] {
            assert_causes(&driver, options, &[id], words);
        }
    }
    assert_causes(&Driver::started(4).pulse(0, 100).greeting(), "", &["nibble-phase"], "");
    assert_causes(&Driver::started(8).commands(&[0x28]).greeting(), "", &["bus-width"], "");
}

#[test]
fn a_right_screen_has_no_cause() {
    for width in [4, 8] {
        let started = || Driver::started(width);
        for (driver, options) in [
            (Driver::new(width, 1).woken().wait(50_000).woken().commands(&[0x0C, 1, 6]).greeting(), ""),
            (started().greeting().commands(&[0x08]), ""),
            (started().greeting().wait(1_000_000).commands(&[0x01]), ""),
            (started().greeting().pulse(RS | 0x40, 0), ""),
            (started().commands(&[0x20 | (width as u8 & 8) << 1]).text("One line"), ""),
            (started().text("A long text that scrolls").commands(&[0x18, 0x18]), ""),
            (started().text("0123456789abcdef\r\n"), ""),
            (started().text("12:00 *** ---"), ""),
            (started().text(b"\xC3\xBD\xC4 \xB1\xB2\xB3\xB4 5\xDFC"), ""),
            (started().commands(&[0x50]).text([0x1F; 8]).commands(&[0x80]).text("\n\x02"), ""),
            (started().commands(&[0x90]).text("12%").commands(&[0xD0]).text("OK"), "--geometry 20x4"),
            (started().greeting().commands(&[0x94]).text("middle"), "--geometry 16x4"),
        ] {
            assert_causes(&driver, options, &[], "");
        }
    }
}

#[test]
fn the_report_leads_with_the_verdict_and_shows_what_was_sent() {
    let text = |file: &str, options: &str| {
        Folder::new().run_with(&format!("check {options}"), &[&project(&format!("tests/cases/{file}"))])
    };
    let report = text("no-power-on-wait-4-bit.vcd", "").stdout;
    let places = ["Broken: ", "What was sent", "|Hi ", "Cause (lost-at-power-on)", "Signals: ", "Write 0x48 'H'"]
        .map(|part| report.find(part).expect(part));
    assert!(places[0] == 0 && places.is_sorted(), "{report}");
    let marginal = text("arduino-clear-wait.vcd", "");
    assert!(
        marginal.status == 1 && marginal.stdout.starts_with("Marginal") && marginal.stdout.contains("below 193 kHz")
    );
    assert!(text("five-volt-timing.vcd", "--timing typical").ok().stdout.starts_with("Sound"));
    assert!(text("arduino-clear-wait.vcd", "--osc 150kHz").stdout.starts_with("Marginal"));
    Folder::new().run("sim --timing typical").refused(&["is for `check`"]);
}

#[test]
fn screens_are_the_pictures_that_stood_and_the_last() {
    let refreshed =
        (0..40).fold(Driver::started(4).text("One"), |driver, _| driver.commands(&[0x80]).text("One").wait(500));
    let driver =
        refreshed.text("!").wait(19_000).commands(&[0xC0]).text("Two").wait(20_000).commands(&[8]).wait(30_000);
    let driver = driver.commands(&[0x0C]).wait(30_000).commands(&[1]);
    let screens = driver.check("").json()["screens"].as_array().unwrap().clone();
    let shown: Vec<String> = screens.iter().map(|screen| rows(screen).join("/")).collect();
    assert_eq!(shown, ["/", "One/", "One!/Two", "/", "One!/Two", "/"]);
    assert_eq!(screens[5]["time_ns"], driver.levels.last().unwrap().0 * 1000);

    let folder = Folder::new();
    folder.write("a.vcd", driver.vcd(&driver.pins()));
    assert!(folder.run("check a.vcd").stdout.contains("--frames lists that"));
    assert_eq!(folder.run("check a.vcd --frames").stdout.matches(":\n|One!").count(), 2);
    let many =
        (0..1100).fold(Driver::started(8), |driver, n| driver.commands(&[0x80]).text(format!("{n}")).wait(20_000));
    let report = many.check("").json();
    assert_eq!(report["screens"].as_array().unwrap().len(), 1000);
    assert!(report["warnings"].to_string().contains("was cut") && rows(&report)[0] == "1099");
}

#[test]
fn a_recording_that_starts_late_may_have_defined_its_glyphs_before() {
    let driver = Driver::new(4, 100).commands(&[0x80]).text(b"Level \x01\x02");
    let report = driver.check("--initialised").json();
    assert_eq!(each(&report["diagnoses"], "id"), [""; 0]);
    assert!(report["warnings"].to_string().contains("unless they were before it"), "{report}");
    assert_causes(&Driver::started(4).text(b"Level \x01\x02"), "", &["not-rom-text"], "never defined");
}

#[test]
fn answers_count_on_a_bus_whose_name_calls_it_an_output() {
    let polled = |driver: Driver, &byte: &u8| driver.byte(RW | 0x80, 10).byte(RW, 100).byte(RS | u32::from(byte), 0);
    let driver = b"Hello, you".iter().fold(Driver::started(8), polled).byte(RW | 0x80, 10).wait(100);
    let mut pins = driver.pins();
    pins.iter_mut().for_each(|pin| pin.0 = pin.0.replace("lcd_d", "data_out_pin"));
    let report = check(driver.vcd(&pins), "").json();
    assert_eq!((each(&report["diagnoses"], "id"), rows(&report)[0].trim()), (vec![], "Hello, you"));
}

#[test]
fn a_sound_verdict_says_what_to_look_at_next_and_a_simulators_own_file_how_to_get_a_dump() {
    let (folder, driver) = (Folder::new(), Driver::started(4).greeting());
    folder.write("good.vcd", driver.vcd(&driver.pins()));
    assert!(folder.run("check good.vcd").stdout.contains("still blank, turn the contrast pot"));
    for (file, opening) in
        [("tb.wdb", &b"Xilinx WAVE DATABASE 01\0\x01"[..]), ("vsim.wlf", b"\x80\0\0\xAC\xD0\x01\0\0")]
    {
        folder.write(file, opening);
        folder.run(&format!("check {file}")).refused(&["open_vcd", "vcd add -r", "vcd dumpvars"]);
    }
}

#[test]
fn a_file_s_size_does_not_change_the_result() {
    for file in ["board-names.vcd", "inner-command-path.vcd", "crowded-4.vcd", "i2c-spare-wire-nibble.vcd"] {
        let small = std::fs::read_to_string(project(&format!("tests/cases/{file}"))).unwrap();
        let (start, end) = small.split_at(small.rfind("\n#").unwrap());
        let padding = format!("\n$comment {} $end", "x".repeat(1000)).repeat(34_000);
        assert_eq!(check(format!("{start}{padding}{end}"), "").json(), check(&small, "").json(), "{file}");
    }
}

#[test]
fn a_message_says_where_text_went_and_which_rows_a_glyph_lacks() {
    let driver = Driver::started(8).text("Sixteen cells, and more").commands(&[0xCF]).text("ab");
    assert_causes(&driver, "", &["off-screen"], r#"\"nd more\" went to 0x10, \"b\" went to 0x50."#);
    let glyph =
        |rows: usize, code: u8| Driver::started(4).commands(&[0x48]).text(vec![4; rows]).commands(&[0x80]).text([code]);
    assert!(glyph(6, 1).check("").json()["warnings"].to_string().contains("0x01 is shown, but its row(s) 6, 7 were"));
    for quiet in [glyph(8, 1), glyph(6, b'A')] {
        assert_eq!(quiet.check("").json()["warnings"], json!([]));
    }
}

#[test]
fn a_start_up_is_in_a_loop_from_its_third_time() {
    for width in [4, 8] {
        let times =
            |count| (0..count).fold(Driver::new(width, 50_000), |driver, _| driver.woken().commands(&[0x0C, 1, 6]));
        assert_causes(&times(2), "", &["ends-early"], "");
        assert_causes(&times(3), "", &["no-text"], "begins again, 2 times");
        assert_causes(&times(3).greeting(), "", &[], "");
    }
}

#[test]
fn text_that_is_cleared_before_it_can_be_seen_is_broken() {
    for width in [4, 8] {
        let started = || Driver::started(width);
        let unlit = Driver::new(width, 50_000).woken().greeting();
        let second_screen = started().greeting().wait(1_000_000).commands(&[1]).text("Next").commands(&[1]);
        for wiped in [
            started().greeting().commands(&[1]),
            started().wait(2_000_000).greeting().commands(&[1, 1, 0x80]),
            unlit.commands(&[0x0C, 1]),
            second_screen.clone().wait(2_000_000),
        ] {
            assert_causes(&wiped, "", &["flicker"], "a Clear (0x01) wiped the text");
        }
        let typed = b"Slowly".iter().fold(started(), |driver, &letter| driver.wait(200_000).text([letter]));
        let blanked = started().text("Hi").commands(&[0x80]).text("  ");
        for seen in [
            second_screen,
            typed.commands(&[1]),
            blanked.commands(&[1]),
            started().greeting().commands(&[1]).text("Hi"),
        ] {
            assert_causes(&seen, "", &[], "");
        }
    }
}

#[test]
fn four_lines_with_no_wake_up_get_a_warning() {
    let is_warned = |start: Driver, options: &str| {
        let report = start.commands(&[0x28, 0x0C, 1]).greeting().check(options).json();
        assert_eq!(each(&report["diagnoses"], "id"), [""; 0]);
        report["warnings"].to_string().contains("no wake-up")
    };
    let nibbles = |nibbles: &[u32]| {
        nibbles.iter().fold(Driver::new(4, 600_000), |driver, nibble| driver.pulse(nibble << 4, 7000))
    };
    for short in [&[2][..], &[3, 2], &[3, 3, 2], &[0, 2]] {
        assert!(is_warned(nibbles(short), ""), "{short:?}");
    }
    assert!(!is_warned(nibbles(&[3, 3, 3, 2]), "") && !is_warned(nibbles(&[0, 3, 3, 3, 3, 2]), ""));
    assert!(!is_warned(nibbles(&[]), "--initialised"));
    let synchronised = nibbles(&[0, 0, 0, 0, 0, 2]).commands(&[0x28, 0x0C]).greeting().check("--chip ws0010").json();
    let eight_lines = Driver::new(8, 50_000).commands(&[0x38, 0x0C]).greeting().check("").json();
    assert_eq!([&synchronised["warnings"], &eight_lines["warnings"]], [&json!([]); 2]);
}

#[test]
fn entry_mode_s_shift_is_named_unless_the_text_is_meant_to_scroll_in() {
    for width in [4, 8] {
        let shifting = || Driver::started(width).commands(&[0x07]);
        assert_causes(&shifting().text("Pump on"), "", &["entry-mode"], "Entry Mode's shift");
        assert_causes(&shifting().commands(&[0x90]).text("Pump on"), "", &[], "");
        assert_causes(&shifting().commands(&[0x06]).text("Seventeen letters"), "", &["off-screen"], "");
    }
}

#[test]
fn zeros_for_seconds_are_no_reason_to_record_for_longer() {
    for width in [4, 8] {
        let zeros = |driver: Driver, count: u64| {
            (0..count).fold(driver, |driver, _| driver.commands(&[0]).wait(3_000_000 / count))
        };
        for count in [3, 100] {
            assert_causes(&zeros(Driver::new(width, 50_000), count), "", &["never-initialised"], "are 0x00");
        }
        assert_causes(&zeros(Driver::started(width), 100), "", &["no-text"], "only repeats itself");
        assert_causes(&Driver::new(width, 50_000).commands(&[0; 3]), "", &["ends-early"], "");
    }
}

#[test]
fn where_a_slip_and_a_wire_explain_the_same_bytes_the_slip_is_named_and_the_wire_mentioned() {
    let started = |on: u8| Driver::new(8, 50_000).commands(&[0x38, on, 0x01, 0x06]);
    assert_causes(&started(0x0C).commands(&[80]).text("Hello"), "", &["still-in-cgram"], "RS comes one pulse after");
    assert_causes(&started(0x0A).greeting(), "", &["display-off"], "DB1's values are on DB2");
}

#[test]
fn eight_lines_whose_low_half_moves_are_eight() {
    for start in [&[0x3F, 0x3F, 0x3F][..], &[0x3F, 0x3F, 0x3F, 0x3F], &[0x3F, 0x3F, 0x3F, 0x3B, 0x08, 0x01, 0x06]] {
        for text in [&b"(c)"[..], b"Hello", b"0"] {
            let report = Driver::new(8, 50_000).commands(start).commands(&[0x0F, 0x80]).text(text).check("").json();
            assert_eq!((&report["bus"], rows(&report)[0].as_bytes()), (&json!(8), text), "{start:x?}");
        }
    }
    // But a driver in 4-bit mode may put what it likes on the lower four.
    let nibbles = Driver::started(4).greeting().spoil(|level| level | level >> 4 & 0x0F);
    let report = Driver { width: 8, ..nibbles }.check("").json();
    assert_eq!((&report["bus"], rows(&report)[0]), (&json!(4), "Hello, you"));
}
