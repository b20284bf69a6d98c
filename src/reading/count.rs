//! The counts that a file states, against the records that it holds.

use std::fmt::Display;

use crate::finding::{Draft, Sink};
use crate::rules::syntax::COUNT_MISMATCH;
use crate::source::{Span, number};
use crate::wording::{count, plural};

/// A count with its place.
#[derive(Clone, Copy, Debug, Default)]
pub struct Count<T = u64> {
    pub value: T,
    pub span: Span,
}

/// A block that holds `found` things, though it announces another number. A `witness` says what
/// agrees with the block.
pub fn miscount(
    title: &str,
    noun: &str,
    announced: Count,
    found: u64,
    witness: Option<&str>,
) -> Draft {
    let things = count(announced.value, noun);
    let draft = Draft::new(
        announced.span,
        format!("{title} announces {things}, but holds {found}"),
    )
    .amount(announced.value.abs_diff(found));
    match witness {
        Some(witness) => stale(draft, witness, announced, found),
        None => draft.help(remedy(noun, announced.value, found)),
    }
}

/// Offers to correct a count that the records and a second `witness` agree against.
pub fn stale<T: Display>(draft: Draft, witness: &str, count: Count<T>, found: T) -> Draft {
    rewritten(
        draft.help(format!("{witness}, so this count is stale")),
        count.span,
        found,
    )
}

/// Offers to write the number `found` in place of a count.
pub fn rewritten(draft: Draft, count: Span, found: impl Display) -> Draft {
    draft.fix(format!("write {found}"), count, found.to_string())
}

/// Takes back each offer so far to lower a count that `is_doubted`, since the file shows another
/// sign of a loss among its records. The count may be all that tells how much is lost.
pub fn keep_higher_counts(text: &[u8], is_doubted: impl Fn(Span) -> bool, sink: &mut Sink) {
    let lowers = |(span, new): &(Span, Vec<u8>)| {
        is_doubted(*span) && number::integer(new) < number::integer(span.of(text))
    };
    for draft in sink.drafts_mut(COUNT_MISMATCH) {
        if (draft.fix.take_if(|fix| fix.edits.iter().any(lowers))).is_some() {
            draft.help = Some(RESTORE_OR_LOWER.into());
        }
    }
}

pub const RESTORE_OR_LOWER: &str = "restore what is missing, or lower the count if nothing is lost";

pub fn remedy(noun: &str, declared: u64, found: u64) -> String {
    let things = plural(noun);
    match found < declared {
        true => format!("restore the missing {things}, or lower the count if none are lost"),
        false => format!("remove the spare {things}, or raise the count if they belong here"),
    }
}
