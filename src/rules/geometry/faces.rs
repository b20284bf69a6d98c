//! The size, simplicity and flatness of the faces that a file lists.

use super::shape_faults::{self, Fault};
use super::{NON_PLANAR_FACE, flat};
use crate::figure::Highlight;
use crate::finding::{Draft, Sink};
use crate::mesh::outline::{self, Outline, Warp};
use crate::mesh::surface::{Profile, Surface};
use crate::mesh::vector::{dot, scale, sub};
use crate::mesh::{Entity, Health, Kind, fetch};
use crate::parallel;
use crate::rules::MeshChecker;
use crate::wording::measure;

pub fn check(checker: &mut MeshChecker<'_>, sink: &mut Sink) {
    let (mesh, tolerances) = (&*checker.mesh, &checker.options.tolerances);
    let pieces = parallel::map_ranges(mesh.faces.len(), |faces| {
        let (mut outline, mut faults, mut warped) = (Outline::new(mesh), Vec::new(), Vec::new());
        for face in faces.map(|face| Kind::Face.at(face)) {
            fetch::after_face(mesh, face.index);
            let verdict = mesh
                .health_of(face)
                .is_measurable()
                .then(|| outline::measure(mesh, face, &mut outline, tolerances));
            if let Some(Err(fault)) = verdict.map(Fault::in_polygon) {
                faults.push((face.index, fault));
            } else if mesh.parts(face).len() > 3 {
                warped.extend(warp(checker, face, &mut outline).map(|distance| (face, distance)));
            }
        }
        (faults, warped)
    });
    let (faults, warped): (Vec<_>, Vec<_>) = pieces.into_iter().unzip();
    let mut faults = faults.concat();
    flat::excuse_joints(checker, Kind::Face, &mut faults);
    shape_faults::report(checker, Kind::Face, &faults, sink);
    for (face, distance) in warped.concat() {
        report_warp(checker, face, distance, sink);
    }
}

/// How far the vertices of a face that should be plane lie from a plane, if that is past the tolerance.
fn warp(checker: &MeshChecker<'_>, face: Entity, outline: &mut Outline<'_>) -> Option<f64> {
    let mesh = &*checker.mesh;
    let has_surface = mesh
        .surface_faces
        .binary_search_by_key(&face.index, |(face, _)| *face as usize)
        .is_ok();
    if has_surface || mesh.health_of(face) == Health::Broken {
        return None;
    }
    // Curved edges do not matter here, but every vertex must have its place.
    let outline = outline.load(mesh, face);
    if outline
        .edges
        .iter()
        .any(|ends| mesh.health[Kind::Vertex][ends[0] as usize] != Health::Sound)
    {
        return None;
    }
    let frame = outline.frame();
    let distance = outline.warp(&frame)?.distance;
    (distance > checker.options.tolerances.distance).then_some(distance * frame.extent)
}

fn report_warp(checker: &MeshChecker<'_>, face: Entity, distance: f64, sink: &mut Sink) {
    let frame = Outline::new(checker.mesh).load(checker.mesh, face).frame();
    let allowed =
        checker.options.tolerances.distance * frame.extent + frame.rounding(checker.digits());
    if distance <= allowed {
        return;
    }
    sink.report(NON_PLANAR_FACE, || {
        let vertices: Vec<usize> = checker
            .mesh
            .vertices(face)
            .into_iter()
            .map(|vertex| vertex as usize)
            .collect();
        let message = format!(
            "{} is not plane: its vertices lie up to {} from the best plane, where {} is allowed",
            checker.title(face),
            measure(distance),
            measure(allowed)
        );
        Draft::new(checker.origin.record(face), message)
            .related_all(vertices.iter().map(|&vertex| checker.vertex_label(vertex)))
            .help("move the stray vertex into the plane, or split the face into triangles")
            .figure(checker.figure([face], strays(checker, face, &vertices)))
    });
}

/// The best plane of a face, and the vertices that lie furthest from it.
fn strays(checker: &MeshChecker<'_>, face: Entity, vertices: &[usize]) -> Vec<Highlight> {
    let mesh = &*checker.mesh;
    let mut outline = Outline::new(mesh);
    let frame = outline.load(mesh, face).frame();
    let Some(Warp { distance, normal }) = outline.warp(&frame) else {
        return Vec::new();
    };
    let level = |&vertex: &usize| dot(frame.local(mesh.points[vertex]), normal);
    let middle = vertices.iter().map(level).fold(f64::INFINITY, f64::min) + distance;
    let height = |vertex: &usize| level(vertex) - middle;
    let first = vertices[0];
    let plane = Surface {
        origin: sub(
            mesh.points[first],
            scale(normal, height(&first) * frame.extent),
        ),
        axis: normal,
        profile: Profile::Plane,
    };
    let strays = (vertices.iter()).filter(|vertex| height(vertex).abs() > distance / 2.0);
    let strays = strays.map(|&vertex| Highlight::Entity(Kind::Vertex.at(vertex)));
    strays.chain([Highlight::Surface(plane)]).collect()
}
