//! Which files in a project's folder are its design. design.sh and design.tcl have the same rule.

use crate::device::Language;
use crate::emit::CoreFile;
use crate::files::read_text;
use anyhow::{Context, Result, bail};
use std::path::Path;

/// The sources that are only simulated, besides a user's own benches.
const SIMULATED: [&str; 3] = ["bench", "hd44780_model", "pcf8574_model"];
const BENCH_SUFFIX: &str = "_tb";

/// The language of the file `name`, unless it is no part of a design.
fn language_of(name: &str) -> Option<Language> {
    let name = name.to_lowercase();
    let (stem, ending) = name.rsplit_once('.')?;
    let is_left_out = name.starts_with('.') || SIMULATED.contains(&stem) || stem.ends_with(BENCH_SUFFIX);
    match ending {
        _ if is_left_out => None,
        "v" | "sv" => Some(Language::Verilog),
        "vhd" | "vhdl" => Some(Language::Vhdl),
        _ => None,
    }
}

/// The name and the text of each source in `language` but the file `core`. It refuses a second copy of that.
pub fn user_sources(folder: &Path, core: &str, language: Language) -> Result<Vec<(String, String)>> {
    let entries = std::fs::read_dir(folder).with_context(|| format!("cannot read {}", folder.display()))?;
    let mut paths: Vec<_> = entries.flatten().map(|entry| entry.path()).filter(|path| path.is_file()).collect();
    paths.sort();
    let module = core.rsplit_once('.').map_or(core, |name| name.0);
    let mut sources = Vec::new();
    for path in paths {
        let name = path.file_name().unwrap_or_default().to_string_lossy().into_owned();
        let Some(own) = language_of(&name).filter(|_| name != core) else { continue };
        // One that is too large for us is still lawful, and the tools speak of one that cannot be read.
        let Ok(text) = read_text(&path) else { continue };
        if CoreFile::is_of(&text, module) {
            bail!(
                "\"{name}\" is a second copy of the core. Keep the one that you want as {core}, \
                 and move the other out of this folder"
            );
        }
        if own == language {
            sources.push((name, text));
        }
    }
    Ok(sources)
}
