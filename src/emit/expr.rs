//! Expressions in which every value has an exact width, and both operands of an operator the same.
//!
//! That leaves neither language anything to widen, so each means what the Rust means.

/// An index into `Netlist::signals`.
pub type SignalId = usize;

/// What a literal is called.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Label {
    /// A state of an enum.
    State { kind: String, name: String },
    /// A count that stands for a time, and the section that it belongs to.
    Count { section: usize, name: String },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Op {
    And,
    Or,
    Xor,
    Add,
    Sub,
    Eq,
    Ne,
    Lt,
    Ge,
}

impl Op {
    pub fn compares(self) -> bool {
        matches!(self, Op::Eq | Op::Ne | Op::Lt | Op::Ge)
    }

    pub fn is_bitwise(self) -> bool {
        matches!(self, Op::And | Op::Or | Op::Xor)
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Expr {
    Literal {
        value: u64,
        width: usize,
        label: Option<Label>,
    },
    Bits {
        signal: SignalId,
        low: usize,
        width: usize,
    },
    /// The top bits come first.
    Join(Vec<Expr>),
    Not(Box<Expr>),
    Binary(Op, Box<Expr>, Box<Expr>),
}

pub fn ones(width: usize) -> u64 {
    u64::MAX.checked_shr(64 - width.min(64) as u32).unwrap_or(0)
}

pub fn bit_length(value: u64) -> usize {
    (64 - value.leading_zeros()) as usize
}

impl Expr {
    pub fn number(value: u64, width: usize) -> Expr {
        Expr::Literal { value: value & ones(width), width, label: None }
    }

    pub fn binary(op: Op, left: Expr, right: Expr) -> Expr {
        Expr::Binary(op, Box::new(left), Box::new(right))
    }

    pub fn inverted(self) -> Expr {
        Expr::Not(Box::new(self))
    }

    pub fn width(&self) -> usize {
        match self {
            Expr::Literal { width, .. } | Expr::Bits { width, .. } => *width,
            Expr::Join(parts) => parts.iter().map(Expr::width).sum(),
            Expr::Binary(op, ..) if op.compares() => 1,
            Expr::Not(operand) | Expr::Binary(_, operand, _) => operand.width(),
        }
    }

    pub fn value(&self) -> Option<u64> {
        if let Expr::Literal { value, .. } = self { Some(*value) } else { None }
    }

    /// Whether `slice` can take bits from `low` up. Only a sum's upper bits depend on its lower ones.
    pub fn can_slice_from(&self, low: usize) -> bool {
        match self {
            _ if low == 0 => true,
            Expr::Literal { .. } | Expr::Bits { .. } => true,
            Expr::Join(parts) => parts.iter().all(|part| part.width() == 1 || part.can_slice_from(1)),
            Expr::Not(operand) => operand.can_slice_from(low),
            Expr::Binary(op, left, right) => op.is_bitwise() && left.can_slice_from(low) && right.can_slice_from(low),
        }
    }

    /// `width` bits from `low` up, with zeros beyond the top.
    pub fn slice(&self, low: usize, width: usize) -> Expr {
        let own = self.width();
        if low >= own || width == 0 {
            return Expr::number(0, width);
        }
        if low + width > own {
            return Expr::Join(vec![Expr::number(0, low + width - own), self.slice(low, own - low)]);
        }
        match self {
            _ if width == own => self.clone(),
            Expr::Literal { value, label: label @ Some(Label::Count { .. }), .. }
                if low == 0 && bit_length(*value) <= width =>
            {
                Expr::Literal { value: *value, width, label: label.clone() }
            }
            Expr::Literal { value, .. } => Expr::number(value.checked_shr(low as u32).unwrap_or(0), width),
            Expr::Bits { signal, low: base, .. } => Expr::Bits { signal: *signal, low: base + low, width },
            Expr::Join(parts) => {
                let mut top = own;
                let overlap = |part: &Expr| {
                    let bottom = top - part.width();
                    let (from, to) = (low.max(bottom), (low + width).min(std::mem::replace(&mut top, bottom)));
                    (from < to).then(|| part.slice(from - bottom, to - from))
                };
                Expr::Join(parts.iter().filter_map(overlap).collect())
            }
            Expr::Not(operand) => operand.slice(low, width).inverted(),
            Expr::Binary(op, left, right) => {
                assert!(self.can_slice_from(low), "the upper bits of a sum need a wire");
                Expr::binary(*op, left.slice(low, width), right.slice(low, width))
            }
        }
    }

    /// How many of the lower bits can be one, given that for each signal.
    pub fn significant(&self, of_signal: &impl Fn(SignalId) -> usize) -> usize {
        let most = match self {
            Expr::Literal { value, .. } => bit_length(*value),
            Expr::Bits { signal, low, .. } => of_signal(*signal).saturating_sub(*low),
            Expr::Join(parts) => parts.iter().fold(0, |above, part| match above {
                0 => part.significant(of_signal),
                _ => above + part.width(),
            }),
            Expr::Binary(op @ (Op::And | Op::Or | Op::Xor | Op::Add), left, right) => {
                let (left, right) = (left.significant(of_signal), right.significant(of_signal));
                if *op == Op::And { left.min(right) } else { left.max(right) + usize::from(*op == Op::Add) }
            }
            _ => usize::MAX,
        };
        most.min(self.width())
    }

    /// This expression with `change` applied to each of its parts, innermost first.
    pub fn rewritten(&self, change: &impl Fn(Expr) -> Expr) -> Expr {
        change(match self {
            Expr::Literal { .. } | Expr::Bits { .. } => self.clone(),
            Expr::Join(parts) => Expr::Join(parts.iter().map(|part| part.rewritten(change)).collect()),
            Expr::Not(operand) => operand.rewritten(change).inverted(),
            Expr::Binary(op, left, right) => Expr::binary(*op, left.rewritten(change), right.rewritten(change)),
        })
    }

    /// Its literals and its bits of signals.
    pub fn leaves(&self) -> Vec<&Expr> {
        match self {
            Expr::Literal { .. } | Expr::Bits { .. } => vec![self],
            Expr::Join(parts) => parts.iter().flat_map(Expr::leaves).collect(),
            Expr::Not(operand) => operand.leaves(),
            Expr::Binary(_, left, right) => [left.leaves(), right.leaves()].concat(),
        }
    }

    /// Each signal that it reads, and which bits.
    pub fn reads(&self) -> impl Iterator<Item = (SignalId, std::ops::Range<usize>)> {
        self.leaves().into_iter().filter_map(|leaf| match *leaf {
            Expr::Bits { signal, low, width } => Some((signal, low..low + width)),
            _ => None,
        })
    }
}
