//! Labels.

use super::{NO_VALUE, Placed};
use crate::content::fit::Cell;
use crate::content::template::coder::Coder;
use crate::content::template::field::Scale;
use crate::hdl::panel::Store;
use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, ToPrimitive, Zero};

impl Placed {
    /// The scale only rises or only falls, so each label belongs to one span of values.
    /// From the top span down, the first whose start is reached mutes the rest.
    pub(super) fn labels(&self, coder: &mut Coder, labels: &[Vec<Cell>], scale: &Scale) {
        let ((least, mut top), count) = (self.kind.range(), BigInt::from(labels.len()));
        // Every number below the labels is one case, and so is every number above them.
        let case = |value: i64| scale.of(value).round().to_integer().clamp((-1).into(), count.clone());
        while top >= least && !coder.is_over() {
            let (label, half) = (case(top), BigRational::new(1.into(), 2.into()));
            let mut start = least;
            if !scale.factor.is_zero() && case(least) != label {
                let edge = if scale.factor.is_positive() { -half } else { half } + &label;
                start = ((edge - &scale.offset) / &scale.factor).ceil().to_integer().to_i64().expect("it is in range");
                // A value that is exactly halfway may round to either side.
                start += i64::from(case(start) != label);
            }
            let codes =
                label.to_usize().and_then(|label| labels.get(label)).map(|label| label.iter().map(|cell| cell.code));
            coder.at_least(self.kind, self.kind.rank(self.kind.pattern(start)));
            coder.run(self.row, self.col, &codes.map_or(vec![NO_VALUE; self.width], Iterator::collect));
            coder.keep(Store::Mute);
            top = start - 1;
        }
    }
}
