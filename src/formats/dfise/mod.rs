//! Recognises no file yet.

use super::{Likeness, Reader};

pub(super) static READER: Reader = Reader {
    name: "dfise",
    title: "a DF-ISE file",
    extensions: &["grd", "bnd", "dat", "plt", "lyt", "cel", "ten", "pro"],
    recognise: |_| Likeness::No,
    check: |_, _| Ok(()),
    definition: |_, _| None,
};
