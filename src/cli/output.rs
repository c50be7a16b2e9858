//! Standard output and standard error, without a panic when the reader has gone.

use anyhow::{Context, Result};
use std::io::{self, ErrorKind, IsTerminal, Write};

/// The width taken for output that goes to no terminal: enough for 20 columns in full size.
const FILE_WIDTH: usize = 128;

pub fn print(text: &str) -> Result<()> {
    let mut stdout = io::stdout();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

/// Writes to standard error, where a failure has nowhere to be reported.
pub fn tell(text: &str) {
    io::stderr().write_all(text.as_bytes()).unwrap_or_default();
}

pub fn warn(warnings: &[String]) {
    warnings.iter().for_each(|warning| tell(&format!("warning: {warning}\n")));
}

pub fn width() -> usize {
    #[cfg(unix)]
    if let Ok(size) = rustix::termios::tcgetwinsize(io::stdout())
        && size.ws_col > 0
    {
        return size.ws_col.into();
    }
    FILE_WIDTH
}

/// Prose is wrapped only in a terminal.
pub fn prose_width() -> usize {
    if io::stdout().is_terminal() { width().min(100) } else { usize::MAX }
}

/// Runs `work` with standard output leading nowhere, so that no library can print there.
pub fn silently<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
    #[cfg(unix)]
    if let (Ok(kept), Ok(nowhere)) =
        (rustix::io::dup(io::stdout()), std::fs::File::options().write(true).open("/dev/null"))
    {
        rustix::stdio::dup2_stdout(nowhere)?;
        let result = work();
        io::stdout().flush()?;
        rustix::stdio::dup2_stdout(kept)?;
        return result;
    }
    work()
}
