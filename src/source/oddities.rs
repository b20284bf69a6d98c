//! Where a text holds bytes that no record has. One pass finds them for all who search for some.

use std::ops::Range;

use crate::parallel;

/// Large enough for work as quick as `memchr`.
const BYTES_PER_BLOCK: usize = 1 << 20;

/// The blocks of a text that hold a NUL, `#`, `<` or a byte beyond ASCII.
#[derive(Default)]
pub struct Oddities(Vec<Range<usize>>);

impl Oddities {
    pub fn find(text: &[u8]) -> Self {
        let is_odd = |&byte: &u8| (byte as i8 <= 0) | (byte == b'#') | (byte == b'<');
        let blocks = parallel::map(parallel::ranges(text.len(), BYTES_PER_BLOCK), |block| {
            let odd = text[block.clone()].iter().map(is_odd);
            (odd.fold(0, |any, odd| any | u8::from(odd)) != 0).then_some(block)
        });
        Self(blocks.into_iter().flatten().collect())
    }

    /// What `search` finds in each part of `range` that may hold an odd byte, in order.
    pub fn search<T: Send>(
        &self,
        range: Range<usize>,
        search: impl Fn(Range<usize>) -> Option<T> + Sync + Send,
    ) -> impl Iterator<Item = T> {
        let parts = (self.0.iter())
            .map(|block| block.start.max(range.start)..block.end.min(range.end))
            .filter(|part| !part.is_empty());
        parallel::map(parts.collect(), search).into_iter().flatten()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_odd_byte_is_found_at_either_end_of_a_block() {
        let mut text = vec![b'7'; 2 * BYTES_PER_BLOCK + 1];
        let searched = |text: &[u8]| -> Vec<_> {
            (Oddities::find(text).search(0..text.len(), Some)).collect()
        };
        assert!(searched(&text).is_empty());
        let places = [0, BYTES_PER_BLOCK - 1, BYTES_PER_BLOCK, 2 * BYTES_PER_BLOCK];
        for (at, odd) in places.into_iter().zip([0, b'#', b'<', 0xa0]) {
            text[at] = odd;
            assert!(matches!(&searched(&text)[..], [block] if block.contains(&at)));
            text[at] = b'7';
        }
    }
}
