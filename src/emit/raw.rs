//! rust-hdl's own Verilog, which the tidy text is proved equal to.

use super::parameter::{ClockParameter, renamed, terms, verilog_term, verilog_terms};
use super::print::Front;
use super::print::verilog::TIMESCALE;
use super::read::Scope;
use crate::hdl::Formula;
use rust_hdl::prelude::*;
use std::collections::BTreeMap;

/// Verilator's warnings that the file turns off for itself, each with the reason.
const WAIVERS: [(&str, &str); 5] = [
    ("DECLFILENAME", "one file holds every module"),
    ("UNOPTFLAT", "blocks exchange signals both ways, but no bit depends on itself"),
    ("UNUSEDPARAM", "every state and setting is declared wherever its type is used"),
    ("UNUSEDSIGNAL", "each configuration has all ports and registers; synthesis drops the idle ones"),
    ("WIDTH", "rust-hdl writes literals 32 bits wide; tests match this text to the Rust, clock for clock"),
];

/// The modules of `design`, each named as `front` says or beginning with that and `$`.
pub fn raw(design: &dyn Block, front: &Front) -> String {
    let mut text: String = front.header.iter().map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect();
    text += TIMESCALE;
    text += "/* verilator lint_save */\n";
    text.extend(WAIVERS.map(|(warning, reason)| format!("/* verilator lint_off {warning} */ // {reason}\n")));
    let mut defines = ModuleDefines::default();
    design.accept(&front.name, &mut defines);
    let mut lines: Vec<String> = defines.defines().lines().map(|line| line.trim_end().to_owned()).collect();
    if let Some(clock) = &front.clock {
        let mut formulas = Formulas::new();
        list_formulas(&Scope::of(design), &front.name, &mut formulas);
        add_parameter(&mut lines, clock, &front.name, &formulas);
    }
    text + &lines.join("\n") + "\n/* verilator lint_restore */\n"
}

/// For each module that has counts with formulas, or holds one that has, the name and the formula of each of its own.
type Formulas = BTreeMap<String, Vec<(String, Formula)>>;

fn list_formulas(scope: &Scope, module: &str, formulas: &mut Formulas) {
    let before = formulas.len();
    scope.children.iter().for_each(|child| list_formulas(child, &format!("{module}${}", child.name), formulas));
    let own: Vec<_> = scope.items.iter().filter_map(|item| Some((item.name.clone(), item.formula.clone()?))).collect();
    if formulas.len() > before || !own.is_empty() {
        formulas.insert(module.to_owned(), own);
    }
}

/// rust-hdl has no parameters, so this hands the clock down to each count, and puts its formula in place of its value.
fn add_parameter(lines: &mut [String], clock: &ClockParameter, top: &str, formulas: &Formulas) {
    let (mut own, mut name) = (&[][..], "CLOCK_HZ");
    for line in lines {
        let words: Vec<&str> = line.split([' ', '(']).filter(|word| !word.is_empty()).collect();
        *line = match words[..] {
            ["module", module, ..] if formulas.contains_key(module) => {
                (own, name) = (&formulas[module], if module == top { &clock.name } else { "CLOCK_HZ" });
                let check = if module == top { clock.verilog_check() } else { Vec::new() };
                let added = [
                    vec![format!("parameter integer CLOCK_HZ = {};", clock.default.as_hz())],
                    check,
                    verilog_terms(&terms(own.iter().map(|count| &count.1))),
                ];
                let word = |word: &str| (word == "CLOCK_HZ").then(|| name.to_owned());
                added.concat().iter().fold(line.clone(), |text, added| format!("{text}\n    {}", renamed(added, word)))
            }
            ["module", ..] => {
                own = &[];
                continue;
            }
            [module, instance] if formulas.contains_key(module) => {
                format!("    {module} #(.CLOCK_HZ({name})) {instance}(")
            }
            ["localparam", count, ..] => match own.iter().find(|own| own.0 == count) {
                Some((_, formula)) => format!("    {}", verilog_term(count, &formula.text, &formula.remark)),
                None => continue,
            },
            _ => continue,
        };
    }
}
