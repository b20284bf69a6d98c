//! Makes a mesh of the grid points of an irregular mesh, for the shared geometry rules.

use super::lattice::{Arrangement, Index};
use crate::finding::{Rule, Sink};
use crate::formats::visart::model::{At, Group, Spot};
use crate::mesh::{Entity, Health, Kind, Mesh, Origin, Part, Point, Shape};
use crate::options::Options;
use crate::rules::{MeshChecker, Narrowing, geometry};
use crate::source::Span;

/// From a cell's index back to each of its corners, in the order of [`Shape`].
const STEPS: [Index; 8] = [
    [1, 1, 0],
    [0, 1, 0],
    [0, 0, 0],
    [1, 0, 0],
    [1, 1, 1],
    [0, 1, 1],
    [0, 0, 1],
    [1, 0, 1],
];

/// E16.8 shows eight digits, and a single-precision real holds seven.
const DIGITS: usize = 7;

/// The usual remedies for these speak of a cell's list of corners, which a structured mesh lacks.
const MISSHAPEN: [Rule; 5] = [
    geometry::ZERO_SIZE,
    geometry::SELF_INTERSECTING_POLYGON,
    geometry::TANGLED_CELL,
    geometry::OVERLAPPING_CELLS,
    geometry::INVERTED_CELL,
];
const REMEDY: &str = "look for a grid point that has reached or passed its neighbour; if the cell \
                      is a hole, mark it in a `DEFCTC` group";

/// The values of a `COORDN` group.
pub struct Corners {
    pub group: Group,
    arrangement: Arrangement,
    space: usize,
    points: Vec<Point>,
    /// The place of each value, component by component.
    spots: Vec<Spot>,
}

/// Names cells and grid points by their indices.
struct Places<'a> {
    corners: &'a Corners,
    /// The grid point of each vertex.
    vertices: Vec<u32>,
    /// For each cell, the grid point that has its indices.
    cells: Vec<u32>,
}

impl Corners {
    pub fn new(group: &Group, arrangement: Arrangement, space: usize) -> Self {
        Self {
            group: *group,
            arrangement,
            space,
            points: Vec::new(),
            spots: Vec::new(),
        }
    }

    pub fn see(&mut self, component: usize, index: u64, value: At<f64>) {
        self.spots.push(value.span.into());
        if component == 0 {
            self.points.push([value.value, 0.0, 0.0]);
        } else if let Some(point) = self.points.get_mut(index as usize) {
            point[component] = value.value;
        }
    }

    /// Runs the shared rules on the cells that have all their corners and that `exist`. Grid
    /// points may coincide, as at the seam of a ring, so the rule for those is left out.
    pub fn check(&self, exists: impl Fn(&Index) -> bool, options: &Options, sink: &mut Sink) {
        let dimension = self.arrangement.dimension();
        let (shape, steps) = match dimension {
            1 => (Shape::Segment, &STEPS[..2]),
            2 => (Shape::Quadrilateral, &STEPS[..4]),
            _ => (Shape::Hexahedron, &STEPS[..]),
        };
        let mut places = Places {
            corners: self,
            vertices: Vec::new(),
            cells: Vec::new(),
        };
        let mut mesh = Mesh {
            space: Some(self.space as u8),
            ..Mesh::default()
        };
        // Only the corners of cells become vertices: the points inside a hole mean nothing.
        let mut vertex_of = vec![None; self.points.len()];
        let (place_of, mut corners) = (self.arrangement.places(), Vec::new());
        for cell in 0..self.points.len() {
            let index = self.arrangement.index(cell);
            let corner = |step: &Index| {
                place_of([0, 1, 2].map(|direction| {
                    index[direction] - step[direction] * i64::from(direction < dimension)
                }))
            };
            corners.clear();
            corners.extend(steps.iter().map_while(corner));
            if corners.len() < steps.len() || !corners.contains(&cell) || !exists(&index) {
                continue;
            }
            places.cells.push(cell as u32);
            mesh.cells.push(corners.iter().map(|&point| {
                *vertex_of[point].get_or_insert_with(|| {
                    places.vertices.push(point as u32);
                    Part::new(places.vertices.len() - 1, false)
                })
            }));
        }
        mesh.points = places
            .vertices
            .iter()
            .map(|&point| self.points[point as usize])
            .collect();
        mesh.shapes = vec![shape; places.cells.len()];
        mesh.health[Kind::Vertex] = vec![Health::Sound; mesh.points.len()];
        mesh.health[Kind::Cell] = vec![Health::Sound; mesh.shapes.len()];
        MeshChecker::new(&mut mesh, &places, options)
            .narrowed(Narrowing::default().help(&MISSHAPEN, REMEDY))
            .check_cells(sink);
    }
}

impl Places<'_> {
    fn point(&self, entity: Entity) -> usize {
        let points = if entity.kind == Kind::Cell {
            &self.cells
        } else {
            &self.vertices
        };
        points[entity.index] as usize
    }
}

impl Origin for Places<'_> {
    fn noun(&self, kind: Kind) -> &'static str {
        if kind == Kind::Vertex {
            "grid point"
        } else {
            "cell"
        }
    }

    fn name(&self, entity: Entity) -> String {
        let Corners {
            arrangement, group, ..
        } = self.corners;
        let index = arrangement
            .index(self.point(entity))
            .map(|index| index.to_string());
        let index = index[..arrangement.dimension()].join(", ");
        match entity.kind {
            Kind::Cell => format!("({index}) of {group}"),
            _ => format!("({index})"),
        }
    }

    /// A cell has no record, so the grid point with its indices stands for it.
    fn record(&self, entity: Entity) -> Span {
        self.corners.spots[self.point(entity)].into()
    }

    fn part(&self, entity: Entity, position: usize) -> Span {
        let component = if entity.kind == Kind::Vertex {
            position.min(self.corners.space - 1)
        } else {
            0
        };
        self.corners.spots[component * self.corners.points.len() + self.point(entity)].into()
    }

    fn digits(&self) -> usize {
        DIGITS
    }
}
