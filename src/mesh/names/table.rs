//! A number for each of some names, in an array if they lie close and else in a hash table.

use foldhash::{HashMap, HashMapExt};

use super::NAMELESS;
use crate::mesh::fetch;

const FREE: u32 = u32::MAX;

/// For each name, the smallest number that has claimed it.
pub enum NameTable {
    Dense {
        first: i32,
        numbers: Vec<u32>,
    },
    /// Seeded at random, so that no file can make its names collide.
    Sparse(HashMap<i32, u32>),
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
        Self::Sparse(HashMap::with_capacity(count))
    }

    /// Gives `name` to `number` unless a smaller one has it; returns the one that has it.
    #[inline]
    pub fn claim(&mut self, name: i32, number: u32) -> u32 {
        let holder = match self {
            Self::Dense { first, numbers } => &mut numbers[name.abs_diff(*first) as usize],
            Self::Sparse(numbers) => numbers.entry(name).or_insert(number),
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
            Self::Sparse(numbers) => *numbers.get(&name)?,
        };
        (number != FREE).then_some(number as usize)
    }

    /// Asks memory for the place of a name.
    #[inline(always)]
    pub fn fetch(&self, name: i32) {
        if let Self::Dense { first, numbers } = self {
            fetch::element(numbers, name.abs_diff(*first) as usize);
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
