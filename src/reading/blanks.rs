//! Non-breaking spaces, which a word processor or a web page leaves in place of blanks.

use std::borrow::Cow;
use std::ops::Range;

use super::fields::report_non_breaking_space;
use crate::finding::Sink;
use crate::source::lines::line_around;
use crate::source::{FileId, Oddities, Span};

/// The text with blanks for the bytes of each non-breaking space, so that offsets stay. Each is
/// reported, unless `is_harmless` says so of its line, with blanks, and its offset in that line.
pub fn with_plain_blanks<'a>(
    text: &'a [u8],
    (oddities, file): (&Oddities, FileId),
    sink: &mut Sink,
    is_harmless: impl Fn(&[u8], usize) -> bool,
) -> Cow<'a, [u8]> {
    let space_ending_at = |end: usize| match text[..=end] {
        [.., 0xc2, 0xa0] => Some(end - 1..end + 1),
        [.., 0xe2, 0x80, 0xaf] => Some(end - 2..end + 1),
        [0xa0] | [.., 0..0x80 | 0xa0, 0xa0] => Some(end..end + 1),
        _ => None,
    };
    let first_space = |range: Range<usize>| {
        memchr::memchr2_iter(0xa0, 0xaf, &text[range.clone()])
            .find_map(|at| space_ending_at(range.start + at))
    };
    if oddities.search(0..text.len(), first_space).next().is_none() {
        return Cow::Borrowed(text);
    }
    let spaces = || memchr::memchr2_iter(0xa0, 0xaf, text).filter_map(space_ending_at);
    let mut plain = text.to_vec();
    spaces().for_each(|space| plain[space].fill(b' '));
    let mut line = 0..0;
    for space in spaces() {
        // Only the first of a line is judged, so that a long line is read once.
        if space.start >= line.end {
            line = line_around(text, space.start);
            if !is_harmless(&plain[line.clone()], space.start - line.start) {
                report_non_breaking_space(sink, Span::from(space).in_file(file));
            }
        }
    }
    Cow::Owned(plain)
}
