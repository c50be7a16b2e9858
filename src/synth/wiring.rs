//! Which pad each port of a board design uses, and the table that a person wires from.

use super::board::Board;
use super::connector::Connector;
use super::facts::{Active, Pad, Pin};
use super::plug::Plug;
use crate::device::{Chip, Config, Frequency};
use anyhow::{Context, Error, Result, bail, ensure};
use serde::Serialize;
use std::fmt;
use std::str::FromStr;

/// The LCD's pins in the order in which they get header pins, so that no option moves another's.
const LCD_PINS: [&str; 13] =
    ["rs", "rw", "e", "db4", "db5", "db6", "db7", "backlight", "db0", "db1", "db2", "db3", "e2"];

const NARROWEST_HEADER: usize = 8;

/// One `--pin SIGNAL=PIN`.
#[derive(Clone, Debug)]
pub struct PinChoice {
    signal: String,
    pin: String,
}

impl FromStr for PinChoice {
    type Err = Error;
    fn from_str(text: &str) -> Result<PinChoice> {
        let (signal, pin) = text.split_once('=').context("write it as SIGNAL=PIN, as in e=A2")?;
        let signal = signal.trim().to_lowercase().replace(['[', ']', '/'], "");
        let signal = match signal.trim_start_matches("lcd_").trim_start_matches("i2c_") {
            "en" | "e1" => "e".to_owned(),
            "rst" | "reset" | "button" => "rst_n".to_owned(),
            "rx" => "uart_rx".to_owned(),
            short if short.len() == 2 && short.starts_with('d') => short.replacen('d', "db", 1),
            other => other.to_owned(),
        };
        Ok(PinChoice { signal, pin: pin.trim().to_uppercase() })
    }
}

impl fmt::Display for PinChoice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}={}", self.signal, self.pin.replace("PAD:", "pad:"))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Direction {
    In,
    Out,
    Both,
}

/// One bit of a port.
#[derive(Clone)]
pub struct Connection<P = Pin> {
    /// Its name in `--pin`.
    pub signal: String,
    pub port: String,
    pub bit: Option<usize>,
    pub direction: Direction,
    pub pin: P,
    /// The module's pin, or in brackets what it is on the board.
    pub far_end: String,
    /// The level at which the top level holds it, if no core drives it.
    pub held: Option<Active>,
}

/// A connection that the board may have no pin for.
type Wanted = Connection<Option<Pin>>;

impl Connection {
    /// The bit's name, with its index between these brackets.
    pub fn name(&self, [open, close]: [char; 2]) -> String {
        self.bit.map_or(self.port.clone(), |bit| format!("{}{open}{bit}{close}", self.port))
    }
}

pub struct Wiring<'a> {
    pub board: &'a Board,
    pub clock: Frequency,
    pub connections: Vec<Connection>,
    pub connector: Connector,
    /// The design reads the LCD, which then drives the data lines.
    pub is_read: bool,
    /// The module has no backlight and no contrast, and takes only 0.9 times its supply as high.
    pub is_oled: bool,
    /// The options that give it, unless its board is from a user's file.
    pub options: Option<String>,
}

impl<'a> Wiring<'a> {
    pub fn new(
        board: &'a Board,
        config: &Config,
        terminal: bool,
        plug: Option<Plug>,
        choices: &[PinChoice],
    ) -> Result<Wiring<'a>> {
        let (backpack, connector) = (config.backpack.is_some(), Connector::of(config, plug));
        let fixed = match plug {
            Some(plug) => Some(plug.pads(board, config)?),
            None => board.has_lcd().then(|| board.wired.clone()),
        };
        let mut wanted = [
            on_board(board, config, terminal),
            if backpack { to_backpack(board) } else { to_lcd(board, connector, fixed, config, terminal) },
        ]
        .concat();
        for PinChoice { signal, pin } in choices {
            let pad = board.pad_of(pin)?;
            let signals = wanted.iter().map(|wanted| wanted.signal.as_str()).collect::<Vec<_>>().join(", ");
            let moved = wanted
                .iter_mut()
                .find(|wanted| wanted.signal == *signal || wanted.port == *signal && wanted.bit.is_none());
            let moved =
                moved.with_context(|| format!("this design has no pin {signal:?}; --pin can move {signals}"))?;
            if moved.pin.as_ref().is_none_or(|pin| pin.pad != pad) {
                if moved.far_end.starts_with('(') {
                    moved.far_end = "(moved by --pin)".to_owned();
                }
                let active = moved
                    .pin
                    .as_ref()
                    .map_or(if moved.port == "rst_n" { Active::Low } else { Active::High }, |pin| pin.active);
                moved.pin = Some(Pin { active, pull: moved.pin.as_ref().and_then(|pin| pin.pull), ..pad.into() });
            }
        }

        // A spare data line gives its pad up to any signal that was moved there.
        let is_spare = |one: &Wanted| one.held.is_some() && LCD_PINS.contains(&one.signal.as_str());
        let taken: Vec<Pad> =
            wanted.iter().filter(|one| !is_spare(one)).filter_map(|one| Some(one.pin.clone()?.pad)).collect();
        wanted.retain(|one| !is_spare(one) || one.pin.as_ref().is_some_and(|pin| !taken.contains(&pin.pad)));

        let mut connections: Vec<Connection> = Vec::new();
        for Connection { signal, port, bit, direction, pin, far_end, held } in wanted {
            let optional = ["rst_n", "led_ready", "led_fault", "backlight"].contains(&signal.as_str())
                || signal == "rw" && !config.busy_flag;
            let Some(pin) = pin else {
                ensure!(
                    optional,
                    "the {} has no pin for {signal}; give it one with --pin {signal}=pad:NAME",
                    board.name
                );
                continue;
            };
            if let Some(first) = connections.iter().find(|other| other.pin.pad == pin.pad) {
                let place = board.place_of(&pin.pad);
                bail!("{} and {signal} are both on {place}; move one of them with --pin", first.signal);
            }
            connections.push(Connection { signal, port, bit, direction, pin, far_end, held });
        }
        // With any other figure every time on the pins would be wrong.
        ensure!(
            config.clock == board.frequency || connections[0].pin.pad != board.clock.pad,
            "the {} has a {} clock, not {}; leave out --clock, or bring your own clock in with --pin clk=PIN",
            board.name,
            board.frequency,
            config.clock
        );
        Ok(Wiring {
            board,
            clock: config.clock,
            connections,
            connector,
            is_read: config.busy_flag,
            is_oled: config.chip == Chip::Ws0010 && plug.is_none(),
            options: board.wiring_options(plug, choices),
        })
    }

    /// One connection for each port: of a vector, bit 0.
    pub fn ports(&self) -> impl Iterator<Item = &Connection> {
        self.connections.iter().filter(|connection| connection.bit.unwrap_or(0) == 0)
    }

    pub fn find(&self, signal: &str) -> Option<&Connection> {
        self.connections.iter().find(|connection| connection.signal == signal)
    }

    pub fn is_doubtful(&self, connection: &Connection) -> bool {
        self.board.one_source.contains(&connection.pin.pad)
    }

    pub fn table(&self) -> String {
        self.sheet().table()
    }

    pub fn sheet(&self) -> Sheet {
        let row = |c: &Connection| {
            let pad = format!("{}{}", c.pin.pad.0, if self.is_doubtful(c) { " (1)" } else { "" });
            let signal = if c.port == "rst" { "rst" } else { &c.signal };
            let label = self.board.header_pin(&c.pin.pad).unwrap_or("-");
            let header =
                self.board.position_of(&c.pin.pad).map_or(label.to_owned(), |at| format!("{label} (pin {at})"));
            [signal, &header, &pad, &c.far_end].map(str::to_owned)
        };
        let is_doubtful = self.connections.iter().any(|connection| self.is_doubtful(connection));
        let note = if is_doubtful {
            "(1) This pad has one source only; check it against the board's schematic.\n"
        } else {
            ""
        };
        let headings = ["Signal", "Header", "Pad", "Goes to"].map(str::to_owned);
        Sheet { rows: [headings].into_iter().chain(self.connections.iter().map(row)).collect(), note }
    }
}

/// The table that a person wires from.
#[derive(Serialize)]
pub struct Sheet {
    /// The headings, and then each wire.
    rows: Vec<[String; 4]>,
    note: &'static str,
}

impl Sheet {
    pub fn table(&self) -> String {
        let width = self.rows.iter().map(|row| row[1].len()).fold(NARROWEST_HEADER, usize::max);
        let row = |[signal, header, pad, far_end]: &[String; 4]| {
            format!("{signal:<10} {header:<width$} {pad:<7} {far_end}\n")
        };
        self.rows.iter().map(row).collect::<String>() + self.note
    }
}

fn wanted(signal: &str, port: &str, direction: Direction, pin: Option<Pin>, far_end: String) -> Wanted {
    Connection { signal: signal.to_owned(), port: port.to_owned(), bit: None, direction, pin, far_end, held: None }
}

fn on_board(board: &Board, config: &Config, terminal: bool) -> Vec<Wanted> {
    let input = |signal: &str, port: &str, pin: Option<&Pin>, what: &str| {
        wanted(signal, port, Direction::In, pin.cloned(), format!("(the board's {what})"))
    };
    let led = |index: usize, port: &str, shows: &str| {
        let pin = board.leds.get(index).cloned();
        let name = pin.as_ref().and_then(|pin| pin.name.clone()).map_or(format!("LED {index}"), |name| name.0);
        wanted(port, port, Direction::Out, pin, format!("(the board's {name}: {shows})"))
    };
    let reset = if board.button.as_ref().is_some_and(|button| button.active == Active::High) { "rst" } else { "rst_n" };
    let mut all = vec![
        input("clk", "clk", Some(&board.clock), &format!("{} clock", board.frequency)),
        input("rst_n", reset, board.button.as_ref(), "button: restart"),
        led(0, "led_ready", "init_done"),
    ];
    all.extend((config.busy_flag || config.backpack.is_some()).then(|| led(1, "led_fault", "fault")));
    all.extend(terminal.then(|| input("uart_rx", "uart_rx", board.uart_rx.as_ref(), "serial port")));
    all.extend(board.holds.iter().map(|(name, pin)| {
        let level = if pin.active == Active::High { "high" } else { "low" };
        let far_end = format!("(the board needs it {level})");
        Connection { held: Some(pin.active), ..wanted(name, name, Direction::Out, Some(pin.clone()), far_end) }
    }));
    all
}

fn to_backpack(board: &Board) -> Vec<Wanted> {
    let mut header = board.header_pins().map(|pin| &pin.1);
    let line = |signal: &str| {
        let pin = board.wired(signal).or_else(|| header.next()).cloned().map(Pin::from);
        wanted(
            signal,
            &format!("i2c_{signal}"),
            Direction::Both,
            pin,
            Connector::Backpack.place(signal).unwrap_or_default(),
        )
    };
    ["scl", "sda"].map(line).into()
}

/// `fixed` has the pads if the board or a plug decides them.
fn to_lcd(
    board: &Board,
    connector: Connector,
    fixed: Option<Vec<(&str, Pad)>>,
    config: &Config,
    terminal: bool,
) -> Vec<Wanted> {
    let mut header = board.header_pins().map(|pin| &pin.1);
    let connection = |signal: &str| {
        let pad = match &fixed {
            Some(pads) => pads.iter().find(|pad| pad.0 == signal).map(|pad| &pad.1),
            None => header.next(),
        };
        let pin = pad.cloned().map(Pin::from);
        if let Some(line) = signal.strip_prefix("db").and_then(|line| line.parse::<usize>().ok()) {
            let far_end = connector.place(signal)?;
            let Some(bit) = (line + config.bus.width()).checked_sub(8) else {
                // Loose wires leave DB0 to DB3 to the module's pull-ups. An unused pad may be pulled down instead.
                let spare = wanted(signal, &format!("lcd_{signal}"), Direction::Out, pin, far_end + ", held high");
                return fixed.is_some().then_some(Connection { held: Some(Active::High), ..spare });
            };
            let (port, direction) =
                if config.busy_flag { ("lcd_db_io", Direction::Both) } else { ("lcd_db", Direction::Out) };
            return Some(Connection { bit: Some(bit), ..wanted(signal, port, direction, pin, far_end) });
        }
        let far_end = match signal {
            "rw" if !config.busy_flag && fixed.is_none() => {
                format!("nothing (always low); tie {} to ground", connector.place(signal)?)
            }
            "backlight" if terminal && config.chip == Chip::Ws0010 => "nothing; an OLED has no backlight".to_owned(),
            "backlight" if terminal => "1 k, then the base of the backlight's NPN transistor".to_owned(),
            _ => connector.place(signal)?,
        };
        let port = if signal == "backlight" { signal.to_owned() } else { format!("lcd_{signal}") };
        Some(wanted(signal, &port, Direction::Out, pin, far_end))
    };
    LCD_PINS.into_iter().filter_map(connection).collect()
}
