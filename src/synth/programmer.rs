//! The tools that write a bitstream to a board.

use super::facts::from_text;
use super::tool::{Tool, variable};
use super::toolchain::Toolchain;
use anyhow::{Context, Error, Result, bail, ensure};
use serde::Deserialize;
use std::path::Path;

#[derive(Clone, Debug)]
pub struct Programmer {
    pub tool: &'static str,
    /// openFPGALoader's name for the board.
    board: Option<String>,
}

from_text!(Programmer, |text| match text.to_lowercase().split(':').collect::<Vec<_>>()[..] {
    ["iceprog"] => Ok(Programmer { tool: "iceprog", board: None }),
    ["icesprog"] => Ok(Programmer { tool: "icesprog", board: None }),
    ["openfpgaloader", board]
        if board.starts_with(char::is_alphanumeric)
            && board.chars().all(|c| c.is_ascii_alphanumeric() || "_-".contains(c)) =>
    {
        Ok(Programmer { tool: "openFPGALoader", board: Some(text[text.len() - board.len()..].to_owned()) })
    }
    _ => bail!("{text:?} is no programmer; write \"iceprog\", \"icesprog\" or \"openFPGALoader:BOARD\""),
});

/// Where a bitstream goes.
#[derive(Clone, Copy, PartialEq)]
pub enum Memory {
    Flash,
    /// The FPGA alone, until it loses power.
    Fpga,
}

impl Programmer {
    /// Words with spaces between them; `None` if it cannot do that. iceprog reads the flash back by itself.
    ///
    /// An iCE40 board must be rewired or have its jumpers moved before its FPGA can be loaded alone.
    pub fn arguments(&self, toolchain: Toolchain, memory: Memory) -> Option<String> {
        let options = match (&self.board, toolchain, memory) {
            (None, _, Memory::Fpga) | (_, Toolchain::Ice40, Memory::Fpga) => return None,
            (None, ..) => String::new(),
            (Some(board), Toolchain::Ice40, _) => format!("-b {board} --verify "),
            (Some(board), _, Memory::Flash) => format!("-b {board} -f --verify "),
            (Some(board), _, Memory::Fpga) => format!("-b {board} "),
        };
        Some(options + toolchain.bitstream())
    }
}

/// Programs a board with the bitstream in `folder`, by the first of `programmers` whose variable
/// is set, or else that is installed. `show` gets its output.
pub fn program(
    programmers: &[Programmer],
    toolchain: Toolchain,
    memory: Memory,
    folder: &Path,
    show: &dyn Fn(&str),
) -> Result<()> {
    let mut programmers: Vec<&Programmer> = programmers.iter().collect();
    programmers.sort_by_key(|programmer| std::env::var_os(variable(programmer.tool)).is_none());
    for programmer in &programmers {
        let arguments = programmer.arguments(toolchain, memory);
        let arguments = arguments.context("this board is loaded only through its flash; leave out --no-flash")?;
        let Some(tool) = Tool::look_for(programmer.tool)? else { continue };
        show(&format!("\nProgramming with {}.\n", tool.name));
        let hint = "the board was not programmed; check that it is plugged in and that you may use its USB device";
        let log = tool.watch(folder, &arguments.split(' ').collect::<Vec<_>>(), show).context(hint)?;
        // openFPGALoader can print `Fail` and still exit with 0.
        let complains = |line: &&str| ["fail", "error"].iter().any(|word| line.to_lowercase().contains(word));
        let complaint = log.split(['\n', '\r']).find(complains);
        ensure!(complaint.is_none(), "{hint}: {} said {:?}", tool.name, complaint.unwrap_or_default().trim());
        return Ok(());
    }
    let names: Vec<&str> = programmers.iter().map(|programmer| programmer.tool).collect();
    let variables = names.iter().map(|name| variable(name)).collect::<Vec<_>>().join(" or ");
    match names[..] {
        [] => bail!("the board's file names no programmer; add one, or load {} yourself", toolchain.bitstream()),
        ["icesprog"] => {
            bail!("icesprog was not found; set ICESPROG to its path, or copy top.bin to the board's iCELink drive")
        }
        [name] => bail!("{name} was not found; install it, or set {variables} to its path"),
        _ => bail!("neither {} was found; install one, or set {variables} to its path", names.join(" nor ")),
    }
}
