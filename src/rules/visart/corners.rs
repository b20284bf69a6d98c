//! Makes a mesh of the grid points of an irregular mesh, for the shared geometry rules.

use rustc_hash::FxHashSet;

use super::part::Cover;
use crate::finding::Sink;
use crate::formats::Options;
use crate::formats::visart::model::{At, Group, Spot};
use crate::mesh::{Entity, Health, Kind, Mesh, Origin, Part, Point, Shape};
use crate::rules::Survey;
use crate::source::Span;

/// The indices i, j and k; 0 in a direction that the mesh lacks.
type Index = [i64; 3];

pub type CellSet = FxHashSet<Index>;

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

/// The values of a `COORDN` group.
pub struct Corners {
    pub group: Group,
    lattice: Lattice,
    space: usize,
    points: Vec<Point>,
    /// The place of each value, component by component.
    spots: Vec<Spot>,
}

/// The cells that a `DEFCT` group marks as empty.
pub struct Holes {
    lattice: Lattice,
    is_hole: Vec<bool>,
}

/// How the values of a group are laid over the indices.
#[derive(Clone, Copy)]
struct Lattice {
    dimension: usize,
    first: Index,
    sizes: Index,
    strides: Index,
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
    pub fn new(group: &Group, cover: &Cover, space: usize) -> Option<Self> {
        Some(Self {
            group: *group,
            lattice: Lattice::of(cover)?,
            space,
            points: Vec::new(),
            spots: Vec::new(),
        })
    }

    pub fn see(&mut self, component: usize, index: u64, value: At<f64>) {
        self.spots.push(value.span.into());
        if component == 0 {
            self.points.push([value.value, 0.0, 0.0]);
        } else if let Some(point) = self.points.get_mut(index as usize) {
            point[component] = value.value;
        }
    }

    /// Runs the shared rules on the cells that are no holes. Grid points may coincide, as at the
    /// seam of a ring, so the rule for those is left out.
    pub fn check(&self, holes: &CellSet, options: &Options, sink: &mut Sink) {
        let Lattice {
            dimension,
            first,
            strides,
            ..
        } = self.lattice;
        let (shape, steps) = match dimension {
            1 => (Shape::Segment, &STEPS[..2]),
            2 => (Shape::Quadrilateral, &STEPS[..4]),
            _ => (Shape::Hexahedron, &STEPS[..]),
        };
        let is_cell = |&point: &u32| {
            let index = self.lattice.index(point.into());
            (0..dimension).all(|direction| index[direction] > first[direction])
                && !holes.contains(&index)
        };
        let cells = (0..self.points.len() as u32).filter(is_cell).collect();
        let mut places = Places {
            corners: self,
            vertices: Vec::new(),
            cells,
        };
        let mut mesh = Mesh {
            space: Some(self.space as u8),
            ..Mesh::default()
        };
        // Only the corners of cells become vertices: the points inside a hole mean nothing.
        let mut vertex_of = vec![None; self.points.len()];
        for &cell in &places.cells {
            mesh.cells.push(steps.iter().map(|step| {
                let back: i64 = (0..dimension)
                    .map(|direction| step[direction] * strides[direction])
                    .sum();
                let point = cell - back as u32;
                *vertex_of[point as usize].get_or_insert_with(|| {
                    places.vertices.push(point);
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
        Survey::new(&mut mesh, &places, options).check_cells(sink);
    }
}

impl Holes {
    pub fn new(cover: &Cover) -> Option<Self> {
        Some(Self {
            lattice: Lattice::of(cover)?,
            is_hole: Vec::new(),
        })
    }

    pub fn see(&mut self, value: f64) {
        self.is_hole.push(value != 0.0);
    }

    pub fn cells(&self) -> impl Iterator<Item = Index> {
        let holes = (0..).zip(&self.is_hole).filter(|(_, is_hole)| **is_hole);
        holes.map(|(place, _)| self.lattice.index(place))
    }
}

impl Lattice {
    fn of(cover: &Cover) -> Option<Self> {
        let (sizes, mut strides, mut stride) = (cover.sizes()?, [0; 3], 1i64);
        for direction in cover.order? {
            strides[direction] = stride;
            stride = stride.checked_mul(sizes[direction])?;
        }
        Some(Self {
            dimension: cover.cells.dimension,
            first: cover.first(),
            sizes,
            strides,
        })
    }

    fn index(&self, place: i64) -> Index {
        [0, 1, 2].map(|direction| {
            self.first[direction] + place / self.strides[direction] % self.sizes[direction]
        })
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
        let Corners { lattice, group, .. } = self.corners;
        let index = lattice
            .index(self.point(entity) as i64)
            .map(|index| index.to_string());
        let index = index[..lattice.dimension].join(", ");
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
