//! Reads a choice's conditions, and works out for which inputs a branch shows.

use super::inputs::{Input, declare};
use super::kind::Type;
use super::pieces::Span;
use anyhow::{Result, bail, ensure};
use std::collections::BTreeMap;
use std::ops::Range;

/// Some of an input's patterns, by [rank](Type::rank): ranges in order, with a gap between each two.
#[derive(Clone, Debug)]
pub struct Ranks {
    ranges: Vec<Range<u64>>,
    /// One more than the highest rank that the input has.
    end: u64,
}

impl Ranks {
    fn new(mut given: Vec<Range<u64>>, end: u64) -> Ranks {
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

    fn others(&self) -> Ranks {
        Ranks { ranges: self.gaps(), end: self.end }
    }
}

#[derive(Clone, Debug)]
pub struct Condition {
    input: usize,
    ranks: Ranks,
}

impl Condition {
    /// A name that is new joins `inputs`.
    pub fn parse(text: &str, inputs: &mut Vec<Input>, span: Span) -> Result<Condition> {
        let is_sign = |c: char| "=!<>/".contains(c);
        let (subject, rest) = text.split_at(text.find(is_sign).unwrap_or(text.len()));
        let (sign, numbers) = rest.split_at(rest.find(|c| !is_sign(c)).unwrap_or(rest.len()));
        let (name, kind) = subject.split_once(':').map_or((subject, None), |(name, kind)| (name, Some(kind)));
        ensure!(!name.trim().is_empty(), "a condition begins with a name; for \"not x\" write x=0");
        let input = declare(inputs, name.trim(), kind.map(Type::parse).transpose()?, span)?;
        let kind = inputs[input].kind;
        ensure!(kind.bits() <= 32, "a {kind} is too long to compare; choose by a number");

        let (end, rank) = (1 << kind.bits(), |text: &str| anyhow::Ok(kind.rank(kind.read(text)?)));
        let item = |item: &str| {
            let (from, to) = item.split_once("..").unwrap_or((item, item));
            ensure!(rank(from)? <= rank(to)?, "the range {} is empty; put its lower end first", item.trim());
            Ok(rank(from)?..rank(to)? + 1)
        };
        let list = |text: &str| anyhow::Ok(Ranks::new(text.split(',').map(item).collect::<Result<_>>()?, end));
        let below = |bound: u64| Ranks::new(std::iter::once(0..bound).collect(), end);
        let ranks = match sign {
            "" => list("0")?.others(),
            "=" | "==" => list(numbers)?,
            "!=" | "/=" => list(numbers)?.others(),
            "<" => below(rank(numbers)?),
            "<=" => below(rank(numbers)? + 1),
            ">" => below(rank(numbers)? + 1).others(),
            ">=" => below(rank(numbers)?).others(),
            _ => bail!("{sign} is no comparison; write =, !=, <, <=, > or >=, and no scale"),
        };
        Ok(Condition { input, ranks })
    }

    pub fn negated(&self) -> Condition {
        Condition { input: self.input, ranks: self.ranks.others() }
    }
}

/// When a branch shows: for each input that has a say, by its index, the patterns that it must be among.
#[derive(Clone, Debug, Default)]
pub struct Guard(pub BTreeMap<usize, Ranks>);

impl Guard {
    pub fn and(&self, Condition { input, ranks }: &Condition) -> Guard {
        let mut both = self.clone();
        let gaps = [ranks.gaps(), self.0.get(input).map_or(Vec::new(), Ranks::gaps)].concat();
        both.0.insert(*input, Ranks::new(gaps, ranks.end).others());
        both
    }

    pub fn can_hold(&self) -> bool {
        self.0.values().all(|ranks| !ranks.ranges.is_empty())
    }

    /// Whether it holds for these input words.
    pub fn holds(&self, inputs: &[Input], words: &[u32]) -> bool {
        self.0.iter().all(|(&input, ranks)| {
            let rank = inputs[input].kind.rank(words[inputs[input].word].into());
            ranks.ranges.iter().any(|range| range.contains(&rank))
        })
    }
}
