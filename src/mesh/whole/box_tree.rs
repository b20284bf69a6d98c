//! A flat tree of boxes, and searches in it whose effort is bounded.

use std::ops::Range;

use crate::memory::Growing;
use crate::parallel::{self, ENTITIES_PER_PIECE};

const MOST_IN_LEAF: usize = 16;

/// The boxes of long slanted cells nearly all meet. So a search may try this many pairs for each
/// box, and [`SPARE_PAIRS`] more in all; a sound mesh needs about a tenth.
const PAIRS_EACH: usize = 200;
const SPARE_PAIRS: usize = 1 << 25;

/// What each box may still try once others have used up the rest.
const LEAST_PAIRS_EACH: usize = 32;

/// A pair that is kept costs as much as trying this many, which bounds the memory too.
const COST_OF_KEEPING: usize = 8;

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub low: [f32; 3],
    pub high: [f32; 3],
}

/// A box with the number of what it holds.
pub type Item = (Bounds, u32);

pub struct BoxTree {
    /// Each node comes before its descendants. A last one only ends the items.
    nodes: Vec<Node>,
    items: Vec<Item>,
}

#[derive(Clone, Copy)]
struct Node {
    bounds: Bounds,
    first_item: u32,
    /// The first node after its descendants.
    after: u32,
}

/// What a search has found, in an order that does not depend on threads.
pub struct Search<T> {
    pub found: Vec<T>,
    /// The numbers of the boxes for which the search was cut short.
    pub unfinished: Vec<u32>,
}

/// The pairs that a piece of a search may still try.
pub struct Effort(usize);

impl Bounds {
    const EMPTY: Self = Self {
        low: [f32::INFINITY; 3],
        high: [f32::NEG_INFINITY; 3],
    };

    #[inline(always)]
    fn meets(&self, other: &Self) -> bool {
        let along = |axis: usize| {
            (self.low[axis] <= other.high[axis]) & (other.low[axis] <= self.high[axis])
        };
        along(0) & along(1) & along(2)
    }

    #[inline(always)]
    fn with(mut self, other: Self) -> Self {
        for axis in 0..3 {
            let (low, high) = (other.low[axis], other.high[axis]);
            self.low[axis] = if low < self.low[axis] {
                low
            } else {
                self.low[axis]
            };
            self.high[axis] = if high > self.high[axis] {
                high
            } else {
                self.high[axis]
            };
        }
        self
    }

    #[inline(always)]
    fn centre(&self) -> [f32; 3] {
        let along = |axis: usize| (self.low[axis] + self.high[axis]) / 2.0;
        [along(0), along(1), along(2)]
    }
}

impl BoxTree {
    pub fn new(items: Vec<Item>) -> Self {
        let mut keys: Vec<u64> = (0..items.len() as u64).collect();
        let mut nodes = Vec::new();
        grow(&mut nodes, &items, &mut keys, 0);
        nodes.push(Node::starting_at(items.len()));
        let items = parallel::collect(&keys, |&key| items[key as u32 as usize]);
        let mut tree = Self { nodes, items };
        for node in (0..tree.nodes.len() - 1).rev() {
            let first = tree.nodes[node + 1];
            tree.nodes[node].bounds = if tree.nodes[node].after as usize == node + 1 {
                let own = tree.items_of(node..node + 1).iter();
                own.fold(Bounds::EMPTY, |all, item| all.with(item.0))
            } else {
                first.bounds.with(tree.nodes[first.after as usize].bounds)
            };
        }
        tree
    }

    /// Tries each pair of boxes that meet once. Each piece of the work gets one `scratch`.
    pub fn pairs<S, T: Send>(
        &self,
        scratch: impl Fn() -> S + Sync,
        test: impl Fn(&mut S, &mut Effort, [usize; 2]) -> Option<T> + Sync,
    ) -> Search<T> {
        let nodes = self.nodes.len() - 1;
        let pieces = parallel::ranges(nodes, ENTITIES_PER_PIECE / 32);
        let spare = SPARE_PAIRS / pieces.len().max(1);
        let pieces = parallel::map(pieces, |nodes| {
            let mut effort = Effort(spare + PAIRS_EACH * self.items_of(nodes.clone()).len());
            let (mut scratch, mut search) = (scratch(), Search::default());
            for leaf in nodes.filter(|&node| self.nodes[node].after as usize == node + 1) {
                let (bounds, own) = (&self.nodes[leaf].bounds, self.items_of(leaf..leaf + 1));
                effort.0 = effort.0.max(LEAST_PAIRS_EACH * own.len());
                let is_finished = self.leaves(leaf, bounds).all(|other| {
                    let others = self.items_of(other..other + 1);
                    for at in set_bits(meeting(others, bounds)) {
                        let (second, earlier) =
                            (&others[at], if other == leaf { &own[..at] } else { own });
                        for first in set_bits(meeting(earlier, &second.0)) {
                            let pair = [own[first].1 as usize, second.1 as usize];
                            let found = test(&mut scratch, &mut effort, pair);
                            search.keep(found, &mut effort);
                        }
                    }
                    effort.spend(1)
                });
                if !is_finished {
                    search.unfinished.extend(own.iter().map(|item| item.1));
                }
            }
            search
        });
        pieces.into_iter().collect()
    }

    /// Tries each of `count` other boxes with the boxes that it meets, as [its number, theirs].
    pub fn query<S, T: Send>(
        &self,
        count: usize,
        bounds: impl Fn(usize) -> Option<Bounds> + Sync,
        scratch: impl Fn() -> S + Sync,
        test: impl Fn(&mut S, &mut Effort, [usize; 2]) -> Option<T> + Sync,
    ) -> Search<T> {
        let spare = SPARE_PAIRS / count.div_ceil(ENTITIES_PER_PIECE).max(1);
        let pieces = parallel::map_ranges(count, |queries| {
            let mut effort = Effort(spare + PAIRS_EACH * queries.len());
            let (mut scratch, mut search) = (scratch(), Search::default());
            for (query, bounds) in queries.filter_map(|query| Some((query, bounds(query)?))) {
                effort.0 = effort.0.max(LEAST_PAIRS_EACH);
                let is_finished = self.leaves(0, &bounds).all(|leaf| {
                    let items = self.items_of(leaf..leaf + 1);
                    for at in set_bits(meeting(items, &bounds)) {
                        let found = test(&mut scratch, &mut effort, [query, items[at].1 as usize]);
                        search.keep(found, &mut effort);
                    }
                    effort.spend(1)
                });
                search
                    .unfinished
                    .extend((!is_finished).then_some(query as u32));
            }
            search
        });
        pieces.into_iter().collect()
    }

    /// The leaves from node `next` on that meet a box.
    #[inline(always)]
    fn leaves(&self, mut next: usize, bounds: &Bounds) -> impl Iterator<Item = usize> {
        let nodes = &self.nodes[..self.nodes.len() - 1];
        std::iter::from_fn(move || {
            loop {
                let node = nodes.get(next)?;
                if node.bounds.meets(bounds) {
                    next += 1;
                    if node.after as usize == next {
                        return Some(next - 1);
                    }
                } else {
                    next = node.after as usize;
                }
            }
        })
    }

    #[inline(always)]
    fn items_of(&self, nodes: Range<usize>) -> &[Item] {
        let start = |node: usize| self.nodes[node].first_item as usize;
        &self.items[start(nodes.start)..start(nodes.end)]
    }
}

impl Node {
    fn starting_at(first_item: usize) -> Self {
        Self {
            bounds: Bounds::EMPTY,
            first_item: first_item as u32,
            after: 0,
        }
    }
}

/// Puts keys in the order of the leaves, and adds their nodes, as yet without bounds. A key holds a
/// place on a space-filling curve, then an index.
fn grow(nodes: &mut Vec<Node>, items: &[Item], keys: &mut [u64], first_item: usize) {
    let node = nodes.len();
    nodes.push(Node::starting_at(first_item));
    if keys.len() > MOST_IN_LEAF {
        let differing = |keys: &[u64]| (keys[0] ^ keys[keys.len() - 1]) >> 32;
        // In a graded mesh, the curve is laid anew wherever it is too coarse.
        if differing(keys) == 0 {
            order_along_curve(items, keys);
        }
        let middle = match differing(keys).checked_ilog2() {
            Some(bit) => keys.partition_point(|key| key >> (32 + bit) & 1 == 0),
            None => keys.len() / 2,
        };
        let (first, second) = keys.split_at_mut(middle);
        grow(nodes, items, first, first_item);
        grow(nodes, items, second, first_item + middle);
    }
    nodes[node].after = nodes.len() as u32;
}

/// Sorts by the Morton code of the centres, with ten bits for each axis.
fn order_along_curve(items: &[Item], keys: &mut [u64]) {
    let centre = |key: u64| items[key as u32 as usize].0.centre();
    let centres = keys.iter().map(|&key| centre(key));
    let all = centres.fold(Bounds::EMPTY, |all, at| {
        all.with(Bounds { low: at, high: at })
    });
    let extent = (0..3).fold(0.0, |extent, axis| {
        (all.high[axis] - all.low[axis]).max(extent)
    });
    let factor = 1023.0 / extent;
    parallel::map_chunks_mut(keys, ENTITIES_PER_PIECE, |_, keys| {
        for key in keys {
            let centre = centre(*key);
            let spread = |axis: usize| {
                let cell = (((centre[axis] - all.low[axis]) * factor) as u32).min(1023);
                let steps = [
                    (16, 0x0300_00ff),
                    (8, 0x0300_f00f),
                    (4, 0x030c_30c3),
                    (2, 0x0924_9249),
                ];
                (steps.iter()).fold(cell, |bits, (shift, mask)| (bits | bits << shift) & mask)
                    << axis
            };
            *key = u64::from(spread(0) | spread(1) | spread(2)) << 32 | u64::from(*key as u32);
        }
    });
    parallel::sort_by_key(keys, |&key| key);
}

/// A bit for each item that meets a box. Branches on single items would be mispredicted.
#[inline(always)]
fn meeting(items: &[Item], bounds: &Bounds) -> u32 {
    (items.iter().rev()).fold(0, |bits, item| bits << 1 | u32::from(item.0.meets(bounds)))
}

#[inline(always)]
fn set_bits(mut bits: u32) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = (bits != 0).then(|| bits.trailing_zeros() as usize);
        bits &= bits.wrapping_sub(1);
        lowest
    })
}

impl Effort {
    /// Takes the effort of trying so many plain pairs, and tells whether there was enough.
    #[inline]
    pub fn spend(&mut self, pairs: usize) -> bool {
        self.0 = self.0.saturating_sub(pairs);
        self.0 > 0
    }
}

impl<T> Search<T> {
    #[inline(always)]
    fn keep(&mut self, found: Option<T>, effort: &mut Effort) {
        effort.spend(if found.is_some() { COST_OF_KEEPING } else { 1 });
        if let Some(found) = found {
            self.found.push(found);
        }
    }
}

impl<T> Default for Search<T> {
    fn default() -> Self {
        Self {
            found: Vec::new(),
            unfinished: Vec::new(),
        }
    }
}

impl<T> FromIterator<Self> for Search<T> {
    fn from_iter<I: IntoIterator<Item = Self>>(pieces: I) -> Self {
        let mut all = Self::default();
        for piece in pieces {
            all.found.append_with_room(piece.found);
            all.unfinished.extend(piece.unfinished);
        }
        all
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_search_that_runs_out_of_effort_names_the_boxes_that_it_left() {
        let bounds = Bounds {
            low: [0.0; 3],
            high: [1.0; 3],
        };
        let tree = BoxTree::new((0..100).map(|number| (bounds, number)).collect());
        let search =
            |cost| tree.pairs(|| (), |(), effort, pair| effort.spend(cost).then_some(pair));
        assert_eq!(
            (search(1).found.len(), search(1).unfinished),
            (4950, vec![])
        );
        assert_eq!(search(SPARE_PAIRS).unfinished.len(), 100);
    }
}
