//! What a lab does with a project next: its own testbenches, subfolders, old copies, and other machines.

use crate::common::{Folder, Run, mock};
use crate::starters::{commit, git, make, mock_vivado, new, vendor_script, with_binary, without_binary};

const LANGUAGES: [(&str, &str); 2] = [("verilog", "v"), ("vhdl", "vhd")];

#[test]
fn make_sim_ends_with_the_screens_and_a_short_verdict_and_make_clean_takes_only_its_own() {
    for (language, backend) in [("verilog", ""), ("vhdl", "mcode"), ("vhdl", "llvm")] {
        let folder = new(&format!("--board icebreaker --language {language}"));
        if !backend.is_empty() {
            folder.tool(&format!("ghdl-{backend}"), "--version", &[]);
        }
        std::fs::create_dir(folder.path("sim")).unwrap();
        folder.write("sim/notes.txt", "mine");
        commit(&folder);
        let printed = make(&folder, &format!("-s sim bitstream GHDL_BACKEND={backend}")).ok().stdout;
        let (_, end) = printed.split_once("no timing limit was broken.\n").expect(&printed);
        assert!(end.contains("|Count     2     |\nSound: ") && end.lines().count() < 8, "{printed}");
        assert!(folder.read("sim/bench.vcd").contains(" ticks") && folder.path("sim/lcd.png").exists());
        assert_eq!(printed.contains("elaborate bench"), backend == "llvm", "{printed}");

        make(&folder, "clean").ok();
        assert_eq!(git(&folder, "status --porcelain --ignored").ok().stdout, "", "{language} {backend}");
    }
}

#[test]
fn a_dump_under_another_name_is_an_error_and_the_last_run_s_is_gone() {
    let folder = new("--board basys3");
    make(&folder, "sim").ok();
    folder.write("bench.v", folder.read("bench.v").replace("bench.vcd", "mine.vcd"));
    let run = make(&folder, "sim");
    assert!(run.status != 0 && run.stderr.contains("wrote no bench.vcd") && !run.stdout.contains("Sound"));
    assert!(!folder.path("sim/bench.vcd").exists() && !folder.path("sim/lcd.png").exists());
}

#[test]
fn each_bench_states_its_length_once() {
    for (language, ending) in LANGUAGES {
        let (folder, bench) = (new(&format!("--board basys3 --language {language}")), format!("bench.{ending}"));
        let readme = folder.read("README.md");
        let length = readme.split_once("which is at ").unwrap().1.split(' ').next().unwrap();
        assert_eq!(folder.read(&bench).matches(length).count(), 1);
        folder.write(&bench, folder.read(&bench).replace(length, "440"));
        assert!(without_binary(&folder, "make", "sim").ok().stdout.contains("|Count     3     |"), "{language}");
    }
}

#[test]
fn one_s_own_bench_runs_with_sources_from_subfolders() {
    let verilog = [
        (
            "src/alu/double.v",
            "`include \"factor.vh\"\nmodule double(input [7:0] a, output [7:0] b); assign b = a * `FACTOR; endmodule",
        ),
        ("src/alu/factor.vh", "`define FACTOR 2\n"),
        (
            "tb_double.v",
            "module tb_double; wire [7:0] b; double d(8'd21, b); initial #1 $display(\"got %0d\", b); endmodule",
        ),
        ("rtl/other_tb.v", "module tb; initial $display(\"got 42\"); endmodule"),
        ("failing_tb.v", "module failing_tb; initial $fatal(1); endmodule"),
    ];
    let vhdl = [
        (
            "src/alu/double.vhd",
            "entity double is port (a : in integer; b : out integer); end;\narchitecture r of double is begin b <= 2 * a; end;",
        ),
        ("tb_values.vhd", "package values is constant A : integer := 21; end;"),
        (
            "tb_double.vhd",
            "entity tb_double is end;\narchitecture s of tb_double is signal b : integer; begin\n\
             d : entity work.double port map (work.values.A, b);\n\
             process begin wait for 1 ns; report \"got \" & integer'image(b); wait; end process; end;",
        ),
        (
            "rtl/other_tb.vhd",
            "ENTITY Tb IS END;\narchitecture s of tb is begin assert false report \"got 42\" severity note; end;",
        ),
        (
            "failing_tb.vhd",
            "entity failing_tb is end;\narchitecture s of failing_tb is begin assert false severity failure; end;",
        ),
    ];
    for (language, backend, files) in [("verilog", "", verilog), ("vhdl", "mcode", vhdl), ("vhdl", "llvm", vhdl)] {
        let folder = new(&format!("--board basys3 --language {language}"));
        folder.tool("mkdir", "-p src/alu rtl", &[]);
        files.iter().for_each(|(name, text)| folder.write(name, text));
        let sim = |bench: &str| make(&folder, &format!("sim TB={bench} GHDL_BACKEND={backend}"));
        for bench in ["tb_double", "other_tb", files[2].0] {
            let printed = sim(bench).ok().stdout;
            assert!(printed.contains("got 42") && !printed.contains("Sound"), "{printed}");
        }
        assert_ne!(sim("failing_tb").status, 0);
        assert!(sim("absent").stderr.contains("no testbench absent."));
    }
}

fn builds(folder: &Folder) -> [Run; 3] {
    mock_vivado(folder);
    [without_binary(folder, "make", "bitstream"), with_binary(folder, "make", "sim"), vendor_script(folder)]
}

#[test]
fn two_files_that_declare_one_unit_stop_each_build_and_both_are_named() {
    for (language, ending) in LANGUAGES {
        let (folder, top) = (new(&format!("--board basys3 --language {language}")), format!("top.{ending}"));
        std::fs::create_dir(folder.path("src")).unwrap();
        for (original, copy) in [("top", "top_old"), ("top", "src/a top"), ("hd44780_panel", "src/core")] {
            let [original, copy] = [original, copy].map(|stem| format!("{stem}.{ending}"));
            let text = folder.read(&original).replace("entity top is", "ENTITY Top\n  IS").replace('\n', "\r\n");
            folder.write(&copy, text);
            for Run { status, stderr, .. } in builds(&folder) {
                let is_named = |name: &str| stderr.contains(&format!("\"{name}\""));
                assert!(status != 0 && is_named(&original) && is_named(&copy), "{copy}: {stderr}");
            }
            std::fs::remove_file(folder.path(&copy)).unwrap();
        }

        // A copy of the bench is a part of the design by its name, and could be simulated in the bench's place.
        folder.write(&format!("old.{ending}"), folder.read(&format!("bench.{ending}")));
        assert!(make(&folder, "sim").stderr.contains("both declare the"));
        assert!(vendor_script(&folder).stdout.contains("WARNING: \"bench."));

        let lawful = if language == "vhdl" {
            "-- entity top is\nentity old is end;\narchitecture rtl of old is\ncomponent top is end component;\n\
             constant WORDS : string := \"entity top is\";\nbegin end;"
        } else {
            "// module top\n/* a * b\nmodule top; */\n`ifdef NEVER\nmodule top; endmodule\n`endif\n\
             module old; parameter WORDS = \"a module top\"; endmodule"
        };
        folder.write(&format!("old.{ending}"), lawful);
        folder.write(&format!("{top}.bak"), folder.read(&top));
        assert!(builds(&folder).map(Run::ok).iter().all(|run| !run.stdout.contains("WARNING")));
    }
}

#[test]
fn with_no_command_the_open_tools_stop_at_a_field_that_is_not_connected() {
    for (language, ending) in LANGUAGES {
        let folder = new(&format!("--board icebreaker --language {language} --panel {{n:u8}}{{run:u1}}{{word:char5}}"));
        let (top, whole) = (format!("top.{ending}"), folder.read(&format!("top.{ending}")));
        for field in ["n", "run", "word"] {
            let is_its_line = |line: &&str| line.trim_start_matches([' ', '.']).split(['(', ' ']).next() == Some(field);
            folder.write(&top, Vec::from_iter(whole.lines().filter(|line| !is_its_line(line))).join("\n"));
            folder.write("top.bin", "old");
            let run = without_binary(&folder, "make", "bitstream");
            let is_named = [format!(".{field} "), format!("\"{field}\"")].iter().any(|name| run.stderr.contains(name));
            assert!(run.status != 0 && is_named && !folder.path("top.bin").exists(), "{field}: {}", run.stderr);
        }
    }
    // An input that the core ignores, and an output that is not driven yet.
    let folder = new("--board icebreaker");
    folder.write(
        "top.v",
        folder.read("top.v").replace(".lcd_db_i(4'd0)", ".lcd_db_i()").replace("assign led_ready", "// "),
    );
    without_binary(&folder, "make", "bitstream").ok();
}

#[test]
fn vivado_gets_memory_files_and_keeps_the_bench_that_was_chosen() {
    let folder = new("--board basys3");
    mock_vivado(&folder);
    folder.tool("mkdir", "src", &[]);
    ["rom.mem", "src/font.hex", "src/gone.v", "tb_gone.v"].iter().for_each(|name| folder.write(name, ""));
    without_binary(&folder, "vivado", "").ok();
    assert!(["rom.mem", "src/font.hex", "tb_gone.v"].iter().all(|name| folder.read("vivado/top.xpr").contains(name)));
    assert_eq!(folder.read("vivado/sim_top"), "bench");

    folder.write("vivado/sim_top", "mine");
    folder.tool("rm", "src/gone.v tb_gone.v", &[]);
    without_binary(&folder, "vivado", "").ok();
    assert!(folder.read("vivado/sim_top") == "mine" && !folder.read("vivado/top.xpr").contains("gone"));
}

#[test]
fn the_readme_s_plain_commands_need_no_make() {
    for (language, _) in LANGUAGES {
        let folder = new(&format!("--board icebreaker --language {language}"));
        mock(&folder, "iceprog", "test -s \"$1\" && echo programmed");
        let readme = folder.read("README.md");
        let commands = readme.split_once("With no `make`").unwrap().1.split("\n\n").nth(1).unwrap();
        folder.write("plain.sh", commands);
        let printed = without_binary(&folder, "sh", "-e plain.sh").ok().stdout;
        assert!(printed.contains("|Count     2     |") && printed.ends_with("programmed\n"), "{printed}");
        assert!(!commands.contains(['\'', '$']) && readme.contains("Zadig"), "{commands}");
    }
}

#[test]
fn an_old_make_can_find_the_tools_and_each_board_names_its_maker_s_pins() {
    for board in crate::starters::boards() {
        let folder = new(&format!("--board {board}"));
        // Before 4.3, make runs a line with no shell character by itself, and has no `command`.
        let makefile = folder.read("Makefile");
        let mut searches = makefile.split("$(shell command -v ").skip(1);
        assert!(searches.all(|rest| rest.split(')').next().unwrap().contains("||")), "{board}");
        assert!(!folder.read("README.md").contains("are in its manual"), "{board}");
    }
}
