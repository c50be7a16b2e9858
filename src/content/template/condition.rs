//! Reads a choice's conditions.

use super::guard::{Ranks, Term};
use super::inputs::{Input, declare};
use super::kind::Type;
use super::pieces::Span;
use anyhow::{Result, bail, ensure};
use std::ops::Range;

/// It holds if any of its terms does.
#[derive(Clone, Debug)]
pub struct Condition(pub Vec<Term>);

impl Condition {
    /// A name that is new joins `inputs`.
    pub fn parse(text: &str, inputs: &mut Vec<Input>, span: Span) -> Result<Condition> {
        let mut terms = Vec::new();
        for comparisons in split(text) {
            let mut term = Term::default();
            for text in comparisons {
                term = term.and(&comparison(&text, inputs, span)?);
            }
            terms.push(term);
        }
        Ok(Condition(terms))
    }
}

/// The parts between `or`s, each as its parts between `and`s. Where a name is due, either word is a name.
fn split(text: &str) -> Vec<Vec<String>> {
    let (mut terms, mut comparisons, mut words) = (Vec::new(), Vec::new(), Vec::new());
    let spaced = text.replace("&&", " && ").replace("||", " || ");
    for word in spaced.split_whitespace() {
        let is = |mark: &str, name: &str| word == mark || word.eq_ignore_ascii_case(name) && !words.is_empty();
        let (is_and, is_or) = (is("&&", "and"), is("||", "or"));
        if is_and || is_or {
            comparisons.push(std::mem::take(&mut words).join(" "));
        } else {
            words.push(word);
        }
        if is_or {
            terms.push(std::mem::take(&mut comparisons));
        }
    }
    comparisons.push(words.join(" "));
    terms.push(comparisons);
    terms
}

fn comparison(text: &str, inputs: &mut Vec<Input>, span: Span) -> Result<Term> {
    ensure!(!text.is_empty(), "`and` and `or` need a condition on each side, as in {{if mode=1 and tick}}");
    ensure!(!text.contains(['&', '|']), "conditions join with `and` and `or`, or with && and ||");
    let is_sign = |c: char| "=!<>/".contains(c);
    let (subject, rest) = text.split_at(text.find(is_sign).unwrap_or(text.len()));
    let (sign, numbers) = rest.split_at(rest.find(|c| !is_sign(c)).unwrap_or(rest.len()));
    let (name, kind) = subject.split_once(':').map_or((subject, None), |(name, kind)| (name, Some(kind)));
    let name = name.trim();
    let is_negated = name.is_empty() || name.starts_with('~') || name.to_lowercase().starts_with("not ");
    ensure!(!is_negated, "a condition begins with a name; for \"not x\" write x=0");
    let input = declare(inputs, name, kind.map(Type::parse).transpose()?, span)?;
    let kind = inputs[input].kind;
    ensure!(kind.bits() <= 32, "a {kind} is too long to compare; choose by a number");

    let below = |bound: u64| Ranks::new(std::iter::once(0..bound).collect(), 1 << kind.bits());
    let ranks = match sign {
        "" => list("0", kind)?.others(),
        "=" | "==" => list(numbers, kind)?,
        "!=" | "/=" => list(numbers, kind)?.others(),
        "<" => below(rank(numbers, kind)?),
        "<=" => below(rank(numbers, kind)? + 1),
        ">" => below(rank(numbers, kind)? + 1).others(),
        ">=" => below(rank(numbers, kind)?).others(),
        _ => bail!("{sign} is no comparison; write =, !=, <, <=, > or >=, and no scale"),
    };
    Ok(Term::of(input, ranks))
}

fn rank(number: &str, kind: Type) -> Result<u64> {
    let number = number.trim();
    ensure!(
        !number.starts_with(|c: char| c.is_ascii_alphabetic()),
        "{number:?} is no number, and two inputs cannot be compared; compare them in your design, and pass in the result as a u1"
    );
    Ok(kind.rank(kind.read(number)?))
}

/// Numbers and ranges, as in `1,2,6..22`.
fn list(text: &str, kind: Type) -> Result<Ranks> {
    let mut ranges: Vec<Range<u64>> = Vec::new();
    for item in text.split(',') {
        let (from, to) = item.split_once("..").unwrap_or((item, item));
        let (from, to) = (rank(from, kind)?, rank(to, kind)?);
        ensure!(from <= to, "the range {} is empty; put its lower end first", item.trim());
        ranges.push(from..to + 1);
    }
    Ok(Ranks::new(ranges, 1 << kind.bits()))
}
