//! An entity that lists a part twice, and the solids that do so on purpose.

use super::{COLLAPSED_CELL, REPEATED_PART};
use crate::figure::Highlight;
use crate::finding::{Draft, Sink};
use crate::mesh::{DisjointSets, Entity, Form, Health, Kind, Part, Shape, repeats, solid};
use crate::parallel;
use crate::rules::MeshChecker;

pub fn check_edges(checker: &mut MeshChecker<'_>, sink: &mut Sink) {
    let (edges, health) = (&checker.mesh.edges, &checker.mesh.health[Kind::Edge]);
    let is_loop =
        |&edge: &usize| edges[edge][0] == edges[edge][1] && health[edge] != Health::Broken;
    for edge in parallel::filter(edges.len(), is_loop) {
        report(checker, Kind::Edge.at(edge), sink);
    }
}

/// Checks the cells that list vertices; those that list edges or faces are judged as polygons and polyhedra.
pub fn check_corners(checker: &mut MeshChecker<'_>, sink: &mut Sink) {
    let mesh = &*checker.mesh;
    if mesh.form == Form::UnsignedBoundary {
        return;
    }
    let pieces = parallel::map_ranges(mesh.shapes.len(), |cells| {
        let mut found = Vec::new();
        for (cell, parts) in cells.clone().zip(mesh.cells.among(cells)) {
            let cell = Kind::Cell.at(cell);
            let lists_corners = mesh.part_kind(cell) == Kind::Vertex;
            if lists_corners && has_repeat(parts) && mesh.health_of(cell) != Health::Broken {
                found.push(cell);
            }
        }
        found
    });
    for cell in pieces.into_iter().flatten() {
        if !is_collapsed(checker, cell) {
            report(checker, cell, sink);
            continue;
        }
        sink.report_once(COLLAPSED_CELL, "cell", || {
            let shape = checker.mesh.shapes[cell.index].name();
            describe(
                checker,
                cell,
                &format!(", which collapses the {shape} to a smaller shape"),
            )
            .help(
                "it still has volume, but some solvers refuse it; give the cell the type that \
                 fits its distinct corners",
            )
        });
    }
}

/// Reports an entity that is known to list a part twice.
pub fn report(checker: &mut MeshChecker<'_>, entity: Entity, sink: &mut Sink) {
    sink.report(REPEATED_PART, || {
        let noun = checker.origin.noun(checker.mesh.part_kind(entity));
        describe(checker, entity, "").help(format!(
            "one of the two should probably name another {noun}"
        ))
    });
    checker.mesh.mark(entity, Health::Broken);
}

fn describe(checker: &MeshChecker<'_>, entity: Entity, consequence: &str) -> Draft {
    let (first, later) =
        repeats::first_in(checker.mesh.parts(entity).iter().map(|part| part.index()))
            .unwrap_or_default();
    let part = checker.mesh.part(entity, later);
    let message = match entity.kind {
        Kind::Edge => format!(
            "{} runs from {} to itself",
            checker.title(entity),
            checker.title(part)
        ),
        _ => format!(
            "{} lists {} twice{consequence}",
            checker.title(entity),
            checker.title(part)
        ),
    };
    Draft::new(checker.origin.part(entity, later), message)
        .related(checker.origin.part(entity, first), "first listed here")
        .figure(checker.figure([entity], [Highlight::Entity(part)]))
}

#[inline]
fn has_repeat(corners: &[Part]) -> bool {
    match *corners {
        [a, b, c, d] => (a == b) | (a == c) | (a == d) | (b == c) | (b == d) | (c == d),
        _ => (1..corners.len()).any(|later| corners[..later].contains(&corners[later])),
    }
}

/// Whether a solid repeats corners only along its edges, and keeps a volume.
fn is_collapsed(checker: &MeshChecker<'_>, cell: Entity) -> bool {
    let mesh = &*checker.mesh;
    let (shape, corners) = (mesh.shapes[cell.index], mesh.shaping_parts(cell.index));
    if mesh.form != Form::Corners
        || !has_repeat(corners)
        || !matches!(shape, Shape::Pyramid | Shape::Prism | Shape::Hexahedron)
    {
        return false;
    }
    let mut merged = DisjointSets::new(corners.len());
    shape
        .edges()
        .filter(|&[a, b]| corners[a] == corners[b])
        .for_each(|[a, b]| merged.join(a, b));
    let has_volume = || {
        matches!(
            solid::measure(mesh, cell.index, &checker.options.tolerances),
            solid::Verdict::Sound(_)
        )
    };
    merged.roots().count() == mesh.vertices(cell).len()
        && (!mesh.health_of(cell).is_measurable() || has_volume())
}
