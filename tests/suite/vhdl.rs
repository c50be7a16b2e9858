//! The `vhdl` command, under GHDL.

use crate::common::{Folder, Run, rows, snippets};
use crate::verilog::{DESIGNS, has_short_lines};

fn ghdl(folder: &Folder, arguments: &str) -> Run {
    Run::of(&mut folder.command("ghdl", arguments, &[])).ok()
}

#[test]
fn ghdl_takes_every_core_without_a_warning_and_infers_its_rams() {
    for design in DESIGNS {
        let folder = Folder::new();
        folder.run(&format!("vhdl {design} --name lcd -o lcd.vhd")).ok();
        let text = folder.read("lcd.vhd");
        assert!(has_short_lines(&text), "{design}");
        for standard in ["93", "08"] {
            assert_eq!(
                ghdl(&folder, &format!("-a --std={standard} -Wunused -Whide -Wothers -Werror lcd.vhd")).stderr,
                ""
            );
        }
        let log = ghdl(&folder, "--synth --std=93 lcd").stderr;
        let memories = log.matches("found RAM").count() + log.matches("found ROM").count();
        assert_eq!(memories, text.matches("is array").count(), "{design}\n{log}");
    }
}

#[test]
fn the_example_bench_shows_its_message_with_no_metavalue() {
    let folder = Folder::new();
    folder.take("examples/vhdl/hello.vhd");
    folder.run("vhdl --core display --clock 1MHz -o hd44780_display.vhd").ok();
    ghdl(&folder, "-a hd44780_display.vhd hello.vhd");
    let run = ghdl(&folder, "--elab-run hello --vcd=hello.vcd");
    assert_eq!(run.stdout + &run.stderr, "");
    assert_eq!(rows(&folder.run("check hello.vcd --timing safe --json").ok().json()), ["Hello, VHDL", ""]);
}

#[test]
fn a_name_that_vhdl_cannot_take_is_refused_there_alone() {
    let folder = Folder::new();
    for (name, reason) in [
        ("Signal", "VHDL keyword"),
        ("std_logic", "reserved"),
        ("a__b", "between two"),
        ("_a", "between two"),
        ("CLK", "ports"),
    ] {
        folder.run(&format!("vhdl --name {name}")).refused(&[reason]);
        folder.run(&format!("verilog --name {name}")).ok();
    }
    for name in ["module", "Timer_Count", "to_logic", "step_done"] {
        folder.run(&format!("vhdl --busy-flag --name {name} -o lcd.vhd")).ok();
        assert_eq!(ghdl(&folder, "-a -Whide lcd.vhd").stderr, "");
    }
}

#[test]
fn typed_ports_take_the_manual_s_values_and_are_the_same_hardware() {
    let folder = Folder::new();
    let template = "{count:u8} {t:i12} {digits:bcd2} {run:u1}\\n{word:char4}{signed:i3}{character:char1}";
    folder.run_with("vhdl --typed --clock 1MHz --heal off -o hd44780_panel.vhd --panel", &[template]).ok();
    folder.take("rtl/vhdl/hd44780_model.vhd");
    let bench = format!(
        "library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all; entity bench is end;
        architecture a of bench is
            signal clk, lcd_e, lcd_rs, lcd_rw : std_logic := '0'; signal lcd_db : std_logic_vector(3 downto 0);
            signal seconds : integer := 42; signal inside : signed(11 downto 0) := to_signed(-80, 12);
            signal outside : signed(11 downto 0) := to_signed(5, 12); signal db : std_logic_vector(7 downto 0);
            {}
            digits => x\"75\", run => '1', signed => \"111\", character => \"!\",
            clk => clk, rst => '0', lcd_e => lcd_e, lcd_rs => lcd_rs, lcd_rw => lcd_rw, lcd_db_o => lcd_db, lcd_db_i => x\"0\");
            clk <= not clk after 500 ns when now < 90 ms else clk; {}
        end;",
        snippets("docs/hdl.md", "vhdl")[0].split("    ...").next().unwrap(),
        snippets("docs/hdl.md", "vhdl")[1],
    );
    folder.write("bench.vhd", bench);
    let printed = ghdl(&folder, "-c --std=93 hd44780_panel.vhd hd44780_model.vhd bench.vhd -r bench").stdout;
    assert!(printed.ends_with("| 42   -85 75 1  |\n|OPEN-1!         |\n"), "{printed}");

    let template = "{a:u3}{b:i2}{c:char2}";
    folder.run_with("vhdl --typed --clock 1MHz --name typed -o typed.vhd --panel", &[template]).ok();
    folder.run_with("verilog --clock 1MHz --name plain -o plain.v --panel", &[template]).ok();
    folder.write("typed.v", ghdl(&folder, "--synth --std=93 --out=verilog typed.vhd -e typed").stdout);
    assert!(crate::translation::are_equal(&folder, ("plain.v", "plain"), ("typed.v", "typed")));
    folder.run("verilog --typed --panel {a:u3}").refused(&["is for `vhdl`"]);
    folder.run("vhdl --typed --core display").refused(&["add --panel"]);
}
