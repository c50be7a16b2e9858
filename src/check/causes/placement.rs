//! Text that reached display RAM, but in the wrong place or the wrong code.

use super::cause::Cause;
use crate::device::Config;
use crate::model::{Port, Symptoms};

/// Where other modules start their third and fourth rows, or all but their first.
const FOREIGN_STARTS: [([u8; 2], &str); 3] = [
    ([0x14, 0x54], "--geometry 20x4"),
    ([0x10, 0x50], "--geometry 16x4"),
    ([0x20, 0x60], "--geometry 20x4 --chip ks0073"),
];

/// At most one cause, since the first two also push text off the glass.
pub fn misplaced_text(config: &Config, number: usize, port: &Port) -> Option<Cause> {
    let geometry = config.layout();
    let homes = geometry.positions().map(|(row, col)| geometry.locate(row, col)).filter(|home| home.0 == number);
    let mut seen = [false; 80];
    homes.filter_map(|home| port.chip.shown_at(home.1)).for_each(|index| seen[index] = true);
    not_rom_text(config, port, &seen).or_else(|| row_address(config, port)).or_else(|| off_screen(config, port, &seen))
}

/// A line end, unless the glyph with that code has been drawn.
fn is_line_end(port: &Port, code: u8) -> bool {
    matches!(code, b'\r' | b'\n') && port.symptoms.glyphs >> (code & 7) & 1 == 0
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
            "not-rom-text",
            format!("{text:?} is sent as UTF-8, and the LCD shows each of its bytes. {fix}"),
        ));
    }
    // One that is out of sight does no harm, unless more text follows it.
    let matters = |index: usize| seen[index] || ddram.get(index + 1).is_some_and(u8::is_ascii_graphic);
    let fix = "Leave them out, and start a row with Set DDRAM Address (0xC0 for the second).";
    (0..80).any(|index| is_line_end(port, ddram[index]) && matters(index)).then(|| {
        Cause::new(
            "not-rom-text",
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
    let list =
        |addresses: &[u8]| addresses.iter().map(|address| format!("{address:#04x}")).collect::<Vec<_>>().join(", ");
    let used: Vec<u8> = pair.into_iter().filter(|address| runs.contains_key(address)).collect();
    Some(Cause::new(
        "row-address",
        format!(
            "Rows are started at {}, but a {geometry} starts them at {}. Use those addresses; or if yours is another module, give {option}.",
            list(&used),
            list(&starts)
        ),
    ))
}

fn off_screen(config: &Config, port: &Port, seen: &[bool; 80]) -> Option<Cause> {
    let count = |visible: bool| {
        port.chip
            .ddram
            .iter()
            .zip(seen)
            .filter(|&(&code, &seen)| seen == visible && code != b' ' && !is_line_end(port, code))
            .count()
    };
    let (hidden, geometry) = (count(false), config.layout());
    let fix = "Check the address (the second row starts at 0x40), any display shift, and --geometry.";
    let message = format!("Text off screen: {hidden} character(s) are where a {geometry} does not show them. {fix}");
    // A driver that scrolls keeps text out of sight on purpose.
    let Symptoms { shifted, scrolled, ref runs, .. } = port.symptoms;
    let enters_at_the_right = runs.keys().any(|start| start & 0x3F != 0);
    (hidden > 0 && !scrolled && !(shifted && (count(true) > 0 || enters_at_the_right)))
        .then(|| Cause::new("off-screen", message))
}
