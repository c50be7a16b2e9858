//! `sim`, `--text`, and what all commands share.

use crate::common::{BINARY, Folder, QUICK, Run, as_people_save, each, rows};
use hd44780_hdl::Geometry;

fn text(text: &str, options: &str) -> Run {
    Folder::new().run_with(&format!("sim {QUICK} --json {options} --text"), &[text])
}

#[test]
fn text_is_mapped_wrapped_and_broken_into_rows() {
    for (typed, options, expected) in [
        ("Hello\\nworld", "", &["Hello", "world"][..]),
        ("Hello\r\nworld\n", "", &["Hello", "world"]),
        ("\n-5°C 10µs", "", &["", "-5°C 10µs"]),
        ("-0123456789abcdefg", "", &["-0123456789abcde", "fg"]),
        ("0123456789abcdef\nnext", "", &["0123456789abcdef", "next"]),
        ("ガa\u{308}", "", &["ｶﾞä", ""]),
        ("cafe\u{301} ~\\", "--rom A02", &["café ~\\", ""]),
        ("Übung café 5€", "", &["Übung café 5€", ""]),
        ("Привет, Peter\nΓεα ~\\", "", &["Привет, Peter", "Γεα ~\\"]),
        ("Привет 年月日", "--rom a02", &["Привет 年月日", ""]),
        ("\n\n\nŁódź", "--geometry 4004", &["", "", "", "Łódź"]),
        ("éèêë", "--geometry 8x1 --font 5x10", &["éèêë"]),
        ("across the seam", "--geometry 1601", &["across the seam"]),
        ("a\nb\nc\nd", "--geometry 4004", &["a", "b", "c", "d"]),
        ("", "", &["", ""]),
    ] {
        assert_eq!(rows(&text(typed, options).ok().json()), expected);
    }
}

#[test]
fn text_that_cannot_be_shown_is_refused_by_name_and_position() {
    text("ok\ncaf☃", "").refused(&["'☃' (U+2603)", "character 4 of line 2"]);
    text("àáâãåæçèéà", "").refused(&["à á â ã å æ ç è é;", "9 custom glyphs", "replace 1"]);
    text("a\tb", "").refused(&["'\\t' (U+0009)", "character 2"]);
    text("1\n2\n3", "").refused(&["does not fit a 16x2", "'3'", "character 1 of line 3"]);
    text(&"x".repeat(33), "").refused(&["character 33 of line 1"]);
}

#[test]
fn the_greeting_fits_every_module() {
    for geometry in Geometry::all() {
        let report = Folder::new().run(&format!("sim {QUICK} --json --geometry {geometry}")).ok().json();
        assert!(rows(&report)[0].starts_with("Hello"), "{geometry}");
    }
}

#[test]
fn the_report_has_the_glass_and_the_limits_and_a_violation_is_exit_status_1() {
    let folder = Folder::new();
    let good = folder.run(&format!("sim {QUICK}")).ok();
    for part in ["█▄▄▄█", "|Hello, world!   |", "e-high             500 ns         1 us  ok", "0 violations"]
    {
        assert!(good.stdout.contains(part), "{part}\n{}", good.stdout);
    }
    assert_eq!(good.stderr, "");
    let slow = folder.run(&format!("sim {QUICK} --osc 90kHz --json"));
    assert_eq!((slow.status, each(&slow.json()["violations"], "rule")[0]), (1, "exec"));
    let hasty = folder.run(&format!("sim {QUICK} --set exec=20us --json"));
    assert!(hasty.status == 1 && hasty.json()["warnings"][0].as_str().unwrap().contains("below the hd44780 profile's"));
}

#[test]
fn bad_options_name_the_cause_and_the_fix() {
    for (words, reason) in [
        ("sim --clock 100", "give 1 MHz to 250 MHz"),
        ("sim --clock 251MHz", "give 1 MHz to 250 MHz"),
        ("sim --clock fast", "like 100MHz"),
        ("sim --bus 5", "choose 4 or 8"),
        ("sim --geometry 3x16", "16x2"),
        ("sim --set exec", "exec=53us"),
        ("sim --set speed=1us", "e-cycle"),
        ("sim --set e-high=1s", "the most is 50 us"),
        ("sim --font 5x10", "16x1-linear"),
        ("sim --osc 0.1", "out of range"),
        ("sim --text a --terminal", "cannot be used with"),
        ("sim --terminal", "--input"),
        ("sim --input x", "add --terminal"),
        ("sim --script missing.lcd", "cannot read missing.lcd"),
        ("sim --script /dev/zero", "4 MiB"),
        ("sim --png no/such.png", "there is no folder no"),
        ("sim --vcd .", "is a folder"),
        ("sim --vcd a --png a", "same file"),
        ("sim --vcd a --png ./a", "same file"),
        ("verilog --core terminal --baud 300", "1200 to 115200"),
        ("verilog --core terminal --baud 115200 --clock 1MHz", "too slow for 115200 baud"),
        ("verilog --core display --heal 1ms", "--heal off"),
        ("build --board de10", "icebreaker"),
    ] {
        Folder::new().run(words).refused(&[reason]);
    }
}

#[test]
fn outputs_replace_only_what_they_name() {
    let folder = Folder::new();
    folder.write("s.lcd", "clear\n");
    folder.run("sim --script s.lcd --vcd ./s.lcd").refused(&["is the input"]);
    folder.write("old.v", "old");
    folder.run("verilog --name 1 -o old.v").refused(&["cannot name"]);
    assert_eq!((folder.read("s.lcd"), folder.read("old.v")), ("clear\n".into(), "old".into()));

    folder.tool("ln", "-s old.v link.v", &[]);
    folder.run("verilog -o link.v").ok();
    assert!(folder.path("link.v").is_symlink() && folder.read("old.v").contains("endmodule"));
    assert!(folder.run("verilog -o /dev/stdout").ok().stdout.contains("endmodule"));
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 3);
}

#[test]
fn serial_input_comes_from_a_file_or_standard_input() {
    let folder = Folder::new();
    let command = format!("sim {QUICK} --terminal --json --input");
    let mut variants = as_people_save("one\ntwo\nthree\n");
    variants.drain(1..3);
    for bytes in variants {
        folder.write("in", &bytes);
        assert_eq!(rows(&folder.run_with(&command, &["in"]).ok().json()), ["two", "three"], "{}", bytes.escape_ascii());
    }
    // A full block and a command begin as UTF-16 does.
    folder.write("in", b"\xFF\xFEG\x02\x02ok");
    let piped =
        Run::of(folder.command(BINARY, &command, &["-"]).stdin(std::fs::File::open(folder.path("in")).unwrap()));
    assert_eq!(rows(&piped.ok().json()), ["█", " ok"]);
}

#[test]
fn a_terminal_s_input_is_simulated_at_a_slow_clock_unless_one_is_given() {
    let folder = Folder::new();
    folder.write("in", "one\ntwo\nthree");
    for (options, hz) in [
        ("", 400_000),
        ("--backpack pcf8574 --baud 1200", 100_000),
        ("--heal 30ms", 1_600_000),
        ("--board icestick", 12_000_000),
    ] {
        let report = folder.run(&format!("sim --terminal --input in --json {options}")).ok().json();
        assert_eq!((rows(&report), &report["clock_hz"]), (vec!["two", "three"], &hz.into()), "{options}");
    }
    assert!(folder.run("sim --terminal --input in").stdout.contains("The clock is a slow one"));
}
