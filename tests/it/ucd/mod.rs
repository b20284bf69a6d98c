//! AVS UCD.

mod binary;
mod decisions;
mod habits;
mod misfits;
mod properties;
mod recognition;
mod steps;

use crate::support::{check, findings};

const PLATE: &str = "4 2 0 0 0\n1 0 0 0\n2 1 0 0\n3 1 1 0\n4 0 1 0\n1 1 tri 1 2 3\n2 1 tri 1 3 4\n";
const TOWER: &str = include_str!("../../../corpus/ucd/sound/tower.inp");

/// The rule and line of each finding.
fn found(content: impl AsRef<[u8]>) -> Vec<(&'static str, u64)> {
    findings(&check("a.inp", content))
}

/// `text` with the first `from` replaced, which must be there.
fn edited(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "{from}");
    text.replacen(from, to, 1)
}
