//! Makes a bitstream with Yosys, nextpnr and icepack.
//!
//! The tools work in a temporary folder on fixed file names. So a failed build leaves the last
//! good one whole, no user's text reaches a tool's script, and YoWASP's sandbox is no obstacle.

use super::tool::Tool;
use super::wiring::Wiring;
use crate::device::{Bus, Config};
use crate::emit::{RamInit, Source, checked, settings};
use crate::files::Destination;
use crate::hdl::{BoardTop, Content};
use anyhow::{Context, Result};
use rust_hdl::prelude::Block;
use serde_json::Value;
use std::fs;
use std::path::Path;

const OUTPUTS: [&str; 4] = ["top.v", "top.pcf", "top.asc", "top.bin"];
/// Placements tried before a missed clock is given up on.
const SEEDS: u32 = 3;

/// What nextpnr reported.
pub struct Built {
    /// Used, and available.
    pub cells: (u64, u64),
    pub rams: (u64, u64),
    pub mhz: f64,
}

fn top_verilog(config: &Config, content: &Content, wiring: &Wiring) -> Result<String> {
    let (button, leds_active_low) = (wiring.board.reset_pad.is_some(), wiring.board.leds_active_low);
    let block: Box<dyn Block> = match config.bus {
        Bus::Four => Box::new(BoardTop::<4>::new(config, content, button, leds_active_low)?),
        Bus::Eight => Box::new(BoardTop::<8>::new(config, content, button, leds_active_low)?),
    };
    let core = content.core();
    let title = format!("top: a design for the {} round the {core} core; top.pcf has its pins.", wiring.board.name);
    Ok(Source::new(checked(block)?, "top", title, settings(core, config)?, Vec::new()).verilog(RamInit::Inline)?.0)
}

/// Leaves `top.v`, `top.pcf`, `top.asc` and `top.bin` in `out`. `script` is never overwritten.
pub fn build(config: &Config, content: &Content, wiring: &Wiring, out: &Path, script: Option<&Path>) -> Result<Built> {
    let verilog = top_verilog(config, content, wiring)?;
    let (yosys, nextpnr, icepack) = (Tool::find("yosys")?, Tool::find("nextpnr-ice40")?, Tool::find("icepack")?);
    fs::create_dir_all(out).with_context(|| format!("cannot make the folder {}; give another --out", out.display()))?;
    let destinations =
        OUTPUTS.iter().map(|name| Destination::new(&out.join(name), script)).collect::<Result<Vec<_>>>()?;

    let work = tempfile::Builder::new().prefix("hd44780-hdl").tempdir().context("cannot make a temporary folder")?;
    let work = work.path();
    fs::write(work.join("top.v"), verilog)?;
    fs::write(work.join("top.pcf"), wiring.pcf())?;
    yosys.run(work, &["-q", "-p", "synth_ice40 -top top -json top.json", "top.v"])?;
    let (board, mhz) = (wiring.board, config.clock.as_hz() as f64 / 1e6);
    for seed in 1..=SEEDS {
        let files = "--json top.json --pcf top.pcf --asc top.asc --report report.json";
        let arguments = format!("--{} --package {} --freq {mhz} --seed {seed} {files}", board.device, board.package);
        match nextpnr.run(work, &arguments.split(' ').collect::<Vec<_>>()) {
            Err(error) if seed < SEEDS && error.to_string().contains("FAIL at") => {}
            result => {
                result?;
                break;
            }
        }
    }
    icepack.run(work, &["top.asc", "top.bin"])?;

    let made =
        |name: &str| fs::read(work.join(name)).with_context(|| format!("the tools succeeded but made no {name}"));
    let built =
        read_report(&made("report.json")?).context("nextpnr's report cannot be read; use nextpnr 0.4 or later")?;
    let contents = OUTPUTS.map(made).into_iter().collect::<Result<Vec<_>>>()?;
    destinations.iter().zip(contents).try_for_each(|(destination, bytes)| destination.write(&bytes))?;
    Ok(built)
}

fn read_report(json: &[u8]) -> Option<Built> {
    let report: Value = serde_json::from_slice(json).ok()?;
    let count = |kind: &str| {
        let entry = &report["utilization"][kind];
        entry["used"].as_u64().zip(entry["available"].as_u64())
    };
    let mhz = report["fmax"].as_object()?.values().filter_map(|clock| clock["achieved"].as_f64()).reduce(f64::min)?;
    Some(Built { cells: count("ICESTORM_LC")?, rams: count("ICESTORM_RAM")?, mhz })
}
