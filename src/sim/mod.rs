//! Joins the hardware to the model, and writes the waveform.

mod bench;
#[cfg(unix)]
mod live;
mod pace;
mod playback;
mod run;
mod serial;
mod trace;
mod values;
mod watch;
mod wires;

pub use bench::Bench;
#[cfg(unix)]
pub use live::{Live, in_real_time};
pub use pace::slowed;
pub use playback::{Event, play};
pub use run::{Outcome, Setup};
pub use serial::{feed, serial_bytes};
pub use values::show;
pub use wires::LcdWires;
