//! The rules that look at values as they stream past.

use super::axis::AxisWatch;
use super::corners::Corners;
use super::indices::IndexWatch;
use super::lattice::Holes;
use super::time::TimeWatch;
use crate::formats::visart::model::At;
use crate::formats::visart::receiver::Watch;

pub enum Watcher {
    Axes(Box<AxisWatch>),
    Indices(Box<IndexWatch>),
    Times(Box<TimeWatch>),
    Corners(Box<Corners>),
    Holes(Box<Holes>),
}

impl Watch for Watcher {
    #[inline]
    fn see(&mut self, run: usize, index: u64, value: At<f64>) {
        match self {
            Self::Axes(watch) => watch.see(run, index, value),
            Self::Indices(watch) => watch.see(run, index, value.map(|index| index as i64)),
            Self::Times(watch) => watch.see(index, value),
            Self::Corners(corners) => corners.see(run, index, value),
            Self::Holes(holes) => holes.see(value.value),
        }
    }

    fn judges_non_finite(&self) -> bool {
        matches!(self, Self::Axes(_) | Self::Corners(_))
    }
}

/// The first of some like cases, and their number.
pub struct Cases<T> {
    pub first: Option<T>,
    pub count: u64,
}

impl<T> Cases<T> {
    pub fn add(&mut self, case: T) {
        self.first.get_or_insert(case);
        self.count += 1;
    }

    /// What a message about the first case ends in.
    pub fn others(&self) -> String {
        match self.count {
            0 | 1 => String::new(),
            count => format!(" (the first of {count} in this group)"),
        }
    }
}

impl<T> Default for Cases<T> {
    fn default() -> Self {
        Self {
            first: None,
            count: 0,
        }
    }
}
