//! An ASCII file as a sequence of windows that hold whole lines.

use std::io;

use super::BYTES_PER_WINDOW;
use crate::parallel;
use crate::source::Source;
use crate::source::lines::{BYTES_PER_PIECE, next_line};

pub struct Windows<'a> {
    source: &'a Source,
    /// The end of the text, before any blank lines at the end of the file.
    pub end: u64,
    offset: u64,
    buffer: Vec<u8>,
    /// Whether the last window ended inside a line.
    is_inside_line: bool,
}

/// Whole lines, or the start of one line that is longer than a window.
pub struct Piece<'a> {
    pub offset: u64,
    pub text: &'a [u8],
    pub is_cut: bool,
    line_starts: Vec<u32>,
}

impl<'a> Windows<'a> {
    pub fn new(source: &'a Source) -> io::Result<Self> {
        const TAIL: u64 = 1 << 16;
        let length = source.text_len()?;
        let tail = source.read(length.saturating_sub(TAIL), length.min(TAIL) as usize)?;
        Ok(Self {
            source,
            end: length - (tail.len() - tail.trim_ascii_end().len()) as u64,
            offset: 0,
            buffer: Vec::new(),
            is_inside_line: false,
        })
    }

    /// The next window in pieces of about `size` bytes; none at the end of the file.
    pub fn next(&mut self, size: usize) -> io::Result<Vec<Piece<'_>>> {
        while self.is_inside_line {
            self.fill()?;
            let line_end = memchr::memchr2(b'\n', b'\r', self.decided());
            self.offset +=
                line_end.map_or(self.decided().len(), |end| next_line(&self.buffer, end)) as u64;
            self.is_inside_line = line_end.is_none() && self.offset < self.end;
        }
        self.fill()?;
        let start = self.offset;
        let whole_lines = match memchr::memrchr2(b'\n', b'\r', self.decided()) {
            _ if self.reaches_end() => Some(self.buffer.len()),
            last_end => last_end.map(|end| end + 1),
        };
        let text = &self.buffer[..whole_lines.unwrap_or(self.decided().len())];
        self.offset += text.len() as u64;
        self.is_inside_line = whole_lines.is_none();

        let cuts: Vec<_> = std::iter::successors(Some(0), |&cut| {
            (cut < text.len()).then(|| next_line(text, cut + size))
        })
        .collect();
        Ok(parallel::map(cuts.windows(2).collect(), |cuts| {
            Piece::new(
                start + cuts[0] as u64,
                &text[cuts[0]..cuts[1]],
                whole_lines.is_none(),
            )
        }))
    }

    fn fill(&mut self) -> io::Result<()> {
        let length = (self.end - self.offset).min(BYTES_PER_WINDOW as u64);
        self.buffer.resize(length as usize, 0);
        let reads = parallel::map_chunks_mut(&mut self.buffer, BYTES_PER_PIECE, |at, piece| {
            self.source
                .read_at(self.offset + at as u64, piece)
                .map(drop)
        });
        reads.into_iter().collect()
    }

    fn reaches_end(&self) -> bool {
        self.offset + self.buffer.len() as u64 == self.end
    }

    /// The buffer without a last CR, to which the next window might add an LF.
    fn decided(&self) -> &[u8] {
        self.buffer
            .strip_suffix(b"\r")
            .filter(|_| !self.reaches_end())
            .unwrap_or(&self.buffer)
    }
}

impl<'a> Piece<'a> {
    fn new(offset: u64, text: &'a [u8], is_cut: bool) -> Self {
        let line_starts = crate::source::lines::lines(text)
            .map(|line| line.start as u32)
            .collect();
        Self {
            offset,
            text,
            is_cut,
            line_starts,
        }
    }

    pub fn line_count(&self) -> u64 {
        self.line_starts.len() as u64
    }

    /// The offset in the file and the text of a line, without the blanks at its end.
    pub fn line(&self, index: usize) -> (u64, &'a [u8]) {
        let start = self.line_starts[index] as usize;
        let end = self
            .line_starts
            .get(index + 1)
            .map_or(self.text.len(), |end| *end as usize);
        (
            self.offset + start as u64,
            self.text[start..end].trim_ascii_end(),
        )
    }
}
