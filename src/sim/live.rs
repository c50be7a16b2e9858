//! The simulated terminal behind a pseudo-terminal, paced to real time.

use super::pace::slowed;
use super::run::{Outcome, Setup};
use super::serial::Line;
use crate::device::{Config, Frequency};
use crate::hdl::least_clocks_per_bit;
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

const SLOWEST: Frequency = Frequency::khz(50);
const FASTEST: Frequency = Frequency::mhz(1);
const FRAME: Duration = Duration::from_millis(50);
/// Bytes still sent after a signal; a pseudo-terminal buffers no more.
const MOST_PENDING: usize = 8192;

/// The clock at which this machine simulates the terminal with time to spare, up to 1 MHz, and a
/// baud rate that suits it. A pseudo-terminal has no line rate, so its clients never know.
pub fn in_real_time(setup: Setup) -> Result<Config> {
    let clocks_per_bit = least_clocks_per_bit(&setup.config);
    let at = |clock: Frequency| {
        let baud = setup.config.baud.min((clock.as_hz() / clocks_per_bit) as u32);
        slowed(&Config { baud, ..setup.config }, Some(clock))
    };
    let mut line = Line::new(Setup { config: at(FASTEST), traced: false, ..setup })?;
    let start = Instant::now();
    while start.elapsed() < FRAME {
        line.send(b'x')?;
    }
    let third = line.run.bench.cycle as f64 / start.elapsed().as_secs_f64() / 3.0;
    Ok(at(Frequency::khz(third as u64 / 10_000 * 10).clamp(SLOWEST, FASTEST)))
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
            let path = pty::ptsname(&master, Vec::new())?.into_string()?;
            let device = rustix::fs::open(&path, OFlags::RDWR | OFlags::NOCTTY, Mode::empty())?;
            // macOS is reported to refuse this until the other end is open.
            rustix::fs::fcntl_setfl(&master, OFlags::NONBLOCK)?;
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
        // When the simulated present falls due.
        let (mut due, mut drawn_at) = (Instant::now(), Instant::now());
        let mut shown = None;
        while !self.stop.load(Ordering::Relaxed) {
            // Work is done as fast as it can be; only idle time is paced.
            match self.next_byte()? {
                Some(byte) => line.send(byte)?,
                None if line.synced() && due > Instant::now() => std::thread::sleep(FRAME / 10),
                None => {
                    let before = line.run.bench.now();
                    line.rest()?;
                    let now = Instant::now();
                    due = (due + Duration::from_nanos((line.run.bench.now() - before).as_ns()))
                        .clamp(now - FRAME, now + FRAME);
                }
            }
            // A finished screen if there is one soon, else whatever is there.
            if drawn_at.elapsed() >= if line.synced() { FRAME } else { FRAME * 4 } {
                drawn_at = Instant::now();
                line.run.bench.let_time_pass();
                let glass = line.run.bench.lcd.glass();
                if shown.as_ref() != Some(&glass) {
                    show(shown.insert(glass))?;
                }
            }
        }
        for _ in 0..MOST_PENDING {
            let Some(byte) = self.next_byte()? else { break };
            line.send(byte)?;
        }
        line.finish()
    }
}
