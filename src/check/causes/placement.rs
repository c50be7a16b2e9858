//! Text that reached display RAM, but in the wrong place or the wrong code.

use super::cause::Cause;
use super::glyphs::{self, list};
use crate::check::CauseId;
use crate::device::Config;
use crate::model::{Port, Symptoms};
use std::collections::BTreeSet;

/// So many different control codes among other text may be meant as blanks, or as another ROM's arrows.
const DELIBERATE_BLANKS: usize = 2;
/// The pieces of hidden text that a message names.
const LISTED_RUNS: usize = 3;

/// Where other modules start their third and fourth rows, or all but their first.
const FOREIGN_STARTS: [([u8; 2], &str); 3] = [
    ([0x14, 0x54], "--geometry 20x4"),
    ([0x10, 0x50], "--geometry 16x4"),
    ([0x20, 0x60], "--geometry 20x4 --chip ks0073"),
];

/// At most one cause, since the others also push text off the screen.
pub fn misplaced_text(
    config: &Config,
    number: usize,
    port: &Port,
    starts_late: bool,
    warnings: &mut Vec<String>,
) -> Option<Cause> {
    let geometry = config.layout();
    let homes = geometry.positions().map(|(row, col)| geometry.locate(row, col)).filter(|home| home.0 == number);
    let mut seen = [false; 80];
    homes.filter_map(|home| port.chip.shown_at(home.1)).for_each(|index| seen[index] = true);
    not_rom_text(config, port, &seen)
        .or_else(|| glyphs::unfinished(port, &shown(port, &seen), starts_late, warnings))
        .or_else(|| dotless(config, port, &seen, warnings))
        .or_else(|| counting_down(port))
        .or_else(|| row_address(config, port))
        .or_else(|| off_screen(config, port, &seen))
}

/// The codes on the glass, but for the space.
fn shown(port: &Port, seen: &[bool; 80]) -> BTreeSet<u8> {
    port.chip.ddram.iter().zip(seen).filter(|&(&code, &seen)| seen && code != b' ').map(|(&code, _)| code).collect()
}

/// Codes for which the ROM has no dots.
fn dotless(config: &Config, port: &Port, seen: &[bool; 80], warnings: &mut Vec<String>) -> Option<Cause> {
    let is_dotless = |&code: &u8| code >= 0x10 && config.rom.char_of(code) == ' ';
    let (blank, others): (Vec<u8>, Vec<u8>) = shown(port, seen).into_iter().partition(is_dotless);
    let what = format!("ROM {} has no dots for {}", config.rom, list(&blank));
    if blank.is_empty() {
        None
    } else if others.is_empty() || blank.iter().filter(|&&code| code < b' ').count() > DELIBERATE_BLANKS {
        Some(Cause::new(
            CauseId::NotRomText,
            format!("Cells stay blank: {what}. Send ASCII; or if your module has the European ROM, give --rom a02."),
        ))
    } else {
        warnings.push(format!("{what}, so those cells are blank"));
        None
    }
}

fn counting_down(port: &Port) -> Option<Cause> {
    let (count, first) = port.symptoms.below_line_start.0.filter(|_| !port.symptoms.shifted)?;
    let fix = "Set I/D in Entry Mode: send 0x06, not 0x04.";
    Some(Cause::new(
        CauseId::EntryMode,
        format!("The address counts down, so from {first}, {count} character(s) run off the left of the screen. {fix}"),
    ))
}

/// A line end, unless the glyph with that code has been drawn.
fn is_line_end(port: &Port, code: u8) -> bool {
    matches!(code, b'\r' | b'\n') && glyphs::is_undefined(port, code)
}

fn not_rom_text(config: &Config, port: &Port, seen: &[bool; 80]) -> Option<Cause> {
    let ddram = &port.chip.ddram;
    // Katakana is seldom valid UTF-8 for long, and hardly ever for a character that people type.
    let is_typed = |c: char| matches!(c, '\u{A0}'..='\u{17F}' | '\u{370}'..='\u{4FF}' | '\u{2000}'..);
    let utf8 = ddram
        .split(u8::is_ascii)
        .filter_map(|run| str::from_utf8(run).ok())
        .find(|run| !run.is_empty() && run.chars().all(is_typed));
    if let Some(text) = utf8 {
        let fix = match config.rom.encode(text) {
            Ok(codes) => format!(
                "Send {} for it.",
                codes.iter().map(|code| format!("{code:#04x}")).collect::<Vec<_>>().join(" ")
            ),
            Err(_) => format!("ROM {} lacks it, so it needs a custom glyph.", config.rom),
        };
        return Some(Cause::new(
            CauseId::NotRomText,
            format!("{text:?} is sent as UTF-8, and the LCD shows each of its bytes. {fix}"),
        ));
    }
    // One that is out of sight does no harm, unless more text follows it.
    let matters = |index: usize| seen[index] || ddram.get(index + 1).is_some_and(u8::is_ascii_graphic);
    let fix = "Leave them out, and start a row with Set DDRAM Address (0xC0 for the second).";
    (0..80).any(|index| is_line_end(port, ddram[index]) && matters(index)).then(|| {
        Cause::new(
            CauseId::NotRomText,
            format!("CR or LF is sent as a character, and the LCD shows a stray glyph for it. {fix}"),
        )
    })
}

fn row_address(config: &Config, port: &Port) -> Option<Cause> {
    let (geometry, runs) = (config.layout(), &port.symptoms.runs);
    let starts: Vec<u8> = (0..geometry.rows()).map(|row| geometry.locate(row, 0).1).collect();
    let col_of = |address: u8| geometry.positions().find(|&(row, col)| geometry.locate(row, col).1 == address);
    // Text may start in mid-row on purpose; but then it fits there, or is not the only text in a lower row.
    let is_odd = |address: u8| {
        runs.get(&address).map(|length| match col_of(address) {
            None => 2 - u8::from(address < 0x40),
            Some((_, col)) if col + length > geometry.cols() => 1 + u8::from(geometry.rows() == 4),
            Some((row, col)) => u8::from(
                row >= 2
                    && col > 0
                    && !runs.contains_key(&starts[row])
                    && (0..2).all(|row| runs.contains_key(&starts[row])),
            ),
        })
    };
    let is_foreign = |pair: &[u8; 2]| {
        !starts.contains(&pair[0]) && pair.iter().filter_map(|&address| is_odd(address)).sum::<u8>() >= 2
    };
    let (pair, option) = FOREIGN_STARTS.into_iter().find(|foreign| is_foreign(&foreign.0) && !port.symptoms.shifted)?;
    let used: Vec<u8> = pair.into_iter().filter(|address| runs.contains_key(address)).collect();
    Some(Cause::new(
        CauseId::RowAddress,
        format!(
            "Rows are started at {}, but a {geometry} starts them at {}. Use those addresses; or if yours is another module, give {option}.",
            list(&used),
            list(&starts)
        ),
    ))
}

/// The first runs of the `hidden` cells, each as its characters and its address.
fn hidden_runs(config: &Config, port: &Port, hidden: &[usize]) -> String {
    let address = |index: usize| (0..0x80).find(|&at| port.chip.effective(at) == at && port.chip.index_of(at) == index);
    // A space between two words does not end a run.
    let runs = Vec::from_iter(hidden.chunk_by(|&a, &b| address(a).zip(address(b)).is_some_and(|(a, b)| b - a <= 2)));
    let described = runs.iter().take(LISTED_RUNS).map(|run| {
        let text = port.chip.ddram[run[0]..=run[run.len() - 1]].iter().map(|&code| config.rom.char_of(code));
        format!("\"{}\" went to {:#04x}", String::from_iter(text), address(run[0]).unwrap_or_default())
    });
    described.chain((runs.len() > LISTED_RUNS).then(|| "and so on".to_owned())).collect::<Vec<_>>().join(", ")
}

fn off_screen(config: &Config, port: &Port, seen: &[bool; 80]) -> Option<Cause> {
    let is_text =
        |&index: &usize| port.chip.ddram[index] != b' ' && !glyphs::is_undefined(port, port.chip.ddram[index]);
    let (visible, hidden): (Vec<usize>, Vec<usize>) = (0..seen.len()).filter(is_text).partition(|&index| seen[index]);
    // A driver that scrolls keeps text out of sight on purpose.
    let Symptoms { shifted, scrolled, ref runs, .. } = port.symptoms;
    let enters_at_the_right = runs.keys().any(|start| start & 0x3F != 0);
    if hidden.is_empty() || scrolled || shifted && (!visible.is_empty() || enters_at_the_right) {
        return None;
    }
    let (count, geometry, places) = (hidden.len(), config.layout(), hidden_runs(config, port, &hidden));
    if port.symptoms.shifted_by_entry {
        let fix = "Clear S, the lowest bit of Entry Mode: send 0x06, not 0x07.";
        let message = format!(
            "Entry Mode's shift moves the display with each character, which has taken {count} of them off the screen. {fix}"
        );
        return Some(Cause::new(CauseId::EntryMode, message));
    }
    let fix = "Check the address (the second row starts at 0x40), any display shift, and --geometry.";
    let message =
        format!("Text off screen: {count} character(s) are where a {geometry} does not show them: {places}. {fix}");
    Some(Cause::new(CauseId::OffScreen, message))
}
