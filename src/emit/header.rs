//! The comment that opens a generated file: its configuration, and the timing that it achieves.

use crate::content::{Sums, Template};
use crate::device::{Chip, Config, Core, Rule, Time};
use crate::hdl::pace::Pace;
use crate::hdl::panel::Microcode;
use crate::hdl::{Schedule, heal_period, text};
use anyhow::Result;

/// Tools obey words such as `translate_off` and `keep` after these, wherever they stand in a comment.
pub const DIRECTIVES: [&str; 8] =
    ["synthesis", "synopsys", "pragma", "translate", "altera", "xilinx", "psl ", "verilator"];

/// It stands above the template's rows, where people try to edit them.
const WHERE_TO_EDIT: &str =
    "  An edit here changes nothing. Use Open a core on the page, a project's panel.txt, or the command below.";

/// A template, as lines that can only be a comment: ASCII between bars, and with nothing that a tool obeys.
pub fn quoted(template: &Template) -> Vec<String> {
    let escaped = |c: char| match c {
        ' '..='~' => c.to_string(),
        _ => c.escape_unicode().to_string(),
    };
    let (sum, others) = Sums::of(&template.written).split();
    let others = others.map_or(String::new(), |sums| format!(" (in other encodings {sums})"));
    let mut lines = vec![format!("Template (checksum {sum}){others}"), WHERE_TO_EDIT.to_owned()];
    for line in &template.lines {
        let text: String = line.chars().map(escaped).collect();
        let is_directive = DIRECTIVES.iter().any(|word| text.to_lowercase().contains(word));
        let text: Vec<char> = if is_directive { "(a row that a tool might obey)" } else { &text }.chars().collect();
        let parts: Vec<String> = text.chunks(120).map(String::from_iter).collect();
        lines.extend(format!("  |{}|", parts.join("|\n  +")).lines().map(str::to_owned));
    }
    lines.push(String::new());
    lines
}

/// The configuration and the timing of any design that is built on `core`. A panel has its `code`.
pub fn settings(core: Core, config: &Config, code: Option<&Microcode>) -> Result<Vec<String>> {
    let mut lines = vec!["Configuration".to_owned()];
    let mut set = |name: &str, value: String| lines.push(format!("  {name:<15}{value}"));
    let any = format!("any: set the parameter to its frequency in hertz. The times below are for {}", config.clock);
    set("clock", if config.any_clock { any } else { config.clock.to_string() });
    set("bus", format!("{} data lines", config.bus.width()));
    set("geometry", config.geometry.to_string());
    if config.chip != Chip::Hd44780 {
        set("chip", config.chip.to_string());
    }
    set("font", config.font.to_string());
    match config.backpack {
        Some(backpack) => set(
            "backpack",
            format!(
                "{backpack} at {}",
                config.i2c_address.map_or("0x27 or 0x3f".to_owned(), |address| format!("{address:#04x}"))
            ),
        ),
        None => set("busy flag", if config.busy_flag { "polled" } else { "not read: tie R/W to ground" }.to_owned()),
    }
    // Periods are counted in slots, and behind a backpack a slot with a pulse is shorter than one without.
    let busy = if config.backpack.is_some() { ", or up to 10% sooner while the bus is busy" } else { "" };
    let every = |period: Option<Time>| period.map_or("off".to_owned(), |period| format!("every {period}{busy}"));
    let pass = if core == Core::Text { Some(text::repaint(config)) } else { code.map(Microcode::repaint) };
    if let Some(pass) = pass {
        let Pace { period, heal, repaint, .. } = Pace::new(config, &pass)?;
        let unbroken = format!("every {repaint} at most, since a repaint can outlast --refresh");
        set("refresh", if repaint > period { unbroken } else { every(Some(period)) });
        set("heal", every(heal.map(|heal| heal.period)));
    } else if core != Core::Controller {
        set("heal", every(heal_period(config)?));
    }
    if core == Core::Terminal {
        if !config.stream {
            set("baud", config.baud.to_string());
        }
        if config.utf8 {
            set("text", format!("UTF-8, to ROM {}", config.rom));
        }
    }
    let schedule = Schedule::new(config);
    let rows: Vec<_> = Rule::timed().filter_map(|rule| Some((rule, schedule.achieved(rule)?))).collect();
    let width = rows.iter().map(|(rule, _)| rule.to_string().len()).fold(14, usize::max);
    lines.extend([String::new(), format!("{:<width$}   {:<12}Achieved", "Timing", "Limit")]);
    for (rule, achieved) in rows {
        lines.push(format!("  {rule:<width$} {:<12}{achieved}", config.timing.get(rule)));
    }
    Ok(lines)
}
