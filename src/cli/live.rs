//! `sim --terminal --pty`

use super::output;
use crate::model::Glass;
use crate::report::model as report;
use crate::sim::{Live, Outcome, Setup, in_real_time};
use anyhow::Result;
use std::io::{self, IsTerminal};

/// With `json`, standard output is kept for the final object.
pub fn run(mut setup: Setup, clock_given: bool, json: bool) -> Result<Outcome> {
    let say = |text: &str| {
        if json {
            output::tell(text);
            return Ok(());
        }
        output::print(text)
    };
    let reason = if clock_given { "as --clock says; it may lag" } else { "slow enough to keep up with real time" };
    if !clock_given {
        setup.config = in_real_time(setup)?;
    }
    let live = Live::open()?;
    say(&format!("Device: {}\nSimulated clock: {}, {reason}. Ctrl-C ends.\n", live.path, setup.config.clock))?;

    let redraws = !json && io::stdout().is_terminal();
    let erase = |lines: usize| if lines == 0 { String::new() } else { format!("\r\x1b[{lines}A\x1b[J") };
    let (mut drawn, mut last_rows) = (0, Vec::new());
    let outcome = live.run(setup, |glass: &Glass| {
        if redraws {
            let picture = report::glass(glass, output::width());
            say(&(erase(std::mem::replace(&mut drawn, picture.lines().count())) + &picture))?;
        } else if glass.rows != last_rows {
            last_rows.clone_from(&glass.rows);
            say(&format!("\n{}", report::rows(&glass.rows)))?;
        }
        Ok(())
    })?;
    say(&erase(drawn))?;
    Ok(outcome)
}
