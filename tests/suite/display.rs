//! The display core.

use crate::rig::{Rig, WIRINGS, config};
use hd44780_hdl::Instruction::*;
use hd44780_hdl::{Bus, Config, Core, Geometry, Glass, Instruction, Pins, Profile, Time};

/// What the host has written, by the memory map.
#[derive(Clone)]
struct Memory([u8; 256]);

impl Memory {
    fn new() -> Memory {
        Memory(std::array::from_fn(|address| [b' ', 0, 4][usize::from(address >= 0xA0) + usize::from(address == 0xA1)]))
    }

    fn is_shown(&self, glass: &Glass) -> bool {
        let (cells, cols) = (glass.codes.concat(), glass.codes[0].len());
        let (cursor, control) = (usize::from(self.0[0xA0]), self.0[0xA1]);
        let marks = if cursor < cells.len() { control & 3 } else { 0 };
        let glyph_is_right = |(cell, &code): (usize, &u8)| {
            let rows = self.0[0xC0 + usize::from(code & 7) * 8..][..8].iter().map(|row| row & 0x1F);
            code >= 16
                || !glass.display_on
                || (marks != 0 && cell == cursor)
                || rows.eq(glass.dots[cell / cols][cell % cols].clone())
        };
        cells == self.0[..cells.len()]
            && (glass.display_on, glass.cursor_on, glass.blink_on) == (control & 4 != 0, marks & 2 != 0, marks & 1 != 0)
            && (marks == 0 || glass.cursor == Some((cursor / cols, cursor % cols)))
            && cells.iter().enumerate().all(glyph_is_right)
    }
}

fn display(hz: u64, (bus, polled): (Bus, bool), geometry: Geometry, heal: Option<Time>) -> Rig {
    let mut config = config(hz, bus, Profile::hd44780(), polled);
    (config.geometry, config.heal) = (geometry, heal);
    Rig::new(Core::Display, &config)
}

/// Bursts of random writes from power-on; `synced` is checked on every clock.
pub fn random_writes(rig: &mut Rig, seed: u64, bursts: usize) {
    let mut random = fastrand::Rng::with_seed(seed);
    let cells = (rig.config.geometry.cols() * rig.config.geometry.rows()) as u8;
    // The memory as of this clock, the last, and the one before.
    let mut history = [Memory::new(), Memory::new(), Memory::new()];
    let (mut checked, mut last_check) = (0, None);
    for burst in 0..=bursts {
        let (mut writes, rate) = (if burst == bursts { 0 } else { random.usize(1..40) }, 1 << random.u32(..9));
        let (waits, hot) = (burst % 2 == 1 || burst == bursts, random.u8(..cells));
        let deadline = rig.now() + Time::ms(200);
        let mut quiet = 0;
        loop {
            history.rotate_right(1);
            history[0] = history[1].clone();
            quiet += 1;
            let synced = if writes > 0 && random.u32(..rate) == 0 {
                let address = [random.u8(..cells), hot, random.u8(..), random.u8(0xA0..=0xA1), random.u8(0xC0..)]
                    [random.usize(..5)];
                let data = [random.u8(..), random.u8(..16), random.u8(..cells) | 4][random.usize(..3)];
                history[0].0[usize::from(address)] = data;
                (writes, quiet) = (writes - 1, 0);
                rig.write(address, data).flag
            } else {
                rig.step().flag
            };
            let state = Some((history[2].0, rig.lcd.accesses().len()));
            if synced && last_check != state {
                assert!(history[2].is_shown(&rig.lcd.glass()), "synced lies at {}: {:?}", rig.now(), rig.config);
                (checked, last_check) = (checked + 1, state);
            }
            if writes == 0 && (!waits || (synced && quiet >= 2)) {
                break;
            }
            assert!(rig.now() < deadline, "never synced: {:?}", rig.config);
        }
    }
    assert!(checked >= bursts / 2);
    rig.assert_clean();
}

#[test]
fn random_writes_converge_and_synced_never_lies() {
    for (seed, geometry) in Geometry::all().enumerate() {
        for (number, wiring) in WIRINGS.into_iter().enumerate() {
            let heal = ((seed + number) % 4 == 0).then_some(Time::ms(70));
            random_writes(&mut display(1_000_000, wiring, geometry, heal), (seed * 4 + number) as u64, 8);
        }
    }
}

#[test]
fn every_cell_of_every_module_takes_its_own_code() {
    for (index, geometry) in Geometry::all().enumerate() {
        let mut rig = display(1_000_000, WIRINGS[index % 4], geometry, None);
        let codes: Vec<u8> = (0x21..).take(geometry.cols() * geometry.rows()).collect();
        codes.iter().zip(0..).for_each(|(&code, cell)| _ = rig.write(cell, code));
        rig.sync();
        assert_eq!(rig.lcd.glass().codes.concat(), codes, "{geometry}");
    }
}

#[test]
fn only_changes_are_sent_and_a_run_has_one_address() {
    let mut rig = display(2_000_000, WIRINGS[0], Geometry::default(), None);
    rig.sync();
    let mut heard_after = |writes: &[(u8, u8)]| {
        let seen = rig.lcd.accesses().len();
        writes.iter().for_each(|&(address, data)| _ = rig.write(address, data));
        rig.sync();
        rig.heard(seen)
    };
    assert_eq!(
        heard_after(&[(19, 1), (20, 2), (21, 3)]),
        [SetDdramAddress(0x43), WriteData(1), WriteData(2), WriteData(3)]
    );
    assert_eq!(heard_after(&[(22, 4)]), [WriteData(4)]);
    assert_eq!(heard_after(&[(19, 1), (0xA1, 4), (0xC0, 0), (0xA0, 9)]), []);
    assert_eq!(heard_after(&[(32, 1), (0x9F, 1), (0xA2, 1), (0xBF, 1)]), []);
    assert_eq!(
        heard_after(&[(15, 5), (16, 6)]),
        [SetDdramAddress(0x0F), WriteData(5), SetDdramAddress(0x40), WriteData(6)]
    );
    assert_eq!(
        heard_after(&[(0xFF, 7), (0, 8)]),
        [SetCgramAddress(0x3F), WriteData(7), SetDdramAddress(0), WriteData(8)]
    );
    assert_eq!(
        heard_after(&[(0xA1, 6)]),
        [SetDdramAddress(9), DisplayControl { display: true, cursor: true, blink: false }]
    );
    assert_eq!(heard_after(&[(0xA1, 6)]), []);
}

#[test]
fn one_changed_cell_is_on_the_glass_within_100_us() {
    let mut rig = display(100_000_000, WIRINGS[0], Geometry::default(), None);
    rig.sync();
    let mut worst = Time::ZERO;
    for cell in (0..32).rev() {
        rig.run(Time::ns(u64::from(cell) * 37));
        let start = rig.now();
        rig.write(cell, b'#');
        rig.sync();
        assert_eq!(rig.lcd.glass().codes.concat()[usize::from(cell)], b'#');
        worst = worst.max(rig.lcd.accesses().last().unwrap().time - start);
    }
    println!("{worst}");
    assert!(worst <= Time::us(100), "{worst}");
}

#[test]
fn a_cell_written_on_every_clock_starves_no_other_and_shows_real_values() {
    let mut rig = display(1_000_000, WIRINGS[0], Geometry::default(), None);
    rig.sync();
    let seen = rig.lcd.accesses().len();
    for (cell, code) in [(0, b'<'), (31, b'>')] {
        rig.write(cell, code);
    }
    for count in 0..5000 {
        rig.write(7, b'a' + (count % 23) as u8);
    }
    let codes = rig.lcd.glass().codes.concat();
    assert_eq!((codes[0], codes[31]), (b'<', b'>'));
    assert!(codes[7].is_ascii_lowercase());
    assert!(
        rig.heard(seen).iter().all(|heard| matches!(heard, SetDdramAddress(_) | WriteData(b'<' | b'>' | b'a'..=b'z')))
    );
}

#[test]
fn a_write_at_any_moment_of_its_cells_turn_is_kept() {
    let mut rig = display(1_000_000, WIRINGS[0], Geometry::default(), None);
    for delay in (0..380).step_by(29).chain(380..600) {
        rig.write(0, b'a');
        (0..delay).for_each(|_| _ = rig.step());
        rig.write(0, b'b' + (delay % 2) as u8);
        rig.sync();
        assert_eq!(rig.lcd.glass().codes[0][0], b'b' + (delay % 2) as u8, "{delay}");
    }
}

/// Text with glyphs, and an underline in the last cell.
fn paint(rig: &mut Rig) -> Memory {
    let cells = (rig.config.geometry.cols() * rig.config.geometry.rows()) as u8;
    let mut memory = Memory::new();
    let text = (0..cells).map(|cell| (cell, cell));
    for (address, data) in text.chain((0xC0..=0xFF).map(|row| (row, row % 31))).chain([(0xA0, cells - 1), (0xA1, 6)]) {
        memory.0[usize::from(address)] = data;
        rig.write(address, data);
    }
    rig.sync();
    assert!(memory.is_shown(&rig.lcd.glass()));
    memory
}

#[test]
fn a_reset_keeps_the_buffer_and_repaints() {
    let mut rig = display(1_000_000, WIRINGS[2], "20x4".parse().unwrap(), Some(Time::ms(1000)));
    let memory = paint(&mut rig);
    rig.reset();
    assert!(!rig.outputs.init_done && !rig.outputs.flag);
    rig.bench.lcd.power_cycle(rig.bench.now());
    rig.sync();
    assert!(memory.is_shown(&rig.lcd.glass()));
    rig.assert_clean();
}

#[test]
fn repairs_of_a_healthy_screen_change_nothing() {
    for wiring in WIRINGS {
        let mut rig = display(1_000_000, wiring, Geometry::default(), Some(Time::ms(40)));
        let memory = paint(&mut rig);
        let seen = rig.lcd.accesses().len();
        for _ in 0..2000 {
            rig.run(Time::us(50));
            let glass = rig.lcd.glass();
            assert!(glass.display_on && rig.outputs.init_done);
            assert_eq!(glass.codes.concat(), memory.0[..32]);
        }
        let heard = rig.heard(seen);
        assert_eq!(heard.iter().filter(|&&heard| heard == Home).count(), 2);
        assert!(!heard.contains(&Clear));
        rig.assert_clean();
    }
}

#[test]
fn every_fault_is_repaired_within_two_periods() {
    type Fault = fn(&mut Rig, &mut fastrand::Rng);
    let extra_pulse: Fault = |rig, random| {
        rig.until(|outputs| !outputs.pins.e && !outputs.pins.e2);
        let pins = Pins { db: Some(random.u8(..16)), rs: random.bool(), ..Pins::default() };
        for pins in [pins, Pins { e: true, ..pins }, pins, rig.outputs.pins] {
            rig.bench.lcd.update(rig.bench.now(), pins);
        }
    };
    let lost_pulse: Fault = |rig, _| {
        rig.until(|outputs| outputs.pins.e);
        rig.until(|outputs| !outputs.pins.e);
        rig.design.deaf = true;
        rig.until(|outputs| outputs.pins.e);
        rig.until(|outputs| !outputs.pins.e);
        rig.design.deaf = false;
    };
    let scramble: Fault = |rig, random| {
        for _ in 0..400 {
            rig.lcd.inject(Instruction::decode(random.u8(..4) > 0, false, random.u8(2..)).unwrap());
        }
    };
    let power_cycle: Fault = |rig, _| rig.bench.lcd.power_cycle(rig.bench.now());

    let mut random = fastrand::Rng::with_seed(11);
    let cases = WIRINGS.map(|wiring| (wiring, "16x2", 40)).into_iter().chain([(WIRINGS[2], "40x4", 70)]);
    for (wiring, geometry, period) in cases {
        let period = Time::ms(period);
        let mut rig = display(1_000_000, wiring, geometry.parse().unwrap(), Some(period));
        let memory = paint(&mut rig);
        for (number, fault) in [extra_pulse, lost_pulse, scramble, power_cycle]
            .repeat(if geometry == "16x2" && !wiring.1 { 2 } else { 1 })
            .into_iter()
            .enumerate()
        {
            rig.run(Time::ns(random.u64(..period.as_ns())));
            fault(&mut rig, &mut random);
            let deadline = rig.now() + period * 2;
            let mut repaired = false;
            while rig.now() < deadline {
                rig.run(Time::us(200));
                repaired = if rig.outputs.flag { memory.is_shown(&rig.lcd.glass()) } else { repaired };
            }
            assert!(repaired, "fault {number}: {wiring:?} {geometry}");
        }
    }
}

#[test]
fn without_heal_a_garbled_screen_stays_garbled() {
    let mut rig = display(1_000_000, WIRINGS[0], Geometry::default(), None);
    let memory = paint(&mut rig);
    rig.lcd.inject(Clear);
    rig.run(Time::ms(100));
    assert!(!memory.is_shown(&rig.lcd.glass()));
}

#[test]
fn a_period_shorter_than_one_repair_is_refused() {
    let mut config = Config::default();
    config.heal = Some(Time::ms(5));
    let error = hd44780_hdl::Display::<4>::new(&config).err().unwrap().to_string();
    assert!(error.contains("one repair of a 16x2 takes"), "{error}");
}
