//! The output of `meshvet stats`.

pub mod json;
pub mod text;

use crate::engine::FileOutcome;
use crate::mesh::statistics::{Bin, MeshStats, Quality};
use crate::wording::{count, measure, real};

pub(super) fn meshes(outcomes: &[FileOutcome]) -> impl Iterator<Item = (&FileOutcome, &MeshStats)> {
    (outcomes.iter()).flat_map(|outcome| outcome.meshes.iter().map(move |mesh| (outcome, mesh)))
}

/// The findings that put the figures of a file in doubt.
fn failing(outcome: &FileOutcome) -> u64 {
    let failing = outcome.counts.iter().filter(|tally| tally.fails);
    failing.map(|tally| tally.total).sum()
}

/// "scaled-jacobian of 40 triangles: 0.21 to 0.97, mean 0.62"
pub(super) fn heading(quality: &Quality) -> String {
    let [min, max, mean] = [quality.min, quality.max, quality.mean].map(measure);
    let cells = count(quality.cells, quality.shape);
    format!(
        "{} of {cells}: {min} to {max}, mean {mean}",
        quality.measure
    )
}

/// Each bin from the first to the last that holds a cell: its range in words, its cells, and their
/// share of the fullest bin's.
pub(super) fn bars(quality: &Quality) -> impl Iterator<Item = (String, u64, f64)> {
    let bins = &quality.histogram;
    let first = bins.iter().position(|bin| bin.cells > 0).unwrap_or(0);
    let last = bins.iter().rposition(|bin| bin.cells > 0).unwrap_or(0);
    let most = bins.iter().map(|bin| bin.cells).max().unwrap_or(1);
    bins.iter()
        .take(last + 1)
        .skip(first)
        .map(move |bin: &Bin| {
            let range = match (bin.from.map(real), bin.to.map(real)) {
                (Some(from), Some(to)) => format!("{from} to {to}"),
                (Some(from), None) => format!("from {from}"),
                (None, to) => format!("below {}", to.unwrap_or_default()),
            };
            (range, bin.cells, bin.cells as f64 / most as f64)
        })
}
