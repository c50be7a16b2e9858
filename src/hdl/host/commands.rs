//! The controller's registers: the four of the module manuals.
//!
//! An access waits until the LCD has finished the one before. A write is then copied and is over;
//! a read lasts until its answer comes. While a backpack is missing nothing waits, and nothing is sent.

use super::access::{Reply, Request, STATUS, size_word};
use crate::device::Config;
use crate::hdl::controller::Command;
use crate::hdl::parts::{Fixed, purpose};
use rust_hdl::prelude::*;

purpose!("the LCD's four registers; an access waits until the LCD has finished the one before.");

#[derive(LogicBlock, Default)]
pub struct CommandRegisters {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    pub request: Signal<In, Request>,
    pub reply: Signal<Out, Reply>,

    pub cmd_valid: Signal<Out, Bit>,
    pub cmd_ready: Signal<In, Bit>,
    pub cmd_rs: Signal<Out, Bit>,
    pub cmd_read: Signal<Out, Bit>,
    pub cmd_data: Signal<Out, Bits<8>>,
    pub cmd_e2: Signal<Out, Bit>,
    pub rsp_valid: Signal<In, Bit>,
    pub rsp_data: Signal<In, Bits<8>>,
    pub idle: Signal<In, Bit>,
    pub init_done: Signal<In, Bit>,
    pub fault: Signal<In, Bit>,

    offered: DFF<Bit>,
    command: DFF<Command>,
    /// The LCD can take a command at once.
    free: DFF<Bit>,
    awaiting: DFF<Bit>,
    written: DFF<Bit>,
    answered: DFF<Bit>,
    low_byte: DFF<Bits<8>>,
    is_status: DFF<Bit>,
    /// Parts of the request; Verilog cannot take a part of a part.
    enables: Signal<Local, Bits<4>>,
    write_address: Signal<Local, Bits<7>>,
    read_address: Signal<Local, Bits<7>>,
    busy: Signal<Local, Bit>,
    absent: Signal<Local, Bit>,
    lcd_write: Signal<Local, Bit>,
    lcd_read: Signal<Local, Bit>,

    /// The bits of an address that must be zero in a register that is written.
    register_mask: Fixed<Bits<7>>,
    status: Fixed<Bits<7>>,
    size: Fixed<Bits<32>>,
    reads: Fixed<Bit>,
    backpack: Fixed<Bit>,
    purpose: Purpose,
}

impl CommandRegisters {
    pub fn new(config: &Config) -> Self {
        Self {
            register_mask: Fixed::number(if config.geometry.chips() == 2 { 0x79 } else { 0x7D }),
            status: Fixed::number(STATUS / 4),
            size: Fixed::number(size_word(config.geometry)),
            reads: Fixed::new(config.busy_flag),
            backpack: Fixed::new(config.backpack.is_some()),
            ..Self::default()
        }
    }
}

impl Logic for CommandRegisters {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, offered, command, free, awaiting, written, answered, low_byte, is_status);
        self.enables.next = self.request.val().strobes;
        self.write_address.next = self.request.val().write_address;
        self.read_address.next = self.request.val().read_address;
        self.busy.next = self.awaiting.q.val() || self.written.q.val() || self.answered.q.val();
        self.absent.next = self.backpack.val() && self.fault.val();
        self.lcd_write.next = ((self.write_address.val() & self.register_mask.val()) == 0)
            && self.enables.val().get_bit(0)
            && !self.absent.val();
        self.lcd_read.next = self.reads.val() && ((self.read_address.val() & self.register_mask.val()) == 1);
        self.free.d.next = self.idle.val() && !self.offered.q.val();
        self.written.d.next = false;
        self.answered.d.next = false;
        if self.cmd_ready.val() {
            self.offered.d.next = false;
        }

        if self.awaiting.q.val() && self.rsp_valid.val() {
            self.awaiting.d.next = false;
            self.answered.d.next = true;
            self.low_byte.d.next = self.rsp_data.val();
        } else if !self.busy.val() && self.request.val().write && (self.free.q.val() || !self.lcd_write.val()) {
            self.written.d.next = true;
            if self.lcd_write.val() {
                self.offered.d.next = true;
                self.command.d.next.data = bit_cast::<8, 32>(self.request.val().data);
                self.command.d.next.rs = self.write_address.val().get_bit(1);
                self.command.d.next.read = false;
                self.command.d.next.e2 = self.write_address.val().get_bit(2);
            }
        } else if !self.busy.val() && self.request.val().read && (self.free.q.val() || !self.lcd_read.val()) {
            self.is_status.d.next = self.read_address.val() == self.status.val();
            self.low_byte.d.next = 0.into();
            if self.read_address.val() == self.status.val() {
                self.low_byte.d.next = bits::<8>(0)
                    .replace_bit(2, self.fault.val())
                    .replace_bit(1, self.free.q.val() || self.absent.val())
                    .replace_bit(0, self.init_done.val());
            }
            self.answered.d.next = !self.lcd_read.val();
            if self.lcd_read.val() {
                self.offered.d.next = true;
                self.awaiting.d.next = true;
                self.command.d.next.rs = self.read_address.val().get_bit(1);
                self.command.d.next.read = true;
                self.command.d.next.e2 = self.read_address.val().get_bit(2);
            }
        }
        if self.rst.val() {
            self.offered.d.next = false;
            self.free.d.next = false;
            self.awaiting.d.next = false;
            self.written.d.next = false;
            self.answered.d.next = false;
        }

        self.cmd_valid.next = self.offered.q.val();
        self.cmd_rs.next = self.command.q.val().rs;
        self.cmd_read.next = self.command.q.val().read;
        self.cmd_data.next = self.command.q.val().data;
        self.cmd_e2.next = self.command.q.val().e2;
        self.reply.next.busy = self.busy.val();
        self.reply.next.written = self.written.q.val();
        self.reply.next.answered = self.answered.q.val();
        if self.is_status.q.val() {
            self.reply.next.data = self.size.val() | bit_cast::<32, 8>(self.low_byte.q.val());
        } else {
            self.reply.next.data = bit_cast::<32, 8>(self.low_byte.q.val());
        }
    }
}
