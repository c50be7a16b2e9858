//! Verilog-2001.

use super::names::TABLE_SUFFIX;
use super::page::Page;
use super::{Attribute, Front, Module, Table, heading, stands_bare, title};
use crate::device::Language;
use crate::emit::expr::{Expr, Op};
use crate::emit::instance::connection;
use crate::emit::netlist::{Choice, Memory, Role, Signal, Statement};
use crate::emit::parameter::{verilog_term, verilog_terms};

/// Gowin's tool runs no constant loop for over 2,000 turns, and Quartus none for over 5,000.
const LONGEST_LOOP: usize = 1024;
/// There are no delays, but ModelSim and XSim refuse a design in which only the bench has a timescale.
/// A finer precision would become the whole simulation's, and Verilator 5.006 then wraps a bench's long delays.
pub const TIMESCALE: &str = "`timescale 1ns / 1ns\n\n";

/// Ends a simulation as a failure. ISE's simulator has only Verilog-2001's way.
const FAIL: &str = "`ifdef XILINX_ISIM $stop; `else $fatal(1); `endif";

/// Where memories get their contents.
#[derive(Clone, Copy, PartialEq)]
pub enum RamInit {
    Inline,
    /// From the files that [`memory_files`] gives.
    Files,
}

fn range(width: usize) -> String {
    if width == 1 { String::new() } else { format!("[{}:0] ", width - 1) }
}

fn literal(value: u64, width: usize) -> String {
    match (width, value) {
        (1, _) => format!("1'b{value}"),
        (_, 0..=1) | (..6, _) => format!("{width}'d{value}"),
        _ => format!("{width}'h{value:0digits$x}", digits = width.div_ceil(4)),
    }
}

fn memory_file(module: &Module, memory: &Memory) -> String {
    format!("{}_{}.hex", module.front.name, memory.name)
}

/// The name and the text of a `$readmemh` file for each memory.
pub fn memory_files(module: &Module) -> Vec<(String, String)> {
    let file = |memory: &Memory| {
        let digits = module.word_width(memory).div_ceil(4);
        (memory_file(module, memory), memory.contents.iter().map(|word| format!("{word:0digits$x}\n")).collect())
    };
    module.sections().flat_map(|(_, section)| &section.memories).map(file).collect()
}

pub fn print(module: &Module, ram_init: RamInit) -> String {
    let mut page = Page::default();
    let printer = Printer { module, ram_init };
    module.front.header.iter().for_each(|line| page.whole(format!("// {line}")));
    page.text += TIMESCALE;
    page.whole(match &module.front.clock {
        Some(clock) => {
            format!("module {} #(parameter integer {} = {}) (", module.front.name, clock.name, clock.default.as_hz())
        }
        None => format!("module {}(", module.front.name),
    });
    page.indented(|page| printer.ports(page));
    page.whole(");");
    page.indented(|page| {
        printer.declarations(page);
        printer.logic(page);
        printer.unused(page);
        printer.floating(page);
    });
    page.whole("endmodule");
    page.text
}

struct Printer<'a> {
    module: &'a Module,
    ram_init: RamInit,
}

impl Printer<'_> {
    fn signal(&self, signal: usize) -> &Signal {
        &self.module.netlist.signals[signal]
    }

    fn ports(&self, page: &mut Page) {
        let ports = self.module.ports();
        for (index, (port, meaning)) in ports.iter().enumerate() {
            let direction = match port.role {
                Role::Input => "input ",
                Role::Output => "output",
                _ => "inout ",
            };
            for Attribute { name, value, .. } in self.module.front.attributes.iter().filter(|it| it.port == port.name) {
                page.whole(format!("(* {name} = \"{value}\" *)"));
            }
            let comma = if index + 1 < ports.len() { "," } else { "" };
            let declaration = format!("{direction} wire {:<7}{}{comma}", range(port.width), port.name);
            page.whole(if meaning.is_empty() { declaration } else { format!("{declaration:<34} // {meaning}") });
        }
    }

    fn declarations(&self, page: &mut Page) {
        if let Some(clock) = &self.module.front.clock {
            let lines =
                [clock.verilog_check(), vec![String::new()], verilog_terms(&self.module.terms()), vec![String::new()]];
            lines.concat().iter().for_each(|line| page.whole(self.module.worded(line)));
        }
        for (width, states) in self.module.enums() {
            let last = states.len() - 1;
            page.line(format!("localparam [{}:0]", width - 1));
            let each = states.iter().enumerate().map(|(index, state)| {
                format!("{} = {width}'d{}{}", state.name, state.value, if index == last { ';' } else { ',' })
            });
            page.indented(|page| page.fill(each));
        }
        for (index, section) in self.module.sections().filter(|(index, _)| !self.module.signals_of(*index).is_empty()) {
            page.whole("");
            page.whole(format!("// {}", heading(section)));
            for (count, width) in self.module.counts_of(index) {
                page.line(format!("localparam [{}:0] {} = {width}'d{};", width - 1, count.name, count.value));
            }
            for (count, formula) in self.module.formulas_of(index) {
                page.whole(verilog_term(&count.name, &self.module.worded(&formula.text), &formula.remark));
            }
            for memory in &section.memories {
                let (range, last) = (range(self.module.word_width(memory)), memory.contents.len() - 1);
                let attribute = if memory.write.is_some() { "(* no_rw_check *) " } else { "" };
                page.line(format!("{attribute}reg {range}{} [0:{last}];", memory.name));
            }
            for Signal { name, width, role, .. } in self.module.signals_of(index) {
                let (range, zero) = (range(*width), literal(0, *width));
                page.line(match role {
                    Role::Register { synchroniser: true } => {
                        format!("(* ASYNC_REG = \"TRUE\" *) reg {range}{name} = {zero};")
                    }
                    Role::Register { .. } => format!("reg {range}{name} = {zero};"),
                    Role::Word => format!("reg {range}{name};"),
                    _ => format!("wire {range}{name};"),
                });
            }
        }
    }

    fn logic(&self, page: &mut Page) {
        for (_, section) in self.module.sections() {
            page.whole("");
            page.whole(format!("// {}", title(section)));
            section.wires.iter().for_each(|(wire, choice)| self.wire(page, &self.signal(*wire).name, choice));
            for pad in &section.pads {
                let Signal { name, width, .. } = self.signal(pad.port);
                page.line(format!(
                    "assign {name} = {} ? {} : {width}'bz;",
                    self.atom(&pad.enable),
                    self.atom(&pad.value)
                ));
            }
            section.memories.iter().for_each(|memory| self.memory(page, memory));
            if !section.clocked.is_empty() {
                page.line("always @(posedge clk) begin");
                self.body(page, &section.clocked);
                page.line("end");
            }
        }
    }

    fn wire(&self, page: &mut Page, name: &str, choice: &Choice) {
        let case = |(condition, value): &(Expr, Expr)| format!("{} ? {} :", self.expr(condition), self.expr(value));
        let parts: Vec<String> = choice.cases.iter().map(case).chain([self.expr(&choice.otherwise) + ";"]).collect();
        page.choice(&format!("assign {name} ="), &parts);
    }

    fn memory(&self, page: &mut Page, memory: &Memory) {
        let (name, width, i) = (&memory.name, self.module.word_width(memory), &self.module.helpers.index);
        if self.ram_init == RamInit::Files {
            page.whole(format!("initial $readmemh(\"{}\", {name});", memory_file(self.module, memory)));
        } else {
            let program = self.module.runs(memory);
            let Table { usual, runs, singles } = Table::of(memory, !program.is_empty());
            page.line(format!("initial begin : {name}{TABLE_SUFFIX}"));
            page.indented(|page| {
                page.line(format!("integer {i};"));
                for (addresses, word) in [(0..memory.contents.len(), usual)].into_iter().chain(runs) {
                    for first in addresses.clone().step_by(LONGEST_LOOP) {
                        let (end, word) = (addresses.end.min(first + LONGEST_LOOP), literal(word, width));
                        page.line(format!("for ({i} = {first}; {i} < {end}; {i} = {i} + 1) {name}[{i}] = {word};"));
                    }
                }
                let set = |&(address, word): &(usize, u64)| format!("{name}[{address}] = {};", literal(word, width));
                page.fill(singles.iter().map(set));
                for (caption, words) in &program {
                    page.whole(format!("// Draws {caption}."));
                    page.fill(words.iter().map(set));
                }
            });
            page.line("end");
        }
        page.line("always @(posedge clk) begin");
        page.indented(|page| {
            if let Some([enable, address, data]) =
                memory.write.as_ref().map(|write| write.each_ref().map(|e| self.expr(e)))
            {
                page.line(format!("if ({enable}) {name}[{address}] <= {data};"));
            }
            page.line(format!("{} <= {name}[{}];", self.signal(memory.word).name, self.expr(&memory.address)));
        });
        page.line("end");
    }

    fn body(&self, page: &mut Page, statements: &[Statement]) {
        page.indented(|page| statements.iter().for_each(|statement| self.statement(page, statement)));
    }

    /// The whole of `statements` on one line, if it is a single assignment.
    fn brief(&self, statements: &[Statement]) -> Option<String> {
        let [Statement::Assign(target, value)] = statements else { return None };
        Some(format!("{} <= {};", self.signal(*target).name, self.expr(value)))
    }

    fn statement(&self, page: &mut Page, statement: &Statement) {
        match statement {
            Statement::Assign(..) => page.line(self.brief(std::slice::from_ref(statement)).unwrap_or_default()),
            Statement::If(..) => {
                let (mut branches, mut rest) = (Vec::new(), std::slice::from_ref(statement));
                while let [Statement::If(test, then, otherwise)] = rest {
                    let start = if branches.is_empty() { "if" } else { "else if" };
                    branches.push((format!("{start} ({})", self.expr(test)), &then[..]));
                    rest = otherwise;
                }
                branches.extend((!rest.is_empty()).then(|| ("else".to_owned(), rest)));
                let brief = |(head, body): &(String, &[Statement])| {
                    Some(format!("{head} {}", self.brief(body)?)).filter(|line| page.fits(line))
                };
                if let Some(lines) = branches.iter().map(brief).collect::<Option<Vec<_>>>() {
                    return lines.iter().for_each(|line| page.line(line));
                }
                for (index, (head, body)) in branches.iter().enumerate() {
                    page.line(format!("{}{head} begin", if index == 0 { "" } else { "end " }));
                    self.body(page, body);
                }
                page.line("end");
            }
            Statement::Case(subject, arms, otherwise) => {
                page.line(format!("case ({})", self.expr(subject)));
                let arms = arms.iter().map(|(state, body)| (self.expr(state), body));
                page.indented(|page| {
                    for (state, body) in arms.chain([("default".to_owned(), otherwise)]) {
                        match self.brief(body).or(body.is_empty().then(|| ";".to_owned())) {
                            Some(line) => page.line(format!("{state}: {line}")),
                            None => {
                                page.line(format!("{state}: begin"));
                                self.body(page, body);
                                page.line("end");
                            }
                        }
                    }
                });
                page.line("endcase");
            }
        }
    }

    /// The usual way to say that bits are unread on purpose; linters know the name.
    fn unused(&self, page: &mut Page) {
        let mut netlist = self.module.netlist.clone();
        let mut read: Vec<Vec<bool>> = netlist.signals.iter().map(|signal| vec![false; signal.width]).collect();
        netlist.expressions().for_each(|expr| expr.reads().for_each(|(signal, bits)| read[signal][bits].fill(true)));
        let mut unread = Vec::new();
        for (signal, Signal { name, role, .. }) in netlist.signals.iter().enumerate() {
            let mut low = 0;
            for run in read[signal].chunk_by(|a, b| a == b) {
                if !run[0] && !matches!(role, Role::Output | Role::Pad | Role::Count | Role::Gone) && name != "clk" {
                    unread.push(self.expr(&Expr::Bits { signal, low, width: run.len() }));
                }
                low += run.len();
            }
        }
        if !unread.is_empty() {
            page.whole("");
            page.whole("// What this configuration has no use for.");
            page.line(format!("wire {} = &{{1'b0, {}}};", self.module.helpers.unused, unread.join(", ")));
        }
    }

    /// A simulator gives a floating input no warning, and the panel would show zero. Verilator does warn.
    fn floating(&self, page: &mut Page) {
        let Front { name: module, fields, .. } = &self.module.front;
        if fields.is_empty() {
            return;
        }
        page.text += "\n`ifndef SYNTHESIS\n`ifndef VERILATOR\n";
        page.whole("// synthesis translate_off");
        page.whole("always @(posedge init_done) begin");
        for (Signal { name, width, .. }, _) in
            self.module.ports().into_iter().filter(|port| fields.contains(&port.0.name))
        {
            page.indented(|page| {
                page.whole(format!("if ({name} === {{{width}{{1'bz}}}}) begin"));
                page.whole(format!(
                    "    $display(\"The field {name} is not connected. Add this line to the instance of {module}:\");"
                ));
                page.whole(format!("    $display(\"    {}\");", connection(name, Language::Verilog)));
                page.whole(format!("    {FAIL}"));
                page.whole("end");
            });
        }
        page.whole("end");
        page.whole("// synthesis translate_on");
        page.text += "`endif\n`endif\n";
    }

    fn atom(&self, expr: &Expr) -> String {
        if matches!(expr, Expr::Binary(..)) { format!("({})", self.expr(expr)) } else { self.expr(expr) }
    }

    fn expr(&self, expr: &Expr) -> String {
        match expr {
            Expr::Literal { width, label: Some(label), .. } => self.module.constant(label, *width).to_owned(),
            Expr::Literal { value, width, .. } => literal(*value, *width),
            &Expr::Bits { signal, low, width } => match self.signal(signal) {
                whole if whole.width == width && whole.role != Role::Count => whole.name.clone(),
                whole if width == 1 => format!("{}[{low}]", whole.name),
                whole => format!("{}[{}:{low}]", whole.name, low + width - 1),
            },
            Expr::Join(parts) => {
                format!("{{{}}}", parts.iter().map(|part| self.expr(part)).collect::<Vec<_>>().join(", "))
            }
            Expr::Not(operand) => format!("{}{}", if expr.width() == 1 { '!' } else { '~' }, self.atom(operand)),
            Expr::Binary(op, left, right) => {
                let symbol = match (op, left.width()) {
                    (Op::And, 1) => "&&",
                    (Op::Or, 1) => "||",
                    (Op::And, _) => "&",
                    (Op::Or, _) => "|",
                    (Op::Xor, _) => "^",
                    (Op::Add, _) => "+",
                    (Op::Sub, _) => "-",
                    (Op::Eq, _) => "==",
                    (Op::Ne, _) => "!=",
                    (Op::Lt, _) => "<",
                    (Op::Ge, _) => ">=",
                };
                let side =
                    |operand: &Expr| if stands_bare(*op, operand) { self.expr(operand) } else { self.atom(operand) };
                format!("{} {symbol} {}", side(left), side(right))
            }
        }
    }
}
