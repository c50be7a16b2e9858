//! `boards`

use super::{Status, output};
use crate::synth::Board;
use anyhow::Result;

pub fn run() -> Result<Status> {
    let line = |board: Board| {
        let (tools, lcd) = (board.fpga.toolchain.title(), if board.has_lcd() { ", wired for an LCD" } else { "" });
        format!(
            "{:<16}{:<31}{:<22}{:<9}{tools}{lcd}\n",
            board.name,
            board.title,
            board.fpga.part,
            board.frequency.to_string()
        )
    };
    output::print(&Board::all().map(line).collect::<String>())?;
    Ok(Status::Success)
}
