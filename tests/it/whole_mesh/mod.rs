//! The rules on a mesh as a whole.

mod cases;
mod decisions;
mod properties;
mod sample;

use meshvet::FileOutcome;

/// The rules of all findings, in order of their names.
fn rules(outcome: &FileOutcome) -> Vec<&'static str> {
    let mut rules = Vec::from_iter(outcome.findings.iter().map(|found| found.rule.name()));
    rules.sort_unstable();
    rules
}
