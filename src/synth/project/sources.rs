//! Which files in a project's folder are its design. design.sh and design.tcl have the same rule.

use crate::device::Language;
use crate::emit::CoreFile;
use crate::files::read_text;
use anyhow::{Context, Result, bail};
use std::path::{Path, PathBuf};

/// The sources that are only simulated, besides a user's own benches.
const SIMULATED: [&str; 3] = ["bench", "hd44780_model", "pcf8574_model"];
const BENCH_PREFIX: &str = "tb_";
const BENCH_SUFFIX: &str = "_tb";
/// Sources at any depth under these are part of the design too.
const SOURCE_FOLDERS: [&str; 2] = ["src", "rtl"];
/// A link can make a folder hold itself.
const DEEPEST: usize = 16;

/// The language of the file `name`, unless it is no part of a design.
fn language_of(name: &str) -> Option<Language> {
    let name = name.to_lowercase();
    let (stem, ending) = name.rsplit_once('.')?;
    let is_left_out = SIMULATED.contains(&stem) || stem.starts_with(BENCH_PREFIX) || stem.ends_with(BENCH_SUFFIX);
    match ending {
        _ if is_left_out => None,
        "v" | "sv" => Some(Language::Verilog),
        "vhd" | "vhdl" => Some(Language::Vhdl),
        _ => None,
    }
}

/// The files in `folder` and in `depth` levels below it, less the hidden ones.
fn files_in(folder: &Path, depth: usize) -> std::io::Result<Vec<PathBuf>> {
    let mut files = Vec::new();
    for entry in
        std::fs::read_dir(folder)?.flatten().filter(|entry| !entry.file_name().to_string_lossy().starts_with('.'))
    {
        let path = entry.path();
        if path.is_file() {
            files.push(path);
        } else if depth > 0 {
            files.extend(files_in(&path, depth - 1).unwrap_or_default());
        }
    }
    files.sort();
    Ok(files)
}

/// The name and the text of each source in `language` but the file `core`. It refuses a second copy of that beside it.
pub fn user_sources(folder: &Path, core: &str, language: Language) -> Result<Vec<(String, String)>> {
    let mut paths = files_in(folder, 0).with_context(|| format!("cannot read {}", folder.display()))?;
    paths.extend(SOURCE_FOLDERS.iter().flat_map(|inner| files_in(&folder.join(inner), DEEPEST).unwrap_or_default()));
    let module = core.rsplit_once('.').map_or(core, |name| name.0);
    let mut sources = Vec::new();
    for path in paths {
        let name = path.strip_prefix(folder).unwrap_or(&path).to_string_lossy().into_owned();
        let file_name = path.file_name().unwrap_or_default().to_string_lossy();
        let Some(own) = language_of(&file_name).filter(|_| name != core) else { continue };
        // One that is too large for us is still lawful, and the tools speak of one that cannot be read.
        let Ok(text) = read_text(&path) else { continue };
        // Older projects do not build their subfolders, and may keep a copy there. In a newer one, design.sh refuses that.
        if name == file_name && CoreFile::is_of(&text, module) {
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
