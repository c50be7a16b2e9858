//! UTF-8 to character codes, as a table that is walked two bits at a time.
//!
//! Branches that are alike are stored once. They are numbered within three banks, so an entry needs only eight bits:
//! one bank for the first six bits of a byte, and one for the last two bits after each value of bit 2.

use crate::device::Rom;
use std::collections::BTreeMap;

/// The nodes in each bank.
const NODES: usize = 256;

struct Builder {
    /// What each known sequence gives, by its pairs of bits.
    codes: BTreeMap<Vec<u8>, u8>,
    banks: [Vec<[u8; 4]>; 3],
}

/// The first bank, and the other two. Each node has four entries, and a character starts at node 0.
/// An entry is the next node, or at a sequence's end the code.
pub fn table(rom: Rom) -> [Vec<u8>; 2] {
    let pairs = |bytes: &[u8]| -> Vec<u8> {
        bytes.iter().flat_map(|byte| [6, 4, 2, 0].map(|shift| byte >> shift & 3)).collect()
    };
    // The glyphs, the controls and the command byte go on to the parser as they are.
    let passed = (0..=8).chain([b'\n', 0x0C, b'\r', 0x7F, 0xFE]).map(|byte| (byte, byte)).chain([(b'\t', b' ')]);
    let text = rom.single_codes().map(|(c, code)| (pairs(c.to_string().as_bytes()), code));
    let codes = text.chain(passed.map(|(byte, code)| (pairs(&[byte]), code))).collect();
    let mut builder = Builder { codes, banks: [vec![[0xFF; 4]], Vec::new(), Vec::new()] };
    builder.banks[0][0] = builder.branches(&[]);
    builder.banks.iter_mut().for_each(|bank| bank.resize(NODES, [0; 4]));
    [builder.banks[0].concat(), builder.banks[1..].concat().concat()]
}

impl Builder {
    fn branches(&mut self, path: &[u8]) -> [u8; 4] {
        let is_known = self.codes.range(path.to_vec()..).next().is_some_and(|entry| entry.0.starts_with(path));
        // Once the length is settled, all that is unknown leads to a question mark; only bit 2 then matters.
        if !is_known && path.len() >= 4 {
            let first = self.entry(&[path, &[0]].concat());
            let second = if path.len() % 4 == 2 { self.entry(&[path, &[1]].concat()) } else { first };
            return [first, second, first, second];
        }
        [0, 1, 2, 3].map(|pair| self.entry(&[path, &[pair]].concat()))
    }

    fn entry(&mut self, path: &[u8]) -> u8 {
        let ones = path.iter().take(4).fold(0_u8, |byte, pair| byte << 2 | pair).leading_ones() as usize;
        if path.len() == 4 * if (2..=4).contains(&ones) { ones } else { 1 } {
            return self.codes.get(path).copied().unwrap_or(b'?');
        }
        // A later byte begins 10, which the hardware checks and skips.
        let path = if path.len().is_multiple_of(4) { &[path, &[2]].concat() } else { path };
        let branches = self.branches(path);
        let bank = &mut self.banks[if path.len() % 4 == 3 { usize::from(1 + path[path.len() - 1] % 2) } else { 0 }];
        let node = bank.iter().position(|&known| known == branches).unwrap_or_else(|| {
            bank.push(branches);
            bank.len() - 1
        });
        u8::try_from(node).expect("each ROM's nodes fit their banks")
    }
}
