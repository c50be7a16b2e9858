//! Reads a template's lines: its inputs, its glyphs, and the pieces of each other line.

use super::condition::Condition;
use super::field::Field;
use super::glyph::{Glyph, is_definition};
use super::inputs::Input;
use super::mistakes::explained;
use super::pieces::{Piece, Span, Tag, pieces};
use crate::device::Font;
use anyhow::{Result, anyhow};
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Parsed {
    /// A glyph's line is not among these, since it takes no row.
    pub lines: Vec<Vec<(Span, Piece<Field, Condition>)>>,
    pub inputs: Vec<Input>,
    pub glyphs: BTreeMap<char, Vec<u8>>,
}

impl Parsed {
    pub fn new(lines: &[String], font: Font) -> Result<Parsed> {
        let mut parsed = Parsed::default();
        for (line, text) in lines.iter().enumerate() {
            if is_definition(text, &parsed.inputs) {
                let Glyph { character, dots, span } =
                    Glyph::parse(text, line, font.height()).map_err(|(span, error)| span.blame(lines, &error))?;
                if parsed.glyphs.insert(character, dots).is_some() {
                    return Err(
                        span.blame(lines, &anyhow!("{character} already has a {{glyph}}; remove one of the two"))
                    );
                }
                continue;
            }
            let mut read = Vec::new();
            for (span, piece) in pieces(lines, line)? {
                read.push((span, parsed.piece(piece, span).map_err(|error| span.blame(lines, &error))?));
            }
            parsed.lines.push(read);
        }
        Ok(parsed)
    }

    fn piece(&mut self, piece: Piece, span: Span) -> Result<Piece<Field, Condition>> {
        let mut condition =
            |text: &str| Condition::parse(text, &mut self.inputs, span).map_err(|error| explained(text, error));
        Ok(match piece {
            Piece::Char(c) => Piece::Char(c),
            Piece::Tag(Tag::If(text)) => Piece::Tag(Tag::If(condition(&text)?)),
            Piece::Tag(Tag::Elif(text)) => Piece::Tag(Tag::Elif(condition(&text)?)),
            Piece::Tag(Tag::Else) => Piece::Tag(Tag::Else),
            Piece::Tag(Tag::End) => Piece::Tag(Tag::End),
            Piece::Field(text) => {
                Piece::Field(Field::parse(&text, &mut self.inputs, span).map_err(|error| explained(&text, error))?)
            }
        })
    }

    pub fn fields(&self) -> impl Iterator<Item = (Span, &Field)> {
        self.lines.iter().flatten().filter_map(|(span, piece)| match piece {
            Piece::Field(field) => Some((*span, field)),
            _ => None,
        })
    }
}
