//! Works out, from the lines before its data, which analyser's CSV a file is; and reads its cells.

use crate::device::Frequency;
use crate::files::unix_lines;
use csv::ReaderBuilder;

const DELIMITERS: [char; 3] = [',', ';', '\t'];
/// In picoseconds.
const SECOND: f64 = 1e12;
/// The rows that show whether the times are whole numbers.
const FIRST_ROWS: usize = 200;
/// An ILA's columns that are no signals.
const ILA_COLUMNS: [&str; 3] = ["sample in buffer", "sample in window", "trigger"];

pub struct Column {
    pub index: usize,
    pub name: String,
    pub radix: Option<u32>,
}

pub struct Dialect {
    pub delimiter: char,
    /// Rows with anything in them before the data.
    pub preamble: usize,
    /// The column of times, if there is one, and the picoseconds in its unit.
    pub time: Option<(usize, f64)>,
    /// Nothing gives that unit, and the times are whole numbers, which are hardly seconds.
    pub lacks_unit: bool,
    pub sample_rate: Option<Frequency>,
    pub columns: Vec<Column>,
    /// Every column is one bit, unless its name gives a range.
    pub plain: bool,
}

/// The cells of a line. A spreadsheet that did not know the delimiter has made one quoted cell of it.
fn cells(line: &str, delimiter: char) -> Vec<String> {
    let mut reader = ReaderBuilder::new().delimiter(delimiter as u8).has_headers(false).from_reader(line.as_bytes());
    let record = reader.records().next().and_then(Result::ok).unwrap_or_default();
    let cells: Vec<&str> =
        if record.len() == 1 { record[0].split(delimiter).collect() } else { record.iter().collect() };
    let mut cells: Vec<String> = cells.into_iter().map(|cell| cell.trim().trim_matches('"').to_owned()).collect();
    cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
    cells
}

pub fn is_blank(line: &[u8]) -> bool {
    line.iter().all(|byte| b",;\t\" ".contains(byte))
}

impl Dialect {
    pub fn of(start: &str) -> Option<Dialect> {
        let text = unix_lines(start);
        let lines: Vec<&str> = text.lines().filter(|line| !is_blank(line.as_bytes())).collect();
        // A line of one cell is a title, or a spreadsheet's `sep=,`.
        let is_note = |line: &&&str| {
            line.trim_start_matches(['"', ' ']).starts_with([';', '#'])
                || line.starts_with("META ")
                || DELIMITERS.iter().all(|&delimiter| cells(line, delimiter).len() < 2)
        };
        let (notes, rest) = lines.split_at(lines.iter().take_while(is_note).count());
        // What follows `label` in a note, with any cuts that a spreadsheet made undone.
        let note = |label: &str| {
            let note = notes.iter().find(|note| note.to_lowercase().replace(' ', "").contains(label))?;
            Some(note.split_once(':')?.1.replace('"', "").trim_matches([',', ';', '\t', ' ']).to_owned())
        };
        let sample_rate = note("samplerate:").and_then(|rate| rate.replace(',', ".").parse().ok());
        let channels = note("channels(")
            .map(|names| names.split(DELIMITERS).map(|name| name.trim().to_owned()).collect::<Vec<_>>());

        let first = rest.first().filter(|line| !line.contains(|c: char| c.is_control() && c != '\t'))?;
        let delimiter = DELIMITERS.into_iter().max_by_key(|&delimiter| cells(first, delimiter).len())?;
        let mut names = cells(first, delimiter);
        let mut preamble = notes.len() + 1;
        if let Some(channels) = &channels {
            let named = names.iter().any(|name| name != "0" && name != "1");
            preamble -= usize::from(!named);
            let first_channel = names.len().checked_sub(channels.len())?;
            names.splice(first_channel.., channels.iter().cloned());
        }
        let is_ila = names.first()?.eq_ignore_ascii_case(ILA_COLUMNS[0]);
        let skipped = channels.as_ref().map_or(0, |channels| names.len() - channels.len());
        // An ILA has no times, and a channel may have any name.
        let sought = if is_ila {
            0
        } else if channels.is_some() {
            skipped
        } else {
            names.len()
        };
        let times = (0..sought).filter_map(|index| Some((index, time_unit(&names[index].to_lowercase())?)));
        // A channel may be called T1 or TMS.
        let time = times.min_by_key(|&(index, _)| !names[index].to_lowercase().starts_with("time"));
        (time.is_some() || is_ila || channels.is_some()).then_some(())?;

        let radixes = rest
            .get(1)
            .map(|line| cells(&line.to_lowercase(), delimiter))
            .filter(|cells| cells.first().is_some_and(|cell| cell.starts_with("radix")));
        preamble += usize::from(radixes.is_some());
        let radix = |index: usize| match radixes.as_ref().and_then(|radixes| radixes.get(index)).map(String::as_str) {
            Some("binary") => Some(2),
            Some("octal") => Some(8),
            Some("unsigned" | "signed") => Some(10),
            _ => is_ila.then_some(16),
        };
        let is_whole = |index: usize| {
            let cell = |line: &&str| cells(line, delimiter).get(index).and_then(|cell| self::time(cell, SECOND));
            rest.iter()
                .skip(1)
                .take(FIRST_ROWS)
                .filter_map(cell)
                .map(|ps| ps % SECOND as i128 == 0)
                .reduce(|a, b| a && b)
                == Some(true)
        };
        let sigrok = sample_rate.filter(|_| channels.is_some()).and_then(sigrok_unit);
        let lacks_unit = time.is_some_and(|(index, stated)| stated.is_none() && sigrok.is_none() && is_whole(index));
        let time = time.map(|(index, stated)| match sigrok {
            Some((unit, true_unit)) if stated.map_or(is_whole(index), |stated| stated == unit) => (index, true_unit),
            _ => (index, stated.unwrap_or(SECOND)),
        });
        let columns = names
            .into_iter()
            .enumerate()
            .skip(skipped)
            .filter(|(index, _)| time.is_none_or(|time| time.0 != *index))
            .filter(|(_, name)| !(is_ila && ILA_COLUMNS.contains(&name.to_lowercase().as_str())));
        let columns = columns.map(|(index, name)| Column { index, name, radix: radix(index) }).collect();
        Some(Dialect {
            delimiter,
            preamble,
            time,
            lacks_unit,
            sample_rate,
            columns,
            plain: is_ila || channels.is_some(),
        })
    }
}

/// The picoseconds in the unit that sigrok counts in, which is the largest that is no longer than a sample; and in what that
/// unit truly stands for, since it rounds a sample down to whole units: 41 ns at 24 MHz.
fn sigrok_unit(rate: Frequency) -> Option<(f64, f64)> {
    let period = SECOND / rate.as_hz().max(1) as f64;
    let unit = [SECOND, 1e9, 1e6, 1e3, 1.0].into_iter().find(|&unit| unit <= period)?;
    Some((unit, period / (period / unit).floor()))
}

/// `None` unless `heading` is that of a column of times; and then the picoseconds in its unit, if it gives one.
fn time_unit(heading: &str) -> Option<Option<f64>> {
    // A micro sign from a Windows code page has come as U+FFFD.
    let plain = heading.replace(['µ', 'μ', '\u{FFFD}'], "u").replace(|c: char| !c.is_alphabetic(), "");
    let words = ["timestamp", "time", "elapsedtime", "elapsed", "tiempo", "temps", "tempo", "zeit", "t"];
    let unit =
        words.iter().find_map(|word| plain.strip_prefix(word)).or(plain.ends_with("seconds").then_some(&plain))?;
    if unit.is_empty() {
        return Some(None);
    }
    match unit.trim_start_matches("in").replace("second", "").replace("sec", "").trim_end_matches('s') {
        "" => Some(SECOND),
        "m" | "milli" => Some(1e9),
        "u" | "micro" => Some(1e6),
        "n" | "nano" => Some(1e3),
        "p" | "pico" => Some(1.0),
        _ => None,
    }
    .map(Some)
}

/// A number with a decimal point or a decimal comma, and perhaps an exponent.
fn decimal(text: &str) -> Option<f64> {
    text.parse().or_else(|_| text.replace(',', ".").parse()).ok()
}

/// A time cell in picoseconds: a number of `unit`s, or a date and time in ISO 8601.
pub fn time(cell: &str, unit: f64) -> Option<i128> {
    let number = |text: &str| decimal(text).filter(|number| number.abs() < 1e18);
    let Some((date, clock)) = cell.split_once(['T', ' ']) else { return Some((number(cell)? * unit).round() as i128) };
    let date: Vec<i128> =
        date.split('-').map(|part| part.parse::<u16>().ok().map(i128::from)).collect::<Option<_>>()?;
    let clock: Vec<f64> = clock.split(['Z', '+', '-']).next()?.split(':').map(number).collect::<Option<_>>()?;
    let (&[year, month, day], &[hours, minutes, seconds]) = (&date[..], &clock[..]) else { return None };
    // Years are counted from March, which puts the leap day last.
    let (year, month) = if month < 3 { (year - 1, month + 9) } else { (year, month - 3) };
    let days = year * 365 + year / 4 - year / 100 + year / 400 + (153 * month + 2) / 5 + day;
    Some((days * 1440 + (hours * 60.0 + minutes) as i128) * 60_000_000_000_000 + (seconds * 1e12).round() as i128)
}

/// A signal's cell; `None` if it holds no number, as in a gap.
pub fn value(cell: &str, radix: Option<u32>) -> Option<u64> {
    // A spreadsheet may give a whole number decimals.
    let cell = cell
        .split_once(['.', ','])
        .filter(|parts| parts.1.bytes().all(|digit| digit == b'0'))
        .map_or(cell, |parts| parts.0);
    let prefixes = [("0x", 16), ("h", 16), ("0b", 2), ("b", 2)];
    let marked = prefixes.into_iter().find_map(|(prefix, radix)| Some((cell.strip_prefix(prefix)?, radix)));
    let (digits, radix) =
        marked.filter(|marked| radix != Some(16) || marked.1 == 16).unwrap_or((cell, radix.unwrap_or(10)));
    let whole = match i128::from_str_radix(digits, radix) {
        Ok(whole) => whole,
        // A spreadsheet may also give it an exponent, as in 1.00E+00.
        Err(_) if radix == 10 => decimal(cell).filter(|number| number.fract() == 0.0)? as i128,
        Err(_) => return None,
    };
    Some(whole as u64)
}
