//! Parts that hang together only at vertices or edges.

use super::HINGED_CELLS;
use crate::figure::Highlight;
use crate::finding::{Draft, Habit, Sink};
use crate::mesh::whole::Standing;
use crate::mesh::{DisjointSets, Kind};
use crate::rules::whole::{WholeMesh, report_each};
use crate::wording::{coordinates, count};

/// A vertex, and a cell of each of two parts at it.
type Hinge = (u32, [u32; 2]);

/// `links` are the pairs of cells that touch or intersect.
pub fn check(whole: &WholeMesh<'_>, links: &[[u32; 2]], sink: &mut Sink) {
    let (mesh, skin) = (whole.skin.mesh, &whole.skin);
    if whole.lacks_cells
        || !whole.checker.applies(HINGED_CELLS)
        || !whole.may_have_parts()
        || !skin.is_surface && !whole.shells.meet(skin.boundary, mesh.points.len())
    {
        return;
    }
    let parts = &whole.parts().of_cell;
    let mut linked = DisjointSets::new(parts.len());
    for &cells in links {
        let [a, b] = whole.parts_of(cells);
        linked.join(a as usize, b as usize);
    }
    let (mut first_at, mut hinges) = (vec![u32::MAX; mesh.points.len()], Vec::<Hinge>::new());
    let mut is_doubtful = vec![false; mesh.points.len()];
    for cell in (0..parts.len()).filter(|&cell| skin.standings[cell] != Standing::Absent) {
        for corner in mesh.corners(Kind::Cell.at(cell)) {
            let first = &mut first_at[corner as usize];
            *first = (*first).min(cell as u32);
            let [a, b] = [*first as usize, cell].map(|cell| parts[cell] as usize);
            if a != b && linked.root(a) != linked.root(b) {
                hinges.push((corner, [*first, cell as u32]));
            }
            is_doubtful[corner as usize] |= skin.standings[cell] == Standing::LeftOut;
        }
    }
    // A broken cell beside them may have lost the very corner with which it joined the two.
    let is_beside_damage = |&cell: &u32| {
        (mesh.corners(Kind::Cell.at(cell as usize))).any(|corner| whole.damaged.contains(&corner))
    };
    hinges.retain(|(vertex, cells)| {
        !is_doubtful[*vertex as usize] && !cells.iter().any(is_beside_damage)
    });
    hinges.sort_unstable();
    let groups = whole.by_parts(hinges.into_iter(), |hinge| hinge.1);
    let habit = || {
        Habit::new(
            "pair",
            "{cases} of parts hang together without a common side",
        )
    };
    report_each(sink, HINGED_CELLS, &groups, habit, |groups| {
        describe(whole, groups)
    });
}

fn describe(whole: &WholeMesh<'_>, groups: &[Vec<Hinge>]) -> Draft {
    let (checker, (vertex, cells)) = (whole.checker, groups[0][0]);
    let vertices_of = |group: &[Hinge]| {
        let each = group.chunk_by(|a, b| a.0 == b.0);
        each.map(|same| Kind::Vertex.at(same[0].0 as usize))
            .collect::<Vec<_>>()
    };
    let (vertices, parts) = (vertices_of(&groups[0]), &whole.parts().of_cell);
    let sizes = cells.map(|cell| {
        parts
            .iter()
            .filter(|&&part| part == parts[cell as usize])
            .count()
    });
    let (cells, noun) = (
        cells.map(|cell| Kind::Cell.at(cell as usize)),
        checker.origin.noun(Kind::Cell),
    );
    let message = format!(
        "a part of {} hangs on one of {} only by {}, at {}",
        count(sizes[0].min(sizes[1]), noun),
        sizes[0].max(sizes[1]),
        checker.titles(Kind::Vertex, vertices.iter().map(|vertex| vertex.index)),
        coordinates(checker.mesh.point(vertex)),
    );
    let label = |at: usize| {
        let text = format!(
            "{} is in the part of {}",
            checker.title(cells[at]),
            count(sizes[at], noun)
        );
        (checker.origin.record(cells[at]), text)
    };
    let is_shown = |vertex: usize| {
        checker
            .mesh
            .corners(cells[0])
            .any(|corner| corner as usize == vertex)
    };
    let all = groups.iter().flat_map(|group| vertices_of(group));
    let highlights = all.map(|at| {
        if is_shown(at.index) {
            Highlight::Entity(at)
        } else {
            Highlight::Further(at)
        }
    });
    Draft::new(checker.origin.record(vertices[0]), message)
        .label("the parts share no side")
        .related_all([0, 1].map(label))
        .help(
            "they can turn about it, and no flux passes; look for lost cells between them, or for \
             a merge that caught too few or too many vertices",
        )
        .figure(checker.figure(cells, highlights))
}
