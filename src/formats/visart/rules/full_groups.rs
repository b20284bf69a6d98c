//! Groups without data, which stand for a full group in the other kind of packet (appendix B.3).

use std::collections::{BTreeMap, BTreeSet};

use super::has_room;
use crate::finding::{Draft, Sink};
use crate::formats::visart::model::{Group, Name, Number};
use crate::rules::names;
use crate::source::{Span, decode_lossless};
use crate::wording::{count, nearest, quote};

#[derive(Default)]
pub struct FullGroups {
    /// Where each full group gives its length. Part meshes give one name several lengths.
    full: BTreeMap<Key, Span>,
    /// The head packet's groups without data, whose full groups are yet to come.
    waiting: Vec<(Group, Option<Number>)>,
    reported: BTreeSet<Key>,
    /// The names of groups that could not be read; `None` for one whose name is lost too.
    lost: BTreeSet<Option<Name>>,
}

/// The number, name and length of a group. A length that is in doubt is `None`, and fits any.
type Key = (i64, Name, Option<i64>);

impl FullGroups {
    /// Takes note of a group with data.
    pub fn offer(&mut self, group: &Group, length: Option<Number>, sink: &mut Sink) {
        let is_wanted =
            group.counterpart().is_some() && (group.belongs_in_head() || !self.waiting.is_empty());
        if !is_wanted {
            return;
        }
        let key = (
            group.number.value,
            group.name.value,
            length.map(|length| length.value),
        );
        if self.full.contains_key(&key) || has_room(self.full.len(), group.key, sink) {
            self.full
                .entry(key)
                .or_insert(length.map_or(group.key, |length| length.span));
        } else {
            self.lost.insert(None);
        }
    }

    /// Tells whether a group without data has its full group, or may yet get it.
    pub fn require(&mut self, group: &Group, length: Option<Number>, sink: &mut Sink) -> bool {
        if !group.belongs_in_head() {
            return self.check(group, length, sink);
        }
        if has_room(self.waiting.len(), group.key, sink) {
            self.waiting.push((*group, length));
        }
        true
    }

    /// The number of the full group that a group without data lacks by name.
    pub fn missing_for(&self, group: &Group) -> Option<i64> {
        let number = group.counterpart().filter(|_| !group.belongs_in_head())?;
        self.namesake(number, group.name.value)
            .is_none()
            .then_some(number)
    }

    pub fn lose(&mut self, name: Option<Name>) {
        self.lost
            .insert(name.filter(|_| self.lost.len() < super::MOST_REMEMBERED));
    }

    pub fn finish(&mut self, sink: &mut Sink) {
        for (group, length) in std::mem::take(&mut self.waiting) {
            self.check(&group, length, sink);
        }
    }

    fn check(&mut self, group: &Group, length: Option<Number>, sink: &mut Sink) -> bool {
        let (Some(number), name) = (group.counterpart(), group.name.value) else {
            return true;
        };
        let key = (number, name, length.map(|length| length.value));
        let namesake = self.namesake(number, name);
        let fits = self.full.contains_key(&key)
            || namesake.is_some_and(|(other, _)| other.2.is_none() || length.is_none());
        if fits || self.lost.contains(&None) || self.lost.contains(&Some(name)) {
            return true;
        }
        if !self.reported.contains(&key) && has_room(self.reported.len(), group.key, sink) {
            self.reported.insert(key);
            sink.report(names::UNDEFINED, || {
                match (self.namesake(number, name), length) {
                    (Some((&(_, _, Some(full)), &span)), Some(length)) => {
                        let message = format!(
                            "{group} has no data and {}, but its twin in group {number} has {full}",
                            count(length.value, "value")
                        );
                        Draft::new(length.span, message)
                            .related(span, "the twin's length")
                            .help("give both the same number of values")
                    }
                    _ => self.missing(group, number),
                }
            });
        }
        false
    }

    fn namesake(&self, number: i64, name: Name) -> Option<(&Key, &Span)> {
        let next = self.full.range((number, name, None)..).next();
        next.filter(|(other, _)| (other.0, other.1) == (number, name))
    }

    fn missing(&self, group: &Group, number: i64) -> Draft {
        let home = if group.belongs_in_head() {
            "no body packet has a"
        } else {
            "the head packet has no"
        };
        let others = self.full.keys().filter(|key| key.0 == number);
        let others: Vec<String> = others.map(|key| decode_lossless(key.1.text())).collect();
        let help = match nearest(
            &decode_lossless(group.name.value.text()),
            others.iter().map(String::as_str),
        ) {
            Some(near) => format!(
                "the nearest name there is {}; correct the name, or write the data here",
                quote(near)
            ),
            None => "write the full group there, or the data here".into(),
        };
        Draft::new(
            group.name.span,
            format!("{group} has no data, and {home} full group {number} of that name"),
        )
        .help(help)
    }
}
