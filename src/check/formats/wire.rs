//! A waveform's signals by name, and their bits.

use std::str::FromStr;

/// One bit of one signal; position 0 is the rightmost in the file.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Tap {
    pub signal: usize,
    pub position: u32,
}

/// A signal of the waveform, or some of its bits.
#[derive(Clone)]
pub struct Wire {
    pub scope: String,
    pub name: String,
    /// The length of the start of `name` that a whole set of pins shares, as in LCMRS.
    pub shared_prefix: usize,
    signal: usize,
    /// The numbers of its bits as declared, lowest first, and of the rightmost bit in the file.
    numbers: std::ops::RangeInclusive<i64>,
    rightmost: i64,
    /// Only some bits of the signal, or one bit with a number of its own.
    partial: bool,
}

impl Wire {
    /// `index` is the numbers of its leftmost and rightmost bits, if it declares them.
    pub fn new(path: &str, name: &str, signal: usize, width: u32, index: Option<(i64, i64)>) -> Wire {
        // An ILA keeps the whole path in the name; but R/W is no path.
        let name =
            name.rsplit_once('/').filter(|_| !name.to_lowercase().ends_with("r/w")).map_or(name, |(_, name)| name);
        let (left, rightmost) = index.unwrap_or((i64::from(width) - 1, 0));
        Wire {
            scope: path.strip_suffix(name).unwrap_or_default().to_owned(),
            name: name.to_owned(),
            shared_prefix: 0,
            signal,
            numbers: left.min(rightmost)..=left.max(rightmost),
            rightmost,
            partial: width == 1 && index.is_some(),
        }
    }

    pub fn with_prefix(&self, shared_prefix: usize) -> Wire {
        Wire { shared_prefix, ..self.clone() }
    }

    pub fn depth(&self) -> usize {
        self.scope.matches(['.', '/']).count()
    }

    /// It is declared as in `[0:7]`, so that the last digit of a literal lands in its highest bit.
    pub fn ascends(&self) -> bool {
        self.rightmost != *self.numbers.start()
    }

    /// Each of its bits as a wire, from the lowest number up.
    pub fn bits(&self) -> impl Iterator<Item = Wire> {
        self.numbers.clone().map(|n| Wire { numbers: n..=n, partial: self.partial || self.width() > 1, ..self.clone() })
    }

    pub fn width(&self) -> usize {
        (self.numbers.end() - self.numbers.start() + 1) as usize
    }

    /// Its bits, from the lowest number up.
    pub fn taps(&self) -> Vec<Tap> {
        self.numbers.clone().map(|n| Tap { signal: self.signal, position: n.abs_diff(self.rightmost) as u32 }).collect()
    }

    /// Its name as `--map` takes it.
    pub fn path(&self) -> String {
        match (self.partial, self.numbers.start(), self.numbers.end()) {
            (false, ..) => format!("{}{}", self.scope, self.name),
            (true, low, high) if low == high => format!("{}{}[{low}]", self.scope, self.name),
            (true, low, high) => format!("{}{}[{high}:{low}]", self.scope, self.name),
        }
    }

    /// This wire, or the part of it, that `typed` names by the end of its path.
    pub fn select(&self, typed: &str, exact: bool) -> Option<Wire> {
        let named = |typed: &str| {
            let path = format!("{}{}", self.scope, self.name);
            let ends = ['.', '/'].iter().any(|mark| {
                format!(".{path}").to_lowercase().ends_with(&format!("{mark}{}", typed.trim().to_lowercase()))
            });
            if exact { path == typed.trim() } else { ends }
        };
        if named(typed) {
            return Some(self.clone());
        }
        let (name, high, low) = split_range::<i64>(typed)?;
        let inside = named(name) && self.numbers.contains(&high) && self.numbers.contains(&low);
        inside.then(|| Wire { numbers: low.min(high)..=low.max(high), partial: true, ..self.clone() })
    }
}

/// The name, and the numbers on the left and the right, in `db[7:4]` or `db[3]`.
pub fn split_range<N: FromStr>(text: &str) -> Option<(&str, N, N)> {
    let (name, range) = text.strip_suffix(']')?.rsplit_once('[')?;
    let (left, right) = range.split_once(':').unwrap_or((range, range));
    Some((name, left.trim().parse().ok()?, right.trim().parse().ok()?))
}

/// Up to a screenful of `wires`, for a message.
pub fn list(wires: &[Wire]) -> String {
    let lines: String = wires.iter().take(24).map(|wire| format!("\n  {}", wire.path())).collect();
    match wires.len().saturating_sub(24) {
        0 => lines,
        more => format!("{lines}\n  and {more} more"),
    }
}
