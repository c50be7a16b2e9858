//! The fourth promise of `check`: on named pins, putting in instructions that change nothing on the glass changes neither
//! the verdict nor the first cause. They are drawn from all 256, and the model says which those are.

use crate::common::each;
use crate::crowds::{rounds, seeds, vcd};
use crate::driver::{Driver, E, RS, check};
use crate::innocence::{Polls, SOUND, signals, traffic};
use fastrand::Rng;
use hd44780_hdl::{Bus, Config, Frequency, Glass, Instruction, Lcd, Pins, Time};

/// The mistakes of a driver whose wires are right, and which sends text. Any instruction would leave a blank glass blank.
const MISTAKES: [&str; 13] = [
    "lost-at-power-on",
    "lost-after-clear",
    "lost-while-busy",
    "nibble-phase",
    "bus-width",
    "one-line-mode",
    "display-off",
    "still-in-cgram",
    "row-address",
    "off-screen",
    "not-rom-text",
    "entry-mode",
    "flicker",
];
/// A driver gets up to so many idle instructions, from so many tries.
const MOST_IDLE: usize = 8;
const TRIES: usize = 60;
/// A pulse is a level before E, one with it, and one after it.
const PULSE: usize = 3;

/// What the model made of a driver.
struct Film {
    /// The glass before the first pulse and after each.
    glasses: Vec<Glass>,
    /// The dots of all the text and glyphs that a chip which is never busy is left with.
    memory: Vec<Vec<Vec<u8>>>,
    /// Each byte that it took, and when.
    taken: Vec<(Time, u8)>,
    violations: usize,
}

fn pins(level: u32, width: u32) -> Pins {
    Pins { e: level & E != 0, rs: level & RS != 0, db: Some(level as u8 >> (8 - width)), ..Pins::default() }
}

fn film(driver: &Driver) -> Film {
    let mut config = Config::default();
    // That glass has a cell for each address.
    config.geometry = "40x2".parse().unwrap();
    config.bus = if driver.width == 4 { Bus::Four } else { Bus::Eight };
    let (mut lcd, mut quick) = (Lcd::new(&config), Lcd::new(&config).with_oscillator(Frequency::mhz(1000)));
    let mut glasses = Vec::new();
    for (at, &(time, level)) in driver.levels.iter().enumerate() {
        let pins = pins(level, driver.width);
        lcd.update(Time::us(time), pins);
        quick.update(Time::ms(50) + Time::us(time), pins);
        if at % PULSE == 0 {
            // A cursor blinks by the clock, which the added instructions put forward; and one that is off is not seen.
            let mut glass = lcd.glass();
            glass.cursor = glass.cursor.filter(|_| glass.cursor_on || glass.blink_on);
            glass.dots.retain(|_| !glass.blink_on);
            glasses.push(glass);
        }
    }
    // One more character shows the mode that it is left in.
    for &(time, level) in &Driver::new(driver.width, driver.now).commands(&[0xE7]).text("?").levels[1..] {
        quick.update(Time::ms(50) + Time::us(time), pins(level, driver.width));
    }
    quick.inject(Instruction::FunctionSet { eight_bit: true, two_lines: true, tall_font: false });
    quick.inject(Instruction::DisplayControl { display: true, cursor: false, blink: false });
    quick.inject(Instruction::EntryMode { increment: true, shift: false });
    let mut memory = quick.glass().dots;
    quick.inject(Instruction::Home);
    (0..8).for_each(|glyph| quick.inject(Instruction::WriteData(glyph)));
    memory.extend(quick.glass().dots);
    let taken = lcd.accesses().iter().filter(|access| !access.lost).map(|access| (access.time, access.byte)).collect();
    Film { glasses, memory, taken, violations: lcd.violations().len() }
}

/// `driver` with the instruction `code` before its pulse number `pulse`, and the rest of it later by as long as that takes.
fn with_instruction(driver: &Driver, pulse: usize, code: u8) -> Driver {
    let (before, after) = driver.levels.split_at(1 + PULSE * pulse);
    let start = after.first().map_or(driver.now, |level| level.0);
    let mut longer = Driver { levels: before.to_vec(), now: start, ..*driver }.commands(&[code]);
    let delay = longer.now - start;
    longer.levels.extend(after.iter().map(|&(time, level)| (time + delay, level)));
    Driver { now: driver.now + delay, ..longer }
}

/// A driver does not wait between the halves of a byte.
fn is_in_mid_byte(driver: &Driver, pulse: usize) -> bool {
    let (end, start) = (driver.levels[PULSE * pulse], driver.levels.get(PULSE * pulse + 1));
    start.is_some_and(|start| start.0 == end.0 + 1)
}

/// `driver` with some idle instructions, and those.
fn with_idle_instructions(mut driver: Driver, random: &mut Rng) -> (Driver, Vec<(usize, u8)>) {
    let (mut added, mut plain, wanted) = (Vec::new(), film(&driver), random.usize(1..=MOST_IDLE));
    for _ in 0..TRIES {
        // An instruction's kind is told by its highest bit, so this makes the kinds alike in number.
        let code = random.u8(..) >> random.u8(..8);
        let pulse = random.usize(..plain.glasses.len());
        if is_in_mid_byte(&driver, pulse) {
            continue;
        }
        let longer = with_instruction(&driver, pulse, code);
        let (seen, mut glasses, pulses) = (film(&longer), plain.glasses.clone(), 8 / driver.width as usize);
        glasses.splice(pulse..pulse, vec![plain.glasses[pulse].clone(); pulses]);
        // To a chip that is busy or out of phase, it would not be that instruction.
        let is_taken = seen.taken.contains(&(Time::us(longer.levels[PULSE * (pulse + pulses)].0), code));
        let is_same = seen.glasses == glasses && seen.memory == plain.memory && seen.violations == plain.violations;
        // The model only follows most chips at an address that the datasheet leaves undefined.
        if is_taken && is_same && !matches!(code, 0xA8..0xC0 | 0xE8..) {
            (driver, plain) = (longer, seen);
            added.push((pulse, code));
        }
        if added.len() == wanted {
            break;
        }
    }
    (driver, added)
}

fn answer(driver: &Driver, seed: u64) -> (String, Option<String>) {
    let run = check(vcd(&signals(&mut Rng::with_seed(seed), driver, true), driver.now), "");
    if run.status == 2 {
        return ("no verdict".to_owned(), None);
    }
    let report = run.json();
    (report["verdict"].to_string(), each(&report["diagnoses"], "id").first().map(|&id| id.to_owned()))
}

#[test]
fn instructions_that_change_nothing_on_the_glass_change_no_answer() {
    let (mut changed, mut idle, rounds) = (Vec::new(), 0, rounds(280));
    let plan = MISTAKES.into_iter().flat_map(|mistake| [mistake, SOUND]).cycle();
    for (seed, mistake) in seeds(rounds).zip(plan) {
        let random = &mut Rng::with_seed(seed);
        let width = if mistake == "nibble-phase" || mistake != "bus-width" && random.bool() { 4 } else { 8 };
        let plain = traffic(random, mistake, width, Polls::Never).0;
        let (padded, added) = with_idle_instructions(plain.clone(), random);
        idle += added.len() as u64;
        let (before, after) = (answer(&plain, seed), answer(&padded, seed));
        if before != after {
            changed.push(format!("{seed}, {width} lines, {added:x?}: {before:?} became {after:?}"));
        }
    }
    assert!(changed.is_empty(), "{} of {rounds}:\n{}", changed.len(), changed.join("\n"));
    assert!(idle > 2 * rounds, "{idle}");
}
