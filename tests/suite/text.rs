//! The text core, and what the manual builds on it.

use crate::common::{Folder, project, snippets};
use crate::hdl_bench::{Bench, screens};
use crate::rig::{Rig, WIRINGS, config};
use crate::starters::{make, new};
use fastrand::Rng;
use hd44780_hdl::{Backpack, Bus, Chip, Config, Core, Geometry, Instruction, Profile, Time};

fn start(config: &Config) -> Rig {
    let mut rig = Rig::new(Core::Text, config);
    if config.backpack.is_some() {
        rig.plug_in(0x27);
    }
    rig.initialised()
}

/// Gives it new codes, some of them 0, and returns what the glass should then hold.
fn scramble(rig: &mut Rig, random: &mut Rng) -> Vec<u8> {
    let count = rig.config.geometry.cols() * rig.config.geometry.rows();
    let codes: Vec<u8> = (0..count).map(|_| if random.u8(..8) == 0 { 0 } else { random.u8(..) }).collect();
    rig.set_cells(&codes);
    codes.iter().map(|&code| if code == 0 { b' ' } else { code }).collect()
}

#[test]
fn each_geometry_chip_and_link_shows_its_rows_through_resets_and_repairs() {
    let usual = |(bus, polled)| config(1_000_000, bus, Profile::safe(), polled);
    let mut configs: Vec<Config> = Vec::new();
    for (index, geometry) in Geometry::all().enumerate() {
        configs.push(usual(WIRINGS[index % 4]));
        configs[index].geometry = geometry;
    }
    for (chip, geometry, backpack) in [
        (Chip::Ks0073, "20x4", None),
        (Chip::Ws0010, "40x4", None),
        (Chip::Hd44780, "16x1", Some(Backpack::Pcf8574)),
        (Chip::Ks0073, "20x4", Some(Backpack::Mjkdz)),
    ] {
        let mut config = usual(WIRINGS[0]).with_chip(chip);
        config.timing.set(hd44780_hdl::Rule::PowerOn, Time::ms(10)).unwrap();
        (config.geometry, config.backpack) = (geometry.parse().unwrap(), backpack);
        configs.push(config);
    }
    let random = &mut Rng::with_seed(1);
    for mut config in configs {
        let pass = Time::ms(if config.backpack.is_some() { 60 } else { 30 });
        (config.refresh, config.heal) = (pass, Some(pass * 3));
        let mut rig = start(&config);
        for round in 0..3 {
            let wanted = scramble(&mut rig, random);
            rig.run(Time::us(random.u64(..5000)));
            // backpack.rs has the resets behind a backpack, where a pulse that is on its way still arrives.
            if round == 1 && config.backpack.is_none() {
                rig.reset();
                rig = rig.initialised();
            }
            rig.run(pass * 2 + Time::ms(25));
            assert_eq!(rig.lcd.glass().codes.concat(), wanted, "{config:?}");
        }
        assert!(rig.heard(0).contains(&Instruction::Home), "no repair: {config:?}");
        rig.assert_clean();
    }
}

#[test]
fn a_pass_is_of_one_clock_s_inputs_and_comes_every_95_to_100_ms() {
    for (hz, (bus, polled)) in [(1_000_000, WIRINGS[0]), (1_843_200, WIRINGS[3]), (1_000_000, WIRINGS[2])] {
        let mut config = config(hz, bus, Profile::safe(), polled);
        config.heal = None;
        let mut rig = start(&config);
        while rig.now() < Time::ms(450) {
            rig.set_cells(&[(rig.cycle % 251) as u8 + 1; 32]);
            rig.step();
        }
        let is_data = |access: &&hd44780_hdl::Access| matches!(access.instruction, Some(Instruction::WriteData(_)));
        let writes: Vec<_> = rig.lcd.accesses().iter().filter(is_data).collect();
        assert_eq!(writes.len(), 5 * 32);
        assert!(writes.chunks(32).all(|pass| pass.iter().all(|write| write.byte == pass[0].byte)));
        for (first, next) in writes.iter().zip(&writes[32..]).step_by(32) {
            assert!((Time::ms(95)..=Time::ms(100)).contains(&(next.time - first.time)), "{config:?}");
        }
    }
}

#[test]
fn a_row_of_a_ready_made_core_reaches_the_glass_within_150_ms() {
    for backpack in [None, Some(Backpack::Pcf8574)] {
        let mut config = config(1_000_000, Bus::Four, Profile::safe(), false);
        config.backpack = backpack;
        let mut rig = start(&config);
        rig.run(Time::ms(1300));
        assert!(rig.heard(0).contains(&Instruction::Home), "no repair");
        let times = |instruction: fn(Instruction) -> bool| {
            let accesses = rig.lcd.accesses().iter().filter(move |access| access.instruction.is_some_and(instruction));
            accesses.map(|access| access.time)
        };
        // A pass takes its rows just before it sends its first address, and a change just after that waits for the next one's end.
        let starts = times(|instruction| instruction == Instruction::SetDdramAddress(0));
        let ends = times(|instruction| matches!(instruction, Instruction::WriteData(_))).skip(63).step_by(32);
        let longest = starts.zip(ends).map(|(start, end)| end - start + Time::ms(3)).max().unwrap();
        assert!((Time::ms(100)..Time::ms(150)).contains(&longest), "{longest}");
    }
}

#[test]
fn a_repair_brings_the_screen_back_after_a_lost_nibble_or_a_power_cut() {
    let mut config = config(1_000_000, Bus::Four, Profile::safe(), false);
    (config.refresh, config.heal) = (Time::ms(30), Some(Time::ms(60)));
    let (mut rig, random) = (start(&config), &mut Rng::with_seed(2));
    for is_power_cut in [false, true] {
        let wanted = scramble(&mut rig, random);
        if is_power_cut {
            rig.lcd = hd44780_hdl::Lcd::new(&config);
        } else {
            // This is in the wait after a character, so the whole of the next pulse is lost.
            rig.until(|outputs| outputs.pins.rs && outputs.pins.e);
            rig.run(Time::us(50));
            rig.design.deaf = true;
            rig.until(|outputs| outputs.pins.e);
            rig.until(|outputs| !outputs.pins.e);
            rig.design.deaf = false;
            rig.run(Time::ms(5));
        }
        assert_ne!(rig.lcd.glass().codes.concat(), wanted);
        rig.run(Time::ms(140));
        assert!(rig.lcd.glass().codes.concat() == wanted && rig.lcd.glass().display_on);
    }
}

#[test]
fn its_file_is_short_has_no_memory_and_names_each_character() {
    let text = std::fs::read_to_string(project("rtl/verilog/hd44780_text.v")).unwrap();
    assert!(text.lines().count() <= 530 && !text.contains("initial begin") && text.contains("the text core"));
    assert!(text.contains("sample_cell_0 <= line1[127:120];") && text.contains("sample_cell_31 <= line2[7:0];"));
}

#[test]
fn the_message_scrolls_in_both_languages() {
    let folder = Folder::new();
    for file in [
        "rtl/verilog/hd44780_text.v",
        "rtl/vhdl/hd44780_text.vhd",
        "examples/verilog/scroll.v",
        "examples/vhdl/scroll.vhd",
    ] {
        folder.take(file);
    }
    let wanted = ["This message is ", "his message is t"].map(|row| format!("|{row}||This one stays  |"));
    let verilog = "scroll #(1000000) dut(clk, lcd_e, lcd_rs, lcd_rw, lcd_db);";
    assert_eq!(screens(&Bench::lasting(400).verilog(&folder, "scroll.v hd44780_text.v", verilog)), wanted);
    let vhdl = "begin dut : entity work.scroll generic map (1000000) port map (clk, lcd_e, lcd_rs, lcd_rw, lcd_db);";
    assert_eq!(screens(&Bench::lasting(400).vhdl(&folder, "hd44780_text.vhd scroll.vhd", vhdl)), wanted);
    folder.tool("verilator", "--lint-only -Wall -Wno-PINCONNECTEMPTY scroll.v", &[]);
    folder.tool("ghdl", "--synth --std=93 hd44780_text.vhd scroll.vhd -e scroll", &[]);
}

#[test]
fn the_vector_core_shows_its_rows_beside_std_logic_arith_and_has_only_ports_that_a_block_design_takes() {
    let folder = Folder::new();
    folder.take("rtl/vhdl/hd44780_text_vector.vhd");
    let instance = snippets("rtl/README.md", "vhdl")[0]
        .replace("hd44780_text", "hd44780_text_vector")
        .replace("50_000_000", "1_000_000")
        .replace("\"Hello, world!   \"", "x\"4120766563746F722C20313238206269\"")
        .replace("\"from an FPGA    \"", "(others => '0')");
    let printed = Bench::lasting(90).vhdl(&folder, "hd44780_text_vector.vhd", &format!("begin {instance}"));
    assert_eq!(screens(&printed), ["|A vector, 128 bi||                |"]);
    let text = folder.read("hd44780_text_vector.vhd");
    let ports = Vec::from_iter(text.lines().filter(|line| line.contains(" : in ") || line.contains(" : out ")));
    assert!(ports.len() == 13 && ports.iter().all(|port| port.contains(" std_logic")), "{ports:?}");
    folder.tool("ghdl", "--synth --std=93 hd44780_text_vector.vhd -e hd44780_text_vector", &[]);
}

#[test]
fn the_manual_s_degree_sign_is_one_in_both_languages() {
    let (folder, manual) = (Folder::new(), std::fs::read_to_string(project("rtl/README.md")).unwrap());
    folder.take("rtl/verilog/hd44780_text.v");
    folder.take("rtl/vhdl/hd44780_text.vhd");
    let instance = |language: &str, title: &str| {
        let row = manual.split_once(&format!("| {title} | `")).unwrap().1.split_once('`').unwrap().0;
        snippets("rtl/README.md", language)[0].replace("50_000_000", "1_000_000").replace("\"Hello, world!   \"", row)
    };
    let verilog = Bench::lasting(90).verilog(&folder, "hd44780_text.v", &instance("verilog", "Verilog"));
    let vhdl = Bench::lasting(90).vhdl(&folder, "hd44780_text.vhd", &format!("begin {}", instance("vhdl", "VHDL")));
    for printed in [verilog, vhdl] {
        assert!(printed.contains("|It is 21?C here |") && printed.contains("df is the degree sign"), "{printed}");
    }
}

#[test]
fn the_manual_s_200_ms_are_enough_for_a_20x4_behind_a_backpack_at_the_slowest_clock() {
    let folder = Folder::new();
    folder
        .run("verilog --clock any --core text --geometry 20x4 --backpack pcf8574 --name hd44780_text_i2c -o core.v")
        .ok();
    let instance = snippets("rtl/README.md", "verilog")[1]
        .replace("50_000_000", "1_000_000")
        .replace(".line1(", ".line3(0), .line4(\"last\"), .line1(");
    let printed = Bench { is_i2c: true, size: (20, 4), ..Bench::lasting(200) }.verilog(&folder, "core.v", &instance);
    assert!(matches!(&screens(&printed)[..], [only] if only.ends_with(" last|")), "{printed}");
}

#[test]
fn the_manual_gives_each_board_with_an_lcd_the_pins_that_its_projects_hold() {
    let manual = std::fs::read_to_string(project("rtl/README.md")).unwrap();
    let mut boards = 0;
    for path in std::fs::read_dir(project("constraints")).unwrap().map(|file| file.unwrap().path()) {
        let text = std::fs::read_to_string(&path).unwrap();
        let Some(board) = text.parse::<toml::Table>().ok().filter(|board| board.contains_key("lcd")) else { continue };
        let held = board.get("hold").and_then(|pins| pins.as_array()).into_iter().flatten().map(|pin| {
            let word = |key: &str| pin.get(key).and_then(|value| value.as_str());
            format!("`{}` ({}) {}", word("name").unwrap(), word("pad").unwrap(), word("active").unwrap_or("high"))
        });
        let held = Some(Vec::from_iter(held).join(", ")).filter(|held| !held.is_empty());
        let row = format!("| {} | {} |", board["title"].as_str().unwrap(), held.as_deref().unwrap_or("nothing"));
        assert!(manual.contains(&row), "{row}");
        boards += 1;
    }
    assert_eq!(boards, 7);
}

#[test]
fn new_takes_text_and_build_says_what_a_vendor_s_board_can_do() {
    let folder = new("--board de2-115 --text {Braces}\u{A0}and\u{A0}a\u{A0}row\u{A0}that\u{A0}wraps");
    assert_eq!(screens(&make(&folder, "sim").ok().stdout), ["|{Braces} and a r||ow that wraps   |"]);
    let folder = Folder::new();
    folder.run("new . --board de2-115 --text 1\\n2\\n3").refused(&["does not fit"]);
    folder.run("new . --board de2-115 --text a --panel b").refused(&["cannot be used with"]);
    folder.write("a.lcd", "");
    folder.run("build --board de2-115 --script a.lcd").refused(&["takes no script", "--text", "scroll.v"]);
    for content in ["--text", "--panel"] {
        folder
            .run(&format!("flash --board basys3 {content} Hi"))
            .refused(&[&format!("new DIR --board basys3 {content} ")]);
    }
}

#[test]
fn the_manual_s_live_digit_works_in_verilog_and_vhdl_93() {
    let folder = Folder::new();
    folder.take("rtl/verilog/hd44780_text.v");
    folder.take("rtl/vhdl/hd44780_text.vhd");
    let with_row = |language: &str, digit: &str| {
        let blocks = snippets("rtl/README.md", language);
        let instance = blocks[0].replace("50_000_000", "1_000_000").replace("\"from an FPGA    \"", "row");
        format!("{digit}\n{}{instance}", blocks[2])
    };
    let verilog = Bench::lasting(90).verilog(&folder, "hd44780_text.v", &with_row("verilog", "wire [3:0] digit = 7;"));
    let vhdl = Bench::lasting(90).vhdl(&folder, "hd44780_text.vhd", &with_row("vhdl", "signal digit : integer := 7;"));
    for printed in [verilog, vhdl] {
        assert_eq!(screens(&printed), ["|Hello, world!   ||Digit: 7        |"]);
    }
}
