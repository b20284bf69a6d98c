//! The counts in `Info` and before a block, against what the block holds.

use super::syntax::Block;
use crate::finding::{Draft, Sink};
use crate::reading::Count;
use crate::reading::count::{miscount, remedy, stale};
use crate::rules::syntax::COUNT_MISMATCH;
use crate::wording::count;

/// A block with the counts that speak of it.
pub struct Tally<'a> {
    pub block: &'a Block<'a>,
    pub noun: &'a str,
    pub announced: Option<Count>,
    /// The key in `Info`, and its value.
    pub stated: Option<(&'a str, Count)>,
    pub found: u64,
}

impl Tally<'_> {
    /// Reports a disagreement, and tells whether the block can be taken to be whole.
    pub fn check(&self, sink: &mut Sink) -> bool {
        let Self {
            block, noun, found, ..
        } = *self;
        let agrees = |count: Count| count.value == found;
        let stated_label =
            |(key, stated): (&str, Count)| (stated.span, format!("`{key}` is {}", stated.value));
        match (self.announced, self.stated) {
            (Some(announced), stated) if !agrees(announced) => {
                let is_stale = stated.is_some_and(|(_, stated)| agrees(stated));
                sink.report(COUNT_MISMATCH, || {
                    let draft = miscount(&block.title(), noun, announced, found)
                        .related_all(stated.map(stated_label));
                    if is_stale {
                        stale(draft, "`Info` agrees with the block", announced, found)
                    } else {
                        draft
                    }
                });
                is_stale
            }
            (announced, Some((key, stated))) if !agrees(stated) => {
                sink.report(COUNT_MISMATCH, || {
                    let message = format!(
                        "`{key}` is {}, but {} holds {}",
                        stated.value,
                        block.title(),
                        count(found, noun)
                    );
                    let draft = Draft::new(stated.span, message);
                    match announced {
                        Some(announced) => stale(
                            draft.related(announced.span, "the block's own count"),
                            "the block agrees with its own count",
                            stated,
                            found,
                        ),
                        None => draft.help(remedy(noun, stated.value, found)),
                    }
                });
                announced.is_some()
            }
            _ => true,
        }
    }
}
