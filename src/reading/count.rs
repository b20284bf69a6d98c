//! The counts that a file states, against the records that it holds.

use std::fmt::Display;

use crate::finding::Draft;
use crate::source::Span;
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

pub fn remedy(noun: &str, declared: u64, found: u64) -> String {
    let things = plural(noun);
    match found < declared {
        true => format!("restore the missing {things}, or lower the count if none are lost"),
        false => format!("remove the spare {things}, or raise the count if they belong here"),
    }
}
