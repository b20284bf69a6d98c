//! Finding equal entities among millions.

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
    key: impl Fn(usize) -> K,
) -> Vec<(usize, usize)> {
    let hashed = |index: usize| Some(((hash(index)? >> 32) as u32, index as u32));
    let hashes = parallel::map_ranges(count, |range| range.filter_map(hashed).collect::<Vec<_>>());

    // Two bit sets tell which hashes occur twice, so that only a few need sorting.
    let words = (count / 4).next_power_of_two();
    let slot = |hash: u32| ((hash as usize >> 6) & (words - 1), 1_u64 << (hash & 63));
    let mut seen = vec![[0_u64; 2]; words];
    for &(hash, _) in hashes.iter().flatten() {
        let (word, bit) = slot(hash);
        let [once, twice] = seen[word];
        seen[word] = [once | bit, twice | once & bit];
    }
    let is_suspect = |&(hash, _): &(u32, u32)| seen[slot(hash).0][1] & slot(hash).1 != 0;
    let mut suspects = parallel::map(hashes, |piece| {
        piece.into_iter().filter(is_suspect).collect::<Vec<_>>()
    })
    .concat();
    suspects.sort_unstable();

    let mut repeats = Vec::new();
    for alike in suspects
        .chunk_by(|a, b| a.0 == b.0)
        .filter(|alike| alike.len() > 1)
    {
        let mut keyed: Vec<(K, usize)> = alike
            .iter()
            .map(|&(_, index)| (key(index as usize), index as usize))
            .collect();
        keyed.sort_unstable();
        for equal in keyed.chunk_by(|a, b| a.0 == b.0) {
            repeats.extend(equal[1..].iter().map(|later| (equal[0].1, later.1)));
        }
    }
    repeats.sort_unstable_by_key(|&(_, later)| later);
    repeats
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
        let stamp = |met: bool, hash: u32| {
            met | (std::mem::replace(&mut self.stamps[hash as usize % Self::STAMPS], self.list)
                == self.list)
        };
        hashes.clone().fold(false, stamp) && {
            self.sorted.clear();
            self.sorted.extend(hashes);
            self.sorted.sort_unstable();
            self.sorted.windows(2).any(|pair| pair[0] == pair[1])
        }
    }
}
