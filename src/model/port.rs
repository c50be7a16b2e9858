//! A chip's side of the bus: nibble pairing, the busy time, and what it answers to a read.

use super::chip::Chip;
use super::symptoms::Symptoms;
use crate::device::{Bus, Config, Frequency, Instruction, Rule, Time};

/// What a real chip is busy for, power-on first.
pub const EVERY_WAIT: &[Rule] = &[Rule::PowerOn, Rule::Clear, Rule::Exec];
/// The chip's own reset after power-on.
pub const POWER_ON_RESET: Time = Time::ms(10);
/// The datasheet gives execution times at this oscillator frequency; they scale with it.
pub const NOMINAL_OSCILLATOR: Frequency = Frequency::khz(270);
const NOMINAL_EXEC: Time = Time::us(37);
const NOMINAL_CLEAR: Time = Time::us(1520);

/// One whole byte that reached a chip or was read from it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Access {
    /// The fall of its last E pulse.
    pub time: Time,
    /// 1 for the lower half of a 40x4, else 0.
    pub chip: usize,
    /// What it meant; `None` for the byte 0x00, which is no instruction.
    pub instruction: Option<Instruction>,
    /// The byte written or read.
    pub byte: u8,
    /// The chip was busy, so nothing happened.
    pub lost: bool,
    /// One pulse on four lines while the chip was in 8-bit mode, so the pull-ups gave the low half.
    pub(super) half: bool,
    /// What it means to this kind of chip, if that is not what it means to an HD44780.
    pub(super) own: Option<&'static str>,
    pub(super) forbidden: bool,
}

impl std::fmt::Display for Access {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.instruction {
            _ if self.own.is_some() => write!(f, "{}", self.own.unwrap_or_default()),
            None => write!(f, "0x00, no instruction"),
            Some(Instruction::FunctionSet { eight_bit, .. }) if self.half => {
                write!(f, "Wake-up {:#x}: {}-bit mode", self.byte >> 4, if eight_bit { 8 } else { 4 })
            }
            Some(Instruction::ReadStatus) if self.byte >= 0x80 => write!(f, "Read status: busy"),
            Some(Instruction::ReadStatus) => write!(f, "Read status: ready, address {:#04x}", self.byte),
            Some(Instruction::ReadData) => write!(f, "Read data: {:#04x}", self.byte),
            Some(other) => write!(f, "{other}"),
        }?;
        write!(f, "{}", if self.lost { " (lost: the LCD was busy)" } else { "" })
    }
}

/// The pins during an E pulse, with `db` as DB7 to DB0.
#[derive(Clone, Copy, PartialEq)]
pub struct Pulse {
    pub rs: bool,
    pub rw: bool,
    pub db: u8,
}

impl Pulse {
    pub fn is_status_read(self) -> bool {
        self.rw && !self.rs
    }
}

#[derive(Clone, Copy)]
struct FirstNibble {
    pulse: Pulse,
    time: Time,
    busy: bool,
}

#[derive(Clone)]
pub struct Port {
    pub chip: Chip,
    pub symptoms: Symptoms,
    pub oscillator: Frequency,
    pub busy_until: Time,
    /// The waits that it needs; a real chip needs all three.
    pub busy_for: &'static [Rule],
    /// The rule that covers the present busy time.
    busy_with: Rule,
    /// What a status read shows of the address counter until tADD has passed.
    old_counter: u8,
    first: Option<FirstNibble>,
    /// The byte being read, fixed as E first rose: watching the flag with E high shows nothing.
    answer: u8,
    last_byte: Time,
    /// Only four data lines are wired.
    four: bool,
    /// Instruction nibbles of zero in a row.
    zeros: u8,
}

impl Port {
    /// A chip that gets power at `now`.
    pub fn new(config: &Config, now: Time, oscillator: Frequency) -> Port {
        Port {
            chip: Chip::new(config.chip),
            four: config.bus == Bus::Four,
            zeros: 0,
            symptoms: Symptoms::default(),
            oscillator,
            busy_until: now + POWER_ON_RESET,
            busy_for: EVERY_WAIT,
            busy_with: Rule::PowerOn,
            old_counter: 0,
            first: None,
            answer: 0,
            last_byte: now,
        }
    }

    pub fn mid_byte(&self) -> bool {
        self.first.is_some()
    }

    pub fn rise(&mut self, now: Time, pulse: Pulse) {
        if self.first.is_some_and(|first| first.pulse.rw) {
            return;
        }
        let settled = now >= self.busy_until + Time::ps(self.oscillator.time(3).as_ps() / 2);
        let counter = if settled { self.chip.counter } else { self.old_counter };
        self.answer = match (pulse.rs, now < self.busy_until) {
            (false, busy) => u8::from(busy) << 7 | counter,
            (true, false) => self.chip.prefetch,
            (true, true) => !self.chip.prefetch,
        };
    }

    /// What the chip puts on DB7 to DB0 during this pulse of a read.
    pub fn output(&self) -> u8 {
        match (self.chip.eight_bit, self.first) {
            (true, _) => self.answer,
            (false, None) => self.answer | 0x0F,
            (false, Some(_)) => self.answer << 4 | 0x0F,
        }
    }

    /// Takes the pulse that ends at `now`, which may in truth be up to `doubt` later.
    pub fn fall(&mut self, now: Time, doubt: Time, pulse: Pulse, chip: usize) -> Option<Access> {
        if !pulse.rw {
            self.symptoms.note_write(now, pulse.rs, if self.four { pulse.db & 0xF0 } else { pulse.db });
        }
        self.symptoms.note_pulse(now, pulse.rs, pulse.rw);
        if pulse.is_status_read() && !self.mid_byte() && pulse.db < 0x80 {
            // A recorded LCD may be quicker than this one, and the master rightly believed it.
            self.busy_until = self.busy_until.min(now);
        }
        let mut busy = now + doubt < self.busy_until;
        let (mut byte, quirks, half) = (pulse.db, self.chip.kind.quirks(), self.four && self.chip.eight_bit);
        let is_instruction = !pulse.rs && !pulse.rw;
        self.zeros = if is_instruction && byte < 0x10 && !busy { self.zeros.saturating_add(1) } else { 0 };
        if self.four && quirks.sync_zeros.is_some_and(|zeros| self.zeros >= zeros || half && self.zeros > 0) {
            (self.first, self.chip.eight_bit, self.last_byte) = (None, true, now);
            self.symptoms.was_woken |= quirks.sync_zeros == Some(self.zeros);
            let own = Some("Zero nibble, to regain phase");
            return Some(Access {
                time: now,
                chip,
                instruction: None,
                byte: 0,
                lost: false,
                half,
                own,
                forbidden: false,
            });
        }
        if half && quirks.sync_zeros.is_some() && is_instruction && byte >> 4 == 0x2 {
            // The datasheet's own way into 4-bit mode sets nothing else.
            byte = Instruction::FunctionSet {
                eight_bit: false,
                two_lines: self.chip.two_lines,
                tall_font: self.chip.tall_font,
            }
            .byte();
        }
        if !self.chip.eight_bit {
            let Some(first) = self.first.take() else {
                self.first = Some(FirstNibble { pulse, time: now, busy });
                return None;
            };
            let mismatched = (first.pulse.rs, first.pulse.rw) != (pulse.rs, pulse.rw);
            let is_first_data = pulse.rs && !self.symptoms.any_data;
            self.symptoms.note_pair(now, mismatched, is_first_data, first.time - self.last_byte, now - first.time);
            byte = first.pulse.db & 0xF0 | pulse.db >> 4;
            busy |= first.busy && !first.pulse.is_status_read();
        }
        self.last_byte = now;

        let instruction = Instruction::decode(pulse.rs, pulse.rw, byte);
        let (lost, mut own) = (busy && !pulse.is_status_read(), None);
        if lost {
            self.symptoms.note_lost(now, self.busy_with);
        } else if !pulse.is_status_read() {
            let slow = instruction.is_some_and(Instruction::is_slow);
            let (nominal, rule) = if slow { (NOMINAL_CLEAR, Rule::Clear) } else { (NOMINAL_EXEC, Rule::Exec) };
            let scaled = (nominal * NOMINAL_OSCILLATOR.as_hz()).as_ps() / self.oscillator.as_hz();
            let scaled = quirks.waits.iter().find(|wait| wait.0 == rule).map_or(scaled, |wait| wait.1.as_ps());
            (self.busy_until, self.busy_with) =
                (now + Time::ps(if self.busy_for.contains(&rule) { scaled } else { 0 }), rule);
            self.old_counter = self.chip.counter;
            if pulse.rw && byte != self.answer && byte.is_ascii_graphic() {
                self.symptoms.foreign_reads.note(now);
            }
            own = is_instruction.then(|| self.chip.execute_own(byte)).flatten();
            self.symptoms.note_byte(now, byte);
            if let Some(instruction) = instruction.filter(|_| own.is_none()) {
                self.symptoms.any_whole_function_set |= !half && matches!(instruction, Instruction::FunctionSet { .. });
                self.symptoms.note_instruction(now, &self.chip, instruction);
                self.chip.execute(instruction);
            }
        }
        if pulse.is_status_read() {
            self.symptoms.note_poll(now, byte >= 0x80);
        }
        Some(Access {
            time: now,
            chip,
            instruction,
            byte,
            lost,
            half,
            own,
            forbidden: is_instruction && self.chip.forbids(byte, self.four),
        })
    }

    /// Executes `instruction` with no pins and no busy time.
    pub fn inject(&mut self, instruction: Instruction) {
        if instruction.rs() || self.chip.execute_own(instruction.byte()).is_none() {
            self.chip.execute(instruction);
        }
        self.old_counter = self.chip.counter;
        self.first = self.first.filter(|_| !self.chip.eight_bit);
    }
}
