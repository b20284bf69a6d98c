//! Which cells share a side.
//!
//! In a sound mesh a side has at most one cell before it and one behind. Only the sides where that
//! fails or cannot be told are returned, so a sound mesh costs no table of neighbours.

use std::ops::Range;

use super::repeats::mix;
use super::sides::{for_each_side, sorted};
use super::{Entity, Form, Handedness, Health, Kind, Lists, Mesh, Part, Shape};
use crate::parallel::{self, ENTITIES_PER_PIECE};

/// How many threads can fill buckets at once. Each needs a table as long as that of the vertices.
const BUCKET_SETS: usize = 2;

/// What two cells can share.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Side {
    /// A face, edge or vertex of the file.
    Listed(Entity),
    /// The smallest corner, then the others round the side; spare places hold `u32::MAX`.
    Corners([u32; 4]),
}

/// Sides with more than one cell before or behind them.
#[derive(Default)]
pub struct Crowds {
    pub sides: Vec<Side>,
    /// The cells of each side in ascending order, reversed if they lie behind it.
    pub cells: Lists,
}

/// The entities of one kind that list each vertex, edge or face, with the sign that they give it.
pub fn users(mesh: &Mesh, parts: Kind, users: Kind) -> Lists {
    Lists::grouped(mesh.count(parts), || {
        let entities = (0..mesh.count(users))
            .map(move |index| users.at(index))
            .filter(move |&user| mesh.part_kind(user) == parts);
        entities.flat_map(|user| {
            mesh.parts(user)
                .iter()
                .map(move |part| (part.index(), Part::new(user.index, part.is_reversed())))
        })
    })
}

/// The crowded sides among the cells of one dimension that are not broken.
pub fn crowds(mesh: &Mesh, dimension: u8, handedness: &[Handedness]) -> Crowds {
    let cells = Cells {
        mesh,
        dimension,
        handedness,
    };
    if mesh.form == Form::Corners && dimension > 1 {
        cells.crowds_by_corners()
    } else {
        cells.crowds_by_parts()
    }
}

struct Cells<'a> {
    mesh: &'a Mesh,
    dimension: u8,
    handedness: &'a [Handedness],
}

impl Cells<'_> {
    fn among(&self, cells: Range<usize>) -> impl Iterator<Item = usize> {
        let (shapes, health) = (&self.mesh.shapes, &self.mesh.health[Kind::Cell]);
        cells.filter(|&cell| {
            shapes[cell].dimension() == self.dimension && health[cell] != Health::Broken
        })
    }

    /// A cell as [`Crowds`] lists it.
    #[inline]
    fn facing(&self, cell: usize, reversed: bool) -> Part {
        Part::new(cell, reversed ^ (self.handedness[cell] == Handedness::Left))
    }

    /// Each side that a cell lists, with the cell.
    fn listed_sides(&self) -> impl Iterator<Item = (usize, Part)> {
        self.among(0..self.mesh.shapes.len()).flat_map(move |cell| {
            let sides = self.mesh.shaping_parts(cell).iter().enumerate();
            // A segment's vertices have no signs: it lies behind its second.
            sides.map(move |(position, side)| {
                (
                    side.index(),
                    self.facing(
                        cell,
                        side.is_reversed() || self.dimension == 1 && position == 1,
                    ),
                )
            })
        })
    }

    fn crowds_by_parts(&self) -> Crowds {
        const CROWDED: u8 = 4;
        let kind = self.mesh.form.part_kind(self.dimension);
        let mut taken = vec![0_u8; self.mesh.count(kind)];
        self.listed_sides().for_each(|(side, cell)| {
            let place = 1 << u8::from(cell.is_reversed());
            taken[side] |= if taken[side] & place == 0 {
                place
            } else {
                CROWDED
            };
        });
        let mut crowds = Crowds::default();
        if taken.iter().fold(0, |all, side| all | side) >= CROWDED {
            let cells = Lists::grouped(taken.len(), || {
                self.listed_sides()
                    .filter(|(side, _)| taken[*side] >= CROWDED)
            });
            for (side, cells) in cells
                .iter()
                .enumerate()
                .filter(|(_, cells)| !cells.is_empty())
            {
                crowds.push(Side::Listed(kind.at(side)), cells.iter().copied());
            }
        }
        crowds
    }

    /// Cells are bucketed by the smallest corner of each of their sides, so equal sides meet in one bucket.
    fn crowds_by_corners(&self) -> Crowds {
        let (vertices, cells) = (self.mesh.points.len(), self.mesh.shapes.len());
        let entries = |cell: usize| {
            self.bucket_keys(cell)
                .map(move |key| (key, Part::new(cell, false)))
        };
        let shares = parallel::ranges(cells, cells.div_ceil(BUCKET_SETS).max(ENTITIES_PER_PIECE));
        let buckets = parallel::map(shares, |share| {
            Lists::grouped(vertices, || self.among(share.clone()).flat_map(entries))
        });
        let pieces = parallel::map(parallel::ranges(vertices, 1 << 12), |vertices| {
            let mut search = Search::new();
            vertices.for_each(|vertex| search.bucket(self, vertex as u32, &buckets));
            search.crowds
        });
        let mut crowds = Crowds::default();
        for piece in pieces {
            crowds.sides.extend(piece.sides);
            crowds.cells.append(&piece.cells);
        }
        crowds
    }

    #[inline(always)]
    fn bucket_keys(&self, cell: usize) -> impl Iterator<Item = usize> + use<> {
        let (shape, corners) = (self.mesh.shapes[cell], self.mesh.cells.get(cell));
        let (mut keys, mut count) = ([0; 6], 0);
        if let (Shape::Tetrahedron, Some(corners)) = (shape, corners.first_chunk()) {
            let ([a, b, ..], _) = sorted(corners);
            (keys[0], keys[1], count) = (a, b, 2);
        } else {
            for_each_side(shape, corners, |side, _| {
                keys[count] = side[0];
                count += usize::from(!keys[..count].contains(&side[0]));
            });
        }
        (0..count).map(move |at| keys[at] as usize)
    }
}

/// Looks through buckets for two cells that face one side the same way.
struct Search {
    /// For each hash of a side and a facing, the last bucket that held one.
    stamps: Vec<u16>,
    sides: Vec<([u32; 4], Part)>,
    crowds: Crowds,
}

impl Search {
    const STAMPS: usize = 1 << 14;

    fn new() -> Self {
        Self {
            stamps: vec![u16::MAX; Self::STAMPS],
            sides: Vec::new(),
            crowds: Crowds::default(),
        }
    }

    fn bucket(&mut self, cells: &Cells<'_>, vertex: u32, buckets: &[Lists]) {
        let mut suspect = false;
        for_each_side_at(cells, vertex, buckets, |side, cell| {
            let hash = mix(u64::from(side[1]) << 32 | u64::from(side[2])) as usize
                + usize::from(cell.is_reversed());
            suspect |= std::mem::replace(&mut self.stamps[hash % Self::STAMPS], vertex as u16)
                == vertex as u16;
        });
        if !suspect {
            return;
        }
        self.sides.clear();
        for_each_side_at(cells, vertex, buckets, |side, cell| {
            self.sides.push((side, cell))
        });
        self.sides.sort_unstable_by_key(|&(side, cell)| {
            (
                u64::from(side[1]) << 32 | u64::from(side[2]),
                side[3],
                cell.index(),
            )
        });
        for users in self.sides.chunk_by(|a, b| a.0 == b.0) {
            if users.len() > 2
                || users.len() == 2 && users[0].1.is_reversed() == users[1].1.is_reversed()
            {
                self.crowds.push(
                    Side::Corners(users[0].0),
                    users.iter().map(|&(_, cell)| cell),
                );
            }
        }
    }
}

#[inline(always)]
fn for_each_side_at(
    cells: &Cells<'_>,
    vertex: u32,
    buckets: &[Lists],
    mut visit: impl FnMut([u32; 4], Part),
) {
    for cell in buckets
        .iter()
        .flat_map(|buckets| buckets.get(vertex as usize))
        .map(|cell| cell.index())
    {
        for_each_side(
            cells.mesh.shapes[cell],
            cells.mesh.cells.get(cell),
            |side, reversed| {
                if side[0] == vertex {
                    visit(side, cells.facing(cell, reversed));
                }
            },
        );
    }
}

impl Crowds {
    fn push(&mut self, side: Side, cells: impl IntoIterator<Item = Part>) {
        self.sides.push(side);
        self.cells.push(cells);
    }

    pub fn iter(&self) -> impl Iterator<Item = (Side, &[Part])> {
        self.sides.iter().copied().zip(self.cells.iter())
    }
}

impl Side {
    /// The corners of the side.
    pub fn vertices(self, mesh: &Mesh) -> Vec<u32> {
        match self {
            Self::Listed(entity) => mesh.vertices(entity),
            Self::Corners(corners) => corners
                .into_iter()
                .filter(|&corner| corner != u32::MAX)
                .collect(),
        }
    }
}
