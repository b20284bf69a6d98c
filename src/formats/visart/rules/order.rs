//! The place of each group: 0 to 4 first, then the rest of the head packet, then body packets.

use crate::finding::{Draft, Sink};
use crate::formats::visart::MISPLACED_GROUP;
use crate::formats::visart::model::{Group, Kind, Packet};
use crate::source::Span;

const MANDATORY: [&str; 5] = ["file", "code", "process", "problem", "geometry"];

#[derive(Default)]
pub struct Order {
    /// How many of the mandatory groups lie behind.
    passed: usize,
    keys: [Option<Span>; 5],
    previous: Option<i64>,
    /// Something could not be read since the last group, and may have been any group.
    has_gap: bool,
    /// The previous group was misplaced. A run of such groups has one cause.
    follows_misplaced: bool,
}

impl Order {
    pub fn due(&self) -> Option<i64> {
        (self.passed < MANDATORY.len() && !self.has_gap).then_some(self.passed as i64)
    }

    /// Whether a group 4 would be the first, or that of a second file joined to the first.
    pub fn is_geometry_due(&self) -> bool {
        self.keys[4].is_none() || self.previous == Some(3)
    }

    /// Whether something that has been reported lies between the previous group and the next.
    pub fn has_gap(&self) -> bool {
        self.has_gap
    }

    /// The number of the group that should have come right before this one, and has not.
    pub fn missing_before(&self, group: &Group) -> Option<i64> {
        let starts_body = matches!(group.packet, Packet::Head) && !group.belongs_in_head();
        let due = self.due().filter(|&due| group.number.value > due);
        due.or((starts_body && !self.has_gap).then_some(10))
    }

    /// Tells whether the group stands where it belongs, or gives the finding for a missing one.
    pub fn check(&mut self, group: &Group, sink: &mut Sink) -> Result<bool, Box<Draft>> {
        let number = group.number.value;
        if let Some(due) = self.due().filter(|&due| number > due) {
            let message = format!(
                "group {due}, the {} group, is missing: {group} stands in its place",
                MANDATORY[due as usize]
            );
            let help = "every file starts with groups 0, 1, 2, 3 and 4, in this order";
            return Err(Box::new(Draft::new(group.key, message).help(help)));
        }
        let is_in_place = match (group.kind, group.packet) {
            (Kind::Cycle, _) => true,
            (kind, _) if kind.is_mandatory() => number as usize >= self.passed,
            (_, Packet::Head) => group.belongs_in_head(),
            _ => !group.belongs_in_head(),
        };
        if !is_in_place && !self.follows_misplaced && !self.has_gap {
            sink.report(MISPLACED_GROUP, || self.describe(group));
        }
        if let Some(key) = self.keys.get_mut(number as usize) {
            key.get_or_insert(group.key);
        }
        self.passed = self.passed.max(number as usize + 1);
        (self.previous, self.has_gap, self.follows_misplaced) = (Some(number), false, !is_in_place);
        Ok(is_in_place)
    }

    /// Whether a group is one of 0 to 4 of a second file that was joined to the first.
    pub fn is_in_second_head(&self, group: &Group) -> bool {
        let number = group.number.value;
        group.kind.is_mandatory()
            && (number == 0 || self.follows_misplaced && self.previous == Some(number - 1))
    }

    pub fn lose_line(&mut self) {
        self.has_gap = true;
    }

    pub fn lose(&mut self, number: Option<i64>) {
        self.has_gap = true;
        self.previous = number;
    }

    fn describe(&self, group: &Group) -> Draft {
        let number = group.number.value;
        if group.kind.is_mandatory() {
            let first = self.keys[number as usize].map(|key| (key, "the first".into()));
            return Draft::new(
                group.key,
                format!(
                    "{group} is the file's second {} group",
                    MANDATORY[number as usize]
                ),
            )
            .related_all(first)
            .help(
                "groups 0 to 4 come once; to join two files, append only the body packets of the \
                 second",
            );
        }
        let (home, remedy) = match group.packet {
            Packet::Head => ("a body packet", "start a packet before it with a group 10"),
            _ => ("the head packet", "move it before the first group 10"),
        };
        let renumber = group.counterpart().map_or(String::new(), |number| {
            format!(", or make it a group {number}")
        });
        Draft::new(group.number.span, format!("{group} belongs in {home}"))
            .help(format!("{remedy}{renumber}"))
    }
}
