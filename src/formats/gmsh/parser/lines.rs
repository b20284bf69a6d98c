//! Where the lines of a section start, so that counts can be held against them.

use std::ops::Range;

use crate::finding::{Draft, Sink};
use crate::memory;
use crate::mesh::names::NAMELESS;
use crate::parallel;
use crate::reading::{Count, Fields};
use crate::rules::syntax;
use crate::source::lines::{line_end, pieces_of_lines};
use crate::wording::count;

/// The offset of the first field of each line that is neither blank nor starts with `#`.
pub fn starts(text: &[u8], body: Range<usize>) -> Vec<u32> {
    let text = &text[..body.end];
    let of_piece = |piece: Range<usize>| {
        let ends = memchr::memchr2_iter(b'\n', b'\r', &text[piece.start..piece.end - 1]);
        let lines = std::iter::once(0).chain(ends.map(|end| end + 1));
        let first_field = |mut at: usize| loop {
            match text.get(at)? {
                b' ' | b'\t' | 0x0b | 0x0c => at += 1,
                b'\n' | b'\r' | b'#' => return None,
                _ => return Some(at as u32),
            }
        };
        Vec::from_iter(lines.filter_map(|line| first_field(piece.start + line)))
    };
    let starts = parallel::map(pieces_of_lines(text, body).collect(), of_piece).concat();
    // A line may become a record, or a pair of periodic nodes.
    memory::require(starts.len(), 48);
    starts
}

pub fn fields(text: &[u8], start: u32) -> Fields<'_> {
    Fields::new(text, start as usize..text.len())
}

/// The first of these lines that stands below a blank one.
pub fn first_after_blank(text: &[u8], starts: &[u32]) -> Option<u32> {
    let follows_blank = |&&start: &&u32| {
        let before = &text[..start as usize];
        let gap = &before[before.trim_ascii_end().len()..];
        let ends = |end: u8| gap.iter().filter(|&&byte| byte == end).count();
        gap.len() > 1 && (ends(b'\n') > 1 || ends(b'\n') == 0 && ends(b'\r') > 1)
    };
    let first = |lines: Range<usize>| starts[lines].iter().find(follows_blank).copied();
    (parallel::map_ranges(starts.len(), first).into_iter()).find_map(|start| start)
}

/// Splits lines into the others and those that copy the line above.
pub fn without_copies(text: &[u8], starts: &[u32]) -> (Vec<u32>, Vec<u32>) {
    let mut previous: &[u8] = &[];
    starts.iter().partition(|&&start| {
        let line = &text[start as usize..line_end(text, start as usize)];
        std::mem::replace(&mut previous, line) != line
    })
}

/// Reports a copy, without which the count of what `title` holds is right.
pub fn report_copy(
    text: &[u8],
    start: u32,
    title: &str,
    noun: &str,
    announced: Count,
    sink: &mut Sink,
) {
    sink.report_habit(syntax::COUNT_MISMATCH, "copy", || {
        let things = count(announced.value, noun);
        let message = format!("{title} announces {things}, but one of its lines stands twice");
        Draft::new(announced.span, message)
            .related(fields(text, start).span(), "a copy of the line above")
            .help("remove the copy")
    });
}

/// Reports the first line of a section, below which all is as it should be.
pub fn report_above_count(text: &[u8], start: u32, title: &str, sink: &mut Sink) {
    sink.report(syntax::MALFORMED_RECORD, || {
        let predicate = format!("stands where {title} must start with its count");
        Draft::quoting(text, fields(text, start).span(), &predicate).help("remove the line")
    });
}

/// Whether a count is wrong, and not only exceeded by lines that have been reported as no records.
pub fn is_miscounted(announced: Count, tags: &[i32]) -> bool {
    let records = || tags.iter().filter(|&&tag| tag != NAMELESS).count();
    announced.value != tags.len() as u64 && announced.value != records() as u64
}
