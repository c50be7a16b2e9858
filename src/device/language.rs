//! The two languages, and which names they allow. A name that passes can only be a name.

use anyhow::{Error, Result, bail, ensure};
use std::fmt;
use std::str::FromStr;

const LONGEST: usize = 64;

/// Reserved in Verilog as Yosys reads it.
const YOSYS: &str = "always and assign automatic begin buf bufif0 bufif1 case casex casez default defparam else end endcase \
    endfunction endgenerate endmodule endspecify endtask for function generate genvar if initial inout input \
    integer localparam module nand negedge nor not notif0 notif1 or output parameter posedge real reg repeat \
    signed specify specparam supply0 supply1 task tri triand trior wand while wire wor xnor xor";

/// The rest that are reserved in Verilog or SystemVerilog (IEEE 1800-2017), or by Icarus.
const VERILOG: &str = "accept_on alias always_comb always_ff always_latch assert assume before bind bins binsof bit bool break \
    byte cell chandle checker class clocking cmos config const constraint context continue cover covergroup \
    coverpoint cross deassign design disable dist do edge endchecker endclass endclocking endconfig endgroup \
    endinterface endpackage endprimitive endprogram endproperty endsequence endtable enum event eventually \
    expect export extends extern final first_match force foreach forever fork forkjoin global highz0 highz1 \
    iff ifnone ignore_bins illegal_bins implements implies import incdir include inside instance int \
    interconnect interface intersect join join_any join_none large let liblist library local logic longint \
    macromodule matches medium modport nettype new nexttime nmos noshowcancelled null package packed pmos \
    primitive priority program property protected pull0 pull1 pulldown pullup pulsestyle_ondetect \
    pulsestyle_onevent pure rand randc randcase randsequence rcmos realtime ref reject_on release restrict \
    return rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until s_until_with \
    scalared sequence shortint shortreal showcancelled small soft solve static string strong strong0 strong1 \
    struct super sync_accept_on sync_reject_on table tagged this throughout time timeprecision timeunit tran \
    tranif0 tranif1 tri0 tri1 trireg type typedef union unique unique0 unsigned until until_with untyped use \
    uwire var vectored virtual void wait wait_order weak weak0 weak1 wildcard with within wone wreal";

/// Verilator takes these for classes.
const CLASSES: &str = "mailbox process semaphore";

/// Words of C++ and its libraries, which Verilator objects to as ports of its top module.
const CPP: &str = "abort asm auto bitand bitor catch cdecl char compl complex concept delete deque double explicit false \
    far float friend goto huge inline interrupt iterator list long map mutable namespace near nullptr \
    operator override pascal private public queue reference register requires sensitive set short sizeof \
    stack switch template throw true try typeid typename uint16_t uint32_t uint8_t using vector volatile \
    wchar_t";

/// Reserved in VHDL-2008, then the library's names that generated code needs and a port would hide.
const VHDL: &str = "abs access after alias all and architecture array assert assume assume_guarantee attribute begin \
    block body buffer bus case component configuration constant context cover default disconnect downto else elsif \
    end entity exit fairness file for force function generate generic group guarded if impure in inertial inherit \
    inout is label library linkage literal loop map mod nand new next nor not null of on open or others out package \
    parameter port postponed procedure process property protected pure range record register reject release rem \
    report restrict restrict_guarantee return rol ror select sequence severity shared signal sla sll sra srl strong \
    subtype then to transport type unaffected units until use variable vmode vprop vunit wait when while with xnor xor \
    async_reg boolean ieee rising_edge rtl std std_logic std_logic_vector string to_integer unsigned work";

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Language {
    Verilog,
    Vhdl,
}

impl Language {
    /// The command that writes it.
    pub(crate) fn command(self) -> &'static str {
        if self == Language::Vhdl { "vhdl" } else { "verilog" }
    }

    /// What its files' names end in.
    pub(crate) fn ending(self) -> &'static str {
        if self == Language::Vhdl { "vhd" } else { "v" }
    }

    /// What starts a comment that runs to the line's end.
    pub(crate) fn comment(self) -> &'static str {
        if self == Language::Vhdl { "--" } else { "//" }
    }

    /// The one spelling of all the names that it takes for `name`.
    pub(crate) fn folded(self, name: &str) -> String {
        if self == Language::Vhdl { name.to_ascii_lowercase() } else { name.to_owned() }
    }

    pub const ALL: [Language; 2] = [Language::Verilog, Language::Vhdl];

    /// Whether the language takes two names for one.
    pub fn confuses(self, first: &str, second: &str) -> bool {
        if self == Language::Vhdl { first.eq_ignore_ascii_case(second) } else { first == second }
    }

    pub fn reserves(self, name: &str) -> bool {
        let lists = if self == Language::Vhdl { &[VHDL][..] } else { &[YOSYS, VERILOG] };
        lists.iter().flat_map(|list| list.split(' ')).any(|word| self.confuses(word, name))
    }

    /// A warning for a port's name that the language allows, but that some tool does not.
    pub fn doubt(self, name: &str) -> Option<String> {
        let is_in = |list: &str| self == Language::Verilog && list.split(' ').any(|word| word == name);
        let when = [(CLASSES, ""), (CPP, " if the core is its top module")].into_iter().find(|list| is_in(list.0))?.1;
        Some(format!(
            "Verilator will reject the name {name}{when}; if you use that tool, choose another, such as my_{name}"
        ))
    }

    /// A warning for a name in VHDL that Yosys rejects, once GHDL has written it as Verilog.
    pub fn doubt_through_ghdl(name: &str) -> Option<String> {
        let fix = format!("`make bitstream` will fail; choose another, such as my_{name}");
        let is_keyword = YOSYS.split(' ').any(|word| word == name);
        is_keyword
            .then(|| format!("Yosys will reject the name {name}, since it reads VHDL by way of Verilog, so {fix}"))
    }

    /// Refuses a `name` that no language allows.
    pub fn check_spelling(name: &str, what: &str) -> Result<()> {
        let plain = name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
            && name.starts_with(|c: char| !c.is_ascii_digit())
            && name.len() <= LONGEST;
        ensure!(plain, "{name:?} cannot name a {what}; use up to {LONGEST} letters, digits and _, and no digit first");
        Ok(())
    }

    /// Refuses a `name` that cannot stand for `what` in a module that has `ports`.
    pub fn check_name<'a>(self, name: &str, what: &str, ports: impl Iterator<Item = &'a str>) -> Result<()> {
        Language::check_spelling(name, what)?;
        ensure!(
            self == Language::Verilog || !name.split('_').any(str::is_empty),
            "{name:?} cannot name a {what} in VHDL; put each _ between two letters or digits"
        );
        ensure!(
            !self.reserves(name),
            "{name:?} is a {self} keyword or reserved name; choose another, such as my_{name}"
        );
        self.check_free(name, ports)
    }

    /// Refuses a `name` that is one of the core's own `ports`.
    pub fn check_free<'a>(self, name: &str, mut ports: impl Iterator<Item = &'a str>) -> Result<()> {
        let taken = ports.any(|port| self.confuses(port, name));
        ensure!(!taken, "{name:?} is one of the core's ports; choose another name, such as my_{name}");
        Ok(())
    }
}

impl fmt::Display for Language {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(if *self == Language::Vhdl { "VHDL" } else { "Verilog" })
    }
}

impl FromStr for Language {
    type Err = Error;
    fn from_str(text: &str) -> Result<Language> {
        match text.trim().to_lowercase().as_str() {
            "verilog" => Ok(Language::Verilog),
            "vhdl" => Ok(Language::Vhdl),
            _ => bail!("no language is called {text:?}; choose verilog or vhdl"),
        }
    }
}
