//! An 8N1 receiver.
//!
//! A start bit counts only if the line stays low to its middle, and a byte only if its stop bit
//! is high. There is no reset, so that the receiver keeps its framing through one.

use crate::device::Config;
use crate::hdl::amount::Amount;
use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Count, Fixed, Synchroniser, purpose};
use crate::hdl::tap::mask;
use rust_hdl::prelude::*;

/// With this many, rounding the bit time still leaves room for a sender that is 2% off.
pub const LEAST_CLOCKS_PER_BIT: u64 = 16;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Frame {
    Idle,
    Start,
    Data,
    Stop,
    /// After a framing error, until the line is high again.
    Break,
}

purpose!("an 8N1 receiver; its counts are clocks, reached when all their one bits are set.");

#[derive(LogicBlock, Default)]
pub struct Uart {
    pub clk: Signal<In, Clock>,
    pub rx: Signal<In, Bit>,
    /// High for one clock for each byte.
    pub received: Signal<Out, Bit>,
    /// Steady until the next byte.
    pub data: Signal<Out, Bits<8>>,

    /// The synchroniser holds the line inverted, so that it starts as idle.
    low_early: Synchroniser<Bit>,
    low: Synchroniser<Bit>,
    frame: DFF<Frame>,
    count: DFF<Bits<20>>,
    middle: DFF<Bit>,
    /// It starts as a single one, which falls out with the last data bit; so no bits are counted.
    shifter: DFF<Bits<8>>,
    complete: DFF<Bits<8>>,
    fresh: DFF<Bit>,
    now: Signal<Local, Bits<20>>,
    tap: Signal<Local, Bits<20>>,
    timing: Signal<Local, Bit>,

    count_mask: Fixed<Bits<20>>,
    half_tap: Count<20>,
    bit_tap: Count<20>,
    purpose: Purpose,
}

synchronous!(Uart: rx; marks received);

/// Clocks to the middle of the start bit, and clocks in a bit.
fn bit_clocks(config: &Config) -> (Amount, Amount) {
    if config.any_clock {
        let (hz, baud) = (Amount::clock_hz(config), u64::from(config.baud));
        let bit = ((hz.clone() + baud / 2) / baud).named("BIT_CLOCKS", format!("{baud} baud, to the nearest clock"));
        // The same as below, in whole numbers that stay small.
        let half = (hz * 5 - bit.clone() * baud * 4 - bit.clone() * baud / 2) / baud;
        return (half.at_most(bit.most).named("HALF_CLOCKS", "half a bit, and half a frame's drift"), bit);
    }
    let exact = config.clock.as_hz() as f64 / f64::from(config.baud);
    let bit = exact.round();
    // Rounding drifts the samples; aim so that the drift is even about the frame's middle.
    let half = (exact - 1.0) / 2.0 + (exact - bit) * 4.5;
    ((half.round() as u64).into(), (bit as u64).into())
}

impl Uart {
    pub fn new(config: &Config) -> Self {
        let (half, bit) = bit_clocks(config);
        // One clock goes on restarting the count and one on registering the match.
        Self {
            count_mask: Fixed::number(mask(bit.most - 1)),
            half_tap: Count::of(&(half - 2)),
            bit_tap: Count::of(&(bit - 2)),
            ..Self::default()
        }
    }
}

impl Logic for Uart {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, low_early, low, frame, count, middle, shifter, complete, fresh);
        self.low_early.d.next = !self.rx.val();
        self.low.d.next = self.low_early.q.val();

        self.now.next = self.count.q.val() & self.count_mask.val();
        if self.frame.q.val() == Frame::Start {
            self.tap.next = self.half_tap.val();
        } else {
            self.tap.next = self.bit_tap.val();
        }
        self.timing.next = (self.frame.q.val() != Frame::Idle) && (self.frame.q.val() != Frame::Break);
        if self.middle.q.val() || !self.timing.val() {
            self.count.d.next = 0.into();
            self.middle.d.next = false;
        } else {
            self.count.d.next = self.now.val() + 1;
            self.middle.d.next = (self.now.val() & self.tap.val()) == self.tap.val();
        }

        self.fresh.d.next = false;
        match self.frame.q.val() {
            Frame::Idle => {
                if self.low.q.val() {
                    self.frame.d.next = Frame::Start;
                }
            }
            Frame::Start => {
                self.shifter.d.next = 0x80.into();
                if !self.low.q.val() {
                    self.frame.d.next = Frame::Idle;
                } else if self.middle.q.val() {
                    self.frame.d.next = Frame::Data;
                }
            }
            Frame::Data => {
                if self.middle.q.val() {
                    if self.low.q.val() {
                        self.shifter.d.next = self.shifter.q.val() >> 1;
                    } else {
                        self.shifter.d.next = (self.shifter.q.val() >> 1) | 0x80;
                    }
                    if self.shifter.q.val().get_bit(0) {
                        self.frame.d.next = Frame::Stop;
                    }
                }
            }
            Frame::Stop => {
                if self.middle.q.val() && self.low.q.val() {
                    self.frame.d.next = Frame::Break;
                } else if self.middle.q.val() {
                    self.complete.d.next = self.shifter.q.val();
                    self.fresh.d.next = true;
                    self.frame.d.next = Frame::Idle;
                }
            }
            _ => {
                if !self.low.q.val() {
                    self.frame.d.next = Frame::Idle;
                }
            }
        }
        self.received.next = self.fresh.q.val();
        self.data.next = self.complete.q.val();
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::device::Frequency;

    #[test]
    fn every_sample_is_inside_its_bit_with_the_sender_two_percent_off() {
        for hz in (LEAST_CLOCKS_PER_BIT * 19_200..2_000_000).step_by(97) {
            let (half, bit) =
                bit_clocks(&Config { clock: Frequency::hz(hz), any_clock: hz % 2 == 1, ..Config::default() });
            let exact = hz as f64 / 19_200.0;
            for n in 0..=9 {
                // The edge is seen up to a clock late.
                let sample = (half.value + n * bit.value) as f64;
                assert!(sample >= n as f64 * exact / 0.98, "{hz} Hz, bit {n}");
                assert!(sample + 1.0 <= (n + 1) as f64 * exact * 0.98, "{hz} Hz, bit {n}");
            }
        }
    }
}
