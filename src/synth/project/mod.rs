//! A starter project on its second day: its sources, what its core must fit, and which of the core and `panel.txt` leads.

mod fit;
mod kept;
mod lead;
mod open_ports;
mod sources;
mod user_source;

pub use fit::Fit;
pub use kept::keep_copy;
pub use lead::Lead;
pub use open_ports::check_instances;
pub use sources::user_sources;

/// What the top level, the pins and the bench are made for.
pub const FIT_FILE: &str = "project.txt";
/// The core's template, as a file to edit.
pub const TEXT_FILE: &str = "panel.txt";
/// The template's checksums from when the core and `panel.txt` were last alike.
pub const SUM_FILE: &str = "panel.sum";
/// The wiring, drawn.
pub const PICTURE_FILE: &str = "wiring.svg";
/// What git is to leave out, and how it is to treat the rest.
pub const GIT_FILES: [&str; 2] = [".gitignore", ".gitattributes"];
