//! The comment that opens a Verilog file: its configuration, the timing it achieves, and its ports.

use super::verilog::Core;
use crate::device::{Config, Rule};
use crate::hdl::{Schedule, heal_period};
use anyhow::Result;

/// Direction, name, width and meaning. A width of zero stands for the bus width.
type Port = (&'static str, &'static str, usize, &'static str);

const CLOCKING: &[Port] =
    &[("in", "clk", 1, "at the frequency above"), ("in", "rst", 1, "synchronous, active high; may be tied low")];
const CONTROLLER: &[Port] = &[
    ("in", "cmd_valid", 1, "a command is offered; hold it steady until cmd_ready"),
    ("out", "cmd_ready", 1, "the command passes on this clock; waits for cmd_valid"),
    ("in", "cmd_rs", 1, "data, not an instruction"),
    ("in", "cmd_read", 1, "read instead of write; needs the busy flag"),
    ("in", "cmd_data", 8, "the byte to write"),
    ("in", "cmd_e2", 1, "for the lower half of a 40x4"),
    ("out", "rsp_valid", 1, "one clock for each read"),
    ("out", "rsp_data", 8, "the byte read"),
];
const DISPLAY: &[Port] = &[
    ("in", "wr_en", 1, "write on this clock; never stalls"),
    ("in", "wr_addr", 8, "row * columns + column; A0 cursor cell; A1 control; C0 + 8 * glyph + row"),
    ("in", "wr_data", 8, "at A1: bit 2 display on, bit 1 underline, bit 0 blink"),
    ("out", "synced", 1, "the LCD holds everything written up to two clocks ago"),
];
const TERMINAL: &[Port] = &[("in", "uart_rx", 1, "8N1, asynchronous"), ("out", "backlight", 1, "PWM, high is lit")];
const LCD: &[Port] = &[
    ("out", "lcd_e", 1, "E"),
    ("out", "lcd_e2", 1, "E of the lower half of a 40x4; otherwise low"),
    ("out", "lcd_rs", 1, "RS"),
    ("out", "lcd_rw", 1, "R/W; stays low without the busy flag"),
    ("out", "lcd_db_o", 0, "the data lines; with four, bit 0 is DB4"),
    ("out", "lcd_db_oe", 1, "drive the pads with lcd_db_o"),
    ("in", "lcd_db_i", 0, "the data pads, asynchronous; read only with the busy flag"),
    ("out", "init_done", 1, "high from the end of initialisation"),
    ("out", "fault", 1, "high once the busy flag has timed out, until rst"),
];

pub fn ports(core: Core) -> impl Iterator<Item = &'static Port> {
    let own = match core {
        Core::Controller => CONTROLLER,
        Core::Display => DISPLAY,
        Core::Terminal => TERMINAL,
    };
    CLOCKING.iter().chain(own).chain(LCD)
}

/// The configuration and the timing of any design that is built on `core`.
pub fn settings(core: Core, config: &Config) -> Result<Vec<String>> {
    let mut lines = vec!["Configuration".to_owned()];
    let mut set = |name: &str, value: String| lines.push(format!("  {name:<15}{value}"));
    set("clock", config.clock.to_string());
    set("bus", format!("{} data lines", config.bus.width()));
    set("geometry", config.geometry.to_string());
    set("font", config.font.to_string());
    set("busy flag", if config.busy_flag { "polled" } else { "not read: tie R/W to ground" }.to_owned());
    if core != Core::Controller {
        set("heal", heal_period(config)?.map_or("off".to_owned(), |period| format!("every {period}")));
    }
    if core == Core::Terminal {
        set("baud", config.baud.to_string());
    }
    lines.push(format!("\n{:<17}{:<12}Achieved", "Timing", "Limit"));
    let schedule = Schedule::new(config);
    for rule in Rule::figures() {
        let achieved = schedule.achieved(rule);
        lines.extend(achieved.map(|achieved| format!("  {rule:<15}{:<12}{achieved}", config.timing.get(rule))));
    }
    Ok(lines)
}

pub fn port_list(core: Core, config: &Config) -> Vec<String> {
    let line = |&(direction, name, width, meaning): &Port| {
        let name = match width {
            1 => name.to_owned(),
            0 => format!("{name}[{}:0]", config.bus.width() - 1),
            _ => format!("{name}[{}:0]", width - 1),
        };
        format!("  {direction:<4}{name:<15}{meaning}")
    };
    ["Ports".to_owned()].into_iter().chain(ports(core).map(line)).collect()
}
