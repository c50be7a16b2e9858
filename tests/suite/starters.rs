//! `new`, and the projects that it writes.

use crate::common::{BINARY, Folder, Run, mock, path_with_python_tools, project, rows};
use std::collections::BTreeSet;

pub fn boards() -> Vec<String> {
    Folder::new().run("boards").ok().stdout.lines().map(|line| line.split(' ').next().unwrap().to_owned()).collect()
}

/// A folder for stand-ins whose names are taken in the project's own.
const TOOLS: &str = "tools";

fn stand_ins(folder: &Folder) -> String {
    format!("{}:{}", folder.path(TOOLS).display(), folder.path("").display())
}

/// Runs a tool with the folder's stand-ins, and then the binary, first on PATH.
pub fn with_binary(folder: &Folder, tool: &str, words: &str) -> Run {
    let path = format!("{}:{}:{}", stand_ins(folder), BINARY.trim_end_matches("hd44780-hdl"), path_with_python_tools());
    Run::of(folder.command(tool, words, &[]).env("PATH", path))
}

/// Runs a tool as someone does who lacks our command.
pub fn without_binary(folder: &Folder, tool: &str, words: &str) -> Run {
    let path = format!("{}:{}", stand_ins(folder), path_with_python_tools());
    Run::of(folder.command(tool, words, &[]).env("PATH", path).env("HD44780_HDL", "no-such-tool"))
}

/// A folder with a new project in it.
pub fn new(options: &str) -> Folder {
    let folder = Folder::new();
    folder.run(&format!("new . {options}")).ok();
    folder
}

/// Runs git as nobody in particular, whatever this machine's own settings are.
#[track_caller]
pub fn git(folder: &Folder, words: &str) -> Run {
    let mut command = folder.command("git", &format!("-c user.name=test -c user.email=test@example.com {words}"), &[]);
    Run::of(command.env("GIT_CONFIG_GLOBAL", "/dev/null").env("GIT_CONFIG_NOSYSTEM", "1"))
}

/// Commits all that git offers.
pub fn commit(folder: &Folder) {
    for words in ["init -q -b main", "add -A", "commit -q --allow-empty -m work"] {
        git(folder, words).ok();
    }
}

/// Commits the folder, and clones it as git does on Windows.
pub fn clone_on_windows(folder: &Folder) -> Folder {
    commit(folder);
    let clone = Folder::new();
    git(&clone, &format!("clone -q -c core.autocrlf=true {} .", folder.path("").display())).ok();
    clone
}

/// Gives the folder a `vivado` that runs its build.tcl in our stand-in. The script makes a folder of that name.
pub fn mock_vivado(folder: &Folder) {
    std::fs::create_dir_all(folder.path(TOOLS)).unwrap();
    mock(folder, &format!("{TOOLS}/vivado"), &format!("exec tclsh {} build.tcl", project("sim/benches/vivado.tcl")));
}

pub fn make(folder: &Folder, words: &str) -> Run {
    with_binary(folder, "make", words)
}

/// Each bit of each port of the top level, once it has been elaborated with its core.
fn ports(folder: &Folder, core: &str) -> BTreeSet<String> {
    let sources = if folder.path("top.vhd").exists() {
        folder.write("all.v", folder.tool("ghdl", &format!("--synth --out=verilog {core}.vhd top.vhd -e top"), &[]));
        "all.v".to_owned()
    } else {
        // The core is the same on each board, and verilog.rs elaborates its inside.
        format!("-lib {core}.v; read_verilog top.v")
    };
    let script = format!("read_verilog {sources}; hierarchy -check -top top; blackbox *; write_json top.json");
    folder.tool("yosys", "-q -p", &[&script]);
    let design: serde_json::Value = serde_json::from_str(&folder.read("top.json")).unwrap();
    let ports = design["modules"]["top"]["ports"].as_object().unwrap().iter();
    let bits = |(name, port): (&String, &serde_json::Value)| match port["bits"].as_array().unwrap().len() {
        1 => vec![name.clone()],
        width => (0..width).map(|bit| format!("{name}[{bit}]")).collect(),
    };
    ports.flat_map(bits).collect()
}

/// The ports that a constraint file gives a pad.
fn located(text: &str) -> BTreeSet<String> {
    let name = |line: &str| {
        let words: Vec<&str> = line.split(' ').collect();
        let word = match words[..] {
            ["set_io" | "IO_LOC", name, _] | ["LOCATE", _, name, ..] | ["NET", name, "LOC", ..] => name,
            ["set_location_assignment", .., name] => name,
            ["set_property", "-dict", .., name] => name.strip_suffix("}]")?,
            _ => return None,
        };
        Some(word.trim_matches(['"', '{']).replace('<', "[").replace('>', "]"))
    };
    text.lines().filter_map(name).collect()
}

#[test]
fn every_board_s_constraints_name_exactly_its_ports_and_are_the_ones_in_the_project() {
    let boards = boards();
    let files = std::fs::read_dir(project("constraints")).unwrap().map(|file| file.unwrap().path());
    let (described, pins): (Vec<_>, Vec<_>) = files.partition(|path| path.extension().unwrap() == "toml");
    assert!(boards.len() >= 26 && [described.len(), pins.len()] == [boards.len(); 2]);
    for path in pins {
        let (board, ending) = (path.file_stem().unwrap().display(), path.extension().unwrap().display());
        for options in [
            "",
            "--language vhdl",
            "--terminal --busy-flag --pin rx=pad:AB9",
            "--backpack pcf8574 --pin scl=pad:AB8,sda=pad:AB9",
        ] {
            let folder = Folder::new();
            folder.run(&format!("new . --board {board} {options}")).ok();
            let text = folder.read(&format!("top.{ending}"));
            let core = if options.contains("--terminal") { "hd44780_terminal" } else { "hd44780_panel" };
            assert_eq!(located(&text), ports(&folder, core), "{board} {options}");
            assert!(!options.is_empty() || text.ends_with(&std::fs::read_to_string(&path).unwrap()), "{board}");
        }
    }
}

#[test]
fn make_sim_shows_the_glass_in_both_languages() {
    for (options, expected) in [
        ("--board alchitry-cu --backpack mjkdz", &["Hello!", "Count     2"][..]),
        ("--board de2-115", &["Hello!", "Count     2"][..]),
        ("--board basys3 --terminal --geometry 8x1 --baud 9600 --set exec=70us --heal off", &["Hello!"]),
        (
            "--board icestick --bus 8 --busy-flag --geometry 40x4 --panel {lcd:char5}{count:u1}\\n\\n{x:i32:3}",
            &["222220", "", "  2", ""],
        ),
    ] {
        for language in ["verilog", "vhdl"] {
            let folder = Folder::new();
            folder.run(&format!("new . {options} --language {language}")).ok();
            let shown = make(&folder, "sim").ok().stdout;
            let rows: Vec<&str> =
                shown.lines().filter_map(|line| Some(line.strip_prefix('|')?.strip_suffix('|')?.trim_end())).collect();
            // The bench's model prints each screen, and `check` the last again.
            assert!(
                rows.ends_with(&[expected, expected].concat()) || expected.len() == 4 && rows.ends_with(expected),
                "{shown}"
            );

            let core = std::fs::read_dir(folder.path(""))
                .unwrap()
                .map(|file| file.unwrap().file_name().into_string().unwrap());
            let core = core.filter(|name| name.starts_with("hd44780_") && !name.contains("model")).collect::<String>();
            let written = folder.read(&core);
            crate::headers::run_header(&folder, &core);
            assert_eq!(folder.read(&core), written, "{options} {language}");
        }
    }
}

#[test]
fn an_edited_template_reaches_the_bitstream_and_a_failed_programmer_is_noticed() {
    let folder = Folder::new();
    folder.run("new . --board icebreaker").ok();
    folder.write("panel.txt", "Ticks: {count:u16:04X}\n");
    mock(&folder, "iceprog", "echo VERIFY OK");
    make(&folder, "sim flash").ok();
    assert_eq!(rows(&folder.run("check sim/bench.vcd --json").ok().json()), ["Ticks: 0002", ""]);
    assert!(folder.read("hd44780_panel.v").contains("Ticks") && folder.path("top.bin").exists());
    assert!(make(&folder, "load").stdout.contains("only through its flash"));
    mock(&folder, "iceprog", "echo Fail");
    assert_ne!(make(&folder, "flash").status, 0);
}

#[test]
fn the_vhdl_top_level_builds_and_equals_the_verilog_one() {
    let folder = Folder::new();
    folder.run("new . --board icebreaker --language vhdl").ok();
    make(&folder, "bitstream").ok();
    folder.run("new v --board icebreaker").ok();
    folder.write(
        "both.v",
        (folder.read("v/hd44780_panel.v") + &folder.read("v/top.v")).replace("module top", "module both"),
    );
    assert!(crate::translation::are_equal(&folder, ("both.v", "both"), ("from_vhdl.v", "top")));
}

/// Runs build.tcl in a stand-in for the vendor's tool.
pub fn vendor_script(folder: &Folder) -> Run {
    without_binary(folder, "tclsh", &project("sim/benches/vendor.tcl"))
}

/// The vendor's commands that build.tcl calls.
pub fn vendor_commands(folder: &Folder) -> String {
    vendor_script(folder).ok().stdout
}

#[test]
fn gowin_s_script_names_the_device_and_the_files() {
    for (board, device) in
        [("tang-nano-9k", "GW1NR-9C"), ("tang-nano-20k", "GW2AR-18C"), ("tang-primer-25k", "GW5A-25A")]
    {
        let folder = Folder::new();
        folder.run(&format!("new . --board {board} --language vhdl")).ok();
        let called = vendor_commands(&folder);
        let added = Vec::from_iter(called.lines().filter_map(|line| line.strip_prefix("add_file ")));
        assert_eq!(added, ["hd44780_panel.vhd", "top.vhd", "top.cst", "top.sdc"]);
        assert!(
            added.iter().all(|file| folder.path(file).exists()) && called.contains(&format!("-name {device} ")),
            "{called}"
        );
        for option in ["-use_cpu_as_gpio 1", "-use_sspi_as_gpio 1"] {
            assert_eq!(called.contains(option), board == "tang-primer-25k");
        }
    }
}

#[test]
fn xilinx_projects_synthesise_and_their_scripts_are_tcl_that_names_their_files() {
    for (board, family) in [("basys3", "xc7"), ("spartan-3e", "xc3se"), ("spartan-3an", "xc3sa")] {
        let folder = Folder::new();
        folder.run(&format!("new . --board {board}")).ok();
        let script =
            format!("synth_xilinx -flatten -family {family} -top top; check -assert; select -assert-none t:LD*");
        folder.tool("yosys", "-q hd44780_panel.v top.v -p", &[&script]);
        let called = vendor_commands(&folder);
        assert!(
            board == "basys3" || called.contains("-use_new_parser yes") && called.contains("{Simulation Run Time} all")
        );
        let pins = if board == "basys3" { "top.xdc" } else { "top.ucf" };
        assert!(
            ["hd44780_panel.v", "top.v", "bench.v", "hd44780_model.v", pins]
                .iter()
                .all(|file| called.contains(file) && folder.path(file).exists())
        );
    }
}

#[test]
fn new_overwrites_nothing_and_leaves_nothing_half_made() {
    let folder = Folder::new();
    let listing = || std::fs::read_dir(folder.path("")).unwrap().count();
    folder.write("Makefile", "mine");
    folder.run("new . --board de2").refused(&["Makefile already exists"]);
    folder.run("new Makefile --board de2").refused(&["is a file"]);
    folder.run("new Makefile/a --board de2").refused(&["cannot write"]);
    folder.run("new a/b").refused(&["--board basys3"]);
    folder.run("new a/b --board de10-lite --terminal").refused(&["no pin for uart_rx", "--pin"]);
    folder.run("new a/b --board spartan-3e --bus 8").refused(&["no pin for db0"]);
    folder.run("new a/b --board de2 --language vhdl --panel {in:u1}").refused(&["VHDL keyword"]);
    assert_eq!((folder.read("Makefile").as_str(), listing()), ("mine", 1));
    folder.run_with("new --board de2", &["a/my $project"]).ok();
    assert!(folder.read("a/my $project/README.md").contains("5 V") && listing() == 2);
}
