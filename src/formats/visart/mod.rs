//! Recognises no file yet.

use super::{Likeness, Reader};

pub(super) static READER: Reader = Reader {
    name: "visart",
    title: "a VISART file",
    extensions: &["visart", "vis"],
    recognise: |_| Likeness::No,
    check: |_, _| Ok(()),
    definition: |_, _| None,
};
