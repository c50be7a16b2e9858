//! Makes a bitstream with Yosys, nextpnr and a packer.
//!
//! The tools work in a temporary folder on fixed file names. So a failed build leaves the last
//! good one whole, no user's text reaches a tool's script, and YoWASP's sandbox is no obstacle.

use super::board::Board;
use super::facts::Active;
use super::tool::Tool;
use super::toolchain::{GOWIN_YOSYS, OLD_YOSYS_FIX, OpenFlow, Toolchain};
use super::wiring::Wiring;
use crate::device::{Bus, Config, Frequency};
use crate::emit::{Front, Harness, RamInit, Source, settings};
use crate::files::Destination;
use crate::hdl::{BoardTop, Content};
use anyhow::{Context, Result, bail};
use serde_json::Value;
use std::fs;
use std::path::Path;

/// Placements tried before a missed clock is given up on.
const SEEDS: u32 = 3;

/// What nextpnr reported.
pub struct Built {
    /// Used, and available.
    cells: (u64, u64),
    rams: (u64, u64),
    mhz: f64,
}

impl Built {
    /// Two lines, on a build for `board` in the folder `out`.
    pub fn summary(&self, board: &Board, clock: Frequency, out: &Path) -> String {
        let Built { cells: (cells, all_cells), rams: (rams, all_rams), mhz } = self;
        format!(
            "Built {} for the {}.\n\
             {cells} of {all_cells} logic cells, {rams} of {all_rams} block RAMs, {mhz:.1} MHz (the clock is {clock}).\n",
            out.join(board.fpga.toolchain.bitstream()).display(),
            board.name,
        )
    }
}

fn top_verilog(config: &Config, content: &Content, wiring: &Wiring) -> Result<String> {
    let mut harness = Harness::default();
    let leds_low =
        ["led_ready", "led_fault"].map(|name| wiring.find(name).is_some_and(|led| led.pin.active == Active::Low));
    let button_low = wiring.find("rst_n").map(|button| button.port == "rst_n");
    harness.add(
        "board",
        match config.bus {
            Bus::Four => Box::new(BoardTop::<4>::new(config, content, button_low, leds_low)?),
            Bus::Eight => Box::new(BoardTop::<8>::new(config, content, button_low, leds_low)?),
        },
    )?;
    for connection in wiring.ports() {
        match connection.held {
            Some(level) => harness.hold(&connection.port, level == Active::High),
            None => harness.expose(&connection.port),
        }
    }
    let (core, pins) = (content.core(), wiring.board.fpga.toolchain.constraint_file());
    let title = format!("top: a design for the {} round the {core} core; {pins} has its pins.", wiring.board.name);
    let code = if let Content::Panel(code) = content { Some(code) } else { None };
    let front = Front {
        name: "top".to_owned(),
        header: [vec![title], settings(core, config, code)?].concat(),
        ..Front::default()
    };
    Ok(Source::new(Box::new(harness), front).verilog(RamInit::Inline)?.0)
}

/// The flow for a board that `build` can serve.
pub fn open_flow(board: &Board, clock: Frequency) -> Result<OpenFlow> {
    let tools = board.fpga.toolchain.title();
    board
        .fpga
        .open_flow(clock)
        .with_context(|| format!("the {} needs {tools}, which this command cannot run", board.name))
}

fn check_gowin_yosys(yosys: &Tool, work: &Path) -> Result<()> {
    let banner = yosys.run(work, &["-V"])?;
    let minor = banner
        .split("Yosys 0.")
        .nth(1)
        .and_then(|rest| rest.split(|c: char| !c.is_ascii_digit()).next()?.parse::<u32>().ok());
    if let Some(minor @ ..GOWIN_YOSYS) = minor {
        bail!("Yosys 0.{minor} is too old for Gowin parts, which need 0.{GOWIN_YOSYS} or newer; {OLD_YOSYS_FIX}");
    }
    Ok(())
}

/// Leaves `top.v`, the constraints, the routed design and the bitstream in `out`. `input` is never overwritten.
pub fn build(config: &Config, content: &Content, wiring: &Wiring, out: &Path, input: Option<&Path>) -> Result<Built> {
    let verilog = top_verilog(config, content, wiring)?;
    build_sources(wiring.board, config.clock, &verilog, &wiring.constraints(), out, input)
}

/// The same for any Verilog whose top module is `top`.
pub fn build_sources(
    board: &Board,
    clock: Frequency,
    verilog: &str,
    constraints: &str,
    out: &Path,
    input: Option<&Path>,
) -> Result<Built> {
    let (fpga, flow) = (&board.fpga, open_flow(board, clock)?);
    let work = tempfile::Builder::new().prefix("hd44780-hdl").tempdir().context("cannot make a temporary folder")?;
    let work = work.path();
    let yosys = Tool::find("yosys")?;
    if fpga.toolchain == Toolchain::Gowin {
        check_gowin_yosys(&yosys, work)?;
    }
    let (router, packer) = (Tool::find(flow.router.0)?, Tool::find(flow.packer.0)?);
    fs::create_dir_all(out).with_context(|| format!("cannot make the folder {}; choose another", out.display()))?;
    let outputs = ["top.v", fpga.toolchain.constraint_file(), flow.routed, fpga.toolchain.bitstream()];
    let destinations =
        outputs.iter().map(|name| Destination::new(&out.join(name), input)).collect::<Result<Vec<_>>>()?;

    fs::write(work.join("top.v"), verilog)?;
    fs::write(work.join(outputs[1]), constraints)?;
    yosys.run(work, &["-q", "-p", &flow.synthesis, "top.v"])?;
    for seed in 1..=SEEDS {
        let arguments = format!("{} --seed {seed} --report report.json", flow.router.1);
        match router.run(work, &arguments.split(' ').collect::<Vec<_>>()) {
            Err(error) if seed < SEEDS && error.to_string().contains("FAIL at") => {}
            result => {
                result?;
                break;
            }
        }
    }
    packer.run(work, &flow.packer.1.split(' ').collect::<Vec<_>>())?;

    let made =
        |name: &str| fs::read(work.join(name)).with_context(|| format!("the tools succeeded but made no {name}"));
    let built = read_report(&made("report.json")?, flow.resources)
        .context("nextpnr's report cannot be read; use nextpnr 0.4 or later")?;
    let contents = outputs.map(made).into_iter().collect::<Result<Vec<_>>>()?;
    destinations.iter().zip(contents).try_for_each(|(destination, bytes)| destination.write(&bytes))?;
    Ok(built)
}

fn read_report(json: &[u8], [cells, rams]: [&str; 2]) -> Option<Built> {
    let report: Value = serde_json::from_slice(json).ok()?;
    let count = |kind: &str| {
        let entry = &report["utilization"][kind];
        entry["used"].as_u64().zip(entry["available"].as_u64())
    };
    let mhz = report["fmax"].as_object()?.values().filter_map(|clock| clock["achieved"].as_f64()).reduce(f64::min)?;
    Some(Built { cells: count(cells)?, rams: count(rams)?, mhz })
}
