//! A starter project in the hands of someone with no `make` or no hd44780-hdl, who edits it and builds again.

use crate::common::{BINARY, Folder, Run, as_people_save, mock, project, snippets};
use crate::starters::{make, mock_vivado, new, with_binary, without_binary};

fn files(folder: &Folder, ending: &str) -> Vec<String> {
    let names =
        std::fs::read_dir(folder.path("")).unwrap().map(|file| file.unwrap().file_name().into_string().unwrap());
    let mut names: Vec<String> = names.filter(|name| name.ends_with(ending)).collect();
    names.sort();
    names
}

/// Compiles all the folder's sources and runs `bench`, with no tool of ours.
fn simulate(folder: &Folder) -> Run {
    if folder.path("top.vhd").exists() {
        return Run::of(&mut folder.command(
            "ghdl",
            &format!("-c --std=93 {} -r bench", files(folder, ".vhd").join(" ")),
            &[],
        ));
    }
    folder.tool("iverilog", &format!("-g2001 -s bench -o bench {}", files(folder, ".v").join(" ")), &[]);
    Run::of(&mut folder.command("vvp", "-n bench", &[]))
}

#[test]
fn any_simulator_prints_the_glass_and_fails_on_a_violation() {
    for (language, ending, honest, hasty) in [
        ("verilog", "v", "(CLOCK_HZ)) lcd", "(CLOCK_HZ / 2)) lcd"),
        ("vhdl", "vhd", "=> CLOCK_HZ)", "=> CLOCK_HZ / 2)"),
    ] {
        let folder = new(&format!("--board de2-115 --language {language} --set exec=53us"));
        let printed = simulate(&folder).ok().stdout;
        assert!(
            printed.contains("|Hello!          |\n|Count     2     |\n") && !printed.contains("LCD: "),
            "{printed}"
        );
        for name in files(&folder, "") {
            assert!(name == "bench" || !folder.read(&name).contains(BINARY.trim_end_matches("hd44780-hdl")), "{name}");
        }
        let (top, bench) = (format!("top.{ending}"), format!("bench.{ending}"));
        folder.write(&top, folder.read(&top).replace(honest, hasty));
        folder.write(&bench, folder.read(&bench).replace("= 1000000", "= 2000000"));
        let run = simulate(&folder);
        assert!(run.status != 0 && run.stdout.contains("LCD: power-on at"), "{}", run.stdout);
    }
}

#[test]
fn verilator_prints_the_glass_on_either_link_with_no_waiver() {
    for options in ["--board de2-115 --bus 4 --busy-flag", "--board basys3 --backpack pcf8574"] {
        let folder = new(options);
        folder.verilate_timed(&files(&folder, ".v").join(" "));
        let printed = folder.run_bench("");
        assert!(printed.contains("|Hello!          |\n|Count     2     |\n"), "{printed}");
        assert!(!printed.contains("LCD: ") && !printed.contains("lost"), "{printed}");
    }
}

#[test]
fn every_verilog_source_has_a_timescale_and_passes_a_strict_front_end() {
    for options in ["--board basys3", "--board de2 --busy-flag --terminal", "--board icestick --backpack pcf8574"] {
        let folder = new(options);
        let sources = files(&folder, ".v");
        assert!(sources.iter().all(|name| folder.read(name).contains("`timescale")));
        folder.slang(&sources.join(" "));
    }
}

#[test]
fn a_new_field_that_is_not_connected_fails_with_the_line_to_add() {
    for (language, top, line, anchor, added) in [
        ("verilog", "top.v", ".t(your_signal),", ".count(", ".t(count[11:0]), .count("),
        ("vhdl", "top.vhd", "t => your_signal,", "count => ", "t => count(11 downto 0), count => "),
    ] {
        let folder = new(&format!("--board basys3 --language {language}"));
        folder.write("panel.txt", "Temp {t:i12/16:.1}\nCount {count:u16}\n");
        for goal in ["core sim", "sim", "bitstream"] {
            let run = make(&folder, goal);
            assert!(
                run.status != 0 && run.stderr.contains("the field t") && run.stderr.contains(line),
                "{}",
                run.stderr
            );
        }
        if language == "verilog" {
            // A core from the page has not been compared with the top level.
            folder.run("verilog --clock any --panel-file panel.txt -o hd44780_panel.v").ok();
            folder.run("sync").refused(&[line]);
            let run = simulate(&folder);
            assert!(run.status != 0 && run.stdout.contains("field t is not connected") && run.stdout.contains(line));
        }
        folder.write(top, folder.read(top).replace(anchor, added));
        assert!(make(&folder, "sim").ok().stdout.contains("|Temp    0.1     |"));
    }
}

#[test]
fn the_readme_s_command_needs_no_shell_and_writes_the_same_core() {
    let folder = new("--board de0 --language vhdl --set exec=70us --heal off");
    let readme = folder.read("README.md");
    let command = readme.lines().find_map(|line| line.strip_prefix("    hd44780-hdl ")).unwrap();
    assert!(command.chars().all(|c| c.is_ascii_alphanumeric() || " -_.=".contains(c)), "{command}");
    let written = folder.read("hd44780_panel.vhd");
    for text in ["Other".to_owned(), folder.read("panel.txt")] {
        folder.write("panel.txt", text);
        assert!(folder.run(command).ok().stdout.contains("generated again"));
    }
    assert_eq!(folder.read("hd44780_panel.vhd"), written);
}

#[test]
fn the_vendors_scripts_regenerate_a_stale_core_or_stop_and_say_how() {
    for board in ["basys3", "de2-115", "spartan-3e"] {
        let (folder, text) = (Folder::new(), "21°C {count:u8}\n{{x}}\n");
        folder.run_with(&format!("new . --board {board} --panel"), &[text]).ok();
        let caller = if board == "de2-115" { "top.qsf" } else { "build.tcl" };
        assert!(folder.read(caller).contains("core.tcl"));
        let without_tool = || without_binary(&folder, "tclsh", "core.tcl");
        for saved in [0, 1, 3, 4].map(|way| as_people_save(text).swap_remove(way)) {
            folder.write("panel.txt", saved);
            without_tool().ok();
        }
        folder.write("panel.txt", text.replace('°', "µ"));
        let stopped = without_tool();
        assert!(stopped.status != 0 && stopped.stderr.contains("hd44780-hdl sync"), "{}", stopped.stderr);
        with_binary(&folder, "tclsh", "core.tcl").ok();
        assert!(folder.read("hd44780_panel.v").contains("21\\u{b5}C"));
        without_tool().ok();
        folder.write("panel.txt", "{count:u8}{new_one:u1}");
        assert!(with_binary(&folder, "tclsh", "core.tcl").stderr.contains(".new_one(your_signal),"));
    }
}

#[test]
fn vivado_s_script_runs_twice_in_one_window_and_names_the_bitstream_that_vivado_writes() {
    let folder = new("--board basys3");
    mock_vivado(&folder);
    let twice = format!("{} build.tcl build.tcl", project("sim/benches/vivado.tcl"));
    assert_eq!(folder.tool("tclsh", &twice, &[]), "synthesised\nsynthesised\n");
    assert!(folder.read("README.md").contains("`vivado/top.runs/impl_1/top.bit`") && !folder.path("top.bit").exists());
    assert!(folder.read("README.md").contains("JP1") && folder.read("README.md").contains("OVERWRITES"));
    mock(&folder, "openFPGALoader", "echo \"$@\"");
    assert!(make(&folder, "-s load").ok().stdout.contains("-b basys3 vivado/top.runs/impl_1/top.bit"));
    assert!(make(&folder, "-s flash").ok().stdout.contains("-b basys3 -f --verify vivado/"));
}

#[test]
fn a_name_that_some_tool_rejects_gets_a_warning_that_is_true() {
    let folder = Folder::new();
    let said = folder.run("new . --board icebreaker --language vhdl --panel {input:u8}{logic:u1}").ok().stderr;
    assert!(said.contains("Yosys will reject the name input") && !said.contains("logic"), "{said}");
    assert_ne!(make(&folder, "bitstream").status, 0);
    assert_eq!(folder.run("new a --board basys3 --language vhdl --panel {input:u8}").ok().stderr, "");
    for (name, is_rejected) in
        [("process", true), ("mailbox", true), ("switch", true), ("verilator_x", false), ("synopsys", false)]
    {
        for options in [format!("--name lcd --panel {{{name}:u4}}"), format!("--name {name}")] {
            let said = folder.run(&format!("verilog {options} -o lcd.v")).ok().stderr;
            let is_rejected = is_rejected && options.contains("--panel");
            assert_eq!(said.contains("Verilator will reject"), is_rejected, "{options}");
            assert_eq!(
                Run::of(&mut folder.command("verilator", "--lint-only lcd.v", &[])).status != 0,
                is_rejected,
                "{options}"
            );
        }
    }
    folder.run("verilog --panel {a:u1} --name a").refused(&["one of the template's fields"]);
    let said = folder.run("verilog --chip ws0010 --set power-on=100ms").ok().stderr;
    assert!(said.contains("the ws0010's 500 ms"), "{said}");
}

#[test]
fn no_loop_is_too_long_for_gowin_s_tool_and_the_program_says_what_it_draws() {
    let text = Folder::new().run("verilog --geometry 20x4 --panel {a:u32}\\n{b:u32}\\n{c:u32}{d:u32}").ok().stdout;
    let bounds = text.lines().filter_map(|line| line.trim().strip_prefix("for (i = ")?.split_once("; i < "));
    let lengths: Vec<usize> = bounds
        .map(|(from, to)| to.split(';').next().unwrap().parse::<usize>().unwrap() - from.parse::<usize>().unwrap())
        .collect();
    assert!(lengths.iter().sum::<usize>() > 2000 && lengths.iter().all(|&length| length <= 2000), "{lengths:?}");
    assert!(text.contains("// Draws d, at row 3 column 11.\n"));
}

#[test]
fn the_pmod_clp_s_connector_decides_the_pins() {
    let table = Folder::new().run("new . --board basys3 --module pmod-clp --bus 8").ok().stdout;
    let place = |signal: &str| {
        table.lines().find(|line| line.starts_with(&format!("{signal} "))).unwrap().split_whitespace().nth(1).unwrap()
    };
    assert_eq!(
        ["db0", "db3", "db4", "db7", "rs", "rw", "e"].map(place),
        ["JB1", "JB4", "JB7", "JB10", "JC7", "JC8", "JC9"]
    );
    assert!(Folder::new().run("new . --board arty-a7 --module pmod-clp").ok().stdout.contains("db4        JA7"));
    Folder::new().run("new . --board icestick --module pmod-clp").refused(&["two Pmods"]);
    Folder::new().run("new . --board basys3 --module pmod-clp --geometry 2004").refused(&["16x2"]);
}

#[test]
fn db0_to_db3_are_driven_high_where_they_are_wired_and_unused() {
    for options in
        ["--board spartan-3an", "--board de2-115 --chip ws0010 --heal off", "--board arty-a7 --module pmod-clp"]
    {
        for (language, ending, line) in [("verilog", "v", "assign lcd_dbN = 1'b1;"), ("vhdl", "vhd", "lcd_dbN <= '1';")]
        {
            let folder = new(&format!("{options} --bus 4 --language {language}"));
            let top = folder.read(&format!("top.{ending}"));
            assert!(["0", "1", "2", "3"].iter().all(|n| top.contains(&line.replace('N', n))), "{top}");
            assert!(simulate(&folder).ok().stdout.contains("|Hello!          |"), "{options}");
        }
    }
    assert!(!new("--board basys3").read("top.v").contains("lcd_db0"));
    assert!(!new("--board arty-a7 --module pmod-clp --terminal --pin backlight=JA1").read("top.v").contains("lcd_db0"));
    let folder = Folder::new();
    folder.run("build --board icebreaker --module pmod-clp --out .").ok();
    assert!(folder.read("top.v").contains("assign lcd_db3 = 1'b1;") && folder.read("top.pcf").contains("lcd_db3 45"));
}

#[test]
fn the_readme_s_instances_pass_lint() {
    let folder = Folder::new();
    folder.take("rtl/verilog/hd44780_text.v");
    folder.take("rtl/verilog/hd44780_text_i2c.v");
    folder.run_with("verilog --clock any -o hd44780_panel.v --panel", &[crate::templates::EXAMPLE]).ok();
    let ports =
        "input wire clk, running, input wire [3:0] digit, input wire [11:0] temperature, sample, inout wire scl, sda,
        output wire lcd_e, lcd_rs, lcd_rw, output wire [3:0] lcd_db";
    for instance in [snippets("README.md", "verilog"), snippets("rtl/README.md", "verilog")].concat() {
        folder.write("top.v", format!("`timescale 1ns / 1ps\nmodule top({ports});\n{instance}endmodule\n"));
        folder.tool("verilator", "--lint-only top.v", &[]);
    }
}
