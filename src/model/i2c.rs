//! Follows an I2C bus as a listener, and measures it against standard mode's limits.

use crate::device::{Rule, Time};

/// A byte, at the rise of SCL in its ninth clock.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Byte {
    /// The first byte of the transfer: the address, then R/W.
    pub target: u8,
    /// `None` for that first byte itself.
    pub data: Option<u8>,
    pub acknowledged: bool,
}

/// A rule, the edge that it judges, and what was measured.
pub type Measurement = (Rule, Time, Time);

#[derive(Clone, Default)]
pub struct Listener {
    /// How long after it is released a line counts as high.
    rise_time: Time,
    /// SCL and SDA.
    lines: Option<(bool, bool)>,
    scl_rose: Option<Time>,
    scl_fell: Option<Time>,
    /// A change of SDA since SCL last fell.
    sda_moved: Option<Time>,
    started: Option<Time>,
    stopped: Option<Time>,
    /// The clocks of this byte so far, within a transfer.
    clocks: Option<u8>,
    shifted: u8,
    target: Option<u8>,
    /// What has been measured since the user of this listener last took it.
    pub measured: Vec<Measurement>,
    /// A START or a STOP came in the middle of a byte.
    pub broken_bytes: u64,
}

impl Listener {
    pub fn new(rise_time: Time) -> Listener {
        Listener { rise_time, ..Listener::default() }
    }

    /// The first byte of the present or the last transfer, once it is whole.
    pub fn target(&self) -> Option<u8> {
        self.target
    }

    /// From the fall of SCL after a byte to the fall after its ninth clock: when that began.
    pub fn ack_slot(&self) -> Option<Time> {
        let scl = self.lines?.0;
        matches!((self.clocks?, scl), (8, false) | (9, true)).then_some(self.scl_fell?)
    }

    pub fn is_clock_high(&self) -> bool {
        self.lines.is_some_and(|lines| lines.0)
    }

    pub fn sda(&self) -> bool {
        self.lines.is_none_or(|lines| lines.1)
    }

    /// In the slot for an ACK, the address byte that it would answer.
    pub fn addressed(&self) -> u8 {
        self.target.unwrap_or(self.shifted)
    }

    /// A change of SDA at the same instant as an edge of SCL comes after a fall and before a rise.
    pub fn update(&mut self, now: Time, scl: bool, sda: bool) -> Option<Byte> {
        let (old_scl, old_sda) = self.lines.replace((scl, sda))?;
        if old_scl && !scl {
            let started = self.started.take();
            self.measure(Rule::I2cStartHold, now, started);
            self.measure(Rule::I2cHigh, now, self.scl_rose.map(|rose| rose + self.rise_time));
            (self.scl_fell, self.sda_moved) = (Some(now), None);
            self.clocks = self.clocks.map(|clocks| clocks % 9);
        }
        if old_sda != sda && old_scl && scl {
            self.condition(now, sda);
        } else if old_sda != sda {
            // The expander times its own ACK, and lets go of it as SCL falls.
            let its_own = self.clocks == Some(8) && !sda || self.clocks == Some(0) && self.target.is_some() && sda;
            let fell = self.scl_fell.filter(|_| self.sda_moved.is_none() && !its_own);
            self.measure(Rule::I2cDataHold, now, fell);
            self.sda_moved = Some(if sda { now + self.rise_time } else { now });
        }
        (scl && !old_scl).then(|| self.clock(now, sda))?
    }

    fn measure(&mut self, rule: Rule, now: Time, since: Option<Time>) {
        self.measured.extend(since.map(|since| (rule, now, now - since)));
    }

    /// A STOP if SDA rose, else a START.
    fn condition(&mut self, now: Time, is_stop: bool) {
        // The clock that a condition stands in is no bit.
        self.broken_bytes += u64::from(self.clocks.is_some_and(|clocks| clocks > 1));
        let high = self.scl_rose.map(|rose| rose + self.rise_time);
        if is_stop {
            self.measure(Rule::I2cStopSetup, now, high);
            (self.clocks, self.stopped, self.started) = (None, Some(now + self.rise_time), None);
        } else {
            self.measure(Rule::I2cStartSetup, now, high);
            let stopped = self.stopped.take();
            self.measure(Rule::I2cBusFree, now, stopped);
            (self.clocks, self.target, self.started) = (Some(0), None, Some(now));
        }
    }

    fn clock(&mut self, now: Time, sda: bool) -> Option<Byte> {
        self.measure(Rule::I2cLow, now, self.scl_fell);
        self.measure(Rule::I2cPeriod, now, self.scl_rose);
        self.measure(Rule::I2cDataSetup, now, self.sda_moved);
        self.scl_rose = Some(now);
        let clocks = self.clocks.as_mut()?;
        *clocks += 1;
        if *clocks < 9 {
            self.shifted = self.shifted << 1 | u8::from(sda);
            return None;
        }
        let data = self.target.map(|_| self.shifted);
        Some(Byte { target: *self.target.get_or_insert(self.shifted), data, acknowledged: !sda })
    }
}
