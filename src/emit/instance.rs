//! A core's instance, for a user to copy.

use super::spelling::{connect, low, unconnected, zeros};
use crate::device::{Config, Language};

/// Each port is joined to a signal of its own name, unless `config` has no use for it.
pub fn instance<'a>(
    module: &str,
    parameter: Option<(String, u64)>,
    ports: impl Iterator<Item = &'a str>,
    config: &Config,
    language: Language,
) -> String {
    let zeros = zeros(config.bus.width(), language);
    let join = |port: &str| {
        let to = match port {
            "rst" | "backlight_off" => low(language),
            "lcd_db_i" if !config.busy_flag => &zeros,
            "lcd_db_oe" if !config.busy_flag => unconnected(language),
            "lcd_e2" if config.geometry.chips() == 1 => unconnected(language),
            "init_done" | "fault" | "synced" => unconnected(language),
            _ => port,
        };
        connect(port, to, language)
    };
    let ports =
        Vec::from_iter(ports.map(join)).chunks(3).map(|line| line.join(", ")).collect::<Vec<_>>().join(",\n    ");
    let parameter = parameter.map(|(name, hz)| connect(&name, &hz.to_string(), language));
    match language {
        Language::Vhdl => {
            let generic = parameter.map(|set| format!(" generic map ({set})")).unwrap_or_default();
            format!("lcd_core : entity work.{module}{generic} port map (\n    {ports}\n);\n")
        }
        Language::Verilog => {
            let parameter = parameter.map(|set| format!(" #({set})")).unwrap_or_default();
            format!("{module}{parameter} lcd_core(\n    {ports}\n);\n")
        }
    }
}

/// The line that connects the port `name`.
pub fn connection(name: &str, language: Language) -> String {
    connect(name, "your_signal", language) + ","
}
