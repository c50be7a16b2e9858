//! The parts of a starter's bench that depend on its module and its wiring.

use super::top::connect;
use crate::device::{Backpack, Chip, Config, Language, Profile, Rule, Time, USUAL_ADDRESSES};
use crate::fill::Blanks;
use crate::synth::wiring::Wiring;

pub fn describe(blanks: &mut Blanks, wiring: &Wiring, config: &Config, language: Language) {
    let (vhdl, dual, backpack) = (language == Language::Vhdl, config.geometry.chips() == 2, config.backpack.is_some());
    let (low, high) = if vhdl { ("'0'", "'1'") } else { ("1'b0", "1'b1") };
    let has_rw = backpack || wiring.find("rw").is_some();
    let wires = [(backpack, "i2c_scl, i2c_sda"), (true, "lcd_e, lcd_rs"), (has_rw, "lcd_rw"), (dual, "lcd_e2")];
    let wires = wires.iter().filter(|wire| wire.0).map(|wire| wire.1).collect::<Vec<_>>().join(", ");
    let lowest = 8 - config.bus.width();
    blanks.set(
        "WIRES",
        match vhdl {
            true => format!("    signal {wires} : std_logic;\n    signal lcd_db : std_logic_vector(7 downto 0);"),
            false => format!("    wire {wires};\n    wire [7:0] lcd_db;"),
        },
    );
    blanks.set("RECORDED", if backpack { "i2c_scl, i2c_sda".to_owned() } else { format!("{wires}, lcd_db") });
    let joined = wiring.ports().map(|port| {
        let to = match port.port.as_str() {
            "rst_n" => high.to_owned(),
            "rst" => low.to_owned(),
            "lcd_db" | "lcd_db_io" if vhdl => format!("lcd_db(7 downto {lowest})"),
            "lcd_db" | "lcd_db_io" => format!("lcd_db[7:{lowest}]"),
            "lcd_db0" | "lcd_db1" | "lcd_db2" | "lcd_db3" => {
                let line = port.signal.trim_start_matches("db");
                if vhdl { format!("lcd_db({line})") } else { format!("lcd_db[{line}]") }
            }
            name if ["clk", "uart_rx"].into_iter().chain(wires.split(", ")).any(|wire| wire == name) => name.to_owned(),
            _ => if vhdl { "open" } else { "" }.to_owned(),
        };
        connect(&port.port, &to, language)
    });
    blanks.set("CONNECTIONS", joined.collect::<Vec<_>>().join(",\n"));

    let truth = |holds: bool| if vhdl { holds.to_string() } else { u8::from(holds).to_string() };
    let address = config.i2c_address.unwrap_or(USUAL_ADDRESSES[0]);
    blanks.set("ADDRESS", if vhdl { format!("16#{address:x}#") } else { format!("7'h{address:x}") });
    blanks.set("MJKDZ", truth(config.backpack == Some(Backpack::Mjkdz)));
    blanks.set("MODEL_RW", if has_rw { "lcd_rw" } else { low });
    blanks.note("dual", dual);
    blanks.note("second", dual || backpack);

    let (cols, rows) = (config.geometry.cols(), config.geometry.rows() / config.geometry.chips());
    let mut settings = vec![("COLS".to_owned(), cols.to_string()), ("ROWS".to_owned(), rows.to_string())];
    settings.extend(((cols, rows) == (16, 1)).then(|| ("SPLIT".to_owned(), truth(config.geometry.two_lines()))));
    settings.extend((config.chip != Chip::Hd44780).then(|| ("CHIP".to_owned(), format!("\"{}\"", config.chip))));
    // The model's own limits are the hd44780 profile's. A user who has set a shorter one has vouched for the module.
    for rule in Rule::figures().filter(|&rule| config.timing.get(rule) < Profile::hd44780().get(rule)) {
        let ns = config.timing.get(rule).max(Time::ns(1)).as_ns();
        settings.push((
            rule.name().to_uppercase().replace('-', "_"),
            if vhdl { format!("{ns} ns") } else { ns.to_string() },
        ));
    }
    let settings = settings.iter().map(|(name, value)| connect(name, value, language).trim().to_owned());
    blanks.set("MODEL", settings.collect::<Vec<_>>().join(", "));
}
