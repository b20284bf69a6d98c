//! The mesh that all formats share, in flat arrays, and what can be computed on it. Knows no format.

pub mod adjacency;
pub mod corner_order;
mod corners;
mod crossing;
mod disjoint_sets;
pub mod fetch;
mod frame;
mod lists;
pub mod mid_edges;
pub mod names;
mod origin;
pub mod outline;
pub mod polygon;
pub mod polyhedron;
pub mod quality;
pub mod repeats;
pub mod scan;
mod shape;
pub mod sides;
pub mod solid;
pub mod statistics;
pub mod surface;
mod tolerances;
pub mod vector;
pub mod whole;

pub use disjoint_sets::DisjointSets;
pub use frame::Frame;
pub use lists::{Lists, Part};
pub use origin::Origin;
pub use shape::Shape;
pub use tolerances::Tolerances;

/// A place in space; coordinates that a file lacks are zero.
pub type Point = [f64; 3];

/// Vertices, edges, faces and cells, each in the order of the file.
///
/// A record that could not be read keeps its place and is marked in `health`. Every part of an
/// entity that is not [`Health::Broken`] is a valid index, and it has as many as its shape needs.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    pub form: Form,
    /// The dimension of space, where the file states it.
    pub space: Option<u8>,
    pub points: Vec<Point>,
    /// The two vertices of each edge.
    pub edges: Vec<[Part; 2]>,
    /// The edges of each face.
    pub faces: Lists,
    /// The parts of each cell, whose kind [`Mesh::part_kind`] gives.
    pub cells: Lists,
    pub shapes: Vec<Shape>,
    pub health: PerKind<Vec<Health>>,
    /// The faces that lie on a declared surface, in order, and whether that may be curved.
    pub surface_faces: Vec<(u32, bool)>,
}

/// How a file describes its cells.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Form {
    /// A cell lists its corners in the order of [`Shape`], then any further nodes. There are no
    /// edges or faces, and a mesh may be mirrored as a whole.
    #[default]
    Corners,
    /// A cell lists its faces and a face its edges, in any order and without signs. Neither may
    /// have holes. The rules work out the signs.
    UnsignedBoundary,
    /// The same with signs that must make solids face outward, and with holes. A cell of two
    /// dimensions lists edges, and a smaller one vertices.
    SignedBoundary,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Vertex,
    Edge,
    Face,
    Cell,
}

/// One vertex, edge, face or cell.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Entity {
    pub kind: Kind,
    pub index: usize,
}

/// Which checks an entity is still fit for. It is never fitter than its parts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Health {
    #[default]
    Sound,
    /// Sound, but with holes or cavities, so its size does not tell on which side of a part it lies.
    HasHoles,
    /// Its topology holds, but its shape is curved, unknown or already reported. This is the
    /// worst that a vertex can be.
    Unmeasurable,
    /// Its parts cannot be relied on.
    Broken,
}

/// The sense in which a cell is numbered.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Handedness {
    #[default]
    Unknown,
    /// Its sides face outward; in a plane, it runs counter-clockwise about the plane's normal.
    Right,
    Left,
}

/// One value for each kind of entity.
#[derive(Clone, Debug, Default)]
pub struct PerKind<T>(pub [T; 4]);

impl Mesh {
    pub fn count(&self, kind: Kind) -> usize {
        self.health[kind].len()
    }

    /// The hot paths call this corner by corner, since `array::map` is not reliably inlined.
    #[inline(always)]
    pub fn point(&self, vertex: u32) -> Point {
        self.points[vertex as usize]
    }

    pub fn health_of(&self, entity: Entity) -> Health {
        self.health[entity.kind][entity.index]
    }

    /// Leaves an entity out of the checks that `health` rules out.
    pub fn mark(&mut self, entity: Entity, health: Health) {
        self.health.mark(entity, health);
    }

    /// What an entity lists.
    #[inline]
    pub fn parts(&self, entity: Entity) -> &[Part] {
        match entity.kind {
            Kind::Vertex => &[],
            Kind::Edge => &self.edges[entity.index],
            Kind::Face => self.faces.get(entity.index),
            Kind::Cell => self.cells.get(entity.index),
        }
    }

    /// The kind of what an entity lists.
    #[inline]
    pub fn part_kind(&self, entity: Entity) -> Kind {
        match entity.kind {
            Kind::Vertex | Kind::Edge => Kind::Vertex,
            Kind::Face => Kind::Edge,
            Kind::Cell => self.form.part_kind(self.shapes[entity.index].dimension()),
        }
    }

    /// The part that an entity lists at `position`.
    pub fn part(&self, entity: Entity, position: usize) -> Entity {
        self.part_kind(entity)
            .at(self.parts(entity)[position].index())
    }

    /// The parts that give a cell its shape: all but the nodes after its corners.
    #[inline(always)]
    pub fn shaping_parts(&self, cell: usize) -> &[Part] {
        let parts = self.cells.get(cell);
        match (self.form, self.shapes[cell].corners()) {
            (Form::Corners, Some(corners)) => &parts[..corners.min(parts.len())],
            _ => parts,
        }
    }

    /// The vertices at which a signed edge starts and ends.
    #[inline]
    pub fn ends(&self, edge: Part) -> [u32; 2] {
        directed(&self.edges, edge)
    }

    /// The corners of an entity that is not broken, each as often as its parts hold it.
    #[inline]
    pub fn corners(&self, entity: Entity) -> impl Iterator<Item = u32> {
        let parts = if entity.kind == Kind::Cell {
            self.shaping_parts(entity.index)
        } else {
            self.parts(entity)
        };
        let listed = |kind: Kind| {
            if self.part_kind(entity) == kind {
                parts
            } else {
                &[]
            }
        };
        let of_faces = (listed(Kind::Face).iter()).flat_map(|face| self.faces.get(face.index()));
        let edges = listed(Kind::Edge).iter().chain(of_faces);
        let own = (entity.kind == Kind::Vertex).then_some(entity.index as u32);
        (own.into_iter())
            .chain(listed(Kind::Vertex).iter().map(|vertex| vertex.0))
            .chain(edges.flat_map(|&edge| self.ends(edge)))
    }

    /// The distinct corners of an entity that is not broken, in ascending order.
    pub fn vertices(&self, entity: Entity) -> Vec<u32> {
        let mut vertices: Vec<u32> = self.corners(entity).collect();
        vertices.sort_unstable();
        vertices.dedup();
        vertices
    }
}

#[inline(always)]
fn directed(edges: &[[Part; 2]], edge: Part) -> [u32; 2] {
    let ends = edges[edge.index()];
    let first = usize::from(edge.is_reversed());
    [ends[first].0, ends[1 - first].0]
}

impl Form {
    /// The kind of what a cell of this dimension lists.
    #[inline]
    pub fn part_kind(self, dimension: u8) -> Kind {
        match (self, dimension) {
            (Self::Corners, _) | (_, 0 | 1) => Kind::Vertex,
            (_, 2) => Kind::Edge,
            _ => Kind::Face,
        }
    }
}

impl Kind {
    pub const ALL: [Self; 4] = [Self::Vertex, Self::Edge, Self::Face, Self::Cell];

    #[inline]
    pub fn at(self, index: usize) -> Entity {
        Entity { kind: self, index }
    }
}

impl Health {
    pub fn is_measurable(self) -> bool {
        self <= Self::HasHoles
    }
}

impl Handedness {
    #[inline]
    pub fn of(size: f64) -> Self {
        if size > 0.0 { Self::Right } else { Self::Left }
    }
}

impl PerKind<Vec<Health>> {
    /// As [`Mesh::mark`], for when the rest of the mesh is borrowed.
    #[inline]
    pub fn mark(&mut self, entity: Entity, health: Health) {
        let worst = if entity.kind == Kind::Vertex {
            Health::Unmeasurable
        } else {
            Health::Broken
        };
        let current = &mut self[entity.kind][entity.index];
        *current = health.min(worst).max(*current);
    }
}

impl<T> std::ops::Index<Kind> for PerKind<T> {
    type Output = T;

    fn index(&self, kind: Kind) -> &T {
        &self.0[kind as usize]
    }
}

impl<T> std::ops::IndexMut<Kind> for PerKind<T> {
    fn index_mut(&mut self, kind: Kind) -> &mut T {
        &mut self.0[kind as usize]
    }
}
