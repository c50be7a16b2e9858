//! Panel templates: text with fields in braces, compiled to the panel's steps. docs/panel.md has the format.

mod coder;
mod field;
mod look;
mod pieces;
mod value;
mod weights;

use super::fit::{Cell, Fitter};
use super::writer::Writer;
use crate::device::{Config, Instruction, Language};
use crate::files::unix_lines;
use crate::hdl::Word;
use crate::hdl::panel::{InputWord, MOST_STEPS, Microcode, Op, Panel, Payload, Source};
use anyhow::{Result, anyhow, ensure};
use coder::{Coder, TAKE};
pub use field::Type;
use field::{Field, Format};
use look::{Look, Placed};
use pieces::{Piece, Span, pieces};
use unicode_normalization::UnicodeNormalization;

const MOST_BYTES: usize = 64 << 10;

/// A name that fields use: a port.
#[derive(Clone, Debug)]
pub struct Input {
    pub name: String,
    pub kind: Type,
    /// The first of its input words.
    pub word: usize,
    span: Span,
}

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
    pub(crate) lines: Vec<String>,
    pub(crate) inputs: Vec<Input>,
    pub(crate) code: Microcode,
    /// Each fixed cell, with its row and column.
    text: Vec<(usize, usize, Cell)>,
    fields: Vec<Placed>,
}

impl Template {
    /// Fails, with a mark under the place, if `text` is no template or does not fit `config`'s module.
    pub fn new(text: &str, config: &Config) -> Result<Template> {
        config.validate()?;
        ensure!(text.len() <= MOST_BYTES, "the template is over the limit of 64 KiB; shorten it");
        let text: String = unix_lines(&text.replace("\\n", "\n")).nfc().collect();
        let lines: Vec<String> = text.trim_end().split('\n').map(|line| line.trim_end().to_owned()).collect();
        let (inputs, text, fields) = Default::default();
        let mut template =
            Template { config: *config, lines: lines.clone(), inputs, code: Microcode::default(), text, fields };

        let pieces = pieces(&lines)?;
        let is_bar = |piece: &Piece| matches!(piece, Piece::Field(text) if matches!(Field::parse(text), Ok(Field { format: Format::Bar(_), .. })));
        let has_bar = pieces.iter().any(|piece| is_bar(&piece.1));
        let bars: Vec<u8> = config.font.glyph_codes().take(if has_bar { 4 } else { 0 }).collect();
        let mut fitter = Fitter::new(config, &bars);
        let (mut ends, mut block, mut over) = (vec![0; lines.len()], 0xFF, None);
        for (span, piece) in &pieces {
            template
                .place(*span, piece, &mut ends[span.row], &mut fitter)
                .map_err(|error| span.blame(&lines, &error))?;
            if is_bar(piece) {
                block = fitter.cells('█', "in a bar")?[0].code;
            }
            over = over.or(fitter.is_over().then_some(*span));
        }
        let drawn = fitter.glyphs().map_err(|error| over.expect("some piece went over").blame(&lines, &error))?;

        let mut writer = Writer::new(config);
        for (&code, columns) in bars.iter().zip(1..) {
            writer.glyph(code, &vec![0x1F << (5 - columns) & 0x1F; config.font.height().min(10)]);
        }
        drawn.iter().for_each(|(code, dots)| writer.glyph(*code, dots));
        template.compile(writer, block)?;
        Ok(template)
    }

    /// The core, for a rust-hdl design. Fails if the configuration's bus is not `W` lines wide.
    pub fn panel<const W: usize>(&self) -> Result<Panel<W>> {
        Panel::new(&self.config, &self.code)
    }

    /// Puts `piece` at column `end` of its row, and moves `end` on.
    fn place(&mut self, span: Span, piece: &Piece, end: &mut usize, fitter: &mut Fitter) -> Result<()> {
        let (geometry, row, col) = (self.config.geometry, span.row, *end);
        ensure!(
            row < geometry.rows(),
            "a {geometry} module has no row {}; remove it, or give a larger --geometry",
            row + 1
        );
        match piece {
            Piece::Char(c) => {
                for cell in fitter.cells(*c, "in the text")? {
                    self.text.push((row, *end, cell));
                    *end += 1;
                }
            }
            Piece::Field(text) => {
                let field = Field::parse(text)?;
                let (word, (look, width)) = (self.input(&field, span)?, Look::new(&field, fitter)?);
                self.fields.push(Placed { look, kind: field.kind, word, row, col, width });
                *end += width;
            }
        }
        let fix = "shorten the row, give a field a smaller width, or give a larger --geometry";
        ensure!(
            *end <= geometry.cols(),
            "the row is too wide: this ends in column {end} of a {geometry} module; {fix}"
        );
        Ok(())
    }

    /// The first word of the field's input, which is added if it is new.
    fn input(&mut self, field: &Field, span: Span) -> Result<usize> {
        let Field { ref name, kind, .. } = *field;
        if let Some(known) = self.inputs.iter().find(|input| input.name == *name) {
            ensure!(
                known.kind == kind,
                "{name} is already {}, so it cannot be {kind}; use one type, or another name",
                known.kind
            );
            return Ok(known.word);
        }
        Language::check_spelling(name, "field")?;
        let word = self.code.words.len();
        let words =
            (0..kind.bits()).step_by(32).map(|low| InputWord { bits: (kind.bits() - low).min(32), held: low > 0 });
        self.code.words.extend(words);
        self.inputs.push(Input { name: name.clone(), kind, word, span });
        Ok(word)
    }

    /// `writer` has the glyphs. They and the fixed text go out on the first pass alone.
    fn compile(&mut self, mut writer: Writer, block: u8) -> Result<()> {
        let geometry = self.config.layout();
        // Blank cells too, since a repair must put right whatever has landed there.
        for (row, col) in geometry.positions() {
            let in_field =
                |col: usize| self.fields.iter().any(|f| f.row == row && (f.col..f.col + f.width).contains(&col));
            if !in_field(col) {
                if col == 0 || in_field(col - 1) {
                    writer.at(row, col);
                }
                let fixed = self.text.iter().find(|text| (text.0, text.1) == (row, col));
                writer.text(&[fixed.map_or(b' '.into(), |text| text.2)]);
            }
        }
        writer.command(Instruction::DisplayControl { display: true, cursor: false, blink: false }.byte());
        if !self.fields.is_empty() {
            writer.command(Instruction::EntryMode { increment: false, shift: false }.byte());
        }

        self.code.digits = self.fields.iter().map(|field| field.look.digits()).max().unwrap_or(0);
        let mut coder = Coder::new(geometry, self.code.digits);
        coder.test(Source::Unpainted, TAKE);
        for word in writer.words {
            if let Word::Send { rs, lower, byte, .. } = word {
                coder.ops.push(Op::Send {
                    payload: if rs { Payload::Data(byte) } else { Payload::Instruction(byte) },
                    lower,
                });
            }
        }
        self.fields.iter().for_each(|field| field.draw(&mut coder, block));
        let steps = coder.ops.len();
        ensure!(
            steps <= MOST_STEPS,
            "the template takes {steps} steps, and the limit is {MOST_STEPS}; use fewer or narrower fields"
        );
        self.code.ops = coder.ops;
        Ok(())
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

    /// The row, column and meaning of each cell that shows, in `codes`, a character that was typed.
    pub(crate) fn meanings(&self, codes: &[Vec<u8>]) -> Vec<(usize, usize, char)> {
        let shows = |row: usize, col: usize, cells: &[Cell]| {
            cells.iter().zip(&codes[row][col..]).all(|(cell, &code)| cell.code == code)
        };
        let mut cells: Vec<_> =
            self.text.iter().copied().filter(|&(row, col, cell)| shows(row, col, &[cell])).collect();
        for &Placed { ref look, row, col, .. } in &self.fields {
            if let Look::Labels(labels, _) = look {
                let label = labels.iter().find(|label| shows(row, col, label));
                cells.extend(label.into_iter().flatten().zip(col..).map(|(&cell, col)| (row, col, cell)));
            }
        }
        cells.into_iter().filter_map(|(row, col, cell)| Some((row, col, cell.meant?))).collect()
    }
}
