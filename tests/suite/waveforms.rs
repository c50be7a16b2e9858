//! `check` on files of every shape: names, hierarchies, captures, and damage.

use crate::common::{Folder, as_people_save, each, rows};
use crate::driver::check;

/// A VCD of a 4-bit initialisation and `Hi`, with a pulse of `high` time steps every 5000.
/// E is `!`, RS is `"`, and `data` writes a nibble.
fn dump(header: &str, high: u64, data: impl Fn(u8) -> String) -> String {
    let nibbles = [3, 3, 3, 2, 2, 8, 0, 0xC, 0, 1, 4, 8, 6, 9];
    let pulse = |(n, nibble): (u64, u8)| {
        let start = 50_000 + n * 5000;
        format!("#{start}\n{}\"\n{}\n#{}\n1!\n#{}\n0!\n", u8::from(n >= 10), data(nibble), start + 5, start + 5 + high)
    };
    format!("{header}\n$enddefinitions $end\n#0\n0!\n0\"\n{}", (0..).zip(nibbles).map(pulse).collect::<String>())
}

const HEADER: &str = "$timescale 1 us $end\n$var wire 1 ! E $end\n$var wire 1 \" RS $end\n$var wire 4 # db [7:4] $end";

fn vector(nibble: u8) -> String {
    format!("b{nibble:b} #")
}

fn bits(nibble: u8) -> String {
    (0..4).map(|bit| format!("{}d{bit} ", nibble >> bit & 1)).collect()
}

#[track_caller]
fn assert_hi(contents: impl AsRef<[u8]>, options: &str) {
    let report = check(contents, options).ok().json();
    assert_eq!((rows(&report), each(&report["diagnoses"], "id")), (vec!["Hi", ""], vec![]));
}

fn scope(name: &str, vars: &[&str]) -> String {
    format!(
        "$scope module {name} $end\n{}",
        vars.iter().map(|var| format!("$var wire {var} $end\n")).collect::<String>()
    )
}

fn header(scopes: &str) -> String {
    format!(
        "$timescale 1us $end\n{scopes}{}",
        "$upscope $end\n".repeat(scopes.matches("$scope").count() - scopes.matches("$upscope").count())
    )
}

#[test]
fn pins_are_found_under_their_usual_names_and_shapes() {
    let with = |vars: &[&str]| header(&scope("tb", &[&["1 ! lcd_EN", "1 \" LCD_RS"], vars].concat()));
    assert_hi(dump(HEADER, 5, vector), "");
    assert_hi(dump(&with(&["1 d0 D4", "1 d1 D5", "1 d2 D6", "1 d3 D7", "1 x ir"]), 5, bits), "");
    assert_hi(dump(&with(&["1 d0 d0", "1 d1 d1", "1 d2 d2", "1 d3 d3"]), 5, bits), "");
    assert_hi(dump(&with(&["1 d0 db [4]", "1 d1 db [5]", "1 d2 db [6]", "1 d3 db [7]"]), 5, bits), "");
    assert_hi(dump(&with(&["1 d3 db[7]", "1 d2 db[6]", "1 d1 db[5]", "1 d0 db[4]"]), 5, bits), "");
    assert_hi(dump(&with(&["4 # lcd_data[4:7]"]), 5, |nibble| vector(nibble.reverse_bits() >> 4)), "");
    // A 4-bit bus on an 8-bit port, with the lower lines floating, undefined or busy with something else.
    for lower in ["zzzz", "UUUU", "0000"] {
        assert_hi(dump(&with(&["8 # lcd_data [7:0]"]), 5, |nibble| format!("b{nibble:04b}{lower} #")), "");
    }
    assert_hi(dump(&with(&["8 # lcd_data [7:0]"]), 5, |nibble| vector(nibble * 0x11)), "");
    // Other people's signals: further out, beside the pins, and further in.
    let tb = scope("tb", &["1 a en", "8 b data"]);
    let dut = scope("dut", &["1 ! lcd_e", "1 \" lcd_rs", "4 # lcd_db", "1 c rw", "1 d enable"]);
    assert_hi(dump(&header(&(tb + &dut + &scope("inner", &["1 e lcd_e", "1 f lcd_rs", "4 g lcd_db"]))), 5, vector), "");
}

#[test]
fn doubt_about_a_pin_lists_the_map_to_type() {
    let left = scope("left", &["1 ! e", "1 \" rs", "4 # db"]) + "$upscope $end\n";
    let two = dump(&header(&(left + &scope("right", &["1 a e", "1 b rs", "4 c db", "1 d lcd_rw"]))), 5, vector);
    assert_hi(&two, "");
    assert_hi(&two, "--map e=left.e");
    assert_hi(&two, "--map e=e");
    check(&two, "--map e=nothing").refused(&["names no signal", "right.rs"]);
    check(&two, "--map e=left.db").refused(&["has 4 bit(s)"]);

    let channels = dump(
        &header(&scope("la", &["1 ! D0", "1 \" D1", "1 d0 D2", "1 d1 D3", "1 d2 D4", "1 d3 D5", "1 x D6", "1 y D7"])),
        5,
        bits,
    );
    check(channels.replace("1d1", "0d1"), "").refused(&["--map e="]);
    assert_hi(&channels, "--map e=D0,rs=D1,d4=D2,d5=D3,d6=D4,d7=D5");
    let port = dump(&header(&scope("tb", &["1 ! strobe", "1 \" rs", "12 # gpio [11:0]"])), 5, |nibble| {
        format!("b{nibble:b}101 #")
    });
    assert_hi(port, "--map E=strobe --map db=gpio[6:3]");
}

#[test]
fn what_a_capture_cannot_resolve_is_not_a_violation() {
    // The pulses last 400 ns as sampled; everything else is long.
    let short = |comment: &str| {
        let text = dump(&format!("{comment}{}", HEADER.replace("1 us", "100 ns")), 4, vector);
        let stretch = |time: u64| time / 5000 * 50_000 + time % 5000;
        text.lines()
            .map(|line| {
                line.strip_prefix('#').map_or(line.to_owned(), |time| format!("#{}", stretch(time.parse().unwrap())))
                    + "\n"
            })
            .collect::<String>()
    };
    let sigrok = "$comment\n  Acquisition with 6/8 channels at 10 MHz\n$end\n";
    for (comment, options, unresolved) in [
        ("", "", false),
        (sigrok, "", true),
        ("", "--sample-rate 10MHz", true),
        ("META samplerate: 10000000\n", "", true),
        (sigrok, "--sample-period 0", false),
    ] {
        let run = check(short(comment), options);
        let (found, absent) = if unresolved { ("unresolved", "violations") } else { ("violations", "unresolved") };
        assert_eq!(
            (each(&run.json()[found], "rule"), each(&run.json()[absent], "rule")),
            (vec!["e-high"], vec![]),
            "{comment} {options}"
        );
        assert_eq!(run.status, i32::from(!unresolved));
    }
}

#[test]
fn a_capture_may_start_after_initialisation() {
    let whole = dump(HEADER, 5, vector);
    let late = whole[..whole.find("#50000").unwrap()].to_owned() + &whole[whole.find("#100000").unwrap()..];
    assert!(check(&late, "").json()["diagnoses"][0]["message"].as_str().unwrap().contains("--initialised"));
    assert_hi(&late, "--initialised");
    let mid_byte = whole[..whole.find("#50000").unwrap()].to_owned() + &whole[whole.find("#95000").unwrap()..];
    assert_hi(&mid_byte, "--initialised");
    check(&late, "--bus 8").refused(&["only four data lines"]);
}

#[test]
fn files_as_editors_save_them_give_the_same_result() {
    let clean = dump(HEADER, 5, vector);
    let expected = check(&clean, "").ok().stdout;
    let mut variants = as_people_save(&clean);
    variants.extend(
        [clean.replace(' ', "\t"), clean.replace('\n', " "), clean.replace("#0\n", "")].map(String::into_bytes),
    );
    for (number, variant) in variants.iter().enumerate() {
        assert_eq!(check(variant, "").stdout, expected, "variant {number}");
    }
}

#[test]
fn a_cut_off_or_damaged_file_is_judged_as_far_as_it_goes() {
    let clean = dump(HEADER, 5, vector);
    let last_letter = clean.find("#110000").unwrap();
    for tail in ["#11", "#110000\nb01", "#110000\nb110 ", "#110000\n1", "#5\n1!\n", "?!\n", "#110000\nb2 #\n"] {
        let report = check(clean[..last_letter].to_owned() + tail, "").ok().json();
        assert_eq!(rows(&report), ["H", ""], "{tail}");
        assert!(report["warnings"][0].as_str().unwrap().contains("judged only up to"), "{tail}");
    }
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..60 {
        let mut bytes = clean.clone().into_bytes();
        (0..random.usize(1..4)).for_each(|_| bytes[random.usize(..clean.len())] = random.u8(..));
        let run = check(&bytes[..random.usize(clean.len() / 8..) % clean.len()], "");
        assert!(!run.stderr.contains("panicked") && (run.status == 2 || run.json().is_object()), "{}", run.stderr);
    }
}

#[test]
fn empty_and_foreign_files_get_a_clear_message() {
    for (contents, reason) in [
        (&b""[..], "it is empty"),
        (b"\n \n", "it is empty"),
        (b"Name,Age\nAda,1\n", "Time [s]"),
        (b"\x89PNG\r\n\x1a\n", "neither VCD nor FST"),
        (b"PK\x03\x04", "no PulseView session"),
        (b"\x1f\x8b\x08", "gunzip"),
        (b"GHDLwave\n", "--vcd"),
        (&HEADER.as_bytes()[..40], "cut off in its header"),
        (b"$timescale 1ns $end $enddefinitions $end\n", "no digital signals"),
        (format!("{HEADER}\n$enddefinitions $end\n").as_bytes(), "holds no values"),
    ] {
        check(contents, "").refused(&["dump.vcd", reason]);
    }
    Folder::new().run("check missing.vcd").refused(&["missing.vcd", "No such file"]);
}
