//! DIAdem DAT: a text header that describes channels, and the data files that hold their values.

mod keys;
mod lexer;

use std::path::PathBuf;

use super::{Likeness, Reader};
use crate::source::{Source, decode_lossless};
use keys::Key;
use lexer::{LineKind, lex};

pub(super) static READER: Reader = Reader {
    name: "diadem",
    title: "a DIAdem header",
    extensions: &["dat"],
    recognise,
    check: |_, _| Ok(()),
    definition: |_, _| None,
};

/// How much of a file shows whether it is a header.
const HEAD: usize = 1 << 14;

/// The data files that a decoded header names, each once; none if it is no DIAdem header.
pub fn data_file_names(header: &Source) -> Vec<PathBuf> {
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
        .map(|name| decode_lossless(name).replace('\\', "/").into())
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
