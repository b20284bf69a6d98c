//! The direction from which a fault shows best.

use std::f64::consts::PI;

use super::camera::View;
use super::stage::Stage;
use super::tunnel;
use crate::finding::Role;
use crate::mesh::vector::{cross, distance_to_edge, dot, mean, sub, unit};
use crate::mesh::{Frame, Point};

/// The number of directions that are tried.
const CANDIDATES: u32 = 160;

/// The most edges by which a direction is judged.
const MOST_JUDGED: usize = 48;

/// A vertex this far from an edge, as a part of the subject's size, is plainly apart from it.
const APART: f64 = 0.12;

// How much each of these counts, beside a subject whose corners stand clear of its edges.
const NEIGHBOURS_CLEAR: f64 = 0.25;
const EDGES_SIDE_ON: f64 = 0.3;
const FEW_CROSSINGS: f64 = 0.4;
const FAULT_IN_FRONT: f64 = 0.25;
const UPRIGHT: f64 = 0.6;
const FAMILIAR: f64 = 0.05;
const AT_A_GLANCE: f64 = 2.0;
const SEEN_THROUGH: f64 = 3.0;
const GAP_FACE_ON: f64 = 0.3;
const FAULTS_CROSS: f64 = 0.2;

/// The sine of the angle at which a plane is seen to show what lies in it, or on which side of it.
const GLANCING: f64 = 0.25;

/// A plane is seen from the front. Anything else is seen from where its vertices and edges hide
/// each other least and the fault lies in front.
pub fn choose(stage: &Stage) -> View {
    let everything = || stage.points(|_| true).chain(stage.focus());
    let front = View::facing(everything).filter(|_| stage.solid().is_none());
    front.unwrap_or_else(|| clearest(stage))
}

fn clearest(stage: &Stage) -> View {
    let frame = Frame::around(stage.focus());
    let faults = (stage.edges(|role| role == Role::Fault)).take(MOST_JUDGED / 2);
    let (faults, _) = judged(&frame, faults);
    let main = (stage.edges(|role| role == Role::Fault).take(faults.len()))
        .chain(stage.edges(|role| role <= Role::Partner));
    let (edges, corners) = judged(&frame, main.chain(stage.shafts()));
    let (nearby, _) = judged(&frame, stage.edges(|role| role == Role::Neighbour));
    let middle = |wanted| mean(stage.points(wanted).map(|point| frame.local(point)));
    let outward = (middle(|role| role == Role::Fault))
        .zip(middle(|role| role <= Role::Partner))
        .map_or([0.0; 3], |(fault, subject)| sub(fault, subject));
    let plane = telling_plane(stage);
    let gap = stage
        .solid()
        .and_then(|_| View::facing(|| stage.points(|role| role == Role::Gap)));
    // Where nothing is marked, the fault is in the shape of the whole.
    let is_marked = stage
        .edges(|role| matches!(role, Role::Partner | Role::Fault))
        .next()
        .is_some();
    let whole = stage
        .solid()
        .filter(|_| !is_marked && stage.arrows.is_empty());

    let merit = |direction: Point| {
        let shortening = |&[a, b]: &[Point; 2]| dot(unit(sub(b, a)), direction).powi(4);
        let slant = |front: View| (front.apply(direction)[2].abs() - GLANCING).abs();
        clearness(&edges, &corners, direction)
            + NEIGHBOURS_CLEAR * clearness(&nearby, &corners, direction)
            - EDGES_SIDE_ON * edges.iter().map(shortening).fold(0.0, f64::max)
            - FEW_CROSSINGS * crossings(&edges, direction) as f64 / edges.len().max(1) as f64
            + FAULT_IN_FRONT * (2.0 * dot(outward, direction)).clamp(-0.5, 0.5)
            - UPRIGHT * (direction[2] - View::OBLIQUE[2]).abs()
            + FAMILIAR * dot(View::OBLIQUE, direction)
            + SEEN_THROUGH * whole.map_or(0.0, |solid| tunnel::through(solid, direction).sqrt())
            + GAP_FACE_ON * gap.map_or(0.0, |front| front.apply(direction)[2].abs())
            + FAULTS_CROSS * crossings(&faults, direction).min(2) as f64
            - AT_A_GLANCE * plane.map_or(0.0, slant)
    };
    let judged = directions().map(|direction| (merit(direction), direction));
    let best = (judged.filter(|(merit, _)| merit.is_finite())).max_by(|a, b| a.0.total_cmp(&b.0));
    View::along(best.map_or(View::OBLIQUE, |(_, direction)| direction))
}

/// The front view of the side that several solids share, of a solid without volume, or of a dent.
fn telling_plane(stage: &Stage) -> Option<View> {
    stage.solid()?;
    let is_shared = stage.points(|role| role == Role::Partner).next().is_some();
    let side = stage.pieces.iter().find(|piece| piece.role == Role::Fault);
    match side.filter(|_| is_shared) {
        Some(side) => View::facing(|| side.edges().flatten()),
        None => View::facing(|| stage.points(|role| role == Role::Subject))
            .or_else(|| rim_of_dent(stage)),
    }
}

/// The front view of the far ends of three faulty edges that meet at one faulty corner.
fn rim_of_dent(stage: &Stage) -> Option<View> {
    let faults = stage.edges(|role| role == Role::Fault).take(5);
    let (corners, edges): (Vec<_>, Vec<_>) = faults.partition(|[from, to]| from == to);
    let (&[[corner, _]], 3) = (&corners[..], edges.len()) else {
        return None;
    };
    View::facing(|| edges.iter().flatten().copied().filter(|&end| end != corner))
}

/// The first few distinct edges in `frame`, and their distinct ends.
fn judged(frame: &Frame, all: impl Iterator<Item = [Point; 2]>) -> (Vec<[Point; 2]>, Vec<Point>) {
    let mut edges = Vec::new();
    for [a, b] in all.map(|ends| ends.map(|end| frame.local(end))) {
        if edges.len() < MOST_JUDGED && !edges.contains(&[a, b]) && !edges.contains(&[b, a]) {
            edges.push([a, b]);
        }
    }
    let mut corners = edges.concat();
    corners.sort_by_key(|corner| corner.map(f64::to_bits));
    corners.dedup();
    (edges, corners)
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
        let distances = others.map(|ends| distance_to_edge(flat(corner), ends.map(flat)));
        distances.fold(APART, f64::min) / APART
    };
    corners.iter().map(clearance).sum::<f64>() / corners.len().max(1) as f64
}

/// How many pairs of edges seem to cross.
fn crossings(edges: &[[Point; 2]], direction: Point) -> usize {
    let separates = |[from, to]: [Point; 2], ends: [Point; 2]| {
        let across = cross(sub(to, from), direction);
        let [a, b] = ends.map(|end| dot(sub(end, from), across));
        a * b < -f64::EPSILON
    };
    let with_earlier = |(at, &edge): (usize, &[Point; 2])| {
        let crosses = |&&other: &&[Point; 2]| separates(edge, other) && separates(other, edge);
        edges[..at].iter().filter(crosses).count()
    };
    edges.iter().enumerate().map(with_earlier).sum()
}
