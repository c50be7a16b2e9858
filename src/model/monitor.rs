//! Measures everything that happens around one E line.

use super::findings::{Findings, Violation};
use super::port::{Access, POWER_ON_RESET, Pulse};
use crate::device::{Instruction, Profile, Rule, Time, WAKE_FIRST, WAKE_SECOND};

/// What the master still owes the chip before its next access.
#[derive(Clone, Copy)]
enum Owed {
    Nothing,
    Wait {
        since: Time,
        rule: Rule,
        limit: Time,
    },
    /// The busy flag has been seen low.
    Settle {
        since: Time,
    },
}

#[derive(Clone)]
pub struct Monitor {
    profile: Profile,
    /// When the power-on wait began and how long it must be, until E first rises.
    starting: Option<(Time, Time)>,
    /// The start was not recorded, so a short power-on wait proves nothing.
    pub start_unseen: bool,
    /// The rise and fall of each wake-up write since the start; `None` once that is over.
    wake_ups: Option<Vec<(Time, Time)>>,
    rose: Option<Time>,
    /// The last fall of E, and whether it ended a read.
    fell: Option<(Time, bool)>,
    /// E is high, and its rise was seen.
    in_pulse: bool,
    address_changed: Option<Time>,
    data_changed: Option<Time>,
    owed: Owed,
    /// The wait has been judged for the byte in progress.
    judged: bool,
    unpolled_write: Option<Time>,
    contending: bool,
}

impl Monitor {
    pub fn new(profile: Profile, now: Time) -> Monitor {
        Monitor {
            profile,
            starting: Some((now, profile.get(Rule::PowerOn).max(POWER_ON_RESET))),
            start_unseen: false,
            wake_ups: Some(Vec::new()),
            rose: None,
            fell: None,
            in_pulse: false,
            address_changed: None,
            data_changed: None,
            owed: Owed::Nothing,
            judged: false,
            unpolled_write: None,
            contending: false,
        }
    }

    /// The master starts again, and owes the power-on wait and the wake-up waits.
    pub fn restart(&mut self, now: Time) {
        let chip_ready = self.starting.map_or(Time::ZERO, |(since, limit)| since + limit);
        self.starting = Some((now, self.profile.get(Rule::PowerOn).max(chip_ready - now)));
        self.wake_ups = Some(Vec::new());
    }

    /// The recording begins after initialisation.
    pub fn skip_start(&mut self) {
        (self.starting, self.wake_ups) = (None, None);
    }

    /// E's rise, if E is high.
    pub fn pulse_start(&self) -> Option<Time> {
        self.rose.filter(|_| self.in_pulse)
    }

    fn judge(&self, findings: &mut Findings, rule: Rule, now: Time, since: Option<Time>) {
        if let Some(since) = since {
            findings.judge(rule, now, now - since, self.profile.get(rule));
        }
    }

    pub fn address_change(&mut self, findings: &mut Findings, now: Time) {
        if let Some((fell, _)) = self.fell.filter(|_| !self.in_pulse) {
            let first_change = self.address_changed.is_none_or(|changed| changed < fell);
            self.judge(findings, Rule::AddressHold, now, first_change.then_some(fell));
        }
        self.address_changed = Some(now);
    }

    pub fn data_change(&mut self, findings: &mut Findings, now: Time) {
        if let Some((fell, false)) = self.fell {
            let first_change = self.data_changed.is_none_or(|changed| changed < fell);
            self.judge(findings, Rule::DataHold, now, first_change.then_some(fell));
        }
        self.data_changed = Some(now);
    }

    pub fn rise(&mut self, findings: &mut Findings, now: Time, pulse: Pulse) {
        self.judge(findings, Rule::ECycle, now, self.rose);
        self.judge(findings, Rule::AddressSetup, now, self.address_changed);
        (self.rose, self.in_pulse) = (Some(now), true);

        match self.starting.take() {
            Some((since, limit)) if self.start_unseen && now - since < limit => {
                findings.doubt(Violation { rule: Rule::PowerOn, time: now, measured: now - since, limit });
            }
            Some((since, limit)) => findings.judge(Rule::PowerOn, now, now - since, limit),
            None => {}
        }
        if pulse.is_status_read() {
            let written = self.unpolled_write.take();
            self.judge(findings, Rule::PollDelay, now, written);
        } else if !std::mem::replace(&mut self.judged, true) {
            match self.owed {
                Owed::Nothing => {}
                Owed::Wait { since, rule, limit } => findings.judge(rule, now, now - since, limit),
                Owed::Settle { since } => self.judge(findings, Rule::PollSettle, now, Some(since)),
            }
        }
    }

    pub fn fall(&mut self, findings: &mut Findings, now: Time, pulse: Pulse) {
        // A pulse that was already high when the recording began has no known length.
        let Some(rose) = self.pulse_start() else {
            // But R/W must outlast a read that a backpack's port makes at power-on.
            self.fell = (pulse.rw && !self.start_unseen).then_some((now, true));
            return;
        };
        self.judge(findings, Rule::EHigh, now, Some(rose));
        if pulse.rw {
            self.judge(findings, Rule::ReadDelay, now, Some(rose));
        } else {
            self.judge(findings, Rule::DataSetup, now, self.data_changed);
        }
        if let Some(time) = self.address_changed.filter(|&changed| changed > rose) {
            let rule = if time - rose < now - time { Rule::AddressSetup } else { Rule::AddressHold };
            findings.violate(Violation { rule, time, measured: Time::ZERO, limit: self.profile.get(rule) });
        }
        (self.fell, self.in_pulse) = (Some((now, pulse.rw)), false);
        self.wake_up(findings, rose, now, pulse);
    }

    /// Three writes of 0x3 after the start are the wake-up sequence, which has waits of its own.
    fn wake_up(&mut self, findings: &mut Findings, rose: Time, now: Time, pulse: Pulse) {
        let Some(mut seen) = self.wake_ups.take() else { return };
        if self.starting.is_some() {
            // This pulse began before the restart.
            self.wake_ups = Some(seen);
        } else if !pulse.rs && !pulse.rw && pulse.db >> 4 == 0x3 {
            if let [(_, first_fell), (second_rose, second_fell)] = seen[..] {
                for (rule, time, since, limit) in
                    [(Rule::Clear, second_rose, first_fell, WAKE_FIRST), (Rule::Exec, rose, second_fell, WAKE_SECOND)]
                {
                    findings.judge(rule, time, time - since, limit);
                }
            } else {
                seen.push((rose, now));
                self.wake_ups = Some(seen);
            }
        }
    }

    /// A whole byte is over; the chip is busy until `busy_until`.
    pub fn access(&mut self, access: &Access, busy_until: Time) {
        self.judged = false;
        let since = access.time;
        match access.instruction {
            Some(Instruction::ReadStatus) => {
                if access.byte < 0x80 && matches!(self.owed, Owed::Wait { .. }) {
                    self.owed = Owed::Settle { since };
                }
            }
            _ if access.lost => {}
            instruction => {
                let rule = if instruction.is_some_and(Instruction::is_slow) { Rule::Clear } else { Rule::Exec };
                self.owed = Owed::Wait { since, rule, limit: self.profile.get(rule).max(busy_until - since) };
                self.unpolled_write = (instruction != Some(Instruction::ReadData)).then_some(since);
            }
        }
    }

    /// The chip drives from the rise of E in a read until `data-hold` after its fall.
    pub fn drivers(&mut self, findings: &mut Findings, now: Time, reading: bool, master_drives: bool) {
        let hold = self.profile.get(Rule::DataHold);
        let releasing = self.fell.is_some_and(|(fell, read)| read && now < fell + hold);
        let contending = master_drives && (reading || releasing);
        if contending && !self.contending {
            findings.violate(Violation { rule: Rule::Contention, time: now, measured: Time::ZERO, limit: Time::ZERO });
        }
        self.contending = contending;
    }
}
