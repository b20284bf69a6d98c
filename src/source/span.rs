//! Stretches of bytes.

use std::ops::Range;

/// One of the files that a check reads. The default is the checked file itself.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FileId(pub u32);

/// A stretch of a file's content, by byte offsets; `end` is exclusive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Span {
    pub file: FileId,
    pub start: u64,
    pub end: u64,
}

impl Span {
    /// A stretch of the checked file.
    pub fn new(start: u64, end: u64) -> Self {
        Self {
            file: FileId::default(),
            start,
            end: end.max(start),
        }
    }

    /// The place just before the byte at `offset`.
    pub fn at(offset: usize) -> Self {
        (offset..offset).into()
    }

    /// The same stretch of another file.
    pub fn in_file(self, file: FileId) -> Self {
        Self { file, ..self }
    }

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Self) -> Self {
        Self {
            end: last.end.max(self.start),
            ..self
        }
    }

    /// Whether `offset` lies in the span or at its end, where a cursor would still touch it.
    pub fn touches(self, offset: usize) -> bool {
        (self.start..=self.end).contains(&(offset as u64))
    }

    /// The bytes of `text` that the span covers.
    pub fn of(self, text: &[u8]) -> &[u8] {
        text.get(self.start as usize..self.end as usize)
            .unwrap_or_default()
    }
}

impl From<Range<usize>> for Span {
    fn from(range: Range<usize>) -> Self {
        Self::new(range.start as u64, range.end as u64)
    }
}
