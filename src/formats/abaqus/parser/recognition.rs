//! Telling a deck from the other files whose keywords start with a star.

use crate::formats::Likeness;
use crate::formats::abaqus::line::{KeywordLine, Stretch, key};

#[rustfmt::skip]
const TELLING: [&str; 18] = [
    "HEADING", "NODE", "ELEMENT", "NSET", "ELSET", "SURFACE", "PART", "ASSEMBLY", "INSTANCE",
    "INCLUDE", "MATERIAL", "SOLIDSECTION", "PARAMETER", "STEP", "BOUNDARY", "CLOAD", "DLOAD",
    "EQUATION",
];

pub fn recognise(head: &[u8]) -> Likeness {
    let is_telling = |keyword: String| TELLING.contains(&&*keyword);
    if keywords(head).any(is_telling) && other_program(head).is_none() {
        Likeness::Damaged
    } else {
        Likeness::No
    }
}

/// What a file is, if its keywords are those of another program.
pub fn other_program(head: &[u8]) -> Option<&'static str> {
    let (mut has_model, mut has_step) = (false, false);
    let found = keywords(head).find_map(|keyword| {
        has_model |= keyword == "MODEL";
        has_step |= keyword == "STEP";
        match &*keyword {
            "JOB" | "SOLVER" | "MODELGENERATOR" => Some("an EdelweissFE input"),
            // Abaqus has load cases too, but only within a step.
            "LOADCASE" if has_model && !has_step => Some(FEMASTER),
            _ if keyword.starts_with("KEYWORD") => Some("an LS-DYNA input"),
            _ => None,
        }
    });
    // The load cases of a large model lie beyond its head, and Abaqus has no `*MODEL`.
    found.or((has_model && head.len() >= 1 << 14).then_some(FEMASTER))
}

const FEMASTER: &str = "a FEMaster input";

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

fn keywords(head: &[u8]) -> impl Iterator<Item = String> {
    let lines = Stretch::new(head, (0..head.len()).into()).lines();
    let starred = lines.filter(|line| matches!(line.text, [b'*', second, ..] if *second != b'*'));
    starred.map(|line| key(&KeywordLine(line).keyword().text[1..]))
}
