//! The place of one lost cell, inside a mesh or in a surface.

use rustc_hash::FxHashSet;

use super::{HOLE_IN_SURFACE, MISSING_CELL};
use crate::figure::Highlight;
use crate::finding::{Draft, Habit, Sink};
use crate::mesh::whole::gaps::{self, Gap};
use crate::mesh::{Health, Kind};
use crate::rules::whole::{Contacts, WholeMesh, near, report_each};
use crate::wording::{count, measure, plural};

/// Reports the gaps and gives them.
pub fn check(whole: &WholeMesh<'_>, contacts: &Contacts, sink: &mut Sink) -> Vec<Gap> {
    let (checker, boundary) = (whole.checker, whole.skin.boundary);
    let (rule, noun, habit) = if whole.skin.is_surface {
        (
            HOLE_IN_SURFACE,
            "hole",
            "the surface has {cases} of the size of one cell",
        )
    } else {
        (
            MISSING_CELL,
            "gap",
            "the mesh has {cases} of the size of one cell",
        )
    };
    if whole.lacks_cells || !checker.applies(rule) {
        return Vec::new();
    }
    let is_due =
        |side: usize| !contacts.is_touching(side) && !whole.is_settled(boundary.cell(side));
    let mut gaps = gaps::find(&whole.skin, &whole.shells, is_due);
    // A broken cell on most of its corners is the one that belongs there.
    gaps.retain(|gap| {
        2 * gap
            .corners
            .iter()
            .filter(|corner| whole.damaged.contains(corner))
            .count()
            <= gap.corners.len()
    });
    if !gaps.is_empty() && checker.has_boundary_cells() {
        let marked = marked_sides(whole);
        let is_marked = |&side: &usize| {
            let mut corners: Vec<u32> = boundary
                .corners
                .get(side)
                .iter()
                .map(|corner| corner.0)
                .collect();
            corners.sort_unstable();
            marked.contains(&corners)
        };
        gaps.retain(|gap| !gap.sides.iter().all(is_marked));
    }
    report_each(
        sink,
        rule,
        &gaps,
        || Habit::new(noun, habit),
        |gaps| describe(whole, gaps),
    );
    gaps
}

/// The corners of each cell that has the dimension of a side.
fn marked_sides(whole: &WholeMesh<'_>) -> FxHashSet<Vec<u32>> {
    let mesh = whole.skin.mesh;
    let is_side = |&cell: &usize| {
        mesh.shapes[cell].dimension() + 1 == whole.checker.dimension
            && mesh.health[Kind::Cell][cell] != Health::Broken
    };
    (0..mesh.shapes.len())
        .filter(is_side)
        .map(|cell| mesh.vertices(Kind::Cell.at(cell)))
        .collect()
}

fn describe(whole: &WholeMesh<'_>, gaps: &[Gap]) -> Draft {
    let (checker, boundary, gap) = (whole.checker, whole.skin.boundary, &gaps[0]);
    let cell_of = |&side: &usize| Kind::Cell.at(boundary.cell(side));
    let (cell, noun) = (cell_of(&gap.sides[0]), checker.origin.noun(Kind::Cell));
    let shape = match (checker.dimension, gap.corners.len(), gap.sides.len()) {
        (2, 3, _) => "a triangle",
        (2, _, _) => "a quadrilateral",
        (_, 4, _) => "a tetrahedron",
        (_, 5, 5) => "a pyramid",
        (_, 6, 5) => "a prism",
        (_, 8, _) => "a hexahedron",
        _ => "a solid",
    };
    let names = gap
        .corners
        .iter()
        .map(|&corner| checker.origin.name(Kind::Vertex.at(corner as usize)));
    let message = format!(
        "{shape} is missing next to {}, near {}: {} close round a gap on {} {}",
        checker.title(cell),
        near(checker, gap.place, cell),
        count(gap.sides.len(), "free side"),
        plural(checker.origin.noun(Kind::Vertex)),
        names.collect::<Vec<_>>().join(", "),
    );
    let label = |side: &usize| {
        let span = checker.side_span(cell_of(side), boundary.side(*side));
        (
            span,
            format!("{} borders the gap too", checker.title(cell_of(side))),
        )
    };
    let sides = gap
        .sides
        .iter()
        .map(|&side| Highlight::Side(boundary.side(side)));
    let further = gaps[1..]
        .iter()
        .flat_map(|gap| &gap.sides)
        .map(|side| Highlight::Further(cell_of(side)));
    Draft::new(checker.origin.record(cell), message)
        .label(format!("the gap has {} times the size of the {} round it", measure(gap.size), plural(noun)))
        .related_all(gap.sides[1..].iter().map(label))
        .help(format!(
            "a record was probably lost, or filtered out for its shape; add the {noun} on these corners"
        ))
        .figure(checker.figure([cell], sides.chain([Highlight::LostCell]).chain(further)))
}
