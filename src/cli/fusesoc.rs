//! `fusesoc`, which FuseSoC runs as a generator. python/hd44780_hdl/hd44780-hdl.core says how to use it.

use super::{Cli, Status, run_command};
use crate::device::Language;
use crate::files::{Destination, read_text};
use anyhow::{Context, Result, bail};
use clap::{Args, Parser};
use serde_json::json;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use yaml_rust2::{Yaml, YamlLoader};

#[derive(Args)]
pub struct Arguments {
    /// FuseSoC's request
    file: PathBuf,
}

fn text(value: &Yaml) -> Result<String> {
    Ok(match value {
        Yaml::String(text) | Yaml::Real(text) => text.clone(),
        Yaml::Integer(number) => number.to_string(),
        _ => bail!("{value:?} is neither text nor a number"),
    })
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let request = YamlLoader::load_from_str(&read_text(&arguments.file)?)?.pop().context("the request is empty")?;
    let given = request["parameters"].as_hash().into_iter().flatten();
    let mut parameters: BTreeMap<String, Yaml> =
        given.map(|(key, value)| Ok((text(key)?.replace('_', "-"), value.clone()))).collect::<Result<_>>()?;
    let language = parameters.remove("language").map_or(Ok(Language::Verilog), |name| text(&name)?.parse())?;
    let usual = if parameters.keys().any(|key| key.starts_with("panel")) { "panel" } else { "controller" };
    let core = parameters.get("core").map_or(Ok(usual.to_owned()), text)?;
    let name = text(parameters.entry("name".to_owned()).or_insert(Yaml::String(format!("hd44780_{core}"))))?;
    let (source, kind) = if language == Language::Vhdl {
        (format!("{name}.vhd"), "vhdlSource")
    } else {
        (format!("{name}.v"), "verilogSource")
    };

    // Each is one argument, so a value can only be a value.
    let mut words = vec!["hd44780-hdl".to_owned(), language.to_string().to_lowercase(), format!("--output={source}")];
    let mut files = vec![json!({source: {"file_type": kind}})];
    for (key, given) in &parameters {
        for value in given.as_vec().map_or(std::slice::from_ref(given), Vec::as_slice) {
            words.push(match (key.as_str(), value) {
                // FuseSoC's YAML reads `off` as false.
                ("heal", Yaml::Boolean(false)) => "--heal=off".to_owned(),
                (_, Yaml::Boolean(false)) => continue,
                ("c-header", _) => {
                    files.push(json!({format!("{name}.h"): {"file_type": "user", "copyto": format!("{name}.h")}}));
                    format!("--c-header={name}.h")
                }
                (_, Yaml::Boolean(true)) => format!("--{key}"),
                ("panel-file", _) => {
                    format!("--{key}={}", Path::new(&text(&request["files_root"])?).join(text(value)?).display())
                }
                _ => format!("--{key}={}", text(value).context(key.clone())?),
            });
        }
    }
    let status = run_command(Cli::parse_from(words).command)?;
    let (vlnv, filesets) = (json!(text(&request["vlnv"])?), json!({"rtl": {"files": files}}));
    let core = format!("CAPI=2:\nname: {vlnv}\nfilesets: {filesets}\ntargets: {{default: {{filesets: [rtl]}}}}\n");
    Destination::new(Path::new("generated.core"), None)?.write(core.as_bytes())?;
    Ok(status)
}
