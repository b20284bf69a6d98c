//! The name in key 211, and the other spellings under which its file may be stored.

use std::ffi::OsStr;
use std::iter::zip;
use std::path::{Path, PathBuf};

use unicode_normalization::{UnicodeNormalization, is_nfc};

use super::FILE_NAME_CASE;
use super::model::Stated;
use crate::finding::{Draft, Sink};
use crate::source::decode_lossless;
use crate::wording::quote;

/// The letters in which the DOS code pages differ from Latin-1, as far as German needs them.
const DOS_LETTERS: [(char, char); 7] = [
    ('\u{81}', 'ü'),
    ('\u{84}', 'ä'),
    ('\u{8e}', 'Ä'),
    ('\u{94}', 'ö'),
    ('\u{99}', 'Ö'),
    ('\u{9a}', 'Ü'),
    ('\u{e1}', 'ß'),
];

/// The path that key 211 spells. Headers come from Windows, so a backslash divides it.
pub fn written_path(name: &[u8]) -> PathBuf {
    /// No system takes a longer one, so the rest is not worth copying.
    const LONGEST_PATH: usize = 1 << 15;
    decode_lossless(name.get(..LONGEST_PATH).unwrap_or(name))
        .replace('\\', "/")
        .into()
}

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

/// The name that `gzip` gives a file.
pub fn packed(path: &Path) -> PathBuf {
    let mut packed = path.as_os_str().to_owned();
    packed.push(".gz");
    packed.into()
}

pub fn is_packed(path: &Path) -> bool {
    path.extension()
        .is_some_and(|extension| extension.eq_ignore_ascii_case("gz"))
}

/// A name in lower case and with its accents composed, as macOS compares names.
pub fn folded(name: &OsStr) -> String {
    text(name).to_lowercase().nfc().collect()
}

/// What a folded name says if it was written in a DOS code page.
pub fn as_dos_letters(name: &str) -> String {
    let meant = |letter| {
        let dos = DOS_LETTERS.iter().find(|(dos, _)| *dos == letter);
        dos.map_or(letter, |(_, meant)| *meant)
    };
    name.chars().map(meant).collect::<String>().to_lowercase()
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
