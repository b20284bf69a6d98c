//! Where a text holds bytes that no record has. One pass finds them for all who search for some.

use std::ops::Range;

use crate::parallel;

/// Large enough for work as quick as `memchr`, and small enough to stay in a core's cache.
pub const BYTES_PER_BLOCK: usize = 1 << 18;

/// The blocks of a text that hold a NUL, `#`, `<` or a byte beyond ASCII.
#[derive(Default)]
pub struct Oddities(pub(super) Vec<Range<usize>>);

impl Oddities {
    pub fn find(text: &[u8]) -> Self {
        let blocks = parallel::map(parallel::ranges(text.len(), BYTES_PER_BLOCK), |block| {
            holds_any(&text[block.clone()]).then_some(block)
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

pub fn holds_any(block: &[u8]) -> bool {
    let is_odd = |&byte: &u8| u8::from((byte as i8 <= 0) | (byte == b'#') | (byte == b'<'));
    (block.chunks(1 << 12)).any(|run| run.iter().map(is_odd).fold(0, |any, odd| any | odd) != 0)
}

#[cfg(test)]
mod tests {
    use std::io::Write;

    use super::super::store::Store;
    use super::*;

    #[test]
    fn an_odd_byte_is_found_at_either_end_of_a_block() {
        let mut text = vec![b'7'; 2 * BYTES_PER_BLOCK + 1];
        let searched = |text: &[u8]| -> Vec<_> {
            let mut file = tempfile::NamedTempFile::new().unwrap();
            file.write_all(text).unwrap();
            let (_, on_disk) = Store::open(file.path()).unwrap().load(0).unwrap();
            assert_eq!(on_disk.0, Oddities::find(text).0);
            on_disk.search(0..text.len(), Some).collect()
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
