//! The first two promises of `check`, for drivers with habits that public ones have and that do no harm.

use crate::backpack_check::{over_i2c, usual};
use crate::common::each;
use crate::crowds::{bits, rounds, seeds, vcd};
use crate::driver::{Driver, E, RS, check};
use crate::innocence::{SOUND, signals};
use fastrand::Rng;

/// Each slip, and its cause.
const SLIPS: [(&str, &str); 15] = [
    ("no wait at power-on", "lost-at-power-on"),
    ("no wait after Clear", "lost-after-clear"),
    ("no wait after a character", "lost-while-busy"),
    ("waits in mid-byte", "lost-while-busy"),
    ("no Display On", "display-off"),
    ("0x0A for 0x0C", "display-off"),
    ("decimal 80", "still-in-cgram"),
    ("address without bit 7", "still-in-cgram"),
    ("no N", "one-line-mode"),
    ("wrong DL", "bus-width"),
    ("extra pulse", "nibble-phase"),
    ("counts down", "entry-mode"),
    ("shifts", "entry-mode"),
    ("long row", "off-screen"),
    ("raw digits", "not-rom-text"),
];
const ROWS: [&[u8]; 7] = [
    b"Pump on",
    b"Hello, world",
    b"T=21.5\xDFC",
    b"12:30:05",
    b"\xA8p\xB8\xB3e\xBF \xBC\xB8p",
    b"\xBA\xDD\xC6\xC1\xCA",
    b"[$5] {a}~@",
];

fn start_up(random: &mut Rng, slip: &str, width: u32) -> Driver {
    let mut driver = Driver::new(width, if slip == "no wait at power-on" { 5 } else { 50_000 });
    if random.bool() && slip != "no wait at power-on" {
        // The wake-up's low half means nothing.
        let wake = if width == 8 { random.choice([0x30, 0x38, 0x3F]).unwrap() } else { 0x30 };
        driver = driver.pulse(wake, 5000).pulse(wake, 200).pulse(wake, 200);
    }
    if width == 4 {
        driver = driver.pulse(0x20, 200);
    }
    let spare_bits = if random.bool() { random.u8(..8) } else { 0 };
    let function = spare_bits | if width == 4 { 0x28 } else { 0x38 };
    let mut settings = vec![random.choice([0x0C, 0x0D, 0x0E, 0x0F]).unwrap(), 0x01, 0x06, 0x02];
    settings.retain(|&code| code >= 0x08 || random.bool());
    random.shuffle(&mut settings);
    match slip {
        "no Display On" => settings.retain(|&code| code < 0x08),
        "0x0A for 0x0C" => settings.iter_mut().filter(|code| **code >= 0x08).for_each(|code| *code = 0x0A),
        // Its second nibble would put the chip back into 4-bit mode.
        "wrong DL" => settings.retain(|&code| code != 0x02),
        "counts down" => settings.push(0x04),
        "shifts" => settings.push(0x07),
        _ => {}
    }
    let function = match slip {
        "no N" => function & !0x08,
        "wrong DL" => function ^ 0x10,
        _ => function,
    };
    driver.commands(&[function]).commands(&settings)
}

/// On four lines, each wait after a byte comes while E is high for its second nibble, or just before that.
fn with_waits_in_mid_byte(mut driver: Driver, from: usize, is_e_high: bool) -> Driver {
    let ends = Vec::from_iter(driver.levels.iter().skip(from + 6).step_by(6).map(|level| level.0).chain([driver.now]));
    for (byte, end) in driver.levels[from..].chunks_exact_mut(6).zip(ends) {
        let delay = end - byte[5].0 - 1;
        byte[if is_e_high { 5 } else { 3 }..].iter_mut().for_each(|level| level.0 += delay);
    }
    driver
}

fn traffic(random: &mut Rng, slip: &str, width: u32) -> Driver {
    let idle = |driver: Driver, random: &mut Rng| driver.commands(&[0x00; 2][..random.usize(..3)]);
    let mut driver = idle(start_up(random, slip, width), random);
    let mut top = random.choice(ROWS).unwrap().to_vec();
    if random.bool() && slip != "no wait at power-on" && slip != "raw digits" {
        for row in 0..8 {
            driver = driver.commands(&[0x40 + row]).text([random.u8(..32)]);
        }
        driver = driver.commands(&[0x80]);
        top.push(0);
    }
    match slip {
        "no wait after Clear" => driver = driver.byte(0x01, 100),
        "no wait after a character" => driver = driver.byte(RS | u32::from(b'>'), 10),
        "decimal 80" => driver = driver.commands(&[80]),
        "extra pulse" => driver = driver.pulse(0, 100),
        "long row" => top = b"Seventeen_and_more_cells".to_vec(),
        "raw digits" => top.extend([4, 2]),
        _ => {}
    }
    driver = idle(driver.text(top), random);
    if ["address without bit 7", "no N"].contains(&slip) || slip != "shifts" && random.bool() {
        let second_row = if slip == "address without bit 7" { 0x40 } else { 0xC0 };
        driver = idle(driver.commands(&[second_row]).text(random.choice(ROWS).unwrap()), random);
    }
    if slip == "waits in mid-byte" {
        let last_single = driver.levels.iter().position(|level| level.1 == E | 0x20).unwrap();
        driver = with_waits_in_mid_byte(driver, last_single + 2, random.bool());
    }
    driver.wait(50_000)
}

#[test]
fn no_sound_driver_is_called_broken_and_19_slips_in_20_get_their_cause() {
    let (mut wrong, mut doubted, rounds) = (Vec::new(), 0, rounds(600));
    let plan = SLIPS.into_iter().flat_map(|slip| [slip, (SOUND, SOUND)]).cycle();
    for (seed, (slip, cause)) in seeds(rounds).zip(plan) {
        let random = &mut Rng::with_seed(seed);
        let needs_four = ["waits in mid-byte", "extra pulse"].contains(&slip);
        let width = if needs_four || random.bool() { 4 } else { 8 };
        let driver = traffic(random, slip, width);
        // I2C is too slow to lose a write.
        let dump = if width == 4 && !cause.starts_with("lost") && random.bool() {
            let bus = over_i2c(&driver, 0x27, |_| true, usual);
            vcd(&[bits("tb.scl", &bus, 0, 1), bits("tb.sda", &bus, 1, 1)], bus.now)
        } else {
            vcd(&signals(random, &driver, true), driver.now)
        };
        let run = check(dump, "");
        if run.status == 2 {
            wrong.push((slip, format!("{seed}, {width} lines, {slip}: no verdict")));
            continue;
        }
        let report = run.json();
        let first = each(&report["diagnoses"], "id").first().copied().unwrap_or(SOUND);
        doubted += u64::from(slip == SOUND && report["warnings"].to_string().contains("wires"));
        if first != cause || report["bus"] != width {
            wrong.push((slip, format!("{seed}, {width} lines, {slip}: {first}, on {}", report["bus"])));
        }
    }
    println!("{} of {rounds}:\n{}", wrong.len(), Vec::from_iter(wrong.iter().map(|one| &*one.1)).join("\n"));
    println!("{doubted} sound drivers were told to check their wires");
    assert!(wrong.iter().all(|one| one.0 != SOUND) && 20 * wrong.len() as u64 <= rounds / 2);
    assert!(20 * doubted <= rounds / 2);
}
