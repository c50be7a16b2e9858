//! What passes between any bus's adapter and either core's registers.
//!
//! An adapter raises `write` or `read`, or both, and holds what goes with it until `written` or
//! `answered`, which last one clock. Until `busy` it may think better of it.

use crate::device::Geometry;
use rust_hdl::prelude::*;

/// The byte address of the status word.
pub const STATUS: u64 = 0x100;

/// Addresses count words.
#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Request {
    pub write: Bit,
    pub read: Bit,
    pub write_address: Bits<7>,
    pub read_address: Bits<7>,
    pub strobes: Bits<4>,
    pub data: Bits<32>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, LogicStruct)]
pub struct Reply {
    pub busy: Bit,
    pub written: Bit,
    pub answered: Bit,
    /// Steady from `answered` until the next read.
    pub data: Bits<32>,
}

/// The part of the status word that never changes.
pub fn size_word(geometry: Geometry) -> u64 {
    (geometry.rows() << 16 | geometry.cols() << 8) as u64
}
