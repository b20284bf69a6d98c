//! The sides that only one cell has, and the parts that the other sides join.

use std::iter::zip;
use std::ops::Range;

use super::{Rings, Standing, interior};
use crate::memory;
use crate::mesh::adjacency::Side;
use crate::mesh::repeats::mix;
use crate::mesh::sides::canonical;
use crate::mesh::{DisjointSets, Form, Handedness, Kind, Lists, Mesh, Part, Shape};
use crate::parallel::{self, ENTITIES_PER_PIECE};

/// How many threads sum up sides at once. Each needs a table as long as that of the vertices.
const SUM_TABLES: usize = 2;

/// The free sides of a mesh, in the order of their cells.
pub struct Boundary {
    /// The cell of each side.
    pub cells: Vec<u32>,
    /// The corners of each side, in order round it.
    pub corners: Lists,
    /// The face or edge that each side is, where cells list these.
    listed: Vec<Side>,
    joins: Joins,
}

/// What the search for free sides has learnt about the shared ones.
pub(super) enum Joins {
    /// Cells are joined round each vertex that is not on the boundary, and in these pairs.
    Vertices(Vec<bool>, Vec<[u32; 2]>),
    /// Cells are joined by the sides that they list.
    Listed,
    /// The first cell of each cell's part.
    Known(Vec<u32>),
}

/// The sets of cells that shared sides join.
pub struct Parts {
    /// The first cell of each cell's part. An absent cell is its own.
    pub of_cell: Vec<u32>,
    pub count: usize,
}

impl Boundary {
    /// For cells that fill their space. Surfaces may also meet at a vertex that is on no free side.
    pub fn find(mesh: &Mesh, dimension: u8, standings: &[Standing]) -> Self {
        if mesh.form == Form::Corners {
            let is_outer = outer_vertices(mesh, standings);
            let sides = sides_between(&is_outer, mesh, dimension, &|cell| {
                standings[cell] != Standing::Absent
            });
            Self::among(sides, is_outer)
        } else {
            Self::by_listed_sides(mesh, dimension, standings)
        }
    }

    /// The boundary of a mesh of sound tetrahedra, which shows on the way that no side has two cells
    /// on one hand. `None` if one has, and for any other mesh.
    pub fn without_conflicts(mesh: &Mesh, handedness: &[Handedness]) -> Option<Self> {
        let fits = |shape: &Shape| *shape == Shape::Tetrahedron || shape.dimension() < 3;
        if mesh.form != Form::Corners || !mesh.shapes.iter().fold(true, |all, at| all & fits(at)) {
            return None;
        }
        let is_outer = interior::outer_vertices(mesh, handedness)?;
        // Where most vertices are outer, comparing all sides by their hashes is quicker.
        let outer = is_outer.iter().filter(|&&is_outer| is_outer).count();
        if outer > (is_outer.len() / 2).max(ENTITIES_PER_PIECE) {
            return None;
        }
        let sides = sides_between(&is_outer, mesh, 3, &|cell| {
            mesh.shapes[cell].dimension() == 3
        });
        let hand = |cell: Part| cell.is_reversed() ^ (handedness[cell.index()] == Handedness::Left);
        let is_sound = |uses: &[SideUse]| match uses {
            [(_, first), (_, second)] => hand(*first) != hand(*second),
            _ => uses.len() == 1,
        };
        (sides.chunk_by(|a, b| a.0 == b.0).all(is_sound)).then(|| Self::among(sides, is_outer))
    }

    /// Whether [`Self::without_conflicts`] has shown that each vertex is in a cell.
    pub fn spans_all_vertices(&self) -> bool {
        let Joins::Vertices(is_outer, _) = &self.joins else {
            return false;
        };
        let mut is_unseen = is_outer.clone();
        (self.corners.items.iter()).for_each(|corner| is_unseen[corner.index()] = false);
        !is_unseen.contains(&true)
    }

    pub(super) fn new(joins: Joins) -> Self {
        Self {
            cells: Vec::new(),
            corners: Lists::default(),
            listed: Vec::new(),
            joins,
        }
    }

    pub(super) fn push(&mut self, cell: usize, corners: impl IntoIterator<Item = Part>) {
        self.cells.push(cell as u32);
        self.corners.push(corners);
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    pub fn is_empty(&self) -> bool {
        self.cells.is_empty()
    }

    pub fn cell(&self, side: usize) -> usize {
        self.cells[side] as usize
    }

    /// A free side as findings name and draw it.
    pub fn side(&self, side: usize) -> Side {
        let ring = self.corners.get(side);
        let by_corners =
            || Side::Corners([0, 1, 2, 3].map(|at| ring.get(at).map_or(u32::MAX, |c| c.0)));
        self.listed.get(side).copied().unwrap_or_else(by_corners)
    }

    /// Whether a side is the only free one of its cell.
    pub fn is_alone(&self, side: usize) -> bool {
        let differs = |other: usize| self.cells.get(other) != Some(&self.cells[side]);
        differs(side.wrapping_sub(1)) && differs(side + 1)
    }

    pub fn parts(&self, mesh: &Mesh, standings: &[Standing]) -> Parts {
        let of_cell = match &self.joins {
            Joins::Known(parts) => parts.clone(),
            Joins::Listed => join_by_parts(mesh, standings, &[], &[]),
            Joins::Vertices(is_outer, pairs) => join_by_parts(mesh, standings, is_outer, pairs),
        };
        let firsts = present(standings, 0..standings.len());
        let count = firsts
            .filter(|&cell| of_cell[cell] as usize == cell)
            .count();
        Parts { of_cell, count }
    }

    fn by_listed_sides(mesh: &Mesh, dimension: u8, standings: &[Standing]) -> Self {
        let kind = mesh.form.part_kind(dimension);
        let cells = || present(standings, 0..standings.len());
        let mut uses = vec![0_u8; mesh.count(kind)];
        for side in cells().flat_map(|cell| mesh.cells.get(cell)) {
            uses[side.index()] = uses[side.index()].saturating_add(1);
        }
        let (mut boundary, mut rings) = (Self::new(Joins::Listed), Rings::default());
        for cell in cells() {
            for &side in (mesh.cells.get(cell).iter()).filter(|side| uses[side.index()] == 1) {
                boundary.push(cell, rings.listed_side(mesh, kind, side).iter().copied());
                boundary.listed.push(Side::Listed(kind.at(side.index())));
            }
        }
        boundary
    }

    /// The free ones among all `sides` between outer vertices.
    fn among(sides: Vec<SideUse>, is_outer: Vec<bool>) -> Self {
        let (mut free, mut pairs) = (Vec::new(), Vec::new());
        for uses in sides.chunk_by(|a, b| a.0 == b.0) {
            free.extend(Some(uses[0]).filter(|_| uses.len() == 1));
            let cell = |at: usize| uses[at].1.index() as u32;
            pairs.extend((1..uses.len()).map(|at| [cell(0), cell(at)]));
        }
        drop(sides);
        parallel::sort_by_key(&mut free, |(key, cell)| (cell.index(), packed(key)));
        let mut boundary = Self::new(Joins::Vertices(is_outer, pairs));
        for (mut key, cell) in free {
            let length = Side::used(key).count();
            if cell.is_reversed() {
                key[..length].reverse();
            }
            boundary.push(cell.index(), Side::used(key).map(Part));
        }
        boundary
    }
}

/// The key of a side with one of its cells, which is reversed if the key turns the side.
type SideUse = ([u32; 4], Part);

/// The few sides whose corners are all outer, sorted.
fn sides_between(
    is_outer: &[bool],
    mesh: &Mesh,
    dimension: u8,
    is_present: &(dyn Fn(usize) -> bool + Sync),
) -> Vec<SideUse> {
    let count_outer = |corners: &[Part]| {
        let one = |corner: &Part| usize::from(is_outer.get(corner.0 as usize) == Some(&true));
        corners.iter().map(one).sum::<usize>()
    };
    let has_enough_outer = |nodes: &[Part]| match nodes {
        [a, b, _, _] if dimension == 3 && count_outer(&[*a, *b]) == 0 => false,
        _ => count_outer(nodes) >= dimension.into(),
    };
    let pieces = parallel::map_ranges(mesh.shapes.len(), |cells| {
        let (mut rings, mut sides) = (Rings::default(), Vec::new());
        for (cell, nodes) in cells.clone().zip(mesh.cells.among(cells)) {
            if !has_enough_outer(nodes) || !is_present(cell) {
                continue;
            }
            rings.for_each_side(mesh, cell, |ring| {
                if count_outer(ring) == ring.len() {
                    let (key, is_turned) = side_key(ring);
                    sides.push((key, Part::new(cell, is_turned)));
                }
            });
        }
        sides
    });
    memory::require(pieces.iter().map(Vec::len).sum(), 3 * size_of::<SideUse>());
    let mut sides = pieces.concat();
    drop(pieces);
    parallel::sort_by_key(&mut sides, |(key, _)| packed(key));
    sides
}

/// The cells of a range that are not absent.
pub(super) fn present(standings: &[Standing], cells: Range<usize>) -> impl Iterator<Item = usize> {
    cells.filter(|&cell| standings[cell] != Standing::Absent)
}

/// A ring of at most four corners so that equal ones compare equal, and whether that turns it.
pub fn side_key(ring: &[Part]) -> ([u32; 4], bool) {
    let corners = [0, 1, 2, 3].map(|at| ring.get(at).map_or(u32::MAX, |corner| corner.0));
    match ring.len() {
        2..=4 => canonical(&corners[..ring.len()]),
        _ => (corners, false),
    }
}

#[inline]
fn packed(key: &[u32; 4]) -> u128 {
    (key.iter()).fold(0, |packed, &corner| packed << 32 | u128::from(corner))
}

/// Whether each vertex is a corner of a side that an odd number of cells have. Round any other, the
/// hashes of the sides cancel.
fn outer_vertices(mesh: &Mesh, standings: &[Standing]) -> Vec<bool> {
    let hash = |corner: &Part| mix(corner.0.into()) | 1;
    let sums = sum_at_vertices(
        mesh,
        |a, b| a ^ b,
        |cells, sums| {
            let mut rings = Rings::default();
            for (cell, nodes) in cells.clone().zip(mesh.cells.among(cells)) {
                match (standings[cell], mesh.shapes[cell], nodes) {
                    (Standing::Absent, ..) => {}
                    (_, Shape::Tetrahedron, [a, b, c, d, ..]) => {
                        let [p, q, r, s] = [hash(a), hash(b), hash(c), hash(d)];
                        let (pq, rs) = (p.wrapping_mul(q), r.wrapping_mul(s));
                        let [bcd, acd] = [q.wrapping_mul(rs), p.wrapping_mul(rs)];
                        let [abd, abc] = [pq.wrapping_mul(s), pq.wrapping_mul(r)];
                        sums[a.index()] ^= acd ^ abd ^ abc;
                        sums[b.index()] ^= bcd ^ abd ^ abc;
                        sums[c.index()] ^= bcd ^ acd ^ abc;
                        sums[d.index()] ^= bcd ^ acd ^ abd;
                    }
                    _ => rings.for_each_side(mesh, cell, |ring| {
                        let side = ring.iter().map(hash).fold(1, u64::wrapping_mul);
                        ring.iter().for_each(|corner| sums[corner.index()] ^= side);
                    }),
                }
            }
            Some(())
        },
    );
    sums.into_iter().flatten().map(|sum| sum != 0).collect()
}

/// A sum for each vertex, which `fill` makes for some cells at a time, unless it gives up.
pub(super) fn sum_at_vertices(
    mesh: &Mesh,
    add: impl Fn(u64, u64) -> u64,
    fill: impl Fn(Range<usize>, &mut [u64]) -> Option<()> + Sync,
) -> Option<Vec<u64>> {
    let cells = mesh.shapes.len();
    let shares = parallel::ranges(cells, cells.div_ceil(SUM_TABLES).max(ENTITIES_PER_PIECE));
    let tables = parallel::map(shares, |cells| {
        let mut sums = vec![0; mesh.points.len()];
        fill(cells, &mut sums).map(|()| sums)
    });
    tables
        .into_iter()
        .reduce(|all, more| Some(zip(all?, more?).map(|(a, b)| add(a, b)).collect()))?
}

/// Joins the cells of `pairs`, and those that list the same part unless that `is_barred`.
fn join_by_parts(
    mesh: &Mesh,
    standings: &[Standing],
    is_barred: &[bool],
    pairs: &[[u32; 2]],
) -> Vec<u32> {
    let most_parts = Kind::ALL[..3].iter().map(|&kind| mesh.count(kind)).max();
    let mut first_user = vec![u32::MAX; most_parts.unwrap_or_default()];
    let mut sets = DisjointSets::new(standings.len());
    for cell in present(standings, 0..standings.len()) {
        let parts = mesh.shaping_parts(cell).iter().map(|part| part.index());
        let users = parts.filter(|&part| is_barred.get(part) != Some(&true));
        let users = users.map(|part| {
            first_user[part] = first_user[part].min(cell as u32);
            first_user[part]
        });
        sets.join_all(users.chain([cell as u32]));
    }
    for &[a, b] in pairs {
        sets.join(a as usize, b as usize);
    }
    sets.into_roots()
}
