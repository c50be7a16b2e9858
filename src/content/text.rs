//! Lays `--text` out on the module.

use super::assemble::Assembly;
use super::writer::Writer;
use crate::device::{Config, Geometry, describe};
use crate::files::unix_lines;
use crate::hdl::Program;
use anyhow::{Result, ensure};
use unicode_normalization::UnicodeNormalization;

/// What is shown when nothing is asked for.
pub fn greeting(geometry: Geometry) -> &'static str {
    match (geometry.cols(), geometry.rows()) {
        (8, 1) => "Hello!",
        (8, _) => "Hello,\nworld!",
        (_, 1) => "Hello, world!",
        _ => "Hello, world!\nhd44780-hdl",
    }
}

/// A program that shows `text`. A newline or `\n` starts a row, and a long row wraps.
pub fn lay_out(text: &str, config: &Config) -> Result<Assembly> {
    let geometry = config.geometry;
    let mut writer = Writer::new(config);
    let mut first_row = 0;
    for (line, number) in unix_lines(&text.replace("\\n", "\n")).split('\n').zip(1..) {
        let mut cell = 0;
        for (c, position) in line.nfc().zip(1..) {
            let place = format!("character {position} of line {number}");
            let encoded = config.rom.encode(c.encode_utf8(&mut [0; 4]));
            for code in encoded.map_err(|_| config.rom.lacks(c, &place))? {
                let (row, col) = (first_row + cell / geometry.cols(), cell % geometry.cols());
                ensure!(
                    row < geometry.rows(),
                    "the text does not fit a {geometry} module from {}, {place}; shorten it, or give a larger --geometry",
                    describe(c)
                );
                if col == 0 {
                    writer.at(row, 0);
                }
                writer.text(&[code]);
                cell += 1;
            }
        }
        first_row += cell.div_ceil(geometry.cols()).max(1);
    }
    Ok(Assembly { program: Program { words: writer.words, repeat_from: None }, ..Assembly::default() })
}
