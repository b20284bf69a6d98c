//! From the names that a file gives its records to their indices.

use std::hash::{BuildHasher, RandomState};

use super::Part;
use super::repeats::mix;
use crate::parallel;

/// Stands for a name that could not be read.
pub const NAMELESS: i32 = i32::MIN;

/// How many slots of a hash table are asked of memory at once.
const LOOKAHEAD: usize = 64;

const PARTS_PER_PIECE: usize = 1 << 16;

/// The index of the first record with each name.
pub struct NameIndex {
    table: Table,
    /// The first and the later record of each repeat, in the order of the later.
    pub repeats: Vec<(u32, u32)>,
}

enum Table {
    /// The names count up by one, as they nearly always do.
    Consecutive {
        first: i32,
        count: u32,
    },
    Dense {
        first: i32,
        indices: Vec<u32>,
    },
    Sparse(Slots),
}

/// A hash table that keeps each name beside its index. A lookup misses the cache once, where a
/// `HashMap` misses twice.
struct Slots {
    slots: Vec<(i32, u32)>,
    /// Random, so that no file can make its names collide.
    seed: u64,
}

impl NameIndex {
    pub fn of(names: &[i32]) -> Self {
        let first = names.first().copied().unwrap_or(1);
        let strays =
            |all: i32, (name, index): (&i32, i32)| all | (name.wrapping_sub(index) ^ first);
        if first != NAMELESS
            && names.last() >= names.first()
            && names.iter().zip(0..).fold(0, strays) == 0
        {
            return Self {
                table: Table::Consecutive {
                    first,
                    count: names.len() as u32,
                },
                repeats: Vec::new(),
            };
        }
        let named = || {
            names
                .iter()
                .copied()
                .zip(0_u32..)
                .filter(|(name, _)| *name != NAMELESS)
        };
        let (low, high) = named().fold((i32::MAX, i32::MIN), |(low, high), (name, _)| {
            (low.min(name), high.max(name))
        });
        let range = low.abs_diff(high) as usize + 1;
        let mut table = if range <= 4 * names.len() {
            Table::Dense {
                first: low,
                indices: vec![Part::MISSING.0; range],
            }
        } else {
            Table::Sparse(Slots::with_room_for(names.len()))
        };
        let claim = |(name, index): (i32, u32)| {
            if let (Table::Sparse(table), 0) = (&table, index as usize % LOOKAHEAD) {
                table.fetch(names[index as usize..].iter().copied().take(LOOKAHEAD));
            }
            (table.claim(name, index), index)
        };
        let repeats = named()
            .map(claim)
            .filter(|(first, later)| first != later)
            .collect();
        Self { table, repeats }
    }

    #[inline]
    pub fn find(&self, name: i32) -> Option<usize> {
        let index = match &self.table {
            Table::Consecutive { first, count } => {
                Some(name.wrapping_sub(*first) as u32).filter(|index| index < count)
            }
            Table::Dense { first, indices } => indices
                .get(name.wrapping_sub(*first) as u32 as usize)
                .copied(),
            Table::Sparse(table) => Some(table.slots[table.place_of(name)].1),
        };
        index
            .filter(|&index| index != Part::MISSING.0)
            .map(|index| index as usize)
    }

    /// Replaces the names in `parts` by indices, and returns the position and name of each that
    /// names nothing. Those become [`Part::MISSING`], as nameless ones do.
    pub fn resolve(&self, parts: &mut [Part]) -> Vec<(usize, i32)> {
        let pieces = parallel::map_chunks_mut(parts, PARTS_PER_PIECE, |base, piece| {
            let mut dangling = Vec::new();
            if let Table::Consecutive { first, count } = self.table {
                let index = |part: &Part| part.0.wrapping_sub(first as u32);
                if piece
                    .iter()
                    .fold(true, |all, part| all & (index(part) < count))
                {
                    piece.iter_mut().for_each(|part| part.0 = index(part));
                    return dangling;
                }
            }
            for position in 0..piece.len() {
                if let (Table::Sparse(table), 0) = (&self.table, position % LOOKAHEAD) {
                    table.fetch(
                        piece[position..]
                            .iter()
                            .take(LOOKAHEAD)
                            .map(|part| part.0 as i32),
                    );
                }
                let (part, position) = (&mut piece[position], base + position);
                let name = part.0 as i32;
                *part = self
                    .find(name)
                    .map_or(Part::MISSING, |index| Part(index as u32));
                if *part == Part::MISSING && name != NAMELESS {
                    dangling.push((position, name));
                }
            }
            dangling
        });
        pieces.concat()
    }
}

impl Table {
    /// Gives `name` to the record at `index` unless another has it; returns the one that has it.
    fn claim(&mut self, name: i32, index: u32) -> u32 {
        match self {
            Self::Consecutive { .. } => index,
            Self::Dense { first, indices } => {
                let slot = &mut indices[name.abs_diff(*first) as usize];
                *slot = index.min(*slot);
                *slot
            }
            Self::Sparse(table) => {
                let place = table.place_of(name);
                let slot = &mut table.slots[place];
                *slot = (name, index.min(slot.1));
                slot.1
            }
        }
    }
}

impl Slots {
    fn with_room_for(names: usize) -> Self {
        Self {
            slots: vec![(NAMELESS, Part::MISSING.0); 2 * names + 1],
            seed: RandomState::new().hash_one(names),
        }
    }

    #[inline(always)]
    fn home(&self, name: i32) -> usize {
        let hash = mix(self.seed ^ u64::from(name as u32)) >> 32;
        ((hash * self.slots.len() as u64) >> 32) as usize
    }

    /// Brings the slots of some names into the cache. Without a branch between them, the misses overlap.
    fn fetch(&self, names: impl Iterator<Item = i32>) {
        std::hint::black_box(names.fold(0, |all, name| all ^ self.slots[self.home(name)].0));
    }

    /// The slot that holds a name, or the free one that would.
    #[inline(always)]
    fn place_of(&self, name: i32) -> usize {
        let mut place = self.home(name);
        while self.slots[place].0 != name && self.slots[place].0 != NAMELESS {
            place = if place + 1 == self.slots.len() {
                0
            } else {
                place + 1
            };
        }
        place
    }
}
