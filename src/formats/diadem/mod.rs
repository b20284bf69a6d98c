//! Recognises no file yet.

use super::{Likeness, Reader};

pub(super) static READER: Reader = Reader {
    name: "diadem",
    title: "a DIAdem header",
    extensions: &["dat"],
    recognise: |_| Likeness::No,
    check: |_, _| Ok(()),
    definition: |_, _| None,
};
