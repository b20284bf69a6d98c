//! From the names that a file gives its records to their indices.

mod table;

pub use table::NameTable;

use super::{Lists, Part};
use crate::parallel;

/// Stands for a name that could not be read.
pub const NAMELESS: i32 = i32::MIN;

const PARTS_PER_PIECE: usize = 1 << 16;

/// The index of the first record with each name.
pub struct NameIndex {
    lookup: Lookup,
    /// The first and the later record of each repeat, in the order of the later.
    pub repeats: Vec<(u32, u32)>,
}

enum Lookup {
    /// The names count up by one, as they nearly always do.
    Consecutive {
        first: i32,
        count: u32,
    },
    Table(NameTable),
}

/// The parts that name nothing, piece by piece.
pub struct Dangling(Vec<Vec<(u32, i32)>>);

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
                lookup: Lookup::Consecutive {
                    first,
                    count: names.len() as u32,
                },
                repeats: Vec::new(),
            };
        }
        let (table, repeats) = NameTable::of(names);
        Self {
            lookup: Lookup::Table(table),
            repeats,
        }
    }

    /// [`Self::repeats`] as indices.
    pub fn repeated(&self) -> impl Iterator<Item = (usize, usize)> {
        (self.repeats.iter()).map(|&(first, later)| (first as usize, later as usize))
    }

    #[inline]
    pub fn find(&self, name: i32) -> Option<usize> {
        match &self.lookup {
            Lookup::Consecutive { first, count } => {
                let index = name.wrapping_sub(*first) as u32;
                (index < *count).then_some(index as usize)
            }
            Lookup::Table(table) => table.find(name),
        }
    }

    /// Replaces the names in `parts` by indices. Those that name nothing become
    /// [`Part::MISSING`], as nameless ones do.
    pub fn resolve(&self, parts: &mut [Part]) -> Dangling {
        let resolve = |base: usize, piece: &mut [Part]| self.resolve_piece(base, piece);
        Dangling(parallel::map_chunks_mut(parts, PARTS_PER_PIECE, resolve))
    }

    fn resolve_piece(&self, base: usize, parts: &mut [Part]) -> Vec<(u32, i32)> {
        let mut dangling = Vec::new();
        if let Lookup::Consecutive { first, count } = self.lookup {
            let index = |part: &Part| part.0.wrapping_sub(first as u32);
            if (parts.iter()).fold(true, |all, part| all & (index(part) < count)) {
                parts.iter_mut().for_each(|part| part.0 = index(part));
                return dangling;
            }
        }
        for position in 0..parts.len() {
            if let (Lookup::Table(table), Some(later)) =
                (&self.lookup, parts.get(position + NameTable::AHEAD))
            {
                table.fetch(later.0 as i32);
            }
            let name = parts[position].0 as i32;
            let index = self.find(name);
            parts[position] = index.map_or(Part::MISSING, |index| Part(index as u32));
            if index.is_none() && name != NAMELESS {
                dangling.push(((base + position) as u32, name));
            }
        }
        dangling
    }
}

impl Dangling {
    /// The position and the name of each, in order.
    pub fn iter(&self) -> impl Iterator<Item = (usize, i32)> + Clone {
        let all = self.0.iter().flatten();
        all.map(|&(position, name)| (position as usize, name))
    }

    /// The name of each, with its list among `lists` and its position there.
    pub fn in_lists(&self, lists: &Lists) -> impl Iterator<Item = (i32, usize, usize)> + Clone {
        let mut list = 0;
        self.iter().map(move |(item, name)| {
            while lists.start(list + 1) <= item {
                list += 1;
            }
            (name, list, item - lists.start(list))
        })
    }
}
