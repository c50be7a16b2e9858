//! A project that two people keep in git.

use crate::common::Folder;
use crate::starters::{clone_on_windows, commit, git, new, with_binary, without_binary};
use crate::sync::kept;

const CORE: &str = "hd44780_panel.v";

#[test]
fn a_merge_takes_a_core_whole_and_the_readme_s_steps_settle_it() {
    let ours = new("--board basys3");
    let theirs = clone_on_windows(&ours);
    for (folder, text) in [(&ours, "Ours\nCount {count:u16}\n"), (&theirs, "Hello!\nTheirs {count:u16}\n")] {
        folder.write("panel.txt", text);
        folder.run("sync").ok();
        commit(folder);
    }
    let core = ours.read(CORE);
    let merge = git(&ours, &format!("pull --no-rebase {} main", theirs.path("").display()));
    assert!(merge.status != 0 && ours.read(CORE) == core, "{}", merge.stdout);
    ours.run("sync").refused(&["panel.txt has the conflict marks"]);

    git(&ours, &format!("checkout --theirs {CORE} panel.txt panel.sum")).ok();
    let run = ours.run("sync").ok();
    assert!(run.stdout.is_empty() && run.stderr.is_empty() && ours.read(CORE) == theirs.read(CORE));
}

#[test]
fn a_core_with_conflict_marks_stops_each_build() {
    let folder = new("--board basys3");
    let marked = "<<<<<<< HEAD\nwire ours;\n=======\nwire theirs;\n>>>>>>> main\nendmodule";
    folder.write(CORE, folder.read(CORE).replace("endmodule", marked));
    for (tool, words) in [("make", "-s sync"), ("tclsh", "core.tcl")] {
        for run in [with_binary, without_binary].map(|run| run(&folder, tool, words)) {
            assert!(run.status != 0 && run.stderr.contains("conflict marks of a merge"), "{}", run.stderr);
        }
    }
}

#[test]
fn an_edit_that_was_built_is_kept_when_a_partner_s_core_comes_in() {
    let folder = new("--board basys3");
    folder.write("panel.txt", "My only copy {count:u8}");
    folder.run("sync").ok();
    folder.run(&format!("verilog --clock any --panel Theirs -o {CORE}")).ok();
    assert_eq!(kept(&folder, &folder.run("sync").ok().stdout), b"My only copy {count:u8}");
    assert_eq!(folder.read("panel.txt"), "Theirs\n");

    // If it cannot be kept, it is not overwritten.
    std::fs::remove_dir_all(folder.path("kept")).unwrap();
    folder.write("kept", "");
    folder.run(&format!("verilog --clock any --panel Third -o {CORE}")).ok();
    folder.run("sync").refused(&["nothing was overwritten"]);
    assert_eq!(folder.read("panel.txt"), "Theirs\n");
}

#[test]
fn git_takes_a_project_s_files_and_its_owner_s_and_leaves_out_what_tools_leave() {
    let own = ["alu.v", "alu.sv", "alu.vhd", "alu_tb.v", "sizes.vh", "rom.hex", "rom.mif", "report.pdf", "notes.txt"];
    for (board, left) in [
        ("icestick", "top.json top.asc top.bin flash.log make.sum"),
        ("ulx3s-12f", "top.config top.bit"),
        ("tang-nano-9k", "routed.json top.fs impl/pnr/top.fs build.sum"),
        ("basys3", "vivado/top.xpr .Xil/a vivado.jou vivado.log vivado_123.backup.jou vivado_pid1.str"),
        ("de2-115", "db/a incremental_db/a top.sof top.fit.rpt top.qws top.v.bak simulation/modelsim/a"),
        ("spartan-3e", "top.xise top.gise top.bit top.ngc top.syr _xmsgs/a iseconfig/a isim/a flash.cmd"),
    ] {
        let folder = new(&format!("--board {board}"));
        own.iter().for_each(|name| folder.write(name, ""));
        commit(&folder);
        assert_eq!(git(&folder, "status --porcelain --ignored").ok().stdout, "", "{board}");
        let ignored = git(&folder, &format!("check-ignore {left}")).ok().stdout;
        assert_eq!(Vec::from_iter(ignored.lines()).join(" "), left);
    }
}

#[test]
fn a_repository_s_own_git_files_are_left_as_they_are() {
    let folder = Folder::new();
    folder.write(".gitignore", "mine\n");
    let said = folder.run("new . --board icestick").ok().stderr;
    assert!(said.contains(".gitignore was there already") && said.contains("/top.bin"), "{said}");
    assert!(folder.read(".gitignore") == "mine\n" && folder.path(".gitattributes").exists());
}
