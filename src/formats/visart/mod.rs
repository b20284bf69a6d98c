//! VISART postprocessor files (FZKA 5996), formatted and unformatted.
//!
//! `formatted` and `unformatted` each turn bytes into [`records`], and one [`parser`] reads the
//! groups from either. A group is handed to the rules and then forgotten, so memory does not
//! grow with the file.

pub mod model;
mod parser;
mod receiver;
mod rules;

use super::{Likeness, Particulars, Reader};
use crate::finding::Stopped;
use crate::reading::Context;
use crate::source::Source;
use parser::formatted::Formatted;
use parser::records::Halt;
use parser::unformatted::Unformatted;

/// Enough of a file to hold its groups 0 to 4, even with tiny sub-records.
const HEAD: usize = 4096;

declare_rules! { "visart":
    MISSING_GROUP = "missing-group",
    MISPLACED_GROUP = "misplaced-group",
    WRONG_GROUP_NUMBER = "wrong-group-number",
ORPHAN_SUBGROUP = "orphan-subgroup",
    INVALID_INDICATOR = "invalid-indicator",
    WRONG_COMPONENTS = "wrong-components",
    WRONG_PRECISION = "wrong-precision",
    NON_MONOTONIC_AXIS = "non-monotonic-axis",
    UNFIT_COORDINATE_SYSTEM = "unfit-coordinate-system",
    UNKNOWN_ORDER = "unknown-order",
    MISSING_COORDINATES = "missing-coordinates",
    SURPLUS_DIRECTION = "surplus-direction",
    REPEATED_CELL = "repeated-cell",
    LONG_LINE = "long-line",
    TIME_RUNS_BACKWARDS = "time-runs-backwards",
    TIME_OUTSIDE_PACKET = "time-outside-packet",
    UNMATCHED_NAMES = "unmatched-names",
    NEWER_FEATURE = "newer-feature",
    UNCOUNTED_TITLE = "uncounted-title",
}

pub(super) static READER: Reader = Reader {
    name: "visart",
    title: "a VISART file",
    extensions: &["visart", "vis"],
    rules: RULES,
    recognise,
    check,
    definition: |_, _, _| None,
    particulars: Particulars {
        own_extensions: &["visart"],
        rarely_empty: &["vis"],
        ..Particulars::NONE
    },
};

fn recognise(head: &[u8]) -> Likeness {
    let head = &head[..head.len().min(HEAD)];
    match parser::unformatted::recognise(head) {
        Some(_) => Likeness::Yes,
        None => parser::formatted::recognise(head),
    }
}

fn check(source: &Source, context: &mut Context<'_>) -> Result<(), Stopped> {
    read(source, context).map_err(|halt| match halt {
        Halt::Unreadable(error) => context.unreadable(&error),
        Halt::Damaged(damage, base) => context.damaged(damage, base),
        Halt::Critical(rule, draft) => context.sink.stop(rule, *draft),
    })
}

fn read(source: &Source, context: &mut Context<'_>) -> Result<(), Halt> {
    let (head, mut checker) = (source.head(HEAD)?, rules::Checker::new(context.options));
    if let Some(framing) = parser::unformatted::recognise(&head) {
        source.mark_binary();
        let mut records = Unformatted::new(source, framing.markers()?);
        return parser::parse(&mut records, &mut checker, &mut context.sink);
    }
    context.require_plain_encoding(source);
    parser::formatted::require_columns(&head)?;
    parser::parse(
        &mut Formatted::new(source, source.text_len()?),
        &mut checker,
        &mut context.sink,
    )
}
