//! The hardware, one block a file. `display`, `panel` and `text` build on `controller`, and
//! `terminal` on `display`. `top` holds the designs for `sim` and `build`.

mod amount;
mod backpack;
mod connect;
mod controller;
mod display;
mod divider;
mod eager;
pub mod host;
mod low_reset;
mod memory;
pub mod pace;
pub mod panel;
mod parts;
mod port;
mod tap;
mod terminal;
pub mod text;
mod top;
mod traced_clock;

pub use amount::{Formula, Term};
pub use backpack::BackpackPins;
pub use connect::connect;
pub use controller::{Controller, Master, Schedule};
pub use display::{Display, heal_period, map};
pub use eager::{Eager, Synchronous};
pub use low_reset::LowReset;
pub(crate) use parts::purpose;
pub use parts::{COUNT, PURPOSE, SYNCHRONISER};
pub use port::{I2cPort, LcdPort};
#[cfg(unix)]
pub use terminal::least_clocks_per_bit;
pub use terminal::{Console, Terminal, slowest_clock};
pub use top::{BoardTop, Content, MOST_WORDS, Program, Show, Word};

use crate::device::Config;
use anyhow::{Result, ensure};

/// Validates `config` for a core with `W` data lines.
pub fn check_width<const W: usize>(config: &Config) -> Result<()> {
    let width = config.bus.width();
    ensure!(W == width, "the core has {W} data lines but `config.bus` says {width}; make them agree");
    config.validate()
}
