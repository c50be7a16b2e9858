//! The two languages, and which names they allow. A name that passes can only be a name.

use anyhow::{Error, Result, bail, ensure};
use std::fmt;
use std::str::FromStr;

const LONGEST: usize = 64;

/// Reserved in Verilog or SystemVerilog (IEEE 1800-2017), or by Icarus.
const VERILOG: &str = "accept_on alias always always_comb always_ff always_latch and assert assign assume automatic \
    before begin bind bins binsof bit bool break buf bufif0 bufif1 byte case casex casez cell chandle checker class \
    clocking cmos config const constraint context continue cover covergroup coverpoint cross deassign default defparam \
    design disable dist do edge else end endcase endchecker endclass endclocking endconfig endfunction endgenerate \
    endgroup endinterface endmodule endpackage endprimitive endprogram endproperty endsequence endspecify endtable \
    endtask enum event eventually expect export extends extern final first_match for force foreach forever fork \
    forkjoin function generate genvar global highz0 highz1 if iff ifnone ignore_bins illegal_bins implements implies \
    import incdir include initial inout input inside instance int integer interconnect interface intersect join \
    join_any join_none large let liblist library local localparam logic longint macromodule matches medium modport \
    module nand negedge nettype new nexttime nmos nor noshowcancelled not notif0 notif1 null or output package packed \
    parameter pmos posedge primitive priority program property protected pull0 pull1 pulldown pullup \
    pulsestyle_ondetect pulsestyle_onevent pure rand randc randcase randsequence rcmos real realtime ref reg reject_on \
    release repeat restrict return rnmos rpmos rtran rtranif0 rtranif1 s_always s_eventually s_nexttime s_until \
    s_until_with scalared sequence shortint shortreal showcancelled signed small soft solve specify specparam static \
    string strong strong0 strong1 struct super supply0 supply1 sync_accept_on sync_reject_on table tagged task this \
    throughout time timeprecision timeunit tran tranif0 tranif1 tri tri0 tri1 triand trior trireg type typedef union \
    unique unique0 unsigned until until_with untyped use uwire var vectored virtual void wait wait_order wand weak \
    weak0 weak1 while wildcard wire with within wone wor wreal xnor xor";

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
    pub const ALL: [Language; 2] = [Language::Verilog, Language::Vhdl];

    /// Whether the language takes two names for one.
    pub fn confuses(self, first: &str, second: &str) -> bool {
        if self == Language::Vhdl { first.eq_ignore_ascii_case(second) } else { first == second }
    }

    pub fn reserves(self, name: &str) -> bool {
        let words = if self == Language::Vhdl { VHDL } else { VERILOG };
        words.split(' ').any(|word| self.confuses(word, name))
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
