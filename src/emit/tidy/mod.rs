//! The passes, each of which leaves the design's behaviour as it is.

mod algebra;
mod branches;
mod inline;
mod narrow;
mod prune;

pub use algebra::simplified;

use super::netlist::Netlist;

pub type Pass = fn(&mut Netlist);

pub const PASSES: [Pass; 5] = [algebra::run, branches::run, inline::run, prune::run, narrow::run];

/// Runs `passes` until they change nothing.
pub fn tidy(netlist: &mut Netlist, passes: &[Pass]) {
    loop {
        let before = netlist.sections.clone();
        passes.iter().for_each(|pass| pass(netlist));
        if netlist.sections == before {
            return;
        }
    }
}
