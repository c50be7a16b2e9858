//! Replays a simulation dump or a logic-analyser capture into the LCD model, and says what is wrong.

mod backpack;
mod cause;
mod diagnosis;
mod formats;
mod levels;
mod link;
mod mapping;
mod mistakes;
mod miswiring;
mod names;
mod nets;
mod options;
mod pinout;
mod placement;
mod player;
mod replay;
mod search;
mod sense;
mod tape;
mod timebase;
mod verdict;
mod wire;

pub use mapping::Mapping;
pub use options::ReplayOptions;
pub use replay::{Replay, replay};
pub use verdict::Verdict;
