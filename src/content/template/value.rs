//! Reads the values that `sim` gives to a panel's fields.

use super::Template;
use super::field::Type;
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
                kind => number(text.unwrap_or("0"), kind).map(|word| vec![word]),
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

/// In hex or binary, a signed field also takes its bit pattern.
fn number(text: &str, kind: Type) -> Result<u32> {
    let plain = text.trim().to_lowercase().replace('_', "");
    let (radix, digits) = [(16, "0x"), (2, "0b")]
        .into_iter()
        .find(|(_, prefix)| plain.trim_start_matches(['-', '+']).starts_with(prefix))
        .map_or((10, plain.clone()), |(radix, prefix)| (radix, plain.replacen(prefix, "", 1)));
    let ((least, most), ones) = (kind.range(), (1 << kind.bits()) - 1);
    let fits = |value: &i64| (least..=if radix == 10 { most } else { ones }).contains(value);
    let value = i64::from_str_radix(&digits, radix).ok().filter(fits);
    let value = value.with_context(|| {
        format!("the port is {kind} and cannot be {text:?}; give a whole number from {least} to {most}")
    })?;
    Ok((value & ones) as u32)
}
