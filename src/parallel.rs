//! Work on fixed pieces, in parallel where there is more than one.
//!
//! Pieces never depend on the number of threads, so neither do results. Small inputs stay on
//! the calling thread and never start the pool.

use std::collections::VecDeque;
use std::ops::{ControlFlow, Range};
use std::sync::{Mutex, MutexGuard, PoisonError};

use rayon::prelude::*;

use crate::memory;

/// How many entities make a piece worth handing to another thread.
pub const ENTITIES_PER_PIECE: usize = 1 << 14;

/// Applies `work` to each item and returns the results in order.
pub fn map<I: Send, T: Send>(items: Vec<I>, work: impl Fn(I) -> T + Sync + Send) -> Vec<T> {
    let slots = Vec::from_iter(items.into_iter().map(|item| Mutex::new((Some(item), None))));
    for_each(slots.len(), &|index| {
        leave_room(index);
        let (item, result) = &mut *locked(&slots[index]);
        *result = item.take().map(&work);
    });
    (slots.iter().filter_map(|slot| locked(slot).1.take())).collect()
}

/// Now and then makes sure of memory for the results of the next pieces.
fn leave_room(piece: usize) {
    const PIECES: usize = 16;
    const BYTES_EACH: usize = 4 << 20;
    if piece % PIECES == PIECES - 1 {
        memory::require(PIECES, BYTES_EACH);
    }
}

/// Not generic, so that rayon's machinery is compiled once and not for each caller.
fn for_each(count: usize, work: &(dyn Fn(usize) + Sync)) {
    match count {
        0 | 1 => (0..count).for_each(work),
        _ => (0..count).into_par_iter().with_max_len(1).for_each(work),
    }
}

/// A panic reaches the caller by itself, so a poisoned lock needs no care.
fn locked<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

type Take<'a, T, B> = dyn FnMut(T) -> ControlFlow<B> + Send + 'a;

/// Applies `work` to items in parallel, and meanwhile lets `take` have the results in order,
/// until it breaks off. `take` must start no parallel work.
///
/// Each thread hands over what is ready before it goes on, so few results wait, and their memory is
/// used again while it is in the cache.
pub fn pipeline<I: Send, T: Send, B: Send>(
    items: impl Iterator<Item = I> + Send,
    work: impl Fn(I) -> T + Sync + Send,
    mut take: impl FnMut(T) -> ControlFlow<B> + Send,
) -> ControlFlow<B> {
    /// With more results waiting, a thread waits too.
    const MOST_WAITING: usize = 16;
    let items = Mutex::new(Some(items.enumerate().peekable()));
    // The number of results that have been taken, and the places of the next.
    let waiting = Mutex::new((0, VecDeque::<Option<T>>::new()));
    let taker = Mutex::new((&mut take as &mut Take<'_, T, B>, ControlFlow::Continue(())));
    let next_ready = || {
        let (taken, results) = &mut *locked(&waiting);
        let result = results.front_mut()?.take()?;
        results.pop_front();
        *taken += 1;
        Some(result)
    };
    let hand_over = |(take, flow): &mut (&mut Take<'_, T, B>, ControlFlow<B>)| {
        if flow.is_continue() {
            *flow = std::iter::from_fn(next_ready).try_for_each(take);
        }
        if flow.is_break() {
            *locked(&items) = None;
        }
    };
    let step = || {
        let (index, item) = locked(&items).as_mut()?.next()?;
        leave_room(index);
        let result = work(item);
        let place = {
            let (taken, results) = &mut *locked(&waiting);
            results.resize_with(results.len().max(index - *taken + 1), || None);
            results[index - *taken] = Some(result);
            index - *taken
        };
        let taker = match place < MOST_WAITING {
            true => taker.try_lock().ok(),
            false => Some(locked(&taker)),
        };
        taker
            .into_iter()
            .for_each(|mut taker| hand_over(&mut taker));
        Some(())
    };
    step();
    let goes_on = (locked(&items).as_mut()).is_some_and(|items| items.peek().is_some());
    if goes_on {
        for_each(rayon::current_num_threads(), &|_| while step().is_some() {});
    }
    let mut taker = locked(&taker);
    hand_over(&mut taker);
    std::mem::replace(&mut taker.1, ControlFlow::Continue(()))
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

/// What `make` gives for each item. The threads also share the first touch of its pages.
pub fn collect<I: Sync, T: Send>(items: &[I], make: impl Fn(&I) -> T + Sync + Send) -> Vec<T> {
    if items.len() <= ENTITIES_PER_PIECE {
        items.iter().map(make).collect()
    } else {
        items.par_iter().map(make).collect()
    }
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

/// Runs a series of parallel steps on a thread of the pool, which spares each the hand-over.
/// `work` must not wait for the check of another file.
pub fn in_pool(entities: usize, work: &mut (dyn FnMut() + Send)) {
    join(entities, work, || ());
}
