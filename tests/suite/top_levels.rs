//! The look for a field that is left open, which must refuse no lawful design.

use crate::common::Folder;
use crate::starters::new;

const WHOLE: &str = "hd44780_panel a(.clk(clk), .count(16'd0));";
const OPEN: &str = "hd44780_panel b(.clk(clk));";

#[derive(Debug, PartialEq)]
enum Answer {
    Silent,
    Warned,
    Refused,
}

fn answer(folder: &Folder) -> Answer {
    let run = folder.run("sync");
    match (run.status, run.stderr.contains("the field count")) {
        (0, false) if run.stderr.is_empty() => Answer::Silent,
        (0, true) => Answer::Warned,
        (2, true) => Answer::Refused,
        _ => panic!("{}", run.stderr),
    }
}

#[test]
fn only_a_verilog_instance_that_is_surely_built_is_refused() {
    let folder = new("--board basys3");
    folder.write("inner.v", format!("module inner(input wire clk); {OPEN} endmodule\n"));
    folder.write("top.v", "module top(input wire clk); inner i(clk); endmodule\n");
    folder.run("sync").refused(&["inner.v: ", ".count(your_signal),"]);
    folder.write("top.v", format!("module top(input wire clk); {WHOLE} endmodule\n"));
    assert_eq!(answer(&folder), Answer::Warned);
    std::fs::rename(folder.path("inner.v"), folder.path("inner_tb.v")).unwrap();

    for (body, expected) in [
        ("OPEN", Answer::Refused),
        ("hd44780_panel b(.clk(clk), .count());", Answer::Refused),
        ("`ifdef OLD\nwire w;\n`endif\nreg r; always @(posedge clk) begin r <= 1; end OPEN", Answer::Refused),
        ("`ifdef OLD\nOPEN\n`else\nWHOLE\n`endif", Answer::Warned),
        ("`ifndef NEW\nWHOLE\n`else\nwire w;\nOPEN\n`endif", Answer::Warned),
        ("generate if (0) OPEN else WHOLE endgenerate", Answer::Warned),
        ("generate if (1) begin WHOLE end else begin wire w; OPEN end endgenerate", Answer::Warned),
        ("generate case (1) 1: WHOLE default: OPEN endcase endgenerate", Answer::Warned),
        ("`define FIELDS .count(16'd0)\nhd44780_panel b(.clk(clk), `FIELDS);", Answer::Warned),
        ("`define UNUSED OPEN\nWHOLE", Answer::Silent),
        ("// OPEN\n/* OPEN */ initial $display(\"\\\"; OPEN\"); WHOLE", Answer::Silent),
        ("hd44780_panel b(.clk(clk), .\\count (16'd0));", Answer::Silent),
    ] {
        let body = body.replace("WHOLE", WHOLE).replace("OPEN", OPEN);
        folder.write("top.v", format!("module top(input wire clk);\n{body}\nendmodule\n"));
        folder.tool("iverilog", "-o /dev/null -s top hd44780_panel.v top.v", &[]);
        assert_eq!(answer(&folder), expected, "{body}");
    }
}

#[test]
fn only_a_vhdl_instance_that_is_surely_built_is_refused() {
    let folder = new("--board basys3 --language vhdl");
    let open = "b : entity work.HD44780_Panel port map (CLK => clk);";
    for (body, expected) in [
        ("OPEN", Answer::Refused),
        ("g : if false generate x <= '\"'; end generate; OPEN", Answer::Refused),
        ("g : if false generate x <= '0'; OPEN end generate;", Answer::Warned),
        ("b : hd44780_panel port map (clk => clk);", Answer::Warned),
        ("-- OPEN", Answer::Silent),
        ("b : entity work.hd44780_panel port map (clk => clk, Count(15 downto 0) => n);", Answer::Silent),
    ] {
        let body = body.replace("OPEN", open);
        folder.write("top.vhd", format!("entity top is end;\narchitecture rtl of top is begin\n{body}\nend;\n"));
        assert_eq!(answer(&folder), expected, "{body}");
    }
}
