//! Any core on the public `Bench`, with one set of inputs and outputs for all of them, and faults to inject.

use hd44780_hdl::{
    Bench, Bus, Config, Controller, Core, Display, Expander, Frequency, Instruction, Lcd, LcdWires, Panel, Pins,
    Profile, Rule, Template, Terminal, Text, Time,
};
use rust_hdl::prelude::*;
use std::ops::{Deref, DerefMut};

/// `strobe` is `cmd_valid`, `wr_en`, or `uart_rx` inverted.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Inputs {
    pub rst: bool,
    pub strobe: bool,
    pub rs: bool,
    pub read: bool,
    pub e2: bool,
    pub address: u8,
    pub data: u8,
    pub db: u8,
    pub values: [u32; 8],
    /// The text core's.
    pub cells: [[u8; 32]; 5],
}

/// `flag` is `cmd_ready`, `synced` or `backlight`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Outputs {
    pub pins: Pins,
    pub db: u8,
    pub init_done: bool,
    pub fault: bool,
    pub flag: bool,
    pub rsp_valid: bool,
    pub rsp_data: u8,
}

trait Dut {
    fn settle(&mut self, clock: bool, inputs: &Inputs) -> Outputs;
}

macro_rules! dut {
    ($core:ident, $flag:ident, |$this:ident, $inputs:ident| $drive:block, $response:expr) => {
        impl<const W: usize> Dut for $core<W> {
            fn settle(&mut self, clock: bool, $inputs: &Inputs) -> Outputs {
                let $this = self;
                $this.clk.next = clock.into();
                $this.rst.next = $inputs.rst;
                $this.lcd_db_i.next = $inputs.db.to_bits();
                $drive
                assert!(simulate($this, 20), "the design does not settle");
                let (db, (rsp_valid, rsp_data)) = ($this.lcd_db_o.val().index() as u8, $response);
                let (init_done, fault, flag) = ($this.init_done.val(), $this.fault.val(), $this.$flag.val());
                Outputs { pins: $this.pins(), db, init_done, fault, flag, rsp_valid, rsp_data }
            }
        }
    };
}

dut!(
    Controller,
    cmd_ready,
    |core, inputs| {
        core.cmd_valid.next = inputs.strobe;
        core.cmd_rs.next = inputs.rs;
        core.cmd_read.next = inputs.read;
        core.cmd_e2.next = inputs.e2;
        core.cmd_data.next = inputs.data.to_bits();
    },
    (core.rsp_valid.val(), core.rsp_data.val().index() as u8)
);
dut!(
    Display,
    synced,
    |core, inputs| {
        core.wr_en.next = inputs.strobe;
        core.wr_addr.next = inputs.address.to_bits();
        core.wr_data.next = inputs.data.to_bits();
    },
    (false, 0)
);
dut!(
    Panel,
    init_done,
    |core, inputs| { core.values.iter_mut().zip(inputs.values).for_each(|(port, value)| port.next = value.to_bits()) },
    (false, 0)
);
dut!(
    Text,
    init_done,
    |core, inputs| {
        core.cells.iter_mut().zip(inputs.cells.as_flattened()).for_each(|(port, code)| port.next = code.to_bits())
    },
    (false, 0)
);
dut!(Terminal, backlight, |core, inputs| { core.uart_rx.next = !inputs.strobe }, (false, 0));

/// A configuration with the shortest power-on wait that the chip allows, to keep tests quick.
pub fn config(hz: u64, bus: Bus, mut timing: Profile, busy_flag: bool) -> Config {
    timing.set(Rule::PowerOn, Time::ms(10)).unwrap();
    let mut config = Config::default();
    (config.clock, config.bus, config.timing, config.busy_flag) = (Frequency::hz(hz), bus, timing, busy_flag);
    config
}

/// Both widths, with and without the busy flag.
pub const WIRINGS: [(Bus, bool); 4] = [(Bus::Four, false), (Bus::Eight, true), (Bus::Four, true), (Bus::Eight, false)];

/// What the bench clocks: a core of any kind, and the faults between it and the LCD.
pub struct Socket {
    dut: Box<dyn Dut>,
    clk: Signal<In, Clock>,
    inputs: Inputs,
    /// The outputs just before the last edge, and now.
    before: Outputs,
    outputs: Outputs,
    /// Replaces what the LCD puts on the data lines.
    pub stuck: Option<u8>,
    /// The LCD does not see E.
    pub deaf: bool,
    /// `backlight_off`.
    pub dark: bool,
}

impl Logic for Socket {
    fn update(&mut self) {}
}

impl Block for Socket {
    fn connect_all(&mut self) {}

    fn update_all(&mut self) {
        self.before = self.outputs;
        self.outputs = self.dut.settle(self.clk.next.clk, &self.inputs);
    }

    fn has_changed(&self) -> bool {
        false
    }

    fn accept(&self, _name: &str, _probe: &mut dyn Probe) {}
}

impl LcdWires for Socket {
    fn pins(&self) -> Pins {
        Pins { e: self.outputs.pins.e && !self.deaf, ..self.outputs.pins }
    }

    fn receive(&mut self, levels: u8) {
        self.inputs.db = self.stuck.unwrap_or(levels) | u8::from(self.dark) << 1;
    }
}

pub struct Rig {
    pub bench: Bench<Socket>,
    pub core: Core,
    pub config: Config,
    pub cycle: u64,
    pub inputs: Inputs,
    /// As they are after the last edge.
    pub outputs: Outputs,
    pub responses: Vec<u8>,
    /// Inputs, and outputs just before the edge, for each clock in which any changed.
    pub log: Option<Vec<(u64, Inputs, Outputs)>>,
}

fn boxed<D: Dut + Block + 'static>(dut: anyhow::Result<D>) -> Box<dyn Dut> {
    let mut dut = dut.unwrap();
    dut.connect_all();
    Box::new(dut)
}

impl Deref for Rig {
    type Target = Bench<Socket>;
    fn deref(&self) -> &Bench<Socket> {
        &self.bench
    }
}

impl DerefMut for Rig {
    fn deref_mut(&mut self) -> &mut Bench<Socket> {
        &mut self.bench
    }
}

impl Rig {
    pub fn new(core: Core, config: &Config) -> Rig {
        let dut = match (core, config.bus) {
            (Core::Controller, Bus::Four) => boxed(Controller::<4>::new(config)),
            (Core::Controller, Bus::Eight) => boxed(Controller::<8>::new(config)),
            (Core::Display, Bus::Four) => boxed(Display::<4>::new(config)),
            (Core::Display, Bus::Eight) => boxed(Display::<8>::new(config)),
            (Core::Text, Bus::Four) => boxed(Text::<4>::new(config)),
            (Core::Text, Bus::Eight) => boxed(Text::<8>::new(config)),
            (_, Bus::Four) => boxed(Terminal::<4>::new(config)),
            (_, Bus::Eight) => boxed(Terminal::<8>::new(config)),
        };
        Rig::of(dut, core, config)
    }

    pub fn panel(text: &str, config: &Config) -> Rig {
        let template = Template::new(text, config).unwrap();
        let dut = if config.bus == Bus::Four { boxed(template.panel::<4>()) } else { boxed(template.panel::<8>()) };
        Rig::of(dut, Core::Panel, config)
    }

    /// A backpack is not plugged in yet.
    fn of(dut: Box<dyn Dut>, core: Core, config: &Config) -> Rig {
        let (clk, inputs, before, outputs) = Default::default();
        let socket = Socket { dut, clk, inputs, before, outputs, stuck: None, deaf: false, dark: false };
        let mut bench = Bench::new(socket, config, |socket| &mut socket.clk, |socket| socket).unwrap();
        if bench.expander.take().is_some() {
            bench.lcd = Lcd::new(config);
        }
        let outputs = bench.design.outputs;
        Rig { bench, core, config: *config, cycle: 0, inputs, outputs, responses: Vec::new(), log: None }
    }

    pub fn oscillator(mut self, khz: u64) -> Rig {
        self.bench.lcd = self.bench.lcd.with_oscillator(Frequency::khz(khz));
        self
    }

    /// A backpack at `address`, and its LCD, get power now.
    pub fn plug_in(&mut self, address: u8) {
        let (now, drives) = (self.now(), self.outputs.db);
        let mut expander = Expander::new(self.config.backpack.unwrap(), address, now, &mut self.lcd);
        expander.update(now, drives & 1 != 0, drives & 2 != 0, &mut self.lcd);
        self.expander = Some(expander);
    }

    pub fn logged(mut self) -> Rig {
        self.log = Some(Vec::new());
        self
    }

    /// The FPGA is configured again, while the LCD keeps its power.
    pub fn reconfigure(&mut self) {
        self.bench.design.dut = Rig::new(self.core, &self.config).bench.design.dut;
    }

    /// One clock. Returns the outputs as the edge saw them.
    pub fn step(&mut self) -> Outputs {
        self.bench.design.inputs = self.inputs;
        self.bench.step().unwrap();
        let Socket { inputs, before, outputs, .. } = self.bench.design;
        (self.inputs, self.outputs) = (inputs, outputs);
        if let Some(log) = &mut self.log
            && log.last().is_none_or(|last| (last.1, last.2) != (inputs, before))
        {
            log.push((self.cycle, inputs, before));
        }
        self.responses.extend(before.rsp_valid.then_some(before.rsp_data));
        self.cycle += 1;
        before
    }

    pub fn run(&mut self, time: Time) {
        for _ in 0..self.config.clock.cycles(time) {
            self.step();
        }
    }

    /// Steps until `done` holds for an edge, which must be within 200 ms.
    #[track_caller]
    pub fn until(&mut self, done: impl Fn(&Outputs) -> bool) {
        let deadline = self.cycle + self.config.clock.cycles(Time::ms(200));
        while !done(&self.step()) {
            assert!(self.cycle < deadline, "the core hangs: {:?}", self.config);
        }
    }

    pub fn initialised(mut self) -> Rig {
        self.until(|outputs| outputs.init_done);
        self
    }

    pub fn reset(&mut self) {
        self.inputs.rst = true;
        self.step();
        self.inputs.rst = false;
        self.bench.lcd.master_reset(self.bench.now());
    }

    /// The controller: offers a command, and waits until it has passed.
    #[track_caller]
    pub fn command(&mut self, rs: bool, read: bool, data: u8) {
        self.inputs = Inputs { strobe: true, rs, read, data, ..self.inputs };
        self.until(|outputs| outputs.flag);
        self.inputs.strobe = false;
    }

    #[track_caller]
    pub fn send(&mut self, instruction: Instruction) {
        self.command(instruction.rs(), instruction.is_read(), instruction.byte());
    }

    #[track_caller]
    pub fn print(&mut self, text: &str) {
        text.bytes().for_each(|byte| self.send(Instruction::WriteData(byte)));
    }

    /// The text core: its codes, in reading order.
    pub fn set_cells(&mut self, codes: &[u8]) {
        self.inputs.cells.as_flattened_mut()[..codes.len()].copy_from_slice(codes);
    }

    /// The display: one write.
    pub fn write(&mut self, address: u8, data: u8) -> Outputs {
        self.inputs = Inputs { strobe: true, address, data, ..self.inputs };
        let outputs = self.step();
        self.inputs.strobe = false;
        outputs
    }

    /// The display: waits until it has sent every write so far.
    #[track_caller]
    pub fn sync(&mut self) {
        self.step();
        self.until(|outputs| outputs.flag);
    }

    /// The terminal: line levels, each one bit time long at `speed` times the baud rate.
    pub fn line(&mut self, levels: impl IntoIterator<Item = bool>, speed: f64) {
        let clocks = self.config.clock.as_hz() as f64 / (f64::from(self.config.baud) * speed);
        let mut end = self.cycle as f64;
        for level in levels {
            self.inputs.strobe = !level;
            end += clocks;
            while (self.cycle as f64) < end {
                self.step();
            }
        }
    }

    /// The terminal: bytes back to back.
    pub fn serial(&mut self, bytes: &[u8], speed: f64) {
        self.line(
            bytes.iter().flat_map(|&byte| (0..10).map(move |bit| (0x200 | u16::from(byte) << 1) >> bit & 1 == 1)),
            speed,
        );
    }

    /// The rows, without trailing spaces.
    pub fn rows(&self) -> Vec<String> {
        self.lcd.glass().rows.iter().map(|row| row.trim_end().to_owned()).collect()
    }

    /// What the LCD has taken after its first `skip` accesses, status reads left out.
    pub fn heard(&self, skip: usize) -> Vec<Instruction> {
        let instructions = self.lcd.accesses()[skip..].iter().filter_map(|access| access.instruction);
        instructions.filter(|&instruction| instruction != Instruction::ReadStatus).collect()
    }

    #[track_caller]
    pub fn assert_clean(&self) {
        assert_eq!(self.lcd.violations().first(), None, "{:?}", self.config);
        assert!(!self.lcd.accesses().iter().any(|access| access.lost), "{:?}", self.config);
    }
}
