//! Where values lie in relation to the cells (table 4.3.6).

use std::ops::RangeInclusive;

/// A location indicator that follows the table's pattern.
///
/// Its tens name the inner hulls and its units the outer ones, each as a sum of 1 for i, 2 for j
/// and 4 for k. Higher digits leave cells out, two digits for each direction.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Location(i64);

impl Location {
    pub const CENTRES: Self = Self(0);
    pub const CORNERS: Self = Self(99);
    const CENTRES_AND_HULL: Self = Self(88);

    /// Those that give different numbers of values.
    pub const DISTINCT: [Self; 6] = [
        Self::CENTRES,
        Self(11),
        Self(22),
        Self(44),
        Self::CENTRES_AND_HULL,
        Self::CORNERS,
    ];

    pub fn new(code: i64) -> Option<Self> {
        let follows_pattern = match code {
            100..100_000_000 => matches!(code % 100, 0 | 1 | 2 | 4 | 10 | 20 | 40),
            -99 | -88 | 88 | 99 => true,
            -77..=77 => code.abs() % 10 < 8,
            _ => false,
        };
        follows_pattern.then_some(Self(code))
    }

    pub fn code(self) -> i64 {
        self.0
    }

    /// Whether one cell may have several places, so that a list names it more than once.
    pub fn repeats_cells(self) -> bool {
        self.0 < 0 || self.named_hulls().count_ones() > 1
    }

    /// Whether the indicator says something about this direction in particular.
    pub fn names(self, direction: usize) -> bool {
        self.named_hulls() >> direction & 1 == 1 || self.left_out(direction) > 0
    }

    /// The cells of a direction that have no value.
    pub fn left_out(self, direction: usize) -> i64 {
        let digits = self.0 / [100, 10_000, 1_000_000][direction] % 100;
        digits / 10 + digits % 10
    }

    /// The indices of a direction with this many cells (section 2.1.5).
    pub fn indices(self, direction: usize, cells: i64) -> RangeInclusive<i64> {
        match self.base() {
            88 => 0..=cells.saturating_add(1),
            99 => 0..=cells,
            _ => 1 - (self.named_hulls() >> direction & 1)..=cells,
        }
    }

    /// The number of values along a direction, where the description settles it.
    pub fn values(self, direction: usize, cells: i64) -> Option<i64> {
        let more = match self.base() {
            _ if self.repeats_cells() => return None,
            88 => 2,
            99 => 1,
            base => ((base / 10) & (base % 10)) >> direction & 1,
        };
        Some(cells.saturating_add(more - self.left_out(direction)).max(0))
    }

    pub fn describe(self) -> &'static str {
        match self.base() {
            _ if self.0 < 0 => "the hull of the mesh",
            0 => "cell centres",
            88 => "cell centres and the hull of the mesh",
            99 => "grid points",
            _ => "cell faces",
        }
    }

    fn base(self) -> i64 {
        self.0.abs() % 100
    }

    fn named_hulls(self) -> i64 {
        match self.base() {
            88 | 99 => 0,
            base => (base / 10) | (base % 10),
        }
    }
}
