//! What the vendors' block-design tools need to be told about a core on a bus. Neither was run on it.

use super::print::Attribute;
use crate::device::{BusHost, Config, Language};
use crate::fill::Blanks;

/// The attributes by which Vivado's IP integrator knows the bus, the reset's polarity and the clock (UG1118).
/// `ports` begins with the clock and the reset.
pub fn vivado_attributes(host: BusHost, ports: &[&str], config: &Config) -> Vec<Attribute> {
    // The interface's kind and name, what its ports begin with, and what takes the place of that.
    let bus = match host {
        BusHost::AxiLite => Some(("aximm", "s_axi", "s_axi_", "")),
        BusHost::Apb => Some(("apb", "s_apb", "p", "p")),
        BusHost::Stream => Some(("axis", "s_axis", "in_", "t")),
        BusHost::Wishbone | BusHost::Avalon => None,
    };
    let mut attributes = Vec::new();
    let mut describe = |port: &str, kind: &str, role: String, parameters: Vec<String>| {
        attributes.push(Attribute {
            port: port.to_owned(),
            name: "X_INTERFACE_INFO",
            value: format!("xilinx.com:{kind}:1.0 {role}"),
        });
        if !parameters.is_empty() {
            attributes.push(Attribute {
                port: port.to_owned(),
                name: "X_INTERFACE_PARAMETER",
                value: parameters.join(", "),
            });
        }
    };
    let (reset, hz) = (ports[1], (!config.any_clock).then(|| format!("FREQ_HZ {}", config.clock.as_hz())));
    let clocked = [bus.map(|bus| format!("ASSOCIATED_BUSIF {}", bus.1)), Some(format!("ASSOCIATED_RESET {reset}")), hz];
    describe("clk", "signal:clock", "clk CLK".to_owned(), clocked.into_iter().flatten().collect());
    let polarity = format!("POLARITY ACTIVE_{}", if reset == "rstn" { "LOW" } else { "HIGH" });
    describe(reset, "signal:reset", format!("{reset} RST"), vec![polarity]);
    if let Some((kind, name, prefix, instead)) = bus {
        for (port, rest) in ports.iter().filter_map(|port| Some((port, port.strip_prefix(prefix)?))) {
            let protocol =
                (*port == "s_axi_awaddr").then(|| "PROTOCOL AXI4LITE, ADDR_WIDTH 9, DATA_WIDTH 32".to_owned());
            let role = format!("{name} {}", format!("{instead}{rest}").to_uppercase());
            describe(port, &format!("interface:{kind}"), role, protocol.into_iter().collect());
        }
    }
    attributes
}

/// The component file for Platform Designer, for the Avalon module `name` in `file`. `name` must have been checked.
pub fn avalon_component(name: &str, file: &str, language: Language, low_reset: bool, config: &Config) -> String {
    let letter = |unit: u16| match u8::try_from(unit) {
        Ok(letter) if letter.is_ascii_alphanumeric() || b"._-".contains(&letter) => char::from(letter).to_string(),
        _ => format!("\\u{unit:04x}"),
    };
    let mut blanks = Blanks::default();
    blanks.set("NAME", name);
    blanks.set("FILE", file.encode_utf16().map(letter).collect::<String>());
    blanks.set("KIND", language.to_string().to_uppercase());
    blanks.set("HZ", if config.any_clock { 0 } else { config.clock.as_hz() });
    blanks.set("WIDTH", config.bus.width());
    blanks.set("RESET", if low_reset { "rstn reset_n" } else { "rst reset" });
    blanks.note("any", config.any_clock);
    blanks.note("backpack", config.backpack.is_some());
    blanks.fill(include_str!("component.tcl"))
}
