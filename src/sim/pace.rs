//! The clock at which a terminal is simulated when none is given. A serial line takes millions of a board's clocks,
//! and shows the same at a slow one.

use crate::device::{Config, Frequency};
use crate::hdl::{heal_period, slowest_clock};

/// A clock that is chosen for the line's sake is a multiple of this many hertz.
const STEP: u64 = 100_000;

/// `config` at `wanted`, or with none at the slowest clock that keeps up with its line; but faster if repairs need that.
pub fn slowed(config: &Config, wanted: Option<Frequency>) -> Config {
    let slowest = wanted.map_or(slowest_clock(config).as_hz().next_multiple_of(STEP), Frequency::as_hz);
    let choices = [1, 4, 16].map(|times| Config { clock: Frequency::hz(slowest * times), ..*config });
    choices.into_iter().find(|slow| heal_period(slow).is_ok()).unwrap_or(*config)
}
