//! rust-hdl's own Verilog, which the tidy text is proved equal to.

use rust_hdl::prelude::*;

/// Verilator's warnings that the file turns off for itself, each with the reason.
const WAIVERS: [(&str, &str); 6] = [
    ("DECLFILENAME", "one file holds every module"),
    ("TIMESCALEMOD", "there are no delays, so any timescale will do"),
    ("UNOPTFLAT", "blocks exchange signals both ways, but no bit depends on itself"),
    ("UNUSEDPARAM", "every state and setting is declared wherever its type is used"),
    ("UNUSEDSIGNAL", "each configuration has all ports and registers; synthesis drops the idle ones"),
    ("WIDTH", "rust-hdl writes literals 32 bits wide; tests match this text to the Rust, clock for clock"),
];

/// The modules of `design`, each named `name` or beginning with `name$`.
pub fn raw(design: &dyn Block, name: &str, header: &[String]) -> String {
    let mut text: String = header.iter().map(|line| format!("// {line}").trim_end().to_owned() + "\n").collect();
    text += "/* verilator lint_save */\n";
    text.extend(WAIVERS.map(|(warning, reason)| format!("/* verilator lint_off {warning} */ // {reason}\n")));
    let mut defines = ModuleDefines::default();
    design.accept(name, &mut defines);
    text.extend(defines.defines().lines().map(|line| match line.trim() {
        // No design uses a word read in the clock that writes it; saying so saves the bypass logic.
        memory if memory.starts_with("reg[") && memory.contains("] mem[") => {
            format!("    (* no_rw_check *) {memory}\n")
        }
        _ => format!("{}\n", line.trim_end()),
    }));
    text + "/* verilator lint_restore */\n"
}
