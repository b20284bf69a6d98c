//! What an STL file holds.

use std::ops::Range;

use super::vertices::Vertices;
use crate::mesh::vector::{cross, dot, greater, largest, sub};
use crate::mesh::{Lists, Part, Point};
use crate::source::Span;

#[derive(Default)]
pub struct Model {
    pub facets: Facets,
    /// None in a binary file.
    pub solids: Vec<Solid>,
    /// Whether the text ends within its last solid.
    pub lacks_end: bool,
}

pub struct Solid {
    /// From `solid` to the end of the name.
    pub heading: Span,
    pub name: Span,
    pub facets: Range<usize>,
    /// The offset after its last statement.
    pub end: usize,
}

/// One facet as the file has it.
#[derive(Clone, Copy, Default)]
pub struct Facet {
    pub normal: Point,
    pub corners: [Point; 3],
}

/// The facets of a file or of a piece of it, on merged vertices.
#[derive(Default)]
pub struct Facets {
    pub vertices: Vertices,
    pub corners: Lists,
    /// Where each starts in a text. A binary file needs none.
    pub offsets: Vec<u32>,
    /// Those that could not be read, or have a corner that lies nowhere.
    pub broken: Vec<u32>,
    pub wrong_normals: Vec<u32>,
}

impl Facet {
    /// The normal that the order of the corners gives, twice as long as the area.
    #[inline(always)]
    pub fn true_normal(&self) -> Point {
        let [a, b, c] = self.corners;
        cross(sub(b, a), sub(c, a))
    }

    #[inline(always)]
    fn has_wrong_normal(&self) -> bool {
        /// What rounding to six digits may change, as a part of a coordinate.
        const ROUNDING: f64 = 1e-5;
        let agreement = dot(self.normal, self.true_normal());
        if agreement >= 0.0 && agreement.is_finite() {
            return false;
        }
        // The writer's normal predates the rounding, which can turn a thin facet over.
        let [a, b, c] = self.corners;
        let extent = greater(largest(sub(b, a)), largest(sub(c, a)));
        let doubt = ROUNDING * (largest(a) + extent) * extent * largest(self.normal);
        !is_finite(self.normal) || agreement < -doubt
    }
}

impl Facets {
    pub fn len(&self) -> usize {
        self.corners.len()
    }

    #[inline(always)]
    pub fn push(&mut self, facet: &Facet) {
        let (index, [a, b, c]) = (self.len() as u32, facet.corners);
        if !(is_finite(a) & is_finite(b) & is_finite(c)) {
            self.broken.push(index);
        } else if facet.has_wrong_normal() {
            self.wrong_normals.push(index);
        }
        self.corners.push([
            self.vertices.insert(a, 3 * index),
            self.vertices.insert(b, 3 * index + 1),
            self.vertices.insert(c, 3 * index + 2),
        ]);
    }

    /// Keeps the number of a facet that could not be read.
    pub fn push_broken(&mut self) {
        self.broken.push(self.len() as u32);
        self.corners.push([Part::MISSING; 3]);
    }

    /// Adds a piece in which every facet could be read. Since each piece has merged its own
    /// corners, few are left to be merged here, on one thread.
    pub fn append(&mut self, mut later: Self) {
        let before = self.len() as u32;
        let merged = self.vertices.absorb(&later.vertices, 3 * before);
        for corner in &mut later.corners.items {
            *corner = merged[corner.index()];
        }
        self.corners.append(&later.corners);
        self.offsets.extend(later.offsets);
        let moved = |facet: u32| before + facet;
        self.broken.extend(later.broken.into_iter().map(moved));
        (self.wrong_normals).extend(later.wrong_normals.into_iter().map(moved));
    }
}

#[inline(always)]
pub fn is_finite([x, y, z]: Point) -> bool {
    x.is_finite() & y.is_finite() & z.is_finite()
}
