//! The sets of nets that could be the data lines: vectors, numbered rows, and parts of them.

use super::map::Map;
use super::names::{Role, Side};
use super::survey::Net;
use super::weights::{Points, layout, name};
use crate::check::habits::Write;
use crate::device::Bus;
use std::collections::BTreeMap;

#[derive(Clone, Copy, PartialEq)]
pub enum Shape {
    /// All of a vector or of a numbered row.
    Whole,
    Part,
    Backwards,
    Scattered,
    /// Scattered, and just one of the lines moves during E's pulses.
    Restless,
}

impl Shape {
    pub fn points(self) -> Points {
        match self {
            Shape::Whole => 0.0,
            Shape::Part => layout::PART_OF_A_ROW,
            Shape::Backwards => layout::BACKWARDS,
            Shape::Scattered => layout::SCATTERED,
            Shape::Restless => layout::SCATTERED + layout::RESTLESS_LINE,
        }
    }
}

#[derive(Clone)]
pub struct Row<'a> {
    /// Four or eight, lowest first.
    pub lines: Vec<&'a Net>,
    pub name: Points,
    pub shape: Shape,
}

impl<'a> Row<'a> {
    pub fn pins(&self, side: Side) -> impl Iterator<Item = (Role, &'a Net)> {
        (8 - self.lines.len() as u8..).zip(&self.lines).map(move |(line, &net)| (Role::Data(side, Some(line)), net))
    }

    pub fn side(&self) -> Side {
        self.lines[0].hint.as_ref().map_or(Side::Pins, |hint| hint.side)
    }

    pub fn is_allowed(&self, map: &Map, side: Side) -> bool {
        let mut absent = (0..8 - self.lines.len() as u8).map(|line| Role::Data(side, Some(line)));
        self.pins(side).all(|(role, net)| map.allows(role, Some(net))) && absent.all(|role| map.allows(role, None))
    }

    /// What its upper lines hold at the first `count` of `times`, taken as instructions.
    pub fn writes(&self, bus: Bus, times: &[u64], count: usize) -> Vec<Write> {
        let lines = &self.lines[self.lines.len() - bus.width()..];
        let times = &times[..count.min(times.len())];
        let mut writes = vec![(false, 0); times.len()];
        for (line, net) in lines.iter().enumerate() {
            for (write, is_high) in writes.iter_mut().zip(net.levels(times)) {
                write.1 |= u8::from(is_high) << line;
            }
        }
        writes
    }
}

/// Nets whose paths differ only in their last number, in its order; or those of a scope that have none, in the file's.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Group {
    Numbered { before: String, after: String },
    Unnumbered { scope: String },
}

/// The group of `net`, and its number if it has one.
fn group_of(net: &Net) -> (Group, Option<usize>) {
    let path = net.bit.path();
    let end = path.rfind(|c: char| c.is_ascii_digit()).map_or(0, |at| at + 1);
    let start = path[..end].trim_end_matches(|c: char| c.is_ascii_digit()).len();
    match path[start..end].parse().ok().filter(|_| start >= net.bit.scope.len()) {
        Some(number) => {
            (Group::Numbered { before: path[..start].to_owned(), after: path[end..].to_owned() }, Some(number))
        }
        None => (Group::Unnumbered { scope: net.bit.scope.clone() }, None),
    }
}

/// The points for the weakest of their names.
fn name_of(lines: &[&Net]) -> Points {
    let strength = |net: &&Net| match &net.hint {
        Some(hint) if matches!(hint.role, Role::Data(..)) => hint.strength,
        _ => 0.0,
    };
    lines.iter().map(strength).fold(name::MAPPED, Points::min)
}

/// The eight lines whose lower half is `four`, if they are named as an LCD's and the upper half carries nothing.
/// An analyser's channels and a microcontroller's port are not so named, and may use any four.
pub fn named_eight<'a>(nets: &'a [Net], four: &[&Net]) -> Option<Row<'a>> {
    let group = group_of(four.first().filter(|_| four.len() == 4 && name_of(four) >= name::COMMON)?).0;
    let mut lines: Vec<&Net> = nets.iter().filter(|net| net.is_beside(four[0]) && group_of(net).0 == group).collect();
    lines.sort_by_key(|net| group_of(net).1);
    let is_lower_half = lines.len() == 8 && lines.iter().zip(four).all(|(line, own)| line.tap == own.tap);
    let name = name_of(&lines);
    let is_idle = |net: &&Net| net.pulses().next().is_none();
    (is_lower_half && name >= name::COMMON && lines[4..].iter().all(is_idle)).then_some(Row {
        lines,
        name,
        shape: Shape::Whole,
    })
}

/// Those that `map` allows for `side`.
pub fn rows<'a>(nets: &'a [Net], map: &Map, side: Side) -> Vec<Row<'a>> {
    let mut groups = BTreeMap::<Group, Vec<(usize, &Net)>>::new();
    for (index, net) in nets.iter().enumerate() {
        let (group, number) = group_of(net);
        groups.entry(group).or_default().push((number.unwrap_or(index), net));
    }
    let mut rows = Vec::new();
    for (group, mut members) in groups {
        members.sort_by_key(|member| member.0);
        for window in [4, 8].into_iter().flat_map(|width| members.windows(width)) {
            let lines: Vec<&Net> = window.iter().map(|member| member.1).collect();
            let is_whole = window.len() == members.len() && matches!(group, Group::Numbered { .. });
            let shape = if is_whole { Shape::Whole } else { Shape::Part };
            rows.push(Row { lines: lines.iter().rev().copied().collect(), name: 0.0, shape: Shape::Backwards });
            // A name that is for all of a vector says less of a part.
            rows.push(Row { name: (name_of(&lines) + shape.points()).max(0.0), lines, shape });
        }
    }
    let given = |line: u8| nets.iter().find(|net| map.says(Role::Data(side, Some(line)), net) == Some(true));
    let lines: Vec<&Net> = (0..8).filter_map(given).collect();
    if [4, 8].contains(&lines.len()) {
        rows.push(Row { lines, name: 0.0, shape: Shape::Whole });
    }
    rows.retain(|row| row.is_allowed(map, side));
    for row in &mut rows {
        if row.pins(side).all(|(role, net)| map.says(role, net).is_some()) {
            (row.name, row.shape) = (name::MAPPED, Shape::Whole);
        } else if side == Side::Input && row.side() != side {
            row.name = 0.0;
        } else if side != Side::Input && row.side() == Side::Input {
            // `din` may be named from the LCD's side.
            row.name = row.name.min(name::CHANNEL);
        }
    }
    rows
}
