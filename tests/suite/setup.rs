//! How the project is set up: the build's profile, and the script that installs tools, against a stand-in for Homebrew.

use crate::common::{Folder, Run, mock, project};
use std::os::unix::fs::symlink;

/// As Homebrew does, it installs nothing if it does not know one of the names.
const BREW: &str = r#"
known=' gcc git icarus-verilog icestorm lcdproc librsvg nextpnr-ice40 node pkgconf python shellcheck sigrok-cli tcl-tk verilator yosys z3 '
[ "$1" = install ] && shift || exit 1
for name in "$@"; do
    case $known in *" $name "*) ;; *) echo "No available formula with the name $name" >&2 && exit 1 ;; esac
done
echo "$@" >>installed
"#;

fn machine() -> Folder {
    let folder = Folder::new();
    mock(&folder, "brew", BREW);
    for tool in ["sh", "echo", "printenv", "tr", "sort", "xargs"] {
        let found = folder.tool("which", tool, &[]);
        symlink(found.trim(), folder.path(tool)).unwrap();
    }
    folder
}

/// Runs the script with the tools that the Makefile gives it for `target`.
fn set_up(folder: &Folder, target: &str) -> Run {
    let recipe = folder.tool("make", "--no-print-directory -n -C", &[&project(""), target]);
    let command = recipe.replace("\\\n", " ").lines().next().unwrap().replace("synth/setup.sh", "\"$0\"");
    let mut shell = folder.command("/bin/sh", "-c", &[&command, &project("synth/setup.sh")]);
    Run::of(shell.env_clear().env("PATH", folder.path("")))
}

#[test]
fn homebrew_installs_all_that_the_greeting_needs() {
    let folder = machine();
    set_up(&folder, "synthesis-tools").ok();
    assert_eq!(folder.read("installed"), "icestorm nextpnr-ice40 yosys\n");
}

#[test]
fn homebrew_installs_what_it_has_for_the_tests_and_the_rest_is_named() {
    let folder = machine();
    let run = set_up(&folder, "setup");
    assert_eq!(run.status, 1);
    assert_eq!(
        run.stderr,
        "Homebrew does not have: ghdl ghdl-mcode ghdl-llvm riscv64-unknown-elf-gcc chromium simavrparts. \
         The tests need Debian or Ubuntu; plain 'make' works without these.\n"
    );
    let installed = folder.read("installed");
    for formula in ["icarus-verilog", "icestorm", "librsvg", "node", "verilator", "yosys", "z3"] {
        assert!(installed.split_whitespace().any(|name| name == formula), "{formula}: {installed}");
    }
}

/// The tests are built as the command is, with one profile for the whole package.
#[test]
#[should_panic(expected = "overflow")]
fn arithmetic_is_checked_in_the_build_that_is_tested() {
    std::hint::black_box(std::hint::black_box(u64::MAX) + 1);
}
