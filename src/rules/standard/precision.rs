//! Vertices that readers cannot tell apart, since they keep coordinates as REAL*4.

use super::SINGLE_PRECISION;
use crate::finding::{Draft, Sink};
use crate::mesh::{Kind, Point};
use crate::rules::geometry::vertices::twins;
use crate::rules::{Highlight, Survey};
use crate::wording::coordinates;

pub fn check(survey: &Survey<'_>, sink: &mut Sink) {
    let points = &survey.mesh.points;
    let single = |point: Point| point.map(|coordinate| f64::from(coordinate as f32));
    let mut merged = twins(survey.mesh, single);
    merged.retain(|&(first, later)| points[first] != points[later]);
    sink.report_cases(SINGLE_PRECISION, "vertex", merged.len() as u64, || {
        let (first, later) = (Kind::Vertex.at(merged[0].0), Kind::Vertex.at(merged[0].1));
        let place = coordinates(single(points[later.index]));
        Draft::new(
            survey.origin.record(later),
            format!(
                "{} and {} both become {place} in single precision",
                survey.title(later),
                survey.title(first)
            ),
        )
        .related(survey.origin.record(first), "a different place in the file")
        .help("readers keep about seven digits; move the mesh nearer to the origin")
        .figure(survey.figure([later, first], [later, first].map(Highlight::Entity)))
    });
}
