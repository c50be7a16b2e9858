//! What can be wrong with a screen. docs/check.md explains each.

use serde::Serialize;

/// In a report it is spelt as in `no-answer`.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum CauseId {
    Undriven,
    NoAnswer,
    PinTiming,
    NibbleOrder,
    LowHalf,
    Garbled,
    DataReversed,
    RsESwapped,
    LineStuck,
    EStuckHigh,
    RwHigh,
    NoAck,
    PinMap,
    BacklightOff,
    LostAtPowerOn,
    LostAfterClear,
    LostWhileBusy,
    BenchTooFast,
    ETooShort,
    BusyStuck,
    NeverInitialised,
    EndsEarly,
    NoText,
    NibblePhase,
    BusWidth,
    /// A driver for eight lines is wired to four.
    #[serde(rename = "bus-width")]
    HalfBytes,
    OneLineMode,
    FourLinesOff,
    DisplayOff,
    StillInCgram,
    RowAddress,
    OffScreen,
    EntryMode,
    Flicker,
    NotRomText,
}

impl CauseId {
    /// The driver's text, though sent, does not reach the chip as text.
    pub fn is_miswiring(self) -> bool {
        use CauseId::*;
        matches!(self, Undriven | DataReversed | LineStuck | LowHalf | NibbleOrder | PinTiming)
    }

    pub fn is_lost_write(self) -> bool {
        matches!(self, CauseId::LostAtPowerOn | CauseId::LostAfterClear | CauseId::LostWhileBusy)
    }
}
