//! Widens a drawing across a sliver, whose edges would otherwise merge into one line.
//!
//! Stretching keeps what crosses, overlaps or is inside out.

use super::camera::View;
use super::stage::Stage;
use crate::finding::Role;
use crate::mesh::outline::{thickness, widest_normal};
use crate::mesh::vector::{add, cross, dot, length, scale, sub, unit};
use crate::mesh::{Frame, Point};
use crate::wording::round_factor;

/// The thickness of a sliver, as a part of its extent. What is thinner is meant to look flat.
const SLIVER: std::ops::Range<f64> = 1e-7..0.1;

/// The thickness that the subject is to get, and the most that it may get with all that takes part.
const WANTED: f64 = 0.5;
const MOST: f64 = 1.6;

/// The stage with its subject thick enough to see, unless it is so already.
pub fn of(stage: &Stage) -> Option<Stage> {
    let subject = || stage.points(|role| role == Role::Subject);
    let (own, all) = (Frame::around(subject()), Frame::around(stage.focus()));
    let across = thin_direction(stage, &own)?;
    let thinness = Some(thickness(&own, across, subject())).filter(|part| SLIVER.contains(part))?;
    let room = MOST / thickness(&all, across, stage.focus());
    let factor = Some(round_factor(room.min(WANTED / thinness))).filter(|&factor| factor > 1.0)?;

    let origin = subject().next()?;
    let mut stretched = stage.clone();
    let outlines = (stretched.pieces.iter_mut()).flat_map(|piece| &mut piece.outlines);
    let points = outlines.flatten().flat_map(|strand| &mut strand.points);
    for point in points.chain(
        stretched
            .arrows
            .iter_mut()
            .flat_map(|arrow| &mut arrow.points),
    ) {
        *point = widened(*point, origin, across, factor);
    }
    for tag in &mut stretched.tags {
        tag.place = widened(tag.place, origin, across, factor);
    }
    let remark = format!("stretched {factor} times across, since it is so thin");
    stretched.remarks.push(remark);
    Some(stretched)
}

/// Across a solid, or across the longest edge of a polygon in a scene that is all in one plane.
fn thin_direction(stage: &Stage, frame: &Frame) -> Option<Point> {
    let normal = unit(widest_normal(frame, || {
        stage.points(|role| role == Role::Subject)
    }));
    if stage.solid().is_some() {
        return Some(normal);
    }
    View::facing(|| stage.focus())?;
    let edges = stage.edges(|role| role == Role::Subject);
    let steps = edges.map(|[from, to]| frame.step(from, to));
    let longest = steps.max_by(|a, b| length(*a).total_cmp(&length(*b)))?;
    Some(unit(cross(normal, longest)))
}

fn widened(point: Point, origin: Point, across: Point, factor: f64) -> Point {
    let height = dot(sub(point, origin), across);
    add(point, scale(across, height * (factor - 1.0)))
}
