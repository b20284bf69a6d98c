//! A vertex that lies far from all that it is joined to.

use super::moved::{self, Moved};
use super::{OVERLAPPING_CELLS, STRAY_VERTEX};
use crate::finding::{Draft, Sink};
use crate::mesh::Kind;
use crate::mesh::whole::strays::{self, Stray};
use crate::mesh::whole::{self, Standing};
use crate::rules::MeshChecker;
use crate::wording::{coordinates, count, measure};

/// Reports the stray vertices whose cells have no finding yet, and leaves these cells out.
pub fn check(checker: &MeshChecker<'_>, standings: &mut [Standing], sink: &mut Sink) {
    if !checker.applies(STRAY_VERTEX) {
        return;
    }
    // Folded cells have been left out, even where the format has no finding for them.
    let with_folded = (!checker.applies(OVERLAPPING_CELLS))
        .then(|| whole::standings(checker.mesh, checker.dimension));
    let judged = with_folded.as_deref().unwrap_or(standings);
    let strays = strays::find(
        checker.mesh,
        &checker.space(),
        judged,
        &checker.whole.is_stout,
    );
    let stars = moved::cells_at(checker, strays.iter().map(|stray| stray.vertex));
    let is_reported = |cell: &usize| judged[*cell] == Standing::LeftOut;
    let cases = strays.iter().map(|stray| (stray, &stars[&stray.vertex]));
    let cases: Vec<_> = cases
        .filter(|(_, cells)| !cells.iter().any(is_reported))
        .collect();
    for (stray, cells) in cases {
        sink.report(STRAY_VERTEX, || describe(checker, stray, cells));
        cells
            .iter()
            .for_each(|&cell| standings[cell] = standings[cell].min(Standing::LeftOut));
    }
}

fn describe(checker: &MeshChecker<'_>, stray: &Stray, cells: &[usize]) -> Draft {
    let vertex = Kind::Vertex.at(stray.vertex as usize);
    let message = format!(
        "{} has strayed to {} and drags {} along: {}",
        checker.title(vertex),
        coordinates(checker.mesh.points[vertex.index]),
        count(cells.len(), checker.origin.noun(Kind::Cell)),
        distances(stray),
    );
    let moved = Moved {
        vertex,
        home: stray.home,
        spacing: stray.spacing,
        cells,
    };
    moved.draft(checker, message, "is stretched by it")
}

/// "its nearest neighbour is 98 away, where the mesh's spacing is 1.41"
pub(super) fn distances(stray: &Stray) -> String {
    format!(
        "its nearest neighbour is {} away, where the mesh's spacing is {}",
        measure(stray.distance),
        measure(stray.spacing)
    )
}
