//! The cores on a CPU's bus, under masters that others wrote.

use crate::common::{BINARY, Folder, Run, project, python_tool, rows};

const HOSTS: [&str; 4] = ["wishbone", "axi-lite", "apb", "avalon"];
const SOON: &str = "--set power-on=10ms";

/// Runs a test of sim/benches/hosts.py.
fn cocotb(host: &str, test: &str, options: &str) -> Folder {
    let folder = Folder::new();
    folder.run(&format!("verilog --host {host} {options} --clock 1MHz {SOON} --name lcd -o lcd.v")).ok();
    ["hosts.py", "bus_masters.py"].iter().for_each(|file| folder.take(&format!("sim/benches/{file}")));
    let run = Run::of(&mut folder.command(&python_tool("python"), "hosts.py", &[host, test]));
    let end: Vec<&str> = run.stdout.lines().rev().take(30).collect();
    assert_eq!(run.status, 0, "{host} {options}: {end:#?}\n{}", run.stderr);
    folder
}

fn assert_shown(folder: &Folder) {
    let report = folder.run(&format!("check pins.vcd --timing safe {SOON} --json")).ok().json();
    assert_eq!(rows(&report), ["On the bus", ""]);
}

#[test]
fn the_display_is_memory_on_every_bus() {
    HOSTS.iter().for_each(|host| assert_shown(&cocotb(host, "display", "--core display")));
}

#[test]
fn the_controller_is_four_registers_on_every_bus() {
    for (host, options) in HOSTS.into_iter().zip(["--busy-flag", "--busy-flag", "", ""]) {
        assert_shown(&cocotb(host, "controller", options));
    }
}

#[test]
fn a_missing_lcd_or_backpack_hangs_no_bus() {
    cocotb("apb", "missing", "--busy-flag");
    cocotb("wishbone", "missing", "--backpack pcf8574");
    cocotb("axi-lite", "missing", "--core display --backpack pcf8574");
}

#[test]
fn no_axi_output_follows_an_input_without_a_clock() {
    let folder = Folder::new();
    let has_no_path = |options: &str| {
        folder.run(&format!("verilog {options} --name lcd -o lcd.v")).ok();
        let script = "read_verilog lcd.v; prep -top lcd; dffunmap; select -assert-none i:* %co*:-$dff:-$mem_v2 o:* %i";
        Run::of(&mut folder.command("yosys", "-q -p", &[script])).status == 0
    };
    assert!(has_no_path("--host axi-lite --core display") && has_no_path("--host axi-lite --busy-flag"));
    assert!(!has_no_path("--host wishbone"));
}

#[test]
fn c_on_a_picorv32_writes_to_the_glass() {
    for (core, geometry, expected) in [
        ("display", "16x2", &["Hello from C ₀", "        PicoRV32"][..]),
        ("controller", "16x1", &["Hello frPicoRV32"]),
        ("controller", "40x4", &["Hello from C ₀", "", "", &format!("{:32}PicoRV32", "")]),
    ] {
        let folder = Folder::new();
        ["Makefile", "start.S", "firmware.c", "soc.v"]
            .iter()
            .for_each(|file| folder.take(&format!("examples/picorv32/{file}")));
        if core == "display" {
            // A dump of everything has the pins twice, at the top and as the core's ports, among thousands of bits.
            let (soc, pins) = (folder.read("soc.v"), "$dumpvars(0, lcd_e, lcd_e2, lcd_rs, lcd_db)");
            assert!(soc.contains(pins));
            folder.write("soc.v", soc.replace(pins, "$dumpvars(0, soc)"));
        }
        let settings = [
            format!("HD44780_HDL={BINARY}"),
            format!("PYTHON={}", python_tool("python")),
            format!("MODULE=--geometry {geometry}"),
        ];
        folder.tool("make", &format!("CORE={core}"), &settings.each_ref().map(String::as_str));
        let report =
            folder.run(&format!("check build/pins.vcd --timing safe --json --geometry {geometry}")).ok().json();
        assert_eq!(rows(&report), expected);
        assert_eq!(report["cursor"], serde_json::json!({"row": expected.len() - 1, "col": 1}));
        assert!(report["cursor_on"] == true && report["verdict"] == "sound");
    }
}

#[test]
fn fusesoc_s_example_simulates() {
    let folder = Folder::new();
    let mut fusesoc = folder.command(&python_tool("fusesoc"), "--cores-root", &[&project("")]);
    fusesoc.args("run --work-root work --target sim lcd-example".split(' ')).env("HD44780_HDL", BINARY);
    Run::of(fusesoc.env("XDG_CACHE_HOME", folder.path("cache"))).ok();
    assert_eq!(rows(&folder.run("check work/pins.vcd --timing safe --json").ok().json()), ["FuseSoC!", ""]);
    assert!(folder.read("work/hd44780_display.h").contains("HD44780_DISPLAY_COLS 16u"));
}

#[test]
fn fusesoc_s_generator_names_a_core_as_the_command_does() {
    for (parameters, file) in [
        ("host: stream", "hd44780_terminal.v"),
        ("core: Display, language: vhdl", "hd44780_display.vhd"),
        ("panel: Hi", "hd44780_panel.v"),
    ] {
        let folder = Folder::new();
        folder.write("request.yml", format!("vlnv: '::lcd:0'\nparameters: {{{parameters}}}\n"));
        folder.run("fusesoc request.yml").ok();
        assert!(folder.path(file).exists() && folder.read("generated.core").contains(file), "{parameters}");
    }
}

#[test]
fn a_host_or_a_header_that_cannot_apply_is_refused() {
    let folder = Folder::new();
    folder.run("verilog --host apb --core terminal").refused(&["--core display or --core controller"]);
    folder.run("vhdl --host apb --panel a").refused(&["panel core has nothing"]);
    folder.run("verilog --c-header a.h").refused(&["add --host"]);
    folder.run("verilog --host apb --c-header a -o ./a").refused(&["two outputs"]);
    folder.run("verilog --host apb --name psel --c-header a.h").refused(&["ports"]);
    assert_eq!(std::fs::read_dir(folder.path("")).unwrap().count(), 0);
}
