//! What the user says about a recording.

use super::pins::Mapping;
use crate::device::{Bus, Config, Frequency, Time};

pub struct ReplayOptions<'a> {
    /// The module; its bus is ignored.
    pub config: Config,
    /// The data lines that are wired, if not left to be inferred.
    pub bus: Option<Bus>,
    pub oscillator: Frequency,
    pub mappings: &'a [Mapping],
    pub sample_period: Option<Time>,
    /// The length of one of the file's time steps, if its header is wrong.
    pub timescale: Option<Time>,
    pub initialised: bool,
}
