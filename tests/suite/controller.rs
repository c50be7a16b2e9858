//! The controller: streams of commands, waits and resets.

use crate::rig::{Rig, WIRINGS, config};
use hd44780_hdl::Instruction::{self, *};
use hd44780_hdl::{Bus, Config, Controller, Core, Profile, Rule, Time};

/// Sends random commands with random gaps, and checks that exactly those arrive.
pub fn random_stream(rig: &mut Rig, seed: u64, commands: usize) {
    let mut random = fastrand::Rng::with_seed(seed);
    let config = rig.config;
    let mut expected = Vec::new();
    // The first command is offered before initialisation has ended.
    for _ in 0..commands {
        let (rs, read) = (random.bool(), random.u8(..6) == 0);
        let data = if random.u8(..30) == 0 { random.u8(1..4) } else { random.u8(1..) };
        rig.inputs.e2 = random.bool();
        rig.command(rs, read, data);
        let chip = usize::from(rig.inputs.e2 && config.geometry.rows() * config.geometry.cols() > 80);
        match Instruction::decode(rs, read && config.busy_flag, data).unwrap() {
            ReadStatus => {}
            FunctionSet { two_lines, tall_font, .. } => {
                expected.push((chip, FunctionSet { eight_bit: config.bus == Bus::Eight, two_lines, tall_font }));
            }
            instruction => expected.push((chip, instruction)),
        }
        // While nothing is offered, the command lines carry noise.
        let longest = if random.bool() { Time::ZERO } else { Time::us(random.u64(..150)) };
        for _ in 0..config.clock.cycles(longest) {
            (rig.inputs.rs, rig.inputs.read, rig.inputs.e2) = (random.bool(), random.bool(), random.bool());
            rig.inputs.data = random.u8(..);
            rig.step();
        }
    }
    rig.run(Time::us(300));

    let heard: Vec<_> = rig.lcd.accesses().iter().map(|access| (access.chip, access.instruction.unwrap())).collect();
    let heard: Vec<_> = heard.into_iter().filter(|(_, instruction)| *instruction != ReadStatus).collect();
    let chips = if config.geometry.to_string() == "40x4" { 2 } else { 1 };
    assert_eq!(heard[chips * if config.bus == Bus::Four { 9 } else { 8 }..], expected, "{config:?}");
    rig.assert_clean();
}

#[test]
fn random_streams_at_slow_clocks() {
    for hz in [1_000_000, 1_843_200, 3_333_333, 7_142_857] {
        for (bus, polled) in WIRINGS {
            for timing in [Profile::safe(), Profile::hd44780()] {
                random_stream(
                    &mut Rig::new(Core::Controller, &config(hz, bus, timing, polled)).oscillator(190),
                    hz,
                    80,
                );
            }
        }
    }
}

#[test]
fn random_streams_at_fast_clocks() {
    let clocks = [12_000_000, 16_000_000, 25_175_000, 27_000_000, 33_333_000, 50_000_000, 100_000_000, 250_000_000];
    for (index, hz) in clocks.into_iter().enumerate() {
        let (bus, polled) = WIRINGS[index % 4];
        let timing = if index < 4 { Profile::safe() } else { Profile::hd44780() };
        random_stream(&mut Rig::new(Core::Controller, &config(hz, bus, timing, polled)).oscillator(190), hz, 20);
    }
}

#[test]
fn random_streams_reach_the_right_half_of_a_40x4() {
    for (bus, polled) in WIRINGS {
        let mut config = config(2_000_000, bus, Profile::hd44780(), polled);
        config.geometry = "40x4".parse().unwrap();
        random_stream(&mut Rig::new(Core::Controller, &config), 4, 150);
    }
}

#[test]
fn initialisation_is_the_datasheets() {
    for (bus, bytes) in [
        (Bus::Four, &[0x3F, 0x3F, 0x3F, 0x2F, 0x28, 0x08, 0x01, 0x06, 0x0C][..]),
        (Bus::Eight, &[0x30, 0x30, 0x30, 0x38, 0x08, 0x01, 0x06, 0x0C]),
    ] {
        let rig = Rig::new(Core::Controller, &config(1_000_000, bus, Profile::hd44780(), false)).initialised();
        assert_eq!(rig.lcd.accesses().iter().map(|access| access.byte).collect::<Vec<_>>(), bytes);
        rig.assert_clean();
    }
}

#[test]
fn waits_are_long_only_where_needed_and_never_much_over() {
    for (bus, timing) in [(Bus::Four, Profile::safe()), (Bus::Eight, Profile::hd44780())] {
        let mut config = Config::default();
        (config.bus, config.timing) = (bus, timing);
        let mut rig = Rig::new(Core::Controller, &config).initialised();
        let power_on = rig.lcd.tightest(Rule::PowerOn).unwrap();
        assert!(power_on * 10 <= timing.get(Rule::PowerOn) * 13, "{power_on}");
        for (rs, data, slow) in [
            (false, 1, true),
            (false, 2, true),
            (false, 3, true),
            (true, 1, false),
            (true, 2, false),
            (true, 3, false),
            (false, 4, false),
            (false, 0x81, false),
            (false, 0x10, false),
        ] {
            rig.command(rs, false, data);
            let start = rig.now();
            rig.print("x");
            let cost = rig.now() - start;
            let most = if slow {
                Time::ps(timing.get(Rule::Clear).as_ps() * 13 / 10)
            } else {
                timing.get(Rule::Exec) + Time::us(4)
            };
            assert!(cost <= most, "{rs} {data} cost {cost}");
        }
        rig.assert_clean();
    }
}

#[test]
fn a_reset_in_any_phase_of_any_byte_ends_in_a_clean_screen() {
    for (bus, polled) in WIRINGS {
        let mut rig = Rig::new(Core::Controller, &config(1_000_000, bus, Profile::hd44780(), polled))
            .oscillator(190)
            .initialised();
        // Every clock of the command and of its first poll; every pending nibble on four lines.
        for nibble in (0..16).filter(|nibble| (bus == Bus::Four && !polled) || nibble % 8 == 0) {
            for phase in 0..if polled { 26 } else { 8 } {
                rig.send(Shift { display: true, right: true });
                rig.run(Time::us(100));
                (rig.inputs.strobe, rig.inputs.rs, rig.inputs.data) =
                    (true, nibble > 3 && phase % 2 == 1, nibble << 4 | 1);
                while rig.outputs.pins.db != Some(if bus == Bus::Four { nibble } else { nibble << 4 | 1 })
                    && !rig.outputs.pins.e
                {
                    rig.step();
                }
                for _ in 0..phase {
                    rig.inputs.strobe &= !rig.step().flag;
                }
                rig.inputs.strobe = false;
                rig.reset();
                assert!(!rig.outputs.init_done);
                rig = rig.initialised();
                assert_eq!(rig.rows(), ["", ""]);
                rig.print("ok");
                let glass = rig.lcd.glass();
                assert_eq!(rig.rows(), ["ok", ""], "{bus:?} {polled} {nibble} {phase}");
                assert!(glass.display_on && !glass.cursor_on && !glass.blink_on);
            }
        }
        rig.assert_clean();
    }
}

#[test]
fn resets_during_initialisation_do_no_harm() {
    let mut random = fastrand::Rng::with_seed(5);
    let mut rig = Rig::new(Core::Controller, &config(4_000_000, Bus::Four, Profile::safe(), false));
    for pulses in 1..=14 {
        for _ in 0..pulses {
            rig.until(|outputs| !outputs.pins.e);
            rig.until(|outputs| outputs.pins.e);
        }
        rig.run(Time::ns(random.u64(..1500)));
        rig.reset();
    }
    rig = rig.initialised();
    rig.print("ok");
    assert_eq!(rig.rows(), ["ok", ""]);
    rig.assert_clean();
}

#[test]
fn a_core_of_the_wrong_width_is_refused() {
    assert!(Controller::<8>::new(&Config::default()).err().unwrap().to_string().contains("make them agree"));
}
