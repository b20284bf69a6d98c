//! Parts that hang together only at vertices or edges.

use super::HINGED_CELLS;
use crate::figure::Highlight;
use crate::finding::{Draft, Habit, Sink};
use crate::mesh::whole::Standing;
use crate::mesh::{DisjointSets, Kind};
use crate::rules::whole::{Survey, report_each};
use crate::wording::{coordinates, count};

/// A vertex, and a cell of each of two parts at it.
type Hinge = (u32, [u32; 2]);

/// `links` are the pairs of cells that touch or intersect.
pub fn check(survey: &Survey<'_>, links: &[[u32; 2]], sink: &mut Sink) {
    let (mesh, skin) = (survey.skin.mesh, &survey.skin);
    if survey.lacks_cells
        || !survey.checker.applies(HINGED_CELLS)
        || !survey.may_have_parts()
        || !skin.is_surface && !survey.shells.meet(skin.boundary, mesh.points.len())
    {
        return;
    }
    let parts = &survey.parts().of_cell;
    let mut linked = DisjointSets::new(parts.len());
    for &cells in links {
        let [a, b] = survey.parts_of(cells);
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
    hinges.retain(|(vertex, _)| !is_doubtful[*vertex as usize] && !survey.damaged.contains(vertex));
    hinges.sort_unstable();
    let groups = survey.by_parts(hinges.into_iter(), |hinge| hinge.1);
    let habit = || {
        Habit::new(
            "pair",
            "{cases} of parts hang together without a common side",
        )
    };
    report_each(sink, HINGED_CELLS, &groups, habit, |groups| {
        describe(survey, groups)
    });
}

fn describe(survey: &Survey<'_>, groups: &[Vec<Hinge>]) -> Draft {
    let (checker, (vertex, cells)) = (survey.checker, groups[0][0]);
    let vertices_of = |group: &[Hinge]| {
        let each = group.chunk_by(|a, b| a.0 == b.0);
        each.map(|same| Kind::Vertex.at(same[0].0 as usize))
            .collect::<Vec<_>>()
    };
    let (vertices, parts) = (vertices_of(&groups[0]), &survey.parts().of_cell);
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
