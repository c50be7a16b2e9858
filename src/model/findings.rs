//! Judges measurements against their limits and keeps the results.

use crate::device::{Rule, Time};
use std::collections::BTreeMap;
use std::fmt;

/// Violations kept one by one. Counts and worst cases go on beyond this.
const MOST_KEPT: usize = 10_000;

/// One broken limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Violation {
    /// The rule that was broken.
    pub rule: Rule,
    /// The edge that came too early.
    pub time: Time,
    /// What the master gave; zero for contention, and for RS or R/W changing while E is high.
    pub measured: Time,
    /// The profile's figure, or the chip's own busy time where that is longer.
    pub limit: Time,
}

impl fmt::Display for Violation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Violation { rule, time, measured, limit } = self;
        match rule {
            Rule::Contention => write!(f, "{rule} at {time}: the master drives the data lines during a read"),
            Rule::Forbidden => {
                write!(f, "{rule} at {time}: this chip takes no 0x03, and on four lines no Function Set with bit 0 set")
            }
            _ => write!(f, "{rule} at {time}: {measured}, but the limit is {limit}"),
        }
    }
}

/// Every occurrence of one rule's violation.
#[derive(Clone, Copy, Debug)]
pub struct Group {
    pub worst: Violation,
    pub count: u64,
}

#[derive(Clone, Default)]
pub struct Findings {
    /// A capture's sample period; zero for exact times.
    pub resolution: Time,
    pub each: Vec<Violation>,
    pub violated: BTreeMap<Rule, Group>,
    /// Measurements within a sample period of their limit.
    pub unresolved: BTreeMap<Rule, Group>,
    pub tightest: BTreeMap<Rule, Time>,
}

impl Findings {
    pub fn judge(&mut self, rule: Rule, time: Time, measured: Time, limit: Time) {
        let tightest = self.tightest.entry(rule).or_insert(measured);
        *tightest = measured.min(*tightest);
        let case = Violation { rule, time, measured, limit };
        if measured < limit && measured + self.resolution <= limit {
            self.violate(case);
        } else if measured - self.resolution < limit {
            self.doubt(case);
        }
    }

    pub fn violate(&mut self, case: Violation) {
        if self.each.len() < MOST_KEPT {
            self.each.push(case);
        }
        count(&mut self.violated, case);
    }

    pub fn doubt(&mut self, case: Violation) {
        count(&mut self.unresolved, case);
    }
}

fn count(groups: &mut BTreeMap<Rule, Group>, case: Violation) {
    let group = groups.entry(case.rule).or_insert(Group { worst: case, count: 0 });
    group.count += 1;
    if case.measured < group.worst.measured {
        group.worst = case;
    }
}
