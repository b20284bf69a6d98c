//! Many short lists in two flat arrays.

use std::ops::Range;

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
    /// Where each list ends in `items`.
    ends: Vec<u32>,
    pub items: Vec<Part>,
}

impl Lists {
    /// For each of `keys` keys, the parts that `entries` pairs with it, in their order.
    /// Entries with a key out of range are passed over.
    pub fn grouped<I: Iterator<Item = (usize, Part)>>(
        keys: usize,
        entries: impl Fn() -> I,
    ) -> Self {
        let mut grouping = Grouping::new(keys);
        entries().for_each(|(key, _)| grouping.count(key));
        grouping.make_room();
        entries().for_each(|(key, part)| grouping.place(key, part));
        grouping.finish()
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    #[inline(always)]
    pub fn get(&self, list: usize) -> &[Part] {
        &self.items[self.start(list)..self.ends[list] as usize]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Part]> {
        (0..self.len()).map(|list| self.get(list))
    }

    /// Adds a list.
    pub fn push(&mut self, parts: impl IntoIterator<Item = Part>) {
        self.items.extend(parts);
        self.close();
    }

    /// Makes a list of the items that were pushed since the last one.
    #[inline]
    pub fn close(&mut self) {
        self.ends.push(self.items.len() as u32);
    }

    /// Drops the items that were pushed since the last list.
    pub fn discard_open(&mut self) {
        self.items.truncate(self.start(self.len()));
    }

    pub fn append(&mut self, other: &Self) {
        let base = self.items.len() as u32;
        self.ends.extend(other.ends.iter().map(|end| base + end));
        self.items.extend_from_slice(&other.items);
    }

    /// For ascending positions in `items`, gives the list that holds each and its position there.
    pub fn owner_finder(&self) -> impl FnMut(usize) -> (usize, usize) {
        let mut list = 0;
        move |item| {
            while self.ends[list] as usize <= item {
                list += 1;
            }
            (list, item - self.start(list))
        }
    }

    /// Lets `work` change every list, in parallel, and collects in order what it returns.
    /// Each piece of the lists gets one `scratch`.
    pub fn update<S, T: Send>(
        &mut self,
        scratch: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, usize, &mut [Part]) -> Option<T> + Sync,
    ) -> Vec<T> {
        let ends = &self.ends;
        let start = |list: usize| {
            list.checked_sub(1)
                .map_or(0, |before| ends[before] as usize)
        };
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
                work(
                    &mut scratch,
                    list,
                    &mut items[start(list) - base..ends[list] as usize - base],
                )
            };
            lists.filter_map(each).collect::<Vec<T>>()
        });
        results.into_iter().flatten().collect()
    }

    #[inline]
    fn start(&self, list: usize) -> usize {
        list.checked_sub(1)
            .map_or(0, |before| self.ends[before] as usize)
    }
}

/// A counting sort: each entry is counted, room is made, and each is placed.
/// Entries with a key out of range are passed over.
pub struct Grouping(Lists);

impl Grouping {
    pub fn new(keys: usize) -> Self {
        Self(Lists {
            ends: vec![0; keys],
            items: Vec::new(),
        })
    }

    #[inline(always)]
    pub fn count(&mut self, key: usize) {
        if let Some(count) = self.0.ends.get_mut(key) {
            *count += 1;
        }
    }

    pub fn make_room(&mut self) {
        let mut total = 0;
        for end in &mut self.0.ends {
            total += std::mem::replace(end, total);
        }
        self.0.items = vec![Part::default(); total as usize];
    }

    #[inline(always)]
    pub fn place(&mut self, key: usize, part: Part) {
        if let Some(end) = self.0.ends.get_mut(key) {
            self.0.items[*end as usize] = part;
            *end += 1;
        }
    }

    pub fn finish(self) -> Lists {
        self.0
    }
}
