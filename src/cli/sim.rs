//! `sim`

use super::options::{ContentOptions, CoreOptions, ModelOptions};
use super::{Status, output};
use crate::content::Target;
use crate::device::Time;
use crate::files::{Destination, read_input};
use crate::report::model as report;
use crate::sim::{self, Event, Outcome, Setup};
use anyhow::{Result, ensure};
use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use serde_json::json;
use std::path::PathBuf;

#[derive(Args)]
pub struct Arguments {
    /// With --terminal: the serial bytes; - is standard input
    #[arg(long, value_name = "FILE", conflicts_with = "pty")]
    input: Option<PathBuf>,
    /// With --terminal: take the bytes live from a pseudo-terminal, until Ctrl-C
    #[arg(long)]
    pty: bool,
    /// With --panel: a field's value, as in t=-85, pc=0x1F00 or name=Ada; may be repeated
    #[arg(long, value_name = "NAME=VALUE")]
    value: Vec<String>,
    /// With --script: how often `repeat forever` runs
    #[arg(long, value_name = "N", default_value_t = 1)]
    loops: usize,
    /// With --script: print the rows at each pause
    #[arg(long)]
    frames: bool,
    #[command(flatten)]
    pub content: ContentOptions,
    #[command(flatten)]
    pub core: CoreOptions,
    #[command(flatten)]
    pub model: ModelOptions,
    /// Write a waveform for GTKWave, Surfer or PulseView
    #[arg(long, value_name = "FILE", help_heading = "The result")]
    vcd: Option<PathBuf>,
}

impl Arguments {
    fn is_slowed(&self) -> bool {
        self.input.is_some() && self.core.clock.is_none() && self.core.board.is_none()
    }
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let Arguments { input, pty, content, model, .. } = arguments;
    let has_source = input.is_some() || *pty;
    ensure!(content.terminal || !has_source, "--input and --pty feed the serial terminal; add --terminal");
    ensure!(has_source || !content.terminal, "--terminal needs bytes to show; add --input FILE, --input - or --pty");
    ensure!(arguments.value.is_empty() || content.panel.is_given(), "--value sets a panel's field; add --panel");
    let (mut config, mut warnings) = arguments.core.config(content.core())?;
    if arguments.is_slowed() {
        config = sim::slowed(&config, None);
    }
    let source = content.file().or(input.as_deref());
    let destination = |path: &Option<PathBuf>| path.as_deref().map(|path| Destination::new(path, source)).transpose();
    let (vcd, png) = (destination(&arguments.vcd)?, destination(&model.png)?);
    ensure!(vcd.is_none() || vcd != png, "--vcd and --png name the same file; give each its own");

    let bar = if *pty { ProgressBar::hidden() } else { ProgressBar::new(1) };
    bar.set_style(ProgressStyle::with_template("Simulating {bar:40} {msg}, {eta} left")?);
    let progress = |done: Time, expected: Time| {
        bar.set_message(format!("{} ms", done.as_ns() / 1_000_000));
        bar.set_length(expected.max(done).as_ns());
        bar.set_position(done.as_ns());
    };
    let setup = Setup { config, oscillator: model.osc, traced: vcd.is_some(), progress: &progress };
    let mut endless = false;
    let (outcome, events) = if let Some(input) = input {
        (sim::feed(&sim::serial_bytes(read_input(input)?, config.utf8, &mut warnings), setup)?, Vec::new())
    } else if let Some(template) = content.panel.template(&config, None, &mut warnings)? {
        (sim::show(&template, &template.words(&arguments.value)?, setup)?, Vec::new())
    } else if *pty {
        (live(arguments, setup)?, Vec::new())
    } else {
        let assembly = content.assemble(&config, Target::Sim { loops: arguments.loops })?;
        endless = assembly.endless;
        sim::play(&assembly, setup)?
    };
    bar.finish_and_clear();

    warnings.extend_from_slice(&outcome.warnings);
    if let Some((destination, bytes)) = vcd.zip(outcome.vcd.as_ref()) {
        destination.write(bytes)?;
    }
    if let Some(destination) = png {
        destination.write(&outcome.lcd.glass().png()?)?;
    }
    if model.json {
        output::print(&as_json(&outcome, &events, &warnings))?;
    } else {
        output::print(&as_text(arguments, &outcome, &events, endless))?;
        output::warn(&warnings);
    }

    let mut status = Status::of(&outcome.lcd);
    for event in &events {
        if let (Event::Mismatch { line, message }, Some(script)) = (event, &content.script) {
            output::tell(&format!("error: {}:{line}: {message}\n", script.display()));
            status = if status == Status::Violation { status } else { Status::Failure };
        }
    }
    Ok(status)
}

#[cfg(unix)]
fn live(arguments: &Arguments, setup: Setup) -> Result<Outcome> {
    super::live::run(setup, arguments.core.clock.is_some(), arguments.model.json)
}

#[cfg(not(unix))]
fn live(_: &Arguments, _: Setup) -> Result<Outcome> {
    anyhow::bail!("this system has no pseudo-terminals; use --input instead of --pty")
}

fn as_json(outcome: &Outcome, events: &[Event], warnings: &[String]) -> String {
    let reads = events.iter().filter_map(|event| match event {
        Event::Read { line, rs, byte } => Some(json!({"line": line, "rs": rs, "byte": byte})),
        _ => None,
    });
    let mut object = report::json(&outcome.lcd, warnings);
    object["reads"] = reads.collect();
    if let Some(lit) = outcome.backlight {
        object["backlight"] = lit.into();
    }
    object["clock_hz"] = outcome.lcd.config().clock.as_hz().into();
    object["simulated_ns"] = outcome.elapsed.as_ns().into();
    format!("{object}\n")
}

fn as_text(arguments: &Arguments, outcome: &Outcome, events: &[Event], endless: bool) -> String {
    let mut text = String::new();
    let mut skipped = Time::ZERO;
    for event in events {
        match event {
            Event::Read { line, rs, byte } => {
                text += &format!("Line {line}: read {} {byte:#04x}\n", if *rs { "data" } else { "status" });
            }
            Event::Pause { length, rows } => {
                skipped = skipped + *length;
                if arguments.frames {
                    text += &format!("For {length}:\n{}", report::rows(rows));
                }
            }
            Event::Mismatch { .. } => {}
        }
    }
    let lcd = &outcome.lcd;
    text += &format!("{}\n{}\n", report::glass(&lcd.glass(), output::width()), report::limits(lcd));
    if skipped > Time::ZERO {
        let hint = if arguments.frames { "" } else { "; --frames shows the rows at each" };
        text += &format!("Skipped {skipped} of pauses{hint}.\n");
    }
    if arguments.is_slowed() {
        text += "The clock is a slow one, to finish sooner; --clock or --board gives a real one.\n";
    }
    if endless {
        text += &format!("`repeat forever` ran {} time(s); --loops sets how many.\n", arguments.loops);
    }
    text + &format!("Simulated {} at {}. {}", outcome.elapsed, lcd.config().clock, report::violations(lcd))
}
