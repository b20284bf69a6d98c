//! The direction from which a fault shows best.

use std::f64::consts::PI;

use super::camera::View;
use super::stage::Stage;
use crate::finding::Role;
use crate::mesh::vector::{cross, dot, length, mean, scale, sub, unit};
use crate::mesh::{Frame, Point};

/// The number of directions that are tried.
const CANDIDATES: u32 = 96;

/// The most edges by which a direction is judged.
const MOST_JUDGED: usize = 48;

/// A vertex this far from an edge, as a part of the subject's size, is plainly apart from it.
const APART: f64 = 0.12;

/// How much it counts that no arrow points at the reader, that the fault faces them, and that the
/// view is the usual one.
const ARROWS_SIDE_ON: f64 = 0.3;
const FAULT_IN_FRONT: f64 = 0.15;
const FAMILIAR: f64 = 0.08;

/// A plane is seen from the front. Anything else is seen from where its vertices and edges hide
/// each other least and the fault lies in front.
pub fn choose(stage: &Stage) -> View {
    View::facing(|| stage.points(|_| true).chain(stage.focus())).unwrap_or_else(|| clearest(stage))
}

fn clearest(stage: &Stage) -> View {
    let frame = Frame::around(stage.focus());
    let mut edges = Vec::new();
    let in_order = stage
        .edges(|role| role == Role::Fault)
        .take(MOST_JUDGED / 2);
    for [a, b] in in_order.chain(stage.edges(|role| role != Role::Neighbour)) {
        let [a, b] = [a, b].map(|end| frame.local(end));
        if edges.len() < MOST_JUDGED && !edges.contains(&[a, b]) && !edges.contains(&[b, a]) {
            edges.push([a, b]);
        }
    }
    let mut corners = edges.concat();
    corners.sort_by(|a, b| a.partial_cmp(b).unwrap_or(std::cmp::Ordering::Equal));
    corners.dedup();
    let middle = |wanted| mean(stage.points(wanted).map(|point| frame.local(point)));
    let outward = (middle(|role| role == Role::Fault))
        .zip(middle(|role| role <= Role::Partner))
        .map_or([0.0; 3], |(fault, subject)| sub(fault, subject));
    let shafts: Vec<Point> = stage
        .shafts()
        .map(|[a, b]| unit(frame.step(a, b)))
        .collect();
    let merit = |direction: Point| {
        let shortening = shafts.iter().map(|&shaft| dot(shaft, direction).powi(2));
        clearness(&edges, &corners, direction)
            + FAULT_IN_FRONT * (2.0 * dot(outward, direction)).clamp(-0.5, 0.5)
            + FAMILIAR * dot(View::OBLIQUE, direction)
            - ARROWS_SIDE_ON * shortening.fold(0.0, f64::max)
    };
    let judged = directions().map(|direction| (merit(direction), direction));
    let best = (judged.filter(|(merit, _)| merit.is_finite())).max_by(|a, b| a.0.total_cmp(&b.0));
    View::along(best.map_or(View::OBLIQUE, |(_, direction)| direction))
}

/// The usual direction, then others spread evenly over the sphere.
fn directions() -> impl Iterator<Item = Point> {
    let golden_angle = PI * (3.0 - 5_f64.sqrt());
    let spiral = (0..CANDIDATES).map(f64::from).map(move |step| {
        let z = 1.0 - (2.0 * step + 1.0) / f64::from(CANDIDATES);
        let (radius, (sine, cosine)) = ((1.0 - z * z).sqrt(), (step * golden_angle).sin_cos());
        [radius * cosine, radius * sine, z]
    });
    std::iter::once(unit(View::OBLIQUE)).chain(spiral)
}

/// From 0 to 1, how well each corner stands clear of the edges that do not end at it.
fn clearness(edges: &[[Point; 2]], corners: &[Point], direction: Point) -> f64 {
    // The cross product drops the depth, and only turns what is left.
    let flat = |point: Point| cross(point, direction);
    let clearance = |&corner: &Point| {
        let others = edges.iter().filter(|ends| !ends.contains(&corner));
        let distances = others.map(|ends| distance(flat(corner), ends.map(flat)));
        distances.fold(APART, f64::min) / APART
    };
    corners.iter().map(clearance).sum::<f64>() / corners.len().max(1) as f64
}

fn distance(point: Point, [from, to]: [Point; 2]) -> f64 {
    let (edge, way) = (sub(to, from), sub(point, from));
    let part = dot(way, edge) / dot(edge, edge).max(f64::MIN_POSITIVE);
    length(sub(way, scale(edge, part.clamp(0.0, 1.0))))
}
