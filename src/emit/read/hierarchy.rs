//! Copies a rust-hdl design into a plain tree.

use crate::hdl::{Formula, PURPOSE};
use rust_hdl::core::type_descriptor::TypeDescriptor;
use rust_hdl::prelude::*;

/// A signal or a constant.
pub struct Item {
    pub name: String,
    pub kind: AtomKind,
    pub descriptor: TypeDescriptor,
    pub value: u64,
    /// What a `Count` or a `Synchroniser` says about itself.
    pub note: Option<String>,
    pub formula: Option<Formula>,
}

/// An instance of a block.
#[derive(Default)]
pub struct Scope {
    pub name: String,
    pub purpose: String,
    pub code: Verilog,
    pub items: Vec<Item>,
    pub children: Vec<Scope>,
    pub note: Option<String>,
}

#[derive(Default)]
struct Copier {
    open: Vec<Scope>,
    note: Option<String>,
    formula: Option<Formula>,
}

impl Probe for Copier {
    fn visit_start_scope(&mut self, name: &str, node: &dyn Block) {
        self.open.push(Scope { name: name.to_owned(), code: node.hdl(), note: self.note.take(), ..Scope::default() });
    }

    fn visit_start_namespace(&mut self, name: &str, node: &dyn Block) {
        match node.hdl() {
            Verilog::Custom(text) if name == PURPOSE => {
                self.open.last_mut().expect("a field is in a block").purpose = text
            }
            Verilog::Custom(text) => self.formula = serde_json::from_str(&text).ok(),
            _ => self.note = Some(name.to_owned()),
        }
    }

    fn visit_atom(&mut self, name: &str, atom: &dyn Atom) {
        let (value, note) = (number(&format!("{:x}", atom.verilog())).unwrap_or(0), self.note.take());
        let item = Item {
            name: name.to_owned(),
            kind: atom.kind(),
            descriptor: atom.descriptor(),
            value,
            note,
            formula: self.formula.take(),
        };
        self.open.last_mut().expect("a signal is in a block").items.push(item);
    }

    fn visit_end_scope(&mut self, _name: &str, _node: &dyn Block) {
        let scope = self.open.pop().expect("a block ends after it starts");
        self.open.last_mut().expect("the root stays open").children.push(scope);
    }
}

impl Scope {
    pub fn of(design: &dyn Block) -> Scope {
        let mut copier = Copier { open: vec![Scope::default()], ..Copier::default() };
        design.accept("", &mut copier);
        copier.open.remove(0).children.remove(0)
    }
}

/// The value of a literal as rust-hdl prints it: `8'h2a` or `3'b101`.
pub fn number(text: &str) -> Option<u64> {
    let (radix, digits) = text.trim().trim_end_matches(';').split_once('\'')?.1.split_at_checked(1)?;
    u64::from_str_radix(digits, if radix == "b" { 2 } else { 16 }).ok()
}
