//! A project that gains files of its owner's.

use crate::common::{Folder, mock};
use crate::starters::{
    clone_on_windows, git, make, mock_vivado, new, vendor_commands, vendor_script, with_binary, without_binary,
};
use std::time::SystemTime;

/// A second source in one language, which adds a number to the count that is shown.
struct Second {
    language: &'static str,
    ending: &'static str,
    /// `N` stands for the number.
    source: &'static str,
    /// Replacements in the top level.
    edits: [(&'static str, &'static str); 2],
    /// A bench that no tool would take.
    bench: &'static str,
}

const SECONDS: [Second; 2] = [
    Second {
        language: "verilog",
        ending: "v",
        source: "`timescale 1ns / 1ps\nmodule more(input wire [15:0] a, output wire [15:0] b);\nassign b = a + 16'dN;\nendmodule\n",
        edits: [
            (
                "    wire init_done,",
                "    wire [15:0] sum;\n    more add(.a(count[15:0]), .b(sum));\n    wire init_done,",
            ),
            (".count(count[15:0])", ".count(sum)"),
        ],
        bench: "module bench; unfinished",
    },
    Second {
        language: "vhdl",
        ending: "vhd",
        source: "library ieee;\nuse ieee.std_logic_1164.all;\nuse ieee.std_logic_unsigned.all;\n\
            entity more is port (a : in std_logic_vector(15 downto 0); b : out std_logic_vector(15 downto 0)); end;\n\
            architecture rtl of more is begin b <= a + N; end;\n",
        edits: [
            (
                "fault : std_logic;\nbegin\n",
                "fault : std_logic;\n    signal sum : std_logic_vector(15 downto 0);\nbegin\n    \
                 add : entity work.more port map (count(15 downto 0), sum);\n",
            ),
            ("count => count(15 downto 0)", "count => sum"),
        ],
        bench: "entity bench is unfinished",
    },
];

fn write_with_old_date(folder: &Folder, name: &str, contents: impl AsRef<[u8]>) {
    folder.write(name, contents);
    let file = std::fs::File::options().write(true).open(folder.path(name)).unwrap();
    file.set_modified(SystemTime::UNIX_EPOCH).unwrap();
}

#[test]
fn a_design_of_two_files_reaches_the_bitstream_through_a_clone_with_windows_line_ends() {
    for Second { language, ending, source, edits, bench } in SECONDS {
        let origin = new(&format!("--board icebreaker --language {language}"));
        // It comes after the top level in the alphabet, and a shell would split it.
        let (top, second) = (format!("top.{ending}"), format!("we add $1's.{ending}"));
        origin.write(&second, source.replace('N', "40"));
        origin.write(&format!("more_tb.{ending}"), bench);
        origin.write(&top, edits.iter().fold(origin.read(&top), |text, (old, new)| text.replace(old, new)));

        let folder = clone_on_windows(&origin);
        assert!(folder.read(&top).contains("\r\n") && folder.read("top.pcf").contains("\r\n"));
        assert!(without_binary(&folder, "make", "sim").ok().stdout.contains("|Count    42     |"), "{language}");
        let build = || {
            without_binary(&folder, "make", "bitstream").ok();
            std::fs::read(folder.path("top.bin")).unwrap()
        };
        let first = build();
        make(&folder, "sim").ok();
        assert_eq!(git(&folder, "status --porcelain").ok().stdout, "", "{language}");

        write_with_old_date(&folder, &second, source.replace('N', "50"));
        without_binary(&folder, "make", "-n flash").ok();
        assert!(build() != first, "{language}");
    }
}

#[test]
fn each_build_runs_the_tools_and_one_that_fails_leaves_no_bitstream() {
    let folder = new("--board de2-115");
    mock(&folder, "quartus_sh", "echo compiled && touch top.sof && test ! -f broken");
    mock(&folder, "quartus_pgm", "echo programmed");
    for (goal, said) in [("bitstream", "compiled\n"), ("top.sof", "compiled\n"), ("load", "compiled\nprogrammed\n")] {
        assert_eq!(make(&folder, &format!("-s {goal}")).ok().stdout, said);
    }
    write_with_old_date(&folder, "top.sof", "");
    let said = make(&folder, "-s flash BUILD=no").ok().stdout;
    assert!(said.starts_with("Not building: top.sof is from ") && said.ends_with(".\nprogrammed\n"), "{said}");
    assert!(said.contains("1970") || said.contains("1969"), "{said}");

    folder.write("broken", "");
    for goal in ["flash", "flash BUILD=no"] {
        let run = make(&folder, goal);
        assert!(run.status != 0 && !run.stdout.contains("programmed") && !folder.path("top.sof").exists(), "{goal}");
    }
    mock(&folder, "quartus_sh", "");
    assert!(make(&folder, "bitstream").stderr.contains("made no top.sof"));
}

#[test]
fn a_vendor_s_build_that_fails_is_an_error_and_leaves_no_bitstream() {
    for (board, bitstream) in
        [("spartan-3e", "top.bit"), ("tang-nano-9k", "impl/pnr/top.fs"), ("basys3", "vivado/top.runs/impl_1/top.bit")]
    {
        let folder = new(&format!("--board {board}"));
        mock_vivado(&folder);
        let build = || if board == "basys3" { without_binary(&folder, "vivado", "") } else { vendor_script(&folder) };
        build().ok();
        assert!(folder.path(bitstream).exists(), "{board}");
        folder.write("broken", "");
        assert!(build().stderr.contains("The build failed") && !folder.path(bitstream).exists(), "{board}");
    }
}

#[test]
fn system_verilog_and_its_packages_are_taken() {
    let folder = new("--board icebreaker");
    folder.write("z_sizes.sv", "package sizes;\n    localparam int MORE = 5;\nendpackage\n");
    folder.write(
        "more.sv",
        "module more(input logic [15:0] a, output logic [15:0] b);\nassign b = a + sizes::MORE;\nendmodule\n",
    );
    folder
        .write("top.v", SECONDS[0].edits.iter().fold(folder.read("top.v"), |text, (old, new)| text.replace(old, new)));
    assert!(make(&folder, "sim bitstream").ok().stdout.contains("|Count     7     |"));
}

#[test]
fn each_vendor_s_script_takes_the_files_that_make_takes() {
    for (board, command) in
        [("basys3", "add_files -fileset sources_1 "), ("spartan-3e", "xfile add "), ("tang-nano-9k", "add_file ")]
    {
        for Second { language, ending, .. } in SECONDS {
            let folder = new(&format!("--board {board} --language {language}"));
            let taken = ["late", "[exit] $x", "test_tbd", "benchmark", "tbx", "src/a", "rtl/tb_in/b"]
                .map(|stem| format!("{stem}.{ending}"));
            let left = ["late_tb", "Other_TB", "tb_c", "src/TB_d", ".hidden", "src/.git/e", "old/f"]
                .map(|stem| format!("{stem}.{ending}"));
            folder.tool("mkdir", "-p src/.git rtl/tb_in old", &[]);
            taken.iter().chain(&left).for_each(|name| folder.write(name, ""));
            std::fs::create_dir(folder.path(&format!("folder.{ending}"))).unwrap();

            let (called, listed) = (vendor_commands(&folder), folder.tool("sh", "design.sh list", &[]));
            let is_simulated = |line: &&str| line.ends_with("-view Simulation") || line.contains("-fileset sim_1");
            let (simulated, added): (Vec<&str>, Vec<&str>) = called.lines().partition(is_simulated);
            let added = Vec::from_iter(added.into_iter().filter(|line| line.starts_with(command))).join("\n");
            let is_given = |name: &String| simulated.iter().any(|line| line.contains(name));
            assert!(board == "tang-nano-9k" || left[..4].iter().all(is_given), "{board}: {simulated:?}");
            for text in [added, listed] {
                assert!(taken.iter().all(|name| text.contains(name)), "{board}: {text}");
                assert!(!left.iter().any(|name| text.contains(name)) && !text.contains("folder."), "{board}: {text}");
            }
        }
    }
    assert!(new("--board de2").read("README.md").contains("Quartus must be told in its window"));
}

#[test]
fn ise_s_project_follows_the_folder_from_one_run_to_the_next() {
    let folder = new("--board spartan-3e");
    let files = ["hd44780_panel.v", "top.v", "top.ucf", "gone.v"].map(|name| format!("<file xil_pn:name=\"{name}\">"));
    folder.write("top.xise", files.join("\n"));
    folder.write("late.v", "");
    folder.write("top.bit", "");
    let called = vendor_commands(&folder);
    let changes = Vec::from_iter(called.lines().filter(|line| line.starts_with("xfile ")));
    assert_eq!(changes, ["xfile remove gone.v", "xfile add late.v"]);
    assert!(called.contains("process run") && !called.contains("project set top"));
}

#[test]
fn a_second_copy_of_the_core_stops_each_build_and_what_is_no_source_does_not() {
    let folder = new("--board basys3");
    let core = folder.read("hd44780_panel.v");
    let builds = || {
        let ways = [("make", "-s sync"), ("tclsh", "core.tcl")];
        ways.into_iter().flat_map(|(tool, words)| [with_binary, without_binary].map(|run| run(&folder, tool, words)))
    };
    for name in ["hd44780_panel.v.bak", "hd44780_panel.txt", "old_tb.v", "._hd44780_panel.v"] {
        folder.write(name, &core);
    }
    folder.run("verilog --clock any --name second_lcd --panel Two -o second_lcd.v").ok();
    folder.write("hd44780_panel_wrapper.v", "// This wraps hd44780_panel.\n");
    assert!(builds().all(|run| run.status == 0));

    for name in ["hd44780_panel (1).v", "hd44780_panel(2).v", "hd44780_panel - Copy.v", "old.sv", "hd44780_panel.vhd"] {
        folder.write(name, core.replace('\n', "\r\n"));
        for run in builds() {
            assert!(run.status != 0 && run.stderr.contains(&format!("\"{name}\" is a second copy")), "{}", run.stderr);
        }
        std::fs::remove_file(folder.path(name)).unwrap();
    }
}
