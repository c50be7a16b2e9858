//! The Verilog examples, run in Icarus and judged by `check`. The Rust ones hold their own tests.

use crate::common::{Folder, QUICK, rows};

fn first_row(example: &str, core: &str, parameters: &str, clocks: u32) -> String {
    let folder = Folder::new();
    folder.run(&format!("verilog --core {core} {QUICK} --timing hd44780 --set power-on=10ms -o core.v")).ok();
    ["sim/benches/clock.v", "sim/benches/board.v", &format!("examples/verilog/{example}")]
        .iter()
        .for_each(|file| folder.take(file));
    folder.tool(
        "iverilog",
        &format!(
            "-o bench -DPARAMETERS={parameters} -DPERIOD_NS=1000 -DCLOCKS={clocks} clock.v board.v core.v {example}"
        ),
        &[],
    );
    folder.tool("vvp", "bench", &[]);
    rows(&folder.run("check pins.vcd --set power-on=10ms --json").ok().json())[0].to_owned()
}

#[test]
fn hello_instantiates_the_controller() {
    assert_eq!(first_row("hello.v", "controller", "", 21_000), "Hello, Verilog");
}

#[test]
fn the_counter_counts() {
    // Told of a slower clock, it counts every 14 ms.
    assert_eq!(first_row("counter.v", "display", "#(140000)", 27_500), "Count     0x0001");
}
