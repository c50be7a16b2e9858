//! Where `sync` keeps what it is about to overwrite.

use crate::content::checksum;
use crate::files::Destination;
use anyhow::{Context, Result};
use std::fs;
use std::path::Path;

const FOLDER: &str = "kept";

/// Keeps `bytes` in the project at `project`, and returns the path of the copy from there.
///
/// Its name is `stem` and a checksum. So a text is kept once, and two partners' copies merge with no conflict.
/// It ends in .txt, which no tool takes for a source.
pub fn keep_copy(project: &Path, stem: &str, bytes: &[u8]) -> Result<String> {
    let folder = project.join(FOLDER);
    fs::create_dir_all(&folder)
        .with_context(|| format!("cannot make the folder {}, so nothing was overwritten", folder.display()))?;
    let mut number = checksum(bytes.iter().map(|&byte| byte.into()));
    loop {
        let name = format!("{FOLDER}/{stem}-{number}.txt");
        let path = project.join(&name);
        if path.symlink_metadata().is_err() {
            Destination::new(&path, None)?.write(bytes)?;
            return Ok(name);
        }
        if fs::read(&path).is_ok_and(|kept| kept == bytes) {
            return Ok(name);
        }
        number += 1;
    }
}
