//! Every weight and limit of the search for the pins.
//!
//! What each byte is worth is in `habits`. The property tests in
//! tests/suite/crowds.rs, innocence.rs and spoilers.rs judge a change; `ROUNDS=5000` runs them for longer,
//! and `FIRST_SEED` on other seeds.

pub use crate::check::habits::Points;

/// `worth` if it `is_so`, and else nothing.
pub fn points(is_so: bool, worth: Points) -> Points {
    if is_so { worth } else { 0.0 }
}

/// What a signal's name says.
pub mod name {
    use super::Points;

    /// E, RS, RW or DB: few other things are called that.
    pub const OWN: Points = 6.0;
    /// `enable`, `data` or `scl`: any design may have one.
    pub const COMMON: Points = 4.0;
    /// `D4`: an analyser calls any channel that.
    pub const CHANNEL: Points = 2.0;
    /// More, if the name has `lcd` or the like in it.
    pub const LCD: Points = 4.0;
    /// The user's word in `--map` is as good as the best of names.
    pub const MAPPED: Points = OWN + LCD;
    /// One word of the name is not understood.
    pub const UNKNOWN_WORD: Points = -4.0;
    /// The name is of an input, which may show only what the other end does.
    pub const INPUT: Points = -2.0;
    /// A name for another pin counts against a signal, by as much as it is stronger than this.
    pub const MEANINGLESS: Points = CHANNEL;
    /// A clock pulses as E does, and has far more chances to meet sensible data.
    pub const CLOCK_AS_E: Points = -10.0;

    /// E, RS and the data lines are a set if each has a name and they come to this: `en`, `rs` and `d4`.
    pub const SET: Points = 12.0;
    /// A set may span scopes only if each of its names is this good.
    pub const SET_APART: Points = COMMON + LCD;
    /// From here on a set is no guess: wrong traffic on it is a fault, and no reason to look elsewhere.
    pub const CERTAIN: Points = 14.0;
}

/// How the signals lie.
pub mod layout {
    use super::Points;

    /// The data lines are some of a vector or of a numbered row, and not all of it.
    pub const PART_OF_A_ROW: Points = -2.0;
    /// They are in a row, but from high to low.
    pub const BACKWARDS: Points = -4.0;
    /// They are in no order, which happens on an analyser and seldom in a design.
    pub const SCATTERED: Points = -10.0;
    /// Just one scattered line moves during E's pulses. Noise does that, and no driver.
    pub const RESTLESS_LINE: Points = -12.0;
    /// For each of RS and the data lines whose name goes with E's.
    pub const KIN: Points = 2.0;
    /// For each pin that is not in E's scope.
    pub const APART: Points = -8.0;
    /// The master's own output is the best view of the data lines if its enable is there too, and otherwise a poor one.
    pub const OUTPUT_WITH_ENABLE: Points = 4.0;
    pub const OUTPUT_ALONE: Points = -2.0;
    /// An R/W with no name that is high before nearly every byte, or for a busy flag at the end; and one that is not, and so only hides writes.
    pub const POLLS: Points = 4.0;
    pub const STRAY_READS: Points = -5.0;
    /// The share that counts as nearly every one.
    pub const NEARLY_ALL: f32 = 0.8;
    /// The fewest bytes that show that; and the reads at the end that show a wait for a flag which never clears.
    pub const POLLED_BYTES: usize = 3;
    pub const ENDLESS_POLLS: usize = 16;
    /// For each of E, RS and the data lines that lies deeper than some believable E: pins are at the top, and
    /// what looks like them further in is a copy or a part. Then for each level more.
    pub const INSIDE: Points = -12.0;
    pub const EACH_LEVEL: Points = -2.0;

    /// Any chip has SCL and SDA. But an LCD's start-up on them is on its way out of the design, as is what goes to
    /// an expander's address; so they outweigh parallel pins, which may be the backpack's own.
    pub const I2C_START_UP: Points = 24.0;
    pub const I2C_EXPANDER: Points = 12.0;
    /// The lines show ACKs, so they are the bus and not just the master's drives.
    pub const I2C_ANSWERED: Points = 4.0;
}

/// In guessing what a stuck line should have carried.
pub mod guess {
    use super::Points;

    /// A driver would sooner send a new setting than the same again. It is just over the step from a usual instruction to a common one.
    pub const REPEATED_SETTING: Points = -1.1;
    /// No driver sends text before its start-up.
    pub const EARLY_TEXT: Points = crate::check::habits::JUNK;
}

/// What all the traffic says.
pub mod traffic {
    use super::Points;

    /// What undoing a fault in the wires must gain, for the wire to be likelier at fault than the driver.
    pub const WIRE_FAULT: Points = 8.0;
    /// Traffic convinces if it beats luck by this much.
    pub const OVER_LUCK: Points = 10.0;
    /// Luck is the logarithm of the guesses that could be made. These are the choices of a net, E and RS; and what
    /// each scattered line adds.
    pub const FREE_CHOICES: Points = 2.0;
    pub const EACH_SCATTERED_LINE: Points = 2.0;
    /// Polls pass for instructions when R/W is missed, so traffic that has them as polls gets this more.
    pub const POLLED: Points = 14.0;
    /// The bytes of one recording are not independent, so a shortfall against the best traffic counts by its
    /// logarithm: this much for each doubling, from `SHORTFALL_UNIT` on.
    pub const EACH_DOUBLING: Points = -4.0;
    pub const SHORTFALL_UNIT: Points = 2.0;
    /// The most that wrong traffic counts against pins that are named as a set.
    pub const WORST_FOR_A_SET: Points = -16.0;
    /// Neither names nor traffic make it believable.
    pub const UNSUPPORTED: Points = -10.0;
}

/// What the model says, and who then wins.
pub mod trial {
    use super::Points;

    /// For each cause that it finds: most drivers are right, and few have two mistakes.
    pub const EACH_CAUSE: Points = -6.0;
    /// No character reaches the LCD. A wrong RS or R/W hides text far more often than a driver has none.
    pub const NO_TEXT: Points = -6.0;
    /// For each set-up or hold time that is not kept. A signal that is no pin moves when it likes.
    pub const EACH_LIMIT: Points = -1.0;
    /// A candidate this far behind is not played. If one that is nearer is sound, the driver is not called broken.
    pub const PLAUSIBLE: Points = 12.0;
    /// A candidate this far behind, once played, is no rival.
    pub const CLEAR_LEAD: Points = 4.0;
}

/// Which signals are tried first, where there are too many to try all. These decide nothing else.
pub mod promise {
    use super::Points;

    /// E's pulses are of one length, within this factor; and its gaps are uneven, by at least this one.
    pub const EVEN_PULSES: Points = 6.0;
    pub const EVEN_WITHIN: u64 = 2;
    pub const UNEVEN_GAPS: Points = 2.0;
    pub const UNEVEN_BY: u64 = 8;
    /// For each level that E lies down.
    pub const EACH_LEVEL: Points = -4.0;
    /// RS, R/W or a scattered line is in E's scope; its name goes with E's.
    pub const BESIDE: Points = 8.0;
    pub const KIN: Points = 2.0;
    /// RS is low for the first writes; it is high for some writes on end.
    pub const LOW_AT_FIRST: Points = 4.0;
    pub const HAS_TEXT: Points = 2.0;
    /// A read comes shortly before every write, as when each byte is polled for; less in proportion. As much
    /// again if the reads come regularly.
    pub const POLLS: Points = 4.0;
    /// A signal with no name is tried as R/W only if that is so of this share of the writes.
    pub const LEAST_POLLED: f32 = 0.5;
    /// For a row, each point of its name and layout is worth this many for its first bytes, which are so few.
    pub const ROW_LAYOUT: Points = 8.0;
    /// A scattered line moves; it is a signal of its own, and not a bit of a vector.
    pub const MOVES: Points = 4.0;
    pub const SINGLE: Points = 1.0;
    /// RS or R/W is a signal of its own, or in E's vector. Other vectors' bits are many, and are mostly data.
    pub const CONTROL: Points = 6.0;
}

/// Bounds on the time that the search takes.
pub mod most {
    /// The signals that are tried as E, and those of them for which scattered lines are sought.
    pub const ENABLES: usize = 48;
    pub const SCATTERED_ENABLES: usize = 8;
    /// The bits in a scope that is still searched for a second LCD when one has been found. A flattened design has more.
    pub const NEIGHBOURS: usize = 1000;
    /// For each E, the signals tried as R/W; and for each of those, as RS and as the data lines.
    pub const READ_LINES: usize = 6;
    pub const SELECTS: usize = 8;
    pub const ROWS: usize = 8;
    /// The signals among which scattered lines are sought; the guesses kept after each line, and at the end.
    pub const LOOSE_LINES: usize = 14;
    pub const SCATTERED_KEPT: usize = 48;
    pub const SCATTERED_TRIED: usize = 6;
    /// The signals tried as SCL, and as SDA.
    pub const I2C_LINES: usize = 32;
    /// The changes that show whether two lines are an I2C bus, and those that are then read.
    pub const I2C_GLANCE: usize = 200;
    pub const I2C_CHANGES: usize = 20_000;
    /// The pulses that show a signal's shape, and the writes that are scored.
    pub const PULSES: usize = 24;
    pub const WRITES: usize = 256;
    pub const SCATTERED_WRITES: usize = 96;
    /// The candidates that are played into the model, and the changes of each pin that they are played for.
    pub const PLAYED: usize = 12;
    pub const PLAYED_CHANGES: usize = 8000;
}
