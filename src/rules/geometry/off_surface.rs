//! Vertices that stray from the surface which their face names.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::OFF_SURFACE;
use crate::figure::Highlight;
use crate::finding::{Draft, Sink};
use crate::mesh::surface::{Profile, Surface};
use crate::mesh::{Entity, Frame, Health, Kind};
use crate::rules::MeshChecker;
use crate::source::Span;
use crate::wording::measure;

/// A surface as a file declares it, with the faces that lie on it.
pub struct Declared {
    pub surface: Surface,
    /// "face geometry 5"
    pub title: String,
    pub record: Span,
    pub faces: Vec<usize>,
}

/// A vertex that is too far from a surface.
#[derive(Clone, Copy)]
struct Stray {
    face: Entity,
    distance: f64,
    allowed: f64,
}

pub fn check(checker: &MeshChecker<'_>, surfaces: &[Declared], sink: &mut Sink) {
    let mut reported = FxHashSet::default();
    for declared in surfaces {
        let (strays, vertices) = strays(checker, declared);
        // If not one vertex lies on it, the surface is at fault.
        let misses_all = strays.len() == vertices && vertices > 1;
        for (vertex, stray) in strays
            .into_iter()
            .take(if misses_all { 1 } else { usize::MAX })
        {
            if misses_all || reported.insert(vertex) {
                sink.report(OFF_SURFACE, || {
                    describe(
                        checker,
                        declared,
                        Kind::Vertex.at(vertex),
                        stray,
                        misses_all,
                    )
                });
            }
        }
    }
}

/// The vertices that are off a surface, and the number of all that should be on it.
fn strays(checker: &MeshChecker<'_>, declared: &Declared) -> (BTreeMap<usize, Stray>, usize) {
    let mesh = &*checker.mesh;
    let (mut strays, mut all) = (BTreeMap::new(), FxHashSet::default());
    let faces = declared.faces.iter().map(|&face| Kind::Face.at(face));
    for face in faces.filter(|&face| mesh.health_of(face) != Health::Broken) {
        let corners = mesh
            .vertices(face)
            .into_iter()
            .map(|vertex| vertex as usize);
        let vertices: Vec<usize> = corners
            .filter(|&vertex| mesh.health[Kind::Vertex][vertex] == Health::Sound)
            .collect();
        let points = || vertices.iter().map(|&vertex| mesh.points[vertex]);
        let tolerance = checker.options.tolerances.distance * Frame::around(points()).extent;
        for &vertex in &vertices {
            all.insert(vertex);
            let distance = declared.surface.distance(mesh.points[vertex]);
            if distance > tolerance {
                let allowed = tolerance
                    + Frame::around(points().chain([declared.surface.origin]))
                        .rounding(checker.digits());
                if distance > allowed {
                    strays.entry(vertex).or_insert(Stray {
                        face,
                        distance,
                        allowed,
                    });
                }
            }
        }
    }
    (strays, all.len())
}

fn describe(
    checker: &MeshChecker<'_>,
    declared: &Declared,
    vertex: Entity,
    stray: Stray,
    misses_all: bool,
) -> Draft {
    let profile = declared.surface.profile;
    let message = format!(
        "{} lies {} off the {} of {}, where {} is allowed",
        checker.title(vertex),
        measure(stray.distance),
        profile.name(),
        checker.title(stray.face),
        measure(stray.allowed)
    );
    let mut help = if misses_all {
        format!(
            "no vertex lies on {}, so its values are probably wrong",
            declared.title
        )
    } else {
        format!(
            "move the vertex onto the {}, or give the face another geometry",
            profile.name()
        )
    };
    if let Profile::Quadric { .. } = profile {
        help += "; the curve was read with y along the axis from its first point, and x radial";
    }
    Draft::new(checker.origin.record(vertex), message)
        .related(
            checker.origin.record(stray.face),
            format!("{} lies on {}", checker.title(stray.face), declared.title),
        )
        .related(declared.record, format!("the {}", profile.name()))
        .help(help)
        .figure(checker.figure(
            [stray.face],
            [
                Highlight::Entity(vertex),
                Highlight::Surface(declared.surface),
            ],
        ))
}
