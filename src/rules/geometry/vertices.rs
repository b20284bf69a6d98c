//! Vertices that lie nowhere, or where another lies.

use super::{COINCIDENT_VERTICES, NON_FINITE_COORDINATE};
use crate::figure::Highlight;
use crate::finding::{Draft, Sink};
use crate::mesh::repeats::{self, mix};
use crate::mesh::{Health, Kind, Mesh, Point};
use crate::parallel;
use crate::rules::MeshChecker;
use crate::wording::coordinates;

pub fn check_finite(checker: &mut MeshChecker<'_>, sink: &mut Sink) {
    let points = &checker.mesh.points;
    let bad_axis = |point: Point| point.iter().position(|coordinate| !coordinate.is_finite());
    for vertex in parallel::filter(points.len(), |&vertex| bad_axis(points[vertex]).is_some()) {
        let (entity, point) = (Kind::Vertex.at(vertex), checker.mesh.points[vertex]);
        checker.mesh.mark(entity, Health::Unmeasurable);
        sink.report(NON_FINITE_COORDINATE, || {
            let axis = bad_axis(point).unwrap_or_default();
            let what = if point[axis].is_nan() {
                "NaN"
            } else {
                "infinite, or too large for a 64-bit real"
            };
            Draft::new(
                checker.origin.part(entity, axis),
                format!(
                    "the {} coordinate of {} is {what}",
                    ["x", "y", "z"][axis],
                    checker.title(entity)
                ),
            )
            .help("the step that placed it has failed; give it a finite place")
            .figure(
                checker
                    .scene_builder()
                    .and_then(|builder| builder.figure_of_lost_vertex(entity)),
            )
        });
    }
}

pub fn check_coincident(checker: &MeshChecker<'_>, sink: &mut Sink) {
    if !checker.applies(COINCIDENT_VERTICES) {
        return;
    }
    let coincident = checker.coincident_vertices();
    sink.report_cases(
        COINCIDENT_VERTICES,
        "vertex",
        coincident.len() as u64,
        || {
            let (first, later) = (
                Kind::Vertex.at(coincident[0].0),
                Kind::Vertex.at(coincident[0].1),
            );
            let message = format!(
                "{} lies at {}, as {} does",
                checker.title(later),
                coordinates(checker.mesh.points[later.index]),
                checker.title(first)
            );
            Draft::new(checker.origin.record(later), message)
                .related(checker.origin.record(first), "the same place")
                .help("merge them, unless the mesh is meant to have a slit, spring or joint here")
                .figure(checker.figure([later, first], [later, first].map(Highlight::Entity)))
        },
    );
}

/// The sound vertices that `place` puts where it puts an earlier one, as (first, later).
pub fn coincident(mesh: &Mesh, place: impl Fn(Point) -> Point + Sync) -> Vec<(usize, usize)> {
    // Adding zero makes a negative zero positive.
    let key =
        |vertex: usize| place(mesh.points[vertex]).map(|coordinate| (coordinate + 0.0).to_bits());
    let hash = |vertex: usize| {
        (mesh.health[Kind::Vertex][vertex] == Health::Sound).then(|| {
            mix(key(vertex)
                .into_iter()
                .fold(0, |hash, bits| mix(hash ^ bits)))
        })
    };
    repeats::find(mesh.points.len(), hash, key)
}
