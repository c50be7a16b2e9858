//! Panel templates: text with fields in braces, compiled to the panel's steps. docs/panel.md has the format.

mod coder;
mod compile;
mod condition;
mod draw;
mod field;
mod glyph;
mod guard;
mod inputs;
mod kind;
mod layout;
mod look;
mod mistakes;
mod pieces;
mod read;
mod sums;
mod value;
mod weights;

pub use inputs::Input;
pub use kind::Type;
pub use pieces::Marked;
pub use sums::{Sums, checksum, written_lines};

use super::fit::{Cell, Fitter};
use super::writer::Writer;
use crate::device::{Config, Language};
use crate::hdl::pace::Pace;
use crate::hdl::panel::{Microcode, Panel};
use anyhow::{Result, anyhow, ensure};
use draw::Placed;
use field::Format;
use layout::{Branch, Layout};
use look::{CELL_COLUMNS, Look};
use num_traits::{One, Zero};
use read::Parsed;
use unicode_normalization::UnicodeNormalization;

const MOST_BYTES: usize = 64 << 10;

/// What a panel shows, laid out for one module.
///
/// ```
/// use hd44780_hdl::{Config, Design, Template};
///
/// let template = Template::new("Temp {t:i12/16:.1}°C", &Config::default())?;
/// assert_eq!(template.panel::<4>()?.values.len(), 1);
/// assert!(Design::panel(&template).verilog("lcd")?.contains("[11:0] t,"));
/// # anyhow::Ok(())
/// ```
#[derive(Clone, Debug)]
pub struct Template {
    pub(crate) config: Config,
    /// The lines as they were given, and in Unicode's composed form, which is what is read.
    pub(crate) written: Vec<String>,
    pub(crate) lines: Vec<String>,
    pub(crate) inputs: Vec<Input>,
    pub(crate) code: Microcode,
    doubts: Vec<String>,
    branches: Vec<Branch>,
    fields: Vec<Placed>,
}

/// The glyphs of a bar's partly lit cells.
const BAR_GLYPHS: usize = CELL_COLUMNS - 1;

/// A cell whose left `columns` dot columns are lit, down to the cursor's row in the tall font.
fn bar_dots(columns: usize, config: &Config) -> Vec<u8> {
    vec![0x1F << (CELL_COLUMNS - columns) & 0x1F; config.font.height().min(10)]
}

const IDLE_SCALE: &str = "this scale does nothing, since the largest value fills a bar; to choose what fills it write barN/FULL, as in bar10/100";
const DEAD_BRANCH: &str = "this branch can never show; no value is left for it by its condition and those before it";

/// What is allowed, but was probably not meant; each with a mark under its place.
fn doubts(parsed: &Parsed, layout: &Layout, lines: &[String]) -> Vec<String> {
    let idle = parsed.fields().filter(|(_, field)| field.has_idle_scale()).map(|(span, _)| (span, IDLE_SCALE));
    let dead = layout.dead.iter().map(|&span| (span, DEAD_BRANCH));
    idle.chain(dead).map(|(span, doubt)| span.blame(lines, &anyhow!(doubt)).to_string()).collect()
}

impl Template {
    /// Fails, with a mark under the place, if `text` is no template or does not fit `config`'s module.
    pub fn new(text: &str, config: &Config) -> Result<Template> {
        config.validate()?;
        ensure!(text.len() <= MOST_BYTES, "the template is over the limit of 64 KiB; shorten it");
        let written = written_lines(text);
        let lines: Vec<String> = written.iter().map(|line| line.nfc().collect()).collect();
        let parsed = Parsed::new(&lines, config.font)?;

        let has_bar = parsed.fields().any(|(_, field)| matches!(field.format, Format::Bar(..)));
        let bars: Vec<u8> = config.font.glyph_codes().take(if has_bar { BAR_GLYPHS } else { 0 }).collect();
        let (mut fitter, mut layout) = (Fitter::new(config, &bars), Layout::new(config.geometry));
        let block = if has_bar { fitter.cells('█', "in a bar")?[0].code } else { 0xFF };
        fitter.define(parsed.glyphs.clone());
        for line in &parsed.lines {
            layout.line(line, &mut fitter).map_err(|(span, error)| span.blame(&lines, &error))?;
        }
        if let Some(span) = layout.unclosed() {
            return Err(span.blame(&lines, &anyhow!("this {{if}} has no {{end}}; add one on a line of its own")));
        }

        let mut writer = Writer::new(config);
        for (&code, columns) in bars.iter().zip(1..) {
            writer.glyph(code, &bar_dots(columns, config));
        }
        let drawn = fitter.glyphs().map_err(|error| layout.crowded.unwrap_or_default().blame(&lines, &error))?;
        drawn.iter().for_each(|(code, dots)| writer.glyph(*code, dots));
        let code = compile::compile(&layout, &parsed.inputs, config, writer, block)?;

        let doubts = doubts(&parsed, &layout, &lines);
        let (inputs, branches, fields) = (parsed.inputs, layout.branches, layout.fields);
        Ok(Template { config: *config, written, lines, inputs, code, doubts, branches, fields })
    }

    /// What is allowed but was probably not meant, such as a branch that can never show. The command prints these too.
    ///
    /// Fails if the configuration's periods are out of range.
    pub fn warnings(&self) -> Result<Vec<String>> {
        let (repaint, refresh) = (Pace::new(&self.config, &self.code.repaint())?.repaint, self.config.refresh);
        let slow = format!(
            "a repaint takes up to {repaint}, which outlasts --refresh {refresh}; each will follow the last at once"
        );
        Ok(self.doubts.iter().cloned().chain((repaint > refresh).then_some(slow)).collect())
    }

    /// The core, for a rust-hdl design. Fails if the configuration's bus is not `W` lines wide.
    pub fn panel<const W: usize>(&self) -> Result<Panel<W>> {
        Panel::new(&self.config, &self.code)
    }

    /// As [`panel`](Self::panel), but it also fails unless `fields` names the panel's `values` in their order.
    ///
    /// So an edit to the template cannot swap two values unnoticed. A `charN` is named once for each four characters.
    ///
    /// ```
    /// use hd44780_hdl::{Config, Template};
    ///
    /// let template = Template::new("{hours:u5}:{minutes:u6:02}", &Config::default())?;
    /// assert!(template.panel_with_fields::<4>(&["hours", "minutes"]).is_ok());
    /// assert!(template.panel_with_fields::<4>(&["minutes", "hours"]).is_err());
    /// # anyhow::Ok(())
    /// ```
    pub fn panel_with_fields<const W: usize>(&self, fields: &[&str]) -> Result<Panel<W>> {
        let own: Vec<&str> = self.inputs.iter().flat_map(|input| input.words().map(|_| input.name.as_str())).collect();
        ensure!(
            own == fields,
            "the template's values are {own:?}, but the design wires {fields:?}; wire `values` in the template's order, \
             and list them so"
        );
        self.panel()
    }

    /// Refuses a field whose name `language` cannot have in a module that also has the names `taken`.
    pub(crate) fn check_names(&self, language: Language, taken: &[&str]) -> Result<()> {
        self.inputs.iter().enumerate().try_for_each(|(index, Input { name, span, .. })| {
            let twin = self.inputs[..index].iter().find(|other| language.confuses(&other.name, name));
            let twin = twin.map(|twin| anyhow!("{language} takes {name} and {} for one name; rename one", twin.name));
            let checked = twin.map_or_else(|| language.check_name(name, "field", taken.iter().copied()), Err);
            checked.map_err(|error| span.blame(&self.lines, &error))
        })
    }

    /// Refuses a field that has one of the names `taken`, which no language would allow.
    pub(crate) fn check_ports(&self, taken: &[&str]) -> Result<()> {
        self.inputs.iter().try_for_each(|Input { name, span, .. }| {
            Language::Verilog.check_free(name, taken.iter().copied()).map_err(|error| span.blame(&self.lines, &error))
        })
    }

    /// The labels that the values of input number `input` show, from 0 up; none unless some field has such.
    pub(crate) fn labels(&self, input: usize) -> Vec<String> {
        let text = |label: &Vec<Cell>| {
            String::from_iter(label.iter().map(|cell| cell.meant.unwrap_or(self.config.rom.char_of(cell.code))))
        };
        let mut own = self.fields.iter().filter(|field| field.input == input);
        let labels = own.find_map(|field| match &field.look {
            Look::Labels(labels, scale) if scale.factor.is_one() && scale.offset.is_zero() => Some(labels),
            _ => None,
        });
        labels.into_iter().flatten().map(|label| text(label).trim().to_owned()).collect()
    }

    /// The row, column and meaning of each cell that shows, in `codes` and for the input `words`, a character that was typed.
    pub(crate) fn meanings(&self, codes: &[Vec<u8>], words: &[u32]) -> Vec<(usize, usize, char)> {
        let shows = |row: usize, col: usize, cells: &[Cell]| {
            cells.iter().zip(&codes[row][col..]).all(|(cell, &code)| cell.code == code)
        };
        let holds = |branch: &Branch| branch.guard.holds(&self.inputs, words);
        let text = self.branches.iter().filter(|branch| holds(branch)).flat_map(|branch| &branch.text);
        let mut cells: Vec<_> = text.copied().filter(|&(row, col, cell)| shows(row, col, &[cell])).collect();
        for &Placed { ref look, row, col, .. } in self.fields.iter().filter(|field| holds(&self.branches[field.branch]))
        {
            if let Look::Labels(labels, _) = look {
                let label = labels.iter().find(|label| shows(row, col, label));
                cells.extend(label.into_iter().flatten().zip(col..).map(|(&cell, col)| (row, col, cell)));
            }
        }
        cells.into_iter().filter_map(|(row, col, cell)| Some((row, col, cell.meant?))).collect()
    }
}
