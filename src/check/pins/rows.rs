//! The sets of nets that could be the data lines: vectors, numbered rows, and parts of them.

use super::map::{MAPPED, Map};
use super::names::{Role, Side};
use super::survey::Net;
use std::collections::BTreeMap;

#[derive(Clone)]
pub struct Row<'a> {
    /// Four or eight, lowest first.
    pub lines: Vec<&'a Net>,
    /// Points for its name, and for its shape.
    pub name: f32,
    pub shape: f32,
    /// It is all of its vector or its numbered row, so that a wrong order is a fault and no reason to look elsewhere.
    pub is_whole: bool,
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
}

/// Those that `map` allows for `side`.
pub fn rows<'a>(nets: &'a [Net], map: &Map, side: Side) -> Vec<Row<'a>> {
    // Nets whose paths differ only in their last number; those with none, in the order of their scope.
    let mut groups = BTreeMap::<(String, String), Vec<(usize, &Net)>>::new();
    for (index, net) in nets.iter().enumerate() {
        let path = net.bit.path();
        let end = path.rfind(|c: char| c.is_ascii_digit()).map_or(0, |at| at + 1);
        let start = path[..end].trim_end_matches(|c: char| c.is_ascii_digit()).len();
        let number = path[start..end].parse().ok().filter(|_| start >= net.bit.scope.len());
        let key = number
            .map_or((net.bit.scope.clone(), "?".to_owned()), |_| (path[..start].to_owned(), path[end..].to_owned()));
        groups.entry(key).or_default().push((number.unwrap_or(index), net));
    }
    let mut rows = Vec::new();
    for ((_, end), mut group) in groups {
        group.sort_by_key(|member| member.0);
        for window in [4, 8].into_iter().flat_map(|width| group.windows(width)) {
            let lines: Vec<&Net> = window.iter().map(|member| member.1).collect();
            let is_whole = window.len() == group.len() && end != "?";
            let named = |net: &&Net| {
                net.hint.as_ref().filter(|hint| matches!(hint.role, Role::Data(..))).map_or(0.0, |hint| hint.strength)
            };
            let name = lines.iter().map(named).fold(MAPPED, f32::min) - if is_whole { 0.0 } else { 2.0 };
            rows.push(Row { lines: lines.iter().rev().copied().collect(), name: 0.0, shape: -4.0, is_whole: false });
            rows.push(Row { lines, name: name.max(0.0), shape: if is_whole { 0.0 } else { -2.0 }, is_whole });
        }
    }
    let given = |line: u8| nets.iter().find(|net| map.says(Role::Data(side, Some(line)), net) == Some(true));
    let lines: Vec<&Net> = (0..8).filter_map(given).collect();
    rows.extend([4, 8].contains(&lines.len()).then_some(Row { lines, name: 0.0, shape: 0.0, is_whole: true }));
    rows.retain(|row| row.is_allowed(map, side));
    for row in &mut rows {
        if row.pins(side).all(|(role, net)| map.says(role, net).is_some()) {
            (row.name, row.shape, row.is_whole) = (MAPPED, 0.0, true);
        } else if side == Side::Input && row.side() != side {
            row.name = 0.0;
        } else if side != Side::Input && row.side() == Side::Input {
            // `din` may be named from the LCD's side.
            row.name = row.name.min(2.0);
        }
    }
    rows
}
