//! The terminal with `--utf8`.

use crate::common::{Folder, QUICK, rows};
use crate::rig::{Rig, config};
use hd44780_hdl::{Bus, Core, Frequency, Profile, Rom, Terminal, Time};

/// At the slowest clock that the core takes.
fn terminal(rom: Rom, geometry: &str) -> Rig {
    let mut config = config(1_000_000, Bus::Eight, Profile::hd44780(), false);
    (config.baud, config.rom, config.utf8, config.heal, config.geometry) =
        (115_200, rom, true, None, geometry.parse().unwrap());
    let refusal = Terminal::<8>::new(&config).err().unwrap().to_string();
    config.clock = refusal.split("--clock ").nth(1).unwrap().split(" or").next().unwrap().parse::<Frequency>().unwrap();
    let mut rig = Rig::new(Core::Terminal, &config).initialised();
    rig.run(Time::ms(12));
    rig
}

fn codes(rig: &mut Rig, bytes: &[u8]) -> Vec<u8> {
    rig.serial(&[b"\x0C", bytes].concat(), 1.02);
    rig.run(Time::us(2 * 70 * rig.config.geometry.cols() as u64 + 500));
    rig.lcd.glass().codes.concat()
}

#[test]
fn a_character_that_takes_one_code_gets_it_and_any_other_a_question_mark() {
    let mut random = fastrand::Rng::with_seed(8);
    for rom in [Rom::A00, Rom::A02] {
        let mut rig = terminal(rom, "16x2");
        let own = (0x10..=0xFF).map(|code| rom.char_of(code));
        let near = (0..60).map(|_| {
            char::from_u32(
                [random.u32(0x2000..0x3100), random.u32(0xFF00..0xFFF0), random.u32(0x1D400..0x1D800)]
                    [random.usize(..3)],
            )
            .unwrap()
        });
        let all: Vec<char> =
            own.chain(near).chain("\u{1B}\\~’Аア\u{2126}ガ℃☃😀\u{10FFFF}\u{80}\u{301}".chars()).collect();
        for chunk in all.chunks(32) {
            let expected = chunk.iter().map(|c| match rom.encode(&c.to_string()).as_deref() {
                Ok(&[code]) => code,
                _ => b'?',
            });
            let text = String::from_iter(chunk);
            assert_eq!(codes(&mut rig, text.as_bytes())[..chunk.len()], expected.collect::<Vec<_>>(), "{text}");
        }
    }
}

#[test]
fn a_malformed_sequence_is_one_question_mark_and_eats_nothing() {
    let mut rig = terminal(Rom::A02, "16x2");
    for (bytes, expected) in [
        (&b"a\xC3b\xE2\x82c\xF0\x9F\x98d"[..], ["a?b?c?d", ""]),
        (b"\x80\xFF\xC0\xAF\xED\xA0\x80\xE0\x81\x81.", ["?????.", ""]),
        (b"\xC3\xC3\xA9\xE2\nx", ["?é?", "x"]),
        (b"\xC3\xFEG\x02\x02\xC3\xBEX", ["?", " þX"]),
        (b"\xFEP\xC3\xA9\xFEV\x7Fa\tbc\x7F\xFEW\x08\xFEV\xC3\xA9", ["a bé", ""]),
        // Cut short with a scroll owed, by a byte that clears: the two longest actions at once.
        (b"1\n2\n\xE2\x0Cok\n2\n\xC3a\n\xC3b", ["?a", "?b"]),
    ] {
        codes(&mut rig, bytes);
        assert_eq!(rig.rows(), expected, "{}", bytes.escape_ascii());
    }
}

#[test]
fn echo_shows_degrees() {
    let folder = Folder::new();
    folder.write("input", "21.5°C\n");
    let sim = |options: &str| folder.run(&format!("sim {QUICK} --terminal --input input --json {options}")).ok().json();
    assert_eq!((rows(&sim("--utf8")), &sim("--utf8")["warnings"]), (vec!["21.5°C", ""], &serde_json::json!([])));
    assert!(sim("")["warnings"][0].as_str().unwrap().contains("add --utf8"));
}
