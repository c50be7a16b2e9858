//! Reads the values that `sim` gives to a panel's fields.

use super::Template;
use super::kind::Type;
use crate::device::{Rom, describe};
use anyhow::{Context, Result, anyhow, ensure};

impl Template {
    /// The input words for settings such as `t=-85`. A field with no setting is zero, or spaces.
    pub(crate) fn words(&self, settings: &[String]) -> Result<Vec<u32>> {
        let mut given = vec![None; self.inputs.len()];
        for setting in settings {
            let (name, value) =
                setting.split_once('=').with_context(|| format!("write --value NAME=VALUE, not {setting:?}"))?;
            let index = self.inputs.iter().position(|input| input.name == name.trim()).with_context(|| {
                let names: Vec<&str> = self.inputs.iter().map(|input| input.name.as_str()).collect();
                let choice = if names.is_empty() {
                    "it has none".to_owned()
                } else {
                    format!("choose from {}", names.join(", "))
                };
                format!("--value {setting}: the template has no field {name:?}; {choice}")
            })?;
            given[index] = Some(value);
        }
        let words = self.inputs.iter().zip(given).map(|(input, text)| {
            let words = match input.kind {
                Type::Chars(count) => characters(text.unwrap_or(""), count, self.config.rom),
                kind => kind.read(text.unwrap_or("0")).map(|word| vec![word as u32]),
            };
            words.with_context(|| format!("--value {}", input.name))
        });
        Ok(words.collect::<Result<Vec<_>>>()?.concat())
    }
}

fn characters(text: &str, count: usize, rom: Rom) -> Result<Vec<u32>> {
    let lacks =
        |(c, _)| anyhow!("ROM {rom} has no {}, and a port carries only the ROM's codes; replace it", describe(c));
    let mut codes = rom.encode(text).map_err(lacks)?;
    ensure!(codes.len() <= count, "{text:?} is longer than the field's {count} characters; shorten it");
    codes.resize(count, b' ');
    Ok(codes.rchunks(4).map(|word| word.iter().fold(0, |word, &code| word << 8 | u32::from(code))).collect())
}
