//! Mistakes with custom glyphs: their codes and their rows.

use super::cause::Cause;
use crate::check::CauseId;
use crate::device::Font;
use crate::model::Port;
use std::collections::BTreeSet;

pub fn list(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:#04x}")).collect::<Vec<_>>().join(", ")
}

/// The rows of the glyph that `code` shows which were never written, and how many it has; `None` if it shows no glyph.
fn unwritten_rows(port: &Port, code: u8) -> Option<(Vec<usize>, usize)> {
    let font = if port.chip.tall_font { Font::Dots5x10 } else { Font::Dots5x8 };
    let first = usize::from((code < 0x10).then(|| font.glyph_address(code))?);
    let unwritten = (0..font.height()).filter(|row| port.symptoms.glyphs.rows >> (first + row) & 1 == 0);
    Some((unwritten.collect(), font.height()))
}

/// Whether `code` shows a glyph whose dots were never written.
pub fn is_undefined(port: &Port, code: u8) -> bool {
    unwritten_rows(port, code).is_some_and(|(rows, height)| rows.len() == height)
}

/// Glyphs among the codes that are `shown` whose dots were not all written.
pub fn unfinished(port: &Port, shown: &BTreeSet<u8>, starts_late: bool, warnings: &mut Vec<String>) -> Option<Cause> {
    let (mut undefined, mut partial) = (Vec::new(), Vec::new());
    for &code in shown {
        match unwritten_rows(port, code) {
            Some((rows, height)) if rows.len() == height => undefined.push(code),
            Some((rows, height)) if !rows.is_empty() => partial.push(format!(
                "the glyph for the code {code:#04x} is shown, but its row(s) {} were never written, and hold noise after \
                 power-on; write all {height}, counting from 0",
                Vec::from_iter(rows.iter().map(usize::to_string)).join(", ")
            )),
            _ => {}
        }
    }
    if let Some([first, second]) = port.symptoms.glyphs.overlap.filter(|_| undefined.len() + partial.len() > 0) {
        let fix = "A glyph takes 8 bytes, so glyph n starts at 0x40 + 8 * n.";
        let message = format!(
            "The glyphs overlap: they are written at {}, and so on. {fix}",
            list(&[0x40 + first, 0x40 + second])
        );
        return Some(Cause::new(CauseId::NotRomText, message));
    }
    let codes = list(&undefined);
    if starts_late {
        let doubt = "are not defined in this recording; unless they were before it, they show as noise";
        warnings.extend((!undefined.is_empty()).then(|| format!("the glyphs for the codes {codes} {doubt}")));
        return None;
    }
    warnings.extend(partial);
    let fix = "For a digit, add 0x30. Verilog pads a short string with 0x00: pad it with spaces. For a glyph, write its rows to CGRAM first.";
    let message = format!(
        "The screen shows noise for {codes}: such codes are custom glyphs, and these were never defined. {fix}"
    );
    (!undefined.is_empty()).then(|| Cause::new(CauseId::NotRomText, message))
}

/// A glyph's code that came straight after its rows, and so was taken for another row; as a clause with its fix.
pub fn stray_code(port: &Port) -> Option<String> {
    let (time, code) = port.symptoms.glyphs.stray_code()?;
    Some(format!(
        "at {time} the code {code:#04x} came straight after a glyph's rows, so it went into glyph memory, and that glyph is \
         never shown. Set a DDRAM address (0x80 and up) after the rows"
    ))
}
