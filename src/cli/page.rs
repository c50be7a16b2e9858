//! Answers the page. It asks with a command line, so what it gets is what the command would write.

use super::export::{Export, Form};
use super::options::first_line;
use super::{Cli, Command, check, new, sim};
use crate::check::{Finding, Replay};
use crate::content::{Input, Marked, Type};
use crate::device::{Config, Core, Frequency, Time};
use crate::emit::{CoreFile, Seal};
use crate::files::{MOST_INPUT_BYTES, SharedFile, text_of};
use crate::model::Glass;
use crate::report::{self, model, quoted, verdict};
use crate::sim::{Setup, show};
use crate::synth::Board;
use crate::synth::project::PICTURE_FILE;
use anyhow::{Context, Error, Result, bail};
use clap::Parser;
use serde::Deserialize;
use serde_json::{Value, json};
use std::collections::BTreeMap;
use std::io::{Cursor, Read, Seek, Write};

/// The glass is the same at any clock, and at this one it comes while the user types.
const PREVIEW_CLOCK: Frequency = Frequency::khz(100);

#[derive(Deserialize)]
#[serde(untagged)]
enum Request {
    /// `values` may name fields that the template does not have.
    Command { words: Vec<String>, values: BTreeMap<String, String> },
    /// One of the last waveform's screens.
    Screen { screen: usize },
    /// What to say of the file, which is a core with this name.
    Core { core: String },
}

/// The page's side of the product. Not part of the library's interface.
#[derive(Default)]
pub struct WebFront {
    screens: Vec<(Time, Glass)>,
}

impl WebFront {
    /// JSON for JSON. `file` is a waveform or a core.
    pub fn answer(&mut self, request: &str, file: impl Read + Seek + Send + 'static) -> String {
        let answer = || match serde_json::from_str(request)? {
            Request::Screen { screen } => picture(&self.screens.get(screen).context("there is no such screen")?.1),
            Request::Core { core } => opened(&core, file),
            Request::Command { words, values } => {
                let words = Vec::from_iter(["hd44780-hdl".to_owned()].into_iter().chain(words));
                let mut answer = match Cli::try_parse_from(&words).map_err(first_line)?.command {
                    Command::Boards => {
                        json!({"boards": Vec::from_iter(Board::all().map(|board| json!([board.name, board.title])))})
                    }
                    Command::Sim(arguments) => preview(&arguments, &values)?,
                    Command::New(arguments) => project(&arguments)?,
                    Command::Verilog(arguments) => core(&arguments.export, arguments.form()?)?,
                    Command::Vhdl(export) => core(&export, Form::Vhdl)?,
                    Command::Check(arguments) => self.check(&arguments, SharedFile::new(file)?)?,
                    _ => bail!("a page cannot run that command"),
                };
                answer["command"] = Vec::from_iter(words.iter().map(|word| quoted(word))).join(" ").into();
                Ok(answer)
            }
        };
        answer().unwrap_or_else(|error| json!({"error": failure(&error)})).to_string()
    }

    fn check(&mut self, arguments: &check::Arguments, source: SharedFile) -> Result<Value> {
        let choice =
            |result: &Replay| json!({"map": report::check::map(result), "rows": report::check::sent_rows(result)});
        let mut result = match crate::check::check(source, &arguments.options()?)? {
            Finding::Sure(result) => result,
            Finding::Unsure(likeliest) => {
                return Ok(
                    json!({"doubt": report::check::UNSURE, "choices": Vec::from_iter(likeliest.iter().map(choice))}),
                );
            }
        };
        self.screens = std::mem::take(&mut result.screens.shown);
        self.screens.extend(result.screens.last_of_more.clone());
        let (word, sentence) = verdict::words(result.verdict);
        Ok(json!({
            "verdict": word,
            "sentence": sentence,
            "remark": verdict::remark(&result),
            "risks": verdict::risks(&result),
            "causes": Vec::from_iter(result.causes.iter().map(|cause| (cause.id, &cause.message))),
            "sent": result.intended.as_ref().map(|lcd| picture(&lcd.glass())).transpose()?,
            "times": Vec::from_iter(self.screens.iter().map(|screen| screen.0.to_string())),
            "is_cut": result.screens.last_of_more.is_some(),
            "signals": report::check::signals(&result),
            "limits": model::limits(&result.lcd) + "\n" + &model::violations(&result.lcd),
            "warnings": result.warnings,
        }))
    }
}

/// Its message, and its place in the template as the line, the first character and the length.
fn failure(error: &Error) -> Value {
    let place = error.downcast_ref::<Marked>().map(|Marked { span, .. }| [span.line, span.start, span.length]);
    json!({"message": format!("{error:#}").trim_start_matches("--panel: ").trim_start_matches("--value "), "place": place})
}

fn opened(name: &str, file: impl Read) -> Result<Value> {
    let mut bytes = Vec::new();
    file.take(MOST_INPUT_BYTES).read_to_end(&mut bytes)?;
    let core = CoreFile::read(&text_of(&bytes))?;
    let note = if core.is_edited() {
        Some(format!(
            "{name} was edited by hand. Such edits are not carried over: a core that you download here has only what the \
             controls show. To change the text, edit Template, and download the core again."
        ))
    } else {
        (core.seal == Seal::Missing).then(|| {
            format!(
                "This page cannot tell whether {name} was edited by hand. Such edits, as to CLOCK_HZ, are not carried over: \
                 a core that you download here has only what the controls show. Set CLOCK_HZ in your instance of the core."
            )
        })
    };
    Ok(json!({"note": note, "is_edited": core.is_edited()}))
}

fn picture(glass: &Glass) -> Result<Value> {
    Ok(json!({"rows": glass.rows, "png": glass.png()?}))
}

fn preview(arguments: &sim::Arguments, values: &BTreeMap<String, String>) -> Result<Value> {
    let (config, mut warnings) = arguments.core.config(Core::Panel)?;
    let template = arguments.content.panel.template(&config, None, &mut warnings)?.context("give a template")?;
    let setting = |input: &Input| Some(format!("{}={}", input.name, values.get(&input.name)?));
    let fields = template.inputs.iter().enumerate().map(|(index, input)| {
        let range = (!matches!(input.kind, Type::Chars(_))).then(|| input.kind.range());
        let refusal = template.words(setting(input).as_slice()).err().map(|error| failure(&error));
        json!({"name": input.name, "type": input.kind.to_string(), "range": range, "labels": template.labels(index), "refusal": refusal})
    });
    // A value that is wrong is put right in its control, so the controls come all the same.
    let mut answer = json!({"fields": Vec::from_iter(fields)});
    if let Ok(words) = template.words(&Vec::from_iter(template.inputs.iter().filter_map(setting))) {
        let config = Config { clock: PREVIEW_CLOCK, heal: None, ..config };
        let setup = Setup { config, oscillator: arguments.model.osc, traced: false, progress: &|_, _| {} };
        answer["glass"] = picture(&show(&template, &words, setup)?.lcd.glass())?;
    }
    Ok(answer)
}

fn project(arguments: &new::Arguments) -> Result<Value> {
    let new::Project { files, sheet, advice, warnings } = new::project(arguments)?;
    let picture = files.iter().find(|file| file.0 == PICTURE_FILE).map(|file| &file.1);
    let wiring = json!({"sheet": sheet, "advice": advice, "picture": picture});
    let (mut zip, folder) = (zip::ZipWriter::new(Cursor::new(Vec::new())), arguments.folder.display());
    for (name, text) in &files {
        zip.start_file(format!("{folder}/{name}"), zip::write::SimpleFileOptions::default())?;
        zip.write_all(text.as_bytes())?;
    }
    Ok(
        json!({"name": format!("{folder}.zip"), "zip": zip.finish()?.into_inner(), "wiring": wiring, "warnings": warnings}),
    )
}

fn core(export: &Export, form: Form) -> Result<Value> {
    let ((design, name, warnings), language) = (export.design(form)?, form.language());
    let (text, beside) = form.print(&design.source(&name, language)?)?;
    let file = export.file().context("name the file")?.display().to_string();
    let mut files = [vec![(file.clone(), text)], beside].concat();
    if let Some(header) = &export.c_header {
        files.push((header.display().to_string(), design.c_header(&name)?));
    }
    files.extend(design.component(&name, &file, language));
    let instance = design.instance(&name, language, export.options.board().frequency);
    Ok(json!({"files": files, "instance": instance, "warnings": warnings}))
}
