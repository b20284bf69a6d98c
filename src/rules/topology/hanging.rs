//! A vertex of some cells that lies on a side of another, which does not have it.

use super::HANGING_NODE;
use crate::figure::Highlight;
use crate::finding::{Draft, Sink};
use crate::mesh::Kind;
use crate::mesh::whole::touches::{self, Touch};
use crate::rules::whole::{Contacts, WholeMesh};

pub fn check(whole: &mut WholeMesh<'_>, contacts: &Contacts, sink: &mut Sink) {
    let is_due = |touch: &&Touch| !whole.are_parts_settled(whole.cells_of(touch.sides));
    let touches: Vec<Touch> = contacts.touches.iter().filter(is_due).copied().collect();
    let hanging = touches::hanging_vertices(&whole.skin, &touches);
    let vertices = hanging.chunk_by(|a, b| a.0 == b.0).count();
    sink.report_cases(HANGING_NODE, "vertex", vertices as u64, || {
        describe(whole, &touches, &hanging)
    });

    let mut bearers: Vec<u32> = hanging.iter().map(|&(_, side)| side).collect();
    bearers.sort_unstable();
    for touch in touches {
        if touch
            .sides
            .iter()
            .any(|side| bearers.binary_search(side).is_ok())
        {
            let cells = whole.cells_of(touch.sides);
            whole.settle_parts(cells);
            if whole.checker.applies(HANGING_NODE) {
                whole.settle_cells(cells);
            }
        }
    }
}

fn describe(whole: &WholeMesh<'_>, touches: &[Touch], hanging: &[(u32, u32)]) -> Draft {
    let (checker, boundary, (vertex, bearer)) = (whole.checker, whole.skin.boundary, hanging[0]);
    let (side, cell) = (
        boundary.side(bearer as usize),
        Kind::Cell.at(boundary.cell(bearer as usize)),
    );
    let against = touches.iter().filter(|touch| touch.sides.contains(&bearer));
    let against = against
        .flat_map(|touch| touch.sides)
        .filter(|&other| other != bearer);
    let finer = against.map(|other| Kind::Cell.at(boundary.cell(other as usize)));
    let further = hanging.chunk_by(|a, b| a.0 == b.0).skip(1);
    let further = further.map(|same| Highlight::Further(Kind::Vertex.at(same[0].0 as usize)));
    let vertex = Kind::Vertex.at(vertex as usize);
    let message = format!(
        "{} hangs on {}: it lies on {} without being a corner of it",
        checker.placed_title(vertex),
        checker.title(cell),
        checker.side_title(side),
    );
    Draft::new(checker.origin.record(vertex), message)
        .related(
            checker.side_span(cell, side),
            format!("{} is not split there", checker.title(cell)),
        )
        .help(
            "one side was refined and the other not, so the solution can tear there; split the \
             coarse cell too, unless the solver constrains hanging nodes",
        )
        .figure(checker.figure(
            [cell].into_iter().chain(finer),
            [Highlight::Entity(vertex)].into_iter().chain(further),
        ))
}
