//! The LCD model, driven by hand-made waveforms.

use hd44780_hdl::Instruction::{self, *};
use hd44780_hdl::{Bus, Config, Font, Frequency, Lcd, Pins, Profile, Rule, Time};

/// A master on eight lines that gives exactly the times in `gives`.
struct Master {
    lcd: Lcd,
    gives: Profile,
    pins: Pins,
    now: Time,
}

impl Master {
    fn new(config: &Config, gives: Profile) -> Master {
        let mut config = *config;
        config.bus = Bus::Eight;
        let mut master =
            Master { lcd: Lcd::new(&config), gives, pins: Pins { db: Some(0), ..Pins::default() }, now: Time::ZERO };
        master.after(Time::ZERO, |_| {});
        master
    }

    /// Past its power-on wait, with two lines and the display on.
    fn ready(config: &Config) -> Master {
        let mut master = Master::new(config, Profile::safe());
        master.now = Time::ms(50);
        let tall_font = config.font == Font::Dots5x10;
        master.send(&[FunctionSet { eight_bit: true, two_lines: !tall_font, tall_font }, switch(false, false)]);
        master
    }

    fn after(&mut self, delay: Time, change: impl FnOnce(&mut Pins)) {
        self.now = self.now + delay;
        change(&mut self.pins);
        self.lcd.update(self.now, self.pins);
    }

    /// One pulse that rises `gap` from now and stays high for `high`. Returns the data as E falls.
    fn pulse(&mut self, gap: Time, high: Time, instruction: Instruction) -> u8 {
        let (setup, data_setup) = (self.gives.get(Rule::AddressSetup), self.gives.get(Rule::DataSetup));
        let read = instruction.is_read();
        self.after(gap - setup, |pins| {
            (pins.rs, pins.rw, pins.db) = (instruction.rs(), read, pins.db.filter(|_| !read))
        });
        self.after(setup, |pins| pins.e = true);
        self.after(high - data_setup, |pins| pins.db = (!read).then_some(instruction.byte()));
        let data = self.lcd.data(self.now + data_setup);
        self.after(data_setup, |pins| pins.e = false);
        data
    }

    /// Leaves ample time before each, and returns the data of the last.
    fn send(&mut self, instructions: &[Instruction]) -> u8 {
        instructions.iter().fold(0, |_, &instruction| self.pulse(Time::ms(5), Time::us(1), instruction))
    }

    fn broken(&self) -> Vec<Rule> {
        let mut rules: Vec<Rule> = self.lcd.violations().iter().map(|violation| violation.rule).collect();
        rules.dedup();
        rules
    }
}

fn switch(cursor: bool, blink: bool) -> Instruction {
    DisplayControl { display: true, cursor, blink }
}

/// A waveform that touches every limit of `gives` exactly.
fn touch_every_limit(config: &Config, gives: Profile) -> Master {
    let mut master = Master::new(config, gives);
    let time = |rule| gives.get(rule);
    let (long, ample) = (Time::us(2), Time::ms(5));
    master.pulse(time(Rule::PowerOn), time(Rule::EHigh), Clear);
    master.pulse(time(Rule::Clear), long, WriteData(b'a'));
    master.after(time(Rule::AddressHold), |pins| pins.rs = false);
    master.pulse(ample, long, WriteData(b'b'));
    master.after(time(Rule::DataHold), |pins| pins.db = Some(0));
    master.pulse(time(Rule::Exec) - time(Rule::DataHold), long, WriteData(b'c'));
    master.pulse(time(Rule::PollDelay), Time::ns(600), ReadStatus);
    master.pulse(time(Rule::ECycle) - Time::ns(600), time(Rule::ReadDelay), ReadStatus);
    master.pulse(ample, long, WriteData(b'd'));
    master.pulse(ample, long, ReadStatus);
    master.pulse(time(Rule::PollSettle), long, WriteData(b'e'));
    master
}

#[test]
fn each_rule_is_silent_at_its_limit_and_fires_one_step_short() {
    let mut config = Config::default();
    // So that a read can end at `read-delay` without breaking `e-high`.
    config.timing.set(Rule::ReadDelay, Time::ns(550)).unwrap();
    let exact = touch_every_limit(&config, config.timing);
    assert_eq!(exact.broken(), []);
    for rule in Rule::figures() {
        let limit = config.timing.get(rule);
        assert_eq!(exact.lcd.tightest(rule), Some(limit), "{rule}");
        let mut gives = config.timing;
        gives.set(rule, limit - Time::ps(1)).unwrap();
        let short = touch_every_limit(&config, gives);
        assert_eq!(short.broken(), [rule]);
        let violation = short.lcd.violations()[0];
        assert_eq!((violation.measured, violation.limit), (limit - Time::ps(1), limit));
    }
}

#[test]
fn the_wake_up_waits_are_judged() {
    let mut config = Config::default();
    config.timing = Profile::hd44780();
    let wake = FunctionSet { eight_bit: true, two_lines: false, tall_font: false };
    for (first, second, broken) in
        [(4_100_000, 100_000, &[][..]), (4_099_999, 100_000, &[Rule::Clear]), (4_100_000, 99_999, &[Rule::Exec])]
    {
        let mut master = Master::new(&config, config.timing);
        for gap in [Time::ms(40), Time::ns(first), Time::ns(second)] {
            master.pulse(gap, Time::us(1), wake);
        }
        assert_eq!(master.broken(), broken);
    }
}

#[test]
fn driving_during_a_read_is_contention() {
    for (release, broken) in [(Time::ns(50), &[][..]), (Time::ns(49), &[Rule::Contention])] {
        let mut master = Master::ready(&Config::default());
        master.send(&[ReadStatus]);
        master.after(release, |pins| pins.db = Some(0));
        assert_eq!(master.broken(), broken);
    }
    let mut master = Master::ready(&Config::default());
    master.after(Time::ms(1), |pins| pins.rw = true);
    assert_eq!(master.broken(), []);
    master.after(Time::ms(1), |pins| pins.e = true);
    assert_eq!(master.broken(), [Rule::Contention]);
}

#[test]
fn changing_rs_while_e_is_high_is_a_violation() {
    let mut master = Master::ready(&Config::default());
    master.after(Time::ms(1), |pins| pins.e = true);
    master.after(Time::ns(100), |pins| pins.rs = true);
    master.after(Time::us(1), |pins| pins.e = false);
    assert_eq!(master.broken(), [Rule::AddressSetup]);
}

#[test]
fn a_write_while_busy_is_lost_and_busy_times_follow_the_oscillator() {
    for (khz, first, busy_us, row) in
        [(270, WriteData(b'a'), 37, "ac"), (135, WriteData(b'a'), 74, "ac"), (270, Clear, 1520, "c")]
    {
        let mut master = Master::ready(&Config::default());
        master.lcd = master.lcd.with_oscillator(Frequency::khz(khz));
        master.send(&[first]);
        master.pulse(Time::us(busy_us - 3), Time::us(1), WriteData(b'b'));
        master.pulse(Time::us(2), Time::us(1), WriteData(b'c'));
        assert_eq!(master.lcd.glass().rows[0].trim_end(), row);
        assert_eq!(master.lcd.accesses().iter().filter(|access| access.lost).count(), 1);
    }
}

#[test]
fn reads_are_as_strict_as_the_chip() {
    let mut master = Master::ready(&Config::default());
    assert_eq!(master.send(&[WriteData(b'a'), WriteData(b'b'), SetDdramAddress(0), ReadData]), b'a');
    assert_eq!(master.send(&[ReadData]), b'b');
    assert_eq!(
        master.send(&[SetDdramAddress(0), WriteData(b'x'), ReadData]),
        b'a',
        "the first read after a write is stale"
    );

    master.send(&[SetDdramAddress(5), WriteData(b'y')]);
    assert_eq!(master.pulse(Time::us(30), Time::us(1), ReadStatus), 0x85);
    assert_eq!(master.pulse(Time::us(7), Time::us(1), ReadStatus), 0x05, "ready, but within tADD");
    assert_eq!(master.pulse(Time::us(4), Time::us(1), ReadStatus), 0x06);
    assert_ne!(master.pulse(Time::us(4), Time::ns(359), ReadStatus), 0x06, "before read-delay");
    assert_eq!(master.pulse(Time::us(4), Time::ns(360), ReadStatus), 0x06);
}

#[test]
fn the_address_counter_wraps_as_the_chips_does() {
    let mut master = Master::ready(&Config::default());
    for (start, right, end) in [
        (SetDdramAddress(0x27), true, 0x40),
        (SetDdramAddress(0x67), true, 0),
        (SetDdramAddress(0), false, 0x67),
        (SetDdramAddress(0x40), false, 0x27),
        (SetCgramAddress(0x3F), true, 0),
    ] {
        assert_eq!(master.send(&[start, Shift { display: false, right }, ReadStatus]), end);
    }
    assert_eq!(
        master.send(&[SetDdramAddress(1), WriteData(b'k'), Shift { display: true, right: false }, ReadStatus]),
        2
    );
    assert_eq!(master.lcd.glass().rows[0].trim_end(), "k");
}

#[test]
fn glyphs_the_cursor_and_the_blink_are_drawn() {
    let mut master = Master::ready(&Config::default());
    master.send(&[SetCgramAddress(8)]);
    master.send(&[1, 2, 4, 8, 16, 0xFF, 0, 4].map(WriteData));
    master.send(&[SetDdramAddress(0), WriteData(b'A'), WriteData(9), SetDdramAddress(1), switch(true, false)]);
    let glass = master.lcd.glass();
    assert_eq!(glass.dots[0][0], [0x0E, 0x11, 0x11, 0x11, 0x1F, 0x11, 0x11, 0x00]);
    assert_eq!(glass.dots[0][1], [1, 2, 4, 8, 16, 0x1F, 0, 0x1F]);
    assert_eq!(glass.cursor, Some((0, 1)));

    master.send(&[switch(false, true)]);
    assert_eq!(master.lcd.glass().dots[0][1], [0x1F; 8]);
    master.after(Time::ms(380), |_| {});
    assert_eq!(master.lcd.glass().dots[0][1], [1, 2, 4, 8, 16, 0x1F, 0, 4]);
}

#[test]
fn the_tall_font_has_descenders_and_eleven_rows() {
    let mut config = Config::default();
    (config.geometry, config.font) = ("20x1".parse().unwrap(), Font::Dots5x10);
    let mut master = Master::ready(&config);
    master.send(&[SetCgramAddress(0x10)]);
    master.send(&[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0].map(WriteData));
    master.send(&[SetDdramAddress(0), WriteData(0xE7), WriteData(3), switch(true, false)]);
    let dots = &master.lcd.glass().dots[0];
    assert_ne!(dots[0][9], 0, "the tail of g");
    assert_eq!(dots[1], [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0]);
    assert_eq!(dots[2], [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0x1F]);
}

#[test]
fn the_picture_has_one_dark_square_for_each_lit_dot() {
    let dark_pixels = |lcd: &Lcd| {
        let mut reader = png::Decoder::new(std::io::Cursor::new(lcd.glass().png().unwrap())).read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        reader.next_frame(&mut pixels).unwrap();
        pixels.chunks(3).filter(|pixel| pixel[1] < 0x40).count()
    };
    let mut master = Master::ready(&Config::default());
    let blank = dark_pixels(&master.lcd);
    master.send(&[WriteData(b'A')]);
    assert_eq!(dark_pixels(&master.lcd) - blank, 18 * 36);
    assert_eq!(
        dark_pixels(&Lcd::new(&Config::default())) - blank,
        16 * 40 * 36,
        "a row of blocks before initialisation"
    );
}

#[test]
fn an_undefined_address_runs_on_into_the_next_line() {
    for (address, cell) in [(0x28, (1, 0)), (0x2A, (1, 2)), (0x69, (0, 1))] {
        let mut master = Master::ready(&Config::default());
        master.send(&[SetDdramAddress(address), WriteData(b'a'), WriteData(b'b')]);
        assert_eq!(&master.lcd.glass().codes[cell.0][cell.1..][..2], b"ab");
    }
}
