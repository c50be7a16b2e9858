//! UTF-8 to character codes, as a table that is walked two bits at a time.
//!
//! Branches that are alike are stored once, so the whole of Unicode fits a few block RAMs.

use crate::device::Rom;
use std::collections::{BTreeMap, HashMap};

/// In an entry: the rest of it is a character code, not the next node.
pub const LEAF: u64 = 1 << 10;

struct Builder {
    /// What each known sequence gives, by its pairs of bits.
    codes: BTreeMap<Vec<u8>, u8>,
    nodes: Vec<[u64; 4]>,
    known: HashMap<[u64; 4], u64>,
}

/// Four entries for each node; a character starts at node 0.
pub fn table(rom: Rom) -> Vec<u64> {
    let pairs = |bytes: &[u8]| -> Vec<u8> {
        bytes.iter().flat_map(|byte| [6, 4, 2, 0].map(|shift| byte >> shift & 3)).collect()
    };
    // The glyphs, the controls and the command byte go on to the parser as they are.
    let passed = (0..=8).chain([b'\n', 0x0C, b'\r', 0x7F, 0xFE]).map(|byte| (byte, byte)).chain([(b'\t', b' ')]);
    let text = rom.single_codes().map(|(c, code)| (pairs(c.to_string().as_bytes()), code));
    let codes = text.chain(passed.map(|(byte, code)| (pairs(&[byte]), code))).collect();
    let mut builder = Builder { codes, nodes: vec![[0; 4]], known: HashMap::new() };
    builder.nodes[0] = builder.branches(&[]);
    builder.nodes.concat()
}

impl Builder {
    fn branches(&mut self, path: &[u8]) -> [u64; 4] {
        // The hardware takes only 10 as the start of a later byte.
        let only = (!path.is_empty() && path.len().is_multiple_of(4)).then_some(2);
        [0, 1, 2, 3]
            .map(|pair| if only.is_none_or(|only| only == pair) { self.entry(&[path, &[pair]].concat()) } else { 0 })
    }

    fn entry(&mut self, path: &[u8]) -> u64 {
        let Some(lead) = path.get(..4) else { return self.node_for(path) };
        let ones = lead.iter().fold(0_u8, |byte, pair| byte << 2 | pair).leading_ones() as usize;
        let left = 4 * if (2..=4).contains(&ones) { ones } else { 1 } - path.len();
        match self.codes.range(path.to_vec()..).next().filter(|entry| entry.0.starts_with(path)) {
            Some((_, &code)) if left == 0 => LEAF | u64::from(code),
            Some(_) => self.node_for(path),
            // Nothing begins so: the rest of the sequence leads to a question mark.
            None => (0..left).fold(LEAF | u64::from(b'?'), |next, _| self.node([next; 4])),
        }
    }

    fn node_for(&mut self, path: &[u8]) -> u64 {
        let branches = self.branches(path);
        self.node(branches)
    }

    fn node(&mut self, branches: [u64; 4]) -> u64 {
        *self.known.entry(branches).or_insert_with(|| {
            self.nodes.push(branches);
            self.nodes.len() as u64 - 1
        })
    }
}
