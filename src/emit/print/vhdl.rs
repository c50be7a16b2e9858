//! VHDL-93, which is also VHDL-2008.
//!
//! Vectors are `std_logic_vector`, as the ports are unless they are typed, and become `unsigned` only for sums and
//! addresses. Their own comparisons are then exact for equal widths, and never warn of a metavalue.

use super::names::{Helpers, TABLE_SUFFIX};
use super::page::Page;
use super::{Attribute, Module, Table, heading, stands_bare, title};
use crate::content::Type;
use crate::emit::expr::{Expr, Op};
use crate::emit::netlist::{Choice, Memory, Role, Signal, Statement};
use crate::emit::parameter::vhdl_terms;
use crate::hdl::Formula;
use std::collections::BTreeSet;

fn kind(width: usize) -> String {
    if width == 1 { "std_logic".to_owned() } else { format!("std_logic_vector({} downto 0)", width - 1) }
}

fn literal(value: u64, width: usize) -> String {
    match width {
        1 => format!("'{value}'"),
        _ if width.is_multiple_of(4) => format!("x\"{value:0digits$X}\"", digits = width / 4),
        _ => format!("\"{value:0width$b}\""),
    }
}

pub fn print(module: &Module) -> String {
    let (printer, name) = (Printer { module }, &module.front.name);
    let mut logic = Page { depth: 1, ..Page::default() };
    printer.logic(&mut logic);

    let mut page = Page::default();
    module.front.header.iter().for_each(|line| page.whole(format!("-- {line}")));
    page.text += "\nlibrary ieee;\nuse ieee.std_logic_1164.all;\nuse ieee.numeric_std.all;\n\n";
    page.line(format!("entity {name} is"));
    page.indented(|page| {
        if let Some(clock) = &module.front.clock {
            page.line(format!("generic ({} : integer := {});", clock.name, clock.default.as_hz()));
        }
        page.line("port (");
        page.indented(|page| printer.ports(page));
        page.line(");");
        let attributes = &module.front.attributes;
        let names: BTreeSet<&str> = attributes.iter().map(|attribute| attribute.name).collect();
        // Cores with `rst` have always gone through GHDL's synthesis, and must go on doing so.
        let is_fenced = attributes.iter().any(|attribute| attribute.port == "rst");
        if is_fenced {
            page.line("-- GHDL 2.0 cannot synthesise an attribute on an input. For Vivado's block design,");
            page.line("-- delete the two pragmas, or generate the core with --reset low.");
            page.line("-- pragma translate_off");
        }
        names.iter().for_each(|name| page.line(format!("attribute {name} : string;")));
        for Attribute { port, name, value } in attributes {
            page.whole(format!("attribute {name} of {port} : signal is \"{value}\";"));
        }
        if is_fenced {
            page.line("-- pragma translate_on");
        }
    });
    page.text += &format!("end entity;\n\narchitecture rtl of {name} is\n");
    page.indented(|page| printer.declarations(page, logic.text.contains(&format!("{}(", module.helpers.to_logic))));
    format!("{}begin{}end architecture;\n", page.text, logic.text)
}

struct Printer<'a> {
    module: &'a Module,
}

impl Printer<'_> {
    fn signal(&self, signal: usize) -> &Signal {
        &self.module.netlist.signals[signal]
    }

    fn ports(&self, page: &mut Page) {
        let ports = self.module.ports();
        for (index, (port, meaning)) in ports.iter().enumerate() {
            let direction = match port.role {
                Role::Input => "in ",
                Role::Output => "out",
                _ => "inout",
            };
            let end = if index + 1 < ports.len() { ";" } else { "" };
            let declaration = format!("{:<13} : {direction} {}{end}", port.name, self.port_type(port));
            page.whole(if meaning.is_empty() { declaration } else { format!("{declaration:<50} -- {meaning}") });
        }
    }

    fn port_type(&self, port: &Signal) -> String {
        match self.module.front.typed.iter().find(|typed| typed.0 == port.name).map(|typed| typed.1) {
            None => kind(port.width),
            Some(Type::Chars(count)) => format!("string(1 to {count})"),
            Some(Type::Signed(bits)) => self.module.worded(&format!("signed({} downto 0)", bits - 1)),
            Some(_) => format!("unsigned({} downto 0)", port.width - 1),
        }
    }

    /// Gives each typed port's vector its bits.
    fn conversions(&self, page: &mut Page) {
        if !self.module.front.typed.is_empty() {
            page.whole("");
            page.whole("-- The typed inputs as bits. A string's first character is at the top.");
        }
        let Helpers { index, vectors, .. } = &self.module.helpers;
        for (port, kind) in &self.module.front.typed {
            let vector = &vectors[port];
            let Type::Chars(count) = kind else {
                page.line(format!("{vector} <= std_logic_vector({port});"));
                continue;
            };
            let place = format!("8 * ({count} - {index})");
            let [to_unsigned, character] = ["to_unsigned", "character"].map(|word| self.module.worded(word));
            page.line(format!("{vector}_loop : for {index} in 1 to {count} generate"));
            page.indented(|page| {
                let code = format!("{to_unsigned}({character}'pos({port}({index})), 8)");
                page.line(format!("{vector}({place} + 7 downto {place}) <= std_logic_vector({code});"));
            });
            page.line("end generate;");
        }
    }

    fn declarations(&self, page: &mut Page, converts: bool) {
        let (to_logic, condition) = (&self.module.helpers.to_logic, &self.module.helpers.condition);
        if converts {
            page.line(format!("function {to_logic}({condition} : boolean) return std_logic is"));
            page.line("begin");
            page.indented(|page| page.line(format!("if {condition} then return '1'; else return '0'; end if;")));
            page.line("end function;");
        }
        if self.module.sections().any(|(_, section)| !section.memories.is_empty()) {
            let (to_index, address) = (&self.module.helpers.to_index, &self.module.helpers.address);
            page.whole("-- An idle bus may leave an address undefined, of which to_integer would warn on every clock.");
            page.line(format!("function {to_index}({address} : unsigned) return {} is", self.module.worded("integer")));
            page.line("begin");
            page.indented(|page| {
                page.line("-- synthesis translate_off");
                page.line(format!("if ieee.std_logic_1164.is_x(std_logic_vector({address})) then return 0; end if;"));
                page.line("-- synthesis translate_on");
                page.line(format!("return to_integer({address});"));
            });
            page.line("end function;");
        }
        if let Some(clock) = &self.module.front.clock {
            let lines = [clock.vhdl_check(), vhdl_terms(&self.module.terms())];
            lines.concat().iter().for_each(|line| page.whole(self.module.worded(line)));
        }
        for (port, typed) in &self.module.front.typed {
            page.line(format!("signal {} : {};", self.module.helpers.vectors[port], kind(typed.bits())));
        }
        let is_synchroniser = |signal: &Signal| signal.role == Role::Register { synchroniser: true };
        if self.module.netlist.signals.iter().any(is_synchroniser) {
            page.line("attribute ASYNC_REG : string;");
        }
        for (width, states) in self.module.enums() {
            page.whole("");
            for state in states {
                page.line(format!("constant {} : {} := {};", state.name, kind(width), literal(state.value, width)));
            }
        }
        for (index, section) in self.module.sections().filter(|(index, _)| !self.module.signals_of(*index).is_empty()) {
            page.whole("");
            page.whole(format!("-- {}", heading(section)));
            for (count, width) in self.module.counts_of(index) {
                let value = literal(count.value, width);
                page.whole(format!("constant {} : {} := {value}; -- {}", count.name, kind(width), count.value));
            }
            for (Signal { name, width, .. }, Formula { text, remark, .. }) in self.module.formulas_of(index) {
                page.whole(format!(
                    "constant {name} : {} :={}{remark}",
                    kind(*width),
                    if remark.is_empty() { "" } else { " -- " }
                ));
                page.indented(|page| {
                    page.line(self.module.worded(&format!("std_logic_vector(to_unsigned({text}, {width}));")))
                });
            }
            section.memories.iter().for_each(|memory| self.contents(page, memory));
            for signal @ Signal { name, width, role, .. } in self.module.signals_of(index) {
                let zero = if *width == 1 { " := '0'" } else { " := (others => '0')" };
                // A start value on a memory's read register keeps some tools from using block RAM.
                let start = if matches!(role, Role::Register { .. }) { zero } else { "" };
                page.line(format!("signal {name} : {}{start};", kind(*width)));
                if is_synchroniser(signal) {
                    page.line(format!("attribute ASYNC_REG of {name} : signal is \"TRUE\";"));
                }
            }
        }
    }

    fn contents(&self, page: &mut Page, memory: &Memory) {
        let (name, width) = (&memory.name, self.module.word_width(memory));
        let program = self.module.runs(memory);
        let Table { usual, runs, singles } = Table::of(memory, !program.is_empty());
        page.line(format!(
            "type {name}{TABLE_SUFFIX} is array ({} downto 0) of {};",
            memory.contents.len() - 1,
            kind(width)
        ));
        let class = if memory.write.is_some() { "signal" } else { "constant" };
        page.line(format!("{class} {name} : {name}{TABLE_SUFFIX} := ("));
        let runs =
            runs.iter().map(|(at, word)| format!("{} downto {} => {},", at.end - 1, at.start, literal(*word, width)));
        let set = |&(address, word): &(usize, u64)| format!("{address} => {},", literal(word, width));
        page.indented(|page| {
            for (caption, words) in &program {
                page.whole(format!("-- Draws {caption}."));
                page.fill(words.iter().map(set));
            }
            page.fill(runs.chain(singles.iter().map(set)).chain([format!("others => {});", literal(usual, width))]));
        });
    }

    fn logic(&self, page: &mut Page) {
        self.conversions(page);
        for (_, section) in self.module.sections() {
            page.whole("");
            page.whole(format!("-- {}", title(section)));
            section.wires.iter().for_each(|(wire, choice)| self.wire(page, &self.signal(*wire).name, choice));
            for pad in &section.pads {
                let Signal { name, width, .. } = self.signal(pad.port);
                let released = if *width == 1 { "'Z'" } else { "(others => 'Z')" };
                page.line(format!(
                    "{name} <= {} when {} else {released};",
                    self.value(&pad.value),
                    self.test(&pad.enable)
                ));
            }
            for memory in &section.memories {
                let word = |address: &Expr| {
                    format!("{}({}({}))", memory.name, self.module.helpers.to_index, self.unsigned(address))
                };
                clocked(page, |page| {
                    if let Some([enable, address, data]) = &memory.write {
                        page.line(format!("if {} then", self.test(enable)));
                        page.indented(|page| page.line(format!("{} <= {};", word(address), self.value(data))));
                        page.line("end if;");
                    }
                    page.line(format!("{} <= {};", self.signal(memory.word).name, word(&memory.address)));
                });
            }
            if !section.clocked.is_empty() {
                clocked(page, |page| section.clocked.iter().for_each(|statement| self.statement(page, statement)));
            }
        }
    }

    fn wire(&self, page: &mut Page, name: &str, choice: &Choice) {
        let case =
            |(condition, value): &(Expr, Expr)| format!("{} when {} else", self.value(value), self.test(condition));
        let parts: Vec<String> = choice.cases.iter().map(case).chain([self.value(&choice.otherwise) + ";"]).collect();
        page.choice(&format!("{name} <="), &parts);
    }

    fn body(&self, page: &mut Page, statements: &[Statement]) {
        page.indented(|page| {
            statements.iter().for_each(|statement| self.statement(page, statement));
            if statements.is_empty() {
                page.line("null;");
            }
        });
    }

    fn statement(&self, page: &mut Page, statement: &Statement) {
        match statement {
            Statement::Assign(target, value) => {
                page.line(format!("{} <= {};", self.signal(*target).name, self.value(value)))
            }
            Statement::If(..) => {
                let (mut start, mut rest) = ("if", std::slice::from_ref(statement));
                while let [Statement::If(test, then, otherwise)] = rest {
                    page.line(format!("{start} {} then", self.test(test)));
                    self.body(page, then);
                    (start, rest) = ("elsif", otherwise);
                }
                if !rest.is_empty() {
                    page.line("else");
                    self.body(page, rest);
                }
                page.line("end if;");
            }
            // Not `case`: GHDL 2.0 loses `when others` as it writes Verilog, which is how open tools get VHDL.
            Statement::Case(subject, arms, otherwise) => {
                let chain = arms.iter().rfold(otherwise.clone(), |rest, (state, body)| {
                    vec![Statement::If(Expr::binary(Op::Eq, subject.clone(), state.clone()), body.clone(), rest)]
                });
                chain.iter().for_each(|statement| self.statement(page, statement));
            }
        }
    }

    /// One bit as a `boolean`.
    fn test(&self, expr: &Expr) -> String {
        match expr {
            Expr::Not(operand) if matches!(**operand, Expr::Bits { .. }) => format!("{} = '0'", self.value(operand)),
            Expr::Not(operand) => format!("not ({})", self.test(operand)),
            Expr::Binary(op, left, right) if op.compares() => {
                format!("{} {} {}", self.typed(left), symbol(*op), self.typed(right))
            }
            Expr::Binary(op @ (Op::And | Op::Or), left, right) => {
                let side = |side: &Expr| {
                    if stands_bare(*op, side) { self.test(side) } else { format!("({})", self.test(side)) }
                };
                format!("{} {} {}", side(left), symbol(*op), side(right))
            }
            _ => format!("{} = '1'", self.atom(expr)),
        }
    }

    /// As `atom`, for a place that does not say which type `&` should give.
    fn typed(&self, expr: &Expr) -> String {
        if matches!(expr, Expr::Join(_)) { format!("std_logic_vector'({})", self.value(expr)) } else { self.atom(expr) }
    }

    fn unsigned(&self, expr: &Expr) -> String {
        match expr {
            Expr::Binary(op @ (Op::Add | Op::Sub), left, right) if expr.width() > 1 => {
                let right = match **right {
                    Expr::Literal { value: value @ ..0x8000_0000, label: None, .. } => value.to_string(),
                    Expr::Binary(Op::Add | Op::Sub, ..) => format!("({})", self.unsigned(right)),
                    _ => self.unsigned(right),
                };
                format!("{} {} {right}", self.unsigned(left), symbol(*op))
            }
            _ if expr.width() == 1 => format!("unsigned'(0 => {})", self.value(expr)),
            Expr::Literal { label: None, .. } => format!("unsigned'({})", self.value(expr)),
            Expr::Join(_) => format!("unsigned({})", self.typed(expr)),
            _ => format!("unsigned({})", self.value(expr)),
        }
    }

    fn atom(&self, expr: &Expr) -> String {
        match expr {
            Expr::Binary(op, ..) if op.is_bitwise() || (expr.width() == 1 && !op.compares()) => {
                format!("({})", self.value(expr))
            }
            _ => self.value(expr),
        }
    }

    /// As a `std_logic`, or a vector of them.
    fn value(&self, expr: &Expr) -> String {
        match expr {
            Expr::Literal { width, label: Some(label), .. } => self.module.constant(label, *width).to_owned(),
            Expr::Literal { value, width, .. } => literal(*value, *width),
            &Expr::Bits { signal, low, width } => {
                let whole = self.signal(signal);
                let name = self.module.helpers.vectors.get(&whole.name).unwrap_or(&whole.name);
                match width {
                    _ if width == whole.width => name.clone(),
                    1 => format!("{name}({low})"),
                    _ => format!("{name}({} downto {low})", low + width - 1),
                }
            }
            Expr::Join(parts) => parts.iter().map(|part| self.atom(part)).collect::<Vec<_>>().join(" & "),
            Expr::Not(operand) => format!("not {}", self.typed(operand)),
            Expr::Binary(op, ..) if op.compares() => format!("{}({})", self.module.helpers.to_logic, self.test(expr)),
            Expr::Binary(op, left, right) if op.is_bitwise() || expr.width() == 1 => {
                let op = if op.is_bitwise() { *op } else { Op::Xor };
                let side = |side: &Expr| match side {
                    Expr::Binary(inner, ..) if *inner == op => self.value(side),
                    _ => self.typed(side),
                };
                format!("{} {} {}", side(left), symbol(op), side(right))
            }
            Expr::Binary(..) => format!("std_logic_vector({})", self.unsigned(expr)),
        }
    }
}

fn symbol(op: Op) -> &'static str {
    match op {
        Op::And => "and",
        Op::Or => "or",
        Op::Xor => "xor",
        Op::Add => "+",
        Op::Sub => "-",
        Op::Eq => "=",
        Op::Ne => "/=",
        Op::Lt => "<",
        Op::Ge => ">=",
    }
}

fn clocked(page: &mut Page, body: impl FnOnce(&mut Page)) {
    page.line("process (clk) begin");
    page.indented(|page| {
        page.line("if rising_edge(clk) then");
        page.indented(body);
        page.line("end if;");
    });
    page.line("end process;");
}
