//! The pairs of nodes in periodic links.

use crate::finding::{Draft, Sink};
use crate::formats::gmsh::model::Model;
use crate::formats::gmsh::{DANGLING_REFERENCE, PERIODIC_MISMATCH};
use crate::mesh::names::{NAMELESS, NameIndex};
use crate::mesh::vector::{dot, length, sub};
use crate::mesh::{Frame, Health, Kind, Mesh, Point};
use crate::wording::{coordinates, measure};

/// How far a node may lie from its image, as a part of the mesh's extent.
const TOLERANCE: f64 = 1e-4;

pub fn check(model: &Model, mesh: &Mesh, nodes: &NameIndex, sink: &mut Sink) {
    if model.links.is_empty() || mesh.points.is_empty() {
        return;
    }
    let is_whole =
        model.lost_nodes == 0 && nodes.repeats.is_empty() && !model.nodes.names.contains(&NAMELESS);
    let point = |node: usize| {
        let is_sound = mesh.health[Kind::Vertex][node] == Health::Sound;
        Some(mesh.points[node])
            .filter(|point| is_sound && point.iter().all(|value| value.is_finite()))
    };
    let limit = TOLERANCE * Frame::around((0..mesh.points.len()).filter_map(point)).extent;
    for (link, pair) in model
        .links
        .iter()
        .flat_map(|link| link.pairs.iter().map(move |pair| (link, pair)))
    {
        let found = pair.map(|tag| nodes.find(tag.value));
        if let Some((tag, _)) = pair
            .iter()
            .zip(found)
            .find(|(_, node)| is_whole && node.is_none())
        {
            sink.report_once(DANGLING_REFERENCE, "pair", || {
                Draft::new(tag.span, format!("a periodic pair names node {}, which is not defined", tag.value))
                    .help("put both entities of the link in groups; once there is any group, Gmsh saves only what is in one")
            });
        }
        let [Some(place), Some(source)] = found.map(|node| point(node?)) else {
            continue;
        };
        let Some(image) = transform(&link.matrix, source) else {
            continue;
        };
        let distance = length(sub(image, place));
        if distance > limit {
            sink.report_once(PERIODIC_MISMATCH, "pair", || {
                let [first, second] = pair.map(|tag| tag.value);
                let message = format!(
                    "the link takes node {second} to {}, which lies {} from node {first} at {}",
                    coordinates(image.map(|value| measure(value).parse().unwrap_or(value))),
                    measure(distance),
                    coordinates(place),
                );
                Draft::new(pair[0].span.to(pair[1].span), message)
                    .related(link.record, "the link")
                    .help(
                        "correct the pair or the matrix; after moving or scaling nodes, mesh again",
                    )
            });
        }
    }
}

/// Applies the first three rows of a matrix of four by four.
fn transform(matrix: &[f64], point: Point) -> Option<Point> {
    let ([x, y, z, _], []) = matrix.as_chunks::<4>() else {
        return None;
    };
    Some([x, y, z].map(|&[a, b, c, shift]| dot([a, b, c], point) + shift))
}
