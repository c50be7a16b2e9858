//! The terminal with `--host stream`.

use crate::common::{Folder, QUICK, rows};

#[test]
fn every_byte_is_taken_with_a_handshake_or_a_strobe_on_either_link() {
    for (options, defines, keys, expected) in [
        ("", "", &b"gone\nab\x08c\nlast \xFE\x47\x01\x01X"[..], ["Xc", "last"]),
        ("--utf8", "-Ptyping.STROBED=1", "gone\n21°C\nä".as_bytes(), ["21°C", "ä"]),
        ("--utf8 --backpack pcf8574", "-DBACKPACK", b"gone\n21\xC2\xB0\xC2C\nlast", ["21°?C", "last"]),
    ] {
        let folder = Folder::new();
        folder.run(&format!("verilog --host stream {QUICK} {options} -o core.v")).ok();
        assert!(!folder.read("core.v").contains("uart_") && !folder.read("core.v").contains("baud"));
        folder.write("keys.txt", keys);
        folder.take("sim/benches/typing.v");
        folder.tool("iverilog", &format!("{defines} -o bench typing.v core.v"), &[]);
        folder.tool("vvp", "-n bench", &[]);
        assert_eq!(rows(&folder.run("check pins.vcd --json").ok().json()), expected, "{options}");
    }
}

#[test]
fn a_stream_is_the_terminal_s_alone() {
    let folder = Folder::new();
    folder.run("verilog --core display --host stream").refused(&["--core terminal"]);
    folder.run("verilog --core terminal --host apb").refused(&["--host stream"]);
    folder.run("verilog --host stream --c-header a.h").refused(&["CPU's bus"]);
    assert!(folder.run("vhdl --host stream --clock 1MHz --baud 115200").ok().stderr.contains("--baud does nothing"));
}
