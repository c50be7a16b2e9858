//! Reads a board's TOML file. docs/boards.md has the format.

use super::board::{Board, Header};
use super::facts::{Clock, Note, Pad, Pads, Phrase, Pin, Positions, Word};
use super::programmer::Programmer;
use super::toolchain::{Fpga, Toolchain};
use crate::device::Language;
use anyhow::{Error, Result, anyhow, ensure};
use serde::Deserialize;
use std::ops::Range;
use toml::Spanned;

const FORMAT: u32 = 1;
const MOST_BYTES: usize = 64 << 10;
/// Names that a top level has of its own.
const TOP_NAMES: &str = "clk rst rst_n led_ready led_fault uart_rx backlight lcd_e lcd_e2 lcd_rs lcd_rw lcd_db lcd_db_io \
    i2c_scl i2c_sda top bench lcd dut clock_hz pressed ticks count digit letters init_done fault db_o db_oe scl_oe \
    sda_oe sda message edges acknowledge half_period hd44780_panel hd44780_terminal i n";

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    #[serde(rename = "format")]
    _format: u32,
    name: Word,
    title: Option<Phrase>,
    toolchain: Spanned<Toolchain>,
    part: Spanned<Word>,
    family: Option<Phrase>,
    #[serde(default)]
    programmers: Vec<Programmer>,
    flashing: Option<Note>,
    caution: Option<Note>,
    other_pins: Option<Note>,
    double_pmod: Option<Word>,
    frequency: Clock,
    clock: Spanned<Pin>,
    button: Option<Spanned<Pin>>,
    #[serde(default)]
    leds: Vec<Spanned<Pin>>,
    uart_rx: Option<Spanned<Pin>>,
    #[serde(default)]
    one_source: Pads,
    lcd: Option<Spanned<Lcd>>,
    i2c: Option<I2c>,
    #[serde(default)]
    hold: Vec<Spanned<Pin>>,
    #[serde(default)]
    header: Vec<Spanned<HeaderTable>>,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Lcd {
    rs: Pad,
    rw: Option<Pad>,
    e: Pad,
    data: Pads,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct I2c {
    scl: Pad,
    sda: Pad,
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct HeaderTable {
    name: Option<Word>,
    pins: Option<Vec<u16>>,
    #[serde(default)]
    positions: Positions,
    pads: Pads,
}

/// What is wrong, and at which bytes.
type Fault = (Range<usize>, Error);

/// `origin` names the file in errors.
pub fn parse(text: &str, origin: &str) -> Result<Board> {
    ensure!(text.len() <= MOST_BYTES, "{origin} is over the limit of 64 KiB for a board file; shorten it");
    read(text).map_err(|(span, error)| {
        let number = text[..span.start.min(text.len())].matches('\n').count();
        let line: String =
            text.lines().nth(number).unwrap_or("").chars().filter(|c| !c.is_control()).take(160).collect();
        anyhow!(
            "{origin}:{}: {error}\n  {line}\nCompare it with a file in constraints/, or see docs/boards.md.",
            number + 1
        )
    })
}

/// The TOML reader's messages speak of Rust's types.
fn in_our_words(message: &str) -> String {
    let (found, wanted) = message.split_once(", expected ").unwrap_or((message, ""));
    if let Some(key) = found.strip_prefix("unknown field ") {
        format!("no key here is called {key}; choose from {}", wanted.trim_start_matches("one of "))
    } else if let Some(key) = found.strip_prefix("missing field ") {
        format!("the key {key} is missing; add it")
    } else if found.starts_with("invalid type")
        || found.starts_with("invalid value")
        || found.starts_with("invalid length")
    {
        let wanted = match wanted {
            "a sequence" => "a list in square brackets",
            "u16" | "u32" => "a whole number",
            table if table.contains("struct") => "a table of keys",
            other => other,
        };
        format!("this is the wrong kind of value; write {wanted}")
    } else if message.contains("; ") {
        // Our own errors pass through the reader.
        message.to_owned()
    } else if message.contains("duplicate") {
        "this key is given twice; keep one".to_owned()
    } else {
        "this line cannot be read; write key = \"text\", and close each quote and bracket".to_owned()
    }
}

fn read(text: &str) -> Result<Board, Fault> {
    #[derive(Deserialize)]
    struct Version {
        format: Spanned<u32>,
    }
    let syntax = |error: toml::de::Error| (error.span().unwrap_or(0..0), anyhow!(in_our_words(error.message())));
    let Version { format } = toml::from_str(text).map_err(syntax)?;
    if *format.get_ref() != FORMAT {
        return Err((
            format.span(),
            anyhow!("this release reads board format {FORMAT}; upgrade it, or write format = {FORMAT}"),
        ));
    }
    let file: File = toml::from_str(text).map_err(syntax)?;
    let fpga = Fpga::new(*file.toolchain.get_ref(), &file.part.get_ref().0, file.family.map(|family| family.0));
    let fpga = fpga.map_err(|error| (file.part.span(), error))?;

    // Each pad that the board itself uses has one use. A header may share one, as with an LED.
    let mut used: Vec<Pad> = Vec::new();
    let mut claim = |pad: &Pad, span: Range<usize>| match used.contains(pad) {
        true => Err((span, anyhow!("pad {} is used twice; give each signal its own", pad.0))),
        false => {
            used.push(pad.clone());
            Ok(())
        }
    };
    for pin in [&file.clock].into_iter().chain(&file.button).chain(&file.leds).chain(&file.uart_rx).chain(&file.hold) {
        claim(&pin.get_ref().pad, pin.span())?;
    }
    let mut wired = Vec::new();
    if let Some(lcd) = file.lcd {
        let (span, Lcd { rs, rw, e, data }) = (lcd.span(), lcd.into_inner());
        let data = data.0.filter(|data| matches!(data.len(), 4 | 8));
        let data = data.ok_or((span.clone(), anyhow!("`data` needs the pads of DB4 to DB7, or of DB0 to DB7")))?;
        let lines = ["db0", "db1", "db2", "db3", "db4", "db5", "db6", "db7"].into_iter().skip(8 - data.len());
        wired.extend([("rs", rs), ("e", e)].into_iter().chain(rw.map(|rw| ("rw", rw))).chain(lines.zip(data)));
        wired.iter().try_for_each(|wire| claim(&wire.1, span.clone()))?;
    }
    wired.extend(file.i2c.into_iter().flat_map(|I2c { scl, sda }| [("scl", scl), ("sda", sda)]));

    let mut holds: Vec<(String, Pin)> = Vec::new();
    for pin in file.hold {
        let name = pin.get_ref().name.as_ref().map_or("", |name| &name.0).to_lowercase();
        let taken = || TOP_NAMES.split(' ').chain(holds.iter().map(|hold| hold.0.as_str()));
        let checked = Language::ALL.iter().try_for_each(|language| language.check_name(&name, "held pin", taken()));
        checked.map_err(|error| (pin.span(), error))?;
        holds.push((name, pin.into_inner()));
    }
    let mut headers = Vec::new();
    for table in file.header {
        let span = table.span();
        headers.push(header(table.into_inner(), &headers).map_err(|error| (span, error))?);
    }
    Ok(Board {
        title: file.title.map_or(file.name.0.clone(), |title| title.0),
        name: file.name.0,
        is_listed: false,
        fpga,
        programmers: file.programmers,
        frequency: file.frequency.0,
        clock: file.clock.into_inner(),
        button: file.button.map(Spanned::into_inner),
        leds: file.leds.into_iter().map(Spanned::into_inner).collect(),
        uart_rx: file.uart_rx.map(Spanned::into_inner),
        one_source: file.one_source.0.unwrap_or_default(),
        wired,
        holds,
        headers,
        double_pmod: file.double_pmod.map(|name| name.0.to_uppercase()),
        flashing: file.flashing.map(|note| note.0),
        other_pins: file.other_pins.map(|note| note.0),
        caution: file.caution.map(|note| note.0),
    })
}

fn header(HeaderTable { name, pins, positions, pads }: HeaderTable, earlier: &[Header]) -> Result<Header> {
    let name = name.map_or(String::new(), |name| name.0.to_uppercase());
    let pads = match pads.0 {
        Some(pads) => pads,
        None => pins.iter().flatten().map(|&pin| Pad::of_cu(&name, pin)).collect::<Result<_>>()?,
    };
    let names: Vec<String> = match pins {
        Some(pins) => pins.iter().map(|pin| format!("{name}{pin}")).collect(),
        None if name.is_empty() => pads.iter().map(|pad| pad.0.clone()).collect(),
        None => (1..=pads.len()).map(|pin| format!("{name}{pin}")).collect(),
    };
    ensure!(
        names.len() == pads.len(),
        "this header has {} pins and {} pads; give a pad for each pin",
        names.len(),
        pads.len()
    );
    ensure!(
        positions.0.is_empty() || positions.0.len() == pads.len(),
        "this header has {} positions and {} pads; give a position for each pad, or none",
        positions.0.len(),
        pads.len()
    );
    let mut header = Header { name, pins: Vec::new(), positions: positions.0 };
    for (name, pad) in names.into_iter().zip(pads) {
        let twin =
            earlier.iter().chain([&header]).flat_map(|header| &header.pins).find(|pin| pin.0 == name || pin.1 == pad);
        if let Some((other, other_pad)) = twin {
            anyhow::bail!(
                "{name} (pad {}) repeats {other} (pad {}); give each pin its own name and pad",
                pad.0,
                other_pad.0
            );
        }
        header.pins.push((name, pad));
    }
    Ok(header)
}
