//! Two cells on the same side of the side that they share.

use super::OVERLAPPING_CELLS;
use crate::figure::Highlight;
use crate::finding::{Draft, Sink};
use crate::mesh::adjacency::{Conflicts, Side};
use crate::mesh::{DisjointSets, Entity, Health, Kind, Mesh, Part};
use crate::parallel;
use crate::rules::MeshChecker;
use crate::wording::count;

/// Two cells that overlap at a side; the later is second.
#[derive(Clone, Copy)]
struct Overlap {
    /// The place of the side among the conflicts.
    side: u32,
    cells: [u32; 2],
    /// A vertex of the side, and in the end the smallest of its fold.
    fold: u32,
}

/// Whether each cell overlaps another, if any does.
pub fn overlapping_cells(mesh: &Mesh, conflicts: &Conflicts) -> Option<Vec<bool>> {
    pairs(mesh, conflicts).next()?;
    let mut is_overlapping = vec![false; mesh.shapes.len()];
    (pairs(mesh, conflicts).flat_map(|(_, cells)| cells))
        .for_each(|cell| is_overlapping[cell as usize] = true);
    Some(is_overlapping)
}

/// Reports each fold of the mesh once.
pub fn check(checker: &MeshChecker<'_>, sink: &mut Sink) {
    let (mesh, conflicts) = (&*checker.mesh, &checker.conflicts);
    if pairs(mesh, conflicts).next().is_none() {
        return;
    }

    // One misplaced vertex makes many cells overlap, at sides that all hang together.
    let mut folds = DisjointSets::new(mesh.points.len());
    let mut overlaps = Vec::new();
    pairs(mesh, conflicts).for_each(|(side, cells)| {
        let fold = match conflicts.sides[side as usize] {
            Side::Listed(entity) => folds.join_all(mesh.corners(entity)),
            Side::Corners(corners) => folds.join_all(Side::used(corners)),
        };
        overlaps.push(Overlap { side, cells, fold });
    });
    for overlap in &mut overlaps {
        overlap.fold = folds.root(overlap.fold as usize) as u32;
    }
    parallel::sort_by_key(&mut overlaps, |overlap| (overlap.fold, overlap.side));
    let mut tally = vec![0; mesh.shapes.len()];
    for fold in overlaps.chunk_by(|a, b| a.fold == b.fold) {
        sink.report(OVERLAPPING_CELLS, || {
            describe(checker, conflicts, fold, &mut tally)
        });
    }
}

/// The places of the conflicts whose first two cells overlap, with these cells.
pub fn pairs(mesh: &Mesh, conflicts: &Conflicts) -> impl Iterator<Item = (u32, [u32; 2])> {
    let health = |cell: &Part| mesh.health[Kind::Cell][cell.index()];
    (0..)
        .zip(conflicts.cells.iter())
        .filter_map(move |(side, cells)| {
            let mut cells = cells.iter().filter(|cell| health(cell) != Health::Broken);
            let [first, second] = [cells.next()?, cells.next()?];
            let overlaps = first.is_reversed() == second.is_reversed()
                && health(first).max(health(second)) == Health::Sound;
            overlaps.then(|| (side, [first.index() as u32, second.index() as u32]))
        })
}

/// The cells of a fold, and the last of those that overlap most often. Leaves `tally` all zero.
fn cells_of(fold: &[Overlap], tally: &mut [u32]) -> (Vec<u32>, u32) {
    let mut cells = Vec::new();
    for cell in fold.iter().flat_map(|overlap| overlap.cells) {
        cells.extend((tally[cell as usize] == 0).then_some(cell));
        tally[cell as usize] += 1;
    }
    let tallied = (cells.iter()).map(|&cell| (std::mem::take(&mut tally[cell as usize]), cell));
    let (_, worst) = tallied.max().unwrap_or_default();
    (cells, worst)
}

fn describe(
    checker: &MeshChecker<'_>,
    conflicts: &Conflicts,
    fold: &[Overlap],
    tally: &mut [u32],
) -> Draft {
    let (cells, worst) = cells_of(fold, tally);
    let cell = Kind::Cell.at(worst as usize);
    let own = fold.iter().filter(|overlap| overlap.cells.contains(&worst));
    let neighbours: Vec<(Side, Entity)> = own
        .map(|overlap| {
            (
                conflicts.sides[overlap.side as usize],
                Kind::Cell.at(overlap.cells[usize::from(overlap.cells[0] == worst)] as usize),
            )
        })
        .collect();

    let (side, neighbour) = neighbours[0];
    let message = format!(
        "{} overlaps {}: they share {}, and both lie behind it",
        checker.title(cell),
        checker.title(neighbour),
        checker.side_title(side)
    );
    let extent = if fold.len() > 1 {
        format!(
            "the mesh folds over at {} around here",
            count(fold.len(), "side")
        )
    } else {
        String::new()
    };
    let labels = neighbours.iter().map(|&(side, other)| {
        (
            checker.side_span(other, side),
            format!("{} overlaps it", checker.title(other)),
        )
    });
    let further = cells.iter().map(|&other| Kind::Cell.at(other as usize));
    let further = further.filter(|other| ![cell, neighbour].contains(other));
    let highlights = further.map(Highlight::Further);
    Draft::new(checker.origin.record(cell), message)
        .label(extent)
        .related_all(labels)
        .help(format!(
            "look for a {} that has crossed that side, or for a wrong one in the record; \
             renumbering cannot mend it",
            checker.origin.noun(Kind::Vertex)
        ))
        .figure(checker.figure(
            [cell, neighbour],
            [Highlight::Side(side)].into_iter().chain(highlights),
        ))
}
