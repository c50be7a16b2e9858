//! The second promise of `check`: a sound driver is never called broken, and a driver with one mistake gets
//! that mistake as its first cause.

use crate::backpack_check::{over_i2c, usual};
use crate::common::each;
use crate::crowds::{Signal, bits, rounds, seeds, vcd};
use crate::driver::{Driver, E, RS, RW, check, crossed};
use fastrand::Rng;

/// The mistakes of the manual's table that are made on parallel pins, and behind a backpack.
const MISTAKES: [&str; 25] = [
    "data-reversed",
    "rs-e-swapped",
    "line-stuck",
    "e-stuck-high",
    "rw-high",
    "lost-at-power-on",
    "lost-after-clear",
    "lost-while-busy",
    "bench-too-fast",
    "e-too-short",
    "busy-stuck",
    "never-initialised",
    "ends-early",
    "no-text",
    "nibble-phase",
    "bus-width",
    "one-line-mode",
    "four-lines-off",
    "display-off",
    "still-in-cgram",
    "row-address",
    "off-screen",
    "not-rom-text",
    "entry-mode",
    "flicker",
];
const BACKPACK_MISTAKES: [&str; 3] = ["no-ack", "pin-map", "backlight-off"];
/// With no names these are the very waveform of a sound driver on other pins, so nothing could tell.
const NEED_NAMES: [&str; 2] = ["rs-e-swapped", "rw-high"];
pub const SOUND: &str = "";

#[derive(Clone, Copy, PartialEq)]
pub enum Polls {
    Never,
    Before,
    After,
}

/// Turns bytes into levels, as a driver with some habits would.
struct Sender {
    driver: Driver,
    polls: Polls,
    /// How long the chip is still busy, in microseconds, and its address counter.
    busy: u64,
    address: u32,
}

impl Sender {
    fn put(&mut self, level: u32, wait: u64) {
        self.driver = self.driver.clone().byte(level, wait);
    }

    fn poll(&mut self) {
        if self.busy > 0 {
            self.put(RW | 0x80 | self.address, self.busy);
        }
        self.put(RW | self.address, 10);
        self.busy = 0;
    }

    /// `wait` is in place of the proper one.
    fn send(&mut self, level: u32, wait: Option<u64>) {
        let needed = if level < 4 { 3000 } else { 100 };
        if self.polls == Polls::Before {
            self.poll();
        }
        self.put(level, if self.polls == Polls::Never { wait.unwrap_or(needed) } else { 10 });
        self.busy = needed;
        self.address = match level {
            RS.. => (self.address + 1) & 0x7F,
            0x40.. => level & 0x7F,
            4.. => self.address,
            _ => 0,
        };
        if self.polls == Polls::After {
            self.poll();
        }
    }

    fn commands(&mut self, bytes: &[u32]) {
        bytes.iter().for_each(|&byte| self.send(byte, None));
    }

    fn text(&mut self, codes: &[u8]) {
        codes.iter().for_each(|&code| self.send(RS | u32::from(code), None));
    }

    fn idle(&mut self, time: u64) {
        self.driver.now += time;
    }
}

/// A row of one of the kinds that people show. Kinds from `GLYPH_KINDS` on need the glyphs.
fn row(random: &mut Rng, kind: u8) -> Vec<u8> {
    let length = random.usize(4..=14);
    let letter = random.uppercase() as u8;
    let mut of = |alphabet: &[u8]| (0..length).map(|_| *random.choice(alphabet).unwrap()).collect::<Vec<u8>>();
    match kind {
        0 => of(b"0123456789"),
        1 => format!("{:02}:{:02}:{:02}", random.u8(..24), random.u8(..60), random.u8(..60)).into_bytes(),
        2 => vec![letter; length],
        3 => of(b"0123456789ABCDEF"),
        4 => of(&Vec::from_iter(0xB1..=0xC1)),
        5 => vec![0xFF; length],
        6 | 7 => {
            random.choice(["Insert coin", "T=21.5C H=40%", "FLOOR 3 UP", "pump on", "Hello, world"]).unwrap().into()
        }
        8 => [vec![0xFF; length - 1], vec![random.u8(..4)]].concat(),
        _ => of(&[0, 1, 2, 3, b' ']).into_iter().chain([1]).collect(),
    }
}
const GLYPH_KINDS: u8 = 8;

/// From power-on to the last setting.
fn start(random: &mut Rng, sender: &mut Sender, mistake: &str) {
    let width = sender.driver.width;
    let mut function = if width == 4 { 0x28 } else { 0x38 };
    let wakes = random.bool() && mistake != "lost-at-power-on";
    if mistake != "never-initialised" {
        for wait in [5000, 200, 200].into_iter().filter(|_| wakes) {
            sender.driver = sender.driver.clone().pulse(0x30, wait);
        }
        if width == 4 {
            sender.driver = sender.driver.clone().pulse(0x20, 200);
        }
        function ^= match mistake {
            "bus-width" => 0x10,
            "one-line-mode" => 0x08,
            _ => 0,
        };
        sender.commands(&[function]);
    }
    let on = random.choice([0x0C, 0x0C, 0x0E, 0x0F]).unwrap();
    let orders =
        [&[on, 1, 6][..], &[8, 1, 6, on], &[6, on, 1], &[1, 6, on], &[on, 6, 1, 0x80], &[on, 1], &[1, 2, 6, on]];
    let mut settings = random.choice(orders).unwrap().to_vec();
    match mistake {
        "never-initialised" => settings.retain(|&byte| byte == 1 && width == 8),
        "display-off" => settings.retain(|&byte| byte != on),
        "entry-mode" => settings = settings.into_iter().filter(|&byte| byte != 6).chain([4]).collect(),
        _ => {}
    }
    sender.commands(&settings);
    if mistake == "nibble-phase" {
        sender.driver = sender.driver.clone().pulse(0, 100);
    }
}

/// What a driver with `mistake` in its logic sends, and the options for its module.
pub fn traffic(random: &mut Rng, mistake: &str, width: u32, polls: Polls) -> (Driver, &'static str) {
    let driver = Driver::new(width, if mistake == "lost-at-power-on" { 5 } else { 50_000 });
    let mut sender = Sender { driver, polls, busy: 0, address: 0 };
    start(random, &mut sender, mistake);
    let kind = random.u8(..if mistake == SOUND { 10 } else { GLYPH_KINDS });
    let needs_two_rows = ["one-line-mode", "still-in-cgram"].contains(&mistake);
    let kind = if mistake == "still-in-cgram" && [4, 5].contains(&kind) { 0 } else { kind };
    let (has_two_rows, by_home) = (random.bool() || needs_two_rows, random.bool());
    if kind >= GLYPH_KINDS {
        sender.commands(&[0x40]);
        sender.text(&Vec::from_iter((0..32).map(|_| random.u8(..32))));
        sender.commands(&[0x80]);
    }
    let refreshes = match mistake {
        "ends-early" | "no-text" => 0,
        "flicker" => 6,
        "lost-at-power-on" | "lost-after-clear" | "lost-while-busy" => 1,
        _ => random.usize(1..4),
    };
    for refresh in 0..refreshes {
        match mistake {
            "flicker" => sender.commands(&[1]),
            "lost-after-clear" => sender.send(1, Some(100)),
            _ if refresh > 0 => sender.commands(&[if by_home { 0x02 } else { 0x80 }]),
            _ => {}
        }
        let mut top = row(random, kind);
        match mistake {
            "lost-while-busy" => sender.send(RS | u32::from(b'>'), Some(10)),
            "off-screen" => top = top.iter().copied().filter(|&code| code != b' ').cycle().take(19).collect(),
            "not-rom-text" => {
                top.splice(..2, random.choice([[1, 5], [0, 0], *b"\r\n", [0xC2, 0xB0]]).unwrap()).for_each(drop)
            }
            _ => {}
        }
        if mistake == "not-rom-text" {
            top.insert(2, b'C');
        }
        sender.text(&top);
        let starts = match mistake {
            "row-address" => &[0xC0, 0x94, 0xD4][..],
            "still-in-cgram" => &[0x40],
            _ => &[0xC0][..usize::from(has_two_rows)],
        };
        for &start in starts {
            sender.commands(&[start]);
            sender.text(&row(random, kind));
        }
        sender.idle(if mistake == "flicker" { 2000 } else { 30_000 });
    }
    match mistake {
        "no-text" => sender.idle(300_000),
        "busy-stuck" => (0..60).for_each(|_| sender.put(RW | 0xFF, 100)),
        _ => {}
    }
    (sender.driver, if mistake == "four-lines-off" { "--chip ks0073" } else { "" })
}

/// `driver` as it reaches the pins.
fn wired(random: &mut Rng, mut driver: Driver, mistake: &str) -> Driver {
    let (width, line) = (driver.width, random.u32(4..7));
    // These spoil the Function Set. A line that spoils only text or addresses could as well be the driver's doing.
    let (stuck, level) = random.choice([(7, 1), (6, 1), (5, 0), (if width == 4 { 4 } else { 7 }, 1)]).unwrap();
    let reversed = |level: u32| level & !0xFF | u32::from((level as u8).reverse_bits()) << (8 - width) & 0xFF;
    match mistake {
        "data-reversed" if width == 8 || random.bool() => driver.spoil(reversed),
        "data-reversed" => driver.spoil(|level| crossed(level, line, line + 1)),
        "rs-e-swapped" => driver.spoil(|level| crossed(level, 8, 9)),
        "line-stuck" => driver.spoil(|old| old & !(1 << stuck) | level << stuck),
        "e-stuck-high" => driver.spoil(|level| level | E),
        "rw-high" => driver.spoil(|level| level | RW),
        "bench-too-fast" => {
            driver.levels.iter_mut().zip(0..).for_each(|(level, time)| level.0 = time);
            Driver { now: driver.levels.len() as u64, ..driver }
        }
        _ => driver,
    }
}

/// `driver`'s parallel pins, in any order.
pub fn signals(random: &mut Rng, driver: &Driver, is_named: bool) -> Vec<Signal> {
    let styles = match is_named {
        true => ["lcd_e lcd_rs lcd_rw lcd_db", "LCD_EN LCD_RS LCD_RW LCD_DATA", "E RS RW D", "en rs rw data_out_pin"],
        false => ["p q r s", "gpio_a gpio_b gpio_c gpio_x", "strobe mode dir value", "habilita registro lectura datos"],
    };
    let names = random.choice(styles).unwrap().split(' ').map(|name| format!("tb.{name}"));
    let places = [(8, 1), (9, 1), (10, 1), (8 - driver.width, driver.width)];
    let mut signals: Vec<Signal> =
        names.zip(places).map(|(name, (low, width))| bits(&name, driver, low, width)).collect();
    random.shuffle(&mut signals);
    signals
}

/// A dump of a driver with `mistake`, and the options for its module.
fn dump(random: &mut Rng, mistake: &str, is_named: bool) -> (String, &'static str) {
    let is_i2c = BACKPACK_MISTAKES.contains(&mistake);
    let width = if is_i2c || mistake == "nibble-phase" || mistake != "bus-width" && random.bool() { 4 } else { 8 };
    // A driver that polls has no waits to get wrong, and over wrong wires it would never get its answer.
    let only_waits =
        is_i2c || mistake.starts_with("lost") || MISTAKES[..5].contains(&mistake) || mistake == "bench-too-fast";
    let is_out_of_step = ["nibble-phase", "bus-width", "never-initialised"].contains(&mistake);
    let polls = random.choice([Polls::Never, Polls::Before, Polls::After]).filter(|_| !only_waits && !is_out_of_step);
    let (driver, options) = traffic(random, mistake, width, polls.unwrap_or(Polls::Never));
    let driver = wired(random, driver, mistake);
    if is_i2c {
        let port = |level: u32| match mistake {
            "pin-map" => level >> 4 & 0x0F | (level >> 8 & 1) << 7 | (level >> 9 & 1) << 4,
            "backlight-off" => usual(level) & !8,
            _ => usual(level),
        };
        let bus = over_i2c(&driver, 0x27, |_| mistake != "no-ack", port);
        let [scl, sda] = if is_named { ["tb.scl", "tb.sda"] } else { ["tb.ja1", "tb.ja2"] };
        return (vcd(&[bits(scl, &bus, 0, 1), bits(sda, &bus, 1, 1)], bus.now), options);
    }
    let mut signals = signals(random, &driver, is_named);
    if mistake != "e-too-short" {
        return (vcd(&signals, driver.now), options);
    }
    // Times become tenths of a microsecond, and each pulse is cut to one of them.
    for (_, _, values) in &mut signals {
        for (at, value) in values.iter_mut().enumerate() {
            let ends_pulse = at > 0 && driver.levels[at - 1].1 & E != 0;
            value.0 = if ends_pulse { 10 * driver.levels[at - 1].0 + 1 } else { 10 * value.0 };
        }
    }
    (vcd(&signals, 10 * driver.now).replace("1us", "100ns"), options)
}

/// The seeds that were asked about, and those that got a wrong answer; and how many there were.
fn tally(is_named: bool) -> (Vec<String>, Vec<String>, usize) {
    let mistakes = MISTAKES.into_iter().chain(BACKPACK_MISTAKES).filter(|one| is_named || !NEED_NAMES.contains(one));
    // Every other driver is sound.
    let plan = mistakes.flat_map(|mistake| [mistake, SOUND]).cycle();
    let (mut asked, mut wrong, rounds) = (Vec::new(), Vec::new(), rounds(560));
    for (seed, mistake) in seeds(rounds).zip(plan) {
        let (dump, options) = dump(&mut Rng::with_seed(seed), mistake, is_named);
        let run = check(&dump, options);
        if run.status == 2 {
            run.refused(&["--map "]);
            asked.push(format!("{seed} {mistake}"));
            continue;
        }
        let report = run.json();
        let causes = each(&report["diagnoses"], "id");
        assert!(
            mistake != SOUND || report["verdict"] != "broken",
            "{seed}: {} {}",
            report["signals"],
            report["diagnoses"]
        );
        if causes.first().copied().unwrap_or(SOUND) != mistake {
            wrong.push(format!("{seed} {mistake}: {causes:?}"));
        }
        let is_called_a_guess = report["warnings"].to_string().contains("rests on a guess");
        assert_eq!(is_called_a_guess, !is_named && report["verdict"] == "broken", "{seed}");
    }
    println!("Of {rounds}, {} asked: {asked:?}\n{} wrong: {wrong:?}", asked.len(), wrong.len());
    (asked, wrong, rounds as usize)
}

#[test]
fn on_named_pins_99_in_100_get_the_true_cause() {
    let (asked, wrong, rounds) = tally(true);
    // The share is of the half that have a mistake.
    assert!(100 * (asked.len() + wrong.len()) <= rounds / 2);
}

#[test]
fn on_unnamed_pins_one_in_eight_may_be_asked_about_and_one_in_fifty_be_wrong() {
    let (asked, wrong, rounds) = tally(false);
    assert!(8 * asked.len() <= rounds && 50 * wrong.len() <= rounds / 2);
}
