//! The drawing of a piece of a mesh, as static SVG.
//!
//! Whatever has `data-z` keeps there the depth of each of its points, from which the script turns it.

mod camera;
mod labels;
mod layers;
mod legend;
mod locator;
mod pen;
mod stage;
mod stretch;
mod tunnel;
mod viewpoint;

use super::markup::{Text, concat};
use crate::finding::{Role, Scene};
use crate::mesh::vector::scale;
use camera::{Camera, View};
use locator::Sketch;
pub use locator::Sketches;
use pen::Pen;
use stage::Stage;

/// Half the width and height of a drawing, whose origin is its middle.
const REACH: [f64; 2] = [230.0, 175.0];

/// How far from the middle the subject may lie, so that there is room for labels.
const SUBJECT_REACH: [f64; 2] = [160.0, 130.0];

/// What the style refers to: a head for the arrows of each role, and the hatching of a gap.
pub fn definitions() -> String {
    let sizes = [
        (Role::Subject, 12),
        (Role::Fault, 18),
        (Role::Neighbour, 12),
    ];
    let heads = concat(sizes, |(role, size)| {
        let class = class_of(role);
        format!(
            "<marker id=\"{class}-head\" class=\"{class}\" viewBox=\"-9 -6 12 12\" \
             markerWidth=\"{size}\" markerHeight=\"{size}\" markerUnits=\"userSpaceOnUse\" \
             orient=\"auto\"><path d=\"M-8 -4.5L2.5 0L-8 4.5Z\"/></marker>"
        )
    });
    heads
        + "<pattern id=\"hatch\" width=\"7\" height=\"7\" patternUnits=\"userSpaceOnUse\" \
         patternTransform=\"rotate(45)\"><path d=\"M3.5 0V7\"/></pattern>"
}

/// `number` tells the drawing from the others on the page.
pub fn figure(scene: &Scene, number: usize, sketch: &Sketch) -> String {
    let stage = Stage::of(scene);
    let locator = sketch.locator(&stage);
    let stage = stretch::of(&stage).unwrap_or(stage);
    let view = viewpoint::choose(&stage);
    let mut camera = Camera::fitted(view, stage.focus(), SUBJECT_REACH);
    // Several cells need all the room; one alone can spare some for its neighbours.
    if stage.points(|role| role == Role::Partner).next().is_none() {
        camera.back_off(
            stage.points(|_| true),
            SUBJECT_REACH.map(|reach| reach * 1.25),
        );
    }

    let layers = layers::of(&stage, number, &camera) + &labels::of(&stage, &camera);

    let [x, y] = REACH;
    let remarks = concat(&stage.remarks, |remark| {
        format!(r#"<p class="remark">{}</p>"#, Text(remark))
    });
    format!(
        "<figure class=\"mesh\"><svg class=\"view\" viewBox=\"-{x} -{y} {} {}\" role=\"img\" \
         aria-label=\"Drawing of {}\"><g class=\"scene\">{layers}</g>\
         <g transform=\"translate({} {})\">{}</g>\
         </svg>{remarks}<figcaption>{locator}{}</figcaption></figure>",
        2.0 * x,
        2.0 * y,
        Text(subject_title(scene)),
        34.0 - x,
        y - 34.0,
        axes(view),
        legend::of(scene),
    )
}

fn subject_title(scene: &Scene) -> &str {
    scene.bodies.first().map_or("", |body| &body.title)
}

fn class_of(role: Role) -> &'static str {
    match role {
        Role::Subject => "subject",
        Role::Partner | Role::Further => "partner",
        Role::Fault => "fault",
        Role::Gap => "gap",
        Role::Guide => "guide",
        Role::Neighbour => "neighbour",
    }
}

/// The directions of x, y and z.
fn axes(view: View) -> String {
    let directions = [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]];
    let axes = concat(
        directions.into_iter().zip(["x", "y", "z"]),
        |(axis, name)| {
            let direction = view.apply(axis);
            let mut pen = Pen::default();
            pen.draw([[0.0; 3], scale(direction, 18.0)], "");
            // An axis that points at the reader gets its name beside the origin.
            let is_end_on = direction[0].hypot(direction[1]) < 0.1;
            let offset = if is_end_on { [-6.0, 6.0] } else { [0.0; 2] };
            pen.path("line", "") + &labels::text("axis", name, scale(direction, 25.0), offset)
        },
    );
    format!(r#"<g class="axes">{axes}</g>"#)
}
