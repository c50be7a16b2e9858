//! Cheap ways to notice that an up-counter has reached a value.
//!
//! A counter that starts at zero first has all of a number's one bits set when it equals that
//! number. So a comparison needs only those bits, the *tap*, and where a range of counts will
//! do, the one with the fewest ones costs the least logic.

/// The count in `least..=most` with the fewest one bits; of those, the lowest.
pub fn cheapest(least: u64, most: u64) -> u64 {
    (0..48)
        .map(|zeros| least.next_multiple_of(1 << zeros))
        .filter(|&count| count <= most)
        .min_by_key(|&count| (count.count_ones(), count))
        .unwrap_or(least)
}

/// Ones in every bit that a counter needs to reach `most`. Masking a wide register with this
/// where it is read lets synthesis drop the rest of it.
pub fn mask(most: u64) -> u64 {
    (most + 1).next_power_of_two() - 1
}

/// A run of counts that share their upper bits, so that the lower ones need no comparing.
#[derive(Clone, Copy, Debug)]
pub struct Window {
    pub first: u64,
    /// A power of two that divides `first`.
    pub length: u64,
}

impl Window {
    /// The longest window within `least..=most`, if that range is not empty.
    pub fn within(least: u64, most: u64) -> Option<Window> {
        (0..16)
            .rev()
            .map(|bits| Window { first: least.next_multiple_of(1 << bits), length: 1 << bits })
            .find(|window| window.last() <= most)
    }

    pub fn last(self) -> u64 {
        self.first + self.length - 1
    }

    /// The bits to compare with `first` in a counter that goes up to `most`.
    pub fn mask(self, most: u64) -> u64 {
        mask(most) & !(self.length - 1)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn cheapest_agrees_with_trying_every_count() {
        for least in 0..200_u64 {
            for most in least..least + 70 {
                let best = (least..=most).min_by_key(|count| count.count_ones()).unwrap();
                assert_eq!(cheapest(least, most), best);
            }
        }
    }
}
