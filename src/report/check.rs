//! What `check` says.

use super::{model, quoted, verdict};
use crate::check::Replay;
use crate::device::Instruction;
use crate::model::Access;
use crate::wrap::wrapped;
use serde_json::{Value, json};

const LISTED_IN_JSON: usize = 100_000;

pub const UNSURE: &str = "it is not clear which signals are the LCD's pins, so there is no verdict";

/// How much to print, and how wide.
pub struct Extent {
    pub instructions: usize,
    pub frames: bool,
    /// The columns for a picture, and for prose.
    pub width: usize,
    pub prose: usize,
}

/// The value of the `--map` that gives `result`.
pub fn map(result: &Replay) -> String {
    let is_grounded = result.backpack.is_none() && result.signals.iter().all(|(pin, _)| pin != "rw");
    let pins = result.signals.iter().map(|(pin, signal)| format!("{pin}={signal}"));
    pins.chain(is_grounded.then(|| "rw=none".to_owned())).collect::<Vec<_>>().join(",")
}

/// The rows that a chip which is never busy would show.
pub fn sent_rows(result: &Replay) -> Vec<String> {
    result.as_sent().glass().rows
}

/// The request for a `--map`.
pub fn choices(likeliest: &[Replay]) -> String {
    let choice =
        |result: &Replay| format!("\n\n--map {}\n{}", quoted(&map(result)), model::rows(&sent_rows(result)).trim_end());
    format!(
        "{UNSURE}. Add the right one of these, or a --map of your own:{}",
        likeliest.iter().map(choice).collect::<String>()
    )
}

/// The bytes as they were sent, with each run of busy polls as its first and a count.
fn listing(result: &Replay) -> Vec<(Access, usize)> {
    let busy = |access: &Access| access.instruction == Some(Instruction::ReadStatus) && access.byte >= 0x80;
    let (real, sent) = (result.lcd.accesses(), result.as_sent().accesses());
    let as_taken = |&(mut access): &Access| {
        let same = real[real.partition_point(|other| other.time < access.time)..].iter().take(2);
        access.lost =
            same.filter(|other| (other.time, other.chip) == (access.time, access.chip)).any(|other| other.lost);
        access
    };
    sent.chunk_by(|a, b| busy(a) && busy(b) && a.chip == b.chip).map(|run| (as_taken(&run[0]), run.len())).collect()
}

pub fn json(result: &Replay) -> Value {
    let (lcd, listing) = (&result.lcd, listing(result));
    let mut warnings = result.warnings.clone();
    warnings.extend(verdict::rests_on_a_guess(result).then(|| verdict::GUESSED.to_owned()));
    if listing.len() > LISTED_IN_JSON {
        warnings.push(format!("only the first {LISTED_IN_JSON} instructions are listed; all were judged"));
    }
    let instruction = |(access, count): &(Access, usize)| {
        let Access { time, chip, byte, lost, .. } = *access;
        json!({"time_ns": time.as_ns(), "chip": chip, "byte": byte, "text": access.to_string(), "lost": lost, "count": count})
    };
    let mut object = model::json(lcd, &warnings);
    object["verdict"] = verdict::words(result.verdict).0.into();
    object["intended_rows"] = sent_rows(result).into();
    object["bus"] = lcd.config().bus.width().into();
    object["signals"] = result.signals.iter().cloned().collect();
    object["backpack"] = result
        .backpack
        .map(|(kind, address, lit)| json!({"map": kind.to_string(), "address": address, "backlight": lit}))
        .into();
    object["sample_period_ns"] = result.sample_period.map(|period| period.as_ps() as f64 / 1e3).into();
    object["unresolved"] = lcd.unresolved().map(model::group_json).collect();
    object["diagnoses"] = result.causes.iter().map(|cause| json!({"id": cause.id, "message": cause.message})).collect();
    object["instructions"] = listing.iter().take(LISTED_IN_JSON).map(instruction).collect();
    object["screens"] =
        result.screens.shown.iter().map(|(time, glass)| json!({"time_ns": time.as_ns(), "rows": glass.rows})).collect();
    object
}

/// What was taken for the pins.
pub fn signals(result: &Replay) -> String {
    let lcd = &result.lcd;
    let signals: Vec<String> = result.signals.iter().map(|(pin, signal)| format!("{pin}={signal}")).collect();
    let how = if result.by_behaviour { ", found by what they do" } else { "" };
    let link = match result.backpack {
        Some((kind, address, lit)) => {
            format!("A {kind} backpack at {address:#04x}, backlight {}", if lit { "on" } else { "off" })
        }
        None if result.signals.iter().any(|(pin, _)| pin == "rw") => format!("{}-bit bus", lcd.config().bus.width()),
        None => format!("{}-bit bus, R/W taken as grounded", lcd.config().bus.width()),
    };
    format!("Signals{how}: {}\n{link}.", signals.join(" "))
}

fn verdict_lines(result: &Replay) -> String {
    let risks = String::from_iter(verdict::risks(result).iter().map(|risk| format!("  - {risk}\n")));
    format!("{}\n{risks}", verdict::words(result.verdict).1)
}

fn causes(result: &Replay, prose: usize) -> String {
    let mut text = String::new();
    for (index, cause) in result.causes.iter().enumerate() {
        let (label, id) = (if index == 0 { "Cause" } else { "Also" }, json!(cause.id));
        text += &wrapped(&format!("\n{label} ({}): {}", id.as_str().unwrap_or_default(), cause.message), prose, "  ");
    }
    text
}

/// The last screen and the verdict, with no table.
pub fn brief(result: &Replay, prose: usize) -> String {
    let mut text = format!("\nAt the end:\n{}{}", model::screen(&result.lcd.glass()), verdict_lines(result));
    text.extend(
        verdict::rests_on_a_guess(result)
            .then(|| verdict::remark(result))
            .flatten()
            .map(|remark| wrapped(&remark, prose, "  ")),
    );
    text.extend(result.lcd.violated().next().map(|_| model::violations(&result.lcd)));
    text + &causes(result, prose)
}

pub fn text(result: &Replay, Extent { instructions: most, frames, width, prose }: Extent) -> String {
    let (lcd, mut text) = (&result.lcd, verdict_lines(result));
    text.extend(verdict::remark(result).map(|remark| wrapped(&remark, prose, "  ")));
    for (time, glass) in result.screens.shown.iter().filter(|_| frames) {
        text += &format!("\nFrom {time}:\n{}", model::rows(&glass.rows));
    }
    text += &format!("\n{}", model::glass(&lcd.glass(), width));
    let has_text = |rows: &[String]| rows.iter().any(|row| !row.trim().is_empty());
    if !frames && !has_text(&lcd.glass().rows) && result.screens.shown.iter().any(|screen| has_text(&screen.1.rows)) {
        text += "It showed text earlier; --frames lists that.\n";
    }
    if let Some(intended) = &result.intended {
        text += &format!(
            "\nWhat was sent, as a chip that is never busy would show it:\n{}",
            model::glass(&intended.glass(), width)
        );
    }
    text += &causes(result, prose);
    text += &format!("\n{}\n\n{}\n{}", signals(result), model::limits(lcd), model::violations(lcd));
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
