//! `check` on what logic analysers export.

use crate::common::{Folder, as_people_save, each, rows};
use crate::driver::{Driver, check};
use std::io::Write;

/// Starts too soon for a power-on wait, which a capture cannot show anyway.
fn driver() -> Driver {
    Driver::new(4, 10).woken().commands(&[0x0C, 1, 6]).text("Hi")
}

/// One level for each microsecond.
fn samples() -> Vec<(u64, u32)> {
    let driver = driver();
    (0..driver.now).map(|time| (time, driver.levels.iter().rfind(|level| level.0 <= time).unwrap().1)).collect()
}

fn table(head: &str, levels: &[(u64, u32)], row: impl Fn(u64, u32, String) -> String) -> String {
    let bits = |level: u32| [9, 8, 4, 5, 6, 7].map(|bit| (level >> bit & 1).to_string()).join(",");
    levels.iter().fold(head.to_owned(), |text, &(time, level)| text + &row(time, level, bits(level)) + "\n")
}

#[track_caller]
fn assert_hi(contents: impl AsRef<[u8]>, options: &str) {
    let report = check(contents, options).ok().json();
    assert_eq!((rows(&report), each(&report["diagnoses"], "id")), (vec!["Hi", ""], vec![]));
    assert!(
        report["tightest_ns"]["e-high"] == 2000 && !report["warnings"].to_string().contains("only up to"),
        "{report}"
    );
}

#[test]
fn every_dialect_is_read_also_after_a_spreadsheet_has_saved_it() {
    let (changes, samples) = (driver().levels, samples());
    let seconds = |time: u64| time as f64 / 1e6;
    let ila = "Sample in Buffer,Sample in Window,TRIGGER,top/rs,top/e,top/db[3:0]\n";
    let ila_row = |time: u64, level: u32| format!("{time},{time},0,{},{}", level >> 9, level >> 8 & 1);
    let channels = (0..6).map(|n| format!(",Channel {n}")).collect::<String>();
    for (text, options) in [
        (table(&format!("Time [s]{channels}\n"), &changes, |time, _, bits| format!("{:.9},{bits}", seconds(time))), ""),
        (
            table(&format!("Time [s]{channels}\n"), &changes, |time, _, bits| match time.checked_sub(3000) {
                None => format!("2028-02-29T23:59:59.{:06}000+00:00,{bits}", time + 997_000),
                Some(after) => format!(
                    "2028-03-01T00:00:00.{after:06}000+00:00,{bits}\n2028-03-01T00:00:00.{after:06}000+00:00,X,X,X,X,X,X"
                ),
            }),
            "",
        ),
        (
            table("Time[s], RS, E, D4, D5, D6, D7\n", &changes, |time, _, bits| {
                format!("{:.6},{bits}", seconds(time) - 0.004).replace(',', ", ")
            }),
            "",
        ),
        (
            table("RS,E,D4,D5,D6,D7,Time [s]\n", &changes, |time, _, bits| {
                format!("{}.0,{:.6}", bits.replace(',', ".0,"), seconds(time))
            }),
            "",
        ),
        (
            table("; CSV, by DSView\n; Sample rate: 1 MHz\nTime(s), 0, 1, 2, 3, 4, 5\n", &changes, |time, _, bits| {
                format!("{:e},{bits}", seconds(time))
            }),
            "",
        ),
        (
            table(
                "#Digilent WaveForms\n#Sample rate: 1e+06Hz\n\nTime (s),DIO 0,DIO 1,Bus\n",
                &samples,
                |time, level, _| {
                    format!("{:.6},{},{},{}", seconds(time) - 0.001, level >> 9, level >> 8 & 1, level >> 4 & 15)
                },
            ),
            "",
        ),
        (
            table(
                "; Channels (6/8): RS, E, D4, D5, D6, D7\n; Samplerate: 1 MHz\nlogic,logic,logic,logic,logic,logic\n",
                &samples,
                |_, _, bits| bits,
            ),
            "",
        ),
        (
            table(ila, &samples, |time, level, _| format!("{},{:x}", ila_row(time, level), level >> 4 & 15)),
            "--sample-rate 1MHz",
        ),
        (
            table(&format!("{ila}Radix - UNSIGNED,UNSIGNED,UNSIGNED,HEX,HEX,BINARY\n"), &samples, |time, level, _| {
                format!("{},{:04b}", ila_row(time, level), level >> 4 & 15)
            }),
            "--sample-period 1us",
        ),
    ] {
        let lines = |change: &dyn Fn(&str) -> String| text.lines().map(|line| change(line) + "\n").collect::<String>();
        let quoted = |line: &str| line.split(',').map(|cell| format!("\"{cell}\"")).collect::<Vec<_>>().join(",");
        let continental = lines(&|line| line.replace(',', ";").replace('.', ",") + ";;");
        let saved = [
            text.replace(',', "\t"),
            continental,
            lines(&quoted),
            lines(&|line| format!("\"{line}\"")),
            text.to_uppercase(),
            format!("sep=,\n{text}"),
            format!("My capture,,,\n,,,\n{text}"),
        ];
        as_people_save(&text)
            .into_iter()
            .chain(saved.map(String::into_bytes))
            .for_each(|bytes| assert_hi(bytes, options));
        if !options.is_empty() {
            check(&text, "").refused(&["--sample-rate"]);
        }
        let cut = check(text.trim_end().rsplit_once(',').unwrap().0, options).json();
        assert!(cut["warnings"][0].as_str().unwrap().contains("cut short"), "{cut}");
    }
}

#[test]
fn the_time_column_is_found_under_any_ordinary_heading() {
    for (headings, per_microsecond) in [
        ("t|Timestamp|time_s|Time (sec)|Zeit [s]|Seconds", 1e-6),
        ("time_ms|t (ms)|Time in milliseconds", 1e-3),
        ("Time [µs]|Time [μs]|TIME_US|t/us", 1.0),
        ("timestamp_ns|nanoseconds", 1e3),
        ("Time [ps]", 1e6),
    ] {
        for heading in headings.split('|') {
            let row = |time: u64, _, bits| format!("{:.6},{bits}", time as f64 * per_microsecond);
            assert_hi(table(&format!("{heading},RS,E,D4,D5,D6,D7\n"), &driver().levels, row), "");
        }
    }
}

fn zipped(files: &[(String, Vec<u8>)]) -> Vec<u8> {
    let mut zip = zip::ZipWriter::new(std::io::Cursor::new(Vec::new()));
    for (name, bytes) in files {
        zip.start_file(name, zip::write::SimpleFileOptions::default()).unwrap();
        zip.write_all(bytes).unwrap();
    }
    zip.finish().unwrap().into_inner()
}

#[test]
fn a_session_is_read_in_the_order_of_its_chunks_and_within_a_limit() {
    let probes = "probe5=D4\nprobe6=D5\nprobe7=D6\nprobe8=D7\nprobe9=E\nprobe10=RS";
    let metadata =
        ("metadata".to_owned(), format!("[device 1]\nsamplerate=1 MHz\nunitsize=2\n{probes}\n").into_bytes());
    let bytes: Vec<u8> = samples().iter().flat_map(|sample| (sample.1 as u16).to_le_bytes()).collect();
    let mut files: Vec<_> =
        bytes.chunks(777).zip(1..).map(|(chunk, number)| (format!("logic-1-{number}"), chunk.to_vec())).collect();
    check(zipped(&files), "").refused(&["no PulseView session"]);
    files.push(metadata);
    files.sort();
    let mut session = zipped(&files);
    assert_hi(&session, "");
    // Each chunk's entry in the directory now says 2 GB.
    for at in (0..session.len() - 60)
        .filter(|&at| session[at..].starts_with(b"PK\x01\x02") && session[at + 46] == b'l')
        .collect::<Vec<_>>()
    {
        session[at + 27] = 0x7F;
    }
    check(session, "").refused(&["limit of 4 GiB"]);
}

#[test]
fn what_sigrok_itself_writes_is_read() {
    let (folder, driver) = (Folder::new(), driver());
    folder.write("a.vcd", driver.vcd(&driver.pins()));
    for (format, file) in [("srzip", "a.sr"), ("csv", "a.csv")] {
        folder.tool("sigrok-cli", &format!("-i a.vcd -O {format} -o {file}"), &[]);
        assert_hi(std::fs::read(folder.path(file)).unwrap(), "");
    }
}

#[test]
fn a_recording_can_come_through_a_pipe() {
    let (folder, driver) = (Folder::new(), Driver::started(4).greeting());
    folder.write("a.vcd", driver.vcd(&(4..10).map(|bit| (format!("n{bit}"), bit)).collect::<Vec<_>>()));
    let piped = folder.tool("sh", "-c", &["cat a.vcd | \"$0\" check /dev/stdin", crate::common::BINARY]);
    assert!(piped.starts_with("Sound") && piped.contains("found by what they do"), "{piped}");
}
