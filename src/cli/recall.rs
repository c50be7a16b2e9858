//! The options in a core's header, read as the command line that they are.

use super::export::{Export, Form};
use super::verilog;
use crate::device::Language;
use crate::emit::CoreFile;
use crate::files::{read_input, text_of};
use anyhow::{Context, Result};
use clap::Parser;
use std::ffi::OsString;
use std::path::{Path, PathBuf};

#[derive(Parser)]
struct Header {
    #[command(flatten)]
    arguments: verilog::Arguments,
}

/// A core that we wrote.
pub struct Recalled {
    pub file: CoreFile,
    pub bytes: Vec<u8>,
    path: PathBuf,
}

impl Recalled {
    pub fn read(path: &Path) -> Result<Recalled> {
        let bytes = read_input(path)?;
        let file = CoreFile::read(&text_of(&bytes)).with_context(|| path.display().to_string())?;
        Ok(Recalled { file, bytes, path: path.to_owned() })
    }

    /// What writes it again in its place, with all its options and with `template`.
    pub fn export(&self, template: Option<&[String]>) -> Result<(Export, Form)> {
        let mut words: Vec<OsString> =
            vec!["hd44780-hdl".into(), "--output".into(), std::path::absolute(&self.path)?.into()];
        words.extend(self.file.options.iter().map(OsString::from));
        words.extend(template.map(|lines| format!("--panel={}", lines.join("\n")).into()));
        let Header { arguments } = Header::try_parse_from(words)
            .map_err(super::options::first_line)
            .with_context(|| format!("the command in the header of {} is wrong", self.path.display()))?;
        let form = if self.file.language == Language::Vhdl { Form::Vhdl } else { arguments.form()? };
        Ok((arguments.export, form))
    }

    pub fn export_as_it_is(&self) -> Result<Export> {
        Ok(self.export(self.file.template.as_deref())?.0)
    }
}
