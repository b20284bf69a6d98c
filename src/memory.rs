//! Ends a check that would run out of memory, since a failed allocation aborts the process.
//!
//! Whatever grows with a file asks here before it grows much. If the system refuses, the check
//! unwinds to [`catching`], so that no parser or rule needs a way of its own to fail.

use std::panic::{self, AssertUnwindSafe};

/// What a check that has run out of memory unwinds with.
pub struct Exhausted;

/// Less than this is not worth asking for.
const LEAST_ASKED: usize = 1 << 20;

/// The result of `work`, unless it would have run out of memory.
pub fn catching<T>(work: impl FnOnce() -> T) -> Result<T, Exhausted> {
    panic::catch_unwind(AssertUnwindSafe(work)).map_err(|payload| match payload.downcast() {
        Ok(exhausted) => *exhausted,
        Err(bug) => panic::resume_unwind(bug),
    })
}

/// Goes on only if the system has room for so many things of about `bytes_each`.
#[inline(never)]
pub fn require(things: usize, bytes_each: usize) {
    let bytes = things.saturating_mul(bytes_each);
    // The pages are never touched. Asking the allocator would change how it serves later requests.
    if bytes >= LEAST_ASKED && memmap2::MmapMut::map_anon(bytes).is_err() {
        panic::resume_unwind(Box::new(Exhausted));
    }
}

/// A list whose length a file decides.
pub trait Growing<T> {
    /// The list, once it is sure that it can take `more` items.
    fn with_room(&mut self, more: usize) -> &mut Vec<T>;

    /// Now and then this also asks for what the next items may own.
    #[inline(always)]
    fn push_with_room(&mut self, item: T) {
        const ITEMS: usize = 1 << 14;
        const MOST_OWNED: usize = 4 << 10;
        let list = self.with_room(1);
        list.push(item);
        if list.len().is_multiple_of(ITEMS) {
            require(ITEMS, MOST_OWNED);
        }
    }

    fn append_with_room(&mut self, items: Vec<T>) {
        self.with_room(items.len()).extend(items);
    }
}

impl<T> Growing<T> for Vec<T> {
    #[inline(always)]
    fn with_room(&mut self, more: usize) -> &mut Self {
        /// A list doubles, and as much again as it then holds is left for what is made of it.
        const SHARES: usize = 3;
        if self.capacity() - self.len() < more {
            require(self.len().saturating_add(more), SHARES * size_of::<T>());
        }
        self
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_refusal_is_caught() {
        assert!(catching(|| require(1 << 10, 1 << 10)).is_ok());
        assert!(catching(|| require(usize::MAX / 4, 2)).is_err());
        assert!(panic::catch_unwind(|| catching(|| panic!("a bug")).is_ok()).is_err());
    }
}
