//! The sound sample files, and ways to spoil them.

use std::fs;

use meshvet::FileOutcome;

use crate::support::{check, files_below, findings, repository};

/// A name beside which there is no grid.
pub const LONELY: &str = "nowhere/sample.grd";

pub fn sample(name: &str) -> String {
    fs::read_to_string(repository("corpus/dfise/sound").join(name)).unwrap()
}

/// The name and text of every sound sample.
pub fn samples() -> Vec<(String, String)> {
    let files = files_below(&repository("corpus/dfise/sound"));
    let names = files
        .iter()
        .map(|path| path.file_name().unwrap().to_str().unwrap());
    names.map(|name| (name.to_owned(), sample(name))).collect()
}

/// A sample in which the first occurrence of each text is replaced.
pub fn edited(name: &str, edits: &[(&str, &str)]) -> String {
    edits.iter().fold(sample(name), |text, (old, new)| {
        assert!(text.contains(old), "{name} has no {old:?}");
        text.replacen(old, new, 1)
    })
}

/// The line on which `needle` first stands.
pub fn line_of(text: &str, needle: &str) -> u64 {
    line_at(
        text,
        text.find(needle)
            .unwrap_or_else(|| panic!("there is no {needle:?}")),
    )
}

pub fn line_at(text: &str, offset: usize) -> u64 {
    1 + text[..offset].matches('\n').count() as u64
}

#[track_caller]
pub fn assert_clean(text: impl AsRef<[u8]>) {
    let outcome = check(LONELY, text);
    assert!(!outcome.skipped);
    assert_eq!(messages(&outcome), [""; 0]);
}

/// Asserts that the only finding is of `rule`, on the line of `place`, and says `words`.
#[track_caller]
pub fn assert_only(text: &str, rule: &str, place: &str, words: &str) -> FileOutcome {
    let outcome = check(LONELY, text);
    assert_eq!(
        findings(&outcome),
        [(rule, line_of(text, place))],
        "{:?}",
        messages(&outcome)
    );
    assert!(
        outcome.findings[0].message.contains(words),
        "{}",
        outcome.findings[0].message
    );
    outcome
}

pub fn messages(outcome: &FileOutcome) -> Vec<&str> {
    outcome
        .findings
        .iter()
        .map(|finding| finding.message.as_str())
        .collect()
}
