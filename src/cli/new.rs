//! `new`

use super::options::{CoreOptions, NoHost, PanelOptions, PinOptions};
use super::{Status, output};
use crate::content::{Template, as_template};
use crate::device::{Core, Language};
use crate::files::create_all;
use crate::synth::project::GIT_FILES;
use crate::synth::{Sheet, Starter, counter_template};
use anyhow::{Result, ensure};
use clap::Args;
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    /// The project's folder; nothing in it is overwritten
    #[arg(value_name = "DIR")]
    pub folder: PathBuf,
    /// verilog or vhdl
    #[arg(long, default_value = "verilog")]
    language: Language,
    #[command(flatten)]
    panel: PanelOptions,
    /// Fixed text to show; a newline or \n starts a row, and long rows wrap
    #[arg(long, allow_hyphen_values = true, group = "content")]
    text: Option<String>,
    /// Show what arrives on the serial port
    #[arg(long, group = "content")]
    terminal: bool,
    #[command(flatten)]
    pins: PinOptions,
    #[command(flatten)]
    core: CoreOptions,
    #[command(flatten)]
    host: NoHost,
}

/// What `new` makes.
pub struct Project {
    pub files: Vec<(String, String)>,
    pub sheet: Sheet,
    pub advice: String,
    pub warnings: Vec<String>,
}

pub fn project(arguments: &Arguments) -> Result<Project> {
    let &Arguments { language, ref panel, ref text, terminal, ref pins, ref core, .. } = arguments;
    ensure!(core.board.is_some(), "say which board you have, as in --board basys3; `hd44780-hdl boards` lists them");
    let (board, (config, mut warnings)) =
        (core.board(), core.config(if terminal { Core::Terminal } else { Core::Panel })?);
    let template = match panel.template(&config, Some(language), &mut warnings)? {
        None if !terminal => {
            let fixed = text.as_deref().map(|text| as_template(text, &config)).transpose()?;
            Some(Template::new(&fixed.unwrap_or_else(|| counter_template(config.geometry)), &config)?)
        }
        given => given,
    };
    let wiring = pins.wiring(&board, &config, terminal, &mut warnings)?;
    let starter = Starter { wiring: &wiring, config: &config, template: template.as_ref(), language };
    let files = starter.files()?;
    warnings.extend(starter.warnings()?);
    Ok(Project { files, sheet: wiring.sheet(), advice: wiring.advice(), warnings })
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let Project { mut files, sheet, advice, mut warnings } = project(arguments)?;
    // A folder that is a repository already has its own.
    let is_there = |name: &str| GIT_FILES.contains(&name) && arguments.folder.join(name).symlink_metadata().is_ok();
    for (name, text) in files.extract_if(.., |file| is_there(&file.0)) {
        warnings.push(format!("{name} was there already, and is left as it is; add these lines to it:\n{text}"));
    }
    create_all(&arguments.folder, &files)?;
    output::warn(&warnings);
    let names: Vec<&str> = files.iter().map(|file| file.0.as_str()).collect();
    output::print(&format!(
        "Wrote {} for the {}: {}.\n\n{}\n{advice}\nIts README says how to simulate and build it, with `make` or without.\n",
        arguments.folder.display(),
        arguments.core.board().title,
        names.join(", "),
        sheet.table(),
    ))?;
    Ok(Status::Success)
}
