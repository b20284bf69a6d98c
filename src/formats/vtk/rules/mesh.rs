//! The shared mesh of a piece that lists its cells.

use crate::formats::vtk::cell_type::{CellType, Form, POLYHEDRON};
use crate::formats::vtk::cells::{Cell, Cells, Types};
use crate::formats::vtk::model::{Piece, Value};
use crate::memory::Growing;
use crate::mesh::{Health, Kind, Lists, Mesh, Part, Point, Shape};

#[derive(Default)]
pub struct Built {
    pub mesh: Mesh,
    /// As `PieceOrigin` has them.
    pub sources: Vec<[u32; 2]>,
    /// Whether cells of the file are left out, or their sides are not known.
    pub is_incomplete: bool,
    /// Whether the mesh lists other points for a cell than the file does.
    pub is_reshaped: bool,
    /// The highest dimension of a polyvertex, polyline or strip.
    pub chain_dimension: Option<u8>,
}

/// Unless the cells `are_usable`, all are broken.
pub fn build(piece: &Piece<'_>, points: u64, cells: &Cells<'_>, are_usable: bool) -> Built {
    let coordinates = piece
        .points
        .as_ref()
        .map_or(&[][..], |array| array.values.as_chunks().0);
    let mut built = Built::with_points(coordinates.iter().copied().take(points as usize));
    built.is_incomplete = !are_usable;
    if are_usable && built.add_alike(cells, points).is_some() {
        return built;
    }
    let is_point = |&index: &i32| (index as u64) < points;
    for cell in cells.iter() {
        let kind = cell.kind();
        match kind.filter(|kind| are_usable && kind.allows(cell.range.len())) {
            Some(kind) if kind.shape == Shape::Polyhedron => {
                let mut corners: Vec<i32> = match kind.number {
                    POLYHEDRON => cells
                        .polyhedra
                        .faces_of(cell.index)
                        .into_iter()
                        .flatten()
                        .flatten()
                        .copied()
                        .collect(),
                    _ => cell.points().into(),
                };
                corners.sort_unstable();
                corners.dedup();
                let is_whole = corners.len() > 3 && corners.iter().all(is_point);
                built.add(
                    kind.shape,
                    corners.into_iter().filter(|_| is_whole),
                    if is_whole {
                        Health::Unmeasurable
                    } else {
                        Health::Broken
                    },
                    [cell.index, 0],
                );
                (built.is_incomplete, built.is_reshaped) = (true, true);
            }
            Some(kind) if cell.points().iter().all(is_point) => built.add_cell(&cell, kind),
            _ => built.add(
                kind.map_or(Shape::Point, |kind| kind.shape),
                [].into_iter(),
                Health::Broken,
                [cell.index, 0],
            ),
        }
    }
    built
}

impl Built {
    pub fn with_points(points: impl Iterator<Item = Point>) -> Self {
        let mut built = Self::default();
        let is_lost = |point: &Point| {
            point
                .iter()
                .any(|value| value.to_bits() == f64::LOST.to_bits())
        };
        (built.mesh.points, built.mesh.health[Kind::Vertex]) = points
            .map(|point| {
                if is_lost(&point) {
                    ([0.0; 3], Health::Unmeasurable)
                } else {
                    (point, Health::Sound)
                }
            })
            .unzip();
        built
    }

    #[inline(always)]
    pub fn add(
        &mut self,
        shape: Shape,
        points: impl Iterator<Item = i32>,
        health: Health,
        source: [usize; 2],
    ) {
        self.mesh.cells.items.with_room(8);
        self.mesh.cells.push(points.map(|index| Part(index as u32)));
        self.mesh.shapes.push(shape);
        self.mesh.health[Kind::Cell].push(health);
        self.sources
            .push_with_room(source.map(|number| number as u32));
    }

    /// Adds all cells at once if they are sound and of one plain type, as those of most meshes are.
    fn add_alike(&mut self, cells: &Cells<'_>, points: u64) -> Option<()> {
        let ([list], Types::Listed(types)) = (&cells.lists[..], cells.types) else {
            return None;
        };
        let (count, lead) = (list.len(), usize::from(list.is_counted));
        let types = types.values.get(..count)?;
        let kind = CellType::of(*types.first()?).filter(|kind| kind.form == Form::Plain)?;
        let (length, stride) = (kind.points?, lead + kind.points?);
        let all = list.array.values.get(..count * stride)?;
        let is_sound = |cell: &[i32]| {
            (lead == 0 || cell[0] as usize == length)
                && cell[lead..].iter().all(|&index| (index as u64) < points)
        };
        let is_alike = types.iter().all(|&number| number == kind.number)
            && (list.bounds.iter().enumerate()).all(|(at, &bound)| bound as usize == at * stride)
            && all.chunks_exact(stride).all(is_sound);
        is_alike.then(|| {
            let order = Vec::from_iter((0..length).map(|at| lead + kind.position_in_file(at)));
            self.mesh.cells = Lists::picked(all, stride, &order);
            self.mesh.shapes = vec![kind.shape; count];
            self.mesh.health[Kind::Cell] = vec![Health::Sound; count];
        })
    }

    #[inline(always)]
    fn add_cell(&mut self, cell: &Cell<'_>, kind: CellType) {
        let points = cell.points();
        let (taken, health) = match kind.form {
            Form::Plain | Form::Rows => (points.len(), Health::Sound),
            Form::Curved => (
                kind.shape.corners().unwrap_or(points.len() / 2),
                Health::Unmeasurable,
            ),
            Form::Chain => return self.add_chain(cell, kind.shape),
            Form::Unchecked => (0, Health::Sound),
        };
        self.is_reshaped |= taken < points.len();
        if taken > usize::from(kind.shape.dimension()) {
            self.add(
                kind.shape,
                (0..taken).map(|at| points[kind.position_in_file(at)]),
                health,
                [cell.index, 0],
            );
        } else {
            // A polygon of fewer than three points is none, and VTK draws nothing.
            self.is_incomplete |= !points.is_empty();
        }
    }

    /// A chain repeats points to turn, so links that do are none.
    fn add_chain(&mut self, cell: &Cell<'_>, shape: Shape) {
        let corners = usize::from(shape.dimension()) + 1;
        for (passed, link) in cell.points().windows(corners).enumerate() {
            let is_turned = shape == Shape::Triangle && passed % 2 == 1;
            if (1..corners).all(|later| !link[..later].contains(&link[later])) {
                let points = (0..corners).map(|at| link[at ^ usize::from(is_turned && at < 2)]);
                self.add(shape, points, Health::Unmeasurable, [cell.index, passed]);
            }
        }
        self.is_reshaped = true;
        self.chain_dimension = self.chain_dimension.max(Some(shape.dimension()));
    }
}
