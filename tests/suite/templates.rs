//! Panel templates on the command line.

use crate::common::{Folder, QUICK, Run, as_people_save, rows};

pub const EXAMPLE: &str = "Temp {t:i12/16:.1}°C\\n{adc:u12*3.3/4095:.2} V  {run:u1:STOP|RUN}";

fn sim(template: &str, options: &str) -> Run {
    Folder::new().run_with(&format!("sim {QUICK} --json {options} --panel"), &[template])
}

#[test]
fn sim_shows_the_values_that_it_is_given() {
    for (template, options, expected) in [
        (EXAMPLE, "--value t=-85 --value adc=2048 --value run=1", ["Temp   -5.3°C", "1.65 V  RUN"]),
        (EXAMPLE, "--value t=0xFFF --refresh 2s", ["Temp   -0.1°C", "0.00 V  STOP"]),
        ("{h:u5:02}:{m:u6:02} {pc:u32:08X}", "--value h=9 --value m=0b101 --value pc=0x1F00", ["09:05 00001F00", ""]),
        ("{{{name:char6}}}{none:char2}.", "--value name=Ada°F", ["{Ada°F }  .", ""]),
        ("Насос {on:u1:ВЫКЛ|ВКЛ}\n{on:u1:bar2}", "--value on=1", ["Насос ВКЛ", "██"]),
        (
            "{t:bcd3/10:.1} {t:X} {t}\n{v:i16:+06} {v} {z:u3:+}",
            "--value t=75 --value v=42",
            [" 7.5  75  75", "+00042     42 +0"],
        ),
        ("{t:bcd2} {t:X} {t:a|b}", "--value t=0x1A", ["## 1A #", ""]),
        (
            "{p:u7:bar4/100}.{q:u12:bar4/100}.{r:u7:bar4/100}.",
            "--value p=100 --value q=4095 --value r=50",
            ["████.████.██  .", ""],
        ),
        ("{time:u8} {elif:u2} {if :u1} {time/10:.1}", "--value time=15", [" 15 0 0  1.5", ""]),
        ("{if a:u1}Ж{else}Я{end}\n  {IF a == 0}  \nnone\n  {End}", "", ["Я", "none"]),
        ("{if OR:u1 or AND:u1 and and:u1}a{else}b{end}{if OR=0&&and}c{end}", "--value OR=1", ["a", ""]),
        ("-fixed\n\n\n", "", ["-fixed", ""]),
    ] {
        assert_eq!(rows(&sim(template, options).ok().json()), expected);
    }
}

#[test]
fn a_bad_template_is_refused_with_a_mark_and_the_fix() {
    for (template, parts) in [
        ("ok\nCount {n:u32}!", &["line 2, character 14", "too wide", "  Count {n:u32}!\n               ^\n"][..]),
        ("{n:u8} {n:i8}", &["already u8", "\n         ^^^^^^\n"]),
        ("{clk:u8}", &["ports", "my_clk"]),
        ("{if a:u1}\nok\n{else}\nfar too wide for it\n{end}", &["line 4, character 17", "too wide"]),
        ("{if a:u1}{else}1234567890{end}1234567", &["character 37", "too wide"]),
        ("{if a:u1}\n{else}\n1\n2\n3\n{end}", &["line 5", "no row 3"]),
        ("{if a:u1}\nok", &["line 1", "no {end}"]),
        ("a{if a:u1}ok\n{end}", &["character 2", "no {end} in its row"]),
        ("{if a:u1}\nok{end}", &["line 2", "needs one too"]),
        ("{if a:u1}{else}{elif a}{end}", &["character 16", "has had its {else}"]),
        ("{end}", &["no {if} before"]),
        ("{if a:u2=1,4}x{end}", &["0 to 3", "^^^^^^^^^^^^^\n"]),
        ("{if a:bcd1>10}x{end}", &["0 to 9"]),
        ("{if a:u2=3..1}x{end}", &["is empty"]),
        ("{if a:u1 and}x{end}", &["on each side"]),
        ("{if a:u1 & b:u1}x{end}", &["join with `and`"]),
        ("{if a:u1 and not b:u1}x{end}", &["write x=0"]),
        ("{a:u4}{b:u4}{if a>b}x{end}", &["two inputs cannot be compared", "pass in the result"]),
        ("{if a=1}x{end}", &["needs a type"]),
        ("{if a:u1}x{endif}", &["ends with {end}"]),
        (&"{if a:u1}".repeat(9), &["up to 8 deep", "character 73"]),
        ("{a:u1:OK|Error {n:u8}}", &["label cannot hold a field", "{if"]),
        ("{n:u8:bar4/0}", &["above zero"]),
        ("{n:u8:+1}", &["width of 2"]),
        (&format!("{{n:u16:{}}}", "|".repeat(65_000)), &["32767 steps"]),
        ("{a;b:u8}", &["cannot name a field"]),
        ("{a);b:u8}", &["no brackets"]),
        ("{if (a:u1 or b:u1) and c:u1}x{end}", &["no brackets", "nest"]),
        ("{s:u12/60:02}:{s%60:02}", &["there is no %", "minutes and seconds"]),
        ("{s:u8}{if s%2=0}x{end}", &["there is no %"]),
        ("{s:u8%}", &["after the field"]),
        ("{a:u32:X} {a[31]}", &["needs an input of its own"]),
        ("{a:u4}{if a(3)}x{end}", &["needs an input of its own"]),
        ("온도", &["add this line", "{glyph 온 ..... ....."]),
        ("{glyph x .#.#. .#x#.}", &["character 16", "is no row", "\n                 ^^^^^\n"]),
        ("{glyph x 1,32}", &["character 12", "0 to 31"]),
        ("{glyph x 00010}", &["write 0b00010"]),
        ("{glyph x 1 2 3 4 5 6 7 8 9}", &["character 26", "at most 8 rows"]),
        ("{glyph x 1}\n{glyph x 2}", &["line 2, character 8", "already has"]),
        ("{glyph heart 1}", &["one character"]),
        ("{glyph x 1} x", &["line of its own"]),
        ("{glyph x 1}{n:u8}", &["line of its own"]),
        ("x {glyph x 1}", &["line of its own"]),
        ("{glyph a 1}\n{glyph b 1}\n{n:u8:bar4}àáâab", &["draws à á â a b;", "only 4 of its 8", "character 16"]),
        ("{n:u8/0.0}", &["division by zero"]),
        ("{n:u8*}", &["needs a decimal number"]),
        ("{n:u8*é}", &["needs a decimal number"]),
        ("{n:u33}", &["u1 to u32"]),
        ("{n}", &["{n:u8}"]),
        ("{n:u8", &["never closed"]),
        ("n}", &["}}"]),
        ("{n:u8:q}", &["no format"]),
        ("{n:u8:99999999999999999999}", &["no format"]),
        ("{n:u8:2.1}", &["width of 3"]),
        ("{n:u8*2:x}", &["remove the scale"]),
        ("{n:u8-300:bar4}", &["stay empty"]),
        ("a\nb\nc", &["no row 3"]),
        ("", &["--panel", "is empty", "Count {n:u16}"]),
        ("{n:u8:bar4}àáâãå", &["à á â ã å;", "only 4 of its 8", "character 16"]),
    ] {
        sim(template, "").refused(parts);
    }
    sim("{n:u8}", "--value n=256").refused(&["0 to 255"]);
    sim("{n:u8}", "--value m=1").refused(&["no field \"m\"", "choose from n"]);
    sim("{s:char2}", "--value s=abc").refused(&["shorten"]);
    sim("{n:u8}", "--refresh 0ms").refused(&["1 ms to 60 s"]);
    sim("{n:u8}", "--clock 1kHz").refused(&["the board's own clock"]);
    let folder = Folder::new();
    folder.run("verilog --panel {wire:u8}").refused(&["keyword"]);
    folder.run("vhdl --panel {a:u1}{A:u1}").refused(&["VHDL takes A and a for one name"]);
    folder.run("verilog --core panel").refused(&["--panel"]);
    folder.run("verilog --core display --panel a").refused(&["leave out --core"]);
    folder.run("build --panel {a:u1}").refused(&["hd44780-hdl new"]);
    folder.run("sim --terminal --host stream").refused(&["leave out --host", "--input"]);
    folder.run("new a --board de2 --host apb").refused(&["`verilog` and `vhdl`"]);
    folder.run("sim --panel a --text b").refused(&["cannot be used with"]);
}

#[test]
fn a_glyph_takes_a_slot_only_if_it_is_used_and_a_field_may_still_be_called_glyph() {
    let unused: String = ('a'..='z').map(|letter| format!("{{glyph {letter} 31}}\n")).collect();
    let report = sim(&format!("{unused}{{GLYPH ❤\u{FE0F} 1}}\nI ❤\u{FE0F} a{{b:u1:a|❤}}"), "--value b=1").ok().json();
    assert_eq!(rows(&report), ["I ❤ a❤", ""]);
    assert_eq!(report["codes"][0].as_array().unwrap()[..6], [73, 32, 0, 32, 1, 0]);
    assert_eq!(rows(&sim("{glyph : 4}\n{glyph :u4}:\n{glyph * 2}", "--value glyph=3").ok().json()), [" 3:", " 6"]);
    assert!(Folder::new().run_with("vhdl --panel", &["{glyph 温 1}\n温"]).ok().stdout.is_ascii());
}

#[test]
fn what_is_allowed_but_doubtful_gets_a_warning() {
    let warnings = |template: &str, options: &str| sim(template, options).ok().json()["warnings"].to_string();
    assert!(warnings("{p:u7*2.55:bar10}", "").contains("barN/FULL"));
    assert!(warnings("{if a:u2<2}x{elif a=1}y{end}", "").contains("character 13: this branch can never show"));
    assert!(warnings("{if a:u1}{if a=0}y{end}{end}", "").contains("can never show"));
    assert!(warnings("{n:u8}", "--refresh 1ms --backpack pcf8574").contains("outlasts --refresh"));
    assert_eq!(warnings("{p:u7*2:bar9/100}{p-9:bar2}{if a:u1}x{elif p}y{else}z{end}", ""), "[]");
    assert_eq!(rows(&sim(&format!("{{n:u1:a|b{}}}", "|".repeat(65_000)), "--value n=1").ok().json()), ["b", ""]);
}

#[test]
fn a_template_file_reads_the_same_however_it_was_saved() {
    let folder = Folder::new();
    let clean = folder.run_with("verilog --panel", &[EXAMPLE]).ok().stdout;
    for (index, bytes) in as_people_save(&(EXAMPLE.replace("\\n", "\n") + "\n")).into_iter().enumerate() {
        folder.write("panel.txt", bytes);
        let run = folder.run("verilog --panel-file panel.txt");
        // Blank lines are rows.
        if index == 2 { run.refused(&["panel.txt", "no row 3"]) } else { assert_eq!(run.ok().stdout, clean) }
    }
    folder.write("panel.txt", b"21\xB0C");
    folder.run("verilog --panel-file panel.txt").refused(&["save the template as UTF-8"]);
    folder.write("panel.txt", "\r\n");
    folder.run("verilog --panel-file panel.txt").refused(&["panel.txt", "is empty"]);
    folder.write("panel.txt", "a");
    folder.run("verilog --panel-file panel.txt -o panel.txt").refused(&["is the input"]);
}

#[test]
fn a_template_s_text_stays_text() {
    let folder = Folder::new();
    let template = "*/ `define x\\\n// synthesis translate_off {stepper_state:u2}";
    folder.run_with("verilog --geometry 40x2 --name lcd -o lcd.v --panel", &[template]).ok();
    assert!(!folder.read("lcd.v").contains("translate_off"));
    folder.tool("verilator", "--lint-only -Wall lcd.v", &[]);
}

#[test]
fn the_readme_s_example_runs_under_verilator_and_ghdl() {
    let folder = Folder::new();
    let shown = |file: &str| {
        let report = folder.run(&format!("check {file} --timing safe --json")).ok().json();
        assert_eq!(rows(&report), ["Temp   -5.3°C", "1.65 V  RUN"]);
    };
    folder.take("examples/verilog/thermometer.v");
    folder.run_with("verilog --clock 1MHz -o hd44780_panel.v --panel", &[EXAMPLE]).ok();
    let options = "--binary --timing --trace --trace-depth 1 --timescale 1ns/1ns --top-module thermometer thermometer.v hd44780_panel.v";
    folder.tool("verilator", options, &["-MAKEFLAGS", "OPT_FAST=-O0 OPT_GLOBAL=-O0"]);
    folder.tool(folder.path("obj_dir/Vthermometer").to_str().unwrap(), "", &[]);
    shown("thermometer.vcd");

    folder.take("examples/vhdl/thermometer.vhd");
    folder.run_with("vhdl --clock 1MHz -o hd44780_panel.vhd --panel", &[EXAMPLE]).ok();
    folder.tool("ghdl", "-a hd44780_panel.vhd thermometer.vhd", &[]);
    assert_eq!(folder.tool("ghdl", "--elab-run thermometer --vcd=ghdl.vcd", &[]), "");
    shown("ghdl.vcd");
}
