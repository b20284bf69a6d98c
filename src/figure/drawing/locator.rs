//! The small picture of a whole mesh that shows where a fault lies.

use std::sync::Arc;

use super::camera::{Camera, View};
use super::stage::{Piece, Stage};
use super::{Pen, axes};
use crate::figure::markup::{concat, paid, pixels};
use crate::finding::{Overview, Role};
use crate::mesh::Frame;
use crate::mesh::vector::mean;
use crate::wording::{coordinates, significant};

/// How far from the middle of a locator the mesh may lie, and where the locator ends.
const REACH: f64 = 60.0;
const BORDER: f64 = 72.0;

const MOST_SUBJECT_EDGES: usize = 48;

/// The sketches of the meshes on the page. Each is written once, for all its locators.
#[derive(Default)]
pub struct Sketches<'a>(Vec<(&'a Arc<Overview>, Sketch)>);

pub struct Sketch {
    number: usize,
    camera: Camera,
    markup: String,
}

impl<'a> Sketches<'a> {
    /// The sketch of a mesh. A new one is paid for from `room`.
    pub fn admit(&mut self, overview: &'a Arc<Overview>, room: &mut usize) -> Option<&Sketch> {
        let known = (self.0.iter()).position(|(other, _)| Arc::ptr_eq(other, overview));
        let number = known.unwrap_or(self.0.len());
        if known.is_none() {
            let mut sketch = Sketch::of(overview, number);
            sketch.markup = paid(sketch.markup, room)?;
            self.0.push((overview, sketch));
        }
        Some(&self.0[number].1)
    }

    pub fn markup(&self) -> String {
        concat(&self.0, |(_, sketch)| sketch.markup.clone())
    }
}

impl Sketch {
    fn of(overview: &Overview, number: usize) -> Self {
        let ends = || overview.lines.iter().flatten().copied();
        let view = View::facing(ends).unwrap_or(View::along(View::OBLIQUE));
        let corner = |bits: usize| [0, 1, 2].map(|axis| overview.bounds[bits >> axis & 1][axis]);
        let camera = Camera::fitted(view, (0..8).map(corner), [REACH; 2]);
        let mut pen = Pen::default();
        for ends in &overview.lines {
            pen.draw(ends.map(|end| camera.project(end)), "");
        }
        // The more lines there are, the thinner each is drawn.
        let width = pixels((12.0 / (overview.lines.len() as f64).sqrt()).clamp(0.4, 1.0));
        let corner = BORDER - 18.0;
        let markup = format!(
            "<g id=\"sketch-{number}\"><path class=\"sketch\" stroke-width=\"{width}\" d=\"{}\"/>\
             <g transform=\"translate(-{corner} {corner}) scale(0.6)\">{}</g></g>",
            pen.moves,
            axes(view)
        );
        Self {
            number,
            camera,
            markup,
        }
    }

    pub fn locator(&self, stage: &Stage) -> String {
        let faults = stage
            .pieces
            .iter()
            .filter(|piece| piece.role == Role::Fault);
        let first = faults.chain(&stage.pieces).take(1);
        let spot = mean(first.flat_map(Piece::edges).flatten()).unwrap_or_default();
        // A vertex with a coordinate that is not finite may lie outside the sketch.
        let inside = |x: f64| {
            if x.is_nan() {
                0.0
            } else {
                x.clamp(-BORDER, BORDER)
            }
        };
        let [x, y, _] = self.camera.project(spot).map(inside).map(pixels);
        let mut pen = Pen::default();
        for ends in stage
            .edges(|role| role == Role::Subject)
            .take(MOST_SUBJECT_EDGES)
        {
            pen.draw(ends.map(|end| self.camera.project(end)), "");
        }
        format!(
            "<svg class=\"locator\" viewBox=\"-{BORDER} -{BORDER} {size} {size}\" role=\"img\" \
             aria-label=\"Its place in the whole mesh\"><use href=\"#sketch-{}\"/>\
             <path d=\"{}\"/><circle cx=\"{x}\" cy=\"{y}\" r=\"6\"/></svg><p>near {}</p>",
            self.number,
            pen.moves,
            coordinates(spot.map(|x| to_scale(x, Frame::around(stage.focus()).extent))),
            size = 2.0 * BORDER,
        )
    }
}

/// A coordinate with the digits that matter to something of this extent, however far away it lies.
fn to_scale(coordinate: f64, extent: f64) -> f64 {
    match coordinate.abs().log10().floor() - extent.log10().floor() + 3.0 {
        ..1.0 => 0.0,
        digits => significant(coordinate, (digits as usize).clamp(1, 15)),
    }
}
