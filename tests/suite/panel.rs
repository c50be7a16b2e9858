//! The panel core in the simulator, against plain integer arithmetic.

use crate::rig::{Rig, WIRINGS, config};
use hd44780_hdl::{Backpack, Bus, Config, Design, Font, Geometry, Instruction, Profile, Rom, Template, Time};

fn quick(geometry: &str) -> Config {
    let mut config = config(1_000_000, Bus::Eight, Profile::hd44780(), false);
    (config.geometry, config.refresh, config.heal) = (geometry.parse().unwrap(), Time::ms(1), None);
    config
}

/// Runs until a pass ends in the leftmost cell of the last field, which is `last` in DDRAM.
fn finish_pass(rig: &mut Rig, last: u8) {
    let (mut seen, mut address) = (rig.lcd.accesses().len(), None);
    for _ in 0..1_000_000 {
        rig.step();
        if let Some(access) = rig.lcd.accesses().get(seen) {
            seen += 1;
            match access.instruction.unwrap() {
                Instruction::SetDdramAddress(at) => address = Some(at),
                Instruction::WriteData(_) if address == Some(last) => return,
                _ => address = address.map(|at: u8| at.wrapping_sub(1)),
            }
        }
    }
    panic!("no pass ends");
}

/// Checks one field for all values of a narrow type, and the edges and some samples of a wide one.
fn sweep(kind: &str, rest: &str, config: &Config, right: impl Fn(i128, &Rig) -> bool) {
    let bits: u32 = kind[1..].parse().unwrap();
    let least: i128 = if kind.starts_with('i') { -1 << (bits - 1) } else { 0 };
    let range = least..least + (1 << bits);
    let mut random = fastrand::Rng::with_seed(bits.into());
    let edges = (0..10).map(|power| 10_i128.pow(power)).chain([-least, range.end]);
    let samples = (0..25).map(|_| random.i128(range.clone()) >> random.u32(0..bits));
    let wide = edges.flat_map(|edge| [edge - 1, edge, 1 - edge, -edge]).chain(samples).filter(|x| range.contains(x));
    let values: Vec<i128> = if bits <= 8 { range.clone().collect() } else { wide.collect() };

    let mut rig = Rig::panel(&format!("{{x:{kind}{rest}}}"), config).initialised();
    finish_pass(&mut rig, 0);
    finish_pass(&mut rig, 0);
    for value in values {
        // The bits beyond the type are noise.
        rig.inputs.values[0] = (value & ((1 << bits) - 1) | i128::from(random.u32(..)) << bits) as u32;
        finish_pass(&mut rig, 0);
        assert!(right(value, &rig), "{kind}{rest} shows {value} as {:?}", rig.rows()[0]);
    }
    rig.assert_clean();
}

fn sweep_text(kind: &str, rest: &str, expected: impl Fn(i128) -> String) {
    sweep(kind, rest, &quick("40x2"), |value, rig| rig.rows()[0] == expected(value).trim_end());
}

fn fitted(text: String, width: usize) -> String {
    if text.len() > width { "#".repeat(width) } else { format!("{text:>width$}") }
}

/// `(times * x + plus) / over`, rounded half away from zero.
fn rounded(x: i128, [times, plus, over]: [i128; 3]) -> i128 {
    let exact = times * x + plus;
    exact.signum() * ((2 * exact.abs() + over) / (2 * over))
}

#[test]
fn decimal_fields_are_rounded_exactly() {
    // The scale gives the value in units of the last digit.
    for (kind, rest, scale, width, decimals) in [
        ("u1", "", [1, 0, 1], 1, 0),
        ("u8", "", [1, 0, 1], 3, 0),
        ("i8", "", [1, 0, 1], 4, 0),
        ("i8", ":2", [1, 0, 1], 2, 0),
        ("i5", ":1", [1, 0, 1], 1, 0),
        ("i6", ":06", [1, 0, 1], 6, 0),
        ("i8", "/3:04.1", [10, 0, 3], 4, 1),
        ("i7", "/64:3.1", [10, 0, 64], 3, 1),
        ("i6", "/100:.1", [1, 0, 10], 4, 1),
        ("i3", "/100:.1", [1, 0, 10], 3, 1),
        ("u7", "*-1.8+32:.2", [-180, 3200, 1], 7, 2),
        ("u6", "-31.5/7", [2, -63, 14], 2, 0),
        ("u4", "*0+7", [0, 7, 1], 1, 0),
        ("i12", "/16:.1", [10, 0, 16], 6, 1),
        ("u12", "*3.3/4095:.2", [330, 0, 4095], 4, 2),
        ("u16", ":3", [1, 0, 1], 3, 0),
        ("u32", "", [1, 0, 1], 10, 0),
        ("i32", "/7:.3", [1000, 0, 7], 14, 3),
    ] {
        sweep_text(kind, rest, |x| {
            let number = rounded(x, scale);
            let sign = if number < 0 { "-" } else { "" };
            let padded = if rest.contains(":0") { width - sign.len() - usize::from(decimals > 0) } else { 0 };
            let mut digits = format!("{:01$}", number.abs(), padded.max(decimals + 1));
            if decimals > 0 {
                digits.insert(digits.len() - decimals, '.');
            }
            fitted(format!("{sign}{digits}"), width)
        });
    }
}

#[test]
fn hex_and_binary_fields_show_the_bits() {
    sweep_text("u8", ":02X", |x| format!("{x:02X}"));
    sweep_text("i7", ":4x", |x| format!("{:4x}", x & 0x7F));
    sweep_text("u6", ":1X", |x| fitted(format!("{x:X}"), 1));
    sweep_text("u32", ":x", |x| format!("{x:8x}"));
    sweep_text("u5", ":07b", |x| format!("{x:07b}"));
    sweep_text("u5", ":4b", |x| fitted(format!("{x:b}"), 4));
    sweep_text("u3", ":5b", |x| format!("{x:5b}"));
}

#[test]
fn a_value_picks_its_label() {
    let labels = ["STOP", "", "a:b"];
    for (kind, scale, numbers) in [("u1", "", [1, 0, 1]), ("i4", "", [1, 0, 1]), ("i6", "/-4+1", [-1, 4, 4])] {
        sweep_text(kind, &format!("{scale}:STOP||a:b"), |x| {
            usize::try_from(rounded(x, numbers)).ok().and_then(|index| labels.get(index)).unwrap_or(&"####").to_string()
        });
    }
}

#[test]
fn a_bar_lights_its_share_of_the_dot_columns() {
    let (mut european, mut tall) = (quick("16x2"), quick("20x1"));
    (european.rom, tall.font) = (Rom::A02, Font::Dots5x10);
    for (kind, rest, scale, config) in [
        ("u8", ":bar10", [50, 0, 255], quick("16x2")),
        ("i6", ":bar3", [15, 0, 31], european),
        ("u8", "/2:bar3/12.5", [15, 0, 25], quick("16x2")),
        ("u12", "-1000:bar20", [100, -100_000, 3095], tall),
    ] {
        sweep(kind, rest, &config, |x, rig| {
            let cells = &rig.lcd.glass().dots[0];
            let lit = |row: usize| cells.iter().flat_map(move |cell| (0..5).rev().map(move |dot| cell[row] >> dot & 1));
            let full = 5 * rest.split("bar").nth(1).unwrap().split('/').next().unwrap().parse::<usize>().unwrap();
            let count = rounded(x, scale).max(0) as usize;
            [0, 7].iter().all(|&row| lit(row).enumerate().all(|(column, dot)| (dot == 1) == (column < count.min(full))))
        });
    }
}

#[test]
fn a_character_field_shows_each_code_and_zero_as_a_space() {
    let mut rig = Rig::panel("{text:char2}П", &quick("16x2")).initialised();
    finish_pass(&mut rig, 0);
    finish_pass(&mut rig, 0);
    for code in 0..=255_u8 {
        rig.inputs.values[0] = u32::from(code);
        finish_pass(&mut rig, 0);
        assert_eq!(rig.lcd.glass().codes[0][..2], [b' ', if code == 0 { b' ' } else { code }]);
    }
}

#[test]
fn a_glyph_has_its_dots_in_both_fonts_beside_a_bar_and_after_a_repair_or_a_reset() {
    let mut tall = quick("20x1");
    (tall.font, tall.heal) = (Font::Dots5x10, Some(Time::ms(40)));
    let mut short = tall;
    short.font = Font::Dots5x8;
    for (config, template, dots) in [
        (short, "A{n:u1:bar1}\n{glyph A #...# 0x0e,0b101 7}", &[0x11, 0x0E, 5, 7, 0, 0, 0, 0][..]),
        (tall, "{glyph 온 1 2 3 4 5 6 7 8 9 10}\n{n:u1:온|x}", &[1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 0]),
    ] {
        let mut rig = Rig::panel(template, &config).initialised();
        rig.run(Time::ms(10));
        assert_eq!(rig.lcd.glass().dots[0][0], dots);
        for is_reset in [false, true] {
            rig.lcd.power_cycle(Time::ZERO);
            if is_reset {
                rig.reset();
            }
            rig.run(Time::ms(if is_reset { 35 } else { 60 }));
            assert_eq!(rig.lcd.glass().dots[0][0], dots);
        }
    }
}

#[test]
fn all_fields_come_from_one_sample_however_fast_they_change() {
    let mut rig = Rig::panel("{n:u16} {text:char9}", &quick("16x2")).initialised();
    let (mut random, mut seen, mut writes) = (fastrand::Rng::with_seed(1), 0, Vec::new());
    while writes.len() < 18 + 14 * 20 {
        let digit = random.u32(1..6);
        rig.inputs.values = [0x3030_3030 + 0x0101_0101 * digit; 8];
        rig.inputs.values[0] = 11111 * digit;
        rig.step();
        writes.extend(rig.lcd.accesses()[seen..].iter().filter(|a| a.instruction.unwrap().rs()).map(|a| a.byte));
        seen = rig.lcd.accesses().len();
    }
    // The first pass has the fixed text, and a sample from before the loop.
    assert!(writes[32..].chunks(14).all(|pass| pass == [pass[0]; 14]), "{writes:?}");
    assert!(writes[32..].iter().any(|&code| code != writes[32]));
}

/// The time in the header's line for `what`.
fn stated(header: &str, what: &str) -> f64 {
    let line = header.lines().find_map(|line| line.strip_prefix(&format!("//   {what:<15}every "))).unwrap();
    line.split(' ').take(2).collect::<String>().trim_end_matches(',').parse::<Time>().unwrap().as_ns() as f64
}

#[test]
fn the_header_s_periods_are_those_on_the_pins() {
    for (refresh, heal, backpack) in
        [(60, 100, None), (20, 200, None), (1, 400, Some(Backpack::Pcf8574)), (300, 100, None), (100, 800, None)]
    {
        let mut config = config(1_000_000, Bus::Four, Profile::safe(), false);
        (config.refresh, config.heal, config.backpack) = (Time::ms(refresh), Some(Time::ms(heal)), backpack);
        let header = Design::panel(&Template::new("{n:u8}", &config).unwrap()).verilog("lcd").unwrap();
        let mut rig = Rig::panel("{n:u8}", &config);
        backpack.into_iter().for_each(|_| rig.plug_in(0x27));
        rig.run(Time::ms(heal * 4 + 80));
        let homes: Vec<Time> =
            rig.lcd.accesses().iter().filter(|access| access.byte == 2).map(|access| access.time).collect();
        let gaps = |mark: Instruction| {
            let times =
                rig.lcd.accesses().iter().filter(|access| access.instruction == Some(mark)).map(|access| access.time);
            // The repaint that ends a repair is extra.
            let is_extra = |time: &Time| {
                mark != Instruction::Home
                    && heal < refresh
                    && homes.iter().any(|&home| home < *time && *time < home + Time::ms(15))
            };
            let times: Vec<Time> = times.filter(|time| !is_extra(time)).collect();
            times.windows(2).map(|pair| (pair[1] - pair[0]).as_ns() as f64).collect::<Vec<_>>()
        };
        let (repairs, repaints) = (gaps(Instruction::Home), gaps(Instruction::SetDdramAddress(2)));
        let (said_heal, said_refresh) = (stated(&header, "heal"), stated(&header, "refresh"));
        assert!((0.95..=1.0).contains(&(said_heal / (heal as f64 * 1e6))), "{said_heal}");
        let soonest = if header.contains("up to 10% sooner") { 0.9 } else { 0.99 };
        assert!(
            !repairs.is_empty() && repairs.iter().all(|gap| (soonest..1.01).contains(&(gap / said_heal))),
            "{repairs:?} {said_heal}"
        );
        // A repair repaints too, and so shortens or delays some.
        let near = if backpack.is_some() { 0.75..=1.0 } else { 0.99..=1.01 };
        let usual = repaints.iter().filter(|&gap| near.contains(&(gap / said_refresh))).count();
        assert!(usual >= 2 && repaints.iter().all(|&gap| gap < said_refresh + 60e6), "{repaints:?} {said_refresh}");
        assert_eq!(header.contains("outlast"), backpack.is_some());
    }
}

#[test]
fn every_module_shows_changes_in_time_and_is_repaired_without_a_clear() {
    for (geometry, (bus, busy_flag)) in Geometry::all().zip(WIRINGS.into_iter().cycle()) {
        let mut config = config(1_000_000, bus, Profile::hd44780(), busy_flag);
        (config.geometry, config.refresh, config.heal) = (geometry, Time::ms(10), Some(Time::ms(80)));
        // The field crosses the seam of a 16x1, and is on the second chip of a 40x4.
        let before = "\n".repeat(geometry.rows() - 1) + &" ".repeat(geometry.cols().min(12) - 8);
        let mut rig = Rig::panel(&format!("{before}é={{n:i16}}"), &config).initialised();
        let (start, shows) = (rig.lcd.accesses().len(), |rig: &Rig| rig.rows().join("\n"));
        rig.run(Time::ms(30));
        rig.inputs.values[0] = -12345_i32 as u32;
        rig.run(Time::ms(12));
        assert_eq!(shows(&rig), format!("{before}₀=-12345"), "{geometry}");

        let good = rig.lcd.glass().dots;
        rig.lcd.power_cycle(Time::ZERO);
        rig.lcd.inject(Instruction::SetDdramAddress(1));
        rig.lcd.inject(Instruction::WriteData(b'?'));
        rig.run(Time::ms(90));
        assert_eq!(rig.lcd.glass().dots, good, "{geometry}");
        assert!(!rig.heard(start).contains(&Instruction::Clear));
        rig.reset();
        rig.run(Time::ms(50));
        assert_eq!(rig.lcd.glass().dots, good, "{geometry}");
    }
}
