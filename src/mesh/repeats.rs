//! Finding equal entities among millions.

use super::names::NameTable;
use crate::parallel;

/// Spreads the bits of a value over a hash.
#[inline]
pub fn mix(value: u64) -> u64 {
    let product = u128::from(value ^ 0x243f_6a88_85a3_08d3) * 0x9e37_79b9_7f4a_7c15;
    (product >> 64) as u64 ^ product as u64
}

/// Each entity below `count` that equals an earlier one, as (first, later), in the order of the
/// later. `hash` leaves out an entity by giving none; `key` is asked only where hashes meet.
pub fn find<K: Ord>(
    count: usize,
    hash: impl Fn(usize) -> Option<u64> + Sync,
    key: impl Fn(usize) -> K + Sync,
) -> Vec<(usize, usize)> {
    let (hashes, indices) = candidates(count, hash);
    let index = |place: u32| indices[place as usize] as usize;
    let (_, alike) = NameTable::of(&hashes);
    let mut alike: Vec<_> = (alike.iter())
        .map(|&(first, later)| (index(first), index(later)))
        .collect();

    // Entities that differ from the first with their hash may still equal each other.
    let unequal = parallel::filter(alike.len(), |&at| key(alike[at].0) != key(alike[at].1));
    let mut keyed: Vec<_> = unequal.iter().map(|&at| (key(alike[at].1), at)).collect();
    keyed.sort_unstable();
    for equal in keyed.chunk_by(|a, b| a.0 == b.0) {
        let first = alike[equal[0].1].1;
        equal.iter().for_each(|&(_, at)| alike[at].0 = first);
    }
    alike.retain(|(first, later)| first != later);
    alike
}

/// The hash and the index of each entity whose hash occurs twice, and of a few others.
fn candidates(count: usize, hash: impl Fn(usize) -> Option<u64> + Sync) -> (Vec<i32>, Vec<u32>) {
    // With 31 bits, no hash is taken for a missing name.
    let hashed = |index: usize| Some(((hash(index)? >> 33) as u32, index as u32));
    let hashes = parallel::map_ranges(count, |range| range.filter_map(hashed).collect::<Vec<_>>());

    let words = (count / 4).next_power_of_two();
    let slot = |hash: u32| ((hash as usize >> 6) & (words - 1), 1_u64 << (hash & 63));
    let mut seen = vec![[0_u64; 2]; words];
    for &(hash, _) in hashes.iter().flatten() {
        let (word, bit) = slot(hash);
        let [once, twice] = seen[word];
        seen[word] = [once | bit, twice | once & bit];
    }
    let may_repeat = |&(hash, _): &(u32, u32)| seen[slot(hash).0][1] & slot(hash).1 != 0;
    let pieces = parallel::map(hashes, |piece| {
        piece.into_iter().filter(may_repeat).collect::<Vec<_>>()
    });
    pieces
        .into_iter()
        .flatten()
        .map(|(hash, index)| (hash as i32, index))
        .unzip()
}

/// The positions of the first value that `values` holds twice, as (first, later).
pub fn first_in(values: impl Iterator<Item = usize>) -> Option<(usize, usize)> {
    let mut sorted: Vec<(usize, usize)> = values.zip(0..).collect();
    sorted.sort_unstable();
    let pairs = sorted.windows(2).filter(|pair| pair[0].0 == pair[1].0);
    pairs
        .map(|pair| (pair[0].1, pair[1].1))
        .min_by_key(|&(_, later)| later)
}

/// Looks through one short list of hashes after another for two that are equal.
pub struct RepeatFinder {
    /// For the low bits of each hash, the last list that held one.
    stamps: Box<[u16; Self::STAMPS]>,
    list: u16,
    sorted: Vec<u32>,
}

impl Default for RepeatFinder {
    fn default() -> Self {
        Self {
            stamps: Box::new([0; Self::STAMPS]),
            list: 0,
            sorted: Vec::new(),
        }
    }
}

impl RepeatFinder {
    const STAMPS: usize = 1 << 14;

    #[inline]
    pub fn has_repeat(&mut self, hashes: impl Iterator<Item = u32> + Clone) -> bool {
        self.list = self.list.wrapping_add(1);
        let meets_stamp = |hash: &u32| {
            std::mem::replace(&mut self.stamps[*hash as usize % Self::STAMPS], self.list)
                == self.list
        };
        let Some(met) = hashes.clone().find(meets_stamp) else {
            return false;
        };
        hashes.clone().filter(|&hash| hash == met).count() > 1 || {
            self.sorted.clear();
            self.sorted.extend(hashes);
            self.sorted.sort_unstable();
            self.sorted.windows(2).any(|pair| pair[0] == pair[1])
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn equal_hashes_neither_make_nor_hide_a_repeat() {
        let values = *b"abcbacbd";
        let found = find(values.len(), |_| Some(0), |index| values[index]);
        assert_eq!(found, [(1, 3), (0, 4), (2, 5), (1, 6)]);
    }
}
