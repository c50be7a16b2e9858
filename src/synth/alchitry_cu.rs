//! The Alchitry Cu, for a user's own rust-hdl design.

use super::board::Board;
use super::build::build_sources;
use super::programmer::Memory;
use super::wiring::Wiring;
use crate::device::{Config, Frequency};
use crate::hdl::{I2cPort, LcdPort, check_width, connect};
use anyhow::{Context, Result, bail, ensure};
use rust_hdl::fpga::toolchains::icestorm::generate_pcf;
use rust_hdl::prelude::*;
use std::path::Path;

/// A port notes what it was made for in a comment of the constraints, so that `build` can check it.
const MADE_FOR: &str = "# The LCD's port was made for ";

/// A version of the Alchitry Cu. The two have the same FPGA, clock, button and first LED, but **other header pins**.
///
/// Take the clock and the LEDs from `rust_hdl_bsp_alchitry_cu::pins`. `examples/alchitry_cu.rs` is a whole design.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AlchitryCu {
    /// The first Cu.
    V1,
    /// The Cu V2.
    V2,
}

impl AlchitryCu {
    fn board(self) -> Result<Board> {
        match self {
            AlchitryCu::V1 => "alchitry-cu".parse(),
            AlchitryCu::V2 => "alchitry-cu-v2".parse(),
        }
    }

    /// The LCD's signals, on the header pins that docs/rust.md lists. They are those of `hd44780-hdl build`.
    ///
    /// Fails unless the port suits `config`: `W` data lines, which are `InOut` only with the busy flag, and no backpack.
    pub fn lcd<const W: usize, D: Direction>(self, config: &Config) -> Result<LcdPort<W, D>> {
        check_width::<W>(config)?;
        ensure!(config.backpack.is_none(), "`config` has a backpack, which takes two pins; call `backpack` instead");
        let (direction, port) =
            if config.busy_flag { (AtomKind::InOutParameter, "InOut") } else { (AtomKind::OutputParameter, "Out") };
        let flag = config.busy_flag;
        ensure!(D::KIND == direction, "`config.busy_flag` is {flag}, so the port must be an LcdPort<{W}, {port}>");

        let mut port = LcdPort::default();
        self.locate(&mut port.e, 0, "e", config)?;
        self.locate(&mut port.rs, 0, "rs", config)?;
        self.locate(&mut port.rw, 0, "rw", config)?;
        for bit in 0..W {
            self.locate(&mut port.db, bit, &format!("db{}", bit + 8 - W), config)?;
        }
        if config.geometry.chips() == 2 {
            port.e2.push(Signal::default());
            self.locate(&mut port.e2[0], 0, "e2", config)?;
        }
        port.e.add_constraint(self.note(config));
        Ok(port)
    }

    /// The same for an LCD behind an I2C backpack. Fails if `config` has none.
    pub fn backpack(self, config: &Config) -> Result<I2cPort> {
        config.validate()?;
        ensure!(config.backpack.is_some(), "`config.backpack` is None; set it, or call `lcd` for parallel wires");
        let mut port = I2cPort::default();
        self.locate(&mut port.scl, 0, "scl", config)?;
        self.locate(&mut port.sda, 0, "sda", config)?;
        port.scl.add_constraint(self.note(config));
        Ok(port)
    }

    fn locate<D: Direction, T: Synth>(
        self,
        signal: &mut Signal<D, T>,
        bit: usize,
        name: &str,
        config: &Config,
    ) -> Result<()> {
        let board = self.board()?;
        // A design may be simulated at a slow clock. Only `build` needs the real one.
        let wiring = Wiring::new(&board, &Config { clock: board.frequency, ..*config }, false, None, &[])?;
        let connection = wiring.find(name).with_context(|| format!("the {} has no pin for {name}", board.title))?;
        signal.add_location(bit, &connection.pin.pad.0);
        Ok(())
    }

    fn note(self, config: &Config) -> PinConstraint {
        PinConstraint {
            index: 0,
            constraint: Constraint::Custom(format!("{MADE_FOR}{self:?} {}", config.clock.as_hz())),
        }
    }

    /// Builds `design` with Yosys, nextpnr and icepack, and leaves `top.v`, `top.pcf`, `top.asc` and `top.bin` in `folder`.
    /// It returns a report to print: the size, the speed, and how to program the board.
    ///
    /// Fails if a tool is missing or fails, if the design misses the 100 MHz clock, or if its LCD port was made for another
    /// clock or the other Cu. Those four files then stay as they were. Nothing else in `folder` is ever touched.
    pub fn build(self, mut design: impl Block, folder: impl AsRef<Path>) -> Result<String> {
        let (board, folder) = (self.board()?, folder.as_ref());
        connect(&mut design)?;
        let (verilog, mut constraints) = (generate_verilog(&design), pcf(&design)?);
        self.check_notes(&constraints, &verilog, board.frequency)?;
        // From this nextpnr also works out the frequency behind a PLL.
        if let Some(clock) = port_on(&board.clock.pad.0, &constraints) {
            constraints += &format!("set_frequency {clock} {}\n", board.frequency.as_hz() as f64 / 1e6);
        }
        let built = build_sources(&board, board.frequency, &verilog, &constraints, folder, None)?;

        let mut report = built.summary(&board, board.frequency, folder);
        report += &format!("To program the board, run one of these in {}:\n", folder.display());
        for programmer in &board.programmers {
            let arguments = programmer.arguments(board.fpga.toolchain, Memory::Flash).unwrap_or_default();
            report += &format!("  {} {arguments}\n", programmer.tool);
        }
        if self == AlchitryCu::V1 {
            report += "A Cu V2 has other pins, and needs AlchitryCu::V2. With these pins its LCD stays blank.\n";
        }
        Ok(report + "A 5 V LCD can destroy the FPGA's pins. Read docs/wiring.md before you connect one.\n")
    }

    fn check_notes(self, constraints: &str, verilog: &str, real_clock: Frequency) -> Result<()> {
        for note in constraints.lines().filter_map(|line| line.strip_prefix(MADE_FOR)) {
            let (version, hz) = note.split_once(' ').unwrap_or_default();
            ensure!(
                version == format!("{self:?}"),
                "the LCD's pins are those of AlchitryCu::{version}, but this build is for AlchitryCu::{self:?}; use one of them"
            );
            let clock = Frequency::hz(hz.parse()?);
            let has_pll = verilog.contains("SB_PLL40");
            ensure!(
                clock == real_clock || has_pll,
                "the design was made for a clock of {clock}, and the Cu's is {real_clock}, so the LCD's timing would be \
                 wrong; make it again with `config.clock` at {real_clock}"
            );
        }
        Ok(())
    }
}

fn port_on<'a>(pad: &str, constraints: &'a str) -> Option<&'a str> {
    constraints.lines().find_map(|line| line.strip_prefix("set_io ")?.strip_suffix(pad)?.strip_suffix(' '))
}

/// rust-hdl's `generate_pcf`, with an error where that would panic.
fn pcf(design: &impl Block) -> Result<String> {
    #[derive(Default)]
    struct Unsupported {
        depth: usize,
        port: Option<String>,
    }
    impl Probe for Unsupported {
        fn visit_start_scope(&mut self, _name: &str, _node: &dyn Block) {
            self.depth += 1;
        }

        fn visit_atom(&mut self, name: &str, signal: &dyn Atom) {
            let fits = |pin: &PinConstraint| matches!(pin.constraint, Constraint::Location(_) | Constraint::Custom(_));
            if self.depth == 1 && !signal.constraints().iter().all(fits) {
                self.port = Some(name.to_owned());
            }
        }

        fn visit_end_scope(&mut self, _name: &str, _node: &dyn Block) {
            self.depth -= 1;
        }
    }
    let mut unsupported = Unsupported::default();
    design.accept("top", &mut unsupported);
    if let Some(port) = unsupported.port {
        bail!("{port} has a constraint that the iCE40's tools do not take; give it only `add_location`");
    }
    Ok(generate_pcf(design))
}
