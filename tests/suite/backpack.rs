//! The cores behind an I2C backpack.

use crate::common::{Folder, QUICK, rows};
use crate::rig::{Rig, config};
use hd44780_hdl::{Backpack, Bus, Config, Core, Expander, Instruction, Lcd, Profile, Rule, Time};

fn behind(hz: u64, backpack: Backpack) -> Config {
    let mut config = config(hz, Bus::Four, Profile::safe(), false);
    config.backpack = Some(backpack);
    config
}

fn plugged(core: Core, config: &Config, address: u8) -> Rig {
    let mut rig = Rig::new(core, config);
    rig.plug_in(address);
    rig
}

fn display() -> Rig {
    let mut config = behind(1_000_000, Backpack::Pcf8574);
    config.heal = None;
    let mut rig = plugged(Core::Display, &config, 0x27);
    (0..).zip(*b"Hello").for_each(|(address, code)| _ = rig.write(address, code));
    rig.sync();
    rig
}

#[test]
fn every_limit_is_kept_at_any_clock_with_any_map_and_address() {
    let maps = [Backpack::Pcf8574, Backpack::Pcf8574Low, Backpack::Mjkdz].into_iter().cycle();
    for ((hz, address), backpack) in
        [(1_000_000, 0x27), (1_200_000, 0x3F), (1_600_001, 0x20), (2_000_000, 0x3A), (12_000_000, 0x3F)]
            .into_iter()
            .zip(maps)
    {
        let mut config = behind(hz, backpack);
        config.i2c_address = Some(address).filter(|address| address & 7 != 7);
        let mut rig = plugged(Core::Controller, &config, address);
        rig.until(|outputs| {
            assert!(!outputs.fault);
            outputs.init_done
        });
        rig.print("no");
        rig.send(Instruction::Clear);
        rig.print("Hi");
        assert_eq!(rig.rows(), ["Hi", ""]);
        rig.assert_clean();
        assert!(rig.lcd.tightest(Rule::I2cBusFree).is_some() && rig.expander.as_ref().unwrap().backlight());
        rig.design.dark = true;
        rig.run(Time::us(600));
        assert!(!rig.bench.expander.unwrap().backlight());
    }
}

/// A bit takes as long at 2 MHz as at 100 MHz, and everything else takes longer.
#[test]
fn a_character_and_a_changed_cell_come_in_time() {
    let config = behind(100_000_000, Backpack::Pcf8574);
    let mut rig = plugged(Core::Controller, &config, 0x27).initialised();
    rig.print("a");
    let start = rig.now();
    rig.print("0123456789");
    println!("ten characters: {}", rig.now() - start);
    assert!(rig.now() - start <= Time::us(600) * 10);

    let mut rig = plugged(Core::Display, &behind(100_000_000, Backpack::Pcf8574), 0x27);
    rig.sync();
    let mut worst = Time::ZERO;
    for round in 0..16 {
        rig.run(Time::us(14) * round);
        let start = rig.now();
        rig.write(31 - 2 * round as u8, b'x');
        rig.sync();
        assert_eq!(rig.rows().concat().matches('x').count() as u64, round + 1);
        worst = worst.max(rig.lcd.accesses().last().unwrap().time - start);
    }
    println!("a changed cell: {worst}");
    assert!(worst <= Time::us(1400), "{worst}");
}

#[test]
fn with_no_answer_it_raises_fault_and_takes_no_command() {
    let mut rig = plugged(Core::Controller, &behind(1_000_000, Backpack::Pcf8574), 0x21);
    (rig.inputs.strobe, rig.inputs.rs, rig.inputs.data) = (true, true, b'A');
    for stuck in [None, Some(0)] {
        rig.design.stuck = stuck;
        rig.run(Time::ms(1));
        assert!((0..30_000).map(|_| rig.step()).all(|outputs| outputs.fault && !outputs.flag && !outputs.init_done));
    }
    assert_eq!(rig.lcd.accesses(), []);
    rig.design.stuck = None;
    rig.plug_in(0x3F);
    rig.until(|outputs| outputs.flag);
    assert!(!rig.outputs.fault && rig.rows()[0] == "A");
    rig.assert_clean();
}

#[test]
fn the_controller_completes_only_what_was_acknowledged() {
    let mut rig = plugged(Core::Controller, &behind(1_000_000, Backpack::Pcf8574), 0x27).initialised();
    for moment in (0..690).step_by(53) {
        rig.send(Instruction::Home);
        rig.print("a");
        (rig.inputs.strobe, rig.inputs.data) = (true, b'b');
        let passed = (0..moment).any(|_| rig.step().flag);
        rig.inputs.strobe = !passed;
        rig.expander = None;
        rig.until(|outputs| {
            assert!(!outputs.flag);
            outputs.fault
        });
        rig.plug_in(0x27);
        rig.until(|outputs| outputs.init_done);
        if !passed {
            rig.until(|outputs| outputs.flag);
        }
        assert_eq!(rig.rows()[0], if passed { "" } else { "b" }, "{moment}");
    }
    rig.assert_clean();
}

#[test]
fn the_screen_comes_back_after_being_unplugged_or_reset_at_any_moment() {
    let (mut rig, mut random) = (display(), fastrand::Rng::with_seed(6));
    for round in 0..16 {
        rig.write(5, b'a' + round);
        rig.run(Time::us(random.u64(0..1500)));
        if round % 2 == 0 {
            rig.expander = None;
            rig.run(Time::us(random.u64(50..400)));
            rig.plug_in(if random.bool() { 0x27 } else { 0x3F });
            rig.run(Time::ms(1));
        } else {
            // Every other reset comes while the expander holds SDA low.
            while round % 4 == 1 && (rig.inputs.db & 1 == 1 || rig.outputs.db & 2 != 0) {
                rig.step();
            }
            rig.inputs.rst = true;
            rig.run(Time::us(random.u64(1..30)));
            rig.inputs.rst = false;
            rig.step();
        }
        rig.sync();
        assert_eq!(rig.rows(), [format!("Hello{}", char::from(b'a' + round)), String::new()]);
    }
    rig.assert_clean();
}

#[test]
fn a_new_configuration_frees_a_bus_that_was_left_in_mid_byte() {
    for moment in (0..260).step_by(17) {
        let mut rig = display();
        rig.write(0, b'x');
        rig.run(Time::us(900 + moment));
        rig.reconfigure();
        rig.write(1, b'n');
        rig.sync();
        assert_eq!(rig.rows(), [" n", ""], "{moment}");
    }
}

#[test]
fn a_garbled_lcd_is_repaired() {
    let mut config = behind(1_000_000, Backpack::Mjkdz);
    config.heal = Some(Time::ms(150));
    let mut rig = Rig::panel("n={n:u8}", &config);
    rig.plug_in(0x27);
    rig.inputs.values[0] = 42;
    rig.run(Time::ms(70));
    rig.lcd.inject(Instruction::FunctionSet { eight_bit: true, two_lines: false, tall_font: false });
    rig.lcd.inject(Instruction::Clear);
    rig.run(Time::ms(170));
    assert_eq!(rig.rows(), ["n= 42", ""]);
}

#[test]
fn the_model_is_strict_about_the_port() {
    // A master with time to spare, which writes `bytes` and nothing else.
    let violations = |bytes: &[u8], half: u64| {
        let mut lcd = Lcd::new(&Config::default());
        let mut expander = Expander::new(Backpack::Pcf8574, 0x27, Time::ZERO, &mut lcd);
        let bits = [&[0x4E], bytes]
            .concat()
            .into_iter()
            .flat_map(|byte| (0..9).map(move |bit| bit < 8 && byte << bit & 0x80 == 0));
        let (mut now, mut pulled) = (Time::ms(60), true);
        expander.update(Time::ZERO, false, false, &mut lcd);
        expander.update(now, false, true, &mut lcd);
        for low in bits {
            for (wait, scl_oe, sda_oe) in [(half, true, pulled), (1, true, low), (half, false, low)] {
                now = now + Time::us(wait);
                expander.update(now, scl_oe, sda_oe, &mut lcd);
            }
            pulled = low;
        }
        lcd.violations()
            .iter()
            .map(|violation| violation.rule)
            .collect::<std::collections::BTreeSet<_>>()
            .into_iter()
            .collect::<Vec<_>>()
    };
    assert_eq!(violations(&[0xFB, 0x38, 0x3C, 0x38], 6), []);
    assert_eq!(violations(&[0xF9], 6)[0], Rule::AddressHold);
    assert_eq!(violations(&[0xFB, 0x38, 0x3D, 0x39], 6), [Rule::AddressSetup]);
    assert_eq!(violations(&[0xFB, 0x38, 0x3C, 0x08], 6), [Rule::DataHold]);
    assert_eq!(violations(&[0xFB], 4), [Rule::I2cPeriod, Rule::I2cHigh]);
}

#[test]
fn every_command_takes_a_backpack() {
    let folder = Folder::new();
    let sim = |options: &str| folder.run(&format!("sim {QUICK} --json --backpack pcf8574 {options}")).ok().json();
    assert_eq!(rows(&sim("")), ["Hello, world!", "hd44780-hdl"]);
    assert_eq!(rows(&sim("--i2c-address 0x3A --panel {n:u4} --value n=12")), ["12", ""]);
    for (bytes, lit) in
        [(&b"ok"[..], true), (b"ok\xFE\x46", false), (b"ok\xFE\x99\x00", false), (b"ok\xFE\x99\x01", true)]
    {
        folder.write("input", bytes);
        let report = sim("--terminal --input input");
        assert_eq!((rows(&report), &report["backlight"]), (vec!["ok", ""], &lit.into()));
    }
    let report = folder.run("build --backpack pcf8574 --out .").ok().stdout;
    assert!(report.contains("scl        A24") && report.contains("level shifter"), "{report}");
    let chip = folder.tool("icebox_vlog", "-p top.pcf top.asc", &[]);
    assert_eq!(chip.lines().filter(|line| line.contains("1'bz")).count(), 2);
    for (options, reason) in [
        ("--bus 8", "four data lines"),
        ("--busy-flag", "leave out --busy-flag"),
        ("--geometry 40x4", "needs two"),
        ("--i2c-address 0x4E", "such as 0x27"),
    ] {
        folder.run(&format!("verilog --backpack mjkdz {options}")).refused(&[reason]);
    }
    folder.run("sim --i2c-address 0x27").refused(&["add --backpack"]);
}
