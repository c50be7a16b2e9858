//! The parameter of a module for any clock, and the text that turns it into counts in each language.

use crate::device::{Config, Frequency};
use crate::hdl::{Formula, Term};

/// The names that formulas use besides their terms', with those of the functions' own arguments.
pub const WORDS: [&str; 8] = ["div_up", "larger", "checked", "CHECKED_HZ", "first", "second", "hz", "clock_check"];

#[derive(Clone, Debug)]
pub struct ClockParameter {
    /// `CLOCK_HZ`, unless a field has that name.
    pub name: String,
    pub default: Frequency,
    pub slowest: Frequency,
    /// The baud rate, if that is what decides `slowest`.
    pub baud: Option<u32>,
}

/// The terms of all the `formulas`, once each.
pub fn terms<'a>(formulas: impl Iterator<Item = &'a Formula>) -> Vec<&'a Term> {
    let mut terms: Vec<&Term> = Vec::new();
    formulas.flat_map(|formula| &formula.terms).for_each(|term| terms.extend((!terms.contains(&term)).then_some(term)));
    terms
}

/// `text` with each name in it passed through `rename`. A comment is left as it is.
pub fn renamed(text: &str, rename: impl Fn(&str) -> Option<String>) -> String {
    let (code, comment) =
        text.split_at(["//", "--", "\""].iter().filter_map(|mark| text.find(mark)).min().unwrap_or(text.len()));
    let is_letter = |c: char| c.is_ascii_alphanumeric() || c == '_';
    let word = |piece: &str| {
        let name = piece.trim_end_matches(|c| !is_letter(c));
        rename(name).unwrap_or(name.to_owned()) + &piece[name.len()..]
    };
    code.split_inclusive(|c| !is_letter(c)).map(word).collect::<String>() + comment
}

impl ClockParameter {
    fn bounds(&self) -> (u64, u64) {
        (self.slowest.as_hz(), Config::CLOCKS.end().as_hz())
    }

    fn complaint(&self) -> String {
        let ((least, most), reason) =
            (self.bounds(), self.baud.map(|baud| format!(" for {baud} baud")).unwrap_or_default());
        format!("{} must be {least} to {most}{reason}", self.name)
    }

    /// Verilog-2001 has no way to stop elaboration with a message, but every tool names a module that it cannot find.
    pub fn verilog_check(&self) -> Vec<String> {
        let (least, most) = self.bounds();
        vec![
            "// There is no such module, so a clock that is out of range stops any tool with this name.".to_owned(),
            format!("generate if (CLOCK_HZ < {least} || CLOCK_HZ > {most}) begin : clock_check"),
            format!("    {} hz();", self.complaint().replace(' ', "_")),
            "end endgenerate".to_owned(),
        ]
    }

    /// The subtype stops those tools that pass over an assertion.
    pub fn vhdl_check(&self) -> Vec<String> {
        let (least, most) = self.bounds();
        vec![
            "function checked(hz : integer) return integer is".to_owned(),
            "begin".to_owned(),
            format!("    assert hz >= {least} and hz <= {most}"),
            format!("        report \"{}\"", self.complaint()),
            "        severity failure;".to_owned(),
            "    return hz;".to_owned(),
            "end function;".to_owned(),
            format!("constant CHECKED_HZ : integer range {least} to {most} := checked(CLOCK_HZ);"),
        ]
    }
}

fn calls(terms: &[&Term], function: &str) -> bool {
    terms.iter().any(|term| term.text.contains(function))
}

pub fn verilog_term(name: &str, text: &str, remark: &str) -> String {
    format!("localparam integer {name} = {text};{}{remark}", if remark.is_empty() { "" } else { " // " })
}

/// The functions, then the terms.
pub fn verilog_terms(terms: &[&Term]) -> Vec<String> {
    let functions = [("div_up", "(first + second - 1) / second"), ("larger", "first > second ? first : second")];
    let function = |(name, value): (&str, &str)| {
        [
            format!("function integer {name}(input integer first, input integer second);"),
            format!("    {name} = {value};"),
            "endfunction".to_owned(),
        ]
    };
    let functions = functions.into_iter().filter(|(name, _)| calls(terms, name)).flat_map(function);
    functions.chain(terms.iter().map(|term| verilog_term(&term.name, &term.text, &term.remark))).collect()
}

/// The same. They use the clock once it has been checked.
pub fn vhdl_terms(terms: &[&Term]) -> Vec<String> {
    let functions = [
        ("div_up", "return (first + second - 1) / second;"),
        ("larger", "if first > second then return first; else return second; end if;"),
    ];
    let function = |(name, body): (&str, &str)| {
        [
            format!("function {name}(first, second : integer) return integer is"),
            "begin".to_owned(),
            format!("    {body}"),
            "end function;".to_owned(),
        ]
    };
    let term = |Term { name, text, remark }: &Term| {
        format!("constant {name} : integer := {}; -- {remark}", text.replace("CLOCK_HZ", "CHECKED_HZ"))
    };
    functions
        .into_iter()
        .filter(|(name, _)| calls(terms, name))
        .flat_map(function)
        .chain(terms.iter().copied().map(term))
        .collect()
}
