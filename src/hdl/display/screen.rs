//! The display core behind its ports, shared with the terminal. This block is only wiring.

use super::buffer::{Buffer, BufferWrite};
use super::heal::heal_slots;
use super::ledger::Ledger;
use super::scanner::Scanner;
use crate::device::Config;
use crate::hdl::controller::{Host, LcdPins, Master};
use crate::hdl::divider::Divider;
use crate::hdl::eager::{Eager, synchronous};
use crate::hdl::parts::{Fixed, purpose};
use anyhow::Result;
use rust_hdl::prelude::*;

purpose!("joins the parts of the display.");

#[derive(LogicBlock, Default)]
pub struct Screen {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub tick: Signal<Out, Bit>,
    /// One tick in every `stride`, if that is more than one.
    pub slow_tick: Signal<In, Bit>,

    pub write: Signal<In, BufferWrite>,
    pub synced: Signal<Out, Bit>,
    pub init_done: Signal<Out, Bit>,
    pub fault: Signal<Out, Bit>,

    pub lcd: Signal<Out, LcdPins>,
    pub db_i: Signal<In, Bits<8>>,

    pub master: Eager<Master>,
    buffer: Eager<Buffer>,
    ledger: Eager<Ledger>,
    scanner: Eager<Scanner>,
    heal: Eager<Divider>,
    strides: Fixed<Bit>,
    purpose: Purpose,
}

synchronous!(Screen: rst, write, db_i, slow_tick; parts master, buffer, ledger, scanner, heal);

impl Screen {
    pub fn new(config: &Config) -> Result<Self> {
        Screen::with_stride(config, 1)
    }

    /// For a host that counts ticks anyway, and so can spare the repair's counter its low bits.
    pub fn with_stride(config: &Config, stride: u64) -> Result<Self> {
        // A short period would lose too much to rounding.
        let slots = heal_slots(config)?;
        let stride = if slots.as_ref().is_some_and(|slots| slots.value >= 1000 * stride) { stride } else { 1 };
        let ticks = slots.map(|slots| if stride == 1 { slots } else { slots / stride });
        Ok(Self {
            master: Master::new(config, Host::Scanner).into(),
            buffer: Buffer::new(config.geometry).into(),
            ledger: Ledger::new(config.layout()).into(),
            scanner: Scanner::new(config).into(),
            // With `--heal off` the scanner ignores the divider, and synthesis drops it.
            heal: Divider::new(&ticks.unwrap_or(1.into())).into(),
            strides: Fixed::new(stride > 1),
            ..Self::default()
        })
    }
}

impl Logic for Screen {
    #[hdl_gen]
    fn update(&mut self) {
        self.tick.next = self.master.tick.val();
        self.lcd.next = self.master.lcd.val();
        self.fault.next = self.master.fault.val();
        self.synced.next = self.scanner.synced.val();
        self.init_done.next = self.scanner.init_done.val();

        self.heal.clk.next = self.clk.val();
        self.heal.run.next = self.init_done.val();
        if self.strides.val() {
            self.heal.tick.next = self.slow_tick.val();
        } else {
            self.heal.tick.next = self.tick.val();
        }

        self.buffer.clk.next = self.clk.val();
        self.buffer.write.next = self.write.val();
        self.buffer.index.next = self.scanner.index.val();
        self.buffer.fetch.next = self.scanner.fetch.val();
        self.buffer.load.next = self.scanner.load.val();
        self.buffer.shape.next = self.scanner.shape.val();
        self.buffer.cursor_here.next = self.scanner.cursor_here.val();

        self.ledger.clk.next = self.clk.val();
        self.ledger.value.next = self.buffer.value.val();
        self.ledger.index.next = self.scanner.index.val();
        self.ledger.indirect.next = self.scanner.indirect.val();
        self.ledger.lower.next = self.scanner.lower.val();
        self.ledger.record.next = self.scanner.record.val();
        self.ledger.moved.next = self.scanner.moved.val();
        self.ledger.forget.next = self.scanner.forget.val();

        self.scanner.clk.next = self.clk.val();
        self.scanner.rst.next = self.master.restarting.val();
        self.scanner.heal.next = self.heal.pulse.val();
        self.scanner.touched.next = self.buffer.touched.val();
        self.scanner.cursor_shown.next = self.buffer.cursor_shown.val();
        self.scanner.value.next = self.buffer.value.val();
        self.scanner.route.next = self.ledger.route.val();
        self.scanner.kind.next = self.ledger.kind.val();
        self.scanner.differs.next = self.ledger.differs.val();
        self.scanner.in_place.next = self.ledger.in_place.val();
        self.scanner.running.next = self.master.running.val();
        self.scanner.idle.next = self.master.idle.val();
        self.scanner.ready.next = self.master.ready.val();

        self.master.clk.next = self.clk.val();
        self.master.rst.next = self.rst.val();
        self.master.valid.next = self.scanner.valid.val();
        self.master.command.next = self.scanner.command.val();
        self.master.repair.next = self.scanner.repair.val();
        self.master.db_i.next = self.db_i.val();
    }
}
