//! What may be wrong with the wires that carried some writes, and what the writes would then have been.

use super::weights::{guess, points};
use crate::check::habits::{FOUR_BIT, Likeness, SET_CGRAM, START_UP, WAKE_UP, Write};
use crate::device::Bus;

/// For each data line from the lowest, the one that carries its value.
pub type Order = [u8; 8];
const IN_ORDER: Order = [0, 1, 2, 3, 4, 5, 6, 7];

#[derive(Clone, Copy)]
pub enum WireFault {
    Misordered(Order),
    /// A data line, counted from the lowest.
    StuckLine {
        line: usize,
        high: bool,
    },
    StuckRs {
        high: bool,
    },
}

impl WireFault {
    /// Those that could have given `writes`, the simplest first.
    pub fn all(bus: Bus, writes: &[Write]) -> Vec<WireFault> {
        let Some(&(rs, db)) = writes.first() else { return Vec::new() };
        let moving = writes.iter().fold(0, |moving, write| moving | (write.1 ^ db));
        let mut faults: Vec<WireFault> = orders(bus).into_iter().map(WireFault::Misordered).collect();
        for line in (0..bus.width()).filter(|line| moving >> line & 1 == 0) {
            faults.push(WireFault::StuckLine { line, high: db >> line & 1 == 1 });
        }
        if writes.iter().all(|write| write.0 == rs) {
            faults.push(WireFault::StuckRs { high: rs });
        }
        faults
    }

    /// `writes` as they were meant. What a stuck line should have carried is lost, so that is the likeliest guess.
    pub fn undone(self, bus: Bus, writes: &[Write]) -> Vec<Write> {
        match self {
            WireFault::Misordered(order) => writes.iter().map(|&(rs, db)| (rs, reorder(db, order))).collect(),
            WireFault::StuckLine { line, .. } if bus == Bus::Four => {
                let bit = 1 << line;
                guessed(bus, writes, &[(false, bit << 4 | bit), (false, bit << 4), (false, bit)])
            }
            WireFault::StuckLine { line, .. } => guessed(bus, writes, &[(false, 1 << line)]),
            WireFault::StuckRs { .. } => guessed(bus, writes, &[(true, 0)]),
        }
    }
}

pub fn reorder(db: u8, order: Order) -> u8 {
    order.iter().rfold(0, |byte, line| byte << 1 | db >> line & 1)
}

/// Reversed; with the halves changed over; with two lines crossed; and for four lines every other order.
fn orders(bus: Bus) -> Vec<Order> {
    let (width, mut reversed, mut halves) = (bus.width(), IN_ORDER, IN_ORDER);
    reversed[..width].reverse();
    halves[..width].rotate_left(width / 2);
    let mut orders = vec![IN_ORDER, reversed, halves];
    // Crossing two lines of each order so far, those that this adds included, gives them all.
    let mut next = 0;
    while next < if bus == Bus::Four { orders.len() } else { 1 } {
        for (a, b) in (0..width).flat_map(|a| (0..a).map(move |b| (a, b))) {
            let mut crossed = orders[next];
            crossed.swap(a, b);
            if !orders.contains(&crossed) {
                orders.push(crossed);
            }
        }
        next += 1;
    }
    orders.split_off(1)
}

/// `writes`, with each byte changed by whichever of `flips` makes it likeliest, or by none.
fn guessed(bus: Bus, writes: &[Write], flips: &[Write]) -> Vec<Write> {
    if bus == Bus::Eight {
        return guessed_bytes(bus, writes.iter().copied(), flips).0;
    }
    // The start-up has an even number of single nibbles, or an odd one.
    let [even, odd] = [0, 1].map(|lone| {
        let pairs = writes[lone.min(writes.len())..].chunks_exact(2);
        let last = pairs.remainder();
        let (bytes, likeness) = guessed_bytes(bus, pairs.map(|pair| (pair[0].0, pair[0].1 << 4 | pair[1].1)), flips);
        let nibbles = bytes.iter().flat_map(|&(rs, byte)| [(rs, byte >> 4), (rs, byte & 0x0F)]);
        let is_waking = bytes.first().is_some_and(|first| first.1 >> 4 == WAKE_UP);
        let first = writes.iter().take(lone).map(|&write| {
            let wanted = (false, if is_waking { WAKE_UP } else { FOUR_BIT });
            let can_be = flips.iter().any(|flip| (write.0 ^ flip.0, write.1 ^ flip.1) == wanted);
            if can_be { wanted } else { write }
        });
        (Vec::from_iter(first.chain(nibbles).chain(last.iter().copied())), likeness.total)
    });
    if odd.1 > even.1 { odd.0 } else { even.0 }
}

fn guessed_bytes(bus: Bus, bytes: impl Iterator<Item = Write>, flips: &[Write]) -> (Vec<Write>, Likeness) {
    let (mut guesses, mut so_far) = (Vec::new(), Likeness::new(bus));
    for (rs, code) in bytes {
        let merit = |write: Write| {
            let is_repeated = !write.0 && write.1 < SET_CGRAM && so_far.has_seen(write);
            let is_early = write.0 && so_far.instructions < START_UP;
            so_far.worth_here(write)
                + points(is_repeated, guess::REPEATED_SETTING)
                + points(is_early, guess::EARLY_TEXT)
        };
        let mut guess = (rs, code);
        for other in flips.iter().map(|flip| (rs ^ flip.0, code ^ flip.1)) {
            if merit(other) > merit(guess) {
                guess = other;
            }
        }
        so_far.hear(guess);
        guesses.push(guess);
    }
    (guesses, so_far)
}
