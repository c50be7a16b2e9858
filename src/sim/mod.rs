//! Joins the hardware to the model, and writes the waveform.

mod bench;
#[cfg(all(unix, feature = "cli"))]
mod live;
#[cfg(feature = "cli")]
mod pace;
#[cfg(feature = "cli")]
mod playback;
#[cfg(feature = "cli")]
mod run;
#[cfg(feature = "cli")]
mod serial;
mod trace;
#[cfg(feature = "cli")]
mod values;
mod watch;
mod wires;

pub use bench::Bench;
#[cfg(all(unix, feature = "cli"))]
pub use live::{Live, in_real_time};
#[cfg(feature = "cli")]
pub use pace::slowed;
#[cfg(feature = "cli")]
pub use playback::{Event, play};
#[cfg(feature = "cli")]
pub use run::{Outcome, Setup};
#[cfg(feature = "cli")]
pub use serial::{feed, serial_bytes};
#[cfg(feature = "cli")]
pub use values::show;
pub use wires::LcdWires;
