//! A project that two people keep in git.

use crate::common::Folder;
use crate::starters::{clone_on_windows, commit, git, new, with_binary, without_binary};
use crate::sync::kept;

const CORE: &str = "hd44780_panel.v";

#[test]
fn a_merge_takes_a_core_whole_and_the_readme_s_steps_settle_it() {
    // git finds a conflict in panel.txt; merges its lines; or takes the only side that changed it.
    for (our_text, their_text, is_ours_from_the_page) in [
        ("Ours\n\n\nD\n", "Theirs\n\n\nD\n", false),
        ("Ours\nB\nC\nD\n", "A\nB\nC\nTheirs\n", false),
        ("Ours\n", "Theirs\n", true),
    ] {
        for side in ["MERGE_HEAD", "HEAD"] {
            let ours = new("--board basys3 --geometry 20x4 --panel A\\nB\\nC\\nD");
            let theirs = clone_on_windows(&ours);
            for (folder, text, is_from_the_page) in
                [(&ours, our_text, is_ours_from_the_page), (&theirs, their_text, false)]
            {
                if is_from_the_page {
                    folder.run_with(&format!("verilog --clock any --geometry 20x4 -o {CORE} --panel"), &[text]).ok();
                } else {
                    folder.write("panel.txt", text);
                    folder.run("sync").ok();
                }
                commit(folder);
            }
            let (core, text) =
                if side == "HEAD" { (ours.read(CORE), our_text) } else { (theirs.read(CORE), their_text) };
            let merge = git(&ours, &format!("pull --no-rebase {} main", theirs.path("").display()));
            assert!(merge.status != 0 && merge.stdout.contains(&format!("conflict in {CORE}")), "{}", merge.stdout);

            let readme = ours.read("README.md");
            let recipe = readme.lines().find_map(|line| line.strip_prefix("    git ")).unwrap();
            git(&ours, &recipe.replace("MERGE_HEAD", side)).ok();
            git(&ours, "commit -q -m merged").ok();
            assert_eq!(ours.run("sync").ok().stderr, "");
            assert!(ours.read(CORE) == core && ours.read("panel.txt") == text, "{side} of {our_text:?}");
        }
    }
}

#[test]
fn a_panel_txt_with_conflict_marks_is_refused() {
    let folder = new("--board basys3");
    folder.write("panel.txt", "<<<<<<< HEAD\nOurs\n=======\nTheirs\n>>>>>>> main\n");
    folder.run("sync").refused(&["panel.txt has the conflict marks"]);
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
        ("icestick", "top.json top.asc top.bin flash.log kept/panel-1.txt sim/work/bench"),
        ("ulx3s-12f", "top.config top.bit"),
        ("tang-nano-9k", "routed.json top.fs impl/pnr/top.fs"),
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
