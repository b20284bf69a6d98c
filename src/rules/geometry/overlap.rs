//! Two cells on the same side of the side that they share.

use rustc_hash::FxHashMap;

use super::OVERLAPPING_CELLS;
use crate::finding::{Draft, Sink};
use crate::mesh::adjacency::{Crowds, Side};
use crate::mesh::{DisjointSets, Entity, Health, Kind};
use crate::rules::{Highlight, Survey};
use crate::wording::count;

/// Two cells that overlap at a side; the later is second.
#[derive(Clone, Copy)]
struct Overlap {
    side: Side,
    cells: [usize; 2],
}

/// Reports each fold of the mesh once, and returns the cells that overlap.
pub fn check(survey: &Survey<'_>, crowds: &Crowds, sink: &mut Sink) -> Vec<usize> {
    let mesh = &*survey.mesh;
    let health = |cell: usize| mesh.health[Kind::Cell][cell];
    let overlap = |(side, cells): (Side, &[crate::mesh::Part])| {
        let mut cells = cells
            .iter()
            .filter(|cell| health(cell.index()) != Health::Broken);
        let pair = [cells.next()?, cells.next()?];
        let overlaps = pair[0].is_reversed() == pair[1].is_reversed()
            && pair
                .iter()
                .all(|cell| health(cell.index()) == Health::Sound);
        overlaps.then(|| Overlap {
            side,
            cells: pair.map(|cell| cell.index()),
        })
    };
    let mut overlaps: Vec<Overlap> = crowds.iter().filter_map(overlap).collect();
    if overlaps.is_empty() {
        return Vec::new();
    }

    // One misplaced vertex makes many cells overlap, at sides that all hang together.
    let mut folds = DisjointSets::new(mesh.points.len());
    for corners in overlaps.iter().map(|overlap| overlap.side.vertices(mesh)) {
        corners
            .iter()
            .for_each(|&corner| folds.join(corners[0] as usize, corner as usize));
    }
    let mut fold_of = |overlap: &Overlap| folds.root(overlap.side.vertices(mesh)[0] as usize);
    overlaps.sort_by_cached_key(&mut fold_of);
    for fold in overlaps.chunk_by(|a, b| fold_of(a) == fold_of(b)) {
        sink.report(OVERLAPPING_CELLS, || describe(survey, fold));
    }
    overlaps.iter().flat_map(|overlap| overlap.cells).collect()
}

fn describe(survey: &Survey<'_>, fold: &[Overlap]) -> Draft {
    let mut overlaps_of = FxHashMap::<usize, usize>::default();
    fold.iter()
        .flat_map(|overlap| overlap.cells)
        .for_each(|cell| *overlaps_of.entry(cell).or_default() += 1);
    let worst = overlaps_of
        .iter()
        .map(|(cell, overlaps)| (*overlaps, *cell))
        .max()
        .unwrap_or_default()
        .1;
    let cell = Kind::Cell.at(worst);
    let own = fold.iter().filter(|overlap| overlap.cells.contains(&worst));
    let neighbours: Vec<(Side, Entity)> = own
        .map(|overlap| {
            (
                overlap.side,
                Kind::Cell.at(overlap.cells[usize::from(overlap.cells[0] == worst)]),
            )
        })
        .collect();

    let (side, neighbour) = neighbours[0];
    let message = format!(
        "{} overlaps {}: they share {}, and both lie behind it",
        survey.title(cell),
        survey.title(neighbour),
        survey.side_title(side)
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
            survey.side_span(other, side),
            format!("{} overlaps it", survey.title(other)),
        )
    });
    let further = overlaps_of.keys().map(|&other| Kind::Cell.at(other));
    let further = further.filter(|other| ![cell, neighbour].contains(other));
    let highlights = further.map(Highlight::Further);
    Draft::new(survey.origin.record(cell), message)
        .label(extent)
        .related_all(labels)
        .help(format!(
            "look for a {} that has crossed that side, or for a wrong one in the record; \
             renumbering cannot mend it",
            survey.origin.noun(Kind::Vertex)
        ))
        .figure(survey.figure(
            [cell, neighbour],
            [Highlight::Side(side)].into_iter().chain(highlights),
        ))
}
