//! The controller with the busy flag: reads, speed and the time-out.

use crate::controller::random_stream;
use crate::rig::{Rig, config};
use hd44780_hdl::Instruction::*;
use hd44780_hdl::{Bus, Core, Profile, Time};

fn polled(hz: u64, bus: Bus, timing: Profile) -> Rig {
    Rig::new(Core::Controller, &config(hz, bus, timing, true))
}

#[test]
fn both_memories_read_back_and_the_status_is_settled_at_any_oscillator() {
    let mut random = fastrand::Rng::with_seed(3);
    for (index, khz) in [125, 140, 190, 250, 270, 350].into_iter().enumerate() {
        for bus in [Bus::Four, Bus::Eight] {
            let timing = if index % 3 == 2 { Profile::safe() } else { Profile::hd44780() };
            let mut rig = polled(4_000_000, bus, timing).oscillator(khz);
            let mut expected = Vec::new();
            for (address, start) in [(SetDdramAddress(0x45), 0x45), (SetCgramAddress(0x10), 0x10)] {
                let bytes: Vec<u8> = (0..12).map(|_| random.u8(..)).collect();
                rig.send(address);
                for (&byte, next) in bytes.iter().zip(start + 1..) {
                    rig.send(WriteData(byte));
                    rig.send(ReadStatus);
                    expected.push(next);
                }
                rig.send(address);
                bytes.iter().for_each(|_| rig.send(ReadData));
                expected.extend(bytes);
            }
            rig.send(Clear);
            rig.send(ReadStatus);
            rig.send(ReadStatus);
            expected.extend([0, 0]);
            rig.run(Time::us(10));
            assert_eq!(rig.responses, expected, "{khz} kHz {bus:?}");
            assert!(!rig.outputs.fault);
            rig.assert_clean();
            random_stream(&mut polled(3_000_000, bus, timing).oscillator(khz), khz, 40);
        }
    }
}

#[test]
fn a_character_costs_little_beyond_the_lcds_own_time() {
    for (bus, most) in [(Bus::Eight, Time::ns(2500)), (Bus::Four, Time::ns(5000))] {
        let mut rig = polled(100_000_000, bus, Profile::hd44780()).initialised();
        let (mut beyond, mut count) = (Time::ZERO, 0);
        // The cost depends on where in a poll the flag falls, so average over oscillators.
        for khz in (190..=350).step_by(2) {
            rig = rig.oscillator(khz);
            rig.print("a");
            let start = rig.now();
            rig.print("b");
            beyond = beyond + (rig.now() - start - Time::ps(37_000_000 * 270 / khz));
            count += 1;
        }
        println!("{bus:?}: {}", Time::ps(beyond.as_ps() / count));
        assert!(beyond <= most * count, "{bus:?}: {}", Time::ps(beyond.as_ps() / count));
        rig.assert_clean();
    }
}

#[test]
fn a_stuck_flag_raises_fault_and_loses_nothing() {
    for (hz, bus, timing) in [
        (1_000_000, Bus::Four, Profile::safe()),
        (12_000_000, Bus::Eight, Profile::hd44780()),
        (5_000_000, Bus::Four, Profile::hd44780()),
    ] {
        let mut rig = polled(hz, bus, timing).oscillator(190).initialised();
        rig.print("a");
        rig.design.stuck = Some(if bus == Bus::Four { 0x0F } else { 0xFF });
        let start = rig.now();
        rig.until(|outputs| outputs.fault);
        assert!((Time::ms(10)..=Time::ms(20)).contains(&(rig.now() - start)), "{}", rig.now() - start);
        let seen = rig.lcd.accesses().len() + 1;
        rig.send(Home);
        rig.print("still here");
        assert_eq!(rig.rows(), ["still here", ""]);
        assert!(rig.lcd.accesses()[seen..].iter().all(|access| access.instruction != Some(ReadStatus)));
        assert!(rig.outputs.fault);

        rig.design.stuck = None;
        rig.reset();
        rig = rig.initialised();
        assert!(!rig.outputs.fault);
        rig.assert_clean();
    }
}

#[test]
fn with_no_lcd_at_all_initialisation_still_ends() {
    let mut rig = polled(1_000_000, Bus::Four, Profile::safe());
    rig.design.stuck = Some(0x0F);
    rig.print("x");
    assert!(rig.outputs.init_done && rig.outputs.fault);
    assert_eq!(rig.rows(), ["x", ""]);
}

#[test]
fn the_wake_up_writes_are_not_polled() {
    for (bus, writes) in [(Bus::Four, 5), (Bus::Eight, 4)] {
        let rig = polled(1_000_000, bus, Profile::hd44780()).initialised();
        assert_eq!(rig.lcd.accesses().iter().position(|access| access.instruction == Some(ReadStatus)), Some(writes));
    }
}
