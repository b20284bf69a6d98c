//! How the free sides hang together: faces at their edges, and edges at their ends.

use super::Boundary;
use super::rings::edges;
use crate::mesh::{DisjointSets, Part};
use crate::parallel;

/// The ends of an edge of a face in ascending order, or an end of an edge, twice.
pub type Ridge = [u32; 2];

/// A shell is linked through the ridges of exactly two free sides, and so lies on one part.
pub struct Shells {
    /// The first side of each side's shell.
    pub of_side: Vec<u32>,
    pub count: usize,
    /// Each ridge with each of its sides, in order.
    ridges: Vec<(Ridge, u32)>,
}

impl Shells {
    pub fn of(boundary: &Boundary) -> Self {
        let sides = (0..).zip(boundary.corners.iter());
        let mut ridges: Vec<(Ridge, u32)> = sides
            .flat_map(|(side, ring)| self::ridges(ring).map(move |ridge| (ridge, side)))
            .collect();
        parallel::sort_by_key(&mut ridges, |&([a, b], _)| {
            u64::from(a) << 32 | u64::from(b)
        });
        (ridges.chunk_by_mut(|a, b| a.0 == b.0))
            .for_each(|sides| sides.sort_unstable_by_key(|side| side.1));
        let mut sets = DisjointSets::new(boundary.len());
        for sides in ridges.chunk_by(|a, b| a.0 == b.0) {
            if let [(_, a), (_, b)] = *sides {
                sets.join(a as usize, b as usize);
            }
        }
        Self {
            count: sets.roots().count(),
            of_side: sets.into_roots(),
            ridges,
        }
    }

    /// The free sides at a ridge.
    pub fn sides_at(&self, ridge: Ridge) -> impl Iterator<Item = usize> {
        let start = self.ridges.partition_point(|(other, _)| *other < ridge);
        let entries = self.ridges[start..].iter();
        entries.map_while(move |&(other, side)| (other == ridge).then_some(side as usize))
    }

    /// Whether two shells have a vertex in common.
    pub fn meet(&self, boundary: &Boundary, vertices: usize) -> bool {
        let mut shell_at = vec![u32::MAX; vertices];
        let mut sides = boundary.corners.iter().zip(&self.of_side);
        sides.any(|(ring, &shell)| {
            let mut earlier =
                (ring.iter()).map(|at| std::mem::replace(&mut shell_at[at.index()], shell));
            earlier.any(|earlier| earlier != u32::MAX && earlier != shell)
        })
    }
}

pub fn ridges(ring: &[Part]) -> impl Iterator<Item = Ridge> {
    let (ends, face) = ring.split_at(if ring.len() > 2 { 0 } else { ring.len() });
    let of_face = edges(face).map(|[a, b]| [a.min(b).0, a.max(b).0]);
    ends.iter().map(|end| [end.0; 2]).chain(of_face)
}
