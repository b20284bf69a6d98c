//! The few bytes around a span that a report shows, however long the line.

use std::io;
use std::ops::Range;

use super::{Source, Span, character_start, printable};

/// A line up to this length is shown whole.
const LONGEST_LINE: usize = 160;

/// How much of a longer line is shown before the span.
const LEAD: usize = 40;

/// The content around a finding.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Excerpt {
    /// The line on which the span starts, or a window of it, safe to print.
    Text {
        /// The offset of the window, which tells windows of one long line apart.
        offset: u64,
        /// The text, with `…` where the line goes on.
        text: String,
        /// The bytes of `text` that the span covers.
        marked: Range<usize>,
    },
    /// Binary data, in whole rows of [`Excerpt::BYTES_PER_ROW`] where the file has them.
    Bytes {
        /// The offset of the first byte.
        offset: u64,
        /// The bytes as stored.
        bytes: Vec<u8>,
        /// The bytes that the span covers.
        marked: Range<usize>,
    },
}

impl Excerpt {
    /// The width of a hex view.
    pub const BYTES_PER_ROW: usize = 16;

    pub(crate) fn cut(source: &Source, span: Span) -> io::Result<Self> {
        let start = span.start.min(source.len());
        let length =
            (span.end.min(source.len()).saturating_sub(start)).min(LONGEST_LINE as u64) as usize;
        if source.is_binary() {
            Self::bytes(source, start, length)
        } else {
            Self::text(source, start, length)
        }
    }

    fn bytes(source: &Source, start: u64, length: usize) -> io::Result<Self> {
        let row = Self::BYTES_PER_ROW;
        let offset = start.min(source.len().saturating_sub(1)) / row as u64 * row as u64;
        let lead = (start - offset) as usize;
        let bytes = source.read(
            offset,
            (lead + length).next_multiple_of(row).clamp(row, 3 * row),
        )?;
        let marked = lead..(lead + length).min(bytes.len());
        Ok(Self::Bytes {
            offset,
            bytes,
            marked,
        })
    }

    fn text(source: &Source, start: u64, length: usize) -> io::Result<Self> {
        let reach = LONGEST_LINE + 4;
        let base = start.saturating_sub(reach as u64);
        let around = source.read(base, 2 * reach)?;
        let start = character_start(&around, (start - base) as usize);
        let line = super::lines::line_around(&around, start);
        let mut shown = line.clone();
        if line.len() > LONGEST_LINE {
            shown.start = character_start(&around, start.saturating_sub(LEAD)).max(line.start);
            shown.end = character_start(&around, shown.start + LONGEST_LINE).min(line.end);
        }
        let end = character_start(&around, start + length).clamp(start, shown.end);
        let ellipsis = |cut: bool| if cut { "…" } else { "" };
        let lead = ellipsis(shown.start > line.start);
        let width = |end: usize| lead.len() + printable(&around[shown.start..end]).len();
        let text = [
            lead,
            &printable(&around[shown.clone()]),
            ellipsis(shown.end < line.end),
        ]
        .concat();
        let boundary = |at: usize| character_start(text.as_bytes(), at);
        let marked = boundary(width(start))..boundary(width(end));
        Ok(Self::Text {
            offset: base + shown.start as u64,
            text,
            marked,
        })
    }
}
