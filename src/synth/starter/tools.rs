//! The parts of a starter's Makefile, scripts and README that depend on its FPGA, its tools and its programmers.

use crate::device::Frequency;
use crate::fill::Blanks;
use crate::synth::board::Board;
use crate::synth::programmer::{Memory, Programmer};
use crate::synth::tool::{other_names, variable};
use crate::synth::toolchain::{Fpga, GOWIN_YOSYS, OLD_YOSYS_FIX, OpenFlow, Toolchain};

pub fn describe(blanks: &mut Blanks, board: &Board, clock: Frequency) {
    let toolchain = board.fpga.toolchain;
    blanks.note(toolchain.name(), true);
    blanks.set("TOOLS", toolchain.title());
    blanks.set("PINS", toolchain.constraint_file());
    blanks.set("BITSTREAM", toolchain.bitstream());
    blanks.note("sdc", matches!(toolchain, Toolchain::Gowin | Toolchain::Quartus));
    blanks.note("other_pins", board.other_pins.is_some());
    blanks.set("OTHER_PINS", board.other_pins.as_deref().unwrap_or_default());
    part(blanks, &board.fpga);
    if let Some(flow) = board.fpga.open_flow(clock) {
        open_flow(blanks, toolchain, flow);
    }
    programmers(blanks, board);
}

fn part(blanks: &mut Blanks, Fpga { part, family, .. }: &Fpga) {
    blanks.set("PART", part);
    blanks.set("FAMILY", family);
    let words: Vec<&str> = part.split('-').collect();
    for (blank, word) in ["DEVICE", "PACKAGE", "SPEED"].into_iter().zip(&words) {
        blanks.set(blank, word);
    }
    // Gowin's own name for a device is its part's series with its family's size.
    let size = family.rsplit('-').next().unwrap_or_default();
    blanks.set("GOWIN_DEVICE", format!("{}-{size}", words[0]).to_uppercase());

    for (fact, name) in [("max10", "MAX 10"), ("cyclone2", "Cyclone II"), ("cyclone3", "Cyclone III")] {
        blanks.note(fact, family.eq_ignore_ascii_case(name));
    }
    blanks.note("spartan3", part.to_lowercase().starts_with("xc3s"));
    blanks.note("gw5a", family.to_uppercase().starts_with("GW5A"));
}

/// The Makefile finds a tool as the binary does: by its variable, then by each of `names`.
fn finding(tool: &str, names: &[String]) -> String {
    let tries: String = names.iter().map(|name| format!("command -v {name} || ")).collect();
    format!("{} ?= $(shell {tries}echo {tool})", variable(tool))
}

fn open_flow(blanks: &mut Blanks, toolchain: Toolchain, flow: OpenFlow) {
    let mut yosys = other_names("yosys");
    if toolchain == Toolchain::Gowin {
        // A distribution's own Yosys may be too old.
        yosys.reverse();
    }
    let mut found = vec![finding("yosys", &yosys)];
    for (blank, plain, (tool, arguments)) in
        [("ROUTE", "PLAIN_ROUTE", flow.router), ("PACK", "PLAIN_PACK", flow.packer)]
    {
        blanks.set(plain, format!("{tool} {arguments}"));
        found.push(finding(tool, &other_names(tool)));
        blanks.set(blank, format!("\"$({})\" {arguments}", variable(tool)));
    }
    blanks.note("open", true);
    blanks.set("FIND_TOOLS", found.join("\n"));
    blanks.set("ROUTED", flow.routed);
    blanks.set("SYNTHESIS", flow.synthesis);
    blanks.set("GOWIN_YOSYS", GOWIN_YOSYS);
    blanks.set("OLD_YOSYS_FIX", OLD_YOSYS_FIX);
}

fn programmers(blanks: &mut Blanks, board: &Board) {
    blanks.note("flashing", board.flashing.is_some());
    blanks.set("FLASHING", board.flashing.as_deref().unwrap_or_default());
    blanks.set("PROGRAMMERS", Vec::from_iter(board.programmers.iter().map(|one| one.tool)).join(" or "));
    for (fact, blank, memory) in [("programmer", "PROGRAM", Memory::Flash), ("loads", "LOAD", Memory::Fpga)] {
        let command = |one: &Programmer| {
            Some((one.tool, format!("{} {}", one.tool, one.arguments(board.fpga.toolchain, memory)?)))
        };
        let commands: Vec<(&str, String)> = board.programmers.iter().filter_map(command).collect();
        blanks.note(fact, !commands.is_empty());
        if let (Memory::Flash, Some((_, first))) = (memory, commands.first()) {
            blanks.set("PLAIN_PROGRAM", first);
        }
        match &commands[..] {
            // Before 4.3, make finds the shell's `command` only in a line that plainly needs a shell.
            [(tool, first), (_, second), ..] => {
                blanks.set(blank, format!("$(if $(shell command -v {tool} || true),{first},{second})"))
            }
            [(_, only)] => blanks.set(blank, only),
            [] => {}
        }
    }
}
