//! A user's bench in either language: a clock, some design, and our models on its pins.

use crate::common::Folder;

#[derive(Clone, Copy, Debug)]
pub struct Bench {
    pub hz: u32,
    /// The design drives `scl` and `sda`, and not `lcd_e`, `lcd_rs`, `lcd_rw` and the four of `lcd_db`.
    pub is_i2c: bool,
    /// Columns and rows.
    pub size: (u32, u32),
    pub milliseconds: u32,
}

impl Bench {
    /// A 16x2 on parallel pins, at 1 MHz.
    pub fn lasting(milliseconds: u32) -> Bench {
        Bench { hz: 1_000_000, is_i2c: false, size: (16, 2), milliseconds }
    }

    /// All that Icarus prints. `files` are in `folder`.
    pub fn verilog(&self, folder: &Folder, files: &str, design: &str) -> String {
        let Bench { hz, is_i2c, size: (cols, rows), milliseconds } = *self;
        let link = if is_i2c {
            "pcf8574_model pack(scl, sda, lcd_e, lcd_rs, lcd_rw, db, , );"
        } else {
            "assign db[7:4] = lcd_db;"
        };
        let bench = format!(
            "`timescale 1ns / 1ps
            module bench; reg clk = 0; always #(5e8 / {hz}) clk = !clk; initial #{milliseconds}e6 $finish;
            wire lcd_e, lcd_rs, lcd_rw, scl, sda; wire [3:0] lcd_db; wire [7:0] db; {link} {design}
            hd44780_model #({cols}, {rows}) model(.e(lcd_e), .rs(lcd_rs), .rw(lcd_rw), .db(db), .violations()); endmodule"
        );
        folder.write("bench.v", bench);
        ["hd44780", "pcf8574"].iter().for_each(|name| folder.take(&format!("rtl/verilog/{name}_model.v")));
        folder.tool("iverilog", &format!("-s bench -o bench bench.v hd44780_model.v pcf8574_model.v {files}"), &[]);
        folder.tool("vvp", "-n bench", &[])
    }

    /// All that GHDL prints. `design` has declarations, `begin`, and statements. It may use `std_logic_arith`, as older designs do.
    pub fn vhdl(&self, folder: &Folder, files: &str, design: &str) -> String {
        let Bench { hz, is_i2c, size: (cols, rows), milliseconds } = *self;
        let link = match is_i2c {
            true => "pack : entity work.pcf8574_model port map (scl, sda, lcd_e, lcd_rs, lcd_rw, db);",
            false => "db <= lcd_db & \"1111\";",
        };
        let bench = format!(
            "library ieee; use ieee.std_logic_1164.all; use ieee.std_logic_arith.all; entity bench is end;
            architecture a of bench is
            signal clk, lcd_e, lcd_rs, lcd_rw, scl, sda, scl_oe, sda_oe, sda_in : std_logic := '0';
            signal db : std_logic_vector(7 downto 0); signal lcd_db : std_logic_vector(3 downto 0);
            {design} clk <= not clk after 500 ms / {hz}; {link}
            model : entity work.hd44780_model generic map ({cols}, {rows})
                port map (e => lcd_e, rs => lcd_rs, rw => lcd_rw, db => db); end;"
        );
        folder.write("bench.vhd", bench);
        ["hd44780", "pcf8574"].iter().for_each(|name| folder.take(&format!("rtl/vhdl/{name}_model.vhd")));
        let sources = format!("hd44780_model.vhd pcf8574_model.vhd {files} bench.vhd");
        folder.tool("ghdl", &format!("-c --std=93 -fsynopsys {sources} -r bench --stop-time={milliseconds}ms"), &[])
    }
}

/// Each screen that a bench's model printed, as its rows with bars.
pub fn screens(printed: &str) -> Vec<String> {
    let rows = |screen: &str| screen.lines().skip(1).take_while(|line| line.starts_with('|')).collect();
    printed.split("LCD at ").skip(1).map(rows).collect()
}
