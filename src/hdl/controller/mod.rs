//! The `controller` core: the bus master behind its public ports.

mod bus_cycle;
mod i2c_bits;
mod init;
mod link;
mod master;
mod nibbles;
mod port_bytes;
mod prescaler;
mod schedule;
mod sequencer;
mod slot;
mod strides;
mod wait_timer;

pub use bus_cycle::LcdPins;
pub use master::Master;
pub use nibbles::{Command, Host};
pub use schedule::Schedule;

use crate::device::Config;
use crate::hdl::check_width;
use crate::hdl::eager::Eager;
use crate::hdl::parts::{Optional, purpose};
use anyhow::Result;
use rust_hdl::prelude::*;

purpose!("The ports.");

/// Initialises the LCD, then sends it each command with the wait that it needs.
///
/// `W` is the number of data lines, 4 or 8. A command passes on a clock edge where `cmd_valid`
/// and `cmd_ready` are both high, and the host holds it steady until then. `cmd_ready` waits
/// for `cmd_valid`: it is high for one clock, as the command's last E pulse ends.
#[derive(LogicBlock)]
pub struct Controller<const W: usize> {
    /// The clock, at `Config::clock`.
    pub clk: Signal<In, Clock>,
    /// Synchronous reset; may be tied low.
    pub rst: Signal<In, Bit>,

    /// The host offers a command.
    pub cmd_valid: Signal<In, Bit>,
    /// The command has been sent.
    pub cmd_ready: Signal<Out, Bit>,
    /// Register select: data, not an instruction.
    pub cmd_rs: Signal<In, Bit>,
    /// Read instead of write. Ignored without the busy flag.
    pub cmd_read: Signal<In, Bit>,
    /// The byte to write.
    pub cmd_data: Signal<In, Bits<8>>,
    /// The command is for the lower half of a 40x4.
    pub cmd_e2: Signal<In, Bit>,
    /// High for the one clock after a read has passed.
    pub rsp_valid: Signal<Out, Bit>,
    /// The byte read, while `rsp_valid` is high.
    pub rsp_data: Signal<Out, Bits<8>>,

    /// E, straight from a flip-flop.
    pub lcd_e: Signal<Out, Bit>,
    /// E of the lower half of a 40x4; otherwise low.
    pub lcd_e2: Signal<Out, Bit>,
    /// RS.
    pub lcd_rs: Signal<Out, Bit>,
    /// R/W; stays low without the busy flag.
    pub lcd_rw: Signal<Out, Bit>,
    /// The data lines. With four, bit 0 is DB4.
    pub lcd_db_o: Signal<Out, Bits<W>>,
    /// Drive the pads with `lcd_db_o`.
    pub lcd_db_oe: Signal<Out, Bit>,
    /// The data pads; asynchronous.
    pub lcd_db_i: Signal<In, Bits<W>>,
    /// High from the end of initialisation.
    pub init_done: Signal<Out, Bit>,
    /// High once the busy flag has timed out, until `rst`.
    pub fault: Signal<Out, Bit>,

    /// For a bus host alone: while `cmd_valid` is low, the LCD has finished every command.
    idle: Optional<Signal<Out, Bit>>,
    master: Eager<Master>,
    purpose: Purpose,
}

impl<const W: usize> Controller<W> {
    /// Fails if `config` is out of range, or its bus is not `W` lines wide.
    pub fn new(config: &Config) -> Result<Self> {
        check_width::<W>(config)?;
        Ok(Self {
            clk: Signal::default(),
            rst: Signal::default(),
            cmd_valid: Signal::default(),
            cmd_ready: Signal::default(),
            cmd_rs: Signal::default(),
            cmd_read: Signal::default(),
            cmd_data: Signal::default(),
            cmd_e2: Signal::default(),
            rsp_valid: Signal::default(),
            rsp_data: Signal::default(),
            lcd_e: Signal::default(),
            lcd_e2: Signal::default(),
            lcd_rs: Signal::default(),
            lcd_rw: Signal::default(),
            lcd_db_o: Signal::default(),
            lcd_db_oe: Signal::default(),
            lcd_db_i: Signal::default(),
            init_done: Signal::default(),
            fault: Signal::default(),
            idle: Optional(None),
            master: Master::new(config, Host::Any).into(),
            purpose: Purpose,
        })
    }

    pub(crate) fn with_idle(self) -> Self {
        Self { idle: Optional(Some(Signal::default())), ..self }
    }
}

impl<const W: usize> Logic for Controller<W> {
    #[hdl_gen]
    fn update(&mut self) {
        self.master.clk.next = self.clk.val();
        self.master.rst.next = self.rst.val();
        self.master.valid.next = self.cmd_valid.val();
        self.master.command.next.data = self.cmd_data.val();
        self.master.command.next.rs = self.cmd_rs.val();
        self.master.command.next.read = self.cmd_read.val();
        self.master.command.next.e2 = self.cmd_e2.val();
        self.master.repair.next = false;
        self.cmd_ready.next = self.master.ready.val();
        for _once in 0..self.idle.count() {
            self.idle.next = self.master.idle.val();
        }
        self.rsp_valid.next = self.master.answered.val();
        self.rsp_data.next = self.master.answer.val();
        self.init_done.next = self.master.running.val();
        self.fault.next = self.master.fault.val();
        self.lcd_e.next = self.master.lcd.val().e;
        self.lcd_e2.next = self.master.lcd.val().e2;
        self.lcd_rs.next = self.master.lcd.val().rs;
        self.lcd_rw.next = self.master.lcd.val().rw;
        self.lcd_db_o.next = bit_cast::<W, 8>(self.master.lcd.val().db);
        self.lcd_db_oe.next = !self.master.lcd.val().rw;
        self.master.db_i.next = bit_cast::<8, W>(self.lcd_db_i.val());
    }
}
