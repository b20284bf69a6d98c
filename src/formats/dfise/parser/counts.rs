//! The counts in `Info` and before a block, against what the block holds.

use super::syntax::Block;
use crate::finding::{Draft, Sink};
use crate::reading::Count;
use crate::reading::count::{miscount, remedy, stale};
use crate::rules::syntax::COUNT_MISMATCH;
use crate::wording::count;

/// Checks the `found` records of a block against its own count and a key that `Info` has `stated`.
/// Tells whether the block can be taken to be whole.
pub fn check(
    block: &Block<'_>,
    noun: &str,
    (announced, stated): (Option<Count>, Option<(&str, Count)>),
    found: u64,
    sink: &mut Sink,
) -> bool {
    let claim =
        |(key, stated): (&str, Count)| (stated.span, format!("`{key}` is {}", stated.value));
    if let Some(announced) = announced.filter(|count| count.value != found) {
        let is_stale = stated.is_some_and(|(_, stated)| stated.value == found);
        let witness = is_stale.then_some("`Info` agrees with the block");
        sink.report(COUNT_MISMATCH, || {
            miscount(&block.title(), noun, announced, found, witness).related_all(stated.map(claim))
        });
        return is_stale;
    }
    let Some((key, stated)) = stated.filter(|(_, stated)| stated.value != found) else {
        return true;
    };
    sink.report(COUNT_MISMATCH, || {
        let ((span, claim), held) = (claim((key, stated)), count(found, noun));
        let draft = Draft::new(span, format!("{claim}, but {} holds {held}", block.title()))
            .amount(stated.value.abs_diff(found));
        let Some(announced) = announced else {
            return draft.help(remedy(noun, stated.value, found));
        };
        let draft = draft.related(announced.span, "the block's own count");
        stale(draft, "the block agrees with its own count", stated, found)
    });
    announced.is_some()
}
