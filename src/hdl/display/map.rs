//! The display core's memory map, and what the LCD needs to hear about each address.

use crate::device::{Geometry, Instruction};

pub const CURSOR: u8 = 0xA0;
pub const CONTROL: u8 = 0xA1;
/// A pass starts here and wraps round to `CONTROL`, so glyphs go out before the text that uses them.
pub const GLYPHS: u8 = 0xC0;

/// Routes that are not Set Address instructions.
pub const ROUTE_CURSOR: u8 = 0x01;
pub const ROUTE_CONTROL: u8 = 0x02;
pub const ROUTE_END: u8 = 0x04;

pub fn holds(geometry: Geometry, address: u8) -> bool {
    usize::from(address) < geometry.cells() || matches!(address, CURSOR | CONTROL | GLYPHS..)
}

/// What the buffer holds at `address` before any write.
pub fn initial(address: u8) -> u8 {
    match address {
        _ if address < CURSOR => b' ',
        CONTROL => 0x04,
        _ => 0,
    }
}

/// The instruction that points `chip` at the home of `address`, or a `ROUTE_` mark, or zero if
/// the address is nothing to that chip.
pub fn route(geometry: Geometry, chip: usize, address: u8) -> u8 {
    let cell = geometry.positions().nth(address.into());
    match (cell.map(|(row, col)| geometry.locate(row, col)), address) {
        (Some((owner, home)), _) if owner == chip => Instruction::SetDdramAddress(home).byte(),
        (_, GLYPHS..) => Instruction::SetCgramAddress(address - GLYPHS).byte(),
        (_, CURSOR) => ROUTE_CURSOR,
        (_, CONTROL) => ROUTE_CONTROL,
        _ if address == CONTROL + 1 => ROUTE_END,
        _ => 0,
    }
}
