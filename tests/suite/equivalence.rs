//! The generated Verilog against the Rust simulation, on every port and every clock.

use crate::common::Folder;
use crate::controller::random_stream;
use crate::display::random_writes;
use crate::rig::{Inputs, Outputs, Rig, WIRINGS, config};
use hd44780_hdl::{Backpack, Bus, Chip, Config, Core, Design, Profile, Template, Time};

/// Its inputs are the rig's `address` and `data`: both for `a`, and `data` for `b`.
const PANEL: &str = "{a:i16*0.3-7:.1}{a:i16:X}é\n{b:u8:bar3}{b:u8:3}{b:u8/128:no|yes}";

fn recording(core: Core, hz: u64, (bus, polled): (Bus, bool), geometry: &str) -> Rig {
    let mut config = config(hz, bus, if polled { Profile::hd44780() } else { Profile::safe() }, polled);
    (config.geometry, config.baud) = (geometry.parse().unwrap(), 38_400);
    config.heal = Some(Time::ms(if geometry == "16x2" { 40 } else { 70 }));
    record(core, &config)
}

fn behind_a_backpack(core: Core, backpack: Backpack, chip: Chip) -> Rig {
    let mut config = config(1_000_000, Bus::Four, Profile::safe(), false).with_chip(chip);
    config.geometry = if chip == Chip::Ks0073 { "20x4" } else { "16x2" }.parse().unwrap();
    (config.backpack, config.utf8, config.heal) = (Some(backpack), true, Some(Time::ms(150)));
    record(core, &config)
}

fn record(core: Core, config: &Config) -> Rig {
    let (hz, bus) = (config.clock.as_hz(), config.bus);
    let mut random = fastrand::Rng::with_seed(hz);
    let mut rig = if core == Core::Panel { Rig::panel(PANEL, config) } else { Rig::new(core, config) }.logged();
    if config.backpack.is_some() {
        rig.run(Time::ms(1));
        rig.plug_in(0x3F);
    }
    match core {
        Core::Panel => {
            for _ in 0..4000 {
                let [address, data] = [random.u8(..), random.u8(..)];
                (rig.inputs.address, rig.inputs.data) = (address, data);
                rig.inputs.values[..2].copy_from_slice(&[u16::from_be_bytes([address, data]).into(), data.into()]);
                rig.run(Time::us(random.u64(1..100)));
            }
            assert!(rig.rows()[0].ends_with(['₀', '₁', '₂', '₃', '₄', '₅', '₆', '₇']), "{:?}", rig.rows());
        }
        Core::Text => {
            for _ in 0..2000 {
                let [address, data] = [random.u8(..), random.u8(..4)];
                (rig.inputs.address, rig.inputs.data) = (address, data);
                rig.set_cells(&[[address, data].repeat(8), [[data; 15].as_slice(), &[address]].concat()].concat());
                rig.run(Time::us(random.u64(1..100)));
            }
        }
        Core::Controller if config.backpack.is_some() => rig.print("Over two wires"),
        Core::Controller => random_stream(&mut rig, hz, if hz > 20_000_000 { 8 } else { 60 }),
        Core::Display => random_writes(&mut rig, hz, 6),
        _ => {
            rig.serial("21°C µ€".as_bytes(), 1.0);
            for _ in 0..60 {
                let opcode = *random.choice(b"XHLLMJKSTCDQRBFGGN\x99V\xD0").unwrap();
                let text = [b'\n', b'\n', b'\r', 8, 1, 2, 3, random.u8(..), random.u8(..)];
                let bytes = [0xFE, opcode].into_iter().chain((0..random.u8(..9)).map(|_| text[random.usize(..9)]));
                rig.serial(&bytes.collect::<Vec<_>>(), 1.0);
            }
        }
    }
    if hz < 20_000_000 {
        // A reset, and with the busy flag a time-out.
        rig.reset();
        rig.design.stuck = config.busy_flag.then_some(if bus == Bus::Four { 0x0F } else { 0xFF });
        rig.design.dark = config.backpack.is_some();
        rig = rig.initialised();
        rig.run(Time::ms(if core == Core::Controller { 1 } else { 80 }));
    }
    rig
}

fn pack(fields: &[(u32, u8)]) -> u32 {
    fields.iter().fold(0, |word, &(width, value)| word << width | u32::from(value))
}

/// Writes the core and its recording, and returns their part of the bench.
fn instance(folder: &Folder, name: &str, rig: &Rig, alter: impl Fn(String) -> String) -> String {
    let design = match rig.core {
        Core::Panel => Design::panel(&Template::new(PANEL, &rig.config).unwrap()),
        core => Design::new(core, &rig.config),
    };
    folder.write(&format!("{name}.v"), alter(design.verilog(name).unwrap()));
    let own = match rig.core {
        Core::Panel => ".a(i[23:8]), .b(i[15:8])",
        Core::Text => ".line1({8{i[23:8]}}), .line2({{15{i[15:8]}}, i[23:16]})",
        Core::Controller => {
            ".cmd_valid(i[27]), .cmd_rs(i[26]), .cmd_read(i[25]), .cmd_e2(i[24]), .cmd_data(i[15:8]), \
             .cmd_ready(o[17]), .rsp_valid(o[16]), .rsp_data(o[15:8])"
        }
        Core::Display => ".wr_en(i[27]), .wr_addr(i[23:16]), .wr_data(i[15:8]), .synced(o[17])",
        _ => ".uart_rx(!i[27]), .backlight(o[17])",
    };
    let top = rig.config.bus.width() - 1;
    let own_bits: u32 = match rig.core {
        Core::Controller => 0x3_FF00,
        Core::Panel | Core::Text => 0,
        _ => 0x2_0000,
    };
    let (link, link_bits) = if rig.config.backpack.is_some() {
        let light = if rig.core == Core::Terminal { "" } else { ", .backlight_off(i[1])" };
        (format!(".i2c_scl_oe(o[0]), .i2c_sda_oe(o[1]), .i2c_sda_i(i[0]){light}"), 3)
    } else {
        let control = ".lcd_e(o[24]), .lcd_e2(o[23]), .lcd_rs(o[22]), .lcd_rw(o[21]), .lcd_db_oe(o[20])";
        (format!("{control}, .lcd_db_i(i[{top}:0]), .lcd_db_o(o[{top}:0])"), 0x1F0_0000 | ((2 << top) - 1))
    };
    let used = 0xC_0000 | own_bits | link_bits;
    let line = |&(cycle, i, o): &(u64, Inputs, Outputs)| {
        let flags =
            |flags: &[bool]| (flags.len() as u32, flags.iter().fold(0, |byte, &flag| byte << 1 | u8::from(flag)));
        let inputs = pack(&[flags(&[i.rst, i.strobe, i.rs, i.read, i.e2]), (8, i.address), (8, i.data), (8, i.db)]);
        let pins = flags(&[o.pins.e, o.pins.e2, o.pins.rs, o.pins.rw, o.pins.db.is_some()]);
        let outputs = pack(&[pins, flags(&[o.init_done, o.fault, o.flag, o.rsp_valid]), (8, o.rsp_data), (8, o.db)]);
        format!("{cycle:x} {inputs:x} {:x}\n", outputs & used)
    };
    folder.write(&format!("{name}.txt"), rig.log.iter().flatten().map(line).collect::<String>());
    format!(
        "`include \"{name}.v\"
         module {name}_bench (input clk, output done);
             wire [31:0] i, o;
             replay #(\"{name}.txt\") replay (clk, i, o & 32'h{used:x}, done);
             {name} core (.clk(clk), .rst(i[28]), {link}, .init_done(o[19]), .fault(o[18]), {own});
         endmodule\n"
    )
}

/// Puts all the cores in one design, each under its own name.
fn write_bench(folder: &Folder, instances: &[String]) {
    let count = instances.len();
    let uses: String = (0..count).map(|n| format!("lcd{n}_bench b{n} (clk && !stop[{n}], done[{n}]);\n")).collect();
    let end = "always @(negedge clk) begin stop <= done; if (&stop) $finish; end";
    let bench = format!(
        "module bench (input clk);\nwire [{0}:0] done; reg [{0}:0] stop = 0;\n{uses}{end}\nendmodule\n",
        count - 1
    );
    folder.write("bench.v", instances.concat() + &bench);
    folder.take("sim/benches/replay.v");
}

#[test]
fn verilator_agrees_with_rust_for_every_core() {
    let rigs = [
        recording(Core::Controller, 100_000_000, WIRINGS[0], "16x2"),
        recording(Core::Controller, 12_000_000, WIRINGS[1], "16x2"),
        recording(Core::Controller, 2_000_000, WIRINGS[2], "40x4"),
        recording(Core::Display, 1_000_000, WIRINGS[0], "16x2"),
        recording(Core::Display, 1_100_000, WIRINGS[1], "40x4"),
        recording(Core::Terminal, 1_000_000, WIRINGS[2], "16x2"),
        recording(Core::Terminal, 1_200_000, WIRINGS[3], "20x4"),
        recording(Core::Panel, 1_000_000, WIRINGS[2], "16x2"),
        recording(Core::Text, 1_000_000, WIRINGS[0], "16x2"),
        behind_a_backpack(Core::Controller, Backpack::Pcf8574, Chip::Hd44780),
        behind_a_backpack(Core::Panel, Backpack::Mjkdz, Chip::Hd44780),
        behind_a_backpack(Core::Terminal, Backpack::Pcf8574Low, Chip::Ks0073),
    ];
    let folder = Folder::new();
    let mut instances: Vec<String> =
        rigs.iter().enumerate().map(|(n, rig)| instance(&folder, &format!("lcd{n}"), rig, |text| text)).collect();
    // A real block RAM may give anything for the word being written; the cores must not care.
    for rig in [&rigs[3], &rigs[6]] {
        instances.push(instance(&folder, &format!("lcd{}", instances.len()), rig, |text| {
            // The write is on the line before the read.
            let mut lines: Vec<String> = text.lines().map(str::to_owned).collect();
            for at in 1..lines.len() {
                let index = |line: &str| Some(line.split_once('[')?.1.split_once(']')?.0.to_owned());
                if lines[at].contains("_word <= ") && lines[at - 1].contains("if (") {
                    let enable = lines[at - 1].split_once("if ").unwrap().1.rsplit_once(") ").unwrap().0;
                    let clash =
                        format!("{enable}) && {} == {}", index(&lines[at - 1]).unwrap(), index(&lines[at]).unwrap());
                    lines[at] = lines[at].replace(';', &format!(" ^ {{16{{{clash}}}}};"));
                }
            }
            assert!(lines.iter().filter(|line| line.contains("^ {16{")).count() >= 2);
            lines.join("\n")
        }));
    }
    write_bench(&folder, &instances);
    folder.verilate("replay.v bench.v");
    let report = folder.run_bench("");
    assert_eq!(report.matches("agrees").count(), instances.len(), "{report}");
}

#[test]
fn icarus_agrees_too_and_the_comparison_can_fail() {
    let config = config(1_000_000, Bus::Four, Profile::hd44780(), true);
    let mut rigs = [Core::Controller, Core::Terminal].map(|core| Rig::new(core, &config).logged());
    rigs[0].print("Icarus");
    rigs[1].serial(b"Ica\nr\nus", 1.0);
    rigs[1].run(Time::ms(20));
    assert_eq!(rigs[1].rows(), ["r", "us"]);
    let run = |rigs: &[Rig], alter: fn(String) -> String| {
        let folder = Folder::new();
        let instances: Vec<String> =
            rigs.iter().enumerate().map(|(n, rig)| instance(&folder, &format!("lcd{n}"), rig, alter)).collect();
        write_bench(&folder, &instances);
        folder.take("sim/benches/clock.v");
        folder.tool("iverilog", "-o bench clock.v replay.v bench.v", &[]);
        folder.tool("vvp", "bench", &[])
    };
    let report = run(&rigs, |text| text);
    assert_eq!(report.matches("agrees").count(), 2, "{report}");
    assert!(
        run(&rigs[..1], |text| text.replace("TIMER_POWER_ON = ", "TIMER_POWER_ON = 1, SPARE = ")).contains("differs")
    );
}
