//! Sends the screen, once for each pass.
//!
//! A *run* is a row, or half of the usual 16x1: cells whose addresses follow each other. Each goes out as Display On, its address,
//! and its characters. Display On is for the chip that a repair has just woken, and does nothing to one that is working.

use super::sample::SETTLING_CLOCKS;
use crate::device::{Config, Geometry, Instruction};
use crate::hdl::controller::Command;
use crate::hdl::eager::synchronous;
use crate::hdl::pace::Repaint;
use crate::hdl::parts::{Fixed, purpose};
use crate::hdl::tap::mask;
use rust_hdl::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, LogicState)]
enum Sending {
    Nothing,
    DisplayOn,
    Address,
    Character,
}

/// The first cell of a run, and its chip and address.
type Run = (usize, (usize, u8));

fn runs(geometry: Geometry) -> Vec<Run> {
    let places: Vec<(usize, u8)> = geometry.positions().map(|(row, col)| geometry.locate(row, col)).collect();
    let starts_run = |&(cell, (chip, address)): &Run| {
        cell % geometry.cols() == 0 || places[cell - 1] != (chip, address.wrapping_sub(1))
    };
    places.iter().copied().enumerate().filter(starts_run).collect()
}

/// What one pass costs.
pub fn repaint(config: &Config) -> Repaint {
    let commands = (config.geometry.cells() + 2 * runs(config.layout()).len()) as u64;
    Repaint { commands, is_always_whole: true, clocks: commands * (SETTLING_CLOCKS + 3) }
}

purpose!("sends each row as Display On, the row's address, and its characters.");

#[derive(LogicBlock, Default)]
pub struct Painter {
    pub clk: Signal<In, Clock>,
    // The pacer.
    pub start: Signal<In, Bit>,
    pub resting: Signal<Out, Bit>,
    pub finishing: Signal<Out, Bit>,

    // The sample.
    pub follow: Signal<Out, Bit>,
    pub change: Signal<Out, Bit>,
    pub place: Signal<Out, Bits<3>>,
    pub code: Signal<In, Bits<8>>,

    // The master.
    pub running: Signal<In, Bit>,
    pub ready: Signal<In, Bit>,
    pub valid: Signal<Out, Bit>,
    pub command: Signal<Out, Command>,

    sending: DFF<Sending>,
    /// The cell that is next, in reading order.
    position: DFF<Bits<8>>,
    ends_run: DFF<Bit>,
    ends_screen: DFF<Bit>,
    sent: DFF<Bit>,
    /// A one walks up this after each command, while the sample brings the next character.
    settling: DFF<Bits<4>>,
    following: DFF<Bit>,
    changing: DFF<Bit>,
    now: Signal<Local, Bits<8>>,
    character_sent: Signal<Local, Bit>,
    address: Signal<Local, Bits<8>>,
    lower: Signal<Local, Bit>,

    cell_mask: Fixed<Bits<8>>,
    last_cell: Fixed<Bits<8>>,
    display_on: Fixed<Bits<8>>,
    /// For each run: its first cell, its last, and the instruction that goes to its address.
    firsts: Vec<Fixed<Bits<8>>>,
    lasts: Vec<Fixed<Bits<8>>>,
    addresses: Vec<Fixed<Bits<8>>>,
    dual: Fixed<Bit>,
    first_of_lower_half: Fixed<Bits<8>>,
    purpose: Purpose,
}

synchronous!(Painter: start, code, running, ready);

impl Painter {
    pub fn new(config: &Config) -> Self {
        let (runs, cells) = (runs(config.layout()), config.geometry.cells() as u64);
        let firsts = runs.iter().map(|run| run.0 as u64);
        let address = |&(_, (_, address)): &Run| Instruction::SetDdramAddress(address).byte().into();
        let display_on = Instruction::DisplayControl { display: true, cursor: false, blink: false };
        Self {
            cell_mask: Fixed::number(mask(cells - 1)),
            last_cell: Fixed::number(cells - 1),
            display_on: Fixed::number(display_on.byte().into()),
            firsts: firsts.clone().map(Fixed::number).collect(),
            lasts: firsts.skip(1).chain([cells]).map(|next| Fixed::number(next - 1)).collect(),
            addresses: runs.iter().map(address).map(Fixed::number).collect(),
            dual: Fixed::new(config.geometry.chips() == 2),
            first_of_lower_half: Fixed::number(cells / 2),
            ..Self::default()
        }
    }
}

#[allow(clippy::collapsible_match, reason = "rust-hdl has no match guards")]
impl Logic for Painter {
    #[hdl_gen]
    fn update(&mut self) {
        dff_setup!(self, clk, sending, position, ends_run, ends_screen, sent, settling, following, changing);
        self.now.next = self.position.q.val() & self.cell_mask.val();
        self.resting.next = self.sending.q.val() == Sending::Nothing;
        self.ends_screen.d.next = self.now.val() == self.last_cell.val();
        self.ends_run.d.next = false;
        self.address.next = self.addresses[0].val();
        for i in 0..self.firsts.len() {
            if self.now.val() == self.firsts[i].val() {
                self.address.next = self.addresses[i].val();
            }
            if self.now.val() == self.lasts[i].val() {
                self.ends_run.d.next = true;
            }
        }
        self.lower.next = self.dual.val() && (self.now.val() >= self.first_of_lower_half.val());

        self.sent.d.next = self.ready.val();
        self.character_sent.next = self.sent.q.val() && (self.sending.q.val() == Sending::Character);
        self.finishing.next = self.character_sent.val() && self.ends_screen.q.val();
        match self.sending.q.val() {
            Sending::DisplayOn => {
                if self.sent.q.val() {
                    self.sending.d.next = Sending::Address;
                }
            }
            Sending::Address => {
                if self.sent.q.val() {
                    self.sending.d.next = Sending::Character;
                }
            }
            Sending::Character => {
                if self.sent.q.val() {
                    self.position.d.next = self.now.val() + 1;
                    if self.ends_screen.q.val() {
                        self.sending.d.next = Sending::Nothing;
                    } else if self.ends_run.q.val() {
                        self.sending.d.next = Sending::DisplayOn;
                    }
                }
            }
            _ => {
                self.position.d.next = 0.into();
                if self.start.val() {
                    self.sending.d.next = Sending::DisplayOn;
                }
            }
        }
        if !self.running.val() {
            self.sending.d.next = Sending::Nothing;
        }

        if self.sent.q.val() || self.resting.val() {
            self.settling.d.next = 0.into();
        } else {
            self.settling.d.next = (self.settling.q.val() << 1) | 1;
        }
        // This stays high for a clock after `ready`; the master starts nothing that soon.
        self.valid.next = self.settling.q.val().get_bit(3);

        // Each of these reaches every flip-flop of the sample, so it comes straight from one of its own.
        self.place.next = bit_cast::<3, 8>(self.now.val());
        // The sample loads once, after the first command of a pass. On every idle clock would be slow to simulate.
        self.following.d.next = self.resting.val() || (self.following.q.val() && !self.changing.q.val());
        self.changing.d.next =
            (self.following.q.val() && self.sent.q.val()) || (self.character_sent.val() && self.place.val().all());
        self.follow.next = self.following.q.val();
        self.change.next = self.changing.q.val();

        if self.sending.q.val() == Sending::Character {
            self.command.next.data = self.code.val();
        } else if self.sending.q.val() == Sending::Address {
            self.command.next.data = self.address.val();
        } else {
            self.command.next.data = self.display_on.val();
        }
        self.command.next.rs = self.sending.q.val() == Sending::Character;
        self.command.next.read = false;
        self.command.next.e2 = self.lower.val();
    }
}
