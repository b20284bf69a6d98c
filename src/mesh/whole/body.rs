//! A cell that fills its space, with its sides: a solid, or a polygon of a plane mesh.

use std::f64::consts::PI;

use super::facet::{self, BLUR, Facet};
use super::{Rings, Space};
use crate::mesh::vector::{add, cross, dot, greater, length, lesser, scale, sub, unit};
use crate::mesh::{Form, Kind, Mesh, Part, Point};

/// Its memory is used again for the next cell.
#[derive(Default)]
pub struct Body {
    cell: Option<usize>,
    /// Each corner once.
    pub corners: Vec<u32>,
    pub points: Vec<Point>,
    pub centre: Point,
    /// The normal of a polygon, of length one.
    pub plane: Option<Point>,
    /// The first `side_count` hold the sides, once they have been loaded.
    sides: Vec<Facet>,
    side_count: usize,
    rings: Rings,
}

impl Body {
    /// Takes the corners of a cell, which is enough to tell most pairs apart.
    pub fn load(&mut self, mesh: &Mesh, space: &Space<'_>, cell: usize) -> &mut Self {
        if self.cell.replace(cell) == Some(cell) {
            return self;
        }
        self.corners.clear();
        if mesh.form == Form::Corners {
            (self.corners).extend(mesh.shaping_parts(cell).iter().map(|corner| corner.0));
        } else {
            self.corners.extend(mesh.corners(Kind::Cell.at(cell)));
        }
        self.corners.sort_unstable();
        self.corners.dedup();
        self.points.clear();
        (self.points).extend(self.corners.iter().map(|&corner| space.point(corner)));
        (self.centre, self.side_count) = (facet::centre(&self.points), 0);
        self
    }

    /// Takes the sides of the cell too, with normals that point outward.
    pub fn load_sides(&mut self, mesh: &Mesh, space: &Space<'_>) -> &Self {
        let Some(cell) = self.cell.filter(|_| self.side_count == 0) else {
            return self;
        };
        let (sides, count) = (&mut self.sides, &mut self.side_count);
        self.rings.for_each_side(mesh, cell, |ring| {
            if *count == sides.len() {
                sides.push(Facet::default());
            }
            sides[*count].load(space, ring);
            *count += 1;
        });
        let (sides, centre) = (&mut sides[..*count], self.centre);
        let swept = |side: &Facet| cross(sub(side.points[0], centre), sub(side.points[1], centre));
        self.plane = (mesh.shapes[cell].dimension() == 2)
            .then(|| unit(sides.iter().map(swept).fold([0.0; 3], add)));
        let inward: f64 = sides
            .iter()
            .map(|side| side.size * side.level(centre))
            .sum();
        for side in sides {
            side.normal = match self.plane {
                Some(plane) => unit(cross(sub(side.points[1], side.points[0]), plane)),
                None => scale(side.normal, if inward > 0.0 { -1.0 } else { 1.0 }),
            };
        }
        self
    }

    pub fn sides(&self) -> &[Facet] {
        &self.sides[..self.side_count]
    }

    /// How far a point lies from the nearest side if it is inside, and otherwise zero.
    pub fn depth(&self, point: Point) -> f64 {
        let sides = self.sides().iter();
        let is_inside = match self.plane {
            Some(normal) => facet::winds_round(sides.flat_map(Facet::edges), normal, point),
            None => {
                // In the plane of a face that is not convex, the angles of its triangles fail to cancel.
                let is_seen = |side: &&Facet| {
                    side.points.len() <= 4
                        || side.level(point).abs() > side.warp + BLUR * side.extent
                };
                let triangles = sides.filter(is_seen).flat_map(Facet::triangles);
                let angles = triangles.map(|triangle| solid_angle(triangle, point));
                angles.sum::<f64>().abs() > 2.0 * PI
            }
        };
        if !is_inside {
            return 0.0;
        }
        let distances = self.sides().iter().map(|side| side.distance(point));
        distances.fold(f64::INFINITY, lesser)
    }
}

/// Van Oosterom and Strackee's formula.
fn solid_angle(triangle: [Point; 3], from: Point) -> f64 {
    let [a, b, c] = triangle.map(|corner| unit(sub(corner, from)));
    2.0 * dot(a, cross(b, c)).atan2(1.0 + dot(a, b) + dot(b, c) + dot(c, a))
}

/// The normal of a ring, as long as its area.
pub fn area(space: &Space<'_>, ring: &[Part]) -> Point {
    facet::area(ring.len(), |at| space.point(ring[at].0))
}

/// The normal of a polygon, as long as its area without its holes.
pub fn swept_area(mesh: &Mesh, space: &Space<'_>, rings: &mut Rings, cell: usize) -> Point {
    let (mut origin, mut area) = (None, [0.0; 3]);
    rings.for_each_side(mesh, cell, |edge| {
        let origin = *origin.get_or_insert_with(|| space.point(edge[0].0));
        let step = |end: usize| sub(space.point(edge[end].0), origin);
        area = add(area, scale(cross(step(0), step(1)), 0.5));
    });
    area
}

/// The volume of a solid; negative if its sides run clockwise seen from outside.
pub fn volume(mesh: &Mesh, space: &Space<'_>, rings: &mut Rings, cell: usize) -> f64 {
    if let Some([a, b, c, d]) = mesh.tetrahedron(cell) {
        let step = |corner: u32| sub(space.point(corner), space.point(a));
        return dot(cross(step(c), step(b)), step(d)) / 6.0;
    }
    let (mut origin, mut volume) = (None, 0.0);
    rings.for_each_side(mesh, cell, |ring| {
        let origin = *origin.get_or_insert_with(|| space.point(ring[0].0));
        let steps = ring.iter().map(|corner| sub(space.point(corner.0), origin));
        volume += dot(steps.fold([0.0; 3], add), area(space, ring)) / (3 * ring.len()) as f64;
    });
    volume
}

/// Finds the least height of cells and their extent, both in the scale of `space`.
pub fn least_height<'a>(mesh: &'a Mesh, space: &'a Space<'a>) -> impl FnMut(usize) -> [f64; 2] {
    let mut body = Body::default();
    move |cell| {
        body.load(mesh, space, cell).load_sides(mesh, space);
        let size = match body.plane {
            Some(_) => length(area(space, body.rings.polygon(mesh, cell))),
            None => volume(mesh, space, &mut body.rings, cell).abs(),
        };
        let largest_side = body.sides().iter().map(|side| side.size).fold(0.0, greater);
        [size / largest_side, facet::extent(&body.points)]
    }
}
