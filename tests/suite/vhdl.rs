//! The `vhdl` command, under GHDL.

use crate::common::{Folder, Run, rows};
use crate::verilog::DESIGNS;

fn ghdl(folder: &Folder, arguments: &str) -> Run {
    Run::of(&mut folder.command("ghdl", arguments, &[])).ok()
}

#[test]
fn ghdl_takes_every_core_without_a_warning_and_infers_its_rams() {
    for design in DESIGNS {
        let folder = Folder::new();
        folder.run(&format!("vhdl {design} --name lcd -o lcd.vhd")).ok();
        let text = folder.read("lcd.vhd");
        assert!(text.lines().all(|line| line.len() <= 160), "{design}");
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
