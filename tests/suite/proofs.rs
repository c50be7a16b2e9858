//! Unbounded proofs of each core's Verilog, and evidence that they mean something.
//! The properties are in sim/formal, and docs/verification.md explains them.

use crate::common::{Folder, Run, options};
use crate::rig::WIRINGS;
use hd44780_hdl::{Backpack, Bus, Chip, Config, Core, Frequency, Profile, Rule};

/// The bits of `broken` in properties.v.
const PROPERTIES: [&str; 19] = [
    "e-cycle",
    "e-high",
    "address-setup",
    "address-hold",
    "data-setup",
    "data-hold",
    "read-delay",
    "exec",
    "clear",
    "power-on",
    "poll-delay",
    "poll-settle",
    "first-wake",
    "second-wake",
    "contention",
    "pairs",
    "byte",
    "response",
    "enables",
];

/// Both widths, write-only and polled, at 12 and 100 MHz.
fn configurations(timing: Profile) -> impl Iterator<Item = Config> {
    [12, 100].into_iter().flat_map(move |mhz| WIRINGS.map(|(bus, polled)| configuration(mhz, bus, polled, timing)))
}

fn configuration(mhz: u64, bus: Bus, polled: bool, timing: Profile) -> Config {
    let mut config = Config::default();
    (config.clock, config.bus, config.busy_flag, config.timing) = (Frequency::mhz(mhz), bus, polled, timing);
    config
}

/// A core's raw Verilog, whose constants can be read and changed.
#[derive(Clone)]
struct Design {
    core: Core,
    chip: Chip,
    config: Config,
    name: String,
    text: String,
}

impl Design {
    fn new(config: &Config, name: &str) -> Design {
        Design::of(Core::Controller, Chip::Hd44780, config, name)
    }

    fn of(core: Core, chip: Chip, config: &Config, name: &str) -> Design {
        let config = config.with_chip(chip);
        let template = if core == Core::Panel { "--panel {n:i4/3:.1}\\n{n:i4:x}" } else { "" };
        let backpack = config.backpack.map(|backpack| format!("--backpack {backpack}")).unwrap_or_default();
        let command = format!(
            "verilog --raw --core {core} {template} --chip {chip} {backpack} --name {name} {}",
            options(&config)
        );
        Design { core, chip, config, name: name.to_owned(), text: Folder::new().run(&command).ok().stdout }
    }

    /// A start-up or a repair as the datasheets give it: how many of its bytes are single pulses; and
    /// each byte, with the core's state for it, which only the lemmas use.
    fn sequence(&self, repair: bool) -> (usize, Vec<(u8, u8)>) {
        let four = self.config.bus == Bus::Four;
        let function = if four { 0x28 } else { 0x38 };
        let wake = match (four, self.chip, repair) {
            (true, Chip::Ws0010, _) => vec![(0, 0), (0, 10), (0, 11), (0, 1), (0, 2), (0x20, 3)],
            (true, _, true) => vec![(0x30, 0), (0x80, 10), (0x30, 11), (0x30, 1), (0x30, 2), (0x20, 3)],
            (true, ..) => vec![(0x30, 0), (0x30, 1), (0x30, 2), (0x20, 3)],
            _ => (0..3).map(|step| (if repair { function } else { 0x30 }, step)).collect(),
        };
        let rest = [
            (self.chip == Chip::Ks0073, function | 4, 12),
            (self.chip == Chip::Ks0073, 0x09, 13),
            (true, function, 4),
            (!repair, 0x08, 5),
            (true, if repair { 0x02 } else { 0x01 }, 6),
            (self.chip == Chip::Ws0010, 0x17, 14),
            (true, 0x06, 7),
            (!repair, 0x0C, 8),
        ];
        (
            wake.len(),
            wake.into_iter().chain(rest.into_iter().filter(|step| step.0).map(|step| (step.1, step.2))).collect(),
        )
    }

    /// The width and the value in a line such as `localparam  exec = 32'h51;`.
    fn declared(line: &str, name: &str) -> Option<(u32, u64)> {
        let (width, value) = line.trim().strip_prefix(&format!("localparam  {name} = "))?.split_once('\'')?;
        Some((width.parse().ok()?, u64::from_str_radix(value[1..].trim_end_matches(';'), 16).ok()?))
    }

    fn constant(&self, name: &str) -> u64 {
        self.text
            .lines()
            .find_map(|line| Design::declared(line, name))
            .unwrap_or_else(|| panic!("no constant {name}"))
            .1
    }

    fn redeclare(&mut self, name: &str, declaration: impl Fn(u32, u64) -> String) {
        let line = |line: &str| {
            Design::declared(line, name).map_or(line.to_owned(), |(width, value)| declaration(width, value))
        };
        self.text = self.text.lines().map(|text| line(text) + "\n").collect();
    }

    fn period(&self) -> u64 {
        self.constant("wrap_tap") + 2
    }

    /// The macros that watched.vh needs.
    fn macros(&self) -> String {
        let Config { clock, bus, busy_flag, timing, .. } = self.config;
        let limit = |rule: Rule| {
            format!(", .{}_NS({})", rule.name().to_uppercase().replace('-', "_"), timing.get(rule).as_ns())
        };
        let (width, polled, limits) =
            (bus.width(), u8::from(busy_flag), Rule::figures().map(limit).collect::<String>());
        let (dual, guarded) = (
            u8::from(self.config.geometry.rows() * self.config.geometry.cols() > 80),
            u8::from(self.core == Core::Controller),
        );
        let mut limits = format!(
            ".CLOCK_HZ({}), .W({width}), .POLLED({polled}), .DUAL({dual}), .GUARDED({guarded}){limits}",
            clock.as_hz()
        );
        let mut macros =
            format!("`define CORE {}\n`define W {width}\n`define POLLED {polled}\n`define DUAL {dual}\n", self.name);
        for (repair, name, steps) in [(false, "START_UP", "STEPS"), (true, "REPAIR", "REPAIR_STEPS")] {
            let (wakes, list) = self.sequence(repair);
            let (bytes, states): (String, String) =
                list.iter().rev().map(|step| (format!("{:02x}", step.0), format!("{:x}", step.1))).unzip();
            limits += &format!(", .{name}(128'h{bytes}), .{name}_BYTES({}), .{name}_WAKES({wakes})", list.len());
            macros += &format!("`define {steps} 64'h9{states}\n");
        }
        format!("{macros}`define LIMITS {limits}\n")
    }

    /// Runs the induction step and the base case. The error is the solver's report.
    fn prove(&self) -> Result<(), String> {
        let load_first = self.constant("load_first");
        let lemmas = [
            ("PERIOD", self.period()),
            ("RISE", self.constant("rise_tap")),
            ("LOAD_FIRST", load_first),
            ("LOAD_LAST", load_first + (1 << self.constant("load_mask").trailing_zeros()) - 1),
            ("SAMPLE", self.constant("sample_first")),
            ("PROMPT", self.constant("prompt")),
            ("REPAIRS", self.constant("repairs")),
            ("QUARTER", self.period()),
        ];
        let lemmas: String = lemmas.iter().map(|(name, value)| format!("`define {name} {value}\n")).collect();
        let (path, inputs) = match self.core {
            Core::Controller => (
                "master",
                ".cmd_valid(free[0]), .cmd_rs(free[1]), .cmd_read(free[2]), .cmd_e2(free[3]), .cmd_data(free[15:8])",
            ),
            Core::Display => ("screen.master", ".wr_en(free[0]), .wr_addr(free[15:8]), .wr_data(free[23:16])"),
            Core::Panel => ("dashboard.master", ".n(free[3:0])"),
            _ => ("console.screen.master", ".uart_rx(free[0])"),
        };
        let is_i2c = self.config.backpack.is_some();
        let light = if is_i2c && self.core != Core::Terminal { ", .backlight_off(free[31])" } else { "" };
        let inputs = if is_i2c || self.core != Core::Controller {
            format!("`define INPUTS {inputs}{light}\n")
        } else {
            String::new()
        };
        let (harness, file) =
            (if is_i2c || self.core == Core::Panel { "core$." } else { "" }, if is_i2c { "i2c.v" } else { "proof.v" });
        let (folder, master) = (formal_folder(), format!("\\core.{harness}{path}"));
        for file in [file, "hosted.vh"] {
            folder.write(
                file,
                folder.read(file).replace("\\MASTER", &master).replace("\\SCREEN", master.trim_end_matches(".master")),
            );
        }
        let clock = format!(
            "`define {}\n`define CLOCK_HZ 64'd{}\n",
            self.core.to_string().to_uppercase(),
            self.config.clock.as_hz()
        );
        folder.write("top.v", format!("{}{clock}{lemmas}{inputs}`include \"{file}\"\n", self.macros()));
        folder.write("core.v", &self.text);
        let script = "read_verilog core.v; read_verilog -sv -formal age.v properties.v top.v; hierarchy -top proof; \
                      proc -norom; flatten; opt_clean; check -assert; opt -fast; wreduce; opt_clean; memory -nomap -nordff; \
                      dffunmap; write_smt2 proof.smt2";
        let depth = if self.core == Core::Controller || is_i2c { 3 } else { 9 };
        folder.tool("yosys", "-q -p", &[script]);
        folder.tool("z3", "--version", &[]);
        for mode in ["-i", "--presat"] {
            let run = Run::of(&mut folder.command(
                "yosys-smtbmc",
                &format!("-s z3 --logic QF_ABV --unroll --noincr --noprogress -t {depth}"),
                &[mode, "proof.smt2"],
            ));
            if !run.stdout.contains("Status: PASSED") {
                assert!(run.stdout.contains("Assert failed"), "{}{}", run.stdout, run.stderr);
                return Err(run.stdout);
            }
        }
        Ok(())
    }
}

fn formal_folder() -> Folder {
    let folder = Folder::new();
    ["age.v", "properties.v", "watched.vh", "proof.v", "witness.vh", "hosted.vh", "i2c.v"]
        .iter()
        .for_each(|file| folder.take(&format!("sim/formal/{file}")));
    folder
}

fn prove_all(configs: impl Iterator<Item = Config>) {
    for config in configs {
        Design::new(&config, "lcd").prove().unwrap_or_else(|report| panic!("{config:?}\n{report}"));
    }
}

#[test]
fn every_property_holds_for_ever_with_the_safe_profile() {
    prove_all(configurations(Profile::safe()));
}

/// Its polls take another path: a command may follow one in the very next slot.
#[test]
fn every_property_holds_for_ever_when_polling_with_the_hd44780_profile() {
    prove_all(configurations(Profile::hd44780()).filter(|config| config.busy_flag));
}

fn prove_each(designs: &[(Core, Chip, u64, usize, &str)]) {
    for &(core, chip, mhz, wiring, geometry) in designs {
        let mut config = configuration(mhz, WIRINGS[wiring].0, WIRINGS[wiring].1, Profile::safe());
        config.geometry = geometry.parse().unwrap();
        Design::of(core, chip, &config, "lcd")
            .prove()
            .unwrap_or_else(|report| panic!("{core} {chip} {mhz} {wiring} {geometry}\n{report}"));
    }
}

#[test]
fn they_hold_for_two_enables_and_for_the_other_chips() {
    prove_each(&[
        (Core::Controller, Chip::Hd44780, 100, 0, "40x4"),
        (Core::Controller, Chip::Hd44780, 12, 1, "40x4"),
        (Core::Controller, Chip::Hd44780, 12, 2, "40x4"),
        (Core::Controller, Chip::Ws0010, 12, 2, "16x2"),
        (Core::Controller, Chip::Ks0073, 12, 2, "20x4"),
    ]);
}

#[test]
fn they_hold_for_the_display_through_its_repairs() {
    prove_each(&[(Core::Display, Chip::Hd44780, 100, 0, "16x2"), (Core::Display, Chip::Hd44780, 12, 1, "40x4")]);
}

#[test]
fn they_hold_for_the_panel_and_the_terminal_through_their_repairs() {
    prove_each(&[
        (Core::Panel, Chip::Hd44780, 100, 0, "16x2"),
        (Core::Panel, Chip::Ws0010, 12, 2, "40x4"),
        (Core::Terminal, Chip::Hd44780, 100, 0, "16x2"),
    ]);
}

#[test]
fn every_i2c_limit_holds_for_ever_and_not_with_one_clock_less() {
    for (core, mhz) in [
        (Core::Controller, 1),
        (Core::Controller, 100),
        (Core::Controller, 250),
        (Core::Display, 12),
        (Core::Panel, 27),
        (Core::Terminal, 50),
    ] {
        let mut config = configuration(mhz, Bus::Four, false, Profile::safe());
        config.backpack = Some(Backpack::Pcf8574);
        let mut design = Design::of(core, Chip::Hd44780, &config, "lcd");
        design.prove().unwrap_or_else(|report| panic!("{core} {mhz}\n{report}"));
        if mhz == 100 {
            design.redeclare("wrap_tap", |width, value| format!("localparam  wrap_tap = {width}'h{:x};", value - 1));
            let report = design.prove().unwrap_err();
            assert!(["period", "high"].iter().any(|rule| report.contains(&format!("proof: {rule}"))), "{report}");
        }
    }
}

/// The constants that make `design`, at 100 MHz, one step too fast for `property`: a clock on the
/// bus, a slot in a wait. For the last four, which are not times, they break the logic instead.
fn one_step_too_fast(design: &Design, property: &str) -> Vec<(&'static str, u64)> {
    let (period, rise) = (design.period(), design.constant("rise_tap"));
    let figure = |rule: Rule| design.config.timing.get(rule).as_ns().div_ceil(10);
    let short = property.parse().map_or(0, |rule| figure(rule) - 1);
    let load_at = |count: u64| vec![("load_mask", 0xFF), ("load_first", count)];
    let wait = |name: &'static str, clocks: u64| vec![(name, (clocks - rise - 1) / period - 1)];
    match property {
        "e-cycle" => vec![("wrap_tap", short - 2)],
        "e-high" => vec![("rise_tap", period - 1 - short)],
        "address-setup" => load_at(rise - short),
        "address-hold" | "data-hold" => load_at(short - 1),
        "contention" => load_at(figure(Rule::DataHold) - 2),
        "data-setup" => load_at(period - 1 - short),
        "read-delay" => vec![("sample_mask", 0xFF), ("sample_first", rise + short)],
        "exec" => wait("exec", short),
        "clear" => wait("clear", short),
        "power-on" => wait("power_on", short),
        "poll-delay" => wait("poll_delay", short),
        "poll-settle" => wait("poll_settle", short),
        "first-wake" => wait("wake_long", 410_000 - 1),
        "second-wake" => wait("wake_short", 10_000 - 1),
        "pairs" => vec![("wide", 1)],
        "byte" => vec![("guards_width", 0)],
        "response" => vec![("reads", 0)],
        "enables" => vec![("polls_singly", 0)],
        _ => unreachable!("{property}"),
    }
}

/// The 100 MHz, 4-bit configuration in which `property` is at stake.
fn at_stake(property: &str) -> Config {
    if property == "enables" {
        let mut config = configuration(100, Bus::Four, true, Profile::safe());
        config.geometry = "40x4".parse().unwrap();
        return config;
    }
    let timing = if matches!(property, "address-hold" | "contention") { Profile::hd44780() } else { Profile::safe() };
    configuration(
        100,
        Bus::Four,
        timing == Profile::hd44780() || ["poll", "re"].iter().any(|start| property.starts_with(start)),
        timing,
    )
}

/// The solver does look at the properties: one on the bus, one wait and one on the logic.
#[test]
fn the_proof_fails_for_a_core_that_is_one_step_too_fast() {
    for property in ["e-high", "clear", "byte"] {
        let mut design = Design::new(&at_stake(property), "lcd");
        for (name, value) in one_step_too_fast(&design, property) {
            design.redeclare(name, |width, _| format!("localparam  {name} = {width}'h{value:x};"));
        }
        assert!(design.prove().is_err(), "{property}");
    }
}

/// A failed induction step may begin in a state that cannot be reached. These traces begin at
/// power-on, so no proof of those cores could succeed.
#[test]
fn real_traffic_is_possible_and_each_fast_core_really_breaks_its_property() {
    let configs = configurations(Profile::safe()).chain(["contention", "enables"].map(at_stake));
    let designs: Vec<Design> =
        configs.enumerate().map(|(n, config)| Design::new(&config, &format!("core{n}"))).collect();
    let (mut modules, mut instances) = (String::new(), String::new());
    for (n, design) in designs.iter().enumerate() {
        // Constants become registers that a run can set, so that one build serves every fast core.
        let mut adjustable = design.clone();
        for property in PROPERTIES.into_iter().filter(|property| at_stake(property) == design.config) {
            for (name, _) in one_step_too_fast(design, property).into_iter().chain([("power_on", 0)]) {
                let from_run = format!("initial if ($value$plusargs(\"{name}=%d\", {name})) begin end");
                adjustable
                    .redeclare(name, |width, value| format!("reg [{}:0] {name} = {value}; {from_run}", width - 1));
            }
        }
        let witness = format!("module witness{n} (input clk);\n`include \"witness.vh\"\nendmodule\n`undefineall\n");
        modules += &format!("{}{}{witness}", adjustable.text, design.macros());
        instances += &format!("witness{n} w{n} (clk && which == {n});\n");
    }
    let folder = formal_folder();
    let choice = "integer which; initial if ($value$plusargs(\"which=%d\", which)) begin end";
    folder.write("bench.v", format!("{modules}module bench (input clk);\n{choice}\n{instances}endmodule\n"));
    folder.verilate("age.v properties.v bench.v");

    for (n, design) in designs.iter().enumerate() {
        let report = folder.run_bench(&format!("+which={n}"));
        let counts: Vec<u32> = report.split_whitespace().filter_map(|word| word.parse().ok()).collect();
        assert!(report.starts_with("passed") && counts[0] > 5, "{:?}\n{report}", design.config);
        assert_eq!(counts[1] > 5, design.config.busy_flag, "{report}");
    }
    for (bit, property) in PROPERTIES.into_iter().enumerate() {
        let n = designs.iter().position(|design| design.config == at_stake(property)).unwrap();
        let changes: String =
            one_step_too_fast(&designs[n], property).iter().map(|(name, value)| format!(" +{name}={value}")).collect();
        // Cutting the power-on wait breaks only `power-on`, and saves most of the run.
        let shortcut = if property == "power-on" { "" } else { "+power_on=1" };
        let report = folder.run_bench(&format!("+which={n} +until={bit}{changes} {shortcut}"));
        assert!(report.contains(&format!("broken {bit}\n")) && !report.contains("unfair"), "{property}: {report}");
    }
}
