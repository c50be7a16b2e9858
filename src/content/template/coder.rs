//! Writes a panel's steps: tests, sums, and characters at their places on the glass.
//!
//! Digits come lowest first, so fields are written from right to left, with the LCD counting down.

use super::guard::{Guard, Term};
use super::inputs::Input;
use super::kind::Type;
use super::weights::{Weights, ten_to};
use crate::device::{Geometry, Instruction};
use crate::hdl::panel::{InputWord, MOST_STEPS, Microcode, Op, Payload, Source, Store};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::Zero;

/// The new flag, given the old one and the source.
pub type Logic = fn(bool, bool) -> bool;

pub const TAKE: Logic = |_, source| source;
pub const AND: Logic = |flag, source| flag && source;
pub const OR: Logic = |flag, source| flag || source;
pub const XOR: Logic = |flag, source| flag != source;
pub const AND_NOT: Logic = |flag, source| flag && !source;
pub const NEITHER: Logic = |flag, source| !flag && !source;

pub struct Coder {
    pub code: Microcode,
    geometry: Geometry,
    /// The input word that is selected.
    pub word: usize,
    /// The chip and the address that the last `seek` left, if no step since can have moved them otherwise.
    sought: Option<(usize, u8)>,
    /// The chip that is being written to.
    chip: usize,
}

impl Coder {
    pub fn new(geometry: Geometry, digits: usize, words: Vec<InputWord>) -> Coder {
        Coder { code: Microcode { words, digits, ..Microcode::default() }, geometry, word: 0, sought: None, chip: 0 }
    }

    /// The program is too long, so the rest of it need not be worked out.
    pub fn is_over(&self) -> bool {
        self.code.ops.len() > MOST_STEPS
    }

    pub fn push(&mut self, op: Op) {
        if !self.is_over() {
            self.code.ops.push(op);
        }
    }

    /// Says what the steps from here on draw.
    pub fn caption(&mut self, text: String) {
        self.code.captions.push((self.code.ops.len(), text));
    }

    pub fn select(&mut self, word: usize, continues: bool) {
        self.push(Op::Select { number: self.code.words[word].number, continues });
        self.word = word;
    }

    /// Starts a run of steps that sends nothing unless `guard` holds, and that reads `word`.
    pub fn begin(&mut self, guard: &Guard, inputs: &[Input], word: Option<usize>) {
        self.sought = None;
        if self.is_over() {
            return;
        }
        let start = self.code.ops.len();
        for list in &guard.alternatives {
            for (index, term) in list.iter().enumerate() {
                self.mute_unless(term, inputs, start);
                self.push(Op::Alternative { is_last: index + 1 == list.len() });
            }
        }
        self.mute_unless(&guard.term, inputs, start);
        if let Some(word) = word {
            self.select(word, self.code.ops.len() > start);
        }
    }

    /// `start` is the first step of the run, which alone starts afresh.
    fn mute_unless(&mut self, term: &Term, inputs: &[Input], start: usize) {
        for (&input, ranks) in &term.0 {
            let Input { kind, word, .. } = inputs[input];
            self.select(word, self.code.ops.len() > start);
            for gap in ranks.gaps() {
                // Each of these sets the flag if the input is in the gap.
                if gap.end == 1 << kind.bits() {
                    self.at_least(kind, gap.start);
                } else if gap.start == 0 {
                    self.at_least(kind, gap.end);
                    self.invert();
                } else {
                    self.at_least(kind, gap.start);
                    self.keep(Store::Kept);
                    self.at_least(kind, gap.end);
                    self.test(Source::Kept, |beyond, reached| reached && !beyond);
                }
                self.keep(Store::Mute);
            }
        }
    }

    /// Sets the flag if the selected word, which is a `kind`, has at least the rank `bound`.
    pub fn at_least(&mut self, kind: Type, bound: u64) {
        self.set(bound >> kind.bits() == 0);
        for bit in bound.trailing_zeros() as usize..kind.bits() {
            let logic: Logic = match (bound >> bit & 1 == 1, kind == Type::Signed(bit + 1)) {
                (true, false) => AND,
                (false, false) => OR,
                (true, true) => AND_NOT,
                (false, true) => |flag, negative| flag || !negative,
            };
            self.test(Source::Bit(bit), logic);
        }
    }

    pub fn store(&mut self, store: Store, source: Source, logic: Logic) {
        let truth = (0..4).map(|case| u8::from(logic(case & 2 != 0, case & 1 != 0)) << case).sum();
        self.push(Op::Test { source, truth, store });
    }

    pub fn test(&mut self, source: Source, logic: Logic) {
        self.store(Store::Nowhere, source, logic);
    }

    pub fn set(&mut self, to: bool) {
        self.test(Source::Bit(0), if to { |_, _| true } else { |_, _| false });
    }

    pub fn invert(&mut self) {
        self.test(Source::Bit(0), |flag, _| !flag);
    }

    /// Copies the flag.
    pub fn keep(&mut self, store: Store) {
        self.store(store, Source::Bit(0), |flag, _| flag);
    }

    /// One turn of the ring, which adds `number` if the flag is set. It must follow a test.
    pub fn add(&mut self, number: &BigInt, negate: bool, advance: bool) {
        let digits = format!("{:01$}", number.mod_floor(&ten_to(self.code.digits)), self.code.digits);
        for (place, digit) in digits.bytes().rev().enumerate() {
            self.push(Op::Add { weight: digit - b'0', negate, advance: advance && place == 0 });
        }
    }

    pub fn always_add(&mut self, number: &BigInt) {
        if !number.is_zero() {
            self.set(true);
            self.add(number, false, false);
        }
    }

    /// Leaves the sample's rounded magnitude in the ring. If it can be negative, the flag and `Kept` say so.
    pub fn convert(&mut self, weights: &Weights) {
        let signed = weights.is_signed();
        self.always_add(&if signed { weights.offset.clone() } else { &weights.offset + weights.half() });
        for (bit, weight) in weights.bits.iter().enumerate() {
            let queued = self.code.words[self.word].queued;
            self.test(Source::Bit(if queued { 0 } else { bit }), TAKE);
            self.add(weight, false, queued);
        }
        if signed {
            self.store(Store::Kept, Source::Sign, TAKE);
            // The excess keeps a result that is exactly halfway rounding away from zero.
            self.add(&(1 + weights.excess).into(), true, false);
            self.always_add(&weights.half());
        }
        (0..weights.guard).for_each(|_| self.push(Op::Drop));
        if signed {
            self.test(Source::AnyDigit, TAKE);
            self.store(Store::Kept, Source::Kept, AND);
        }
    }

    pub fn send(&mut self, payload: Payload) {
        self.push(Op::Send { payload, lower: self.chip == 1 });
    }

    fn address(&mut self, (chip, address): (usize, u8)) {
        self.chip = chip;
        self.send(Payload::Instruction(Instruction::SetDdramAddress(address).byte()));
    }

    /// Goes to a cell, into which exactly one `send` must then write. It may change the flag.
    pub fn seek(&mut self, row: usize, col: usize) {
        let (chip, address) = self.geometry.locate(row, col);
        if self.sought.replace((chip, address)) != Some((chip, address + 1)) {
            self.set(true);
            self.address((chip, address));
        }
    }

    /// If the flag is set, writes `codes` into the cells from `col` on.
    pub fn run(&mut self, row: usize, col: usize, codes: &[u8]) {
        self.sought = None;
        self.run_on(row, col, codes);
    }

    /// The same where the cell to their right has just been written. If the flag is set, a mute must follow.
    pub fn run_on(&mut self, row: usize, col: usize, codes: &[u8]) {
        let mut last = self.sought;
        for (offset, &code) in codes.iter().enumerate().rev() {
            let (chip, address) = self.geometry.locate(row, col + offset);
            if last.replace((chip, address)) != Some((chip, address + 1)) {
                self.address((chip, address));
            }
            self.send(Payload::Data(code));
        }
    }

    /// The commands that fill so many cells: one each, and Set Address at the start and at any seam.
    pub fn commands_for(&self, row: usize, col: usize, cells: usize) -> usize {
        let address = |col: usize| usize::from(self.geometry.locate(row, col).1);
        cells + 1 + usize::from(address(col + cells - 1) - address(col) != cells - 1)
    }
}
