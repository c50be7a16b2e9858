//! Looks in a user's design for an instance that leaves a port open, which Verilog tools let pass.
//!
//! It knows no macro and no parameter. So it tells an instance that is surely built from one that may not be.

use super::user_source::{MACRO, Statement, Unit, units};
use crate::content::Input;
use crate::device::Language;
use crate::emit::{Design, connection};
use anyhow::{Result, ensure};

/// The module from which a project is built.
const TOP: &str = "top";

/// Fails if an instance of the module `name` in `sources`, each a file's name and text, leaves a field unconnected.
/// Of one that may not be built it only warns.
pub fn check_instances(
    design: &Design,
    name: &str,
    sources: &[(String, String)],
    language: Language,
) -> Result<Vec<String>> {
    let mut warnings = Vec::new();
    for instance in UserDesign::new(sources, language).instances(name) {
        let open: Vec<&Input> = design.inputs().filter(|input| !instance.connects(&input.name)).collect();
        if open.is_empty() {
            continue;
        }
        let line =
            |input: &&Input| format!("\n    {}  ({} bits)", connection(&input.name, language), input.kind.bits());
        let (file, lines) = (instance.file, String::from_iter(open.iter().map(line)));
        let names = Vec::from_iter(open.iter().map(|input| input.name.as_str())).join(" and ");
        ensure!(
            !instance.is_certain,
            "{file}: nothing is connected to the field {names}; add this to the instance of {name}, then try again:{lines}"
        );
        warnings.push(format!(
            "{file}: an instance of {name} does not name the field {names}; if it is built, and nothing else \
                 gives that a value, add:{lines}"
        ));
    }
    Ok(warnings)
}

struct UserDesign {
    /// Each with the name of its file.
    units: Vec<(String, Unit)>,
    language: Language,
}

/// An instance that names its ports.
struct Instance<'a> {
    file: &'a str,
    /// A port that it leaves open is surely open in the hardware.
    is_certain: bool,
    tokens: &'a [String],
    language: Language,
}

fn has(tokens: &[String], words: &[&str]) -> bool {
    tokens.windows(words.len()).any(|run| run == words)
}

impl UserDesign {
    /// `sources` has each file's name and text.
    fn new(sources: &[(String, String)], language: Language) -> UserDesign {
        let mut all = Vec::new();
        for (file, text) in sources {
            all.extend(units(text, language).into_iter().map(|unit| (file.clone(), unit)));
        }
        UserDesign { units: all, language }
    }

    fn instantiates(&self, Statement { tokens, .. }: &Statement, module: &str) -> bool {
        match self.language {
            Language::Vhdl => has(tokens, &[module]) && has(tokens, &["port", "map"]),
            Language::Verilog => {
                let is_name = |token: &str| token == "#" || token.starts_with(|c: char| c.is_alphabetic() || c == '_');
                !has(tokens, &["module"]) && tokens.windows(2).any(|pair| pair[0] == module && is_name(&pair[1]))
            }
        }
    }

    fn named<'a>(&'a self, name: &'a str) -> impl Iterator<Item = &'a Unit> {
        self.units.iter().map(|(_, unit)| unit).filter(move |unit| unit.name == name)
    }

    /// The names of the units that are surely built: the top level and what it surely holds. With no top level, all.
    fn surely_built(&self) -> Vec<&str> {
        let names = self.units.iter().map(|(_, unit)| unit.name.as_str());
        if self.named(TOP).next().is_none() {
            return names.collect();
        }
        // Of two with one name, such as two architectures, only one is built.
        let (mut built, mut others): (Vec<&str>, Vec<&str>) =
            names.filter(|name| self.named(name).count() == 1).partition(|&name| name == TOP);
        let mut searched = 0;
        while let Some(&parent) = built.get(searched) {
            for statement in self.named(parent).flat_map(|unit| &unit.statements).filter(|one| one.is_certain) {
                built.extend(others.extract_if(.., |child| self.instantiates(statement, child)));
            }
            searched += 1;
        }
        built
    }

    /// The instances of `module` whose ports can be told.
    fn instances(&self, module: &str) -> Vec<Instance<'_>> {
        let (module, built, mut found) = (self.language.folded(module), self.surely_built(), Vec::new());
        for (file, unit) in &self.units {
            for statement in unit.statements.iter().filter(|statement| self.instantiates(statement, &module)) {
                let tokens = &statement.tokens[..];
                // A macro may stand for ports, and a VHDL component may give them values.
                let is_plain = !tokens.iter().any(|token| token.starts_with(MACRO))
                    && (self.language == Language::Verilog || has(tokens, &["entity"]));
                let is_certain = statement.is_certain && is_plain && built.contains(&unit.name.as_str());
                found.push(Instance { file, is_certain, tokens, language: self.language });
            }
        }
        found.retain(|instance| instance.connects("clk") && !has(instance.tokens, &[".", "*"]));
        found
    }
}

impl Instance<'_> {
    fn connects(&self, port: &str) -> bool {
        let port = &self.language.folded(port);
        let has = |words: &[&str]| has(self.tokens, words);
        match self.language {
            Language::Vhdl if has(&[port, "=", ">", "open"]) => false,
            Language::Vhdl => has(&[port, "=", ">"]) || has(&[port, "("]),
            Language::Verilog => has(&[".", port]) && !has(&[".", port, "(", ")"]),
        }
    }
}
