//! DIAdem DAT: a text header that describes channels, and the data files that hold their values.
//!
//! The header becomes a [`model::Header`]. Each data file is then scanned into
//! [`statistics::Statistics`] for its channels and closed, so no value is ever kept.

pub mod binary_type;
mod data_file;
mod file_name;
pub mod keys;
pub mod model;
mod navigation;
mod parser;
mod rules;
pub mod run;
mod search;
pub mod statistics;

use std::path::PathBuf;

use super::{Likeness, Particulars, Reader};
use crate::finding::Stopped;
use crate::reading::Context;
use crate::source::Source;
pub use data_file::DataFile;
use keys::Key;
use parser::lexer::{LineKind, lex};

declare_rules! { "diadem":
    MISSING_SIGNATURE = "missing-signature",
    BROKEN_BLOCK = "broken-block",
    MISSING_KEY = "missing-key",
    DUPLICATE_KEY = "duplicate-key",
    MISPLACED_KEY = "misplaced-key",
    UNKNOWN_WORD = "unknown-word",
    INVALID_POSITION = "invalid-position",
    MISSING_DATA_FILE = "missing-data-file",
    FILE_NAME_CASE = "file-name-case",
    OUTSIDE_DATA_FILE = "outside-data-file",
    UNDERIVABLE_STRIDE = "underivable-stride",
    UNEQUAL_LENGTHS = "unequal-lengths",
    AMBIGUOUS_SEPARATOR = "ambiguous-separator",
    OVERLAPPING_CHANNELS = "overlapping-channels",
    WRONG_BYTE_ORDER = "wrong-byte-order",
 ZERO_FACTOR = "zero-factor",
    MASK_ON_REAL = "mask-on-real",
    STALE_EXTREME = "stale-extreme",
    FALSE_MONOTONY = "false-monotony",
    FALSE_NOVALUE_FLAG = "false-novalue-flag",
}

pub(super) static READER: Reader = Reader {
    name: "diadem",
    title: "a DIAdem header",
    extensions: &["dat"],
    rules: RULES,
    recognise,
    check,
    definition: navigation::definition,
    particulars: Particulars {
        data_files: Some(|header, _| data_file_names(header)),
        missing_file_rules: &[MISSING_DATA_FILE, OUTSIDE_DATA_FILE],
        ..Particulars::NONE
    },
};

/// How much of a file shows whether it is a header.
const HEAD: usize = 1 << 14;

/// The names that the data files of a decoded header may have; none if it is no DIAdem header.
fn data_file_names(header: &Source) -> Vec<PathBuf> {
    if !header
        .head(HEAD)
        .is_ok_and(|head| recognise(&head) > Likeness::No)
    {
        return Vec::new();
    }
    let text = header.text().unwrap_or_default();
    let names = lex(text).filter_map(|line| match line.kind {
        LineKind::Entry(Key::FILE, value) => Some(text[value?].trim_ascii()),
        _ => None,
    });
    let mut seen = rustc_hash::FxHashSet::default();
    names
        .filter(|name| !name.is_empty() && seen.insert(*name))
        .flat_map(file_name::stored_forms)
        .collect()
}

fn recognise(head: &[u8]) -> Likeness {
    let mut kinds = lex(head).map(|line| line.kind).peekable();
    if matches!(kinds.peek(), Some(LineKind::Signature)) {
        Likeness::Yes
    } else if kinds.any(|kind| matches!(kind, LineKind::Marker(_))) {
        Likeness::Damaged
    } else {
        Likeness::No
    }
}

fn check(source: &Source, context: &mut Context<'_>) -> Result<(), Stopped> {
    let text = context.text(source)?;
    let blocks = parser::parse(text, &mut context.sink)?;
    context.admit_entities(blocks.len(), "block")?;
    let header = parser::header::read(text, blocks, &mut context.sink);
    rules::check_header(&header, context.options.figures, &mut context.sink);
    search::find_data_files(&header, source.path(), context)
        .iter()
        .try_for_each(|found| data_file::check(found, context))
}
