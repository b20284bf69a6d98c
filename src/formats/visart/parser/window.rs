//! The one piece of a file that is in memory.

use std::io;

use crate::source::Source;

/// Small enough to stay in the processor's cache, and to waste little on a look at a marker.
pub const BYTES_PER_READ: usize = 1 << 15;

pub struct Window<'a> {
    pub source: &'a Source,
    /// Where the content ends.
    pub end: u64,
    start: u64,
    bytes: Vec<u8>,
}

impl<'a> Window<'a> {
    pub fn new(source: &'a Source, end: u64) -> Self {
        Self {
            source,
            end,
            start: 0,
            bytes: Vec::new(),
        }
    }

    /// Whether [`Self::from`] can answer without reading.
    #[inline]
    pub fn holds(&self, offset: u64, least: usize) -> bool {
        let held = self.start + self.bytes.len() as u64;
        (self.start..=held).contains(&offset) && (offset + least as u64).min(self.end) <= held
    }

    /// The bytes from `offset` on: at least `least` of them, unless the content ends before.
    #[inline]
    pub fn from(&mut self, offset: u64, least: usize) -> io::Result<&[u8]> {
        if !self.holds(offset, least) {
            let length = self
                .end
                .saturating_sub(offset)
                .min(least.max(BYTES_PER_READ) as u64);
            self.bytes.resize(length as usize, 0);
            self.start = offset;
            self.source.read_at(offset, &mut self.bytes)?;
        }
        Ok(&self.bytes[(offset - self.start) as usize..])
    }

    /// The `length` bytes at `offset`, or fewer if the content ends before.
    #[inline]
    pub fn at(&mut self, offset: u64, length: usize) -> io::Result<&[u8]> {
        let bytes = self.from(offset, length)?;
        Ok(&bytes[..length.min(bytes.len())])
    }
}
