//! What each port means.

use crate::device::{Config, Core};

/// A name and its meaning.
type Port = (&'static str, &'static str);

const CLOCKING: &[Port] = &[("clk", "at the frequency above"), ("rst", "synchronous, active high; may be tied low")];
const CONTROLLER: &[Port] = &[
    ("cmd_valid", "a command is offered; hold it steady until cmd_ready"),
    ("cmd_ready", "the command passes on this clock; waits for cmd_valid"),
    ("cmd_rs", "data, not an instruction"),
    ("cmd_read", "read instead of write; needs the busy flag"),
    ("cmd_data", "the byte to write"),
    ("cmd_e2", "for the lower half of a 40x4"),
    ("rsp_valid", "one clock for each read"),
    ("rsp_data", "the byte read"),
];
const DISPLAY: &[Port] = &[
    ("wr_en", "write on this clock; never stalls"),
    ("wr_addr", "row * columns + column; A0 cursor cell; A1 control; C0 + 8 * glyph + row"),
    ("wr_data", "at A1: bit 2 display on, bit 1 underline, bit 0 blink"),
    ("synced", "the LCD holds everything written up to two clocks ago"),
];
const TERMINAL: &[Port] = &[("uart_rx", "8N1, asynchronous"), ("backlight", "PWM, high is lit")];
const LCD: &[Port] = &[
    ("lcd_e", "E"),
    ("lcd_e2", "E of the lower half of a 40x4; otherwise low"),
    ("lcd_rs", "RS"),
    ("lcd_rw", "R/W; stays low without the busy flag"),
    ("lcd_db_o", "the data lines; with four, bit 0 is DB4"),
    ("lcd_db_oe", "drive the pads with lcd_db_o"),
    ("lcd_db_i", "the data pads, asynchronous; read only with the busy flag"),
    ("init_done", "high from the end of initialisation"),
    ("fault", "high once the busy flag has timed out, until rst"),
];

const BACKPACK: &[Port] = &[
    ("i2c_scl_oe", "high pulls SCL low; never drive the line high"),
    ("i2c_sda_oe", "high pulls SDA low; never drive the line high"),
    ("i2c_sda_i", "the SDA pad, asynchronous"),
    ("backlight_off", "switches the backlight off"),
    ("init_done", "high from the end of initialisation, until the backpack is missed"),
    ("fault", "high while nothing answers"),
];

pub fn ports(core: Core, config: &Config) -> impl Iterator<Item = &'static Port> {
    let own = match core {
        Core::Controller => CONTROLLER,
        Core::Display => DISPLAY,
        Core::Terminal => TERMINAL,
        Core::Panel => &[],
    };
    let link = if config.backpack.is_some() { BACKPACK } else { LCD };
    CLOCKING.iter().chain(own).chain(link).filter(move |port| core != Core::Terminal || port.0 != "backlight_off")
}
