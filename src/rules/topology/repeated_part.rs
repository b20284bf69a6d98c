//! An entity that lists a part twice, and the cells that do so on purpose.

use super::{COLLAPSED_CELL, REPEATED_PART};
use crate::figure::Highlight;
use crate::finding::{Draft, Habit, Sink};
use crate::mesh::outline::Outline;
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
            let lists_corners = mesh.form == Form::Corners || mesh.part_kind(cell) == Kind::Vertex;
            if lists_corners && has_repeat(parts) && mesh.health_of(cell) != Health::Broken {
                found.push(cell);
            }
        }
        found
    });
    for cell in pieces.into_iter().flatten() {
        let shape = checker.mesh.shapes[cell.index];
        let keeps_size = is_collapsed(checker, cell);
        let is_excused =
            checker.narrowing.boundary_cells_may_collapse && shape.dimension() < checker.dimension;
        if !keeps_size && !is_excused {
            report(checker, cell, sink);
            continue;
        }
        sink.report_once(COLLAPSED_CELL, "cell", || {
            let consequence = format!(", which collapses the {} to a smaller shape", shape.name());
            let state = match (keeps_size, shape.dimension()) {
                (false, _) => "it only marks a boundary",
                (true, 2) => "it still has area",
                (true, _) => "it still has volume",
            };
            describe(checker, cell, &consequence).help(format!(
                "{state}, but some solvers refuse it; give the cell the type that fits its \
                 distinct corners"
            ))
        });
        if !keeps_size {
            checker.mesh.mark(cell, Health::Unmeasurable);
        }
    }
}

/// Reports an entity that is known to list a part twice.
pub fn report(checker: &mut MeshChecker<'_>, entity: Entity, sink: &mut Sink) {
    let (own, records) = (
        checker.origin.noun(entity.kind),
        checker.mesh.count(entity.kind),
    );
    sink.report_habit_among(REPEATED_PART, own, records, || {
        let noun = checker.origin.noun(checker.mesh.part_kind(entity));
        let habit = Habit::new(own, format!("{{cases}} list the same {noun} twice"))
            .help("so many have one cause: look at how the writer fills and pads its lists");
        describe(checker, entity, "").habit(habit).help(format!(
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
    /// A longer list is sorted, so that a large polygon takes no quadratic time.
    const LONGEST_COMPARED: usize = 64;
    match *corners {
        _ if corners.len() > LONGEST_COMPARED => {
            repeats::first_in(corners.iter().map(|corner| corner.index())).is_some()
        }
        [a, b, c, d] => (a == b) | (a == c) | (a == d) | (b == c) | (b == d) | (c == d),
        _ => (1..corners.len()).any(|later| corners[..later].contains(&corners[later])),
    }
}

/// Whether a cell repeats corners only along its edges, and keeps an area or a volume.
fn is_collapsed(checker: &MeshChecker<'_>, cell: Entity) -> bool {
    let mesh = &*checker.mesh;
    let (shape, corners) = (mesh.shapes[cell.index], mesh.shaping_parts(cell.index));
    if mesh.form != Form::Corners || !has_repeat(corners) {
        return false;
    }
    if matches!(shape, Shape::Quadrilateral | Shape::Polygon) {
        let mut outline = Outline::new(mesh);
        let edges = outline.load(mesh, cell).edges.len();
        return edges >= 3
            && edges == mesh.vertices(cell).len()
            && (!mesh.health_of(cell).is_measurable()
                || outline.has_area(&checker.options.tolerances));
    }
    if !matches!(shape, Shape::Pyramid | Shape::Prism | Shape::Hexahedron) {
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
