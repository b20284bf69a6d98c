//! The records that a group must have, going by the formula for its kind.

use super::records::Form;
use crate::formats::visart::model::{Axes, Data, Group, Kind, Type};
use crate::formats::visart::receiver::Receiver;

/// The values of a group: for each component or direction, one run of values of one type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Layout {
    pub has_specification: bool,
    pub of: Type,
    pub runs: usize,
    pub lengths: [u64; 3],
    pub form: Form,
}

/// What one data record holds.
#[derive(Clone, Copy)]
pub struct Slot {
    pub run: usize,
    /// The place in the run of the record's first value, from 0.
    pub first: u64,
    pub count: u64,
}

impl Layout {
    /// `None` where something that the layout depends on is wrong or unknown.
    pub fn of(group: &Group, receiver: &impl Receiver, form: Form) -> Option<Self> {
        let no_data = Self::empty(form);
        let has_specification = matches!(group.kind, Kind::Field | Kind::Series);
        let of = match (group.kind, group.data()) {
            (Kind::Problem, _) => {
                return Some(Self {
                    of: Type::Character,
                    runs: 2,
                    lengths: [10; 3],
                    ..no_data
                });
            }
            (Kind::File | Kind::Origin | Kind::Cycle, _) => return Some(no_data),
            (_, Some(Data::Absent)) => {
                return Some(Self {
                    has_specification: has_specification && group.records.value != 0,
                    ..no_data
                });
            }
            (_, Some(Data::Present(of))) => of,
            (_, None) => return None,
        };
        let length = u64::try_from(receiver.count_of(group)?.value).ok()?;
        let runs = match group.kind {
            Kind::Reference => receiver.dimension()?,
            Kind::Times => 1,
            _ => usize::try_from(group.components()?.value)
                .ok()
                .filter(|&runs| runs <= 3)?
                .max(1),
        };
        // An empty list is written as one empty record, or not at all.
        let is_left_out = length == 0 && group.records.value == i64::from(has_specification);
        Some(Self {
            has_specification,
            of,
            runs: if is_left_out { 0 } else { runs },
            lengths: [length; 3],
            form,
        })
    }

    /// The layout of group 4, in which `listed` directions have coordinates.
    pub fn of_axes(axes: &Axes, listed: usize, form: Form) -> Self {
        let lengths = axes.counts.map(|count| count.value.max(0) as u64);
        Self {
            runs: listed,
            lengths,
            ..Self::of_bare_specification(form)
        }
    }

    pub fn of_bare_specification(form: Form) -> Self {
        Self {
            has_specification: true,
            ..Self::empty(form)
        }
    }

    fn empty(form: Form) -> Self {
        Self {
            has_specification: false,
            of: Type::Real,
            runs: 0,
            lengths: [0; 3],
            form,
        }
    }

    /// The record count m.
    pub fn records(&self) -> u64 {
        u64::from(self.has_specification)
            + (0..self.runs).map(|run| self.records_of(run)).sum::<u64>()
    }

    pub fn records_of(&self, run: usize) -> u64 {
        self.lengths[run]
            .div_ceil(self.form.per_record(self.of))
            .max(1)
    }

    /// Whether a blank record can be data.
    pub fn admits_blanks(&self) -> bool {
        self.runs > 0
            && (self.lengths[0] == 0 || self.of == Type::Character && self.form == Form::Formatted)
    }

    /// What each record holds, from the data record numbered `first` (from 0) on.
    pub fn slots(self, first: u64) -> impl Iterator<Item = Slot> {
        let per_record = self.form.per_record(self.of);
        let mut skipped = first;
        (0..self.runs).flat_map(move |run| {
            let records = skipped..self.records_of(run);
            skipped = skipped.saturating_sub(records.end);
            records.map(move |record| {
                let first = record * per_record;
                Slot {
                    run,
                    first,
                    count: per_record.min(self.lengths[run] - first),
                }
            })
        })
    }
}
