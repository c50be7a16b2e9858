//! Proofs that the tidy Verilog equals rust-hdl's own text, and the VHDL the tidy Verilog.

use crate::common::{Folder, project};
use crate::verilog::DESIGNS;

/// Whether two modules, each a file and a name, are proved to behave alike.
pub fn are_equal(folder: &Folder, first: (&str, &str), second: (&str, &str)) -> bool {
    folder.tool("python3", "", &[&project("sim/formal/equal.py"), first.0, first.1, second.0, second.1]) == "equal\n"
}

#[test]
fn the_tidy_verilog_equals_the_raw_text() {
    let folder = Folder::new();
    for design in DESIGNS {
        folder.run(&format!("verilog {design} --name tidy -o tidy.v")).ok();
        folder.run(&format!("verilog {design} --name raw --raw -o raw.v")).ok();
        assert!(are_equal(&folder, ("tidy.v", "tidy"), ("raw.v", "raw")), "{design}");
    }
}

#[test]
fn the_vhdl_equals_the_verilog() {
    let folder = Folder::new();
    for design in DESIGNS {
        folder.run(&format!("verilog {design} --name tidy -o tidy.v")).ok();
        folder.run(&format!("vhdl {design} --name back -o back.vhd")).ok();
        folder.write("back.v", folder.tool("ghdl", "--synth --std=93 --out=verilog back.vhd -e back", &[]));
        assert!(are_equal(&folder, ("tidy.v", "tidy"), ("back.v", "back")), "{design}");
    }
}
