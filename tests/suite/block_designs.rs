//! What a core on a bus tells the vendors' block-design tools, and its C header.

use crate::common::{Folder, Run, snippets};
use crate::translation::are_equal;

#[test]
fn a_low_reset_is_the_high_one_inverted() {
    let folder = Folder::new();
    for options in ["--core controller", "--core display --host axi-lite", "--panel {n:u2} --backpack pcf8574"] {
        let high = folder.run(&format!("verilog {options} --name high")).ok().stdout;
        let (head, body) = high.split_once("\n);\n").unwrap();
        folder.write("high.v", format!("{}\n);\nwire rst = !rstn;\n{body}", head.replace(" rst, ", " rstn, ")));
        folder.run(&format!("verilog {options} --reset low --name low -o low.v")).ok();
        assert!(are_equal(&folder, ("high.v", "high"), ("low.v", "low")), "{options}");
    }
    folder.run("verilog --reset low --panel {rstn:u1}").refused(&["ports"]);
}

#[test]
fn vivado_is_told_the_bus_the_polarity_and_the_clock() {
    let folder = Folder::new();
    let attributes = |options: &str, port: &str| {
        let verilog = folder.run(&format!("verilog {options}")).ok().stdout;
        let before = verilog
            .lines()
            .rev()
            .skip_while(|line| !(line.contains("put ") && line.contains(&format!(" {port},"))))
            .skip(1);
        let own: Vec<&str> = before.map_while(|line| line.trim().strip_prefix("(* ")?.strip_suffix("\" *)")).collect();
        let vhdl = folder.run(&format!("vhdl {options}")).ok().stdout;
        let value = |name: &str| {
            own.iter().find_map(|line| line.strip_prefix(&format!("{name} = \""))).unwrap_or("").to_owned()
        };
        assert_eq!(vhdl.contains("translate_off\n    attribute"), !options.contains("--reset low"));
        ["X_INTERFACE_INFO", "X_INTERFACE_PARAMETER"].map(|name| {
            assert_eq!(
                vhdl.contains(&format!("attribute {name} of {port} : signal is \"{}\";", value(name))),
                !value(name).is_empty(),
                "{options} {port} {name}"
            );
            value(name)
        })
    };
    assert_eq!(
        attributes("--host axi-lite --clock 50MHz", "clk")[1],
        "ASSOCIATED_BUSIF s_axi, ASSOCIATED_RESET rst, FREQ_HZ 50000000"
    );
    assert_eq!(
        attributes("--host apb --clock any --reset low", "clk")[1],
        "ASSOCIATED_BUSIF s_apb, ASSOCIATED_RESET rstn"
    );
    assert_eq!(attributes("--host wishbone", "rst"), ["xilinx.com:signal:reset:1.0 rst RST", "POLARITY ACTIVE_HIGH"]);
    assert_eq!(attributes("--host axi-lite --reset low", "rstn")[1], "POLARITY ACTIVE_LOW");
    assert_eq!(attributes("--host axi-lite", "s_axi_rready")[0], "xilinx.com:interface:aximm:1.0 s_axi RREADY");
    assert_eq!(attributes("--host apb", "pslverr")[0], "xilinx.com:interface:apb:1.0 s_apb PSLVERR");
}

#[test]
fn the_avalon_component_lists_exactly_the_core_s_ports() {
    for options in ["--bus 8", "--core display --backpack pcf8574 --reset low --clock any"] {
        let (folder, file) = (Folder::new(), "my [lcd] $é.v");
        folder.run_with(&format!("verilog --host avalon {options} --name lcd -o"), &[file]).ok();
        let stubs = "proc package args {}; proc unknown args {}; proc add_fileset_file {a b c path} { close [open $path] }
            proc add_interface_port {bus name role direction width} { puts \"[string tolower $direction] $width $name\" }; source lcd_hw.tcl";
        folder.write("stubs.tcl", stubs);
        let text = folder.read(file);
        let ports =
            text.lines().filter(|line| line.starts_with("    input ") || line.starts_with("    output ")).map(|line| {
                let words: Vec<&str> = line.split("//").next().unwrap().split_whitespace().collect();
                let width = words[2]
                    .strip_prefix('[')
                    .map_or(1, |range| range.split(':').next().unwrap().parse::<u32>().unwrap() + 1);
                format!("{} {width} {}\n", words[0], words.last().unwrap().trim_end_matches(','))
            });
        let listed = Run::of(folder.command("tclsh", "stubs.tcl", &[]).env("LC_ALL", "C.UTF-8")).ok().stdout;
        assert_eq!(listed, ports.collect::<String>());

        folder.write("lcd_hw.tcl", "mine");
        assert!(folder.run("verilog --host avalon --name lcd -o lcd.v").ok().stderr.contains("left as it is"));
        assert_eq!(folder.read("lcd_hw.tcl"), "mine");
    }
}

#[test]
fn an_undefined_address_on_an_idle_bus_draws_no_warning_in_vhdl() {
    for (host, inputs) in [
        (
            "apb",
            "psel => '0', penable => '0', pwrite => 'X', paddr => x(8 downto 0), pstrb => x(3 downto 0), pwdata => x",
        ),
        (
            "avalon",
            "avs_read => '0', avs_write => '0', avs_address => x(6 downto 0), avs_byteenable => x(3 downto 0), avs_writedata => x",
        ),
    ] {
        let folder = Folder::new();
        folder.run(&format!("vhdl --core display --host {host} --name lcd -o lcd.vhd")).ok();
        folder.write(
            "bench.vhd",
            format!(
                "library ieee; use ieee.std_logic_1164.all; entity bench is end; architecture a of bench is
                signal clk : std_logic := '0'; signal x : std_logic_vector(31 downto 0) := (others => 'X');
                begin clk <= not clk after 5 ns when now < 1 us else clk;
                dut : entity work.lcd port map (clk => clk, rst => '0', lcd_db_i => \"0000\", {inputs}); end;"
            ),
        );
        let run = Run::of(&mut folder.command("ghdl", "-c lcd.vhd bench.vhd -r bench", &[])).ok();
        assert_eq!(run.stdout + &run.stderr, "");
    }
}

#[test]
fn the_manual_s_c_compiles_under_gnu89_and_c99() {
    let folder = Folder::new();
    folder.write("main.c", &snippets("docs/hosts.md", "c")[0]);
    for options in ["--core display", "--geometry 40x4 --busy-flag", "--geometry 16x1"] {
        folder.run(&format!("verilog --host apb {options} --name lcd -o lcd.v --c-header lcd.h")).ok();
        ["gnu89", "c99 -pedantic"].iter().for_each(|standard| {
            _ = folder.tool("cc", &format!("-std={standard} -Wall -Wextra -Werror -c main.c"), &[])
        });
    }
}

#[test]
fn on_a_nios_the_header_goes_round_the_cache_and_waits_for_the_ready_bit() {
    let folder = Folder::new();
    folder.take("sim/benches/nios.c");
    for (options, expected) in [
        ("--core display", "b 4011 41\n"),
        ("--geometry 16x2", "w 4000 c1\nw 4008 41\n"),
        ("--geometry 40x4 ", "w 4010 c1\nw 4018 41\n"),
    ] {
        folder.run(&format!("verilog --host avalon {options} --name lcd -o lcd.v --c-header lcd.h")).ok();
        folder.tool("cc", "-std=gnu89 -Wall -Werror -o nios nios.c", &[]);
        assert_eq!(folder.tool(folder.path("nios").to_str().unwrap(), "", &[]), expected);
    }
}
