//! A side of more than two cells.

use super::OVERSHARED_FACE;
use crate::figure::Highlight;
use crate::finding::{Draft, Sink};
use crate::mesh::adjacency::Side;
use crate::mesh::{Entity, Health, Kind};
use crate::rules::MeshChecker;

pub fn check(checker: &mut MeshChecker<'_>, sink: &mut Sink) {
    let overshared = || {
        checker
            .conflicts
            .iter()
            .filter(|(_, cells)| cells.len() > 2)
    };
    if !checker.applies(OVERSHARED_FACE) || overshared().next().is_none() {
        return;
    }
    // One stray cell overshares several sides, so the cell on the most of them is taken for the cause.
    let mut sides_of = vec![0_u8; checker.mesh.shapes.len()];
    for cell in overshared().flat_map(|(_, cells)| cells) {
        sides_of[cell.index()] = sides_of[cell.index()].saturating_add(1);
    }
    let mut involved = Vec::new();
    for (side, cells) in overshared() {
        let all = cells.iter().map(|cell| Kind::Cell.at(cell.index()));
        let start = involved.len();
        involved.extend(all.filter(|&cell| checker.mesh.health_of(cell) != Health::Broken));
        let cells = &involved[start..];
        match cells
            .iter()
            .max_by_key(|cell| sides_of[cell.index])
            .filter(|_| cells.len() > 2)
        {
            Some(&stray) => {
                sink.report(OVERSHARED_FACE, || describe(checker, side, stray, cells));
                checker.mesh.mark(stray, Health::Broken);
            }
            None => involved.truncate(start),
        }
    }
    involved
        .into_iter()
        .for_each(|cell| checker.mesh.mark(cell, Health::Unmeasurable));
}

fn describe(checker: &MeshChecker<'_>, side: Side, stray: Entity, cells: &[Entity]) -> Draft {
    let titles = checker.titles(Kind::Cell, cells.iter().map(|cell| cell.index));
    let message = format!(
        "{} belongs to {titles}, but only two can share a side",
        checker.side_title(side)
    );
    let others = cells.iter().filter(|&&cell| cell != stray);
    Draft::new(checker.side_span(stray, side), message)
        .related_all(others.map(|&cell| {
            (
                checker.side_span(cell, side),
                format!("{} has it too", checker.title(cell)),
            )
        }))
        .help("at least two of them overlap; remove or correct the one that does not belong here")
        .figure(checker.figure(cells.iter().copied(), [Highlight::Side(side)]))
}
