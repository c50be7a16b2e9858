//! The Alchitry Cu's bitstream itself, turned back into Verilog and run.

use crate::common::{Folder, rows};
use std::path::PathBuf;

/// Yosys's simulation models of the iCE40's cells.
fn cell_models() -> PathBuf {
    let folders: Vec<PathBuf> = std::env::split_paths(&std::env::var_os("PATH").unwrap()).collect();
    let yosys = folders.iter().find_map(|folder| folder.join("yosys").canonicalize().ok()).expect("yosys is needed");
    yosys.parent().unwrap().join("../share/yosys/ice40/cells_sim.v")
}

#[test]
fn the_bitstream_shows_the_greeting_at_the_very_times_that_sim_does() {
    let folder = Folder::new();
    let report = folder.run("build --out .").ok().stdout;
    assert!(report.contains("of 7680 logic cells") && report.contains("LCD pin 6, E"), "{report}");
    folder.tool("iceunpack", "top.bin unpacked.asc", &[]);
    folder.write("plain.pcf", folder.read("top.pcf").replace('[', "_").replace(']', ""));
    folder.write("chip.v", folder.tool("icebox_vlog", "-n top -d cb132 -p plain.pcf unpacked.asc", &[]));
    folder.tool("yosys", "-q -p", &["read_verilog chip.v; proc; opt_clean; write_verilog -noattr netlist.v"]);
    std::fs::copy(cell_models(), folder.path("cells.v")).unwrap();
    folder.take("sim/benches/board.v");
    folder.verilate("-DNO_ICE40_DEFAULT_ASSIGNMENTS -DBITSTREAM -DPARAMETERS= -DPERIOD_NS=10 -DCLOCKS=8000000 --no-timing board.v netlist.v cells.v");
    folder.run_bench("");
    let bitstream = folder.run("check pins.vcd --timing safe --json").ok().json();
    assert_eq!(rows(&bitstream), ["Hello, world!", "hd44780-hdl"]);

    let simulated = folder.run("sim --vcd sim.vcd --json").ok().json();
    assert_eq!(bitstream["tightest_ns"], simulated["tightest_ns"]);
    assert_eq!(bitstream["instructions"], folder.run("check sim.vcd --json").ok().json()["instructions"]);
    assert!(folder.read("sim.vcd").len() < 1_000_000);
}
