//! Times and frequencies, and the one place where a time becomes clock cycles.

use anyhow::{Error, Result, bail, ensure};
use std::fmt;
use std::ops::{Add, Mul, Sub};
use std::str::FromStr;

const PS_PER_SECOND: u128 = 1_000_000_000_000;

/// A duration, or a moment counted from power-on, exact to a picosecond.
///
/// Arithmetic saturates: at zero, and at about 213 days.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Time(u64);

impl Time {
    /// No time at all; also the moment of power-on.
    pub const ZERO: Time = Time(0);

    /// So many picoseconds.
    pub const fn ps(ps: u64) -> Time {
        Time(ps)
    }

    /// So many nanoseconds.
    pub const fn ns(ns: u64) -> Time {
        Time(ns.saturating_mul(1_000))
    }

    /// So many microseconds.
    pub const fn us(us: u64) -> Time {
        Time(us.saturating_mul(1_000_000))
    }

    /// So many milliseconds.
    pub const fn ms(ms: u64) -> Time {
        Time(ms.saturating_mul(1_000_000_000))
    }

    /// This time in picoseconds.
    pub const fn as_ps(self) -> u64 {
        self.0
    }

    /// This time in whole nanoseconds, rounded down.
    pub const fn as_ns(self) -> u64 {
        self.0 / 1_000
    }
}

impl Add for Time {
    type Output = Time;
    fn add(self, other: Time) -> Time {
        Time(self.0.saturating_add(other.0))
    }
}

impl Sub for Time {
    type Output = Time;
    fn sub(self, other: Time) -> Time {
        Time(self.0.saturating_sub(other.0))
    }
}

impl Mul<u64> for Time {
    type Output = Time;
    fn mul(self, factor: u64) -> Time {
        Time(self.0.saturating_mul(factor))
    }
}

impl fmt::Display for Time {
    /// Rounds down, so that a time just short of a limit never prints as the limit.
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (scale, unit) = match self.0 {
            1_000_000_000_000.. => (1_000_000_000_000, "s"),
            1_000_000_000.. => (1_000_000_000, "ms"),
            1_000_000.. => (1_000_000, "us"),
            _ => (1_000, "ns"),
        };
        f.pad(&format!("{} {unit}", decimal(self.0 / (scale / 1_000), 3)))
    }
}

impl FromStr for Time {
    type Err = Error;

    /// Reads `450ns`, `53 us` or `4.1ms`, rounding up to a whole nanosecond.
    fn from_str(text: &str) -> Result<Time> {
        let ns = match quantity(text).as_ref().map(|(n, unit)| (*n, unit.as_str())) {
            Some((n, "ns")) => n,
            Some((n, "us" | "µs" | "μs")) => n * 1e3,
            Some((n, "ms")) => n * 1e6,
            Some((n, "s")) => n * 1e9,
            Some((0.0, "")) => 0.0,
            _ => bail!("{text:?} is not a time; write a number and ns, us, ms or s, as in 53us"),
        };
        ensure!(ns <= 86_400e9, "{text:?} is longer than a day; give a shorter time");
        Ok(Time(((ns * 1e3).round() as u64).next_multiple_of(1_000)))
    }
}

/// A clock or oscillator frequency, in whole hertz.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Frequency(u64);

impl Frequency {
    /// So many hertz; zero counts as one.
    pub const fn hz(hz: u64) -> Frequency {
        Frequency(if hz == 0 { 1 } else { hz })
    }

    /// So many kilohertz.
    pub const fn khz(khz: u64) -> Frequency {
        Frequency::hz(khz.saturating_mul(1_000))
    }

    /// So many megahertz.
    pub const fn mhz(mhz: u64) -> Frequency {
        Frequency::hz(mhz.saturating_mul(1_000_000))
    }

    /// This frequency in hertz.
    pub const fn as_hz(self) -> u64 {
        self.0
    }

    /// The fewest cycles that last at least `time`.
    pub fn cycles(self, time: Time) -> u64 {
        (u128::from(time.0) * u128::from(self.0)).div_ceil(PS_PER_SECOND) as u64
    }

    /// How long `cycles` cycles last, rounded down.
    pub fn time(self, cycles: u64) -> Time {
        let ps = u128::from(cycles) * PS_PER_SECOND / u128::from(self.0);
        Time(u64::try_from(ps).unwrap_or(u64::MAX))
    }
}

impl fmt::Display for Frequency {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (places, unit) = match self.0 {
            1_000_000.. => (6, "MHz"),
            1_000.. => (3, "kHz"),
            _ => (0, "Hz"),
        };
        f.pad(&format!("{} {unit}", decimal(self.0, places)))
    }
}

impl FromStr for Frequency {
    type Err = Error;

    /// Reads `100MHz`, `12 mhz`, `33.333M`, `270k`, `1e6` or `50_000_000`.
    fn from_str(text: &str) -> Result<Frequency> {
        let hz = match quantity(text).as_ref().map(|(n, unit)| (*n, unit.trim_end_matches("hz"))) {
            Some((n, "")) => n,
            Some((n, "k")) => n * 1e3,
            Some((n, "m")) => n * 1e6,
            Some((n, "g")) => n * 1e9,
            _ => bail!("{text:?} is not a frequency; write it like 100MHz, 270kHz or 12e6"),
        };
        ensure!((1.0..=1e12).contains(&hz), "{text:?} is out of range; write it like 100MHz");
        Ok(Frequency(hz.round() as u64))
    }
}

/// Splits `text` into a number that is not negative and a lower-case unit.
fn quantity(text: &str) -> Option<(f64, String)> {
    let text = text.trim().to_lowercase().replace('_', "");
    let number = text.trim_end_matches(char::is_alphabetic);
    let value: f64 = number.trim().parse().ok()?;
    (value.is_finite() && value >= 0.0).then(|| (value, text[number.len()..].to_owned()))
}

/// `value / 10^places`, without trailing zeros.
fn decimal(value: u64, places: u32) -> String {
    let scale = 10_u64.pow(places);
    let text = format!("{}.{:02$}", value / scale, value % scale, places as usize);
    text.trim_end_matches('0').trim_end_matches('.').to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn frequencies_are_read_as_people_write_them() {
        for (text, hz) in [
            ("100MHz", 100_000_000),
            ("12 mhz", 12_000_000),
            ("33.333M", 33_333_000),
            ("1e6", 1_000_000),
            ("50_000_000", 50_000_000),
            (" 270 kHz ", 270_000),
        ] {
            assert_eq!(text.parse::<Frequency>().unwrap().as_hz(), hz, "{text}");
        }
        for text in ["", "fast", "-1MHz", "0", "inf", "NaN", "1e999", "12ms", "1,5MHz"] {
            assert!(text.parse::<Frequency>().is_err(), "{text}");
        }
    }

    #[test]
    fn times_round_up_when_read_and_down_when_printed() {
        assert_eq!("4.1ms".parse::<Time>().unwrap(), Time::us(4100));
        assert_eq!("53 µs".parse::<Time>().unwrap(), Time::us(53));
        assert_eq!("450.2NS".parse::<Time>().unwrap(), Time::ns(451));
        assert!("53".parse::<Time>().is_err());
        assert_eq!(Time::ps(99_999_999).to_string(), "99.999 us");
        assert_eq!(Time::ms(100).to_string(), "100 ms");
        assert_eq!(Time::ZERO.to_string(), "0 ns");
    }

    #[test]
    fn cycles_round_up() {
        assert_eq!(Frequency::mhz(12).cycles(Time::ns(500)), 6);
        assert_eq!(Frequency::mhz(12).cycles(Time::ns(501)), 7);
        assert_eq!(Frequency::mhz(1).cycles(Time::ns(20)), 1);
    }
}
