//! Recognises no file yet.

use super::{Likeness, Reader};

pub(super) static READER: Reader = Reader {
    name: "ucd",
    title: "an AVS UCD file",
    extensions: &["inp", "ucd", "avs"],
    recognise: |_| Likeness::No,
    check: |_, _| Ok(()),
    definition: |_, _| None,
};
