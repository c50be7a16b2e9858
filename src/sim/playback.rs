//! Simulates a program to its end, and looks at the LCD wherever the script asks.

use super::bench::{Bench, Outcome, Setup};
use crate::device::Time;
use crate::hdl::{Schedule, Show};
use crate::model::Glass;
use crate::script::{Assembly, Note};
use anyhow::Result;

/// Something seen along the way.
pub enum Event {
    Read {
        line: usize,
        rs: bool,
        byte: u8,
    },
    /// A pause was skipped, with these rows showing.
    Pause {
        length: Time,
        rows: Vec<String>,
    },
    /// An `expect` or a read did not hold.
    Mismatch {
        line: usize,
        message: String,
    },
}

pub fn play(assembly: &Assembly, setup: Setup) -> Result<(Outcome, Vec<Event>)> {
    let config = setup.config;
    let mut bench = Bench::new(Show::new(&config, &assembly.program), setup)?;
    let schedule = Schedule::new(&config);
    bench.expected =
        schedule.start_up_time() + schedule.command_time(schedule.exec) * assembly.program.words.len() as u64;

    let mut events = Vec::new();
    let mut marks = assembly.marks.iter().peekable();
    let mut sent = 0;
    while !bench.design.finished.val() {
        sent += usize::from(bench.design.master.ready.val());
        bench.step()?;
        while let Some(mark) = marks.next_if(|mark| mark.after <= sent && bench.design.init_done.val()) {
            let Glass { mut rows, .. } = bench.lcd.glass();
            let line = mark.line;
            match mark.note {
                Note::Pause(length) => events.push(Event::Pause { length, rows }),
                Note::Read { rs, expected } => {
                    let byte = bench.design.master.answer.val().index() as u8;
                    events.push(Event::Read { line, rs, byte });
                    if let Some(expected) = expected.filter(|&expected| expected != byte) {
                        events
                            .push(Event::Mismatch { line, message: format!("read {byte:#04x}, not {expected:#04x}") });
                    }
                }
                Note::Expect { row, ref codes } => {
                    let expected: String = codes.iter().map(|&code| config.rom.char_of(code)).collect();
                    let shown = rows.swap_remove(row);
                    if shown != expected {
                        events.push(Event::Mismatch {
                            line,
                            message: format!("row {row} is |{shown}|, not |{expected}|"),
                        });
                    }
                }
            }
        }
    }
    Ok((bench.finish()?, events))
}
