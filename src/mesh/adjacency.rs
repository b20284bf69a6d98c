//! Which cells share a side.
//!
//! In a sound mesh a side has at most one cell before it and one behind. Only the sides where that
//! fails or cannot be told are returned, so a sound mesh costs no table of neighbours.

use std::iter::zip;
use std::ops::{ControlFlow, Range};
use std::sync::OnceLock;

use super::lists::Grouping;
use super::repeats::{RepeatFinder, mix};
use super::sides::{Facing, for_each_fan};
use super::{Entity, Form, Handedness, Health, Kind, Lists, Mesh, Part, PerKind, Shape};
use crate::parallel::{self, ENTITIES_PER_PIECE};

/// How many threads can fill buckets at once. Each needs a table as long as that of the vertices.
const BUCKET_SETS: usize = 2;

/// A corner has some twenty sides.
const CORNERS_PER_PIECE: usize = ENTITIES_PER_PIECE / 8;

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
pub struct Conflicts {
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

/// The tables of [`users`], each made when it is first needed.
#[derive(Default)]
pub struct Users(PerKind<OnceLock<Lists>>);

impl Users {
    /// The edges at a vertex, the faces on an edge, or the cells on a face, broken ones too.
    pub fn of(&self, mesh: &Mesh, part: Entity) -> impl Iterator<Item = Entity> + use<'_> {
        let kind = Kind::ALL[(part.kind as usize + 1).min(Kind::Cell as usize)];
        let table = self.0[part.kind].get_or_init(|| users(mesh, part.kind, kind));
        (table.get(part.index).iter()).map(move |user| kind.at(user.index()))
    }
}

/// Where the cells of one dimension that are not broken may be in conflict.
#[derive(Default)]
pub struct ConflictFilter {
    dimension: u8,
    /// For each side that the file lists, or else for each smallest corner of a side.
    may_conflict: Vec<bool>,
}

impl ConflictFilter {
    pub fn find(mesh: &Mesh, dimension: u8, handedness: &[Handedness]) -> Self {
        let cells = Cells {
            mesh,
            dimension,
            handedness,
        };
        let may_conflict = if cells.list_corners() {
            cells.filter_corners()
        } else {
            cells.filter_parts()
        };
        Self {
            dimension,
            may_conflict,
        }
    }

    pub fn is_empty(&self) -> bool {
        self.may_conflict
            .iter()
            .fold(true, |none, may_conflict| none & !may_conflict)
    }

    /// The sides that are in conflict indeed.
    pub fn conflicts(&self, mesh: &Mesh, handedness: &[Handedness]) -> Conflicts {
        let cells = Cells {
            mesh,
            dimension: self.dimension,
            handedness,
        };
        if self.is_empty() {
            Conflicts::default()
        } else if cells.list_corners() {
            cells.conflicts_by_corners(&self.may_conflict)
        } else {
            cells.conflicts_by_parts(&self.may_conflict)
        }
    }
}

struct Cells<'a> {
    mesh: &'a Mesh,
    dimension: u8,
    handedness: &'a [Handedness],
}

impl Cells<'_> {
    fn list_corners(&self) -> bool {
        self.mesh.form == Form::Corners && self.dimension > 1
    }

    fn among(&self, cells: Range<usize>) -> impl Iterator<Item = usize> {
        let (shapes, health) = (&self.mesh.shapes, &self.mesh.health[Kind::Cell]);
        cells.filter(|&cell| self.includes(shapes[cell], health[cell]))
    }

    #[inline(always)]
    fn includes(&self, shape: Shape, health: Health) -> bool {
        shape.dimension() == self.dimension && health != Health::Broken
    }

    /// A cell as [`Conflicts`] lists it.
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

    fn filter_parts(&self) -> Vec<bool> {
        const IN_CONFLICT: u8 = 4;
        let kind = self.mesh.form.part_kind(self.dimension);
        let mut taken = vec![0_u8; self.mesh.count(kind)];
        self.listed_sides().for_each(|(side, cell)| {
            let place = 1 << u8::from(cell.is_reversed());
            taken[side] |= place | (IN_CONFLICT * u8::from(taken[side] & place != 0));
        });
        taken.into_iter().map(|side| side >= IN_CONFLICT).collect()
    }

    fn conflicts_by_parts(&self, is_in_conflict: &[bool]) -> Conflicts {
        let (kind, mut conflicts) = (
            self.mesh.form.part_kind(self.dimension),
            Conflicts::default(),
        );
        let cells = Lists::grouped(is_in_conflict.len(), || {
            self.listed_sides()
                .filter(|(side, _)| is_in_conflict[*side])
        });
        for (side, cells) in cells
            .iter()
            .enumerate()
            .filter(|(_, cells)| !cells.is_empty())
        {
            conflicts.push(Side::Listed(kind.at(side)), cells.iter().copied());
        }
        conflicts
    }

    fn conflicts_by_corners(&self, may_conflict: &[bool]) -> Conflicts {
        let buckets = self.bucket_by_corner(|share, buckets| {
            self.for_each_fan(share.clone(), |corner, _, _| {
                buckets.count(corner, usize::from(may_conflict[corner]))
            });
            buckets.make_room();
            self.for_each_fan(share, |corner, _, cell| {
                let entry = may_conflict[corner].then(|| Part::new(cell.index(), false));
                buckets.place(corner, entry.into_iter())
            });
        });
        let read = |corners: Range<usize>| {
            let (mut conflicts, mut sides) = (Conflicts::default(), Vec::new());
            for corner in corners {
                sides.clear();
                let cells = buckets
                    .iter()
                    .flat_map(|set| set.get(corner).chunk_by(Part::eq));
                for cell in cells.map(|same| same[0].index()) {
                    self.for_each_fan(cell..cell + 1, |smallest, fan, cell| {
                        if smallest == corner {
                            sides.extend(fan.iter().map(|&facing| SideUse::new(facing, cell)));
                        }
                    });
                }
                conflicts.push_conflicts(corner as u32, &mut sides);
            }
            conflicts
        };
        let mut all = Conflicts::default();
        let pieces = parallel::ranges(may_conflict.len(), CORNERS_PER_PIECE).into_iter();
        let _: ControlFlow<()> = parallel::pipeline(pieces, read, |piece| {
            all.sides.extend(piece.sides);
            all.cells.append(&piece.cells);
            ControlFlow::Continue(())
        });
        all
    }

    /// For each vertex, whether it may be the smallest corner of a side that two cells face the same
    /// way. Hashes of the sides are bucketed by that corner, so equal ones meet in one bucket.
    fn filter_corners(&self) -> Vec<bool> {
        let hash = |(side, reversed): Facing, cell: Part| {
            let hash = mix(u64::from(side[1]) << 32 | u64::from(side[2])) as u32;
            Part(hash ^ u32::from(reversed ^ cell.is_reversed()))
        };
        let bucket_sets = self.bucket_by_corner(|share, buckets| {
            self.for_each_fan(share.clone(), |corner, fan, _| {
                buckets.count(corner, fan.len())
            });
            buckets.make_room();
            self.for_each_fan(
                share,
                #[inline(always)]
                |corner, fan, cell| {
                    buckets.place(corner, fan.iter().map(|&facing| hash(facing, cell)))
                },
            );
        });
        let pieces = parallel::map_ranges(self.mesh.points.len(), |vertices| {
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

    /// A set of buckets, one for each vertex, that `fill` has filled for each share of the cells.
    fn bucket_by_corner(&self, fill: impl Fn(Range<usize>, &mut Grouping) + Sync) -> Vec<Lists> {
        let cells = self.mesh.shapes.len();
        let shares = parallel::ranges(cells, cells.div_ceil(BUCKET_SETS).max(ENTITIES_PER_PIECE));
        parallel::map(shares, |share| {
            let mut buckets = Grouping::new(self.mesh.points.len());
            fill(share, &mut buckets);
            buckets.finish()
        })
    }

    /// Gives each fan of some cells that list their corners: its corner, its sides and its cell.
    #[inline(always)]
    fn for_each_fan(&self, cells: Range<usize>, mut visit: impl FnMut(usize, &[Facing], Part)) {
        let mesh = self.mesh;
        let kinds = zip(
            &mesh.shapes[cells.clone()],
            &mesh.health[Kind::Cell][cells.clone()],
        );
        let lists = zip(cells.clone(), mesh.cells.among(cells));
        for ((&shape, &health), (cell, corners)) in zip(kinds, lists) {
            if !self.includes(shape, health) {
                continue;
            }
            let facing = self.facing(cell, false);
            for_each_fan(
                shape,
                corners,
                #[inline(always)]
                |corner, fan| visit(corner, fan, facing),
            );
        }
    }
}

/// A side without its smallest corner, and a cell on it: one number that sorts by side, then cell.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct SideUse(u128);

impl SideUse {
    #[inline]
    fn new(([_, b, c, d], reversed): Facing, cell: Part) -> Self {
        let cell = cell.turned_if(reversed).0.rotate_left(1);
        Self(u128::from(b) << 96 | u128::from(c) << 64 | u128::from(d) << 32 | u128::from(cell))
    }

    fn side(self, smallest: u32) -> [u32; 4] {
        let corner = |shift: u32| (self.0 >> shift) as u32;
        [smallest, corner(96), corner(64), corner(32)]
    }

    fn cell(self) -> Part {
        Part((self.0 as u32).rotate_right(1))
    }
}

impl Conflicts {
    fn push(&mut self, side: Side, cells: impl IntoIterator<Item = Part>) {
        self.sides.push(side);
        self.cells.push(cells);
    }

    /// Adds the conflicts among the sides whose smallest corner is `corner`.
    fn push_conflicts(&mut self, corner: u32, uses: &mut [SideUse]) {
        uses.sort_unstable();
        for uses in uses.chunk_by(|a, b| a.side(corner) == b.side(corner)) {
            let is_in_conflict = match uses {
                [first, second] => first.cell().is_reversed() == second.cell().is_reversed(),
                _ => uses.len() > 2,
            };
            if is_in_conflict {
                let cells = uses.iter().map(|side_use| side_use.cell());
                self.push(Side::Corners(uses[0].side(corner)), cells);
            }
        }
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
            Self::Corners(corners) => Self::used(corners).collect(),
        }
    }

    /// What [`Self::Corners`] holds besides its spare places.
    pub fn used(corners: [u32; 4]) -> impl Iterator<Item = u32> {
        corners.into_iter().filter(|&corner| corner != u32::MAX)
    }
}
