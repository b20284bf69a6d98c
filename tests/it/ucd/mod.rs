//! AVS UCD.

mod binary;
mod decisions;
mod misfits;
mod properties;
mod recognition;
mod steps;

use crate::support::{check, findings};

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
