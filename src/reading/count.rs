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

/// A block that holds `found` things, though it announces another number.
pub fn miscount(title: &str, noun: &str, announced: Count, found: u64) -> Draft {
    Draft::new(
        announced.span,
        format!(
            "{title} announces {}, but holds {found}",
            count(announced.value, noun)
        ),
    )
    .help(remedy(noun, announced.value, found))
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
    if found < declared {
        format!(
            "restore the missing {}, or lower the count if none are lost",
            plural(noun)
        )
    } else {
        format!(
            "remove the spare {}, or raise the count if they belong here",
            plural(noun)
        )
    }
}
