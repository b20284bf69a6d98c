//! Reading a data file once, a window at a time, with the pieces of a window in parallel.

pub mod binary;
mod causes;
mod faults;
pub mod text;
mod windows;

use crate::formats::diadem::run::Placed;
use crate::formats::diadem::statistics::Statistics;

/// How much of a file is in memory at once.
const BYTES_PER_WINDOW: usize = 8 << 20;

/// How the scan of one file is cut up. It depends on the header alone, never on threads.
#[derive(Clone, Copy)]
pub struct Plan {
    bytes_per_piece: usize,
    /// The sections of a channel's outline, if plots are wanted.
    sections: Option<u64>,
    /// Whether binary values are read in the byte order that the header does not name.
    is_reversed: bool,
}

impl Plan {
    pub fn new(channels: usize, figures: bool) -> Self {
        // A piece holds statistics for each channel, so it grows with their number. That keeps
        // the cost of setting them up, and their memory, in proportion to the data.
        const BYTES_PER_CHANNEL: usize = 512;
        const SECTIONS_PER_FILE: usize = 1 << 17;
        let smallest = crate::source::lines::BYTES_PER_PIECE;
        Self {
            bytes_per_piece: channels
                .saturating_mul(BYTES_PER_CHANNEL)
                .clamp(smallest, BYTES_PER_WINDOW),
            sections: figures.then(|| (SECTIONS_PER_FILE / channels.max(1)).clamp(2, 200) as u64),
            is_reversed: false,
        }
    }

    pub fn in_other_byte_order(self) -> Self {
        Self {
            is_reversed: true,
            ..self
        }
    }

    /// The statistics of a channel before its first value.
    fn start(self, Placed { stored, run }: &Placed<'_>) -> Statistics {
        let stored_forms = |value| match stored.binary_type() {
            Some(binary_type) => binary_type.stored_forms(value),
            None => value..=value,
        };
        Statistics::new(
            stored.no_value.map(stored_forms),
            self.sections.map(|sections| run.length.div_ceil(sections)),
        )
    }
}
