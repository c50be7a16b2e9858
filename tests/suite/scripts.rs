//! `--script`.

use crate::common::{Folder, QUICK, Run, as_people_save, each, project, rows};
use hd44780_hdl::Geometry;

fn run(script: impl AsRef<[u8]>, options: &str) -> Run {
    let folder = Folder::new();
    folder.write("s.lcd", script);
    folder.run(&format!("sim {QUICK} --set power-on=10ms --script s.lcd {options}"))
}

#[test]
fn the_manuals_programs_give_the_manuals_rows() {
    for (name, expected) in [
        ("one-letter", ["", "A"]),
        ("plain-entry", ["Cursor write", ""]),
        ("cursor-left", ["ursor Left Scrol", ""]),
        ("cursor-right", ["Cursor Right Scr", ""]),
        ("roll-left", ["     Left Scroll", ""]),
        ("roll-right", ["            l", " Right Scrol"]),
        ("fill-ddram", ["!\"#$%&'()*+,-./0", "IJKLMNOPQRSTUVWX"]),
        ("bars", ["₀₁₂₃₄₅₆₇", ""]),
        ("calendar", ["1997₀7₁1₂ T=35₅₆", ""]),
    ] {
        let script = std::fs::read(project(&format!("sim/scripts/{name}.lcd"))).unwrap();
        for wiring in ["", "--bus 8", "--busy-flag", "--bus 8 --busy-flag"] {
            assert_eq!(rows(&run(&script, &format!("--json {wiring}")).ok().json()), expected, "{name} {wiring}");
        }
    }
}

#[test]
fn the_bars_are_a_falling_staircase() {
    let reads: String = (0..64).map(|row| format!("read data {}\n", if row % 9 == 0 { 31 } else { 0 })).collect();
    let script = std::fs::read_to_string(project("sim/scripts/bars.lcd")).unwrap() + "cgram 0\n" + &reads;
    assert_eq!(run(script, "--busy-flag --json").ok().json()["reads"].as_array().unwrap().len(), 64);
}

/// Scripts that people have stored must keep working: add to this one, and never change it.
#[test]
fn every_statement_sends_its_instruction() {
    let script = "clear\nhome\nentry left shift\nentry right\ncursor on\nblink on\ndisplay off\ndisplay on\n\
                  move right 2\nshift left\nshift right\nfunction 2-line\ncgram 8\ndata 0b10101, 7\nddram 0x40\n\
                  command 0x38 3\nat 1 2\nat row 0 col 1\ntext \"a\\xdf\\1\\n\\\"°\" # comment\npause 1 s\n\
                  repeat 2\nrepeat 2\ndata 33\nend\nend\nglyph 2\n#...# # comment\nend\nread status\nexpect row 1 \"\\\"°!!!!\"\n";
    let folder = Folder::new();
    folder.write("s.lcd", script);
    folder.run(&format!("sim {QUICK} --busy-flag --script s.lcd --vcd s.vcd")).ok();
    let report = folder.run("check s.vcd --json").ok().json();
    let writes = report["instructions"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|access| !access["text"].as_str().unwrap().starts_with("Read"));
    let bytes: Vec<u64> = writes.skip(9).map(|access| access["byte"].as_u64().unwrap()).collect();
    #[rustfmt::skip]
    assert_eq!(bytes, [
        0x01, 0x02, 0x05, 0x06, 0x0E, 0x0F, 0x0B, 0x0F, 0x14, 0x14, 0x18, 0x1C, 0x28, 0x48, 0x15, 0x07, 0xC0, 0x28, 0x03,
        0xC2, 0x81, 0x61, 0xDF, 0x01, 0xC0, 0x22, 0xDF, 33, 33, 33, 33, 0x50, 0x11, 0, 0, 0, 0, 0, 0, 0, 0xC6,
    ]);
}

#[test]
fn every_cell_of_every_module_takes_its_own_code() {
    for geometry in Geometry::all() {
        let codes: Vec<Vec<usize>> =
            (0..geometry.rows()).map(|row| (0x21 + row * geometry.cols()..).take(geometry.cols()).collect()).collect();
        let text: Vec<String> =
            codes.iter().map(|row| row.iter().map(|code| format!("\\x{code:02x}")).collect()).collect();
        let report =
            run(format!("text \"{}\"", text.join("\\n")), &format!("--json --geometry {geometry}")).ok().json();
        assert_eq!(report["codes"], serde_json::json!(codes), "{geometry}");
    }
}

#[test]
fn a_glyph_keeps_the_position_in_any_mode_and_on_either_half() {
    let glyph = "glyph 3\n#....\n.#...\nend\n";
    let check = "cgram 24\nread data 16 8 0\n";
    run(format!("at 1 4\ntext \"a\"\n{glyph}text \"b\"\nexpect 1 \"    ab\"\n{check}"), "--busy-flag").ok();
    run(
        format!("entry left\nat 0 4\ntext \"a\"\n{glyph}text \"b\"\nexpect 0 \"   ba\"\nentry right\n{check}"),
        "--busy-flag",
    )
    .ok();
    let tall = "glyph 2\n".to_owned() + &".....\n".repeat(9) + "#####\nend\ncgram 25\nread data 31\n";
    run(tall, "--busy-flag --geometry 20x1 --font 5x10").ok();

    let script =
        format!("cursor on\nat 3 1\ntext \"a\"\n{glyph}text \"b\"\nexpect 3 \" ab\"\n{check}at 0 0\n{check}at 2 5");
    let report = run(script, "--busy-flag --geometry 40x4 --json").ok().json();
    assert_eq!(report["cursor"], serde_json::json!({"row": 2, "col": 5}));
}

#[test]
fn sim_skips_pauses_and_ends_an_endless_script() {
    let script = "text \"abcdef\"\nrepeat forever\npause 3600s\nshift left\nend\n";
    let report = run(script, "--json --loops 3").ok().json();
    assert_eq!(rows(&report), ["def", ""]);
    assert!(report["simulated_ns"].as_u64().unwrap() < 100_000_000);
    let text = run(script, "--frames").ok().stdout;
    assert!(text.starts_with("For 3600 s:\n|abcdef ") && text.contains("ran 1 time"), "{text}");
}

#[test]
fn a_script_as_people_save_it_gives_the_same_result() {
    let clean = "# note\nglyph 0\n  .###.\nend\nat row 1 col 0\ntext \"25°C \\0\"\n";
    let expected = run(clean, "--json").ok().stdout;
    let mut variants = as_people_save(clean);
    variants.extend(
        [clean.to_uppercase(), clean.replacen('"', "“", 1).replace('"', "”"), clean.replace("  ", "\t")]
            .map(String::into_bytes),
    );
    for (number, variant) in variants.iter().enumerate() {
        assert_eq!(run(variant, "--json").stdout, expected, "variant {number}");
    }
    run(b"clear\ntext \"25\xB0C\"\n", "").refused(&["s.lcd:2:", "save the script as UTF-8"]);
}

#[test]
fn errors_give_the_file_the_line_and_the_fix() {
    for (script, line, fix) in [
        ("", 1, "the script is empty"),
        ("clear\nHello", 2, "write text \"...\""),
        ("text Hello", 1, "write text \"Hello\""),
        ("text \"open", 1, "no closing quote"),
        ("text \"a\\q\"", 1, "\\q means nothing"),
        ("text \"\\x4\"", 1, "two hex digits"),
        ("\ntext \"\\0caf☃\"", 2, "'☃' (U+2603), character 6"),
        ("text \"àáâãåæ\"\ntext \"çè\"\ndata 8", 2, "only 7 of its 8 free"),
        ("at row 2 col 0", 1, "give 0 to 1"),
        ("data 256", 1, "give 0 to 255"),
        ("pause 5", 1, "ns, us, ms or s"),
        ("glyph 8", 1, "give 0 to 7"),
        ("glyph 0\n####\nend", 2, "five dots"),
        ("glyph 0\n.....\ntext \"x\"", 3, "closes with `end`"),
        ("clear\nrepeat 2\nclear", 2, "never closed"),
        ("end", 1, "remove it"),
        ("repeat\nclear\nend\nclear", 4, "nothing runs after"),
        ("repeat 2\nrepeat forever", 2, "cannot be nested"),
        ("read data", 1, "add --busy-flag"),
        ("repeat 9000\nclear\nend", 2, "limit of 8191 steps"),
        ("repeat 1000000\nrepeat 1000000\nend\nend", 2, "lower the repeat counts"),
        ("text \"a\"\nexpect row 0 \"b\"", 2, "row 0 is |a "),
    ] {
        run(script, "").refused(&[&format!("s.lcd:{line}: "), fix]);
    }
    let misread = run("text \"a\"\nat 0 0\nread data 0x62", "--busy-flag --json");
    misread.refused(&["s.lcd:3: read 0x61, not 0x62"]);
    assert_eq!(each(&misread.json()["violations"], "rule"), [""; 0]);
}

#[test]
fn drawn_characters_keep_out_of_the_glyphs_that_a_script_uses() {
    let folder = Folder::new();
    let script = "text \"é\\1ñÉ\"\nglyph 0\n#####\nend\ndata 0x0A\ncgram 0x18\ndata 1\nexpect 0 \"é\\1ñÉ\\2\"";
    folder.write("a.lcd", script);
    let report = folder.run("sim --clock 1MHz --json --script a.lcd").ok().json();
    assert_eq!(rows(&report)[0], "é₁ñÉ₂");
    assert_eq!(report["codes"][0].as_array().unwrap()[..5], [4, 1, 0xEE, 5, 10]);
}
