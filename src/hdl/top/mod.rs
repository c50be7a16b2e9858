//! The complete designs that `sim` runs and `build` turns into bitstreams.

mod board;
mod player;
mod program;
mod show;

pub use board::{BoardTop, Content};
pub use program::{MOST_WORDS, Program, Word};
pub use show::Show;
