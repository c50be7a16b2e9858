//! Works out for which inputs a branch shows, and whether there are any.

use super::inputs::Input;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::Arc;

/// The combinations that are tried before a guard is taken to hold for some inputs. So a warning that
/// it cannot is always true.
const MOST_TRIES: usize = 1000;

/// Some of an input's patterns, by [rank](Type::rank): ranges in order, with a gap between each two.
#[derive(Clone, Debug)]
pub struct Ranks {
    ranges: Vec<Range<u64>>,
    /// One more than the highest rank that the input has.
    end: u64,
}

impl Ranks {
    pub fn new(mut given: Vec<Range<u64>>, end: u64) -> Ranks {
        given.sort_by_key(|range| range.start);
        let mut ranges: Vec<Range<u64>> = Vec::new();
        for range in given.into_iter().filter(|range| !range.is_empty()) {
            match ranges.last_mut() {
                Some(last) if range.start <= last.end => last.end = last.end.max(range.end),
                _ => ranges.push(range),
            }
        }
        Ranks { ranges, end }
    }

    /// The ranges that are left out.
    pub fn gaps(&self) -> Vec<Range<u64>> {
        let starts = [0].into_iter().chain(self.ranges.iter().map(|range| range.end));
        let ends = self.ranges.iter().map(|range| range.start).chain([self.end]);
        starts.zip(ends).map(|(start, end)| start..end).filter(|gap| !gap.is_empty()).collect()
    }

    pub fn others(&self) -> Ranks {
        Ranks { ranges: self.gaps(), end: self.end }
    }

    fn and(&self, other: &Ranks) -> Ranks {
        Ranks::new([self.gaps(), other.gaps()].concat(), self.end).others()
    }
}

/// Comparisons joined by `and`: for each input that has a say, by its index, the patterns that it must be among.
#[derive(Clone, Debug, Default)]
pub struct Term(pub BTreeMap<usize, Ranks>);

impl Term {
    pub fn of(input: usize, ranks: Ranks) -> Term {
        Term(BTreeMap::from([(input, ranks)]))
    }

    pub fn and(&self, other: &Term) -> Term {
        let mut both = self.clone();
        for (&input, ranks) in &other.0 {
            both.0.entry(input).and_modify(|own| *own = own.and(ranks)).or_insert_with(|| ranks.clone());
        }
        both
    }

    /// A term fails where any one of its inputs does.
    fn negated(&self) -> Vec<Term> {
        self.0.iter().map(|(&input, ranks)| Term::of(input, ranks.others())).collect()
    }

    fn can_hold(&self) -> bool {
        self.0.values().all(|ranks| !ranks.ranges.is_empty())
    }

    fn holds(&self, inputs: &[Input], words: &[u32]) -> bool {
        self.0.iter().all(|(&input, ranks)| {
            let rank = inputs[input].kind.rank(words[inputs[input].word].into());
            ranks.ranges.iter().any(|range| range.contains(&rank))
        })
    }
}

/// When a branch shows: `term` holds, and so does one of each list in `alternatives`.
#[derive(Clone, Debug, Default)]
pub struct Guard {
    pub term: Term,
    pub alternatives: Vec<Arc<[Term]>>,
    is_impossible: bool,
}

impl Guard {
    /// This, where one of `terms` holds too.
    pub fn and_any(&self, terms: &[Term]) -> Guard {
        let mut guard = self.clone();
        guard.require(terms);
        guard.is_impossible |= !guard.is_satisfiable();
        guard
    }

    /// This, where none of `terms` holds.
    pub fn and_none(&self, terms: &[Term]) -> Guard {
        let mut guard = self.clone();
        terms.iter().for_each(|term| guard.require(&term.negated()));
        guard.is_impossible |= !guard.is_satisfiable();
        guard
    }

    /// Only a real choice becomes a list of alternatives, since those need hardware of their own.
    fn require(&mut self, terms: &[Term]) {
        let possible: Vec<Term> = terms.iter().filter(|term| self.term.and(term).can_hold()).cloned().collect();
        match &possible[..] {
            [] => self.is_impossible = true,
            [only] => self.term = self.term.and(only),
            _ => self.alternatives.push(possible.into()),
        }
    }

    /// Looks, depth first, for one term of each list that can all hold together.
    fn is_satisfiable(&self) -> bool {
        // What has been chosen so far, and how many lists that covers.
        let mut open = vec![(self.term.clone(), 0)];
        let mut tries = 0;
        while let Some((chosen, covered)) = open.pop() {
            let Some(list) = self.alternatives.get(covered).filter(|_| tries < MOST_TRIES) else { return true };
            tries += list.len();
            let longer = list.iter().map(|term| chosen.and(term)).filter(Term::can_hold);
            open.extend(longer.map(|chosen| (chosen, covered + 1)));
        }
        false
    }

    pub fn can_hold(&self) -> bool {
        !self.is_impossible
    }

    /// Whether it holds for these input words.
    pub fn holds(&self, inputs: &[Input], words: &[u32]) -> bool {
        let holds = |term: &Term| term.holds(inputs, words);
        self.can_hold() && holds(&self.term) && self.alternatives.iter().all(|list| list.iter().any(holds))
    }

    pub fn reads(&self, input: usize) -> bool {
        let mut terms = self.alternatives.iter().flat_map(|list| list.iter()).chain([&self.term]);
        terms.any(|term| term.0.contains_key(&input))
    }
}
