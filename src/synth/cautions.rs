//! What a person must know besides the table. The picture, a project's README, the page and the command all say this.

use super::connector::Connector;
use super::facts::Pad;
use super::wiring::Wiring;

const POWER: &str =
    "Join GND (VSS) to a ground pin of the board. V+ (VDD) is the module's supply: 5 V or 3.3 V, as its label says.";
const SWAPPED_SUPPLY: &str = "Go by the module's labels, not by the pins' numbers: some 1602s swap VSS and VDD, or A and K, \
    and a reversed supply can destroy one.";
const OTHER_ORDER: &str = "Makers differ in the order of these pins: go by the module's labels.";
const CONTRAST: &str = "V0 goes to the wiper of a 10 k pot between V+ and GND. Some 3 V modules need a negative contrast voltage, \
    and put it out as Vee in place of A, K or NC: the pot's GND end then goes to that pin, and nothing else does.";
const PULL_E: &str =
    "Pull E down with 2.2 k at the board's pin, so that programming the board sends nothing to the LCD.";
const BACKLIGHT: &str = "The backlight's A goes to V+ through 220 ohm. If that is too dim, go lower only as far as the module's \
    datasheet allows.";
const SWITCH: &str = "An NPN transistor, such as a 2N2222 or a BC337, switches the backlight: its collector (C) goes to K, its \
    emitter (E) to GND, and its base (B) through 1 k to the board. Makers differ in the order of its legs.";

const GROUND_RW: &str =
    "Keep R/W grounded, and off the board's pins: a 5 V module that is read drives 5 V, which destroys an FPGA pin.";
const BUFFER: &str = "Direct wires are for a 3.3 V module. With a 5 V one, put a 74HCT buffer that runs on 5 V in RS, E and the data \
    lines, unless your FPGA's datasheet allows the 250 uA that the module's pull-ups feed into a pin.";
const PULL_RW: &str = "R/W is driven by the board: pull it down with 2.2 k at the board's pin, and tie it to nothing else, which would short an output.";
const READ_LOOSE: &str = "When the busy flag is polled, the LCD drives the data lines, and a 5 V module would destroy FPGA pins, which take 3.6 V \
    at most. Put a bidirectional level shifter in the data lines and RS; only a 3.3 V module needs none.";

const BUFFER_READ: &str = "R/W and E may go direct, unless the module needs 3.5 V as high. Then put a 74HCT buffer that runs on 5 V \
    in those two, with their pull-downs on the board's side of it. Keep them out of the level shifter, whose pull-ups would fight those.";

const OLED_BUFFER: &str = "A WS0010 takes only 0.9 times its supply as high. So at 5 V it must have a 74HCT buffer that runs on 5 V in \
    RS, E and the data lines. If its datasheet allows 3.3 V, run it on that, and wire it direct.";
const OLED_BUFFER_READ: &str = "A WS0010 takes only 0.9 times its supply as high. So at 5 V, R/W and E must go through a 74HCT buffer \
    that runs on 5 V, with their pull-downs on the board's side of it. Keep them out of the level shifter, whose pull-ups would fight those.";
const OLED_OPEN: &str = "An OLED has no contrast pot and no backlight. Leave open the pins that an LCD has for those.";
const OLED_OWN: &str =
    "A WS0010 takes only 0.9 times its supply as high, so on a 5 V socket it cannot read the board's 3.3 V.";
const OLED_BACKPACK: &str = "The backpack's pot and its backlight do nothing for an OLED.";

const BACKPACK: &str = "Most backpacks pull SCL and SDA up to their own 5 V, which is too much for an FPGA pin even as open drain. \
    Put a bidirectional level shifter in both: the usual MOSFET kind, since a TXB chip cannot carry I2C. Only a backpack and a \
    module that run on 3.3 V need none.";
const BACKPACK_CONTRAST: &str = "Turn the backpack's pot until the text shows. It cannot give the negative contrast voltage that some \
    3 V modules need.";

const PLUGS: &str = "Plug the Pmod CLP's 12-pin J1 into the Pmod that has the data lines, and its 6-pin J2 into the lower row of the \
    other. The two plugs carry GND and V+ too.";
const REVISION: &str =
    "That is for revision B, which takes 3.3 V. Revision A needs 5 V, and can then destroy FPGA pins if it is read.";
const READ_PLUGGED: &str = "When the busy flag is polled, the LCD drives the data lines, so use only revision B, which takes 3.3 V. Revision A \
    needs 5 V, and would destroy FPGA pins.";

const PAD_NAMES: &str = "This board's pins are named after the FPGA's pads, as on its maker's pinout. Do not count along the header to that number.";
const POSITIONS: &str = "The number in a header pin's name is not its position. Count along the header only to the pin number that is given beside the name.";

const OWN_LCD: &str = "The board wires the LCD itself.";
const LOW_RW: &str =
    "The design keeps R/W low, and yours must too: a 5 V module that is read drives 5 V into the FPGA.";
const READ_OWN: &str = "When the busy flag is polled, the LCD drives the data lines, and a 5 V module would destroy FPGA pins, which take 3.6 V \
    at most. Do not poll it unless the board's manual says that its LCD may be read.";

impl Wiring<'_> {
    /// What `--busy-flag` puts at risk, which the command gives as a warning too.
    pub fn read_hazard(&self) -> Option<&'static str> {
        self.is_read.then_some(match self.connector {
            Connector::PmodClp => READ_PLUGGED,
            _ if self.board.has_lcd() => READ_OWN,
            _ => READ_LOOSE,
        })
    }

    /// Everything that the table leaves out, with the worst first.
    pub fn cautions(&self) -> Vec<&str> {
        let hazard = self.read_hazard();
        let mut cautions = match self.connector {
            Connector::Backpack => {
                vec![BACKPACK, OTHER_ORDER, POWER, if self.is_oled { OLED_BACKPACK } else { BACKPACK_CONTRAST }]
            }
            Connector::PmodClp => vec![PLUGS, hazard.unwrap_or(REVISION)],
            _ if self.board.has_lcd() && self.is_oled => vec![OWN_LCD, hazard.unwrap_or(LOW_RW), OLED_OWN],
            _ if self.board.has_lcd() => vec![OWN_LCD, hazard.unwrap_or(LOW_RW)],
            _ => self.loose_cautions(),
        };
        cautions.extend(self.find("backlight").filter(|_| !self.is_oled).map(|_| SWITCH));
        cautions.extend(self.header_caution());
        cautions.extend(self.board.caution.as_deref());
        cautions
    }

    /// For a module on wires of its own.
    fn loose_cautions(&self) -> Vec<&'static str> {
        let mut cautions = match (self.is_read, self.is_oled) {
            (false, false) => vec![GROUND_RW, BUFFER],
            (false, true) => vec![GROUND_RW, OLED_BUFFER],
            (true, false) => vec![READ_LOOSE, PULL_RW, BUFFER_READ],
            (true, true) => vec![READ_LOOSE, PULL_RW, OLED_BUFFER_READ],
        };
        let is_usual = self.connector == Connector::Usual && !self.is_oled;
        cautions.extend([if is_usual { SWAPPED_SUPPLY } else { OTHER_ORDER }, POWER]);
        cautions.extend(if self.is_oled { &[OLED_OPEN, PULL_E][..] } else { &[CONTRAST, PULL_E, BACKLIGHT] });
        cautions
    }

    /// For header pins whose names could be taken for their positions.
    fn header_caution(&self) -> Option<&'static str> {
        let pads = || self.connections.iter().map(|connection| &connection.pin.pad);
        let is_bare_number = |pad: &Pad| self.board.header_pin(pad) == Some(&pad.0) && pad.0.parse::<u16>().is_ok();
        if pads().any(is_bare_number) {
            Some(PAD_NAMES)
        } else {
            pads().any(|pad| self.board.position_of(pad).is_some()).then_some(POSITIONS)
        }
    }

    /// The same as a list in plain text or Markdown.
    pub fn advice(&self) -> String {
        self.cautions().iter().map(|caution| format!("- {caution}\n")).collect()
    }
}
