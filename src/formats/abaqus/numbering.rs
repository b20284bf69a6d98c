//! From the number of a node or an element to the record that holds.

use std::collections::HashMap;

use super::model::Records;
use crate::finding::Habit;
use crate::mesh::Health;
use crate::mesh::names::{NAMELESS, NameIndex};

pub struct Numbering {
    /// Its repeats are the [`Self::conflicts`], if those are few enough to be slips.
    pub index: NameIndex,
    /// The earlier and the later record of each number that one keyword line gives two contents.
    pub conflicts: Vec<(usize, usize)>,
    /// The same for each other repeat.
    pub redefined: Vec<(usize, usize)>,
    /// Whether a record has lost its number, so that a missing one may be that.
    pub is_doubtful: bool,
}

impl Numbering {
    pub fn of<P>(records: &Records<'_, P>, is_same: impl Fn(usize, usize) -> bool) -> Self {
        let (numbers, health) = (&records.table.names, &records.table.health);
        let mut index = NameIndex::of(numbers);
        let (mut conflicts, mut redefined, mut latest) = (Vec::new(), Vec::new(), HashMap::new());
        let mut holding = if index.repeats.is_empty() {
            Vec::new()
        } else {
            numbers.clone()
        };
        for (first, later) in index.repeated() {
            // A faulty record has had its finding, and what it starts with may be no number of its own.
            if health[later] == Health::Broken {
                holding[later] = NAMELESS;
                continue;
            }
            let earlier = latest.insert(first, later).unwrap_or(first);
            let is_conflict = records.block_of(later).records.contains(&earlier)
                && health[earlier].max(health[later]) == Health::Sound
                && !is_same(earlier, later);
            if is_conflict {
                &mut conflicts
            } else {
                &mut redefined
            }
            .push((earlier, later));
        }
        if !index.repeats.is_empty() {
            let many = conflicts
                .iter()
                .filter(|_| conflicts.len() > Habit::MOST_SLIPS);
            redefined
                .iter()
                .chain(many)
                .for_each(|&(earlier, _)| holding[earlier] = NAMELESS);
            index = NameIndex::of(&holding);
        }
        Self {
            index,
            is_doubtful: !conflicts.is_empty() || numbers.contains(&NAMELESS),
            conflicts,
            redefined,
        }
    }
}
