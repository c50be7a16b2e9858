//! `check`

use super::options::{ModelOptions, ModuleOptions};
use super::{Status, output, report};
use crate::check::{Mapping, Replay, ReplayOptions, Verdict, replay};
use crate::device::{Frequency, Instruction, Profile, Time};
use crate::files::Destination;
use crate::model::Access;
use anyhow::{Context, Result, ensure};
use clap::Args;
use serde_json::json;
use std::path::PathBuf;

/// Instructions listed without `--all`, and in JSON.
const LISTED: usize = 40;
const LISTED_IN_JSON: usize = 100_000;

#[derive(Args)]
pub struct Arguments {
    /// A VCD, FST, CSV or PulseView (.sr) file
    file: PathBuf,
    /// Name a pin's signal, as in e=tb.strobe or db=port[7:4]; repeatable
    #[arg(long, value_name = "PIN=SIGNAL", value_delimiter = ',')]
    map: Vec<Mapping>,
    /// A capture's sample rate, as in 24MHz [default: what the file says]
    #[arg(long, value_name = "FREQUENCY", conflicts_with = "sample_period")]
    sample_rate: Option<Frequency>,
    /// The same as a period, as in 1us; 0 for exact times
    #[arg(long, value_name = "TIME")]
    sample_period: Option<Time>,
    /// The length of the file's time step, if its header is wrong
    #[arg(long, value_name = "TIME")]
    timescale: Option<Time>,
    /// The recording starts after the LCD was initialised
    #[arg(long, alias = "initialized")]
    initialised: bool,
    /// List every instruction, not just the first 40
    #[arg(long)]
    all: bool,
    #[command(flatten)]
    module: ModuleOptions,
    #[command(flatten)]
    model: ModelOptions,
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let Arguments { file, model, .. } = arguments;
    ensure!(arguments.timescale != Some(Time::ZERO), "--timescale cannot be zero; give it as in 1ns");
    let options = ReplayOptions {
        config: arguments.module.config(Profile::hd44780())?,
        bus: arguments.module.bus,
        oscillator: model.osc,
        mappings: &arguments.map,
        sample_period: arguments.sample_period.or(arguments.sample_rate.map(|rate| rate.time(1))),
        timescale: arguments.timescale,
        initialised: arguments.initialised,
    };
    options.config.validate_module()?;
    let png = model.png.as_deref().map(|path| Destination::new(path, Some(file))).transpose()?;
    let result =
        output::silently(|| replay(file, &options)).with_context(|| format!("cannot check {}", file.display()))?;
    if let Some(destination) = png {
        destination.write(&result.lcd.glass().png()?)?;
    }
    if model.json {
        output::print(&as_json(&result))?;
    } else {
        output::print(&as_text(&result, if arguments.all { usize::MAX } else { LISTED }))?;
        output::warn(&result.warnings);
    }
    Ok(report::status(&result.lcd))
}

/// The bytes as they were sent, with each run of busy polls as its first and a count.
fn listing(result: &Replay) -> Vec<(Access, usize)> {
    let busy = |access: &Access| access.instruction == Some(Instruction::ReadStatus) && access.byte >= 0x80;
    let (real, sent) = (result.lcd.accesses(), result.intended.as_ref().unwrap_or(&result.lcd).accesses());
    let as_taken = |&(mut access): &Access| {
        let same = real[real.partition_point(|other| other.time < access.time)..].iter().take(2);
        access.lost =
            same.filter(|other| (other.time, other.chip) == (access.time, access.chip)).any(|other| other.lost);
        access
    };
    sent.chunk_by(|a, b| busy(a) && busy(b) && a.chip == b.chip).map(|run| (as_taken(&run[0]), run.len())).collect()
}

fn as_json(result: &Replay) -> String {
    let (lcd, listing) = (&result.lcd, listing(result));
    let mut warnings = result.warnings.clone();
    if listing.len() > LISTED_IN_JSON {
        warnings.push(format!("only the first {LISTED_IN_JSON} instructions are listed; all were judged"));
    }
    let instruction = |(access, count): &(Access, usize)| {
        let Access { time, chip, byte, lost, .. } = *access;
        json!({"time_ns": time.as_ns(), "chip": chip, "byte": byte, "text": access.to_string(), "lost": lost, "count": count})
    };
    let mut object = report::json(lcd, &warnings);
    object["verdict"] = result.verdict.name().into();
    object["intended_rows"] = result.intended.as_ref().unwrap_or(lcd).glass().rows.into();
    object["bus"] = lcd.config().bus.width().into();
    object["signals"] = result.signals.iter().cloned().collect();
    object["backpack"] = result
        .backpack
        .map(|(kind, address, lit)| json!({"map": kind.to_string(), "address": address, "backlight": lit}))
        .into();
    object["sample_period_ns"] = result.sample_period.map(|period| period.as_ps() as f64 / 1e3).into();
    object["unresolved"] = lcd.unresolved().map(report::group_json).collect();
    object["diagnoses"] = result.causes.iter().map(|cause| json!({"id": cause.id, "message": cause.message})).collect();
    object["instructions"] = listing.iter().take(LISTED_IN_JSON).map(instruction).collect();
    format!("{object}\n")
}

fn as_text(result: &Replay, most: usize) -> String {
    let lcd = &result.lcd;
    let mut text = match &result.verdict {
        Verdict::Sound => "Sound: the module shows what was meant, and no limit is broken.\n".to_owned(),
        Verdict::Marginal(risks) => {
            let risks: String = risks.iter().map(|risk| format!("  - {risk}\n")).collect();
            format!("Marginal: a typical module (5 V, 270 kHz) shows what was meant, but these may not:\n{risks}")
        }
        Verdict::Broken => "Broken: a typical module does not show what was meant.\n".to_owned(),
    };
    text += &format!("\n{}", report::glass(&lcd.glass()));
    if let Some(intended) = &result.intended {
        text += &format!(
            "\nWhat was meant, as a chip that is never busy would show it:\n{}",
            report::glass(&intended.glass())
        );
    }
    for (index, cause) in result.causes.iter().enumerate() {
        text += &output::wrapped(&format!(
            "\n{} ({}): {}",
            if index == 0 { "Cause" } else { "Also" },
            cause.id,
            cause.message
        ));
    }

    let signals: Vec<String> = result.signals.iter().map(|(pin, signal)| format!("{pin}={signal}")).collect();
    let how = if result.by_behaviour { ", found by what they do" } else { "" };
    let link = match result.backpack {
        Some((kind, address, lit)) => {
            format!("A {kind} backpack at {address:#04x}, backlight {}", if lit { "on" } else { "off" })
        }
        None if result.signals.iter().any(|(pin, _)| pin == "rw") => format!("{}-bit bus", lcd.config().bus.width()),
        None => format!("{}-bit bus, R/W taken as grounded", lcd.config().bus.width()),
    };
    text += &format!(
        "\nSignals{how}: {}\n{link}.\n\n{}\n{}",
        signals.join(" "),
        report::limits(lcd),
        report::violations(lcd)
    );
    if let Some(period) = result.sample_period.filter(|_| lcd.unresolved().next().is_some()) {
        text += &format!("Unresolved: within one sample ({period}) of the limit, or begun before the capture.\n");
    }

    let listing = listing(result);
    text += if listing.is_empty() { "" } else { "\nThe bytes as they were sent:\n" };
    for (access, count) in listing.iter().take(most) {
        let (ms, ns) = (access.time.as_ns() / 1_000_000, access.time.as_ns() % 1_000_000);
        let chip = if lcd.config().geometry.chips() == 2 { format!("E{}  ", access.chip + 1) } else { String::new() };
        let times = if *count > 1 { format!(" ({count} times)") } else { String::new() };
        text += &format!("{ms:>6}.{ns:06} ms  {chip}{access}{times}\n");
    }
    if let more @ 1.. = listing.len().saturating_sub(most) {
        text += &format!("and {more} more; --all lists them.\n");
    }
    text
}
