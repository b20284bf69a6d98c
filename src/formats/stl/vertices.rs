//! Makes one vertex of all corners with equal coordinates.

use crate::mesh::repeats::mix;
use crate::mesh::{Part, Point, fetch};

/// The distinct points, in the order in which they first occur.
#[derive(Default)]
pub struct Vertices {
    pub points: Vec<Point>,
    /// For each point, the first corner that lies there: three times its facet, plus its position.
    pub first_corners: Vec<u32>,
    /// A hash table, at most half full. With the hash in a slot, only a match looks at a point.
    slots: Vec<Slot>,
}

/// A hash, which is 0 only in an empty slot, and the vertex that has it.
type Slot = [u32; 2];

impl Vertices {
    /// The vertex at `point`, which is new unless an earlier corner lies there.
    #[inline(always)]
    pub fn insert(&mut self, point: Point, corner: u32) -> Part {
        if 2 * self.points.len() >= self.slots.len() {
            self.grow();
        }
        // Adding zero makes a negative zero positive.
        let point = [point[0] + 0.0, point[1] + 0.0, point[2] + 0.0];
        let hash = hash(point);
        let mut at = self.home(hash);
        while let [other @ 1..=u32::MAX, vertex] = self.slots[at] {
            if other == hash && bits(self.points[vertex as usize]) == bits(point) {
                return Part(vertex);
            }
            at = (at + 1) & (self.slots.len() - 1);
        }
        let vertex = self.points.len() as u32;
        self.slots[at] = [hash, vertex];
        self.points.push(point);
        self.first_corners.push(corner);
        Part(vertex)
    }

    /// Takes in the vertices of a `later` piece, which follows `corners` corners. Gives what each
    /// has become.
    pub fn absorb(&mut self, later: &Self, corners: u32) -> Vec<Part> {
        let insert = |vertex: usize| {
            if let Some(&ahead) = later.points.get(vertex + fetch::AHEAD) {
                fetch::element(&self.slots, self.home(hash(ahead)));
            }
            self.insert(later.points[vertex], corners + later.first_corners[vertex])
        };
        (0..later.points.len()).map(insert).collect()
    }

    /// The points and their first corners, without the table.
    pub fn finish(self) -> (Vec<Point>, Vec<u32>) {
        (self.points, self.first_corners)
    }

    /// The high bits choose the slot, so a growing table is filled from one end to the other.
    #[inline(always)]
    fn home(&self, hash: u32) -> usize {
        ((u64::from(hash) * self.slots.len() as u64) >> 32) as usize
    }

    #[cold]
    fn grow(&mut self) {
        const FEWEST_SLOTS: usize = 1 << 13;
        let length = (2 * self.slots.len()).max(FEWEST_SLOTS);
        let old = std::mem::replace(&mut self.slots, vec![[0; 2]; length]);
        for slot in old.into_iter().filter(|slot| slot[0] != 0) {
            let mut at = self.home(slot[0]);
            while self.slots[at][0] != 0 {
                at = (at + 1) & (length - 1);
            }
            self.slots[at] = slot;
        }
    }
}

#[inline(always)]
fn bits([x, y, z]: Point) -> [u64; 3] {
    [x.to_bits(), y.to_bits(), z.to_bits()]
}

#[inline(always)]
fn hash(point: Point) -> u32 {
    let [x, y, z] = bits(point);
    (mix(mix(mix(x) ^ y) ^ z) >> 32) as u32 | 1
}
