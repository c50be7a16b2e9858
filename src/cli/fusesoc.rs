//! `fusesoc`, which FuseSoC runs as a generator. python/hd44780_hdl/hd44780-hdl.core says how to use it.

use super::{Cli, Command, Status, run_command};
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

/// The options for `parameters`. Each is one argument, so a value can only be a value.
fn options(parameters: &BTreeMap<String, Yaml>, request: &Yaml) -> Result<Vec<String>> {
    let mut words = Vec::new();
    for (key, given) in parameters {
        for value in given.as_vec().map_or(std::slice::from_ref(given), Vec::as_slice) {
            words.push(match (key.as_str(), value) {
                // FuseSoC's YAML reads `off` as false.
                ("heal", Yaml::Boolean(false)) => "--heal=off".to_owned(),
                (_, Yaml::Boolean(false)) => continue,
                (_, Yaml::Boolean(true)) => format!("--{key}"),
                ("panel-file", _) => {
                    format!("--{key}={}", Path::new(&text(&request["files_root"])?).join(text(value)?).display())
                }
                _ => format!("--{key}={}", text(value).context(key.clone())?),
            });
        }
    }
    Ok(words)
}

pub fn run(arguments: &Arguments) -> Result<Status> {
    let request = YamlLoader::load_from_str(&read_text(&arguments.file)?)?.pop().context("the request is empty")?;
    let given = request["parameters"].as_hash().into_iter().flatten();
    let mut parameters: BTreeMap<String, Yaml> =
        given.map(|(key, value)| Ok((text(key)?.replace('_', "-"), value.clone()))).collect::<Result<_>>()?;
    let language = parameters.remove("language").map_or(Ok(Language::Verilog), |name| text(&name)?.parse())?;
    let has_header = parameters.remove("c-header").is_some_and(|value| value != Yaml::Boolean(false));
    let mut words = vec!["hd44780-hdl".to_owned(), language.command().to_owned()];
    words.extend(options(&parameters, &request)?);

    let name = match Cli::parse_from(&words).command {
        Command::Verilog(arguments) => arguments.export.name(),
        Command::Vhdl(export) => export.name(),
        _ => bail!("{language} has no command"),
    };
    let (source, header) = (format!("{name}.{}", language.ending()), format!("{name}.h"));
    words.push(format!("--output={source}"));
    let mut files = vec![json!({source: {"file_type": format!("{}Source", language.command())}})];
    if has_header {
        words.push(format!("--c-header={header}"));
        files.push(json!({&header: {"file_type": "user", "copyto": header}}));
    }
    let status = run_command(Cli::parse_from(words).command)?;
    let (vlnv, filesets) = (json!(text(&request["vlnv"])?), json!({"rtl": {"files": files}}));
    let core = format!("CAPI=2:\nname: {vlnv}\nfilesets: {filesets}\ntargets: {{default: {{filesets: [rtl]}}}}\n");
    Destination::new(Path::new("generated.core"), None)?.write(core.as_bytes())?;
    Ok(status)
}
