//! The bits of an I2C master that only writes: the only block that touches SCL and SDA.
//!
//! A bit is four quarters. SCL is low for the first two, SDA moves as the first ends, and it is
//! sampled as the third ends. STOP, the free bus and START take one bit each.
//!
//! Nothing resets this block, so every limit holds through a reset.

use crate::device::{Config, Time};
use crate::hdl::amount::Amount;
use crate::hdl::eager::synchronous;
use crate::hdl::parts::{Synchroniser, purpose};
use rust_hdl::prelude::*;

/// Two make the least time for which SCL is high, with its rise; four make 100 kHz.
pub const QUARTER: Time = Time::ns(2500);

/// The clocks in a quarter of a bit.
pub fn quarter_clocks(config: &Config) -> Amount {
    match config.any_clock {
        true => {
            Amount::clocks(config, QUARTER).named("QUARTER_CLOCKS", format!("{QUARTER}, a quarter of a bit at 100 kHz"))
        }
        // A simulation may run below the slowest clock, but the logic needs as many clocks as it has there.
        false => config.clock.max(*Config::CLOCKS.start()).cycles(QUARTER).into(),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Symbol {
    Free,
    Start,
    Data,
    Ack,
    Stop,
}

purpose!("drives SCL and SDA, four quarters to a bit; a reset never cuts one short.");

#[derive(LogicBlock, Default)]
pub struct I2cBits {
    pub clk: Signal<In, Clock>,
    /// A quarter ends.
    pub tick: Signal<In, Bit>,

    /// Which bit of the byte is wanted; 0 is the top one.
    pub index: Signal<Out, Bits<3>>,
    /// That bit, within a clock.
    pub next_bit: Signal<In, Bit>,
    /// One clock each: a byte was acknowledged; it was not, or the bus is held low.
    pub acknowledged: Signal<Out, Bit>,
    pub failed: Signal<Out, Bit>,
    /// The last clock of a byte. The transfer ends there unless `more` is high.
    pub ending: Signal<Out, Bit>,
    /// With `ending`: the byte got no ACK.
    pub refused: Signal<Out, Bit>,
    pub more: Signal<In, Bit>,

    /// Bit 0 pulls SCL low, and bit 1 SDA.
    pub drives: Signal<Out, Bits<8>>,
    pub sda: Signal<In, Bit>,

    quarter: DFF<Bits<2>>,
    symbol: DFF<Symbol>,
    count: DFF<Bits<3>>,
    sda_early: Synchroniser<Bit>,
    sda_level: Synchroniser<Bit>,
    /// SDA was high when it was last sampled.
    was_high: DFF<Bit>,
    good: DFF<Bit>,
    bad: DFF<Bit>,
    /// The last quarter of a byte.
    closing: DFF<Bit>,
    scl_low: DFF<Bit>,
    sda_low: DFF<Bit>,
    sampling: Signal<Local, Bit>,
    last: Signal<Local, Bit>,
    purpose: Purpose,
}

synchronous!(I2cBits: tick, next_bit, more, sda);

#[allow(clippy::collapsible_match, reason = "rust-hdl has no match guards")]
impl Logic for I2cBits {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(
            self, clk, quarter, symbol, count, sda_early, sda_level, was_high, good, bad, closing, scl_low, sda_low
        );
        self.sda_early.d.next = self.sda.val();
        self.sda_level.d.next = self.sda_early.q.val();
        self.sampling.next = self.tick.val() && (self.quarter.q.val() == 2);
        self.last.next = self.tick.val() && (self.quarter.q.val() == 3);
        self.good.d.next = self.sampling.val() && (self.symbol.q.val() == Symbol::Ack) && !self.sda_level.q.val();
        self.bad.d.next = self.sampling.val()
            && (((self.symbol.q.val() == Symbol::Ack) && self.sda_level.q.val())
                || ((self.symbol.q.val() == Symbol::Free) && !self.sda_level.q.val()));
        if self.sampling.val() {
            self.was_high.d.next = self.sda_level.q.val();
        }

        if self.tick.val() {
            self.quarter.d.next = self.quarter.q.val() + 1;
            if self.quarter.q.val() == 0 {
                self.sda_low.d.next = (self.symbol.q.val() == Symbol::Start)
                    || (self.symbol.q.val() == Symbol::Stop)
                    || ((self.symbol.q.val() == Symbol::Data) && !self.next_bit.val());
            } else if self.quarter.q.val() == 1 {
                self.scl_low.d.next = false;
            }
        }
        if self.last.val() {
            self.scl_low.d.next = true;
            match self.symbol.q.val() {
                Symbol::Free => {
                    // Something that holds SDA low gets clocks, each with a STOP, until it lets go.
                    if self.was_high.q.val() {
                        self.symbol.d.next = Symbol::Start;
                        self.scl_low.d.next = false;
                    } else {
                        self.symbol.d.next = Symbol::Stop;
                    }
                }
                Symbol::Start => self.symbol.d.next = Symbol::Data,
                Symbol::Data => {
                    self.count.d.next = self.count.q.val() + 1;
                    if self.count.q.val() == 7 {
                        self.symbol.d.next = Symbol::Ack;
                    }
                }
                Symbol::Ack => {
                    if self.more.val() {
                        self.symbol.d.next = Symbol::Data;
                    } else {
                        self.symbol.d.next = Symbol::Stop;
                    }
                }
                _ => {
                    self.symbol.d.next = Symbol::Free;
                    self.scl_low.d.next = false;
                }
            }
        }

        self.closing.d.next = (self.quarter.q.val() == 3) && (self.symbol.q.val() == Symbol::Ack);
        self.index.next = self.count.q.val();
        self.acknowledged.next = self.good.q.val();
        self.refused.next = self.was_high.q.val();
        self.failed.next = self.bad.q.val();
        self.ending.next = self.tick.val() && self.closing.q.val();
        self.drives.next =
            (bit_cast::<8, 1>(self.sda_low.q.val().into()) << 1) | bit_cast::<8, 1>(self.scl_low.q.val().into());
    }
}
