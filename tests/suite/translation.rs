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
fn the_three_texts_for_any_clock_are_equal_at_other_clocks_too() {
    let folder = Folder::new();
    for (hz, core) in
        [(1_000_001, "controller --busy-flag"), (33_333_333, "terminal"), (250_000_000, "display --backpack pcf8574")]
    {
        for (name, command) in [("tidy", "verilog"), ("raw", "verilog --raw"), ("back", "vhdl")] {
            let text = folder.run(&format!("{command} --clock any --core {core} --name {name}")).ok().stdout;
            folder.write(
                &format!("{name}.{}", if name == "back" { "vhd" } else { "v" }),
                text.replace("= 100000000", &format!("= {hz}")),
            );
        }
        folder.write("back.v", folder.tool("ghdl", "--synth --std=93 --out=verilog back.vhd -e back", &[]));
        assert!(
            are_equal(&folder, ("tidy.v", "tidy"), ("raw.v", "raw"))
                && are_equal(&folder, ("tidy.v", "tidy"), ("back.v", "back"))
        );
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
