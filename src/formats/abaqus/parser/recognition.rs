//! Telling a deck from the other files whose keywords start with a star.

use crate::formats::Likeness;
use crate::formats::abaqus::line::{KeywordLine, Stretch};
use crate::formats::foreign::{other_starred_input, starred_keywords};

#[rustfmt::skip]
const TELLING: [&str; 18] = [
    "HEADING", "NODE", "ELEMENT", "NSET", "ELSET", "SURFACE", "PART", "ASSEMBLY", "INSTANCE",
    "INCLUDE", "MATERIAL", "SOLIDSECTION", "PARAMETER", "STEP", "BOUNDARY", "CLOAD", "DLOAD",
    "EQUATION",
];

pub fn recognise(head: &[u8]) -> Likeness {
    let is_telling = |keyword: String| TELLING.contains(&&*keyword);
    if starred_keywords(head).any(is_telling) && other_starred_input(head).is_none() {
        Likeness::Damaged
    } else {
        Likeness::No
    }
}

/// Whether a file has only shown comments or keywords that tell nothing so far.
pub fn may_show_later(head: &[u8]) -> bool {
    head.trim_ascii_start().starts_with(b"*")
}

/// Whether the keywords may be the items of a list or the lines of a comment, as in `* Step`: none
/// has its star close by, and a parameter or a line of numbers.
pub fn is_prose(head: &[u8]) -> bool {
    let lines = Stretch::new(head, (0..head.len()).into())
        .lines()
        .filter(|line| !line.text.starts_with(b"**"));
    let belows = lines.clone().skip(1).chain([Stretch::default()]);
    !lines.zip(belows).any(|(line, below)| {
        let has_parameter = KeywordLine(line)
            .parameters()
            .any(|(_, value)| value.is_some());
        matches!(line.text, [b'*', b'A'..=b'Z' | b'a'..=b'z', ..])
            && (has_parameter
                || below
                    .fields()
                    .nth(1)
                    .is_some_and(|field| field.real().is_some()))
    })
}

/// Whether a file starts with keywords, or with a line of values that has a comma.
pub fn may_be_included(head: &[u8]) -> bool {
    let first = Stretch::new(head, (0..head.len()).into()).lines().next();
    may_show_later(head)
        || first.is_some_and(|line| {
            line.text.contains(&b',') && line.text.iter().any(u8::is_ascii_digit)
        })
}
