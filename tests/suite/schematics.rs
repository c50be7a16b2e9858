//! The wiring picture, against the table beside it and the modules' real pins.

use crate::common::{Folder, project};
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
        "GND VSS 1, V+ VDD 2, V0 3, GND 10 k V+, JA1 RS 4, GND R/W 5, JA3 E 6, GND 2.2 k, DB0 7, DB1 8, DB2 9, DB3 10, \
         JA4 DB4 11, JA7 DB5 12, JA8 DB6 13, JA9 DB7 14, V+ R A 15, GND K 16"
    );
    for (options, parts) in [
        (
            "--board basys3 --backpack pcf8574",
            &["GND GND 1, V+ VCC 2, JA2 SDA 3, level shifter, JA1 SCL 4, 3.3 V LV HV V+"][..],
        ),
        (
            "--board basys3 --geometry 40x4",
            &["JA9 DB7 1,", "JA3 E1 9, GND 2.2 k, GND R/W 10", "E2 15, GND 2.2 k, NC 16"],
        ),
        (
            "--board basys3 --module pmod-clp",
            &["JB1 DB0 J1.1", "GND GND J1.5", "JB10 DB7 J1.10", "JC8 R/W J2.2, JC9 E J2.3, NC"],
        ),
        ("--board basys3 --busy-flag --pin e=pad:M2", &["JA2 R/W 5, GND 2.2 k", "pad M2 E 6", "level shifter"]),
        ("--board basys3 --terminal", &["JA10 transistor K 16"]),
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
