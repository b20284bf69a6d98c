//! Where a channel's values lie in its data file.

use std::ops::Range;

use super::model::Stored;

/// A channel whose place in its file is known.
#[derive(Clone, Copy)]
pub struct Placed<'h> {
    pub stored: &'h Stored<'h>,
    pub run: Run,
}

/// Values at even distances. It counts from 0: in bytes in a binary file, in lines in an ASCII file.
///
/// Sums saturate, so a run that no file could hold ends past every file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Run {
    pub start: u64,
    pub step: u64,
    pub width: u64,
    pub length: u64,
}

impl<'h> Placed<'h> {
    pub fn new(stored: &'h Stored<'h>, stride: u64) -> Self {
        let width = stored.width();
        let run = Run {
            start: (stored.first.value - 1).saturating_mul(width),
            step: stride.saturating_mul(width),
            width,
            length: stored.channel.length.value,
        };
        Self { stored, run }
    }
}

impl Run {
    pub fn position(self, index: u64) -> u64 {
        self.start.saturating_add(index.saturating_mul(self.step))
    }

    /// The place after the last value.
    pub fn end(self) -> u64 {
        self.position(self.length - 1).saturating_add(self.width)
    }

    /// The indices of the values that start in `range`.
    pub fn starting_in(self, range: Range<u64>) -> Range<u64> {
        let before = |place: u64| {
            place
                .saturating_sub(self.start)
                .div_ceil(self.step)
                .min(self.length)
        };
        before(range.start)..before(range.end)
    }

    /// The indices of the values that lie in `range` at least in part.
    pub fn touching(self, range: Range<u64>) -> Range<u64> {
        self.starting_in(range.start.saturating_sub(self.width - 1)..range.end)
    }

    /// How many values a file of this extent holds whole.
    pub fn held_by(self, extent: u64) -> u64 {
        self.starting_in(0..extent.saturating_sub(self.width - 1))
            .end
    }
}
