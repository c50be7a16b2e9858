//! Unbounded proofs of the controller's Verilog, and evidence that they mean something.
//! The properties are in sim/formal, and docs/verification.md explains them.

use crate::common::{Folder, Run, options};
use crate::rig::WIRINGS;
use hd44780_hdl::{Bus, Config, Frequency, Profile, Rule};

/// The bits of `broken` in properties.v.
const PROPERTIES: [&str; 18] = [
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

/// A controller's raw Verilog, whose constants can be read and changed.
#[derive(Clone)]
struct Design {
    config: Config,
    name: String,
    text: String,
}

impl Design {
    fn new(config: &Config, name: &str) -> Design {
        let text = Folder::new().run(&format!("verilog --raw --name {name} {}", options(config))).ok().stdout;
        Design { config: *config, name: name.to_owned(), text }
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
        let limits = format!(".CLOCK_HZ({}), .W({width}), .POLLED({polled}){limits}", clock.as_hz());
        format!("`define CORE {}\n`define W {width}\n`define POLLED {polled}\n`define LIMITS {limits}\n", self.name)
    }

    /// Runs the induction step and the base case. The error is the solver's report.
    fn prove(&self) -> Result<(), String> {
        let folder = formal_folder();
        let load_first = self.constant("load_first");
        let lemmas = [
            ("PERIOD", self.period()),
            ("RISE", self.constant("rise_tap")),
            ("LOAD_FIRST", load_first),
            ("LOAD_LAST", load_first + (1 << self.constant("load_mask").trailing_zeros()) - 1),
            ("SAMPLE", self.constant("sample_first")),
            ("PROMPT", self.constant("prompt")),
        ];
        let lemmas: String = lemmas.iter().map(|(name, value)| format!("`define {name} {value}\n")).collect();
        folder.write("top.v", format!("{}{lemmas}`include \"proof.v\"\n", self.macros()));
        folder.write("core.v", &self.text);
        let script = "read_verilog core.v; read_verilog -sv -formal age.v properties.v top.v; hierarchy -top proof; \
                      proc -norom; flatten; opt_clean; check -assert; opt -fast; wreduce; opt_clean; dffunmap; write_smt2 proof.smt2";
        folder.tool("yosys", "-q -p", &[script]);
        folder.tool("z3", "--version", &[]);
        for mode in ["-i", "--presat"] {
            let run = Run::of(&mut folder.command(
                "yosys-smtbmc",
                "-s z3 --logic QF_BV --unroll --noincr --noprogress -t 3",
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
    ["age.v", "properties.v", "watched.vh", "proof.v", "witness.vh"]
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

/// The constants that make `design`, at 100 MHz, one step too fast for `property`: a clock on the
/// bus, a slot in a wait. For the last three, which are not times, they break the logic instead.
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
        _ => unreachable!("{property}"),
    }
}

/// The 100 MHz, 4-bit configuration in which `property` is at stake.
fn at_stake(property: &str) -> Config {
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
    let configs = configurations(Profile::safe()).chain([at_stake("contention")]);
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
