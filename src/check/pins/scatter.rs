//! Finds data lines that lie in no order, as on an analyser's channels, by choosing them one by one from DB7 down.

use super::likeness::{best, worth};

/// The guesses that are kept after each line, and at the end.
const KEPT: usize = 48;
const RETURNED: usize = 6;

/// The likeliest `width` of `columns`, lowest first, with any of `selects` as RS. Each has its level at every write.
pub fn scattered(selects: &[&[bool]], columns: &[Vec<bool>], width: usize) -> Vec<Vec<usize>> {
    let mut guesses: Vec<(&[bool], Vec<usize>)> = selects.iter().map(|&rs| (rs, Vec::new())).collect();
    for count in 1..=width {
        // The worth of a byte of which only some lines are known is that of all its completions together.
        let known = (0xFF00_u16 >> count) as u8;
        let known = if width == 4 { known | known >> 4 } else { known };
        let mut odds = [[0.0_f32; 256]; 2];
        for (rs, byte) in (0..=255).flat_map(|byte| [(false, byte), (true, byte)]) {
            odds[usize::from(rs)][usize::from(byte & known)] += worth(rs, byte).exp2();
        }
        let worths = odds.map(|odds| odds.map(f32::log2));
        let merit = |(rs, lines): &(&[bool], Vec<usize>)| {
            let top =
                |at: usize| lines.iter().fold(0, |db, &line| db << 1 | usize::from(columns[line][at])) << (8 - count);
            let worth =
                |at: usize| worths[usize::from(rs[at])][if width == 4 { top(at) | top(at + 1) >> 4 } else { top(at) }];
            // A byte's first nibble is as far from the first of text as an even number of writes.
            let first = rs.iter().position(|&high| high).unwrap_or(0) % (8 / width);
            (first..columns[0].len().saturating_sub(1)).step_by(8 / width).map(worth).sum()
        };
        let longer = guesses.iter().flat_map(|(rs, lines)| {
            let unused = (0..columns.len()).filter(|line| !lines.contains(line) && !rs.starts_with(&columns[*line]));
            unused.map(|line| (*rs, [&lines[..], &[line]].concat()))
        });
        guesses = best(longer, if count == width { RETURNED } else { KEPT }, merit);
    }
    guesses.into_iter().map(|guess| guess.1.into_iter().rev().collect()).collect()
}
