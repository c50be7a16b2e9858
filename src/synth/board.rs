//! The supported boards. Pins are from Alchitry's tables, litex-boards and amaranth-boards.

use crate::device::Frequency;
use crate::hdl::MOST_WORDS;
use anyhow::{Error, Result, bail};
use rust_hdl::prelude::{Atom, Constraint};
use rust_hdl_bsp_alchitry_cu::pins;
use std::str::FromStr;

#[derive(Clone, Debug)]
pub struct Board {
    pub name: &'static str,
    /// As nextpnr calls them.
    pub device: &'static str,
    pub package: &'static str,
    pub clock: Frequency,
    pub clock_pad: String,
    /// An active-low button.
    pub reset_pad: Option<&'static str>,
    pub uart_rx_pad: &'static str,
    /// The LEDs for `init_done` and `fault`: each one's name and pad.
    pub leds: [(&'static str, String); 2],
    pub leds_active_low: bool,
    /// Each header pin's name and pad, in the order in which they are given out.
    pub headers: Vec<(String, String)>,
    /// The longest program that fits the block RAM.
    pub most_words: usize,
}

/// The pads that the BSP crate gives a signal, by bit.
fn pads(signal: &dyn Atom) -> Vec<String> {
    let locations = signal.constraints().into_iter().filter_map(|pin| match pin.constraint {
        Constraint::Location(pad) => Some(pad),
        _ => None,
    });
    locations.collect()
}

/// Names each of `pads` with `prefix` and the next of `numbers`.
fn header(prefix: &str, numbers: impl IntoIterator<Item = u8>, pads: &str) -> Vec<(String, String)> {
    numbers
        .into_iter()
        .zip(pads.split(' '))
        .map(|(number, pad)| (format!("{prefix}{number}"), pad.to_owned()))
        .collect()
}

const PMOD: [u8; 8] = [1, 2, 3, 4, 7, 8, 9, 10];

impl Board {
    pub fn alchitry_cu() -> Board {
        // Bank A has signals in pairs; every third pin is ground or power.
        let names = (27..=49).filter(|n| n % 3 != 2).chain((2..=24).filter(|n| n % 3 != 1)).map(|n| format!("A{n}"));
        let leds = pads(&pins::leds());
        Board {
            name: "alchitry-cu",
            device: "hx8k",
            package: "cb132",
            clock: Frequency::hz(pins::CLOCK_SPEED_100MHZ),
            clock_pad: pads(&pins::clock()).remove(0),
            reset_pad: Some("P8"),
            uart_rx_pad: "P14",
            leds: [("LED 0", leds[0].clone()), ("LED 1", leds[1].clone())],
            leds_active_low: false,
            headers: names.map(|name| (name.clone(), pins::map_alchitry_pin_to_cu_pad(&name).to_owned())).collect(),
            most_words: MOST_WORDS,
        }
    }

    fn alchitry_cu_v2() -> Board {
        let numbers = (3..=30).filter(|n| !matches!(n % 6, 1 | 2));
        Board {
            name: "alchitry-cu-v2",
            leds: [("LED 0", "J11".to_owned()), ("LED 1", "K11".to_owned())],
            headers: header("A", numbers, "C1 H3 D3 J1 B1 G3 A1 F3 D4 F4 A2 E1 C3 E4 A3 D1 C4 H4 A4 G4"),
            ..Board::alchitry_cu()
        }
    }

    fn icebreaker() -> Board {
        Board {
            name: "icebreaker",
            device: "up5k",
            package: "sg48",
            clock: Frequency::mhz(12),
            clock_pad: "35".to_owned(),
            reset_pad: Some("10"),
            uart_rx_pad: "6",
            leds: [("green LED", "37".to_owned()), ("red LED", "11".to_owned())],
            leds_active_low: true,
            headers: [header("P1A", PMOD, "4 2 47 45 3 48 46 44"), header("P1B", PMOD, "43 38 34 31 42 36 32 28")]
                .concat(),
            most_words: MOST_WORDS,
        }
    }

    fn icestick() -> Board {
        Board {
            name: "icestick",
            device: "hx1k",
            package: "tq144",
            clock: Frequency::mhz(12),
            clock_pad: "21".to_owned(),
            reset_pad: None,
            uart_rx_pad: "9",
            leds: [("green LED", "95".to_owned()), ("red LED", "99".to_owned())],
            leds_active_low: false,
            headers: [
                header("PMOD", PMOD, "78 79 80 81 87 88 90 91"),
                header("J1.", 3..=10, "112 113 114 115 116 117 118 119"),
                header("J3.", 3..=10, "62 61 60 56 48 47 45 44"),
            ]
            .concat(),
            most_words: MOST_WORDS / 2,
        }
    }
}

impl FromStr for Board {
    type Err = Error;
    fn from_str(text: &str) -> Result<Board> {
        let boards = [Board::alchitry_cu(), Board::alchitry_cu_v2(), Board::icebreaker(), Board::icestick()];
        let names = boards.each_ref().map(|board| board.name).join(", ");
        let wanted = text.trim().to_lowercase().replace(['_', ' '], "-");
        match boards.into_iter().find(|board| board.name == wanted) {
            Some(board) => Ok(board),
            None => bail!("no board is called {text:?}; choose from {names}"),
        }
    }
}
