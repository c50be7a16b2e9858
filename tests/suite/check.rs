//! `check` on what simulators write, and its diagnoses.

use crate::common::{Folder, QUICK, each, project, rows};

#[test]
fn our_own_waveforms_come_back_as_the_same_glass() {
    let folder = Folder::new();
    for (module, core, script) in [
        ("", "", "calendar"),
        ("", "--bus 8", "roll-right"),
        ("", "--busy-flag", "read-back"),
        ("--geometry 40x4", "--bus 8 --busy-flag", "marquee"),
    ] {
        let script = project(&format!("sim/scripts/{script}.lcd"));
        let simulated = folder
            .run_with(&format!("sim {QUICK} {module} {core} --json --vcd a.vcd --png a.png --script"), &[&script])
            .ok()
            .json();
        let checked = folder.run(&format!("check a.vcd --timing safe --json --png b.png {module}")).ok().json();
        for field in ["codes", "display_on", "cursor"] {
            assert_eq!(checked[field], simulated[field], "{script} {field}");
        }
        // `check` cannot know that this script means its Entry Mode 0x05.
        let mut warnings = checked["warnings"].as_array().unwrap().clone();
        if script.contains("roll-right") {
            assert!(warnings.remove(0).to_string().contains("Entry Mode 0x05"));
        }
        assert_eq!(&warnings, simulated["warnings"].as_array().unwrap(), "{script}");
        assert_eq!(checked["bus"], if core.contains('8') { 8 } else { 4 });
        assert_eq!(std::fs::read(folder.path("a.png")).unwrap(), std::fs::read(folder.path("b.png")).unwrap());
    }
    let vcd = folder.read("a.vcd");
    for (signal, text) in [("init_step", "Wake2"), ("instruction", "Shift_display_left")] {
        let id = vcd.split_once(&format!(" {signal} $end")).unwrap().0.rsplit(' ').next().unwrap();
        assert!(vcd.contains(&format!("\ns{text} {id}\n")), "{signal}");
    }
}

fn faulty_driver() -> Folder {
    let folder = Folder::new();
    folder.take("sim/benches/faulty.v");
    folder.tool("iverilog", "-o driver faulty.v", &[]);
    folder
}

#[test]
fn each_faulty_driver_gets_its_diagnosis() {
    let folder = faulty_driver();
    for (fault, words, violations) in [
        ("never-initialised", "Never initialised", &[][..]),
        ("nibble-phase", "out of nibble phase", &["exec"]),
        ("display-off", "never switched on", &[]),
        ("lost-after-clear", "lost after Clear", &["clear"]),
        ("lost-while-busy", "while the LCD was busy", &["exec"]),
        ("lost-at-power-on", "power-on reset", &["power-on"]),
        ("still-in-cgram", "Still in CGRAM", &[]),
        ("off-screen", "off screen", &[]),
        ("one-line-mode", "One-line mode", &[]),
        ("e-too-short", "E too short", &["e-high"]),
        ("no-text", "RS must be high", &[]),
        ("rw-high", "R/W is high", &["exec"]),
    ] {
        folder.tool("vvp", &format!("driver +fault={fault} +file=dump.vcd"), &[]);
        let run = folder.run("check dump.vcd --json");
        let report = run.json();
        let diagnoses = each(&report["diagnoses"], "id");
        assert_eq!(diagnoses, [fault]);
        assert!(folder.run("check dump.vcd").stdout.contains(words), "{fault}");
        if fault != "never-initialised" {
            assert_eq!(each(&report["violations"], "rule"), violations, "{fault}");
            assert_eq!(run.status, i32::from(!violations.is_empty()));
        }
    }
}

#[test]
fn a_sound_driver_gets_none_in_vcd_or_fst_and_repeats_are_grouped() {
    let folder = faulty_driver();
    for (file, format) in [("dump.vcd", "-vcd"), ("dump.fst", "-fst"), ("packed.fst", "-fst-space")] {
        folder.tool("vvp", &format!("driver +fault=none +file={file} {format}"), &[]);
        let report = folder.run(&format!("check {file} --json")).ok().json();
        assert_eq!(rows(&report), ["Hey", ""]);
        assert_eq!((each(&report["diagnoses"], "id"), &report["warnings"]), (vec![], &serde_json::json!([])));
        assert_eq!(report["instructions"][6]["text"], "Clear");
    }
    let fst = std::fs::read(folder.path("dump.fst")).unwrap();
    folder.write("cut.fst", &fst[..fst.len() * 2 / 3]);
    folder.run("check cut.fst").refused(&["cut-off or damaged FST"]);

    let strict = folder.run("check dump.vcd --json --set e-high=600ns").json();
    let expected = serde_json::json!([{"rule": "e-high", "time_ns": 41_000_700, "measured_ns": 500, "limit_ns": 600, "count": 16}]);
    assert_eq!(strict["violations"], expected);
    assert_eq!(
        rows(&folder.run("check dump.vcd --json --osc 100kHz").json()),
        ["", ""],
        "a slow chip loses the writes"
    );
}
