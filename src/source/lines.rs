//! Lines of text, which LF, CRLF or a lone CR may end.

use std::ops::Range;

use super::Span;

/// How much text one thread lexes at a time.
pub const BYTES_PER_PIECE: usize = 1 << 18;

/// The line that holds `offset`, without its line end.
pub fn line_around(text: &[u8], offset: usize) -> Range<usize> {
    let offset = offset.min(text.len());
    let start = memchr::memrchr2(b'\n', b'\r', &text[..offset]).map_or(0, |end| end + 1);
    start..line_end(text, offset)
}

/// The offset of the first line end at or after `offset`, or the end of the text.
pub fn line_end(text: &[u8], offset: usize) -> usize {
    let rest = text.get(offset..).unwrap_or_default();
    memchr::memchr2(b'\n', b'\r', rest).map_or(text.len(), |length| offset + length)
}

/// The start of the line after the one that holds `offset`, or the end of the text.
pub fn next_line(text: &[u8], offset: usize) -> usize {
    let end = line_end(text, offset);
    match text[end..] {
        [b'\r', b'\n', ..] => end + 2,
        [] => end,
        _ => end + 1,
    }
}

/// As [`next_line`], for readers that look for the LF. To them a CRLF that Windows has converted
/// again, to CR CR LF, is still one line end.
pub fn past_line_feed(text: &[u8], offset: usize) -> usize {
    let end = line_end(text, offset);
    next_line(text, end + usize::from(text[end..].starts_with(b"\r\r\n")))
}

/// Each line of `text`, without its line end.
pub fn lines(text: &[u8]) -> impl Iterator<Item = Range<usize>> + '_ {
    let mut start = 0;
    std::iter::from_fn(move || {
        let line = (start < text.len()).then(|| start..line_end(text, start))?;
        start = next_line(text, line.end);
        Some(line)
    })
}

/// The words of a line.
pub fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> {
    line.split(u8::is_ascii_whitespace)
        .filter(|word| !word.is_empty())
}

/// `range` without the blanks at its ends.
pub fn trimmed(text: &[u8], range: Range<usize>) -> Span {
    let rest = text
        .get(range.clone())
        .unwrap_or_default()
        .trim_ascii_start();
    let start = range.end - rest.len();
    (start..start + rest.trim_ascii_end().len()).into()
}

/// The last line that is not blank: where a file that ends early is reported.
pub fn last_line(text: &[u8]) -> Span {
    trimmed(text, line_around(text, text.trim_ascii_end().len()))
}

/// Cuts `range` into pieces of about [`BYTES_PER_PIECE`]. `next_record` gives the first place
/// after an offset at which a piece may start.
pub fn pieces(
    range: Range<usize>,
    next_record: impl Fn(usize) -> usize,
) -> impl Iterator<Item = Range<usize>> {
    let mut start = range.start;
    std::iter::from_fn(move || {
        let aim = range.end.min(start + BYTES_PER_PIECE);
        let end = if aim < range.end {
            next_record(aim).clamp(aim, range.end)
        } else {
            aim
        };
        Some(std::mem::replace(&mut start, end)..end).filter(|piece| !piece.is_empty())
    })
}

/// Cuts `range` into pieces of whole lines.
pub fn pieces_of_lines(text: &[u8], range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    let text = &text[..range.end];
    pieces(range, |offset| next_line(text, offset))
}
