//! Finds two edges of a plane polygon that cross, by exact predicates. Touching is not crossing.

use std::cmp::Ordering;
use std::collections::BTreeSet;
use std::ops::Bound::{Excluded, Unbounded};

use robust::Coord;

use super::{Frame, Point};

/// Up to this many edges, trying every pair is quicker than a sweep.
const FEW_EDGES: usize = 12;

/// The positions of two edges that cross when seen along `normal`, the earlier first.
pub fn find(
    points: &[Point],
    edges: &[[u32; 2]],
    normal: Point,
    frame: &Frame,
) -> Option<(usize, usize)> {
    // Dropping a coordinate and scaling by a power of two change no digit, so signs stay exact.
    let dropped = (0..3).max_by(|&a, &b| normal[a].abs().total_cmp(&normal[b].abs()))?;
    let scale = f64::from_bits(frame.extent.recip().to_bits() & f64::INFINITY.to_bits());
    let project = |vertex: u32| {
        [1, 2].map(|step| points[vertex as usize][(dropped + step) % 3] * scale + 0.0)
    };
    let segment = |position: usize| Segment::new(edges[position].map(project), position);
    let pair = if edges.len() <= FEW_EDGES {
        let are_apart =
            |&(a, b): &(usize, usize)| !edges[a].iter().any(|vertex| edges[b].contains(vertex));
        let pairs = (0..edges.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
        pairs
            .filter(are_apart)
            .find(|&(a, b)| segment(a).crosses(&segment(b)))
    } else {
        sweep(
            (0..edges.len())
                .map(segment)
                .filter(|segment| segment.left != segment.right)
                .collect(),
        )
    };
    pair.map(|(a, b)| (a.min(b), a.max(b)))
}

/// Shamos and Hoey: the first crossing is between segments that are neighbours on the sweep line.
fn sweep(segments: Vec<Segment>) -> Option<(usize, usize)> {
    let mut events: Vec<_> = segments
        .iter()
        .flat_map(|segment| {
            [
                (segment.left, true, segment),
                (segment.right, false, segment),
            ]
        })
        .collect();
    events.sort_by(|a, b| along_sweep(a.0, b.0).then(a.1.cmp(&b.1)));
    let mut open = BTreeSet::new();
    for (_, starts, segment) in events {
        let below = open.range::<&Segment, _>(..segment).next_back().copied();
        let above = open
            .range::<&Segment, _>((Excluded(segment), Unbounded))
            .next()
            .copied();
        let new_neighbours = if starts {
            [(below, Some(segment)), (Some(segment), above)]
        } else {
            [(below, above), (None, None)]
        };
        let mut pairs = new_neighbours.into_iter().filter_map(|(a, b)| a.zip(b));
        if let Some((a, b)) = pairs.find(|(a, b)| a.crosses(b)) {
            return Some((a.position, b.position));
        }
        if starts {
            open.insert(segment)
        } else {
            open.remove(segment)
        };
    }
    None
}

fn along_sweep(a: [f64; 2], b: [f64; 2]) -> Ordering {
    a[0].total_cmp(&b[0]).then(a[1].total_cmp(&b[1]))
}

struct Segment {
    left: [f64; 2],
    right: [f64; 2],
    position: usize,
}

impl Segment {
    fn new([a, b]: [[f64; 2]; 2], position: usize) -> Self {
        let (left, right) = if along_sweep(a, b).is_le() {
            (a, b)
        } else {
            (b, a)
        };
        Self {
            left,
            right,
            position,
        }
    }

    /// Whether a point lies above, on or below the segment's line.
    fn side(&self, point: [f64; 2]) -> Ordering {
        let [a, b, c] = [self.left, self.right, point].map(|[x, y]| Coord { x, y });
        robust::orient2d(a, b, c)
            .partial_cmp(&0.0)
            .unwrap_or(Ordering::Equal)
    }

    fn crosses(&self, other: &Self) -> bool {
        let parts = |line: &Self, ends: &Self| {
            line.side(ends.left) as i8 * (line.side(ends.right) as i8) < 0
        };
        parts(self, other) && parts(other, self)
    }
}

/// From bottom to top where the later of the two starts, which holds until they cross.
impl Ord for Segment {
    fn cmp(&self, other: &Self) -> Ordering {
        let later_against = |earlier: &Self, later: &Self| {
            earlier
                .side(later.left)
                .then_with(|| earlier.side(later.right))
        };
        let height = if along_sweep(self.left, other.left).is_ge() {
            later_against(other, self)
        } else {
            later_against(self, other).reverse()
        };
        height.then(self.position.cmp(&other.position))
    }
}

impl PartialOrd for Segment {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Segment {
    fn eq(&self, other: &Self) -> bool {
        self.position == other.position
    }
}

impl Eq for Segment {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sweep_agrees_with_trying_every_pair() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut crossings = 0;
        for _ in 0..5000 {
            // A small lattice makes touching and collinear segments common.
            let mut point = || [0, 1].map(|_| f64::from(random.u8(..4)));
            let all = (0..5).map(|position| Segment::new([point(), point()], position));
            let segments: Vec<_> = all
                .filter(|segment| segment.left != segment.right)
                .collect();
            let any_pair = segments
                .iter()
                .any(|a| segments.iter().any(|b| a.crosses(b)));
            assert_eq!(sweep(segments).is_some(), any_pair);
            crossings += usize::from(any_pair);
        }
        assert!((500..4500).contains(&crossings));
    }
}
