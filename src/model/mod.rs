//! The LCD as software. It knows only pins and time, and never imports the hardware.

mod chip;
mod diagnosis;
mod findings;
mod glass;
mod lcd;
mod monitor;
mod picture;
mod port;
mod symptoms;

pub use findings::{Group, Violation};
pub use glass::Glass;
pub use lcd::{Lcd, Pins};
pub use port::Access;
