//! Work on fixed pieces, in parallel where there is more than one.
//!
//! Pieces never depend on the number of threads, so neither do results. Small inputs stay on
//! the calling thread and never start the pool.

use std::ops::{ControlFlow, Range};

use rayon::prelude::*;

/// How many entities make a piece worth handing to another thread.
pub const ENTITIES_PER_PIECE: usize = 1 << 14;

/// Applies `work` to each item and returns the results in order.
pub fn map<I: Send, T: Send>(items: Vec<I>, work: impl Fn(I) -> T + Sync + Send) -> Vec<T> {
    if items.len() < 2 {
        return items.into_iter().map(work).collect();
    }
    items.into_par_iter().with_max_len(1).map(work).collect()
}

/// Applies `work` to items in parallel, and meanwhile lets `take` have the results in order,
/// until it breaks off.
///
/// Batches start small and double, so the work done in vain stays below the useful work. They
/// stay small enough for their memory to be used again.
pub fn pipeline<I: Send, T: Send, B: Send>(
    mut items: impl Iterator<Item = I>,
    work: impl Fn(I) -> T + Sync + Send,
    mut take: impl FnMut(T) -> ControlFlow<B> + Send,
) -> ControlFlow<B> {
    const ITEMS_PER_THREAD: usize = 8;
    items.by_ref().take(1).map(&work).try_for_each(&mut take)?;
    let mut done = Vec::new();
    loop {
        let size = if done.is_empty() {
            2
        } else {
            (2 * done.len()).min(ITEMS_PER_THREAD * rayon::current_num_threads())
        };
        let batch: Vec<I> = items.by_ref().take(size).collect();
        if batch.is_empty() {
            return done.into_iter().try_for_each(take);
        }
        let (flow, next) = rayon::join(
            || done.into_iter().try_for_each(&mut take),
            || map(batch, &work),
        );
        flow?;
        done = next;
    }
}

/// Cuts `0..count` into consecutive ranges of at most `size`.
pub fn ranges(count: usize, size: usize) -> Vec<Range<usize>> {
    (0..count)
        .step_by(size)
        .map(|start| start..count.min(start + size))
        .collect()
}

/// Applies `work` to consecutive ranges of the entities `0..count`.
pub fn map_ranges<T: Send>(count: usize, work: impl Fn(Range<usize>) -> T + Sync + Send) -> Vec<T> {
    map(ranges(count, ENTITIES_PER_PIECE), work)
}

/// The entities below `count` that `fits`, in order.
pub fn filter(count: usize, fits: impl Fn(&usize) -> bool + Sync + Send) -> Vec<usize> {
    map_ranges(count, |range| range.filter(&fits).collect::<Vec<_>>()).concat()
}

/// Applies `work` to consecutive pieces of `items`, each with the index of its first item.
pub fn map_chunks_mut<I: Send, T: Send>(
    items: &mut [I],
    size: usize,
    work: impl Fn(usize, &mut [I]) -> T + Sync + Send,
) -> Vec<T> {
    map(
        items.chunks_mut(size).enumerate().collect(),
        |(n, chunk)| work(n * size, chunk),
    )
}

pub fn sort_by_key<T: Send, K: Ord>(items: &mut [T], key: impl Fn(&T) -> K + Sync) {
    if items.len() <= ENTITIES_PER_PIECE {
        items.sort_unstable_by_key(key)
    } else {
        items.par_sort_unstable_by_key(key)
    }
}

/// Runs both closures, side by side if they deal with enough entities to pay for it.
pub fn join<A: Send, B: Send>(
    entities: usize,
    first: impl FnOnce() -> A + Send,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    if entities <= ENTITIES_PER_PIECE {
        return (first(), second());
    }
    rayon::join(first, second)
}
