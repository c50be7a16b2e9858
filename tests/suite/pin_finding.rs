//! `check` finds pins whose names say nothing, or the wrong thing.

use crate::common::{each, rows};
use crate::driver::{Driver, RS, RW, check};

#[track_caller]
fn assert_greeting(vcd: &str, options: &str) -> serde_json::Value {
    let report = check(vcd, options).json();
    assert_eq!(
        (rows(&report), each(&report["diagnoses"], "id")),
        (vec!["Hello, you", "Line 2"], vec![]),
        "{}",
        report["signals"]
    );
    report
}

/// With noise on bits 11 and up, which changes between pulses.
fn noisy(mut driver: Driver, random: &mut fastrand::Rng) -> Driver {
    driver.levels.chunks_mut(5).for_each(|levels| {
        let noise = random.u32(..) << 11;
        levels.iter_mut().for_each(|level| level.1 |= noise);
    });
    driver
}

#[test]
fn channels_are_found_in_any_order_among_spare_ones() {
    let mut random = fastrand::Rng::with_seed(3);
    for round in 0..12 {
        let mut driver = Driver::started([4, 4, 8][round % 3]);
        if round % 4 == 3 {
            let polled = |driver: Driver, byte: u32| driver.byte(byte, 100).byte(RW | 0x85, 1).byte(RW | 0x06, 10);
            let bytes = b"Hello, you\xC0Line 2".map(|byte| u32::from(byte) | if byte < 0x80 { RS } else { 0 });
            driver = bytes.into_iter().fold(driver, polled);
        } else {
            driver = driver.greeting();
        }
        let driver = noisy(driver, &mut random);
        let mut bits: Vec<u32> = driver.pins().into_iter().map(|pin| pin.1).chain([11]).collect();
        random.shuffle(&mut bits);
        let name = |channel: usize| format!("{}{channel}", ["D", "gpio_"][round % 2]);
        let report = assert_greeting(
            &driver.vcd(&bits.iter().enumerate().map(|(channel, &bit)| (name(channel), bit)).collect::<Vec<_>>()),
            "",
        );
        assert_eq!(report["signals"]["e"], name(bits.iter().position(|&bit| bit == 8).unwrap()));
    }
}

#[test]
fn a_wrong_guess_by_name_is_caught() {
    let driver = noisy(Driver::started(4).greeting(), &mut fastrand::Rng::with_seed(4));
    let pins =
        |names: &str, bits: &[u32]| names.split(' ').map(str::to_owned).zip(bits.iter().copied()).collect::<Vec<_>>();
    let enable = driver.vcd(&pins("enable strobe rs d4 d5 d6 d7", &[11, 8, 9, 4, 5, 6, 7]));
    assert_eq!(assert_greeting(&enable, "")["signals"]["e"], "strobe");
    assert_greeting(&driver.vcd(&pins("E RS D2 D3 D4 D5 D6 D7", &[8, 9, 4, 5, 6, 7, 11, 12])), "");
    assert_greeting(&driver.vcd(&pins("e en rs d4 d5 d6 d7", &[8, 8, 9, 4, 5, 6, 7])), "");
    // What `--map` says stands.
    assert_eq!(check(&enable, "--map e=enable").json()["verdict"], "broken");
    // The pins are wrong, though the design has the right values inside.
    let inside =
        driver.vcd(&pins("lcd_e lcd_rs lcd_d4 lcd_d5 lcd_d6 lcd_d7 q0 q1 q2 q3", &[8, 9, 7, 6, 5, 4, 4, 5, 6, 7]));
    assert_eq!(each(&check(inside, "").json()["diagnoses"], "id"), ["data-reversed"]);
}

#[test]
fn among_thousands_of_signals_the_pins_are_found_or_a_map_is_asked_for() {
    let driver = Driver::started(4).greeting();
    let mut random = fastrand::Rng::with_seed(5);
    let mut dump = |with_lcd: bool| {
        let mut text = "$timescale 1us $end\n".to_owned();
        text.extend((0..2000).map(|id| format!("$var wire {} s{id} n{id} $end\n", if id == 700 { 11 } else { 1 })));
        text += "$enddefinitions $end\n";
        for &(time, level) in &driver.levels {
            text += &format!("#{time}\nb{:b} s700\n", if with_lcd { level } else { 0 });
            text.extend(
                (0..2000)
                    .filter(|&id| id != 700)
                    .map(|id| if random.u8(..) < 60 { format!("{}s{id}\n", random.u8(..2)) } else { String::new() }),
            );
        }
        text
    };
    assert_eq!(assert_greeting(&dump(true), "")["signals"]["e"], "n700[8]");
    check(dump(false), "").refused(&["--map "]);
}

#[test]
fn two_displays_are_not_guessed_between() {
    let (first, second) =
        (Driver::started(4).greeting(), Driver::started(4).text("Other text").commands(&[0xC0]).text("on two"));
    let mut levels: Vec<_> = first.levels.clone();
    levels.extend(second.levels.iter().map(|&(time, level)| (time + first.now, level << 11)));
    let vcd = Driver { levels, now: 2 * first.now, ..first }
        .vcd(&(0..22).map(|bit| (format!("ch{bit}"), bit)).collect::<Vec<_>>());
    let asked = check(&vcd, "");
    asked.refused(&["--map e=ch8,", "|Hello, you ", "--map e=ch19,", "|Other text "]);
    // Each is offered with the text that it gives.
    for choice in asked.stderr.split("\n\n").skip(1) {
        let lines: Vec<&str> = choice.lines().collect();
        assert_eq!(check(&vcd, lines[0]).json()["intended_rows"][0], lines[1].trim_matches('|'));
    }
    assert_greeting(&vcd, "--map e=ch8");
}
