//! Vertices that readers cannot tell apart, since they keep coordinates as REAL*4.

use crate::figure::Highlight;
use crate::finding::{Draft, Sink};
use crate::formats::standard::SINGLE_PRECISION;
use crate::mesh::{Kind, Point};
use crate::rules::MeshChecker;
use crate::rules::geometry::vertices::coincident;
use crate::wording::coordinates;

pub fn check(checker: &MeshChecker<'_>, sink: &mut Sink) {
    let points = &checker.mesh.points;
    let single = |point: Point| point.map(|coordinate| f64::from(coordinate as f32));
    let mut merged = coincident(checker.mesh, single);
    merged.retain(|&(first, later)| points[first] != points[later]);
    sink.report_cases(SINGLE_PRECISION, "vertex", merged.len() as u64, || {
        let (first, later) = (Kind::Vertex.at(merged[0].0), Kind::Vertex.at(merged[0].1));
        let place = coordinates(single(points[later.index]));
        Draft::new(
            checker.origin.record(later),
            format!(
                "{} and {} both become {place} in single precision",
                checker.title(later),
                checker.title(first)
            ),
        )
        .related(
            checker.origin.record(first),
            "a different place in the file",
        )
        .help("readers keep about seven digits; move the mesh nearer to the origin")
        .figure(checker.figure([later, first], [later, first].map(Highlight::Entity)))
    });
}
