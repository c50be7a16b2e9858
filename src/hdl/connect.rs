//! Makes a user's design ready for the simulator or for synthesis.

use anyhow::{Result, bail};
use rust_hdl::core::check_error::{CheckError, PathedName};
use rust_hdl::prelude::*;

/// The signals that an error names; a whole row of cells would bury the advice.
const MOST_NAMED: usize = 8;

/// Connects `design`, and puts what rust-hdl finds wrong with it into words.
pub fn connect(design: &mut impl Block) -> Result<()> {
    design.connect_all();
    match check_all(design) {
        Ok(()) => Ok(()),
        Err(CheckError::OpenSignal(open)) => {
            bail!("nothing drives {}; set its `next` in `update`", listed(open.into_values()))
        }
        Err(CheckError::LogicLoops(signals)) => {
            bail!("`update` reads {} before it sets it; set it first, or add a flip-flop", listed(signals))
        }
        Err(CheckError::WritesToInputs(signals)) => {
            bail!("`update` sets its own input {}; make that an output, or leave it alone", listed(signals))
        }
    }
}

fn listed(signals: impl IntoIterator<Item = PathedName>) -> String {
    let in_rust =
        |signal: PathedName| format!("{}${}", signal.path, signal.name).trim_start_matches("uut$").replace('$', ".");
    let mut names: Vec<String> = signals.into_iter().map(in_rust).collect();
    names.sort();
    names.dedup();
    let more = names.len().saturating_sub(MOST_NAMED);
    names.truncate(MOST_NAMED);
    names.join(", ") + &if more > 0 { format!(" and {more} more") } else { String::new() }
}
