//! The ports of a core that is built for an I2C backpack.

use super::parts::purpose;
use rust_hdl::prelude::*;

purpose!("the two wires.");

/// Gives the bus of a core whose [`Config::backpack`](crate::Config::backpack) is set.
///
/// Such a core keeps its Rust fields, but its `lcd_db_o` and `lcd_db_i` carry the I2C link, and its
/// other `lcd_` outputs stay still. Join those two to this block's, and give SCL and SDA open-drain pads.
#[derive(LogicBlock, Default)]
pub struct BackpackPins {
    /// From the core.
    pub lcd_db_o: Signal<In, Bits<4>>,
    /// To the core.
    pub lcd_db_i: Signal<Out, Bits<4>>,

    /// High pulls SCL low.
    pub i2c_scl_oe: Signal<Out, Bit>,
    /// High pulls SDA low.
    pub i2c_sda_oe: Signal<Out, Bit>,
    /// The SDA pad; asynchronous.
    pub i2c_sda_i: Signal<In, Bit>,
    /// Switches the backlight off. The terminal ignores it, and follows its own commands.
    pub backlight_off: Signal<In, Bit>,
    purpose: Purpose,
}

impl Logic for BackpackPins {
    #[hdl_gen]
    fn update(&mut self) {
        self.i2c_scl_oe.next = self.lcd_db_o.val().get_bit(0);
        self.i2c_sda_oe.next = self.lcd_db_o.val().get_bit(1);
        self.lcd_db_i.next =
            (bit_cast::<4, 1>(self.backlight_off.val().into()) << 1) | bit_cast::<4, 1>(self.i2c_sda_i.val().into());
    }
}
