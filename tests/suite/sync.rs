//! `sync`, and a project's scripts, in the cases that histories.rs does not reach.

use crate::common::{Folder, as_people_save, mock, project};
use crate::starters::{make, new, with_binary, without_binary};

const CORE: &str = "hd44780_panel.v";

fn download(folder: &Folder, options: &str, text: &str) {
    folder.run_with(&format!("verilog --clock any {options} -o {CORE} --panel"), &[text]).ok();
}

/// All that each of the two scripts says, which must let the build go on.
fn said_without_binary(folder: &Folder) -> [String; 2] {
    let runs =
        [("make", "-s sync"), ("tclsh", "core.tcl")].map(|(tool, words)| without_binary(folder, tool, words).ok());
    runs.map(|run| run.stdout + &run.stderr)
}

/// The text of the file that `said` names as kept.
pub fn kept(folder: &Folder, said: &str) -> Vec<u8> {
    let name = said.split_once(" is kept in ").and_then(|(_, rest)| rest.split_once(".\n")).expect(said).0;
    std::fs::read(folder.path(name)).unwrap()
}

#[test]
fn after_a_conflict_either_can_be_kept() {
    for (keep, taken, dropped) in [("core", "The page's", "Mine"), ("panel.txt", "Mine", "The page's\n")] {
        let folder = new("--board icestick");
        download(&folder, "--rom a02", "The page's");
        folder.write("panel.txt", "Mine");
        folder.run("sync").refused(&["both changed", &format!("hd44780-hdl sync --keep {keep}\n")]);
        let run = Folder::new().run_with(&format!("sync --keep {keep}"), &[folder.path("").to_str().unwrap()]).ok();
        assert_eq!(kept(&folder, &run.stdout), dropped.as_bytes());
        assert_eq!(folder.read("panel.txt").trim_end(), taken);
        assert!(folder.read(CORE).contains(&format!("--rom a02 --refresh 100ms -o {CORE} --panel \"{taken}\"")));
        assert_eq!(folder.run("sync").ok().stdout, "");
    }
}

#[test]
fn a_core_that_was_edited_by_hand_is_not_overwritten() {
    let folder = new("--board basys3");
    let written = folder.read(CORE);
    for saved in as_people_save(&written) {
        folder.write(CORE, saved);
        assert_eq!(folder.run("sync").ok().stderr, "");
    }
    for edited in [written.replace("endmodule", "wire mine;\nendmodule"), written.clone() + "// mine\n"] {
        folder.write(CORE, &edited);
        folder.write("panel.txt", "Hello!\nCount {count:u16}");
        assert!(
            with_binary(&folder, "tclsh", "core.tcl")
                .ok()
                .stdout
                .contains("WARNING: warning: hd44780_panel.v was edited")
        );
        folder.write("panel.txt", "Mine");
        folder.run("sync").refused(&["edited by hand", "--keep"]);
        assert_eq!(folder.read(CORE), edited);
    }
    assert!(written.contains("An edit here changes nothing."));
    let edited = written.replace("\"Hello", "\"Bye");
    folder.write(CORE, &edited);
    folder.run("sync").refused(&["does not change the hardware"]);
    assert_eq!(kept(&folder, &folder.run("sync --keep panel.txt").ok().stdout), edited.as_bytes());
    assert!(folder.read(CORE).contains("|Mine|"));
}

#[test]
fn what_is_missing_or_wrong_is_named_and_a_header_is_only_data() {
    Folder::new().run("sync").refused(&["there is no ./project.txt"]);
    let folder = new("--board basys3");
    let (core, fit) = (folder.read(CORE), folder.read("project.txt"));
    for option in ["--c-header mine.h", "--panel-file panel.txt", "--board ./my.toml", "--top top.v"] {
        folder.write(CORE, core.replace("--clock any", &format!("--clock any {option}")));
        folder.run("sync").refused(&[option]);
    }
    folder.write(CORE, "module mine; endmodule");
    folder.run("sync").refused(&["no hd44780-hdl command"]);
    folder.write(CORE, core.replace(&format!("-o {CORE}"), "-o top.v"));
    folder.run("sync --keep panel.txt").ok();
    assert!(folder.read(CORE) == core && folder.read("top.v").contains("module top"));

    folder.write("project.txt", fit.replace(CORE, "../mine.v"));
    folder.run("sync").refused(&["cannot name a core"]);
    for saved in as_people_save(&fit.replace("bus", "BUS").replace("16x2", "16X2")) {
        folder.write("project.txt", saved);
        assert_eq!(folder.run("sync").ok().stderr, "");
        without_binary(&folder, "make", "sync").ok();
        without_binary(&folder, "tclsh", "core.tcl").ok();
    }

    folder.write("panel.txt", "{count:u99}");
    folder.run("sync").refused(&["panel.txt: ", "is no type"]);
    std::fs::remove_file(folder.path("panel.sum")).unwrap();
    folder.run("sync").refused(&["no panel.sum tells"]);
    std::fs::remove_file(folder.path("panel.txt")).unwrap();
    without_binary(&folder, "make", "sync").ok();
    without_binary(&folder, "tclsh", "core.tcl").ok();
    folder.run("sync").ok();
    assert_eq!(folder.read("panel.txt"), "Hello!\nCount {count:u16}\n");
}

#[test]
fn a_code_page_is_no_change_but_is_not_guessed_for_new_text() {
    let folder = new("--board basys3 --panel 21°C");
    folder.write("panel.txt", b"21\xB0C\r\n");
    for run in [with_binary, without_binary] {
        assert_eq!(run(&folder, "make", "-s sync").ok().stdout + &run(&folder, "tclsh", "core.tcl").ok().stdout, "");
    }
    folder.write("panel.txt", b"22\xB0C\r\n");
    folder.run("sync").refused(&["save the template as UTF-8"]);
}

#[test]
fn the_header_carries_the_wiring_and_other_wiring_gets_a_warning() {
    let folder = new("--board basys3 --module pmod-clp --pin e=JA2 --pin RS=pad:m2");
    folder.write("panel.txt", "Changed");
    assert_eq!(folder.run("sync").ok().stderr, "");
    assert!(folder.read(CORE).contains("verilog --board basys3 --module pmod-clp --pin e=JA2,rs=pad:M2 --clock any"));
    assert_eq!(said_without_binary(&folder), ["", ""]);
    // A core that does not say what its wiring is has no other.
    download(&folder, "", "Changed");
    assert_eq!(said_without_binary(&folder), ["", ""]);
    download(&folder, "--board basys3 --module none", "Changed");
    assert!(folder.run("sync").ok().stderr.contains("other wiring than this project's"));
    assert!(said_without_binary(&folder).iter().all(|said| said.contains("other wiring than this project's")));
    folder.run("verilog --board basys3 --pin translate_off=JA1").refused(&["has no pin"]);
    folder.run("verilog --module pmod-clp").refused(&["add --board"]);

    folder.take("constraints/basys3.toml");
    folder.run("new own --board basys3.toml").ok();
    assert!(!folder.read("own/hd44780_panel.v").contains("--board"));
}

#[test]
fn an_earlier_download_reaches_the_bitstream_and_the_picture() {
    let folder = new("--board de2-115 --bus 4");
    mock(&folder, "quartus_sh", "echo compiled; touch top.sof");
    folder.run("verilog --clock any --rom a02 --panel Straße{count:u16} -o earlier").ok();
    assert_eq!(make(&folder, "-s bitstream").ok().stdout, "compiled\n");
    std::fs::rename(folder.path("earlier"), folder.path(CORE)).unwrap();
    assert!(make(&folder, "-s bitstream").ok().stdout.contains("compiled"));
    folder.write("panel.txt", "Straße! {count:u16}");
    assert!(make(&folder, "-s bitstream").ok().stdout.contains("compiled"));
    assert!(make(&folder, "-s sim").ok().stdout.contains("|Straße!     2   |"));
}

/// A project as that release wrote it.
fn released(commit: &str) -> Folder {
    let folder = Folder::new();
    for file in std::fs::read_dir(project(&format!("tests/projects/{commit}"))).unwrap() {
        folder.take(&format!("tests/projects/{commit}/{}", file.unwrap().file_name().display()));
    }
    folder.take("rtl/verilog/hd44780_model.v");
    folder
}

#[test]
fn a_project_of_a7c43df_keeps_its_own_scripts_and_takes_today_s_cores() {
    let folder = released("a7c43df");
    let old_core = folder.read(CORE);
    let run = folder.run("sync").ok();
    assert_eq!(run.stdout + &run.stderr, "");
    folder.write("panel.txt", "22°C\nCount {count:u16}\n");
    assert!(make(&folder, "sim bitstream").ok().stdout.contains("|22°C            |"));
    for (tool, words) in [("make", "-s sync"), ("tclsh", "core.tcl")] {
        assert_eq!(without_binary(&folder, tool, words).ok().stdout, "");
    }

    // And its core is taken by one of today's.
    let folder = new("--board icebreaker");
    folder.write(CORE, old_core);
    assert_eq!(without_binary(&folder, "make", "-s sync").ok().stderr, "");
    assert_eq!(folder.run("sync").ok().stderr, "");
    assert_eq!(folder.read("panel.txt"), "21°C\nCount {count:u16}\n");
}

#[test]
fn a_project_1_keeps_its_own_scripts_and_takes_sync_too() {
    let folder = released("a7302e4");
    let old_core = folder.read(CORE);
    assert_eq!(folder.run("sync").ok().stdout, "");
    assert!(make(&folder, "core sim").ok().stdout.contains("|Count     2     |"));
    folder.write("panel.txt", "22µC\n");
    folder.run("sync").ok();
    download(&folder, "--board basys3 --module none", "23°C");
    assert!(without_binary(&folder, "tclsh", "core.tcl").ok().stdout.contains("now in panel.txt"));
    assert_eq!(folder.read("panel.txt"), "23°C\n");
    download(&folder, "--bus 8", "23°C");
    for (tool, words) in [("make", "fits"), ("tclsh", "core.tcl"), ("hd44780-hdl", "sync")] {
        assert!(with_binary(&folder, tool, words).stderr.contains("its bus is 8, not 4"), "{tool}");
    }

    // And its core is taken by one of today's.
    let folder = new("--board basys3");
    folder.write(CORE, old_core);
    without_binary(&folder, "make", "sync").ok();
    folder.run("sync").ok();
    assert_eq!(folder.read("panel.txt"), "21°C\nCount {count:u16}\n");
    without_binary(&folder, "tclsh", "core.tcl").ok();
}

/// What Tcl gained after 8.4 and `script` has.
fn newer_tcl(script: &str) -> Vec<&'static str> {
    const COMMANDS: &str = "apply chan coroutine dict lassign lmap lrepeat lreverse tailcall throw try zlib";
    const SPELLINGS: [&str; 22] = [
        "{*}",
        "2>@1",
        "-ignorestderr",
        " rb]",
        " wb]",
        "u* ",
        "**",
        " ni ",
        "} in {",
        " in $",
        "min(",
        "max(",
        "entier(",
        "string cat",
        "string reverse",
        "namespace ensemble",
        "namespace upvar",
        "file tempfile",
        "binary encode",
        "source -encoding",
        "-nocase --",
        "-options",
    ];
    let code = Vec::from_iter(script.lines().filter(|line| !line.trim().starts_with('#'))).join("\n");
    let starts: Vec<&str> =
        code.split(['\n', '[', '{', ';']).filter_map(|part| part.split_whitespace().next()).collect();
    let commands = COMMANDS.split(' ').filter(|command| starts.contains(command));
    commands.chain(SPELLINGS.into_iter().filter(|spelling| code.contains(spelling))).collect()
}

#[test]
fn the_scripts_keep_to_tcl_8_4_and_plain_sh() {
    let released = std::fs::read_to_string(project("tests/projects/a7302e4/core.tcl")).unwrap();
    assert_eq!(newer_tcl(&released), ["2>@1", " rb]", " wb]", "u* "]);
    assert_eq!(newer_tcl("if {1} { lassign [dict get $a b] c }"), ["dict", "lassign"]);
    for options in ["--board spartan-3e", "--board basys3 --terminal", "--board tang-nano-9k --language vhdl"] {
        let folder = new(options);
        for name in ["core.tcl", "design.tcl", "build.tcl"] {
            assert_eq!(newer_tcl(&folder.read(name)), [""; 0], "{options}: {name}");
        }
        folder.tool("shellcheck", "core.sh design.sh", &[]);
    }
    new("--board de2").tool("shellcheck", "core.sh design.sh", &[]);
}
