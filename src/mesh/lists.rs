//! Many short lists in two flat arrays.

use std::ops::Range;

use super::fetch;
use crate::memory::Growing;
use crate::parallel::{self, ENTITIES_PER_PIECE};

/// The index of a part, with a sign in its top bit. Vertices have no sign.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Part(pub u32);

impl Part {
    const REVERSED: u32 = 1 << 31;

    /// Stands for a reference to nothing; its index is past every array.
    pub const MISSING: Self = Self(u32::MAX);

    #[inline]
    pub fn new(index: usize, reversed: bool) -> Self {
        Self(index as u32).turned_if(reversed)
    }

    /// The index `-i-1` is part `i` reversed.
    #[inline]
    pub fn signed(index: i32) -> Self {
        Self::new((index ^ (index >> 31)) as usize, index < 0)
    }

    /// The inverse of [`Self::signed`].
    pub fn written(self) -> i32 {
        self.index() as i32 ^ -i32::from(self.is_reversed())
    }

    /// A name that waits to be resolved to an index.
    #[inline]
    pub fn named(name: i32) -> Self {
        Self(name as u32)
    }

    #[inline]
    pub fn index(self) -> usize {
        (self.0 & !Self::REVERSED) as usize
    }

    #[inline]
    pub fn is_reversed(self) -> bool {
        self.0 & Self::REVERSED != 0
    }

    #[inline]
    pub fn turned_if(self, turn: bool) -> Self {
        Self(self.0 ^ (u32::from(turn) * Self::REVERSED))
    }
}

/// A list of parts for each entity of one kind.
#[derive(Clone, Debug, Default)]
pub struct Lists {
    ends: Ends,
    pub items: Vec<Part>,
}

/// Where each list ends in the items.
#[derive(Clone, Debug)]
enum Ends {
    /// All have one length, as in a mesh of one shape. That spares a table and a cache miss.
    Even {
        lists: usize,
        length: usize,
    },
    Listed(Vec<u32>),
}

impl Default for Ends {
    fn default() -> Self {
        Self::Even {
            lists: 0,
            length: 0,
        }
    }
}

impl Ends {
    #[inline(always)]
    fn len(&self) -> usize {
        match self {
            Self::Even { lists, .. } => *lists,
            Self::Listed(ends) => ends.len(),
        }
    }

    /// Where a list starts, or for the one after the last, where that ends.
    #[inline(always)]
    fn start(&self, list: usize) -> usize {
        match self {
            Self::Even { length, .. } => list * length,
            Self::Listed(ends) => list
                .checked_sub(1)
                .map_or(0, |before| ends[before] as usize),
        }
    }

    #[inline(always)]
    fn push(&mut self, end: usize) {
        match self {
            Self::Even { lists, length } if end == (*lists + 1) * *length => *lists += 1,
            Self::Even { lists: 0, .. } => {
                *self = Self::Even {
                    lists: 1,
                    length: end,
                }
            }
            Self::Even { .. } => {
                *self = Self::Listed(self.spelled_out(0).chain([end as u32]).collect())
            }
            Self::Listed(ends) => ends.push(end as u32),
        }
    }

    /// Adds the lists of `other`, whose items will start at `base`.
    fn append(&mut self, other: &Self, base: usize) {
        match (&mut *self, other) {
            _ if other.len() == 0 => {}
            (Self::Even { lists: 0, .. }, _) => *self = other.clone(),
            (
                Self::Even { lists, length },
                Self::Even {
                    lists: more,
                    length: same,
                },
            ) if length == same => *lists += more,
            (Self::Even { .. }, _) => {
                *self = Self::Listed(self.spelled_out(0).chain(other.spelled_out(base)).collect())
            }
            (Self::Listed(ends), _) => ends.extend(other.spelled_out(base)),
        }
    }

    fn spelled_out(&self, base: usize) -> impl Iterator<Item = u32> {
        (1..=self.len()).map(move |list| (base + self.start(list)) as u32)
    }
}

impl Lists {
    /// For each of `keys` keys, the parts that `entries` pairs with it, in their order.
    /// Entries with a key out of range are passed over.
    pub fn grouped<I: Iterator<Item = (usize, Part)>>(
        keys: usize,
        entries: impl Fn() -> I,
    ) -> Self {
        let mut grouping = Grouping::new(keys);
        entries().for_each(|(key, _)| grouping.count(key, 1));
        grouping.make_room();
        entries().for_each(|(key, part)| grouping.place(key, [part].into_iter()));
        grouping.finish()
    }

    /// A list for each `stride` numbers: those at the positions of `order`, as names or indices.
    pub fn picked(numbers: &[i32], stride: usize, order: &[usize]) -> Self {
        let (lists, length) = (numbers.len() / stride, order.len());
        let mut items = vec![Part::default(); lists * length];
        parallel::map_chunks_mut(&mut items, length * ENTITIES_PER_PIECE, |first, items| {
            let records = numbers[first / length * stride..].chunks_exact(stride);
            for (list, record) in items.chunks_exact_mut(length).zip(records) {
                (list.iter_mut().zip(order))
                    .for_each(|(part, &at)| *part = Part::named(record[at]));
            }
        });
        let ends = Ends::Even { lists, length };
        Self { ends, items }
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline(always)]
    pub fn get(&self, list: usize) -> &[Part] {
        &self.items[self.ends.start(list)..self.ends.start(list + 1)]
    }

    /// Asks memory for a list, or for where it lies.
    #[inline(always)]
    pub fn fetch(&self, list: usize) {
        match &self.ends {
            Ends::Even { length, .. } => {
                // It may lie across two lines of the cache.
                let start = list.wrapping_mul(*length);
                fetch::element(&self.items, start);
                fetch::element(&self.items, start.wrapping_add(length.saturating_sub(1)));
            }
            Ends::Listed(ends) => fetch::element(ends, list),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Part]> {
        self.among(0..self.len())
    }

    /// Some consecutive lists, in fewer steps than [`Self::get`] takes for each.
    #[inline(always)]
    pub fn among(&self, lists: Range<usize>) -> impl Iterator<Item = &[Part]> {
        let mut rest = &self.items[self.ends.start(lists.start)..];
        lists.map(move |list| {
            let parts;
            (parts, rest) = rest.split_at(match &self.ends {
                Ends::Even { length, .. } => *length,
                ends => ends.start(list + 1) - ends.start(list),
            });
            parts
        })
    }

    /// Adds a list.
    #[inline(always)]
    pub fn push(&mut self, parts: impl IntoIterator<Item = Part>) {
        self.items.extend(parts);
        self.close();
    }

    /// Makes a list of the items that were pushed since the last one.
    #[inline(always)]
    pub fn close(&mut self) {
        self.ends.push(self.items.len());
    }

    /// Drops the items that were pushed since the last list.
    pub fn discard_open(&mut self) {
        self.items.truncate(self.ends.start(self.len()));
    }

    pub fn append(&mut self, other: &Self) {
        self.ends.append(&other.ends, self.items.len());
        (self.items.with_room(other.items.len())).extend_from_slice(&other.items);
    }

    /// Where a list starts in `items`.
    pub fn start(&self, list: usize) -> usize {
        self.ends.start(list)
    }

    /// Lets `work` change every list, in parallel, and collects in order what it returns.
    /// Each piece of the lists gets one `scratch`, and `fetch` sees most items a while before.
    pub fn update<S, T: Send>(
        &mut self,
        scratch: impl Fn() -> S + Sync,
        fetch: impl Fn(Part) + Sync,
        work: impl Fn(&mut S, usize, &mut [Part]) -> Option<T> + Sync,
    ) -> Vec<T> {
        const ITEMS_AHEAD: usize = 3 * fetch::AHEAD;
        let ends = &self.ends;
        let start = |list: usize| ends.start(list);
        let mut rest = self.items.as_mut_slice();
        let cut = |lists: Range<usize>| {
            Some((
                rest.split_off_mut(..start(lists.end) - start(lists.start))?,
                lists,
            ))
        };
        let pieces = parallel::ranges(ends.len(), ENTITIES_PER_PIECE)
            .into_iter()
            .filter_map(cut)
            .collect();
        let results = parallel::map(pieces, |(items, lists)| {
            let (mut scratch, base) = (scratch(), start(lists.start));
            let each = |list: usize| {
                let (from, to) = (start(list) - base, start(list + 1) - base);
                let later = items.get(from + ITEMS_AHEAD..to + ITEMS_AHEAD);
                later.unwrap_or_default().iter().copied().for_each(&fetch);
                work(&mut scratch, list, &mut items[from..to])
            };
            lists.filter_map(each).collect::<Vec<T>>()
        });
        results.into_iter().flatten().collect()
    }
}

/// A counting sort: each entry is counted, room is made, and each is placed.
/// Entries with a key out of range are passed over.
pub struct Grouping {
    ends: Vec<u32>,
    items: Vec<Part>,
}

impl Grouping {
    pub fn new(keys: usize) -> Self {
        Self {
            ends: vec![0; keys],
            items: Vec::new(),
        }
    }

    #[inline(always)]
    pub fn count(&mut self, key: usize, entries: usize) {
        if let Some(count) = self.ends.get_mut(key) {
            *count += entries as u32;
        }
    }

    pub fn make_room(&mut self) {
        let mut total = 0;
        for end in &mut self.ends {
            total += std::mem::replace(end, total);
        }
        self.items = vec![Part::default(); total as usize];
    }

    #[inline(always)]
    pub fn place(&mut self, key: usize, parts: impl ExactSizeIterator<Item = Part>) {
        if let Some(end) = self.ends.get_mut(key) {
            let places = &mut self.items[*end as usize..][..parts.len()];
            *end += parts.len() as u32;
            places
                .iter_mut()
                .zip(parts)
                .for_each(|(place, part)| *place = part);
        }
    }

    pub fn finish(self) -> Lists {
        Lists {
            ends: Ends::Listed(self.ends),
            items: self.items,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn joined_lists_keep_their_lengths_whether_even_or_not() {
        let lengths: [&[usize]; 6] = [&[], &[0, 0], &[3], &[3, 3], &[3, 4, 3], &[0, 2]];
        let build = |lengths: &[usize]| {
            let mut lists = Lists::default();
            lengths
                .iter()
                .for_each(|&length| lists.push(vec![Part(7); length]));
            lists
        };
        for (first, second) in lengths
            .iter()
            .flat_map(|first| lengths.map(|second| (*first, second)))
        {
            let mut joined = build(first);
            joined.append(&build(second));
            assert_eq!(
                joined.iter().map(<[Part]>::len).collect::<Vec<_>>(),
                [first, second].concat()
            );
        }
    }
}
