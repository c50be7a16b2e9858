//! A result as text or JSON, for the command line and the page alike.

pub mod check;
pub mod model;
pub mod verdict;
