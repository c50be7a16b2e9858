//! The wiring picture, against the table beside it and the modules' real pins.

use crate::common::{Folder, project};
use hd44780_hdl::WebFront;
use serde_json::{Value, json};
use std::collections::BTreeMap;

/// The words on each row of the picture, from left to right, between the titles and the notes.
fn rows(svg: &str) -> Vec<String> {
    let mut rows = BTreeMap::<i32, BTreeMap<i32, &str>>::new();
    for line in svg.lines().filter(|line| line.starts_with("<text") && !line.contains("title")) {
        let number = |name: &str| line.split(name).nth(1).unwrap().split('"').next().unwrap().parse().unwrap();
        rows.entry(number(" y=\"")).or_default().insert(number(" x=\""), line.split(['>', '<']).nth(2).unwrap());
    }
    rows.values()
        .filter(|row| !row.contains_key(&8))
        .map(|row| Vec::from_iter(row.values().copied()).join(" "))
        .collect()
}

fn picture(options: &str) -> String {
    let folder = Folder::new();
    folder.run(&format!("new . {options}")).ok();
    assert!(folder.read("README.md").contains("](wiring.svg)"));
    rows(&folder.read("wiring.svg")).join(", ")
}

#[test]
fn each_kind_of_module_has_all_its_pins_in_order_and_the_parts_beside_them() {
    assert_eq!(
        picture("--board basys3"),
        "GND VSS 1, V+ VDD 2, V0 3, GND 10 k V+, JA1 RS 4, GND R/W 5, JA3 E 6, 2.2 k GND, DB0 7, DB1 8, DB2 9, DB3 10, \
         JA4 DB4 11, JA7 DB5 12, JA8 DB6 13, JA9 DB7 14, V+ 220 Ω A 15, GND K 16"
    );
    for (options, parts) in [
        (
            "--board basys3 --backpack pcf8574",
            &["GND GND 1, V+ VCC 2, JA2 SDA 3, level shifter, JA1 SCL 4, 3.3 V LV HV V+"][..],
        ),
        (
            "--board basys3 --geometry 40x4",
            &["JA9 DB7 1,", "JA3 E1 9, 2.2 k GND, GND R/W 10", "E2 15, 2.2 k GND, NC 16"],
        ),
        (
            "--board basys3 --module pmod-clp",
            &["JB1 DB0 J1.1", "GND GND J1.5", "JB10 DB7 J1.10", "JC8 R/W J2.2, JC9 E J2.3, NC"],
        ),
        (
            "--board basys3 --busy-flag --pin e=pad:M2",
            &["JA2 R/W 5, 2.2 k GND", "pad M2 E 6", "JA1 level shifter RS 4", "JA7 DB5 12, level shifter"],
        ),
        (
            "--board basys3 --chip ws0010 --terminal",
            &["NC 3, 74HCT, JA1 RS 4", "74HCT, JA3 E 6, 2.2 k GND", "74HCT, JA9 DB7 14, NC 15, NC 16"],
        ),
        (
            "--board basys3 --chip ws0010 --busy-flag",
            &["JA1 level shifter RS 4", "74HCT, JA2 R/W 5, 2.2 k GND, 74HCT, JA3 E 6"],
        ),
        ("--board de10-lite --bus 8", &["pin 1, GPIO0 RS 4", "pin 13, GPIO10 DB2 9, pin 14, GPIO11 DB3 10"]),
        ("--board basys3 --terminal", &["V+ 220 Ω A 15, K 16, C, B, JA10 1 k NPN, E, GND"]),
    ] {
        let drawn = picture(options);
        assert!(parts.iter().all(|part| drawn.contains(part)), "{options}: {drawn}");
    }
}

#[test]
fn on_each_board_the_picture_has_the_table_s_wires_or_the_lcd_is_the_board_s_own() {
    let boards = Folder::new().run("boards").ok().stdout;
    let names = std::fs::read_dir(project("constraints")).unwrap().map(|file| file.unwrap().path());
    for path in names.filter(|path| path.extension().is_some_and(|ending| ending == "toml")) {
        let (board, folder) = (path.file_stem().unwrap().to_str().unwrap(), Folder::new());
        assert!(boards.contains(board));
        let table = folder.run(&format!("new . --board {board}")).ok().stdout;
        if table.contains("wires the LCD itself") {
            assert!(!folder.path("wiring.svg").exists() && !folder.read("README.md").contains("wiring.svg"), "{board}");
            continue;
        }
        let drawn = rows(&folder.read("wiring.svg"));
        let wires = table.lines().filter(|line| line.contains("  LCD pin") || line.contains(") LCD pin"));
        let mut count = 0;
        for words in wires.map(|line| Vec::from_iter(line.split_whitespace())) {
            let [.., number, label] = words[..] else { panic!() };
            assert!(
                drawn.contains(&format!("{} {label} {}", words[1], number.trim_end_matches(','))),
                "{board}: {words:?}"
            );
            count += 1;
        }
        assert_eq!(count, 6, "{board}");
    }
}

#[test]
fn the_manual_s_picture_is_today_s() {
    let folder = Folder::new();
    folder.run("new . --board basys3").ok();
    assert_eq!(folder.read("wiring.svg"), std::fs::read_to_string(project("docs/wiring.svg")).unwrap());
}

/// The notes under the picture, as one line.
fn notes(svg: &str) -> String {
    let lines =
        svg.lines().filter(|line| line.starts_with("<text") && line.contains(" x=\"8\"") && !line.contains("title"));
    Vec::from_iter(lines.map(|line| line.split(['>', '<']).nth(2).unwrap())).join(" ")
}

#[test]
fn the_table_the_picture_the_readme_the_page_and_the_warnings_agree_for_each_kind_of_wiring() {
    let parallel = [
        "basys3",
        "basys3 --bus 8",
        "basys3 --geometry 40x4",
        "basys3 --module pmod-clp",
        "de2-115",
        "basys3 --chip ws0010 --heal off",
        "de2-115 --chip ws0010 --heal off",
    ];
    let polled = parallel.map(|kind| format!("{kind} --busy-flag"));
    let backpacks = [
        "basys3 --backpack pcf8574",
        "de2-115 --backpack mjkdz --pin scl=pad:AB8,sda=pad:AB9",
        "basys3 --backpack pcf8574 --chip ws0010 --heal off",
    ];
    let kinds = [&parallel[..], &polled.each_ref().map(String::as_str), &backpacks].concat();
    for options in kinds.iter().flat_map(|kind| ["", " --terminal"].map(|core| format!("new . --board {kind}{core}"))) {
        let (folder, is) = (Folder::new(), |option: &str| options.contains(option));
        let run = folder.run(&options).ok();
        let cautions = Vec::from_iter(run.stdout.lines().filter_map(|line| line.strip_prefix("- ")));
        let (said, list) = (cautions.join(" "), format!("- {}\n", cautions.join("\n- ")));
        let request = json!({"words": Vec::from_iter(options.split(' ')), "values": {}}).to_string();
        let page: Value = serde_json::from_str(&WebFront::default().answer(&request, std::io::empty())).unwrap();
        assert!(folder.read("README.md").ends_with(&list) && page["wiring"]["advice"] == list, "{options}");
        let warnings = Vec::from_iter(run.stderr.lines().map(|line| line.trim_start_matches("warning: ")));
        assert!(warnings.len() == usize::from(is("--busy-flag")) && warnings.iter().all(|one| cautions.contains(one)));
        assert!(said.contains("5 V"), "{options}");

        let is_loose = !is("--module") && !is("de2-115") && !is("--backpack");
        let is_tied = is_loose && !is("--busy-flag");
        assert_eq!(
            run.stdout.lines().any(|line| line.starts_with("rw ") && line.contains("to ground")),
            is_tied,
            "{options}"
        );
        assert_eq!([said.contains("R/W grounded"), said.contains("74HCT")], [is_tied, is_loose], "{options}");
        assert_eq!(said.contains("pull-downs on the board's side"), is_loose && is("--busy-flag"), "{options}");
        assert_eq!(said.contains("use only revision B"), is("--module") && is("--busy-flag"), "{options}");
        assert!(!is("--busy-flag") || !said.contains("R/W low"), "{options}");
        let Some(svg) = page["wiring"]["picture"].as_str() else {
            assert!(said.contains("wires the LCD itself") && !folder.path("wiring.svg").exists(), "{options}");
            continue;
        };
        assert_eq!((svg, notes(svg)), (folder.read("wiring.svg").as_str(), said.clone()), "{options}");
        let drawn = rows(svg).join(", ");
        assert_eq!(drawn.contains("GND R/W"), is_tied, "{options}");
        assert_eq!(drawn.contains("level shifter"), is("--backpack") || is_loose && is("--busy-flag"), "{options}");
        for part in ["level shifter", "NPN", "1 k", "2.2 k", "10 k", "220"] {
            assert_eq!(drawn.contains(part), said.contains(part), "{options}: {part}");
        }
        assert!(is("--module") || said.contains("module's labels"), "{options}");
        assert_eq!(said.contains("negative contrast"), !is("--module") && !is("ws0010"), "{options}");
        assert_eq!([drawn.contains("74HCT"), said.contains("must")], [is_loose && is("ws0010"); 2], "{options}");
    }
}

#[test]
fn a_pmod_clp_that_is_read_must_be_revision_b() {
    let warning = Folder::new().run("new . --board basys3 --module pmod-clp --busy-flag").ok().stderr;
    for words in [
        "the LCD drives the data lines",
        "use only revision B, which takes 3.3 V",
        "A needs 5 V, and would destroy FPGA pins",
    ] {
        assert!(warning.contains(words), "{warning}");
    }
}

#[test]
fn a_pin_whose_name_is_not_its_position_has_both_or_a_caution() {
    let boards = Folder::new().run("boards").ok().stdout;
    for board in boards.lines().map(|line| line.split(' ').next().unwrap()) {
        let said = Folder::new().run(&format!("new . --board {board}")).ok().stdout;
        // The others' names are a connector's and a position on it, or hold no number to count to.
        let is_misleading = ["de10-lite", "ulx3s", "tang-nano"].iter().any(|kind| board.starts_with(kind));
        assert_eq!(said.contains("ount along the header"), is_misleading, "{board}");
        assert_eq!(said.contains(" (pin "), is_misleading && board != "tang-nano-20k", "{board}");
    }
    let folder = Folder::new();
    let own = std::fs::read_to_string(project("constraints/de10-lite.toml")).unwrap();
    folder.write("short.toml", own.replace("positions = [1, ", "positions = ["));
    folder.run("new . --board short.toml").refused(&["15 positions and 16 pads"]);
    assert!(folder.run("new . --board de10-lite --pin e=GPIO11").ok().stdout.contains("GPIO11 (pin 14) AA15"));
}

#[test]
fn librsvg_draws_the_wires_and_the_parts() {
    let folder = Folder::new();
    folder.run("new . --board basys3 --terminal").ok();
    folder.tool("rsvg-convert", "wiring.svg -o wiring.png", &[]);
    let file = std::io::BufReader::new(std::fs::File::open(folder.path("wiring.png")).unwrap());
    let mut reader = png::Decoder::new(file).read_info().unwrap();
    let mut bytes = vec![0; reader.output_buffer_size().unwrap()];
    let frame = reader.next_frame(&mut bytes).unwrap();
    let pixel = |x: usize, y: usize| &bytes[y * frame.line_size + x * frame.color_type.samples()..][..3];
    assert_eq!(pixel(1, 1), [0xFF; 3]);
    // Down the picture just beside the board are only its seven wires; just beside the module, a line from each pin.
    let crossings = |x: usize, is_mark: &dyn Fn(&[u8]) -> bool| {
        (30..550).filter(|&y| is_mark(pixel(x, y)) && !is_mark(pixel(x, y - 1))).count()
    };
    assert_eq!(crossings(96, &|colour| colour == [0x0B, 0x5C, 0xAD]), 7);
    assert_eq!(crossings(296, &|colour| colour[0] < 0xA0), 16);
}

#[test]
fn long_headers_take_eight_lines_and_a_40x4() {
    for (board, e2) in [
        ("de10-lite", "GPIO12 (pin 15) AA14"),
        ("ulx3s-12f", "GN5 (pin 15/16) B8"),
        ("ulx3s-85f", "GN5 (pin 15/16) B8"),
        ("tang-nano-20k", "42       42"),
    ] {
        let table = Folder::new().run(&format!("new . --board {board} --bus 8 --geometry 40x4")).ok().stdout;
        assert!(table.contains(&format!("e2         {e2}")), "{table}");
    }
}
