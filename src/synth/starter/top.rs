//! The parts of a starter's top level that depend on its ports and fields.

use crate::content::{Template, Type};
use crate::device::Language;
use crate::fill::Blanks;
use crate::synth::facts::Active;
use crate::synth::wiring::{Connection, Wiring};

/// Fills in the blanks of `top` in either language.
pub fn describe(blanks: &mut Blanks, wiring: &Wiring, template: Option<&Template>, language: Language) {
    let vhdl = language == Language::Vhdl;
    let ports: Vec<&Connection> = wiring.ports().collect();
    let top_bit = wiring.connections.iter().filter_map(|c| c.bit).max().unwrap_or(0);
    let declare = |port: &Connection| match (vhdl, port.bit) {
        (true, None) => "std_logic".to_owned(),
        (true, _) => format!("std_logic_vector({top_bit} downto 0)"),
        (false, None) => String::new(),
        (false, _) => format!("[{top_bit}:0]"),
    };
    let port_lines = ports.iter().enumerate().map(|(index, port)| {
        let (name, kind, direction) = (&port.port, declare(port), port.direction as usize);
        let end = if index + 1 == ports.len() {
            ""
        } else if vhdl {
            ";"
        } else {
            ","
        };
        let meaning =
            if port.bit.is_some() { "the LCD's data lines, up to DB7" } else { port.far_end.trim_matches(['(', ')']) };
        if vhdl {
            format!(
                "        {:<50}-- {meaning}",
                format!("{name:<10}: {:<6}{kind}{end}", ["in", "out", "inout"][direction])
            )
        } else {
            format!(
                "    {:<7}wire {kind:<6}{:<12}// {meaning}",
                ["input", "output", "inout"][direction],
                format!("{name}{end}")
            )
        }
    });
    blanks.set("PORTS", lines(port_lines));
    let (low, high, not) = if vhdl { ("'0'", "'1'", "not ") } else { ("1'b0", "1'b1", "!") };

    let button = wiring.find("rst_n");
    blanks.note("button", button.is_some());
    blanks.set(
        "PRESSED",
        if button.is_some_and(|button| button.port == "rst") { "rst".to_owned() } else { format!("{not}rst_n") },
    );
    let assign = |port: &str, value: &str| {
        if vhdl { format!("    {port} <= {value};") } else { format!("    assign {port} = {value};") }
    };
    let leds = [("led_ready", "init_done"), ("led_fault", "fault")].into_iter().filter_map(|(port, shows)| {
        Some(assign(port, &format!("{}{shows}", if wiring.find(port)?.pin.active == Active::Low { not } else { "" })))
    });
    let holds =
        wiring.ports().filter_map(|port| Some(assign(&port.port, if port.held? == Active::High { high } else { low })));
    blanks.set("OUTPUTS", lines(leds.chain(holds)));
    for (blank, signal, port) in
        [("RW", "rw", "lcd_rw"), ("E2", "e2", "lcd_e2"), ("BACKLIGHT", "backlight", "backlight")]
    {
        blanks.set(
            blank,
            if wiring.find(signal).is_some() {
                port
            } else if vhdl {
                "open"
            } else {
                ""
            },
        );
    }

    let inputs = template.map_or(&[][..], |template| &template.inputs);
    let longest_text =
        inputs.iter().filter(|input| matches!(input.kind, Type::Chars(_))).map(|input| input.kind.bits()).max();
    blanks.note("fields", !inputs.is_empty());
    blanks.note("letters", longest_text.is_some());
    blanks.set("LETTERS", longest_text.unwrap_or(0) / 8);
    blanks.set(
        "FIELDS",
        lines(inputs.iter().map(|input| {
            let (from, top) =
                (if matches!(input.kind, Type::Chars(_)) { "letters" } else { "count" }, input.kind.bits() - 1);
            let part = match (vhdl, top) {
                (true, 0) => "(0)".to_owned(),
                (true, _) => format!("({top} downto 0)"),
                (false, 0) => "[0]".to_owned(),
                (false, _) => format!("[{top}:0]"),
            };
            connect(&input.name, &format!("{from}{part}"), language) + ","
        })),
    );
}

/// One line of an instance, without its comma.
pub fn connect(port: &str, to: &str, language: Language) -> String {
    if language == Language::Vhdl { format!("        {port} => {to}") } else { format!("        .{port}({to})") }
}

fn lines(lines: impl Iterator<Item = String>) -> String {
    lines.collect::<Vec<_>>().join("\n")
}
