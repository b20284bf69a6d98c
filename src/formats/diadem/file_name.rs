//! The name in key 211, and the other spellings under which its file may be stored.

use std::ffi::OsStr;
use std::iter::zip;
use std::path::{Path, PathBuf};

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::FILE_NAME_CASE;
use super::model::Stated;
use crate::finding::{Draft, Sink};
use crate::reading::search::{packed, written_path};
use crate::source::decode_lossless;
use crate::wording::quote;

/// The paths that a name may stand for, letter case aside: composed or not, and gzipped or not.
pub fn stored_forms(name: &[u8]) -> Vec<PathBuf> {
    let written = text(written_path(name).as_os_str());
    let (composed, decomposed) = (written.nfc().collect(), written.nfd().collect());
    let mut forms: Vec<String> = vec![written, composed, decomposed];
    forms.sort();
    forms.dedup();
    forms
        .iter()
        .flat_map(|form| [form.into(), packed(form.as_ref())])
        .collect()
}

pub fn is_packed(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

/// Reports a file that some systems do not find under `name`. Another code page is no fault.
pub fn report_other_spelling(name: Stated<&[u8]>, found: &Path, sink: &mut Sink) {
    let written = written_path(name.value);
    let parts = zip(written.iter().rev(), found.iter().rev());
    for (written, found) in parts.map(|(written, found)| (text(written), text(found))) {
        let case_differs = |(a, b): (char, char)| a != b && a.to_lowercase().eq(b.to_lowercase());
        let (problem, help) = if zip(written.nfc(), found.nfc()).any(case_differs) {
            let found = quote(found);
            (
                format!("exists only in another letter case, as {found}"),
                format!("write {found} or rename the file, so that it is found on every system"),
            )
        } else if is_nfc(&written) != is_nfc(&found) {
            let (place, help) = if is_nfc(&written) {
                ("on disk", "rename the file, typing its name anew")
            } else {
                ("in the header", "type the name anew")
            };
            (
                format!(
                    "exists only under a name that looks the same: {place}, a letter and its \
                     accent are two characters (Unicode NFD)"
                ),
                format!(
                    "{help}; macOS takes both forms for one name, but Windows and Linux do not"
                ),
            )
        } else {
            continue;
        };
        return sink.report(FILE_NAME_CASE, || {
            let message = format!("the data file {} {problem}", quote(name.value));
            Draft::new(name.span, message).help(help)
        });
    }
}

fn text(name: &OsStr) -> String {
    decode_lossless(name.as_encoded_bytes())
}
