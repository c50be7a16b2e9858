//! The `verilog` command.

use crate::common::Folder;
use hd44780_hdl::{Config, Core, Geometry, verilog};

#[test]
fn every_core_passes_lint_and_has_no_latch() {
    let folder = Folder::new();
    for (core, options) in ["controller", "display", "terminal"]
        .into_iter()
        .flat_map(|core| [(core, ""), (core, "--bus 8 --busy-flag --geometry 40x4 --clock 12MHz")])
    {
        folder.run(&format!("verilog --core {core} -o core.v {options}")).ok();
        folder.tool("verilator", "--lint-only -Wall core.v", &[]);
        let script = format!(
            "hierarchy -top hd44780_{core}; proc; flatten; check -assert; select -assert-none t:$dlatch t:$tribuf"
        );
        folder.tool("yosys", "-q core.v -p", &[&script]);
    }
}

#[test]
fn the_header_gives_the_configuration_the_timing_and_every_port() {
    let folder = Folder::new();
    let command = "verilog --core terminal --clock 12mhz --geometry 2004 --set exec=53us --baud 9600 --name my_lcd";
    let text = folder.run(command).ok().stdout;
    assert_eq!(text, folder.run(command).stdout);
    for part in [
        "clock          12 MHz",
        "geometry       20x4",
        "baud           9600",
        "e-high         500 ns      500 ns",
        "exec           53 us ",
    ] {
        assert!(text.contains(part), "{part}");
    }
    for core in [Core::Controller, Core::Display, Core::Terminal] {
        let text = verilog(core, &Config::default(), "lcd").unwrap();
        let mut declared: Vec<&str> =
            text.split_once("module lcd(").unwrap().1.split_once(')').unwrap().0.split(',').collect();
        let port_lines = text.lines().filter(|line| line.starts_with("//   in ") || line.starts_with("//   out "));
        let mut listed: Vec<&str> = port_lines.map(|line| line[9..].split([' ', '[']).next().unwrap()).collect();
        declared.sort();
        listed.sort();
        assert_eq!(listed, declared);
    }
}

#[test]
fn every_geometry_generates() {
    for geometry in Geometry::all() {
        let mut config = Config::default();
        config.geometry = geometry;
        assert!(verilog(Core::Terminal, &config, "lcd").unwrap().contains(&format!("geometry       {geometry}\n")));
    }
}

#[test]
fn a_name_can_only_be_a_name() {
    let folder = Folder::new();
    for name in ["", "1st", "a b", "x; endmodule", "a$b", "lcd\n", "größe", &"n".repeat(65)] {
        folder.run_with("verilog --name", &[name]).refused(&["cannot name a module"]);
    }
    folder.run("verilog --name module").refused(&["keyword"]);
    folder.run("verilog --name clk").refused(&["ports"]);
}
