//! Joins the hardware to the model, and writes and reads waveforms.

mod bench;
#[cfg(unix)]
mod live;
mod playback;
mod serial;
mod trace;
mod waveform;

pub use bench::{Outcome, Setup};
#[cfg(unix)]
pub use live::{Live, in_real_time};
pub use playback::{Event, play};
pub use serial::{feed, serial_bytes};
pub use waveform::{Mapping, Replay, ReplayOptions, replay};
