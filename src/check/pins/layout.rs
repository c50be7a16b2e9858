//! Completes a choice of parallel pins, and weighs their names and how they lie.

use super::candidate::Candidate;
use super::controls::Controls;
use super::map::Map;
use super::names::{Role, Side};
use super::pinout::Pinout;
use super::rows::{Row, Shape, rows};
use super::survey::Net;
use super::weights::{Points, layout, name, points, traffic};
use crate::check::habits::Likeness;
use crate::device::Bus;

/// What is the same for every choice in one recording.
pub struct Surroundings<'a, 'm> {
    map: &'m Map,
    /// The nets that are named as a second E, R/W or the data lines' enable; and the rows named as their input.
    named: Vec<(Role, &'a Net)>,
    inputs: Vec<Row<'a>>,
    /// The points that a free choice of one net is worth.
    one_choice: Points,
}

/// E, R/W, RS and the data lines.
pub struct Choice<'a, 'b> {
    pub controls: &'b Controls<'a>,
    pub rs: &'a Net,
    pub row: &'b Row<'a>,
}

impl Choice<'_, '_> {
    /// Whether it ends in reads that all give one answer, which has the busy flag.
    fn ends_busy(&self) -> bool {
        let answers: Vec<Vec<bool>> = self.row.lines.iter().map(|net| net.levels(&self.controls.last_reads)).collect();
        // On four lines the two halves of the answer take turns.
        let is_steady = |levels: &Vec<bool>| levels.windows(3).all(|three| three[0] == three[2]);
        answers.iter().all(is_steady) && answers.last().is_some_and(|db7| db7.contains(&true))
    }
}

impl<'a, 'm> Surroundings<'a, 'm> {
    pub fn new(nets: &'a [Net], map: &'m Map) -> Self {
        let mut named = Vec::new();
        for role in [Role::E2, Role::Rw, Role::Drive] {
            let suits = |net: &&Net| map.is_named(role, net) && map.allows(role, Some(net));
            named.extend(nets.iter().filter(suits).map(|net| (role, net)));
        }
        let inputs = rows(nets, map, Side::Input).into_iter().filter(|row| row.name > 0.0).collect();
        // A vector's bits are not chosen one by one.
        let signals = nets.iter().filter(|net| net.tap.position == 0).count();
        Surroundings { map, named, inputs, one_choice: (signals.max(1) as Points).log2() }
    }

    /// Beside `lcd_e`, a bare `rw` or `oe` belongs to something else.
    fn belongs(&self, choice: &Choice, role: Role, net: &Net) -> bool {
        let e = choice.controls.e;
        self.map.says(role, net).unwrap_or_else(|| net.is_beside(e) && (net.is_kin(e) || net.is_kin(choice.rs)))
    }

    fn named_as(&self, choice: &Choice, role: Role) -> Option<(Role, &'a Net)> {
        let is_free = |net: &Net| net.tap != choice.controls.e.tap && net.tap != choice.rs.tap;
        self.named.iter().copied().find(|&(own, net)| own == role && is_free(net) && self.belongs(choice, role, net))
    }

    fn pinout(&self, choice: &Choice<'a, '_>) -> Pinout<'a> {
        let Choice { controls, rs, row } = *choice;
        let mut pins = vec![(Role::E, controls.e), (Role::Rs, rs)];
        pins.extend(self.named_as(choice, Role::E2));
        pins.extend(controls.rw.map(|rw| (Role::Rw, rw)));
        pins.extend(self.named_as(choice, Role::Drive));
        pins.extend(row.pins(Side::Pins));
        let is_its_input = |input: &&Row| {
            input.lines.len() == row.lines.len()
                && input.lines[0].tap != row.lines[0].tap
                && input.pins(Side::Input).all(|(role, net)| self.belongs(choice, role, net))
        };
        if let Some(input) = controls.rw.and_then(|_| self.inputs.iter().find(is_its_input)) {
            pins.extend(input.pins(Side::Input));
        }
        Pinout(pins)
    }

    /// The candidate, with no traffic yet; `None` if it passes over the R/W that its names go with.
    pub fn candidate(&self, choice: &Choice<'a, '_>) -> Option<Candidate<'a>> {
        let Choice { controls: &Controls { e, rw, polls, .. }, rs, row } = *choice;
        let names = [self.map.name_for(Role::E, e), self.map.name_for(Role::Rs, rs), row.name];
        let (sum, weakest) = (names.iter().sum::<Points>(), names.into_iter().fold(Points::MAX, Points::min));
        let apart = [rs, row.lines[0]].into_iter().chain(rw).filter(|net| !net.is_beside(e)).count();
        let is_set = weakest >= name::CHANNEL && sum >= name::SET && (apart == 0 || weakest >= name::SET_APART);

        let own_rw = rw.filter(|rw| self.map.is_named(Role::Rw, rw) && self.belongs(choice, Role::Rw, rw));
        if is_set && own_rw.is_none() && self.named_as(choice, Role::Rw).is_some() {
            return None;
        }
        let reading = match (own_rw, rw) {
            (Some(rw), _) => self.map.name_for(Role::Rw, rw),
            (None, Some(_)) if polls || choice.ends_busy() => layout::POLLS,
            (None, Some(_)) => layout::STRAY_READS,
            (None, None) => 0.0,
        };
        // All bare names are of one family, which says nothing.
        let is_bare = e.hint.as_ref().is_some_and(|hint| hint.family.is_empty());
        let kin: Points = [rs, row.lines[0]].iter().map(|net| points(!is_bare && net.is_kin(e), layout::KIN)).sum();
        let view = match (row.side(), self.named_as(choice, Role::Drive)) {
            (Side::Output, Some(_)) => layout::OUTPUT_WITH_ENABLE,
            (Side::Output, None) => layout::OUTPUT_ALONE,
            _ => 0.0,
        };
        Some(Candidate {
            pinout: self.pinout(choice),
            naming: is_set.then_some(sum + kin),
            layout: sum + kin + reading + row.shape.points() + view + layout::APART * apart as Points,
            traffic: Likeness::new(Bus::Four),
            carries_bytes: false,
            polls,
            luck: if is_set { 0.0 } else { self.luck(row, apart) },
            feeds_expander: false,
        })
    }

    fn luck(&self, row: &Row, apart: usize) -> Points {
        let for_lines = match row.shape {
            // No traffic makes up for pins that are neither named as a set nor together.
            _ if apart > 0 => Points::INFINITY,
            Shape::Scattered | Shape::Restless => traffic::EACH_SCATTERED_LINE * row.lines.len() as Points,
            shape => -shape.points(),
        };
        traffic::FREE_CHOICES * self.one_choice + for_lines
    }
}
