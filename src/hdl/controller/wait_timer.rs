//! The one counter behind every wait.
//!
//! It counts slots upwards from `restart` and is never loaded: a wait ends when the count
//! first shows that wait's tap (see [`crate::hdl::tap`]), and `due` remembers it.
//!
//! It goes on counting while the bus is idle, so it can also time a host's rest: a *lap*.

use super::schedule::Schedule;
use crate::hdl::amount::Amount;
use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Count, Fixed, purpose};
use crate::hdl::tap::mask;
use rust_hdl::prelude::*;

purpose!("counts the slots of every wait; a count is reached when all its one bits are set.");

#[derive(LogicBlock, Default)]
pub struct WaitTimer {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub tick: Signal<In, Bit>,
    /// Holds the count at zero and `due` low. It falls only with a tick.
    pub restart: Signal<In, Bit>,

    /// Which wait this is; the first that is high decides.
    pub powering: Signal<In, Bit>,
    pub waking: Signal<In, Bit>,
    pub polling: Signal<In, Bit>,
    /// With `polling`: the wait before the first poll, not the one after the last.
    pub busy: Signal<In, Bit>,
    /// Without `polling`: the longer wait of the two.
    pub slow: Signal<In, Bit>,

    /// The host has the bus, so laps are counted.
    pub running: Signal<In, Bit>,
    /// High for a clock at the end of each lap.
    pub lapped: Signal<Out, Bit>,

    pub due: Signal<Out, Bit>,
    /// The LCD's address counter has had time to settle.
    pub settled: Signal<Out, Bit>,
    /// High for some slots once the busy flag has had all the time that it gets.
    pub timed_out: Signal<Out, Bit>,

    count: DFF<Bits<32>>,
    reached: DFF<Bit>,
    reached_settle: DFF<Bit>,
    at_timeout: DFF<Bit>,
    at_lap: DFF<Bit>,
    /// A clock late, which no tick can tell; the count's many resets then come straight from a flip-flop.
    clearing: DFF<Bit>,
    now: Signal<Local, Bits<32>>,
    tap: Signal<Local, Bits<32>>,

    count_mask: Fixed<Bits<32>>,
    power_on: Count<32>,
    wake_long: Count<32>,
    wake_short: Count<32>,
    clear: Count<32>,
    exec: Count<32>,
    poll_delay: Count<32>,
    poll_settle: Count<32>,
    address_settle: Count<32>,
    timeout: Count<32>,
    lap: Count<32>,
    laps: Fixed<Bit>,
    purpose: Purpose,
}

synchronous!(WaitTimer: rst, tick, restart, powering, waking, polling, busy, slow, running);

impl WaitTimer {
    /// A `lap` must be longer than any wait that the host can cause.
    pub fn new(schedule: &Schedule, lap: Option<&Amount>) -> Self {
        let s = schedule;
        let taps = [&s.power_on, &s.wake_long, &s.clear, &s.poll_delay, &s.poll_settle, &s.timeout];
        Self {
            count_mask: Fixed::number(taps.into_iter().chain(lap).map(|tap| mask(tap.most)).fold(0, u64::max)),
            power_on: Count::of(&s.power_on),
            wake_long: Count::of(&s.wake_long),
            wake_short: Count::of(&s.wake_short),
            clear: Count::of(&s.clear),
            exec: Count::of(&s.exec),
            poll_delay: Count::of(&s.poll_delay),
            poll_settle: Count::of(&s.poll_settle),
            address_settle: Count::of(&s.address_settle),
            timeout: Count::of(&s.timeout),
            lap: Count::of(lap.unwrap_or(&1.into())),
            laps: Fixed::new(lap.is_some()),
            ..Self::default()
        }
    }
}

impl Logic for WaitTimer {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, count, reached, reached_settle, at_timeout, at_lap, clearing);
        self.now.next = self.count.q.val() & self.count_mask.val();
        if self.powering.val() {
            self.tap.next = self.power_on.val();
        } else if self.waking.val() && self.slow.val() {
            self.tap.next = self.wake_long.val();
        } else if self.waking.val() {
            self.tap.next = self.wake_short.val();
        } else if self.polling.val() && self.busy.val() {
            self.tap.next = self.poll_delay.val();
        } else if self.polling.val() {
            self.tap.next = self.poll_settle.val();
        } else if self.slow.val() {
            self.tap.next = self.clear.val();
        } else {
            self.tap.next = self.exec.val();
        }

        self.lapped.next = self.laps.val() && self.at_lap.q.val();
        self.clearing.d.next = self.rst.val() || self.restart.val() || self.lapped.val();
        if self.clearing.q.val() {
            self.count.d.next = 0.into();
            self.reached.d.next = false;
            self.reached_settle.d.next = false;
            self.at_lap.d.next = false;
        } else {
            // Adding the tick, not enabling on it, spares the carry chain a cell to start it.
            self.count.d.next = self.now.val() + self.tick.val();
            self.reached.d.next = self.reached.q.val() || ((self.now.val() & self.tap.val()) == self.tap.val());
            self.reached_settle.d.next = self.reached_settle.q.val()
                || ((self.now.val() & self.address_settle.val()) == self.address_settle.val());
            self.at_lap.d.next =
                self.running.val() && !self.at_lap.q.val() && ((self.now.val() & self.lap.val()) == self.lap.val());
        }

        self.at_timeout.d.next = (self.now.val() & self.timeout.val()) == self.timeout.val();

        self.due.next = self.reached.q.val() && !self.clearing.q.val();
        self.settled.next = self.reached_settle.q.val();
        self.timed_out.next = self.at_timeout.q.val();
    }
}
