//! A number for each of some names, in an array if they lie close and else in a hash table.

use std::hash::{BuildHasher, RandomState};

use super::NAMELESS;
use crate::mesh::fetch;
use crate::mesh::repeats::mix;

const FREE: u32 = u32::MAX;

/// For each name, the smallest number that has claimed it.
pub enum NameTable {
    Dense { first: i32, numbers: Vec<u32> },
    Sparse(Slots),
}

/// A hash table that keeps each name beside its number. A lookup misses the cache once, where a
/// `HashMap` misses twice, and can be prefetched. With `foldhash`'s map, a shuffled standard file
/// with sparse names takes a quarter longer.
pub struct Slots {
    slots: Vec<(i32, u32)>,
    /// Random, so that no file can make its names collide.
    seed: u64,
}

impl NameTable {
    /// A lookup is short, so memory must be asked many names before.
    pub const AHEAD: usize = 2 * fetch::AHEAD;

    /// An empty table in which these names, and no others, may be claimed.
    pub fn with_room_for(names: impl Iterator<Item = i32>) -> Self {
        let widen = |(low, high, count): (i32, i32, usize), name: i32| {
            (low.min(name), high.max(name), count + 1)
        };
        let (low, high, count) = names.fold((i32::MAX, i32::MIN, 0), widen);
        let range = low.abs_diff(high) as usize + 1;
        if range <= 4 * count {
            return Self::Dense {
                first: low,
                numbers: vec![FREE; range],
            };
        }
        Self::Sparse(Slots {
            slots: vec![(NAMELESS, FREE); 2 * count + 1],
            seed: RandomState::new().hash_one(count),
        })
    }

    /// Gives `name` to `number` unless a smaller one has it; returns the one that has it.
    #[inline]
    pub fn claim(&mut self, name: i32, number: u32) -> u32 {
        let holder = match self {
            Self::Dense { first, numbers } => &mut numbers[name.abs_diff(*first) as usize],
            Self::Sparse(table) => {
                let place = table.place_of(name);
                table.slots[place].0 = name;
                &mut table.slots[place].1
            }
        };
        *holder = number.min(*holder);
        *holder
    }

    #[inline]
    pub fn find(&self, name: i32) -> Option<usize> {
        let number = match self {
            Self::Dense { first, numbers } => {
                *numbers.get(name.wrapping_sub(*first) as u32 as usize)?
            }
            Self::Sparse(table) => table.slots[table.place_of(name)].1,
        };
        (number != FREE).then_some(number as usize)
    }

    /// Asks memory for the place of a name.
    #[inline(always)]
    pub fn fetch(&self, name: i32) {
        match self {
            Self::Dense { first, numbers } => {
                fetch::element(numbers, name.abs_diff(*first) as usize)
            }
            Self::Sparse(table) => fetch::element(&table.slots, table.home(name)),
        }
    }

    /// Lets each name claim its place in `names`. Gives the holder and the place where that fails.
    pub fn of(names: &[i32]) -> (Self, Vec<(u32, u32)>) {
        let named = names.iter().copied().filter(|&name| name != NAMELESS);
        let (mut table, mut repeats) = (Self::with_room_for(named), Vec::new());
        for (place, &name) in (0..).zip(names) {
            if let Some(&later) = names.get(place as usize + Self::AHEAD) {
                table.fetch(later);
            }
            if name != NAMELESS {
                let first = table.claim(name, place);
                repeats.extend((first != place).then_some((first, place)));
            }
        }
        (table, repeats)
    }
}

impl Slots {
    #[inline(always)]
    fn home(&self, name: i32) -> usize {
        let hash = mix(self.seed ^ u64::from(name as u32)) >> 32;
        ((hash * self.slots.len() as u64) >> 32) as usize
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
