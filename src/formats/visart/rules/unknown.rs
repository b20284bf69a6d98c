//! Groups with an unknown number: an extension that readers pass over, or a typing error.

use std::collections::VecDeque;

use crate::finding::{Draft, Sink};
use crate::formats::visart::WRONG_GROUP_NUMBER;
use crate::formats::visart::model::{Group, Packet, UnknownGroup};
use crate::rules::syntax;

const MOST_WAITING: usize = 64;

/// Holds back their findings, since a later group may show which number was meant.
#[derive(Default)]
pub struct UnknownGroups {
    waiting: VecDeque<UnknownGroup>,
    /// Whether the last of them is the previous group of the file.
    is_previous: bool,
}

impl UnknownGroups {
    pub fn add(&mut self, group: UnknownGroup, sink: &mut Sink) {
        if self.waiting.len() == MOST_WAITING
            && let Some(oldest) = self.waiting.pop_front()
        {
            report_passed_over(&oldest, sink);
        }
        self.waiting.push_back(group);
        self.is_previous = true;
    }

    /// Moves on to a known group. If that `lacks` a group, gives the unknown one right before it.
    pub fn take_previous(&mut self, lacks: bool) -> Option<UnknownGroup> {
        (std::mem::take(&mut self.is_previous) && lacks).then(|| self.waiting.pop_back())?
    }

    /// The one in the head packet that has the name of `group`.
    pub fn take_namesake(&mut self, group: &Group) -> Option<UnknownGroup> {
        let index = self.waiting.iter().position(|unknown| {
            matches!(unknown.packet, Packet::Head) && unknown.name == group.name.value
        })?;
        self.waiting.remove(index)
    }

    pub fn finish(&mut self, sink: &mut Sink) {
        for group in self.waiting.drain(..) {
            report_passed_over(&group, sink);
        }
    }
}

/// Reports an unknown group that stands where `dependent` needs a group `meant`.
pub fn report_mistyped(unknown: &UnknownGroup, meant: i64, dependent: &Group, sink: &mut Sink) {
    sink.report(WRONG_GROUP_NUMBER, || {
        let message = format!(
            "{unknown} has a number that VISART does not define, and stands where a group {meant} \
             is missing"
        );
        Draft::new(unknown.number.span, message)
            .related(dependent.key, format!("this group needs a group {meant}"))
            .help(format!(
                "write {meant} if the number is mistyped; otherwise add that group"
            ))
    });
}

fn report_passed_over(group: &UnknownGroup, sink: &mut Sink) {
    sink.report(syntax::UNKNOWN_KEYWORD, || {
        let message =
            format!("{group} has a number that VISART does not define, and was passed over");
        Draft::new(group.number.span, message).help(match group.packet {
            Packet::Head => {
                "after groups 0 to 4, the head packet holds groups 5, 51, 6, 61, 7, 71 and 9"
            }
            _ => {
                "after group 10, a body packet holds groups 15, 151, 16, 161, 17, 171, 19, 20 and \
                 21"
            }
        })
    });
}
