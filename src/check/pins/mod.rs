//! The second stage: finds the LCD among a recording's signals.
//!
//! 1. `survey` keeps the opening of each signal, and `names` says what its name suggests.
//! 2. `parallel` and `i2c` list the candidates, with their evidence: names, layout, and the likeness of their bytes to a driver's.
//! 3. `ranking` has the plausible ones played into the model, and chooses.
//!
//! `weights` has every other number that they use.

mod candidate;
mod controls;
mod faults;
mod i2c;
mod layout;
mod map;
mod names;
mod parallel;
mod pinout;
mod ranking;
mod rows;
mod scatter;
mod survey;
mod unknowns;
mod weights;

pub use faults::{Order, WireFault, reorder};
pub use i2c::port_writes;
pub use map::{Map, Mapping};
pub use names::{Role, Side, hint, mark_shared_prefixes};
pub use pinout::{Pinout, Playback, is_vector};
pub use ranking::{Hearing, Ranking, rank};
pub use survey::{Net, Survey};
pub use unknowns::{Lines, Unknowns};
pub use weights::most;
