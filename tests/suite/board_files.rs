//! A user's own board file.

use crate::common::{Folder, as_people_save};

/// Board format 1, as released.
const BOARD: &str = r#"format = 1
name = "mine"
title = "My board"
toolchain = "quartus"
part = "EP4CE6E22C8"
family = "Cyclone IV E"
programmers = ["openFPGALoader:usb-blaster"]
frequency = "48MHz"
clock = { pad = "23" }
button = { pad = "25", active = "low", pull = "up", level = "2.5V" }
leds = [{ pad = "87", name = "red LED" }]
uart_rx = { pad = "115" }
hold = [{ pad = "90", name = "POWER_N", active = "low" }]
one_source = "25"
i2c = { scl = "31", sda = "32" }

[[header]]
name = "J"
pins = [1, 2, 3, 4, 5, 6, 7]
pads = "1 2 3 7 10 11 28"
"#;

#[test]
fn a_board_file_reads_the_same_however_it_was_saved() {
    let folder = Folder::new();
    folder.write("my.toml", BOARD);
    folder.run("new clean --board my.toml").ok();
    let pins = folder.read("clean/top.qsf");
    for part in ["PIN_3 -to lcd_e", "\"2.5 V\" -to rst_n", "WEAK_PULL_UP_RESISTOR ON -to rst_n", "one source only"] {
        assert!(pins.contains(part), "{part}");
    }
    assert!(folder.read("clean/top.v").contains("assign power_n = 1'b0;"));
    for (index, bytes) in as_people_save(BOARD).into_iter().enumerate() {
        folder.write("my.toml", bytes);
        folder.run(&format!("new p{index} --board my.toml")).ok();
        assert_eq!(folder.read(&format!("p{index}/top.qsf")), pins);
    }
}

#[test]
fn pads_may_be_numbers_lists_or_several_lines() {
    let folder = Folder::new();
    folder.write("my.toml", BOARD);
    folder.run("new clean --board my.toml").ok();
    for (index, pads) in ["[1, 2, \"3\",\n 7, 10, 11, 28]", "\"\"\"\n1 2 3\n\t7, 10\n11 28\n\"\"\""].iter().enumerate()
    {
        folder.write("my.toml", BOARD.replace("\"1 2 3 7 10 11 28\"", pads).replace("\"23\"", "23"));
        folder.run(&format!("new p{index} --board my.toml")).ok();
        assert_eq!(folder.read(&format!("p{index}/top.qsf")), folder.read("clean/top.qsf"));
    }
    folder.write("my.toml", BOARD.to_owned() + &"#\n".repeat(40_000));
    folder.run("new p --board my.toml").refused(&["64 KiB"]);
}

#[test]
fn a_bad_board_file_is_refused_with_the_line_and_the_fix() {
    let folder = Folder::new();
    for (good, bad, parts) in [
        ("format = 1", "format = 2", ["my.toml:1:", "upgrade"]),
        ("\"mine\"", "\"a b\"", ["my.toml:2:", "letters, digits"]),
        ("title =", "titel =", ["my.toml:3:", "`title`"]),
        ("My board", "x\\n$(shell ls)", ["my.toml:3:", "cannot stand here"]),
        ("quartus", "diamond", ["my.toml:4:", "choose from ice40"]),
        ("quartus", "ecp5", ["my.toml:5:", "LFE5U-25F-6BG381C"]),
        ("E22C8", "E22C8; exec ls", ["my.toml:5:", "cannot stand here"]),
        ("IV E", "[exec ls]", ["my.toml:6:", "cannot stand here"]),
        ("usb-blaster", "x;ls", ["my.toml:7:", "openFPGALoader:BOARD"]),
        ("48MHz", "48", ["my.toml:8:", "MHz"]),
        ("{ pad = \"23\" }", "\"23\"", ["my.toml:9:", "pad = \"M1\""]),
        ("\"87\"", "\"87}]\"", ["my.toml:11:", "not a pad's name"]),
        ("\"115\"", "\"23\"", ["my.toml:12:", "used twice"]),
        ("POWER_N", "signal", ["my.toml:13:", "keyword"]),
        ("POWER_N", "Count", ["my.toml:13:", "choose another"]),
        (" 28", "", ["my.toml:17:", "7 pins and 6 pads"]),
        ("6, 7]", "6, 6]", ["my.toml:17:", "repeats J6"]),
        ("\"1 2 3 7 10 11 28\"", "\"bsp\"", ["my.toml:17:", "list the pads"]),
        ("frequency = \"48MHz\"", "", ["`frequency` is missing", "add it"]),
        ("[1, 2, 3, 4, 5, 6, 7]", "true", ["my.toml:19:", "a list in square brackets"]),
        ("pads = \"1", "pads = 1", ["my.toml:20:", "docs/boards.md"]),
    ] {
        folder.write("my.toml", BOARD.replacen(good, bad, 1));
        folder.run("new p --board my.toml").refused(&parts);
    }
    folder.run("new p --board none.toml").refused(&["cannot read none.toml"]);
    assert!(!folder.path("p").exists());
}
