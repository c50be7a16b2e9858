//! The HD44780's near relatives, and the wake-up order of a repair.

use crate::common::{Folder, QUICK, each, rows};
use crate::driver::Driver;
use crate::rig::{Rig, WIRINGS, config};
use hd44780_hdl::{Backpack, Bus, Chip, Config, Core, Instruction, Lcd, Pins, Profile, Rule, Time};

fn module(chip: Chip, (bus, polled): (Bus, bool)) -> Config {
    let mut config = config(1_000_000, bus, Profile::hd44780(), polled).with_chip(chip);
    config.timing.set(Rule::PowerOn, Time::ms(10)).unwrap();
    (config.geometry, config.heal) = ("20x4".parse().unwrap(), Some(Time::ms(60)));
    config
}

fn painted(config: &Config) -> Rig {
    let mut rig = Rig::new(Core::Display, config);
    (0..80).for_each(|cell| _ = rig.write(cell, b'!' + cell));
    rig.sync();
    rig
}

#[test]
fn each_chip_gets_its_own_start_up_in_every_core() {
    let folder = Folder::new();
    folder.write("input", "a\nb\nc\nd");
    for (chip, bytes) in [
        ("ws0010", &[0, 0, 0, 0, 0, 0x20, 0x28, 8, 1, 0x17, 6, 0x0C][..]),
        ("ks0073", &[0x3F, 0x3F, 0x3F, 0x2F, 0x2C, 9, 0x28, 8, 1, 6, 0x0C]),
    ] {
        for content in [
            "--text a\\nb\\nc\\nd",
            "--panel a\\nb\\nc\\n{n:u1:d|e}",
            "--terminal --input input",
            "--backpack pcf8574 --text a\\nb\\nc\\nd",
        ] {
            let module = format!("--chip {chip} --geometry 4x20 --json");
            let heal = if content.contains("--text") { "" } else { "--heal 1s" };
            let report = folder.run(&format!("sim {QUICK} {module} {content} {heal} --vcd a.vcd")).ok().json();
            assert_eq!((rows(&report), &report["warnings"]), (vec!["a", "b", "c", "d"], &serde_json::json!([])));
            assert!(chip != "ws0010" || report["tightest_ns"]["power-on"].as_u64() >= Some(500_000_000));
            let checked = folder.run(&format!("check a.vcd {module} --timing safe")).ok().json();
            let sent: Vec<u64> = checked["instructions"]
                .as_array()
                .unwrap()
                .iter()
                .map(|access| access["byte"].as_u64().unwrap())
                .collect();
            assert_eq!((&sent[..bytes.len()], &checked["verdict"]), (bytes, &"sound".into()), "{chip} {content}");
        }
    }
    folder.run("sim --chip ks0073 --geometry 16x2").refused(&["--geometry 20x4"]);
}

#[test]
fn the_models_are_as_strict_as_the_chips() {
    let oled = Driver::new(4, 600_000).woken().commands(&[0x0C, 0x01]).greeting();
    assert_eq!(each(&oled.check("--chip ws0010").json()["violations"], "rule"), ["clear", "forbidden"]);
    let awake = (0..5)
        .fold(Driver::new(4, 600_000), |driver, _| driver.pulse(0, 100))
        .pulse(0x20, 100)
        .commands(&[0x28, 0x0C, 0x06]);
    assert_eq!(awake.clone().greeting().check("--chip ws0010").ok().json()["verdict"], "sound");
    assert_eq!(
        each(&awake.clone().byte(0x03, 7000).greeting().check("--chip ws0010").json()["violations"], "rule"),
        ["forbidden"]
    );
    assert_eq!(
        each(&awake.commands(&[0x13]).greeting().check("--chip ws0010").json()["diagnoses"], "id"),
        ["display-off"]
    );
    assert_eq!(
        each(&Driver::started(4).greeting().check("--chip ks0073").json()["diagnoses"], "id"),
        ["four-lines-off"]
    );
}

#[test]
fn a_healthy_module_never_changes_during_a_repair() {
    for (chip, wiring) in
        [Chip::Hd44780, Chip::Ws0010, Chip::Ks0073].into_iter().flat_map(|chip| WIRINGS.map(|wiring| (chip, wiring)))
    {
        let mut rig = painted(&module(chip, wiring));
        let (good, mut seen, start) = (rig.lcd.glass().dots, 0, rig.lcd.accesses().len());
        for _ in 0..90_000 {
            rig.step();
            if std::mem::replace(&mut seen, rig.lcd.accesses().len()) != seen {
                assert!(rig.lcd.glass().dots == good, "{chip} {wiring:?} {}", rig.lcd.accesses()[seen - 1]);
            }
        }
        assert!(rig.heard(start).contains(&Instruction::Home));
        rig.assert_clean();
    }
}

/// The pins of one repair are played into a chip in 8-bit mode, in step, and halfway through every byte.
#[test]
fn a_repair_works_from_every_state_of_the_model() {
    for chip in [Chip::Hd44780, Chip::Ws0010, Chip::Ks0073] {
        let config = module(chip, WIRINGS[0]);
        let mut rig = painted(&config);
        let (good, healthy) = (rig.lcd.glass(), rig.lcd.clone());
        rig.until(|outputs| !outputs.flag);
        let (start, mut rig) = (rig.now(), rig.logged());
        rig.sync();

        let halves = (0..32).map(|half| Some(Pins { rs: half >= 16, db: Some(half % 16), ..Pins::default() }));
        for (function, half) in
            (0x20..0x40).step_by(4).flat_map(|function| halves.clone().chain([None]).map(move |half| (function, half)))
        {
            let mut lcd: Lcd = healthy.clone();
            for byte in [0x2C, 0x08, 0x28, 0x13, 0x05, 0x1C, 0x0B, 0x47, function] {
                lcd.inject(Instruction::decode(false, false, byte).unwrap());
            }
            for (pins, e) in half.into_iter().flat_map(|pins| [(pins, false), (pins, true), (pins, false)]) {
                lcd.update(start, Pins { e, ..pins });
            }
            rig.log
                .iter()
                .flatten()
                .for_each(|(cycle, _, outputs)| lcd.update(config.clock.time(*cycle), outputs.pins));
            assert_eq!(lcd.glass().dots, good.dots, "{chip} {function:#x} {half:?}");
        }
    }
}

/// The longest that a repair leaves a healthy module with the wrong number of lines, in microseconds.
fn time_in_the_wrong_mode(geometry: &str, backpack: Option<Backpack>, low_lines: u8, hz: u64) -> u64 {
    let mut config = config(hz, Bus::Four, Profile::safe(), false);
    (config.geometry, config.backpack, config.heal) = (geometry.parse().unwrap(), backpack, Some(Time::ms(120)));
    let mut rig = Rig::new(Core::Display, &config);
    backpack.into_iter().for_each(|_| rig.plug_in(0x27));
    let mut rig = rig.initialised();
    let start = rig.lcd.accesses().len();
    rig.run(Time::ms(150));
    assert!(rig.heard(start).contains(&Instruction::Home));

    let (mut wrong_since, mut longest) = (None, Time::ZERO);
    for access in rig.lcd.accesses()[start..].iter() {
        if let Some(Instruction::FunctionSet { .. }) = access.instruction {
            // In 8-bit mode one pulse is a whole byte, whose low half is whatever DB0 to DB3 hold.
            let byte = if access.to_string().starts_with("Wake-up") { low_lines } else { access.byte };
            let is_right = (byte & 0x08 != 0) == (config.geometry.rows() > 1);
            longest = longest.max(access.time - wrong_since.unwrap_or(access.time));
            wrong_since = if is_right { None } else { wrong_since.or(Some(access.time)) };
        }
    }
    longest.as_ns() / 1000
}

#[test]
fn a_repair_changes_the_number_of_lines_for_as_long_as_the_manual_says() {
    let page = std::fs::read_to_string(crate::common::project("docs/display.md")).unwrap();
    let mut table = String::new();
    for (module, geometry, low_lines) in [
        ("Two lines | open or high", "16x2", 0xF),
        ("Two lines | low", "16x2", 0),
        ("One line | open or high", "8x1", 0xF),
        ("One line | low", "8x1", 0),
    ] {
        let [parallel, backpack] = [None, Some(Backpack::Pcf8574)].map(|link| {
            let [slow, usual] = [1_000_000, 12_000_000].map(|hz| time_in_the_wrong_mode(geometry, link, low_lines, hz));
            let ms = |us: u64| format!("{:.1}", us as f64 / 1000.0);
            match slow + usual {
                0 => "never".to_owned(),
                _ if ms(slow) == ms(usual) => format!("{} ms", ms(slow)),
                _ => format!("{} ({}) ms", ms(usual), ms(slow)),
            }
        });
        table += &format!("| {module} | {parallel} | {backpack} |\n");
    }
    assert!(page.contains(&table), "{table}");
}

#[test]
fn a_ws0010_s_repair_gets_a_warning_unless_it_is_asked_for() {
    let warns = |options: &str| Folder::new().run(&format!("verilog {options}")).ok().stderr.contains("swapped rows");
    assert!(warns("--chip ws0010 --core display") && warns("--chip ws0010 --panel a"));
    assert!(!warns("--chip ws0010 --core display --heal 1s") && !warns("--chip ws0010") && !warns("--core display"));
}
