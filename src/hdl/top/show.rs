//! A program played through the controller. This block is only wiring.

use super::player::Player;
use super::program::{Program, ProgramRom};
use crate::device::{Config, Time};
use crate::hdl::controller::{Host, LcdPins, Master, Schedule};
use crate::hdl::divider::Divider;
use crate::hdl::eager::{Eager, synchronous};
use crate::hdl::parts::purpose;
use rust_hdl::prelude::*;

purpose!("joins the player to the bus master.");

#[derive(LogicBlock, Default)]
pub struct Show {
    pub clk: Signal<In, Clock>,
    pub rst: Signal<In, Bit>,
    /// The program has ended and the LCD is idle.
    pub finished: Signal<Out, Bit>,
    pub init_done: Signal<Out, Bit>,
    pub fault: Signal<Out, Bit>,

    pub lcd: Signal<Out, LcdPins>,
    pub db_i: Signal<In, Bits<8>>,

    pub master: Eager<Master>,
    rom: Eager<ProgramRom>,
    player: Eager<Player>,
    milliseconds: Eager<Divider>,
    purpose: Purpose,
}

synchronous!(Show: rst, db_i; parts master, rom, player, milliseconds);

impl Show {
    pub fn new(config: &Config, program: &Program) -> Self {
        let slots = config.clock.cycles(Time::ms(1)).div_ceil(Schedule::new(config).slot.period.value);
        Self {
            master: Master::new(config, Host::Any).into(),
            rom: ProgramRom::new(program).into(),
            player: Player::new(program).into(),
            milliseconds: Divider::new(&slots.into()).into(),
            ..Self::default()
        }
    }
}

impl Logic for Show {
    #[hdl_gen]
    fn update(&mut self) {
        self.rom.clk.next = self.clk.val();
        self.rom.address.next = self.player.address.val();

        self.milliseconds.clk.next = self.clk.val();
        self.milliseconds.run.next = self.player.pausing.val();
        self.milliseconds.tick.next = self.master.tick.val();

        self.player.clk.next = self.clk.val();
        self.player.running.next = self.master.running.val();
        self.player.word.next = self.rom.word.val();
        self.player.millisecond.next = self.milliseconds.pulse.val();
        self.player.ready.next = self.master.ready.val();

        self.master.clk.next = self.clk.val();
        self.master.rst.next = self.rst.val();
        self.master.valid.next = self.player.valid.val();
        self.master.command.next = self.player.command.val();
        self.master.repair.next = false;
        self.master.db_i.next = self.db_i.val();

        self.lcd.next = self.master.lcd.val();
        self.init_done.next = self.master.running.val();
        self.fault.next = self.master.fault.val();
        self.finished.next = self.player.finished.val() && self.master.idle.val();
    }
}
