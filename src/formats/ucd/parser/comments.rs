//! Comments anywhere but at the top of the file.

use std::ops::Range;

use super::line::Line;
use crate::finding::{Draft, Sink};
use crate::formats::ucd;
use crate::reading::Fields;
use crate::source::Oddities;
use crate::source::lines::{line_end, trimmed};

/// Reports the comment lines in `body`. Those that start at the offsets of `labels` are none.
pub fn check_lines(
    text: &[u8],
    oddities: &Oddities,
    body: Range<usize>,
    labels: &[usize],
    sink: &mut Sink,
) {
    let starts_line = |at: &usize| {
        let before = text[..*at]
            .iter()
            .rev()
            .find(|byte| !matches!(byte, b' ' | b'\t'));
        matches!(before, Some(b'\n' | b'\r'))
    };
    let found = oddities.search(body, |range| {
        let mut comments = memchr::memchr_iter(b'#', &text[range.clone()])
            .map(|at| range.start + at)
            .filter(|at| starts_line(at) && labels.binary_search(at).is_err());
        comments.next().map(|first| (first, 1 + comments.count()))
    });
    for (first, cases) in found {
        report(text, first, cases, sink);
    }
}

/// Reports a comment that closes a line.
pub fn check_line_end(line: Line<'_>, sink: &mut Sink) {
    let mut fields = Fields::new(line.text, line.start()..line.text.len());
    if let Some(comment) = fields.find(|field| field.text[0] == b'#') {
        report(line.text, comment.start, 1, sink);
    }
}

fn report(text: &[u8], start: usize, cases: usize, sink: &mut Sink) {
    sink.report_cases(ucd::COMMENT_IN_BODY, "comment", cases as u64, || {
        Draft::new(
            trimmed(text, start..line_end(text, start)),
            "a comment stands among the data, where VTK, deal.II and libMesh fail on it",
        )
        .help("move it above the header, or remove it")
    });
}
