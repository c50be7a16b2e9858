use hd44780_hdl::*;
use rust_hdl::prelude::*;
fn g(mut u: impl Block) {
    u.connect_all();
    println!(
        "{}",
        generate_verilog_unchecked(&u)
            .replace("] mem[", "] (* *) mem[")
            .lines()
            .map(|l| if l.contains("(* *)") {
                format!("(* no_rw_check *) {}", l.replace("(* *)", ""))
            } else {
                l.to_string()
            })
            .collect::<Vec<_>>()
            .join("\n")
    );
}
fn main() {
    let mut c = Config::default();
    let _ = Bus::Four;
    let a: Vec<String> = std::env::args().collect();
    if a[1] == "p" {
        c.busy_flag = true;
        c.timing = Profile::hd44780();
    }
    match a[1].as_str() {
        "d" => g(Display::<4>::new(&c).unwrap()),
        "t" => g(Terminal::<4>::new(&c).unwrap()),
        _ => g(Controller::<4>::new(&c).unwrap()),
    }
}
