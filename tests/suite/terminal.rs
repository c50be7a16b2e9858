//! The terminal core.

use crate::rig::{Rig, WIRINGS, config};
use hd44780_hdl::{Bus, Core, Geometry, Profile, Time};

fn terminal(hz: u64, baud: u32, geometry: &str, (bus, polled): (Bus, bool)) -> Rig {
    let mut config = config(hz, bus, Profile::hd44780(), polled);
    (config.baud, config.geometry) = (baud, geometry.parse().unwrap());
    Rig::new(Core::Terminal, &config)
}

/// An initialised 16x2 whose first painting is over.
fn ready() -> Rig {
    let mut rig = terminal(1_000_000, 57_600, "16x2", WIRINGS[0]).initialised();
    rig.run(Time::ms(10));
    rig
}

/// The rows after `bytes`, starting from a clear screen with the usual modes.
fn shown(rig: &mut Rig, bytes: &[u8]) -> Vec<String> {
    rig.serial(&[b"\xFEX\xFEC\xFEQ", bytes].concat(), 1.0);
    rig.run(Time::ms(7));
    rig.assert_clean();
    rig.rows()
}

#[test]
fn plain_text_behaves_as_echo_expects() {
    let mut rig = ready();
    for (bytes, rows) in [
        (&b"one\ntwo\nthree\n"[..], ["two", "three"]),
        (b"one\r\ntwo\r\n", ["one", "two"]),
        (b"0123456789abcdef\nnext", ["0123456789abcdef", "next"]),
        (b"0123456789abcdef\r\nnext", ["0123456789abcdef", "next"]),
        (b"0123456789abcdefwrap", ["0123456789abcdef", "wrap"]),
        (b"0123456789abcdefABCDEFGHIJKLMNOP", ["0123456789abcdef", "ABCDEFGHIJKLMNOP"]),
        (b"0123456789abcdefABCDEFGHIJKLMNOP!", ["ABCDEFGHIJKLMNOP", "!"]),
        (b"a\nb\n\nc", ["", "c"]),
        (b"hello\rJ", ["Jello", ""]),
        (b"0123456789abcdef\r#", ["#123456789abcdef", ""]),
        (b"abc\x08\x08x", ["ax", ""]),
        (b"\x08a", ["a", ""]),
        (b"0123456789abcdef\x08", ["0123456789abcde", ""]),
        (b"0123456789abcdefg\x08\x08!", ["0123456789abcde!", ""]),
        (b"gone\nalso\x0Cnew", ["new", ""]),
        (b"\x00\x07", ["₀₇", ""]),
    ] {
        assert_eq!(shown(&mut rig, bytes), rows, "{}", bytes.escape_ascii());
    }
}

#[test]
fn commands_move_the_cursor_and_set_the_modes() {
    let mut rig = ready();
    for (bytes, rows) in [
        (&b"abc\xFEHX"[..], ["Xbc", ""]),
        (b"\xFEG\x03\x02hi", ["", "  hi"]),
        (b"\xFEG\x10\x02!\xFEG\x01\x01?", ["?", "               !"]),
        (b"a\xFEG\x00\x01b\xFEG\x11\x01c\xFEG\x01\x03d\xFEG\x01\x00e\xFEG\xFE\xFEf\xFEG\x41\x81g", ["abcdefg", ""]),
        (b"abc\xFEL\xFELX\xFEMY", ["aXcY", ""]),
        (b"\xFELZ", ["", "               Z"]),
        (b"\xFEG\x10\x01\xFEMn", ["", "n"]),
        (b"\xFED0123456789abcdefdropped\nx", ["0123456789abcdef", "x"]),
        (b"\xFERone\ntwo\nsix", ["six", "two"]),
        (b"\xFER0123456789abcdefABCDEFGHIJKLMNOP!", ["!123456789abcdef", "ABCDEFGHIJKLMNOP"]),
    ] {
        assert_eq!(shown(&mut rig, bytes), rows, "{}", bytes.escape_ascii());
    }
    for (bytes, underline, blink) in
        [(b"ab\xFEJ", true, false), (b"ab\xFES", true, true), (b"ab\xFEK", false, true), (b"ab\xFET", false, false)]
    {
        shown(&mut rig, bytes);
        let glass = rig.lcd.glass();
        assert_eq!((glass.cursor_on, glass.blink_on), (underline, blink));
        assert!(glass.cursor == Some((0, 2)) || !(underline || blink));
    }
}

#[test]
fn other_commands_are_consumed_with_their_arguments() {
    let mut rig = ready();
    let counts: [(&[u8], usize); 8] = [
        (b"567\x00\x0C\xFE\xFF", 0),
        (b"B\x98\x99YP\x919\xC0", 1),
        (b"\xD1\xC3=#", 2),
        (b"\xD0o", 3),
        (b"|", 4),
        (b"N", 9),
        (b"\xC1", 10),
        (b"@", 32),
    ];
    for (opcodes, count) in counts {
        for (&opcode, filler) in opcodes.iter().flat_map(|opcode| [(opcode, 0xFE), (opcode, b'\n')]) {
            let bytes = [&[b'<', 0xFE, opcode][..], &vec![filler; count], b">"].concat();
            assert_eq!(shown(&mut rig, &bytes), ["<>", ""], "{opcode:#x}");
        }
    }
    assert_eq!(
        shown(&mut rig, b"\xFEV\x01a\xFEW\x06b\xFEVc\xFEW\x07\xFEW\x08\xFEV\x00\xFEV\xFEG\x01\x02d"),
        ["abc₀", "d"]
    );
    assert_eq!(shown(&mut rig, b"CPU\xFE\x7C\x0C\x01\x00\x0Aok"), ["CPUok", ""]);
}

#[test]
fn a_glyph_is_defined_without_moving_the_cursor() {
    let mut rig = ready();
    assert_eq!(
        shown(&mut rig, b"a\xFEN\x05\x01\x02\x0A\x0C\x0D\xFE\x08\x1F\xFEN\x0D\0\0\0\0\0\0\0\0\x05b"),
        ["a₅b", ""]
    );
    assert_eq!(rig.lcd.glass().dots[0][1], [1, 2, 0x0A, 0x0C, 0x0D, 0x1E, 8, 0x1F]);
    rig.serial(b"\xFEJ", 1.0);
    rig.reset();
    rig.serial(b"\x05", 1.0);
    rig.run(Time::ms(35));
    assert_eq!(rig.rows(), ["₅", ""], "a reset clears the text");
    assert!(!rig.lcd.glass().cursor_on);
    assert_eq!(rig.lcd.glass().dots[0][0][7], 0x1F, "and keeps the glyphs");
}

#[test]
fn the_backlight_follows_its_brightness() {
    let mut rig = ready();
    for (bytes, lit) in [
        (&b""[..], 255),
        (b"\xFE\x99\x40", 0x40),
        (b"\xFEF", 0),
        (b"\xFEB\0", 0x40),
        (b"\xFE\x98\0", 0),
        (b"\xFEY\0", 255),
        (b"\xFEY\x01", 191),
        (b"\xFEY\x03", 63),
        (b"\xFEY\xFE", 63),
        (b"\xFE\x99\xFF", 255),
    ] {
        rig.serial(bytes, 1.0);
        rig.run(Time::us(100));
        // At 1 MHz a slot is three clocks, and the period is 255 slots.
        assert_eq!((0..3 * 255).filter(|_| rig.step().flag).count(), 3 * lit, "{}", bytes.escape_ascii());
    }
}

#[test]
fn every_baud_rate_works_with_the_sender_two_percent_off() {
    for (hz, baud) in
        [(1_000_000, 1200), (1_000_000, 19_200), (1_000_000, 57_600), (1_900_000, 115_200), (12_000_000, 115_200)]
    {
        let mut rig = terminal(hz, baud, "8x2", WIRINGS[0]);
        let bytes = [0x00, 0xFF, 0x55, 0xAA, 0x80, 0x01, 0x7F, 0xF0];
        rig.serial(&bytes, 0.98);
        rig.serial(&bytes, 1.02);
        rig.run(Time::ms(30));
        assert_eq!(rig.lcd.glass().codes, [bytes, bytes], "{hz} {baud}");
    }
}

#[test]
fn glitches_and_framing_errors_print_nothing() {
    let mut rig = ready();
    for speed in [20.0, 5.0, 3.0] {
        rig.line([false], speed);
        rig.line([true; 12], 1.0);
    }
    // 'A' with a low stop bit, then a break.
    rig.line([0, 1, 0, 0, 0, 0, 0, 1, 0, 0, 1].map(|bit| bit == 1), 1.0);
    rig.line([false; 35].into_iter().chain([true]), 1.0);
    rig.serial(b"ok", 1.0);
    rig.run(Time::ms(3));
    assert_eq!(rig.rows(), ["ok", ""]);
}

/// Random lines at full rate from power-on, against the plainest statement of wrapping and scrolling.
fn random_text(rig: &mut Rig, seed: u64, lines: usize) {
    let mut random = fastrand::Rng::with_seed(seed);
    let (cols, rows) = (rig.config.geometry.cols(), rig.config.geometry.rows());
    let (mut bytes, mut page) = (Vec::new(), Vec::<String>::new());
    for _ in 0..lines {
        let length = [1, 2, cols, random.usize(1..cols * 2)][random.usize(..4)];
        let line: Vec<u8> = (0..length).map(|_| random.alphanumeric() as u8).collect();
        if random.u8(..8) == 0 {
            bytes.push(0x0C);
            page.clear();
        }
        page.extend(line.chunks(cols).map(|row| String::from_utf8_lossy(row).into_owned()));
        bytes.extend(line.into_iter().chain([b'\n']));
    }
    rig.serial(&bytes, 1.02);
    rig.until(|outputs| outputs.init_done);
    // Enough to paint everything, and then every cell again.
    rig.run(Time::us(70) * (140 + 2 * cols * rows) as u64);
    page.resize(page.len().max(rows), String::new());
    assert_eq!(rig.rows(), page[page.len() - rows..], "{:?}", rig.config);
    rig.assert_clean();
}

#[test]
fn no_byte_is_lost_at_full_rate_on_any_module_at_its_slowest_clock() {
    for (index, geometry) in Geometry::all().enumerate() {
        let mut slowest = config(1_000_000, Bus::Four, Profile::hd44780(), false);
        (slowest.baud, slowest.geometry) = (115_200, geometry);
        let refusal = hd44780_hdl::Terminal::<4>::new(&slowest).err().unwrap().to_string();
        let clock: hd44780_hdl::Frequency =
            refusal.split("--clock ").nth(1).unwrap().split(" or").next().unwrap().parse().unwrap();
        let mut rig = terminal(clock.as_hz(), 115_200, &geometry.to_string(), WIRINGS[index % 4]);
        // The shorter streams are over before initialisation is.
        random_text(&mut rig, index as u64, [24, 5, 9][index % 3]);
    }
}
