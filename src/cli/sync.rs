//! `sync`

use super::export::{Export, Form};
use super::recall::Recalled;
use super::{Status, output};
use crate::content::{Sums, written_lines};
use crate::emit::{Design, Seal};
use crate::files::{Destination, has_conflict_marks, read_input, read_text, text_of};
use crate::synth::project::{FIT_FILE, Fit, Lead, SUM_FILE, TEXT_FILE, check_instances, keep_copy, user_sources};
use anyhow::{Context, Result, bail};
use clap::{Args, ValueEnum};
use std::path::{Path, PathBuf};

#[derive(Args)]
pub struct Arguments {
    /// The project's folder
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,
    /// If both have changed: keep this file's text and overwrite the other, which is first copied into kept/
    #[arg(long, value_name = "WHICH", ignore_case = true)]
    keep: Option<Keep>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
enum Keep {
    Core,
    #[value(name = TEXT_FILE, alias = "panel")]
    Text,
}

struct Project<'a> {
    folder: &'a Path,
    fit: Fit,
    /// It is a project 1, whose own script takes `panel.sum` for one number.
    has_one_sum: bool,
    core: Recalled,
    /// The name and the text of each other file of the design.
    sources: Vec<(String, String)>,
}

/// A template that suits the project, and what writes its core.
struct Checked {
    export: Export,
    form: Form,
    design: (Design, String, Vec<String>),
}

/// The lines of a `panel.txt`. A code page cannot be known, so it is taken for Latin-1 only if it then says nothing new.
fn lines_of(bytes: &[u8], is_known: impl Fn(&[String]) -> bool) -> Vec<String> {
    let text = text_of(bytes);
    if text.contains(char::REPLACEMENT_CHARACTER) {
        let latin = written_lines(&String::from_iter(bytes.iter().map(|&byte| char::from(byte))));
        if is_known(&latin) {
            return latin;
        }
    }
    written_lines(&text)
}

fn conflict(why: &str) -> anyhow::Error {
    anyhow::anyhow!(
        "{why}, so neither was touched. In the project's folder:\n  \
         to keep the text of {TEXT_FILE}, and write the core again:  hd44780-hdl sync --keep {TEXT_FILE}\n  \
         to keep the core, and write {TEXT_FILE} again:              hd44780-hdl sync --keep core"
    )
}

impl Project<'_> {
    fn open(folder: &Path) -> Result<Project<'_>> {
        let path = folder.join(FIT_FILE);
        let has_one_sum = !path.exists();
        let fit = if has_one_sum {
            let makefile = read_text(&folder.join("Makefile")).unwrap_or_default();
            Fit::from_makefile(&makefile).with_context(|| {
                format!("there is no {}; name the folder of a project that `new` or the page made", path.display())
            })?
        } else {
            Fit::read(&read_text(&path)?).with_context(|| path.display().to_string())?
        };
        let sources = user_sources(folder, &fit.core, fit.language())?;
        let path = folder.join(&fit.core);
        if !path.exists() {
            bail!("{} is missing, and it holds the design; put it back, or get another from the page", path.display());
        }
        Ok(Project { folder, fit, has_one_sum, core: Recalled::read(&path)?, sources })
    }

    /// The bytes of one of its files, unless there is none.
    fn read(&self, name: &str) -> Result<Option<Vec<u8>>> {
        let path = self.folder.join(name);
        path.exists().then(|| read_input(&path)).transpose()
    }

    fn write(&self, name: &str, text: &str) -> Result<()> {
        Destination::new(&self.folder.join(name), None)?.write(text.as_bytes())
    }

    /// Keeps `bytes`, which are `what` and are about to be overwritten, and says where.
    fn keep(&self, what: &str, stem: &str, bytes: &[u8]) -> Result<()> {
        output::print(&format!("{what} is kept in {}.\n", keep_copy(self.folder, stem, bytes)?))
    }

    /// Refuses `template` if it is wrong, or has a field that the design leaves open.
    fn check(&self, template: &[String], origin: &str) -> Result<Checked> {
        let (mut export, form) = self.core.export(Some(template))?;
        export.panel.origin = Some(origin.to_owned());
        let design = export.design(form)?;
        output::warn(&check_instances(&design.0, &design.1, &self.sources, form.language())?);
        Ok(Checked { export, form, design })
    }

    /// Which of the core's template `own` and the `text` of `panel.txt` leads. It refuses to choose between two edits.
    fn lead(&self, own: &[String], text: Option<&[String]>, last: Option<&Sums>) -> Result<Lead> {
        let (name, lead) = (&self.fit.core, Lead::between(own, text, last));
        let is_half_merged = text.is_some_and(|lines| has_conflict_marks(&lines.join("\n")));
        let why = match lead {
            Lead::Text | Lead::Both if is_half_merged => format!("{TEXT_FILE} has the conflict marks of a merge"),
            Lead::Both if last.is_none() => {
                format!("{name} and {TEXT_FILE} differ, and no {SUM_FILE} tells which has changed")
            }
            Lead::Both => format!("{name} and {TEXT_FILE} have both changed, and differ"),
            Lead::Text if self.core.file.is_edited() => {
                format!("{name} was edited by hand, and {TEXT_FILE} has changed too")
            }
            _ => return Ok(lead),
        };
        Err(conflict(&why))
    }

    /// Generates the core, whose template is `own`, again for `text`.
    fn write_core(&self, own: &[String], text: &[String]) -> Result<()> {
        let (name, Checked { export, form, design }) = (&self.fit.core, self.check(text, TEXT_FILE)?);
        if self.core.file.seal != Seal::Whole {
            self.keep(&format!("The old {name}"), name, &self.core.bytes)?;
        } else if own != text {
            self.keep("The core's old text", "panel", (own.join("\n") + "\n").as_bytes())?;
        }
        export.write_design(design, form)?;
        output::print(&format!("{TEXT_FILE} has new text, so {name} was generated again with the same options.\n"))
    }

    /// Puts the core's template `own` into `panel.txt`. `replaced` is that file, if it says something else.
    fn write_text(&self, own: &[String], replaced: Option<Vec<u8>>) -> Result<()> {
        self.check(own, &self.fit.core)?;
        if let Some(bytes) = replaced {
            self.keep(&format!("The old {TEXT_FILE}"), "panel", &bytes)?;
        }
        self.write(TEXT_FILE, &(own.join("\n") + "\n"))?;
        output::print(&format!("The text of {} is now in {TEXT_FILE} too.\n", self.fit.core))
    }

    /// Brings `panel.txt` and the core, whose template is `own`, into step.
    fn bring_into_step(&self, own: &[String], keep: Option<Keep>) -> Result<()> {
        let (name, file) = (&self.fit.core, &self.core.file);
        if !file.is_template_true && keep != Some(Keep::Text) {
            bail!(
                "the text in the header of {name} was changed by hand, which does not change the hardware; \
                 put it in {TEXT_FILE}, and run: hd44780-hdl sync --keep {TEXT_FILE}"
            );
        }
        let recorded = self.read(SUM_FILE)?.map(|bytes| text_of(&bytes)).unwrap_or_default();
        let (last, saved) = (Sums::read(&recorded), self.read(TEXT_FILE)?);
        let is_known = |lines: &[String]| lines == own || last.as_ref().is_some_and(|last| last.are_of(lines));
        let text = saved.as_ref().map(|bytes| lines_of(bytes, is_known));
        let lead = match keep {
            Some(Keep::Core) => Lead::Core,
            Some(Keep::Text) => Lead::Text,
            None => self.lead(own, text.as_deref(), last.as_ref())?,
        };

        let mut agreed = own;
        if lead == Lead::Text {
            agreed = text.as_deref().with_context(|| format!("there is no {TEXT_FILE} to keep; leave out --keep"))?;
            self.write_core(own, agreed)?;
        } else if lead == Lead::Core {
            self.write_text(own, saved.filter(|_| text.as_deref() != Some(own)))?;
        } else {
            self.check(own, name)?;
        }
        if file.is_edited() && lead != Lead::Text {
            output::warn(&[format!(
                "{name} was edited by hand, and is built as it stands; an edit of its header changes no hardware"
            )]);
        }

        let sums = Sums::of(agreed);
        let sums = format!("{}\n", if self.has_one_sum { sums.split().0 } else { sums });
        if sums != recorded {
            self.write(SUM_FILE, &sums)?;
        }
        Ok(())
    }

    /// What is allowed, but could mislead.
    fn warnings(&self, export: &Export) -> Result<Vec<String>> {
        let (name, own, mut warnings) = (&self.fit.core, &self.fit.wiring, Vec::new());
        if export.wiring()?.is_some_and(|stated| !own.is_empty() && !stated.eq_ignore_ascii_case(own)) {
            warnings.push(format!(
                "the header of {name} has other wiring than this project's, which is {own}; go by README.md, and not by the page"
            ));
        }
        if self.core.file.template.is_none() && self.folder.join(TEXT_FILE).exists() {
            warnings.push(format!("{name} is no panel, so {TEXT_FILE} is not used"));
        }
        Ok(warnings)
    }
}

pub fn run(Arguments { folder, keep }: &Arguments) -> Result<Status> {
    let project = Project::open(folder)?;
    let export = project.core.export_as_it_is()?;
    project.fit.check(&export.options.config_for_file(export.core())?.0, project.core.file.language)?;
    output::warn(&project.warnings(&export)?);
    if let Some(template) = &project.core.file.template {
        project.bring_into_step(template, *keep)?;
    }
    Ok(Status::Success)
}
