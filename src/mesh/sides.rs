//! The sides of a cell that lists its corners, in a form in which equal sides compare equal.

use super::{Part, Shape};

/// A side as `Side::Corners` holds it, and whether its cell runs round it the other way.
pub type Facing = ([u32; 4], bool);

/// Gives the sides of a polygon or solid that lists its corners, in fans that share their smallest
/// corner. Sides that have collapsed to an edge or a point are left out.
#[inline(always)]
pub fn for_each_fan(shape: Shape, corners: &[Part], mut visit: impl FnMut(usize, &[Facing])) {
    const SPARE: u32 = u32::MAX;
    if let (Shape::Tetrahedron, Some(corners)) = (shape, corners.first_chunk()) {
        let ([a, b, c, d], odd) = sorted(corners);
        let fan = [
            ([a, b, c, SPARE], odd),
            ([a, b, d, SPARE], !odd),
            ([a, c, d, SPARE], odd),
        ];
        visit(a as usize, &fan);
        visit(b as usize, &[([b, c, d, SPARE], !odd)]);
        return;
    }
    for side in shape.sides() {
        let (mut ring, mut length) = ([SPARE; 4], 0);
        let mut previous = corners[side[side.len() - 1]].0;
        for corner in side.iter().map(|&position| corners[position].0) {
            ring[length] = corner;
            length += usize::from(corner != std::mem::replace(&mut previous, corner));
        }
        if length >= usize::from(shape.dimension()) {
            let facing = canonical(&ring[..length]);
            visit(facing.0[0] as usize, &[facing]);
        }
    }
}

/// A ring of two to four corners as `Side::Corners` holds it, and whether that turns it.
#[inline]
pub fn canonical(ring: &[u32]) -> Facing {
    let first = (0..ring.len())
        .min_by_key(|&at| ring[at])
        .unwrap_or_default();
    let after = |steps: usize| {
        ring[if first + steps < ring.len() {
            first + steps
        } else {
            first + steps - ring.len()
        }]
    };
    let (next, last) = (after(1), after(ring.len() - 1));
    match ring.len() {
        2 => ([ring[first], next, u32::MAX, u32::MAX], first == 1),
        3 => (
            [ring[first], next.min(last), next.max(last), u32::MAX],
            next > last,
        ),
        _ => (
            [ring[first], next.min(last), after(2), next.max(last)],
            next > last,
        ),
    }
}

/// Four corners in ascending order, and whether that is an odd permutation.
#[inline(always)]
fn sorted(corners: &[Part; 4]) -> ([u32; 4], bool) {
    let (mut sorted, mut odd) = (
        [corners[0].0, corners[1].0, corners[2].0, corners[3].0],
        false,
    );
    for (i, j) in [(0, 1), (2, 3), (0, 2), (1, 3), (1, 2)] {
        odd ^= sorted[i] > sorted[j];
        (sorted[i], sorted[j]) = (sorted[i].min(sorted[j]), sorted[i].max(sorted[j]));
    }
    (sorted, odd)
}
