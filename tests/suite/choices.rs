//! Panels with choices, against the independent rendering in `random_template`.

use crate::common::{Folder, QUICK, rows};
use crate::random_template::{GLYPHS, INPUTS, RandomTemplate, Values, pattern, width};
use crate::rig::{Rig, config};
use fastrand::Rng;
use hd44780_hdl::{Bus, Profile, Time};

fn values(random: &mut Rng) -> Values {
    INPUTS.map(|(.., least, most)| random.i64(least..=most) >> random.u32(..3))
}

/// The glass before and after each write of a character, given each access as its time in us, its RS and its byte.
/// A pause of over 9 ms ends a repaint, and the time of its first write comes with it.
fn repaints(accesses: impl Iterator<Item = (u64, bool, u8)>) -> Vec<(u64, Vec<String>)> {
    let (mut memory, mut address, mut step, mut last) = ([b' '; 128], 0_u8, 1_u8, 0);
    let (mut glyphs, mut in_glyphs) = ([[0; 8]; 8], false);
    let mut repaints: Vec<(u64, Vec<String>)> = Vec::new();
    // A glyph reads as the character that has its dots.
    let glass = |memory: &[u8; 128], glyphs: &[[u8; 8]; 8]| {
        let read = |&code: &u8| match glyphs.get(usize::from(code)) {
            Some(dots) => GLYPHS.iter().find(|glyph| glyph.1 == *dots).map_or('?', |glyph| glyph.0),
            None if code == b'@' => '?',
            None => code as char,
        };
        [0, 0x40, 0x14, 0x54].iter().flat_map(|&at| &memory[at..at + 20]).map(read).collect()
    };
    for (time, rs, byte) in accesses {
        if time - std::mem::replace(&mut last, time) > 9000 {
            repaints.push((time, vec![glass(&memory, &glyphs)]));
        }
        match (rs, byte) {
            (true, _) if in_glyphs => {
                glyphs[usize::from(address / 8)][usize::from(address % 8)] = byte;
                address += 1;
            }
            (true, _) => {
                memory[usize::from(address)] = byte;
                address = address.wrapping_add(step) & 0x7F;
                repaints.last_mut().unwrap().1.push(glass(&memory, &glyphs));
            }
            (_, 0x80..) => (address, in_glyphs) = (byte & 0x7F, false),
            (_, 0x40..) => (address, in_glyphs) = (byte & 0x3F, true),
            (_, 0x04) => step = 0xFF,
            _ => {}
        }
    }
    repaints
}

/// Each whole repaint shows the inputs of one clock shortly before it, and no cell holds anything in between.
/// At 1 MHz a clock is a microsecond.
fn assert_one_sample_and_no_flicker(template: &RandomTemplate, history: &[Values], repaints: &[(u64, Vec<String>)]) {
    for (start, pictures) in &repaints[1.min(repaints.len())..repaints.len().saturating_sub(1)] {
        let (old, new) = (&pictures[0], pictures.last().unwrap());
        let recent = history[..*start as usize].iter().rev().take(9000);
        assert!(recent.map(|values| template.glass(values)).any(|glass| glass == *new), "{}\n{new:?}", template.text);
        for picture in pictures {
            let mut cells = picture.chars().zip(old.chars().zip(new.chars()));
            assert!(cells.all(|(now, (old, new))| now == old || now == new), "{}\n{picture:?}", template.text);
        }
    }
}

const TIMING: &str =
    "--clock 1MHz --bus 8 --geometry 20x4 --timing hd44780 --set power-on=10ms --refresh 25ms --heal off";
const CLOCKS: usize = 120_000;

#[test]
fn sim_shows_what_an_independent_rendering_gives() {
    let (folder, mut random) = (Folder::new(), Rng::with_seed(1));
    for seed in 0..150 {
        let (template, values) = (RandomTemplate::new(seed), values(&mut random));
        let settings: String =
            template.used.iter().map(|&n| format!(" --value {}={}", INPUTS[n].0, values[n])).collect();
        let report = folder.run_with(&format!("sim {TIMING} --json{settings} --panel"), &[&template.text]).ok().json();
        let shown: String = rows(&report).iter().map(|row| format!("{row:20}")).collect();
        assert_eq!(shown, template.glass(&values), "{}{settings}", template.text);
        assert_dead_branches_are_those_warned_of(&template, &report["warnings"]);
    }
}

/// Tries every value of the inputs that conditions read.
fn assert_dead_branches_are_those_warned_of(template: &RandomTemplate, warnings: &serde_json::Value) {
    let range = |input: usize| INPUTS[input].2..=INPUTS[input].3;
    let pairs = |first: usize| range(first).flat_map(move |a| range(first + 1).map(move |b| (a, b)));
    let mut ever = template.tags_shown(&[0; 6]);
    for ((a, b), (c, d)) in pairs(0).flat_map(|ab| pairs(2).map(move |cd| (ab, cd))) {
        ever.iter_mut().zip(template.tags_shown(&[a, b, c, d, 0, 0])).for_each(|(ever, now)| *ever |= now);
    }
    let mut places = Vec::new();
    for (line, text) in (1..).zip(template.text.lines()) {
        let tags =
            text.match_indices('{').filter(|(at, _)| ["{if", "{el"].iter().any(|tag| text[*at..].starts_with(tag)));
        places.extend(
            tags.map(|(at, _)| format!("line {line}, character {}: this branch", text[..at].chars().count() + 1)),
        );
    }
    let warned: Vec<bool> = places.iter().map(|place| warnings.to_string().contains(place)).collect();
    assert!(warned.iter().zip(&ever).all(|(warned, ever)| !(*warned && *ever)), "{}\n{warnings}", template.text);
    // A BCD port also has patterns that are no number, for which a branch may show.
    let first_dead = ever.iter().position(|ever| !ever).filter(|_| !template.text.contains("bcd"));
    assert!(first_dead.is_none_or(|index| warned[index]), "{}\n{warnings}", template.text);
}

#[test]
fn inputs_that_change_on_every_clock_give_one_sample_and_no_flicker() {
    let mut config = config(1_000_000, Bus::Eight, Profile::hd44780(), false);
    (config.geometry, config.refresh, config.heal) = ("20x4".parse().unwrap(), Time::ms(25), None);
    let (mut random, mut seen) = (Rng::with_seed(2), 0);
    for seed in 200..212 {
        let template = RandomTemplate::new(seed);
        let (mut rig, history) =
            (Rig::panel(&template.text, &config), Vec::from_iter((0..CLOCKS).map(|_| values(&mut random))));
        for values in &history {
            template.used.iter().zip(&mut rig.inputs.values).for_each(|(&n, port)| *port = pattern(n, values[n]));
            rig.step();
        }
        rig.assert_clean();
        let accesses = rig.lcd.accesses().iter().map(|a| (a.time.as_ns() / 1000, a.instruction.unwrap().rs(), a.byte));
        let repaints = repaints(accesses);
        assert_one_sample_and_no_flicker(&template, &history, &repaints);
        seen += repaints.len().saturating_sub(2);
    }
    assert!(seen >= 20, "{seen}");
}

#[test]
fn the_verilog_and_the_vhdl_do_the_same() {
    let mut random = Rng::with_seed(3);
    for seed in [300, 301, 302] {
        let (folder, template) = (Folder::new(), RandomTemplate::new(seed));
        let history = Vec::from_iter((0..CLOCKS).map(|_| values(&mut random)));
        let line =
            |values: &Values| (0..6).rev().map(|n| format!("{:08b}", pattern(n, values[n]))).collect::<String>() + "\n";
        folder.write("values.txt", history.iter().map(line).collect::<String>());
        let ports = |port: fn(&str, u32, u32) -> String| -> String {
            template.used.iter().map(|&n| port(INPUTS[n].0, 8 * n as u32 + width(n) - 1, 8 * n as u32)).collect()
        };
        let verilog = ports(|name, top, low| format!(".{name}(values[{top}:{low}]), "));
        let vhdl = ports(|name, top, low| {
            if top == low {
                format!("{name} => values({low}), ")
            } else {
                format!("{name} => values({top} downto {low}), ")
            }
        });
        for (language, ending, ports) in [("verilog", "v", verilog), ("vhdl", "vhd", vhdl)] {
            folder.run_with(&format!("{language} {TIMING} -o core.{ending} --panel"), &[&template.text]).ok();
            folder.take(&format!("sim/benches/restless.{ending}"));
            folder.write(
                &format!("bench.{ending}"),
                folder.read(&format!("restless.{ending}")).replace("FIELDS ", &ports),
            );
        }
        folder.tool("iverilog", "-o bench bench.v core.v", &[]);
        let heard = folder.tool("vvp", "-n bench", &[]);
        assert_eq!(folder.tool("ghdl", "-c core.vhd bench.vhd -r restless", &[]), heard);
        let numbers = |line: &str| line.split(' ').map(|word| word.parse().unwrap()).collect::<Vec<u64>>();
        let repaints = repaints(heard.lines().map(numbers).map(|n| (n[0], n[1] > 255, n[1] as u8)));
        assert!(repaints.len() >= 4, "{}", template.text);
        assert_one_sample_and_no_flicker(&template, &history, &repaints);
    }
}

#[test]
fn each_input_bit_reaches_exactly_one_flip_flop() {
    let folder = Folder::new();
    for (core, bits) in [
        ("--panel {if\u{A0}s:u2=1}{n:u4}{else}{n:x}{end}{m:i3}{t:char5}", &["s[1]", "n[0]", "m[2]", "t[39]"][..]),
        // A wide panel, which has a stage more.
        ("--panel {a:u32:X}{b:u32:X}\\n{t:char16}", &["a[0]", "b[31]", "t[64]"]),
        ("--core text", &["line1[127]", "line2[0]"]),
    ] {
        folder.run(&format!("verilog {core} --name lcd -o lcd.v")).ok();
        // Everything that one bit drives before the next flip-flop, that flip-flop included.
        for bit in bits {
            let name = bit.replace(['[', ']'], "?");
            let script =
                format!("synth -top lcd; splitnets -ports; select -assert-count 1 i:{name} %coe* %co1 t:*DFF* %i");
            folder.tool("yosys", "-q lcd.v -p", &[&script]);
        }
    }
}

#[test]
fn twelve_pages_fit_the_icestick() {
    let folder = Folder::new();
    let page = |n: u32| {
        let tag = if n == 0 { "if" } else { "elif" };
        format!("{{{tag} page:u4={n}}}\nPage {n} of 12\nA={{a{n}:u16}} B={{b{n}:u8}}\n")
    };
    folder.write("pages.txt", (0..12).map(page).collect::<String>() + "{end}");
    let report = folder
        .run(&format!("sim {QUICK} --json --panel-file pages.txt --value page=7 --value a7=65535 --value b7=9"))
        .ok()
        .json();
    assert_eq!(rows(&report), ["Page 7 of 12", "A=65535 B=  9"]);
    folder.run("new lcd --board icestick --panel-file pages.txt").ok();
    folder.tool("make", "-C lcd bitstream", &[]);
}

#[test]
fn the_examples_show_their_pages() {
    for (example, screens) in [
        ("lock", &[["ENTER CODE", "**"], ["OPEN", "Locks in 5 s"]][..]),
        ("clock", &[["Time    00:00:00", "Alarm off"], ["Set the hour", "01:00"], ["Set the hour", "  :00"]]),
    ] {
        let folder = Folder::new();
        ["panel.txt", "top.v", "bench.v"].iter().for_each(|file| folder.take(&format!("examples/{example}/{file}")));
        folder.take("rtl/verilog/hd44780_model.v");
        folder.run("verilog --clock any --panel-file panel.txt -o hd44780_panel.v").ok();
        folder.tool("verilator", "--lint-only -Wall top.v hd44780_panel.v", &[]);
        folder.tool("iverilog", "-o bench bench.v top.v hd44780_panel.v hd44780_model.v", &[]);
        let printed = folder.tool("vvp", "-n bench", &[]);
        for [top, bottom] in screens {
            assert!(printed.contains(&format!("|{top:16}|\n|{bottom:16}|")), "{printed}");
        }
    }
}

#[test]
fn the_manual_s_choice_is_taken_in_both_languages() {
    let folder = Folder::new();
    folder.write("panel.txt", &crate::common::snippets("docs/panel.md", "text")[0]);
    for language in ["verilog", "vhdl"] {
        assert!(folder.run(&format!("{language} --panel-file panel.txt")).ok().stdout.contains("unlocked"));
    }
}
