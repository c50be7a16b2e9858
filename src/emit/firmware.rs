//! What firmware needs to know about a core on its bus.

use crate::device::{Config, Core};
use crate::fill::Blanks;
use crate::hdl::host::STATUS;
use crate::hdl::map::{CONTROL, CURSOR, GLYPHS};

/// The map, for the comment that opens a generated file.
pub fn map_lines(core: Core) -> Vec<String> {
    let own: &[&str] = match core {
        Core::Display => &[
            "000  row * columns + column",
            "0A0  the cursor's cell",
            "0A1  bit 2 display on, bit 1 underline, bit 0 blink",
            "0C0  8 * glyph + row",
        ],
        _ => &[
            "000  write an instruction",
            "004  read the LCD's status",
            "008  write data",
            "00C  read data",
            "010  the same four for the lower half of a 40x4",
        ],
    };
    let ready = if core == Core::Display { "synced" } else { "no wait" };
    let status = format!("100  bit 0 init_done, bit 1 {ready}, bit 2 fault; byte 1 columns, byte 2 rows");
    let lines = own.iter().copied().chain([status.as_str()]).map(|line| format!("  0x{line}"));
    ["Byte addresses".to_owned()].into_iter().chain(lines).chain([String::new()]).collect()
}

/// `name` must have been checked.
pub fn c_header(core: Core, config: &Config, name: &str) -> String {
    let (geometry, mut blanks) = (config.layout(), Blanks::default());
    let starts: Vec<String> = (0..geometry.rows()).map(|row| format!("{:#04x}", geometry.locate(row, 0).1)).collect();
    blanks.note("display", core == Core::Display);
    blanks.note("dual", geometry.chips() == 2);
    blanks.note("split", geometry.rows() == 1 && geometry.two_lines());
    blanks.note("reads", config.busy_flag);
    blanks.set("lcd", name);
    blanks.set("LCD", name.to_uppercase());
    blanks.set("CORE", core);
    blanks.set("GEOMETRY", geometry);
    blanks.set("COLS", geometry.cols());
    blanks.set("ROWS", geometry.rows());
    blanks.set("STARTS", starts.join(", "));
    blanks.set("GLYPH_ROWS", config.font.height());
    blanks.set("GLYPH_MASK", config.font.glyph_address(7) / 8);
    for (blank, address) in
        [("CURSOR", CURSOR.into()), ("CONTROL", CONTROL.into()), ("GLYPHS", GLYPHS.into()), ("STATUS", STATUS)]
    {
        blanks.set(blank, format!("{address:#05x}u"));
    }
    blanks.fill(include_str!("firmware.h"))
}
