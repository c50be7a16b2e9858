//! Bars.

use super::Placed;
use crate::content::template::coder::{Coder, NEITHER, TAKE};
use crate::content::template::look::CELL_COLUMNS;
use crate::content::template::weights::Weights;
use crate::hdl::panel::{Payload, Source, Store};
use num_bigint::BigInt;

impl Placed {
    /// At each cell the ring comes to hold its lit columns less one: negative if blank, else the glyph's number.
    pub(super) fn bar(&self, coder: &mut Coder, weights: &Weights, block: u8) {
        coder.convert(weights);
        if weights.is_signed() {
            self.instead(coder, b' ');
        }
        coder.always_add(&-BigInt::from(CELL_COLUMNS * self.width + 1));
        for place in 0..self.width {
            self.seek(coder, place);
            coder.always_add(&1.into());
            coder.store(Store::Kept, Source::Sign, |_, negative| !negative);
            coder.send(Payload::Data(block));
            coder.always_add(&(CELL_COLUMNS - 1).into());
            coder.test(Source::Sign, TAKE);
            coder.send(Payload::Data(b' '));
            coder.test(Source::Kept, NEITHER);
            coder.send(Payload::Glyph);
        }
    }
}
