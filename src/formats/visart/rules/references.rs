//! Subgroups and the reference group that they follow.

use std::collections::BTreeMap;

use super::grid::Grid;
use super::indices::IndexList;
use super::release::Declared;
use super::{has_room, indicators};
use crate::finding::{Draft, Sink};
use crate::formats::visart::ORPHAN_SUBGROUP;
use crate::formats::visart::model::{At, Group, Kind, Name, Number};

#[derive(Default)]
pub struct References {
    current: Current,
    /// The list of the current reference group, if that is in a body packet.
    list: Option<IndexList>,
    /// The lists of the head packet, which body packets may borrow until the file ends.
    head_lists: BTreeMap<Key, IndexList>,
}

/// Whether a group is subdivided, and its name.
type Key = (bool, Name);

#[derive(Default)]
enum Current {
    #[default]
    None,
    Known {
        group: Box<Group>,
        /// `None` if the number of values is in doubt.
        count: Option<Number>,
        /// Whether its cells are those of a list in the head packet.
        in_head: bool,
    },
    /// It could not be read, or its absence has been reported.
    Lost,
}

impl References {
    pub fn begin(&mut self, group: &Group, grid: &Grid, release: &Declared, sink: &mut Sink) {
        match group.kind {
            Kind::Reference | Kind::Times => {
                self.close(sink);
                let count = group.count().filter(|count| count.value >= 0);
                self.current = Current::Known {
                    group: Box::new(*group),
                    count,
                    in_head: group.belongs_in_head(),
                };
            }
            Kind::Subgroup => {
                let field = group.slots[0];
                let location = indicators::location(group, field, grid, release, sink);
                if let Some(list) = self.current_list() {
                    list.used_at(location.map(|location| At::new(location, field.span)));
                }
            }

            _ => {}
        }
    }

    pub fn count_for(&self, subgroup: &Group) -> Option<Number> {
        match &self.current {
            Current::Known { group, count, .. } if governs(group, subgroup) => *count,
            _ => None,
        }
    }

    /// Lets a reference group without data stand for its full group.
    pub fn borrow(&mut self, group: &Group, has_full_group: bool) {
        match &mut self.current {
            _ if group.kind != Kind::Reference => {}
            Current::Known { in_head, .. } if has_full_group => *in_head = true,
            _ => self.doubt_count(),
        }
    }

    pub fn doubt_count(&mut self) {
        if let Current::Known { count, .. } = &mut self.current {
            *count = None;
        }
    }

    pub fn keep(&mut self, list: Option<IndexList>, sink: &mut Sink) {
        match list {
            Some(list) if !list.group.belongs_in_head() => self.list = Some(list),
            Some(list) if has_room(self.head_lists.len(), list.group.key, sink) => {
                if let Some(namesake) = self.head_lists.insert(key(&list.group), list) {
                    namesake.report(sink);
                }
            }
            _ => {}
        }
    }

    /// Ends the current reference group.
    pub fn close(&mut self, sink: &mut Sink) {
        if let Some(list) = self.list.take() {
            list.report(sink);
        }
        self.current = Current::None;
    }

    pub fn lose(&mut self, sink: &mut Sink) {
        self.close(sink);
        self.current = Current::Lost;
    }

    pub fn finish(&mut self, is_whole: bool, sink: &mut Sink) {
        for list in self.head_lists.values_mut().chain(&mut self.list) {
            if !is_whole {
                // Its subgroups may lie in what was not read.
                list.used_at(None);
            }
            list.report(sink);
        }
    }

    fn current_list(&mut self) -> Option<&mut IndexList> {
        match &self.current {
            Current::Known {
                group,
                in_head: true,
                ..
            } => self.head_lists.get_mut(&key(group)),
            _ => self.list.as_mut(),
        }
    }

    /// The number of the reference group that a subgroup needs and does not follow.
    pub fn missing_before(&self, subgroup: &Group) -> Option<i64> {
        match &self.current {
            Current::Known { group, .. } if governs(group, subgroup) => None,
            Current::Lost => None,
            _ => subgroup.reference(),
        }
    }

    /// The reference group that came last.
    pub fn last(&self) -> Option<&Group> {
        match &self.current {
            Current::Known { group, .. } => Some(group),
            _ => None,
        }
    }

    pub fn report_orphan(&self, subgroup: &Group, due: i64, sink: &mut Sink) {
        let last = self.last();
        sink.report(ORPHAN_SUBGROUP, || {
            Draft::new(
                subgroup.key,
                format!(
                    "{subgroup} follows no group {due} in its packet, so its values belong nowhere"
                ),
            )
            .related_all(last.map(|last| {
                (
                    last.key,
                    format!("the last reference group is a group {}", last.number.value),
                )
            }))
            .help(match subgroup.kind {
                Kind::Series => format!("write the group {due} with the times before it"),
                _ => format!(
                    "write the group {due} before it; one without data can stand for a list in \
                     the other kind of packet"
                ),
            })
        });
    }
}

/// Head and body numbers count alike, since a group in the wrong packet has its own finding.
fn governs(reference: &Group, subgroup: &Group) -> bool {
    (reference.kind == Kind::Times) == (subgroup.kind == Kind::Series)
        && reference.is_subdivided() == subgroup.is_subdivided()
}

fn key(group: &Group) -> Key {
    (group.is_subdivided(), group.name.value)
}
