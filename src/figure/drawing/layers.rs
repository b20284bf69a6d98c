//! The areas, lines and arrows of a drawing, from the back to the front.

use std::collections::HashSet;

use super::camera::Camera;
use super::stage::{Piece, Stage};
use super::{Pen, class_of};
use crate::figure::markup::concat;
use crate::finding::{Outline, Role};
use crate::mesh::Point;
use crate::mesh::vector::{add, cross, dot, mean, unit};

/// The most bodies whose overlap is shaded.
const MOST_OVERLAPPING: usize = 4;

/// Where the light comes from: the upper left, in front.
const LIGHT: Point = [-0.45, -0.7, 0.55];

pub fn of(stage: &Stage, number: usize, camera: &Camera) -> String {
    let layer = |role| layer(stage, role, camera);
    let mut markup = layer(Role::Neighbour);
    markup += &solid(stage, camera).unwrap_or_else(|| layer(Role::Subject));
    markup += &concat([Role::Partner, Role::Gap, Role::Guide], layer);
    if stage.is_flat() {
        markup += &overlaps(stage, number, camera);
    }
    markup + &layer(Role::Fault) + &arrows(stage, camera)
}

/// A solid subject as shaded faces, each of which veils those behind it.
fn solid(stage: &Stage, camera: &Camera) -> Option<String> {
    let faces = &stage.solid()?.outlines;
    let face = |outline: &Outline| {
        let edges = camera.edges_of(outline);
        let depth = mean(edges.iter().map(|ends| ends[0])).unwrap_or_default()[2];
        let normal = edges.iter().map(|&[a, b]| cross(a, b)).fold([0.0; 3], add);
        let light = dot(unit(normal), LIGHT) * normal[2].signum();
        let shade = (26.0 - 18.0 * light.max(-0.5)).round();
        let style = format!(r#" style="--shade:{shade}%""#);
        let mut pen = area(outline, camera);
        // A face that has collapsed is left with lines.
        if pen.moves.is_empty() {
            edges.iter().for_each(|&ends| pen.draw(ends, ""));
        }
        (depth, pen.path("face", &style))
    };
    let mut faces: Vec<(f64, String)> = faces.iter().map(face).collect();
    faces.sort_by(|a, b| a.0.total_cmp(&b.0));
    let faces = concat(faces, |(_, markup)| markup);
    Some(format!(r#"<g class="subject solid">{faces}</g>"#))
}

/// The faces, edges and lone vertices of one role.
fn layer(stage: &Stage, role: Role, camera: &Camera) -> String {
    let pieces = || stage.pieces.iter().filter(|piece| piece.role == role);
    // The faces of neighbouring solids would add up to a fog.
    let is_filled = |piece: &&Piece| role != Role::Neighbour || piece.outlines.len() == 1;
    let outlines = pieces().filter(is_filled).flat_map(|piece| &piece.outlines);
    let faces = concat(outlines, |outline| area(outline, camera).path("area", ""));

    let (mut lines, mut dots) = (Pen::default(), Pen::default());
    let mut seen = HashSet::new();
    for ends in pieces().flat_map(Piece::edges) {
        let [a, b] = ends.map(|end| end.map(f64::to_bits));
        if seen.insert((a.min(b), a.max(b))) {
            let pen = if a == b { &mut dots } else { &mut lines };
            pen.draw(ends.map(|end| camera.project(end)), "");
        }
    }
    let markup = faces + &lines.path("line", "") + &dots.path("dot", "");
    if markup.is_empty() {
        return markup;
    }
    format!(r#"<g class="{}">{markup}</g>"#, class_of(role))
}

/// What an outline encloses: nothing unless it is closed.
fn area(outline: &Outline, camera: &Camera) -> Pen {
    let mut pen = Pen::default();
    if outline.iter().all(|strand| strand.closed) {
        for strand in outline {
            let points = strand.points.iter().map(|&point| camera.project(point));
            pen.draw(points, "Z");
        }
    }
    pen
}

/// Shades what two polygons in one plane both cover.
fn overlaps(stage: &Stage, number: usize, camera: &Camera) -> String {
    let subjects = (stage.pieces.iter()).filter(|piece| piece.role <= Role::Partner);
    let outlines = subjects.filter_map(|piece| piece.outlines.first());
    let areas = outlines.map(|outline| area(outline, camera));
    let areas: Vec<Pen> = areas.take(MOST_OVERLAPPING).collect();
    concat(1..areas.len(), |later| {
        let id = format!("clip-{number}-{later}");
        let earlier = concat(&areas[..later], |pen| pen.path("area", ""));
        let shade = areas[later].path("overlap", &format!(r#" clip-path="url(#{id})""#));
        format!(r#"<clipPath id="{id}">{earlier}</clipPath>{shade}"#)
    })
}

fn arrows(stage: &Stage, camera: &Camera) -> String {
    concat(&stage.arrows, |arrow| {
        let mut pen = Pen::default();
        pen.draw(arrow.points.iter().map(|&point| camera.project(point)), "");
        pen.path(&format!("arrow {}", class_of(arrow.role)), "")
    })
}
