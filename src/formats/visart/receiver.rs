//! Whom the parser hands a file to, group by group, since no model could hold it whole.

use std::fmt::Display;

use super::model::{At, Axes, Group, Name, Number, Part, Probe, Release, UnknownGroup};
use crate::finding::{Draft, Sink};
use crate::source::Span;

/// For each group the parser calls [`Self::begin`], then the method for its specification record,
/// then [`Self::watcher`] and [`Self::watched`] around its values, then [`Self::end`].
pub trait Receiver {
    type Watcher: Watch;
    type ExpectedValues: ExpectedCount;

    fn release(&self) -> Release;

    /// The dimension of the mesh or point set.
    fn dimension(&self) -> Option<usize>;

    /// The field that gives a group's number of values: its own, or its reference group's.
    fn count_of(&self, group: &Group) -> Option<Number>;

    /// The next of groups 0 to 4, if not all have come.
    fn group_due(&self) -> Option<i64>;

    /// Judges a key record, or gives the finding for a mandatory group that is missing.
    fn begin(&mut self, group: &Group, sink: &mut Sink) -> Result<KeyRecord, Box<Draft>>;

    /// Judges the specification record of group 4. Tells how many directions list coordinates.
    fn axes(&mut self, axes: &Axes, sink: &mut Sink) -> Option<usize>;

    /// Judges the part of the mesh that a group covers, and tells how many values that takes.
    fn part(&mut self, group: &Group, part: &Part, sink: &mut Sink)
    -> Option<Self::ExpectedValues>;

    fn probe(&mut self, group: &Group, probe: &Probe, sink: &mut Sink);

    /// What wants to see the values of a group, if anything.
    fn watcher(&mut self, group: &Group, sink: &mut Sink) -> Option<Self::Watcher>;

    /// Judges the values of a group, all of which have been seen.
    fn watched(&mut self, group: &Group, watcher: Self::Watcher, sink: &mut Sink);

    /// `is_counted` tells whether the group holds as many values as it announces.
    fn end(&mut self, group: &Group, is_counted: bool, sink: &mut Sink);

    /// Takes note of a group whose number VISART does not define.
    fn unknown_group(&mut self, group: UnknownGroup, sink: &mut Sink);

    /// Takes note of a reported line that may have been a key record.
    fn lose_line(&mut self);

    /// Takes note of a group that could not be read, so that its absence causes no finding.
    fn lose_group(&mut self, number: Option<i64>, name: Option<Name>, sink: &mut Sink);

    /// `is_whole` tells whether the file was read to its end.
    fn finish(&mut self, is_whole: bool, sink: &mut Sink);
}

/// What the rules make of a key record.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum KeyRecord {
    Sound,
    /// A count or type has been reported.
    Flawed,
    /// Its number may be mistyped, so nothing more is checked of the group.
    Misplaced,
}

/// Looks at values as they stream past.
pub trait Watch {
    /// Takes the value at `index` (from 0) of a component or direction.
    fn see(&mut self, run: usize, index: u64, value: At<f64>);

    /// NaN in the coordinates of a mesh is worse than in field data, and has a rule of its own.
    fn judges_non_finite(&self) -> bool;
}

/// How many values the mesh asks of a group. It displays as the reason for that number.
pub trait ExpectedCount: Display {
    fn count(&self) -> u64;

    /// Whether the number depends on the size of the mesh in every direction.
    fn is_whole_mesh(&self) -> bool;

    /// The fields from which the number follows.
    fn sources(&self) -> Vec<(Span, String)>;

    /// Another location that takes this many values.
    fn location_for(&self, count: i64) -> Option<i64>;
}
