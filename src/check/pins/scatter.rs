//! Finds data lines that lie in no order, as on an analyser's channels, by choosing them one by one from DB7 down.

use super::controls::Controls;
use super::rows::{Row, Shape};
use super::survey::Net;
use super::weights::{Points, most, points, promise};
use crate::check::habits::{best, worth};
use crate::device::Bus;

/// A line moves during E's pulses if it does so in more of them than this.
const STRAY_MOVES: usize = 2;

/// The likeliest rows of four lines and of eight, for any of `controls`' choices of RS.
pub fn scattered_rows<'a>(nets: &'a [Net], controls: &Controls) -> Vec<Row<'a>> {
    let is_single = |net: &Net| net.whole.width() == 1;
    let is_loose =
        |net: &&Net| controls.is_beside(net) && controls.is_free(net) && (is_single(net) || net.hint.is_none());
    let pool = best(nets.iter().filter(is_loose), most::LOOSE_LINES, |net| {
        points(net.moves(), promise::MOVES)
            + points(net.is_kin(controls.e), promise::KIN)
            + points(is_single(net), promise::SINGLE)
    });
    let times = &controls.times[..controls.times.len().min(most::SCATTERED_WRITES)];
    let columns: Vec<Vec<bool>> = pool.iter().map(|net| net.levels(times)).collect();

    let mut rows = Vec::new();
    for bus in [Bus::Four, Bus::Eight] {
        for guess in guesses(bus, controls, &columns) {
            let lines: Vec<&Net> = guess.lines.iter().rev().map(|&line| pool[line]).collect();
            let restless = lines.iter().filter(|net| moves_during_pulses(net, controls.e)).count();
            rows.push(Row { lines, name: 0.0, shape: if restless == 1 { Shape::Restless } else { Shape::Scattered } });
        }
    }
    rows
}

fn moves_during_pulses(net: &Net, e: &Net) -> bool {
    let moves = |&(rose, fell): &(u64, u64)| net.before(rose) != net.before(fell.saturating_add(1));
    e.pulses().take(most::SCATTERED_WRITES).filter(moves).count() > STRAY_MOVES
}

/// RS's level at each write, and the columns chosen so far, from DB7 down.
struct Guess<'c> {
    rs: &'c [bool],
    lines: Vec<usize>,
}

/// Each of `columns` has a line's level at every write.
fn guesses<'c>(bus: Bus, controls: &'c Controls, columns: &[Vec<bool>]) -> Vec<Guess<'c>> {
    let mut guesses: Vec<Guess> = controls.selects.iter().map(|rs| Guess { rs: &rs.1, lines: Vec::new() }).collect();
    for count in 1..=bus.width() {
        let mut longer = Vec::new();
        for Guess { rs, lines } in &guesses {
            let unused = (0..columns.len()).filter(|line| !lines.contains(line) && !rs.starts_with(&columns[*line]));
            longer.extend(unused.map(|line| Guess { rs, lines: [&lines[..], &[line]].concat() }));
        }
        let worths = partial_worths(bus, count);
        let kept = if count == bus.width() { most::SCATTERED_TRIED } else { most::SCATTERED_KEPT };
        guesses = best(longer, kept, |guess| merit(bus, guess, columns, &worths));
    }
    guesses
}

/// By RS and by the bits that `count` lines give, the worth of a byte: that of all its completions together.
fn partial_worths(bus: Bus, count: usize) -> [[Points; 256]; 2] {
    let upper = !(u8::MAX.checked_shr(count as u32).unwrap_or(0));
    let known = if bus == Bus::Four { upper | upper >> 4 } else { upper };
    let mut odds = [[0.0; 256]; 2];
    for (rs, code) in (0..=255).flat_map(|code| [(false, code), (true, code)]) {
        odds[usize::from(rs)][usize::from(code & known)] += worth(bus, (rs, code)).exp2();
    }
    odds.map(|odds| odds.map(Points::log2))
}

fn merit(bus: Bus, Guess { rs, lines }: &Guess, columns: &[Vec<bool>], worths: &[[Points; 256]; 2]) -> Points {
    let upper = |write: usize| {
        lines.iter().fold(0, |db, &line| db << 1 | usize::from(columns[line][write])) << (8 - lines.len())
    };
    let code = |write: usize| if bus == Bus::Four { upper(write) | upper(write + 1) >> 4 } else { upper(write) };
    // The first character starts a byte, which shows how the nibbles before it pair.
    let step = 8 / bus.width();
    let first = rs.iter().position(|&high| high).unwrap_or(0) % step;
    let starts = (first..columns[0].len().saturating_sub(1)).step_by(step);
    starts.map(|write| worths[usize::from(rs[write])][code(write)]).sum()
}
