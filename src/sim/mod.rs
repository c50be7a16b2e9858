//! Joins the hardware to the model, and writes the waveform.

mod bench;
#[cfg(unix)]
mod live;
mod pace;
mod playback;
mod serial;
mod trace;
mod values;

pub use bench::{Outcome, Setup};
#[cfg(unix)]
pub use live::{Live, in_real_time};
pub use pace::slowed;
pub use playback::{Event, play};
pub use serial::{feed, serial_bytes};
pub use values::show;
