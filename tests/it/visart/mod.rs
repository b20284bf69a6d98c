//! VISART, on files from a writer of the tests' own.

mod decisions;
mod generator;
mod irregular;
mod pieces;
mod properties;
mod recovery;
mod saving;
mod writer;

use meshvet::FileOutcome;

use crate::support::check;
use writer::{Encoding, Group, write};

/// The rules that a file breaks, in order.
fn rules(outcome: &FileOutcome) -> Vec<&'static str> {
    outcome
        .findings
        .iter()
        .map(|finding| finding.rule.name())
        .collect()
}

/// Asserts that the groups break these rules in every encoding, and gives the formatted outcome.
#[track_caller]
fn assert_rules(groups: &[Group], expected: &[&str]) -> FileOutcome {
    for encoding in Encoding::all() {
        let outcome = check("run.visart", write(groups, encoding).bytes);
        assert_eq!(
            rules(&outcome),
            expected,
            "{encoding:?}: {:#?}",
            messages(&outcome)
        );
    }
    check("run.visart", write(groups, Encoding::Formatted).bytes)
}

fn messages(outcome: &FileOutcome) -> Vec<&str> {
    outcome
        .findings
        .iter()
        .map(|finding| finding.message.as_str())
        .collect()
}
