//! The simulated terminal behind a pseudo-terminal, paced to real time.

use super::bench::{Outcome, Setup};
use super::serial::Line;
use crate::device::{Config, Frequency};
use crate::hdl::slowest_clock;
use crate::model::Glass;
use anyhow::{Context, Result};
use rustix::fs::{Mode, OFlags};
use rustix::io::Errno;
use rustix::pty::{self, OpenptFlags};
use rustix::termios::{self, OptionalActions};
use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM};
use std::os::fd::OwnedFd;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

const FRAME: Duration = Duration::from_millis(50);
/// Bytes still sent after a signal; a pseudo-terminal buffers no more.
const MOST_PENDING: usize = 8192;

/// A clock at which this machine simulates the terminal with time to spare: 1 MHz if it can.
pub fn real_time_clock(setup: Setup) -> Result<Frequency> {
    let slowest = slowest_clock(&setup.config);
    let fastest = slowest.max(Frequency::mhz(1));
    let mut line = Line::new(Setup { config: Config { clock: fastest, ..setup.config }, traced: false, ..setup })?;
    let start = Instant::now();
    while start.elapsed() < FRAME {
        line.send(b'x')?;
    }
    let third = line.bench.cycle as f64 / start.elapsed().as_secs_f64() / 3.0;
    Ok(Frequency::khz(third as u64 / 100_000 * 100).clamp(slowest, fastest))
}

pub struct Live {
    /// The device that clients open.
    pub path: String,
    master: OwnedFd,
    /// Held open, so that the device outlives each client.
    _device: OwnedFd,
    stop: Arc<AtomicBool>,
}

impl Live {
    pub fn open() -> Result<Live> {
        let open = || -> Result<Live> {
            let master = pty::openpt(OpenptFlags::RDWR | OpenptFlags::NOCTTY)?;
            pty::grantpt(&master)?;
            pty::unlockpt(&master)?;
            rustix::fs::fcntl_setfl(&master, OFlags::NONBLOCK)?;
            let path = pty::ptsname(&master, Vec::new())?.into_string()?;
            let device = rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;
            let mut settings = termios::tcgetattr(&device)?;
            settings.make_raw();
            termios::tcsetattr(&device, OptionalActions::Now, &settings)?;
            let stop = Arc::new(AtomicBool::new(false));
            for signal in [SIGINT, SIGTERM, SIGHUP] {
                // A second signal does not wait.
                signal_hook::flag::register_conditional_shutdown(signal, 2, stop.clone())?;
                signal_hook::flag::register(signal, stop.clone())?;
            }
            Ok(Live { path, master, _device: device, stop })
        };
        open().context("cannot open a pseudo-terminal; use --input instead")
    }

    fn next_byte(&self) -> Result<Option<u8>> {
        let mut byte = [0];
        match rustix::io::read(&self.master, &mut byte) {
            Ok(count) => Ok((count == 1).then_some(byte[0])),
            Err(Errno::AGAIN | Errno::INTR) => Ok(None),
            Err(error) => Err(error).context("cannot read the pseudo-terminal"),
        }
    }

    /// Runs until a signal comes, and calls `show` whenever the glass has changed.
    pub fn run(self, setup: Setup, mut show: impl FnMut(&Glass) -> Result<()>) -> Result<Outcome> {
        let mut line = Line::new(setup)?;
        let (start, mut drawn_at) = (Instant::now(), Instant::now());
        let mut shown = None;
        while !self.stop.load(Ordering::Relaxed) {
            match self.next_byte()? {
                Some(byte) => line.send(byte)?,
                None => (0..10).try_for_each(|_| line.hold(true))?,
            }
            // A finished screen if there is one soon, else whatever is there.
            if drawn_at.elapsed() >= if line.synced() { FRAME } else { FRAME * 4 } {
                drawn_at = Instant::now();
                line.bench.let_time_pass();
                let glass = line.bench.lcd.glass();
                if shown.as_ref() != Some(&glass) {
                    show(shown.insert(glass))?;
                }
            }
            let ahead = Duration::from_nanos(line.bench.now().as_ns()).saturating_sub(start.elapsed());
            if ahead > FRAME / 10 {
                std::thread::sleep(ahead);
            }
        }
        for _ in 0..MOST_PENDING {
            let Some(byte) = self.next_byte()? else { break };
            line.send(byte)?;
        }
        line.finish()
    }
}
