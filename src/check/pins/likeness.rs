//! Scores some writes by how much likelier an LCD's driver is to send them than noise is, in bits.
//!
//! It keeps no track of the LCD's mode, so that a faulty driver's traffic is still known for what it is.

use crate::device::Bus;
use crate::model::Pins;

/// RS and the data lines at one write. With four lines, bit 0 is DB4.
pub type Write = (bool, u8);

/// What is written at each fall of E. Lines that nothing drives are pulled up.
pub fn writes(pins: &[Pins]) -> impl Iterator<Item = Write> {
    let falls = pins.windows(2).filter(|pair| pair[0].e && !pair[1].e && !pair[0].rw);
    falls.map(|pair| (pair[0].rs, pair[0].db.unwrap_or(0xFF)))
}

pub fn worth(rs: bool, byte: u8) -> f32 {
    match (rs, byte) {
        (true, b' ' | b'a' | b'e' | b'i' | b'l' | b'n' | b'o' | b'r' | b's' | b't') => 4.0,
        (true, b'0'..=b'9' | b'A'..=b'Z' | b'a'..=b'z') => 3.0,
        (true, b'.' | b',' | b':' | b'!' | b'-' | b'=' | b'%') => 2.0,
        (true, 0..=7 | b'\r' | b'\n' | 0x20..=0x7E | 0xDF | 0xFF) => -1.0,
        (true, 0xA0..) => -2.0,
        (false, 0x01 | 0x06 | 0x0C | 0x28 | 0x30 | 0x38 | 0x80 | 0xC0) => 5.0,
        (false, 0x0E | 0x0F | 0x32 | 0x33 | 0x3C) => 4.0,
        (false, 0x02 | 0x08) => 2.5,
        (false, 0x03..=0x07 | 0x0D | 0x40 | 0x81..=0xA8 | 0xC1..=0xE7) => 1.0,
        (false, 0x09 | 0x17) => 0.0,
        (false, ..0x80) if byte.is_multiple_of(if byte < 0x40 { 4 } else { 8 }) => 0.0,
        _ => -4.0,
    }
}

#[derive(Clone, Copy, Default)]
pub struct Likeness {
    pub total: f32,
    /// The parts of the total that come from instructions, from text, and from bytes that no driver sends.
    pub instructions: f32,
    pub text: f32,
    pub junk: f32,
    last: [Option<Write>; 2],
    sent: [u128; 2],
    in_cgram: bool,
    is_four: bool,
}

impl Likeness {
    pub fn of(bus: Bus, writes: &[Write]) -> Likeness {
        Likeness::freeing(bus, writes, 0)
    }

    /// The best that `writes` can mean if the line with the bit `free` could have been either.
    fn freeing(bus: Bus, writes: &[Write], free: u8) -> Likeness {
        let flips = if bus == Bus::Four { [free * 0x11, free << 4, free, 0] } else { [free, 0, 0, 0] };
        let hear = |sum: Likeness, (rs, byte): Write| match free {
            0 => sum.hear(rs, byte),
            _ => flips.map(|flip| sum.hear(rs, byte ^ flip)).into_iter().fold(sum.hear(rs, byte), Likeness::better),
        };
        if bus == Bus::Eight {
            return writes.iter().copied().fold(Likeness::default(), hear);
        }
        // Nibbles are paired anew at each change of RS, in whichever way makes more sense.
        writes.chunk_by(|a, b| a.0 == b.0).fold(Likeness { is_four: true, ..Likeness::default() }, |sum, run| {
            let paired = |skipped: usize| {
                let start = Likeness { total: sum.total - 2.0 * (skipped + (run.len() - skipped) % 2) as f32, ..sum };
                run[skipped..].chunks_exact(2).map(|pair| (pair[0].0, pair[0].1 << 4 | pair[1].1)).fold(start, hear)
            };
            paired(0).better(paired(1))
        })
    }

    fn better(self, other: Likeness) -> Likeness {
        if other.total > self.total { other } else { self }
    }

    fn hear(mut self, rs: bool, byte: u8) -> Likeness {
        // Lines that stand still repeat a byte or two for ever, and too fast an E repeats each.
        let before = self.last;
        self.last = [Some((rs, byte)), before[0]];
        if before.contains(&Some((rs, byte))) {
            self.total -= if byte == b' ' || before[0] != self.last[0] { 0.0 } else { 0.5 };
            return self;
        }
        let (sent, bit) = (&mut self.sent[usize::from(byte >> 7)], 1 << (byte & 0x7F));
        // An instruction is evidence once, and in its place: settings before the text, and addresses after some setting.
        let is_in_place = *sent & bit == 0 && if byte < 0x80 { self.text == 0.0 } else { self.instructions > 0.0 };
        let worth = match rs {
            true if self.in_cgram => {
                if byte < 0x20 {
                    1.0
                } else {
                    0.0
                }
            }
            false if !is_in_place => worth(rs, byte).min(0.0),
            _ => worth(rs, byte),
        };
        if !rs {
            (*sent, self.in_cgram) = (*sent | bit, byte >> 6 == 1);
        }
        self.total += worth;
        self.junk += if worth <= -4.0 { -worth } else { 0.0 };
        *(if rs { &mut self.text } else { &mut self.instructions }) += worth.max(0.0);
        self
    }

    /// It has a Function Set for its width, some more of the usual instructions, and little that is senseless.
    pub fn starts(&self) -> bool {
        let function_sets: u128 = if self.is_four { 0xFFFF << 0x20 | 1 << 0x32 } else { 0xFFFF << 0x30 };
        self.sent[0] & function_sets != 0
            && self.instructions >= 12.0
            && 4.0 * self.junk <= self.instructions + self.text
    }
}

/// What may be wrong with the wires that carried some writes.
#[derive(Clone, Copy)]
pub enum WireFault {
    /// For each data line from the lowest, the one that carries its value.
    Order([u8; 8]),
    /// A data line, counted from the lowest, or else RS; and its level.
    Stuck(Option<usize>, bool),
}

impl WireFault {
    /// The points that it must gain to be believed. A free line makes any writes look better.
    pub fn cost(self, writes: usize) -> f32 {
        if matches!(self, WireFault::Stuck(Some(_), _)) { 0.75 * writes as f32 } else { 1.0 }
    }

    /// Those that could have given `writes`, the simplest first, each with the score once it is undone.
    pub fn all(bus: Bus, writes: &[Write]) -> Vec<(WireFault, Likeness)> {
        let (width, Some(&(rs, db))) = (bus.width(), writes.first()) else { return Vec::new() };
        let order = |from: &dyn Fn(usize) -> usize| std::array::from_fn(|n| if n < width { from(n) } else { n } as u8);
        // Reversed; with the halves changed over, or two lines crossed; and for four lines any other order.
        let mut orders: Vec<[u8; 8]> = vec![order(&|n| width - 1 - n), order(&|n| n ^ (width / 2))];
        let pairs = (0..width).flat_map(|a| (0..a).map(move |b| (a, b)));
        orders.extend(pairs.map(|(a, b)| order(&|n| if n == a || n == b { n ^ a ^ b } else { n })));
        let others =
            (0..256).filter(|&digits| width == 4 && digits != 0xE4).map(|digits| order(&|n| digits >> (2 * n) & 3));
        orders.extend(others.filter(|&from| (0..4).all(|n| from.contains(&n))));

        let undone = |change: &dyn Fn(usize, Write) -> Write| {
            Likeness::of(bus, &Vec::from_iter(writes.iter().enumerate().map(|(at, &write)| change(at, write))))
        };
        let reordered = |from| (WireFault::Order(from), undone(&|_, (rs, db)| (rs, reorder(db, from))));
        let steady = (0..width).filter(|line| writes.iter().all(|write| (write.1 ^ db) >> line & 1 == 0));
        let freed =
            |line| (WireFault::Stuck(Some(line), db >> line & 1 == 1), Likeness::freeing(bus, writes, 1 << line));
        let select = || (WireFault::Stuck(None, rs), undone(&|at, write| (at >= opening(bus), write.1)));
        let select = writes.iter().all(|write| write.0 == rs).then(select);
        orders.into_iter().map(reordered).chain(steady.map(freed)).chain(select).collect()
    }
}

/// How many writes are all but sure to be instructions.
pub fn opening(bus: Bus) -> usize {
    if bus == Bus::Four { 12 } else { 5 }
}

pub fn reorder(db: u8, from: [u8; 8]) -> u8 {
    from.iter().rfold(0, |byte, line| byte << 1 | db >> line & 1)
}

/// The `most` of `items` with the highest `merit`; of equals, the first.
pub fn best<T>(items: impl IntoIterator<Item = T>, most: usize, merit: impl Fn(&T) -> f32) -> Vec<T> {
    let mut items: Vec<(f32, T)> = items.into_iter().map(|item| (merit(&item), item)).collect();
    items.sort_by(|a, b| b.0.total_cmp(&a.0));
    items.into_iter().take(most).map(|item| item.1).collect()
}
