//! Simulates a program to its end, and looks at the LCD wherever the script asks.

use super::run::{Outcome, Run, Setup};
use crate::content::{Assembly, Note};
use crate::device::Time;
use crate::hdl::{Schedule, Show};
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
    let mut run = Run::new(Show::new(&config, &assembly.program), setup)?;
    let schedule = Schedule::new(&config);
    run.expected =
        schedule.start_up_time() + schedule.command_time(&schedule.exec) * assembly.program.words.len() as u64;

    let mut events = Vec::new();
    let mut marks = assembly.marks.iter().peekable();
    let mut meanings = assembly.meanings.iter().peekable();
    let mut sent = 0;
    while !run.bench.design.finished.val() {
        sent += usize::from(run.bench.design.master.ready.val());
        run.step()?;
        while let Some(meaning) = meanings.next_if(|meaning| meaning.after <= sent) {
            run.bench.lcd.read_as(meaning.chip, meaning.address, meaning.character);
        }
        while let Some(mark) = marks.next_if(|mark| mark.after <= sent && run.bench.design.init_done.val()) {
            let line = mark.line;
            match mark.note {
                Note::Pause(length) => events.push(Event::Pause { length, rows: run.bench.lcd.glass().rows }),
                Note::Read { rs, expected } => {
                    let byte = run.bench.design.master.answer.val().index() as u8;
                    events.push(Event::Read { line, rs, byte });
                    if let Some(expected) = expected.filter(|&expected| expected != byte) {
                        events
                            .push(Event::Mismatch { line, message: format!("read {byte:#04x}, not {expected:#04x}") });
                    }
                }
                Note::Expect { row, ref cells } => {
                    let (glass, read) = (run.bench.lcd.glass(), |code: u8| config.rom.char_of(code));
                    let expected: String = cells.iter().map(|cell| cell.meant.unwrap_or(read(cell.code))).collect();
                    let shown = &glass.rows[row];
                    if cells.iter().zip(&glass.codes[row]).any(|(cell, &code)| read(cell.code) != read(code)) {
                        events.push(Event::Mismatch {
                            line,
                            message: format!("row {row} is |{shown}|, not |{expected}|"),
                        });
                    }
                }
            }
        }
    }
    Ok((run.finish()?, events))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::content::{Target, load};
    use crate::device::{Config, Frequency, Instruction};

    /// Runs a script as a board would, pauses and endless loop included, and lists the data written.
    fn on_a_board(script: &str, length: Time) -> Vec<(u64, Instruction)> {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, script).unwrap();
        let config = Config { clock: Frequency::mhz(1), ..Config::default() };
        let assembly = load(file.path(), &config, Target::Board { name: "board", most_words: 4095 }).unwrap();
        let setup = Setup { config, oscillator: Frequency::khz(270), traced: false, progress: &|_, _| {} };
        let mut run = Run::new(Show::new(&config, &assembly.program), setup).unwrap();
        while run.bench.now() < length {
            run.step().unwrap();
        }
        assert_eq!(run.bench.lcd.violations(), []);
        run.bench.lcd.accesses()[9..]
            .iter()
            .map(|access| (access.time.as_ns() / 1000, access.instruction.unwrap()))
            .collect()
    }

    #[test]
    fn a_board_sits_out_pauses_and_repeats_for_ever() {
        let heard =
            on_a_board("text \"a\"\nread data\nexpect 0 \"no\"\nrepeat\ntext \"b\"\npause 20ms\nend", Time::ms(130));
        assert_eq!(heard[1].1, Instruction::Shift { display: false, right: true });
        assert_eq!(heard.len(), 6);
        for pair in heard[2..].windows(2) {
            assert_eq!(pair[1].1, Instruction::WriteData(b'b'));
            assert!((20_000..20_100).contains(&(pair[1].0 - pair[0].0)), "{pair:?}");
        }
    }

    #[test]
    fn a_glyph_in_an_endless_loop_keeps_a_position_that_moves() {
        let heard = on_a_board("repeat\ntext \"ab\"\nglyph 0\nend\nend", Time::ms(125));
        let restored: Vec<u8> = heard.iter().map(|(_, heard)| heard.byte()).filter(|&byte| byte >= 0x80).collect();
        let expected: Vec<u8> =
            (0x82..0xA8).step_by(2).chain((0xC0..0xE8).step_by(2)).chain([0x80, 0x82, 0x84]).collect();
        assert_eq!(restored[..expected.len()], expected);
    }
}
