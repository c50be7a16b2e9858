//! `build`

use super::options::{ContentOptions, CoreOptions};
use super::{Status, output};
use crate::content::Target;
use crate::device::Language;
use crate::hdl::Content;
use crate::synth::{Built, PinChoice, Wiring, build};
use anyhow::{Result, ensure};
use clap::Args;
use std::path::PathBuf;

const FIVE_VOLTS: &str = "with --busy-flag the LCD drives the data lines, and a 5 V module would destroy iCE40 pins, \
    which take 3.6 V at most; use a 3.3 V module or a level translator, and pull R/W down with 2.2 k";

#[derive(Args)]
pub struct Arguments {
    /// The folder for top.v, top.pcf, top.asc and top.bin
    #[arg(long, value_name = "DIR", default_value = "build")]
    pub out: PathBuf,
    /// Move a signal to a header pin (e=A2) or an FPGA pad (e=pad:M1); repeatable
    #[arg(long, value_name = "SIGNAL=PIN", value_delimiter = ',')]
    pin: Vec<PinChoice>,
    #[command(flatten)]
    content: ContentOptions,
    #[command(flatten)]
    core: CoreOptions,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let Arguments { out, pin, content, core } = arguments;
    let (board, (config, mut warnings)) = (core.board(), core.config(content.core())?);
    let wiring = Wiring::new(&board, &config, content.terminal, pin)?;
    let target = Target::Board { name: board.name, most_words: board.most_words };
    let design = if let Some(template) = content.panel.template(&config, Language::Verilog)? {
        let fix = "`hd44780-hdl new DIR --board B --panel ...` writes a project in which you can";
        ensure!(template.inputs.is_empty(), "nothing here can drive the template's fields; {fix}");
        Content::Panel(template.code)
    } else if content.terminal {
        Content::Terminal
    } else {
        Content::Program(content.assemble(&config, target)?.program)
    };
    warnings.extend(config.busy_flag.then(|| FIVE_VOLTS.to_owned()));
    output::warn(&warnings);

    let Built { cells, rams, mhz } = build(&config, &design, &wiring, out, content.file())?;
    output::print(&format!(
        "Built {} for the {}.\n\
         {} of {} logic cells, {} of {} block RAMs, {mhz:.1} MHz (the clock is {}).\n\n{}\n\
         Also wire the LCD's VSS to ground, VDD to its supply, and V0 to the wiper of a 10 k pot.\n\
         Pull E down with 2.2 k, so that programming the board sends nothing to the LCD.\n",
        out.join("top.bin").display(),
        board.name,
        cells.0,
        cells.1,
        rams.0,
        rams.1,
        config.clock,
        wiring.table()
    ))?;
    Ok(Status::Success)
}
