//! An entity that lists a part twice, and the solids that do so on purpose.

use super::{COLLAPSED_CELL, REPEATED_PART};
use crate::finding::{Draft, Sink};
use crate::mesh::{DisjointSets, Entity, Form, Health, Kind, Part, Shape, repeats, solid};
use crate::parallel;
use crate::rules::{Highlight, Survey};

pub fn check_edges(survey: &mut Survey<'_>, sink: &mut Sink) {
    let (edges, health) = (&survey.mesh.edges, &survey.mesh.health[Kind::Edge]);
    let is_loop =
        |&edge: &usize| edges[edge][0] == edges[edge][1] && health[edge] != Health::Broken;
    for edge in parallel::filter(edges.len(), is_loop) {
        report(survey, Kind::Edge.at(edge), sink);
    }
}

/// Checks the cells that list vertices; those that list edges or faces are judged as polygons and polyhedra.
pub fn check_corners(survey: &mut Survey<'_>, sink: &mut Sink) {
    let mesh = &*survey.mesh;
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
        if !is_collapsed(survey, cell) {
            report(survey, cell, sink);
            continue;
        }
        sink.report_once(COLLAPSED_CELL, "cell", || {
            let shape = survey.mesh.shapes[cell.index].name();
            describe(
                survey,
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
pub fn report(survey: &mut Survey<'_>, entity: Entity, sink: &mut Sink) {
    sink.report(REPEATED_PART, || {
        let noun = survey.origin.noun(survey.mesh.part_kind(entity));
        describe(survey, entity, "").help(format!(
            "one of the two should probably name another {noun}"
        ))
    });
    survey.mesh.mark(entity, Health::Broken);
}

fn describe(survey: &Survey<'_>, entity: Entity, consequence: &str) -> Draft {
    let (first, later) =
        repeats::first_in(survey.mesh.parts(entity).iter().map(|part| part.index()))
            .unwrap_or_default();
    let part = survey.mesh.part(entity, later);
    let message = match entity.kind {
        Kind::Edge => format!(
            "{} runs from {} to itself",
            survey.title(entity),
            survey.title(part)
        ),
        _ => format!(
            "{} lists {} twice{consequence}",
            survey.title(entity),
            survey.title(part)
        ),
    };
    Draft::new(survey.origin.part(entity, later), message)
        .related(survey.origin.part(entity, first), "first listed here")
        .figure(survey.figure([entity], [Highlight::Entity(part)]))
}

#[inline]
fn has_repeat(corners: &[Part]) -> bool {
    match *corners {
        [a, b, c, d] => (a == b) | (a == c) | (a == d) | (b == c) | (b == d) | (c == d),
        _ => (1..corners.len()).any(|later| corners[..later].contains(&corners[later])),
    }
}

/// Whether a solid repeats corners only along its edges, and keeps a volume.
fn is_collapsed(survey: &Survey<'_>, cell: Entity) -> bool {
    let mesh = &*survey.mesh;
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
            solid::measure(mesh, cell.index, &survey.options.tolerances),
            solid::Verdict::Sound(_)
        )
    };
    merged.roots().count() == mesh.vertices(cell).len()
        && (!mesh.health_of(cell).is_measurable() || has_volume())
}
