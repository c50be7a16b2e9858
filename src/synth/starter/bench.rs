//! The parts of a starter's bench that depend on its module and its wiring.

use crate::device::{Backpack, Chip, Config, Core, Frequency, Language, Profile, Rule, Time, USUAL_ADDRESSES};
use crate::emit::spelling::{bits, connect, high, low, truth, unconnected};
use crate::fill::Blanks;
use crate::hdl::{Schedule, slowest_clock};
use crate::synth::wiring::{Connection, Wiring};

/// How long the bench runs after start-up: until a panel's counter shows 2, or a terminal's greeting has arrived.
const PANEL_TIME: Time = Time::ms(270);
const TERMINAL_TIME: Time = Time::ms(150);
/// Each half of a 40x4 hears nothing while the other is painted.
const OTHER_HALF: Time = Time::ms(20);

pub fn describe(blanks: &mut Blanks, core: Core, wiring: &Wiring, config: &Config, language: Language) {
    let (is_vhdl, dual, backpack) =
        (language == Language::Vhdl, config.geometry.chips() == 2, config.backpack.is_some());
    let has_rw = backpack || wiring.find("rw").is_some();
    let mut wires = if backpack { vec!["i2c_scl", "i2c_sda"] } else { Vec::new() };
    wires.extend(["lcd_e", "lcd_rs"]);
    wires.extend(has_rw.then_some("lcd_rw"));
    wires.extend(dual.then_some("lcd_e2"));
    let list = wires.join(", ");
    blanks.set(
        "WIRES",
        match is_vhdl {
            true => format!("    signal {list} : std_logic;\n    signal lcd_db : std_logic_vector(7 downto 0);"),
            false => format!("    wire {list};\n    wire [7:0] lcd_db;"),
        },
    );
    blanks.set("RECORDED", if backpack { "i2c_scl, i2c_sda".to_owned() } else { format!("{list}, lcd_db") });
    let joined = wiring.ports().map(|port| connect(&port.port, &far_side(port, &wires, config, language), language));
    blanks.set("CONNECTIONS", Vec::from_iter(joined.map(|line| format!("        {line}"))).join(",\n"));

    let address = config.i2c_address.unwrap_or(USUAL_ADDRESSES[0]);
    blanks.set("ADDRESS", if is_vhdl { format!("16#{address:x}#") } else { format!("7'h{address:x}") });
    blanks.set("MJKDZ", truth(config.backpack == Some(Backpack::Mjkdz), language));
    blanks.set("MODEL", model_settings(config, language));
    blanks.set("MODEL_RW", if has_rw { "lcd_rw" } else { low(language) });
    blanks.note("dual", dual);
    blanks.note("second", dual || backpack);
    pace(blanks, core, config);
}

/// What the bench joins a port of the top level to.
fn far_side(port: &Connection, wires: &[&str], config: &Config, language: Language) -> String {
    let spare_line = port.port.strip_prefix("lcd_db").and_then(|line| line.parse().ok());
    match (port.port.as_str(), spare_line) {
        (_, Some(line)) => bits("lcd_db", line, line, language),
        ("lcd_db" | "lcd_db_io", _) => bits("lcd_db", 7, 8 - config.bus.width(), language),
        ("rst_n", _) => high(language).to_owned(),
        ("rst", _) => low(language).to_owned(),
        (name, _) if ["clk", "uart_rx"].contains(&name) || wires.contains(&name) => name.to_owned(),
        _ => unconnected(language).to_owned(),
    }
}

/// The LCD model's parameters.
fn model_settings(config: &Config, language: Language) -> String {
    let mut settings = Vec::new();
    let mut set = |name: &str, value: String| settings.push(connect(name, &value, language));
    let (cols, rows) = (config.geometry.cols(), config.geometry.rows() / config.geometry.chips());
    set("COLS", cols.to_string());
    set("ROWS", rows.to_string());
    if (cols, rows) == (16, 1) {
        set("SPLIT", truth(config.geometry.two_lines(), language));
    }
    if config.chip != Chip::Hd44780 {
        set("CHIP", format!("\"{}\"", config.chip));
    }
    let unit = if language == Language::Vhdl { " ns" } else { "" };
    if config.geometry.chips() == 2 {
        set("STILL", format!("{}{unit}", OTHER_HALF.as_ns()));
    }
    // A VHDL bench ends by stopping its clock, which may be in mid-screen.
    if language == Language::Vhdl {
        set("LONGEST_PAUSE", "0 ns".to_owned());
    }
    // The model's own limits are the hd44780 profile's. A user who has set a shorter one has vouched for the module.
    for rule in Rule::figures().filter(|&rule| config.timing.get(rule) < Profile::hd44780().get(rule)) {
        let ns = config.timing.get(rule).max(Time::ns(1)).as_ns();
        set(&rule.name().to_uppercase().replace('-', "_"), format!("{ns}{unit}"));
    }
    settings.join(", ")
}

/// The bench's clock and length. A slow clock shows the same screen in a hundredth of the time.
fn pace(blanks: &mut Blanks, core: Core, config: &Config) {
    let (least_hz, time) =
        if core == Core::Terminal { (slowest_clock(config).as_hz(), TERMINAL_TIME) } else { (1, PANEL_TIME) };
    let clock = Frequency::mhz(least_hz.div_ceil(1_000_000).next_power_of_two()).min(config.clock);
    let length = Schedule::new(&Config { clock, ..*config }.with_any_clock()).start_up_time() + time;
    blanks.set("SIM_HZ", clock.as_hz());
    blanks.set("SIM_MS", length.as_ns() / 1_000_000);
}
