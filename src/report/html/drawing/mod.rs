//! The drawing of a piece of a mesh, as static SVG.
//!
//! Whatever has `data-z` keeps there the depth of each of its points, from which the script turns it.

mod camera;
mod labels;
mod locator;
mod stage;
mod viewpoint;

use std::collections::HashSet;

use super::markup::{Text, concat, pixels};
use crate::finding::{Outline, Role, Scene};
use crate::mesh::Point;
use crate::mesh::vector::scale;
use camera::{Camera, View};
use locator::Sketch;
pub use locator::Sketches;
use stage::{Piece, Stage};

/// Half the width and height of a drawing, whose origin is its middle.
const REACH: [f64; 2] = [230.0, 175.0];

/// How far from the middle the subject may lie, so that there is room for labels.
const SUBJECT_REACH: [f64; 2] = [160.0, 130.0];

/// The most bodies whose overlap is shaded.
const MOST_OVERLAPPING: usize = 4;

/// The heads that the style puts on the arrows of each role.
pub fn arrowheads() -> String {
    let classes = [Role::Subject, Role::Fault, Role::Neighbour].map(class_of);
    concat(classes, |class| {
        format!(
            r#"<marker id="{class}-head" class="{class}" viewBox="-9 -6 12 12" markerWidth="12" markerHeight="12" markerUnits="userSpaceOnUse" orient="auto"><path d="M-8 -4.5L2.5 0L-8 4.5Z"/></marker>"#
        )
    })
}

/// `number` tells the drawing from the others on the page.
pub fn figure(scene: &Scene, number: usize, sketch: &Sketch) -> String {
    let stage = Stage::of(scene);
    let view = viewpoint::choose(&stage);
    let mut camera = Camera::fitted(view, stage.focus(), SUBJECT_REACH);
    camera.back_off(
        stage.points(|_| true),
        SUBJECT_REACH.map(|reach| reach * 1.25),
    );

    let roles = [Role::Neighbour, Role::Partner, Role::Subject, Role::Gap];
    let mut layers = concat(roles, |role| layer(&stage, role, &camera));
    if stage.is_flat() {
        layers += &overlaps(&stage, number, &camera);
    }
    layers += &layer(&stage, Role::Fault, &camera);
    layers += &arrows(&stage, &camera);
    layers += &labels::of(scene, &stage, &camera);

    let [x, y] = REACH;
    let remarks = concat(
        scene.remarks.iter().map(String::as_str).chain(stage.remark),
        |remark| format!("<p>{}</p>", Text(remark)),
    );
    format!(
        r#"<figure class="mesh"><svg class="view" viewBox="-{x} -{y} {} {}" role="img" aria-label="Drawing of {}"><g class="scene">{layers}</g><g transform="translate({} {})">{}</g></svg><figcaption>{}{}{remarks}</figcaption></figure>"#,
        2.0 * x,
        2.0 * y,
        Text(subject_title(scene)),
        34.0 - x,
        y - 34.0,
        axes(view),
        sketch.locator(&stage),
        legend(scene),
    )
}

fn subject_title(scene: &Scene) -> &str {
    scene.bodies.first().map_or("", |body| &body.title)
}

fn class_of(role: Role) -> &'static str {
    match role {
        Role::Subject => "subject",
        Role::Partner => "partner",
        Role::Fault => "fault",
        Role::Gap => "gap",
        Role::Neighbour => "neighbour",
    }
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

fn legend(scene: &Scene) -> String {
    let entry = |class: &str, text: &str| format!(r#"<li class="{class}">{}</li>"#, Text(text));
    let having = |role: Role| scene.bodies.iter().filter(move |body| body.role == role);
    let partners: Vec<_> = having(Role::Partner).take(2).collect();
    let roles = [
        (Role::Subject, subject_title(scene)),
        match partners[..] {
            [only] => (Role::Partner, &only.title),
            _ => (Role::Partner, "also involved"),
        },
        (Role::Fault, "the fault"),
        (Role::Neighbour, "neighbours"),
    ];
    let has_arrow = |role: Role| scene.arrows.iter().any(|arrow| arrow.role == role);
    let shown =
        (roles.into_iter()).filter(|&(role, _)| having(role).next().is_some() || has_arrow(role));
    let names = [0, 1].map(|rank| {
        let mut parts = scene.tags.iter().filter(|tag| tag.role == Role::Subject);
        let tag = parts.find(|tag| tag.rank == rank)?;
        let (class, name) = (labels::class_of(tag), Text(&tag.name));
        Some(format!(
            r#"<li><b class="{class}">{name}</b> {}</li>"#,
            tag.noun
        ))
    });
    format!(
        "<ul>{}{}</ul>",
        concat(shown, |(role, text)| entry(class_of(role), text)),
        concat(names.into_iter().flatten(), |name| name)
    )
}

/// Collects lines through projected points into one path.
#[derive(Default)]
struct Pen {
    moves: String,
    depths: String,
}

impl Pen {
    /// Further out than this, a point would only lengthen the page.
    const HORIZON: f64 = 1e6;

    fn draw(&mut self, points: impl IntoIterator<Item = Point>, ending: &str) {
        let points: Vec<Point> = points.into_iter().collect();
        if !points
            .as_flattened()
            .iter()
            .all(|x| x.abs() < Self::HORIZON)
        {
            return;
        }
        for (at, point) in points.iter().enumerate() {
            let [x, y, z] = point.map(pixels);
            self.moves += &format!("{}{x} {y}", if at == 0 { 'M' } else { ' ' });
            self.depths += &format!(" {z}");
        }
        self.moves += ending;
    }

    fn path(&self, class: &str, attributes: &str) -> String {
        match self.depths.strip_prefix(' ') {
            Some(depths) => format!(
                r#"<path class="{class}" d="{}" data-z="{depths}"{attributes}/>"#,
                self.moves
            ),
            None => String::new(),
        }
    }
}
