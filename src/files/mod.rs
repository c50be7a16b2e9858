//! Reads users' files as they are really saved, and writes ours without losing any of theirs.

mod shared;

pub use shared::{Reader, SharedFile};

use anyhow::{Context, Result, bail, ensure};
use std::fs::{self, File};
use std::io::{self, BufRead, Read, Write};
use std::path::{Component, Path, PathBuf};
use tempfile::{NamedTempFile, TempPath};

/// The most that a script or a serial input may hold.
pub const MOST_INPUT_BYTES: u64 = 4 << 20;

/// Reads a whole file; `-` is standard input.
pub fn read_input(path: &Path) -> Result<Vec<u8>> {
    let cannot = || format!("cannot read {}", path.display());
    let source: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path).with_context(cannot)?) };
    let mut bytes = Vec::new();
    source.take(MOST_INPUT_BYTES + 1).read_to_end(&mut bytes).with_context(cannot)?;
    ensure!(bytes.len() as u64 <= MOST_INPUT_BYTES, "{} is over the limit of 4 MiB; shorten it", path.display());
    Ok(bytes)
}

/// Reads a whole text file, however it was saved. Its lines end in LF, and what is not valid is U+FFFD.
pub fn read_text(path: &Path) -> Result<String> {
    Ok(text_of(&read_input(path)?))
}

/// The same for a file's bytes.
pub fn text_of(bytes: &[u8]) -> String {
    let (encoding, mark) = Encoding::detect(bytes);
    unix_lines(&encoding.decode(&bytes[mark..]))
}

/// Whether a merge has left both sides of a conflict in `text`.
pub fn has_conflict_marks(text: &str) -> bool {
    let mut lines = text.lines();
    ["<<<<<<< ", "=======", ">>>>>>> "].iter().all(|mark| lines.any(|line| line.starts_with(mark)))
}

/// How the characters of a text file are stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    Utf8,
    Utf16Le,
    Utf16Be,
}

impl Encoding {
    /// The encoding of a file that begins with `start`, and the length of its byte-order mark.
    pub fn detect(start: &[u8]) -> (Encoding, usize) {
        match start {
            [0xEF, 0xBB, 0xBF, ..] => (Encoding::Utf8, 3),
            [0xFF, 0xFE, ..] => (Encoding::Utf16Le, 2),
            [0xFE, 0xFF, ..] => (Encoding::Utf16Be, 2),
            [1..0x80, 0, 1..0x80, 0, ..] => (Encoding::Utf16Le, 0),
            [0, 1..0x80, 0, 1..0x80, ..] => (Encoding::Utf16Be, 0),
            _ => (Encoding::Utf8, 0),
        }
    }

    /// `bytes` as text, with U+FFFD for whatever is not valid.
    pub fn decode(self, bytes: &[u8]) -> String {
        let unit = match self {
            Encoding::Utf8 => return String::from_utf8_lossy(bytes).into_owned(),
            Encoding::Utf16Le => u16::from_le_bytes,
            Encoding::Utf16Be => u16::from_be_bytes,
        };
        let units: Vec<u16> = bytes.chunks(2).map(|pair| pair.try_into().map_or(0xFFFD, unit)).collect();
        String::from_utf16_lossy(&units)
    }
}

/// Streams a text file of any length as UTF-8 with no byte-order mark.
pub struct TextReader<R> {
    source: R,
    encoding: Encoding,
    decoded: io::Cursor<Vec<u8>>,
}

impl<R: BufRead> TextReader<R> {
    pub fn new(mut source: R) -> io::Result<Self> {
        let (encoding, mark) = Encoding::detect(source.fill_buf()?);
        source.consume(mark);
        Ok(TextReader { source, encoding, decoded: io::Cursor::default() })
    }
}

impl<R: BufRead> Read for TextReader<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        if self.encoding == Encoding::Utf8 {
            return self.source.read(into);
        }
        if self.decoded.fill_buf()?.is_empty() {
            let mut bytes = Vec::new();
            self.source.by_ref().take(1 << 16).read_to_end(&mut bytes)?;
            self.decoded = io::Cursor::new(self.encoding.decode(&bytes).into_bytes());
        }
        self.decoded.read(into)
    }
}

/// Turns CR LF and a lone CR into LF.
pub fn unix_lines(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// A file that will be written whole or not at all. Making one checks that it can be.
/// Two are equal if they are the same file, however they were spelt.
#[derive(PartialEq)]
pub struct Destination {
    path: PathBuf,
    /// A device or a pipe, which must not be replaced.
    special: bool,
}

impl Destination {
    /// Refuses a `path` that is the same file as `input`.
    pub fn new(path: &Path, input: Option<&Path>) -> Result<Destination> {
        let shown = path.display();
        let special = match fs::metadata(path) {
            Ok(found) if found.is_dir() => bail!("{shown} is a folder; name a file"),
            Ok(found) => !found.is_file(),
            Err(_) => false,
        };
        // Following a link replaces the file that it names, and keeps the link.
        let real = fs::canonicalize(path).ok().filter(|_| !special);
        let is_input = real.is_some() && real == input.and_then(|input| fs::canonicalize(input).ok());
        ensure!(!is_input, "{shown} is the input; choose another name for the output");
        let mut destination = Destination { path: real.unwrap_or_else(|| path.to_owned()), special };
        if !special {
            ensure!(path.file_name().is_some(), "{path:?} is not a file name; name a file");
            let folder = destination.folder();
            ensure!(folder.is_dir(), "cannot write {shown}: there is no folder {}; create it first", folder.display());
            destination.draft().with_context(|| format!("cannot write {shown}"))?;
            destination.path = fs::canonicalize(folder)?.join(destination.path.file_name().unwrap_or_default());
        }
        Ok(destination)
    }

    fn folder(&self) -> &Path {
        self.path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."))
    }

    fn draft(&self) -> io::Result<NamedTempFile> {
        tempfile::Builder::new().make_in(self.folder(), |path| File::create_new(path))
    }

    pub fn write(&self, bytes: &[u8]) -> Result<()> {
        let replace = || -> io::Result<()> {
            let mut draft = self.draft()?;
            draft.write_all(bytes)?;
            if let Ok(old) = fs::metadata(&self.path) {
                draft.as_file().set_permissions(old.permissions())?;
            }
            draft.persist(&self.path)?;
            Ok(())
        };
        let result = if self.special { fs::write(&self.path, bytes) } else { replace() };
        result.with_context(|| format!("cannot write {}", self.path.display()))
    }
}

/// Writes `files` into `folder`, which may be new: all of them or none, and over nothing.
pub fn create_all(folder: &Path, files: &[(String, String)]) -> Result<()> {
    let shown = folder.display();
    ensure!(folder.is_dir() || folder.symlink_metadata().is_err(), "{shown} is a file; name a folder");
    if let Some((name, _)) = files.iter().find(|file| folder.join(&file.0).symlink_metadata().is_ok()) {
        bail!("{} already exists, and nothing was written; choose a new folder", folder.join(name).display());
    }
    let create = || -> io::Result<()> {
        let folder = std::path::absolute(folder)?;
        // The draft is made in the nearest folder that exists, and appears under its name in one step.
        let home = folder.ancestors().find(|ancestor| ancestor.is_dir()).ok_or(io::ErrorKind::NotFound)?;
        let (drafts, missing) = (tempfile::tempdir_in(home)?, folder.strip_prefix(home).map_err(io::Error::other)?);
        if missing.components().any(|part| part == Component::ParentDir) {
            return Err(io::ErrorKind::NotFound.into());
        }
        fs::create_dir_all(drafts.path().join(missing))?;
        files.iter().try_for_each(|(name, text)| fs::write(drafts.path().join(missing).join(name), text))?;
        if let Some(first) = missing.iter().next() {
            return fs::rename(drafts.path().join(first), home.join(first));
        }
        // A `TempPath` removes its file again unless it is kept.
        let mut placed = Vec::new();
        for (name, _) in files {
            TempPath::try_from_path(drafts.path().join(name))?.persist_noclobber(folder.join(name))?;
            placed.push(TempPath::try_from_path(folder.join(name))?);
        }
        placed.into_iter().try_for_each(|file| file.keep().map(drop).map_err(io::Error::from))
    };
    create().with_context(|| format!("cannot write {shown}"))
}
