//! `build`

use super::options::{ContentOptions, CoreOptions, PinOptions};
use super::{Status, output};
use crate::content::Target;
use crate::hdl::Content;
use crate::synth::{build, open_flow};
use anyhow::{Result, anyhow, ensure};
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    /// The folder for top.v, its constraints and the bitstream
    #[arg(long, value_name = "DIR", default_value = "build")]
    pub out: PathBuf,
    #[command(flatten)]
    pins: PinOptions,
    #[command(flatten)]
    content: ContentOptions,
    #[command(flatten)]
    pub core: CoreOptions,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let Arguments { out, pins, content, core } = arguments;
    let (board, (config, mut warnings)) = (core.board(), core.config(content.core())?);
    open_flow(&board, config.clock).map_err(|error| anyhow!("{error}; {}", content.way_to_a_project(&board.name)))?;
    let wiring = pins.wiring(&board, &config, content.terminal, &mut warnings)?;
    let target = Target::Board { name: &board.name, most_words: board.fpga.most_words() };
    let design = if let Some(template) = content.panel.template(&config, None, &mut warnings)? {
        let fix = "`hd44780-hdl new DIR --board B --panel ...` writes a project in which you can";
        ensure!(template.inputs.is_empty(), "nothing here can drive the template's fields; {fix}");
        Content::Panel(template.code)
    } else if content.terminal {
        Content::Terminal
    } else {
        Content::Program(content.assemble(&config, target)?.program)
    };

    output::warn(&warnings);

    let summary = build(&config, &design, &wiring, out, content.file())?.summary(&board, config.clock, out);
    output::print(&format!("{summary}\n{}\n{}", wiring.table(), wiring.advice()))?;
    Ok(Status::Success)
}
