//! `--clock any`, and the ready-made files in rtl/.

use crate::common::{BINARY, Folder, Run, project, snippets};
use crate::hdl_bench::{Bench, screens};

#[test]
fn the_ready_made_cores_are_what_make_rtl_writes() {
    let folder = Folder::new();
    ["verilog", "vhdl"].iter().for_each(|language| std::fs::create_dir(folder.path(language)).unwrap());
    folder.tool("make", "-o binary rtl RTL=. -f", &[&project("Makefile"), &format!("BINARY={BINARY}")]);
    let cores = ["text", "text_i2c", "display", "display_i2c", "controller"];
    let files = cores.map(|core| [format!("verilog/hd44780_{core}.v"), format!("vhdl/hd44780_{core}.vhd")]);
    for file in files.into_iter().flatten().chain(["vhdl/hd44780_text_vector.vhd".to_owned()]) {
        assert!(
            folder.read(&file) == std::fs::read_to_string(project(&format!("rtl/{file}"))).unwrap(),
            "run make rtl"
        );
    }
}

#[test]
fn the_readmes_instances_say_hello_on_the_model_within_100_ms() {
    let folder = Folder::new();
    let names = ["hd44780_text", "hd44780_text_i2c"];
    for (language, ending) in [("verilog", "v"), ("vhdl", "vhd")] {
        names.iter().for_each(|name| folder.take(&format!("rtl/{language}/{name}.{ending}")));
        assert_eq!(snippets("README.md", language)[0], snippets("rtl/README.md", language)[0]);
    }
    for (index, name) in names.into_iter().enumerate() {
        let instance = |language: &str| snippets("rtl/README.md", language)[index].replace("50_000_000", "1_843_201");
        let bench = Bench { hz: 1_843_201, is_i2c: name.ends_with("i2c"), ..Bench::lasting(100) };
        let verilog = bench.verilog(&folder, &format!("{name}.v"), &instance("verilog"));
        let vhdl = bench.vhdl(&folder, &format!("{name}.vhd"), &format!("begin {}", instance("vhdl")));
        for printed in [verilog, vhdl] {
            assert_eq!(screens(&printed), ["|Hello, world!   ||from an FPGA    |"]);
            assert!(!printed.contains("LCD: ") && !printed.contains("warning"), "{printed}");
        }
    }
}

#[test]
fn a_clock_that_is_out_of_range_stops_every_tool_with_the_reason() {
    let folder = Folder::new();
    folder.run("verilog --clock any --core terminal --baud 115200 --name lcd -o lcd.v").ok();
    folder.run("vhdl --clock any --core terminal --baud 115200 --name lcd -o lcd.vhd").ok();
    for (hz, is_good) in [
        (0, false),
        (1_843_199, false),
        (1_843_200, true),
        (250_000_000, true),
        (250_000_001, false),
        (i32::MAX, false),
    ] {
        for (tool, arguments, script) in [
            ("iverilog", format!("-Plcd.CLOCK_HZ={hz} -o lcd lcd.v"), None),
            ("verilator", format!("--lint-only -Wall -GCLOCK_HZ={hz} lcd.v"), None),
            ("yosys", "-q lcd.v -p".to_owned(), Some(format!("hierarchy -check -top lcd -chparam CLOCK_HZ {hz}"))),
            ("ghdl", format!("-c lcd.vhd -r lcd -gCLOCK_HZ={hz}"), None),
        ] {
            let run = Run::of(&mut folder.command(tool, &arguments, &Vec::from_iter(script.as_deref())));
            let said = (run.stdout + &run.stderr).replace('_', " ");
            assert_eq!(run.status == 0, is_good, "{tool} {hz}: {said}");
            assert_eq!(said.contains("must be 1843200 to 250000000 for 115200 baud"), !is_good, "{tool} {hz}: {said}");
        }
    }
    folder.run("sim --clock any").refused(&["`verilog` and `vhdl`"]);
}

/// The counts called `names` at each clock. The Verilog and the VHDL must give the same.
fn counts(options: &str, names: &[&str], clocks: &[u64]) -> Vec<Vec<u64>> {
    let folder = Folder::new();
    let verilog = folder.run(&format!("verilog --clock any {options}")).ok().stdout;
    let vhdl = folder.run(&format!("vhdl --clock any {options}")).ok().stdout;
    // Only the declarations that have to do with the clock are kept, so that thousands of copies are quick.
    let kept = verilog.lines().filter(|line| {
        ["function", "localparam integer", "div_up =", "larger ="].iter().any(|word| line.contains(word))
    });
    let width = |name: &str| verilog.split(&format!("{name}[")).nth(1).unwrap().split(']').next().unwrap().to_owned();
    let shown: String = names.iter().map(|name| format!("$write(\" %0d\", {name}[{}]);", width(name))).collect();
    let copies = clocks.iter().enumerate().map(|(n, hz)| format!("one #({hz}, {n}) u{n}();\n")).collect::<String>();
    let kept: String = kept.map(|line| format!("{line}\n")).collect();
    folder.write("all.v", format!("module one #(parameter integer CLOCK_HZ = 1, N = 0);\n{kept}initial #N begin {shown} $display; end endmodule\nmodule all;\n{copies}endmodule\n"));
    folder.tool("iverilog", "-s all -o all all.v", &[]);

    let start = &vhdl[vhdl.find("    function checked").unwrap()..vhdl.find("\nbegin\n").unwrap()];
    let kept = start
        .lines()
        .take_while(|line| !line.is_empty() && !line.contains("attribute"))
        .map(|line| format!("{line}\n"))
        .collect::<String>();
    let declared = |name: &&str| {
        start[start.find(&format!("constant {name} ")).unwrap()..].lines().take(2).collect::<Vec<_>>().join("\n") + "\n"
    };
    let shown: String =
        names.iter().map(|name| format!("write(row, ' ' & integer'image(to_integer(unsigned({name}))));")).collect();
    let list = clocks.iter().map(u64::to_string).collect::<Vec<_>>().join(",\n");
    folder.write(
        "all.vhd",
        format!(
            "library ieee; use ieee.std_logic_1164.all; use ieee.numeric_std.all; use std.textio.all; entity each is end;
            architecture a of each is procedure one(CLOCK_HZ : integer) is variable row : line;\n{kept}{}
            begin {shown} writeline(output, row); end; type list is array (natural range <>) of integer;
            constant CLOCKS : list := ({list});
            begin process begin for n in CLOCKS'range loop one(CLOCKS(n)); end loop; wait; end process; end;",
            names.iter().map(declared).collect::<String>()
        ),
    );
    let printed = folder.tool("vvp", "-n all", &[]);
    assert!(folder.tool("ghdl", "-c all.vhd -r each", &[]) == printed, "{options}");
    printed.lines().map(|line| line.split_whitespace().map(|count| count.parse().unwrap()).collect()).collect()
}

fn clocks() -> Vec<u64> {
    let mut random = fastrand::Rng::with_seed(1);
    let edges = (1..=250).flat_map(|mhz| [mhz * 1_000_000 - 1, mhz * 1_000_000, mhz * 1_000_000 + 1]);
    let anywhere = (0..1500).map(|_| random.u64(1_000_000..=250_000_000) >> random.u32(..8));
    edges.chain(anywhere).filter(|hz| (1_000_000..=250_000_000).contains(hz)).collect()
}

#[test]
fn the_text_s_arithmetic_keeps_every_limit_at_thousands_of_clocks() {
    let names = [
        "PRESCALER_WRAP_TAP",
        "PRESCALER_LOAD_FIRST",
        "PRESCALER_RISE_TAP",
        "PRESCALER_SAMPLE_FIRST",
        "TIMER_EXEC",
        "TIMER_CLEAR",
        "TIMER_POWER_ON",
        "TIMER_POLL_DELAY",
        "HEAL_TAP",
        "UART_HALF_TAP",
        "UART_BIT_TAP",
    ];
    for (options, [cycle, high, setup, hold, exec, clear, power_on, heal]) in [
        ("", [1200, 500, 150, 50, 100_000, 4_100_000, 50_000_000, 1_000_000_000]),
        (
            "--set e-cycle=1ns --set e-high=49999ns --set address-setup=8001ns --set exec=8001us --set clear=9s --set power-on=10s --heal 600s",
            [1, 49_999, 8001, 50, 8_001_000, 9_000_000_000, 10_000_000_000, 600_000_000_000_u64],
        ),
    ] {
        let clocks = clocks();
        for (&hz, counts) in
            clocks.iter().zip(counts(&format!("--core terminal --busy-flag --baud 9600 {options}"), &names, &clocks))
        {
            let [wrap, load, rise, sample, exec_tap, clear_tap, power_tap, poll_tap, heal_tap, half, bit] = counts[..]
            else {
                panic!()
            };
            let (period, ns) = (wrap + 2, |clocks: u64| (u128::from(clocks) * 1_000_000_000 / u128::from(hz)) as u64);
            let wait = |tap: u64| (tap + 1) * period + rise + 1;
            for (clocks, least) in [
                (period, cycle),
                (period - 1 - rise, high),
                (rise - load, setup),
                (load + 1, hold),
                (sample - rise, 380),
                (wait(exec_tap), exec),
                (wait(clear_tap), clear),
                (wait(power_tap) - period, power_on),
                (wait(poll_tap), 80_000),
            ] {
                assert!(
                    ns(clocks) >= least && (least < 1_000_000 || ns(clocks) < least * 21 / 20),
                    "{hz} Hz: {clocks} clocks for {least} ns"
                );
            }
            // The terminal counts its repairs in cycles of the backlight.
            assert!(sample + 3 <= period && (heal * 19 / 20..=heal).contains(&ns(heal_tap * 255 * period)), "{hz} Hz");
            let middle = |n: u64| (half + 2 + n * (bit + 2)) as f64 * 9600.0 / hz as f64 - n as f64;
            assert!((0.45..0.55).contains(&middle(0)) && (0.45..0.55).contains(&middle(9)), "{hz} Hz");
        }
    }
    let (names, clocks) = (["PRESCALER_WRAP_TAP", "TIMER_CLEAR", "TIMER_LAP"], clocks());
    for (&hz, counts) in clocks.iter().zip(counts("--panel {n:u1} --backpack pcf8574", &names, &clocks)) {
        let slot = 84 * (counts[0] + 2);
        assert!((counts[0] + 2) * 400_000 >= hz && (counts[1] + 1) * slot * 10_000 >= 41 * hz, "{hz} Hz");
        assert!((hz * 95 / 1000..=hz / 10).contains(&(counts[2] * slot)), "{hz} Hz");
    }
}

#[test]
fn a_field_may_have_any_name_that_the_formulas_use() {
    let folder = Folder::new();
    let template = "{clock_hz:u1}{larger:u1}{slot_clocks:u1}{first:u1}{div_up:u1}{hz:u1}{checked_hz:u1}{failure:u1}{to_unsigned:u1}";
    let run = folder.run_with("vhdl --clock any -o lcd.vhd --panel", &[&format!("{template}{{integer:u1}}")]).ok();
    assert!(run.stderr.contains("CLOCK_HZ_2"), "{}", run.stderr);
    folder.tool("ghdl", "-c lcd.vhd -r hd44780_panel -gCLOCK_HZ_2=2000000", &[]);
    folder.run_with("verilog --clock any --name lcd -o lcd.v --panel", &[template]).ok();
    folder.tool("verilator", "--lint-only -Wall -GCLOCK_HZ=2000000 lcd.v", &[]);
}
