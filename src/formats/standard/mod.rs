//! Recognises no file yet.

use super::{Likeness, Reader};

pub(super) static READER: Reader = Reader {
    name: "std",
    title: "a standard file",
    extensions: &["std"],
    recognise: |_| Likeness::No,
    check: |_, _| Ok(()),
    definition: |_, _| None,
};
