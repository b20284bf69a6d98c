//! Which cells share a side.
//!
//! In a sound mesh a side has at most one cell before it and one behind. Only the sides where that
//! fails or cannot be told are returned, so a sound mesh costs no table of neighbours.

use std::ops::Range;

use super::lists::Grouping;
use super::repeats::{RepeatFinder, mix};
use super::sides::for_each_side;
use super::{Entity, Form, Handedness, Health, Kind, Lists, Mesh, Part};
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

    fn crowds_by_corners(&self) -> Crowds {
        let mut crowds = Crowds::default();
        let is_suspect = self.suspect_corners();
        if !is_suspect.contains(&true) {
            return crowds;
        }
        let mut sides = parallel::map_ranges(self.mesh.shapes.len(), |cells| {
            let mut sides = Vec::new();
            self.for_each_side(cells, |side, cell| {
                sides.extend(is_suspect[side[0] as usize].then_some((side, cell)))
            });
            sides
        })
        .concat();
        parallel::sort_by_key(&mut sides, |&([a, b, c, d], cell)| {
            (
                u64::from(a) << 32 | u64::from(b),
                u64::from(c) << 32 | u64::from(d),
                cell.index(),
            )
        });
        for users in sides.chunk_by(|a, b| a.0 == b.0) {
            if users.len() > 2
                || users.len() == 2 && users[0].1.is_reversed() == users[1].1.is_reversed()
            {
                crowds.push(
                    Side::Corners(users[0].0),
                    users.iter().map(|&(_, cell)| cell),
                );
            }
        }
        crowds
    }

    /// For each vertex, whether it may be the smallest corner of a side that two cells face the same
    /// way. Hashes of the sides are bucketed by that corner, so equal ones meet in one bucket.
    fn suspect_corners(&self) -> Vec<bool> {
        let (vertices, cells) = (self.mesh.points.len(), self.mesh.shapes.len());
        let shares = parallel::ranges(cells, cells.div_ceil(BUCKET_SETS).max(ENTITIES_PER_PIECE));
        let bucket_sets = parallel::map(shares, |share| {
            let mut buckets = Grouping::new(vertices);
            self.for_each_side(share.clone(), |side, _| buckets.count(side[0] as usize));
            buckets.make_room();
            self.for_each_side(share, |side, cell| {
                let hash = mix(u64::from(side[1]) << 32 | u64::from(side[2])) as u32;
                buckets.place(side[0] as usize, Part(hash ^ u32::from(cell.is_reversed())));
            });
            buckets.finish()
        });
        let pieces = parallel::map_ranges(vertices, |vertices| {
            let mut finder = RepeatFinder::default();
            let hashes = |vertex: usize| {
                bucket_sets
                    .iter()
                    .flat_map(move |buckets| buckets.get(vertex))
                    .map(|hash| hash.0)
            };
            vertices
                .map(|vertex| finder.has_repeat(hashes(vertex)))
                .collect::<Vec<_>>()
        });
        pieces.concat()
    }

    /// Gives each side of some cells that list their corners, with its cell.
    #[inline(always)]
    fn for_each_side(&self, cells: Range<usize>, mut visit: impl FnMut([u32; 4], Part)) {
        for cell in self.among(cells) {
            let facing = self.facing(cell, false);
            for_each_side(
                self.mesh.shapes[cell],
                self.mesh.cells.get(cell),
                |side, reversed| visit(side, facing.turned_if(reversed)),
            );
        }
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
