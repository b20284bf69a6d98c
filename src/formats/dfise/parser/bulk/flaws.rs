//! Says what is wrong with a record or a number that could not be read.

use std::cell::LazyCell;
use std::ops::Range;

use super::grammar::Unknown;
use super::{DIALECT, Grammar};
use crate::finding::{Draft, Habit, Sink};
use crate::parallel;
use crate::reading::fault::report_wrong_length;
use crate::reading::fields::{NumberKind, report_bad_number, report_named_class};
use crate::rules::syntax::MALFORMED_RECORD;
use crate::source::{Span, number};
use crate::wording::{count, quote};

/// The bytes of the first field of a broken record that is not the number expected. Without
/// one, the record's length is wrong.
pub type Misprint = Option<([u32; 2], NumberKind)>;

/// Reports one fault in each of the `flawed` among so many `records`.
pub fn report(
    text: &[u8],
    flawed: &[(u32, Misprint)],
    records: usize,
    extent: impl Fn(usize) -> Range<usize> + Sync,
    grammar: Grammar,
    sink: &mut Sink,
) {
    let parent = &*sink;
    let pieces = parallel::map_ranges(flawed.len(), |range| {
        let mut sink = parent.fork();
        for &flaw in &flawed[range] {
            report_record(
                text,
                extent(flaw.0 as usize),
                grammar,
                flaw,
                records,
                &mut sink,
            );
        }
        sink
    });
    pieces.into_iter().for_each(|piece| sink.absorb(piece));
}

/// Reports a field that is not the number expected.
pub fn report_field(
    token: &[u8],
    span: Span,
    kind: NumberKind,
    role: impl FnOnce() -> String,
    sink: &mut Sink,
) {
    if kind == NumberKind::Integer || number::fortran_real(token).is_none() {
        return report_bad_number(sink, span, token, kind, role);
    }
    sink.report_habit(MALFORMED_RECORD, "Fortran exponent", || {
        let (role, token) = (role(), quote(token));
        let message = format!("{role} is {token}, whose exponent only Fortran reads");
        Draft::new(span, message).help(
            "write the exponent with `e`, or put a blank between two numbers that have run \
             together",
        )
    });
}

fn report_record(
    text: &[u8],
    extent: Range<usize>,
    grammar: Grammar,
    (record, misprint): (u32, Misprint),
    records: usize,
    sink: &mut Sink,
) {
    let fields = DIALECT.fields(text, extent);
    let head = LazyCell::new(|| {
        // A list that grows would make the threads wait for the allocator at each record.
        let mut head = Vec::with_capacity(Grammar::LONGEST_HEAD);
        head.extend(fields.clone().take(Grammar::LONGEST_HEAD));
        head
    });
    let title = || format!("{} {record}", grammar.noun());
    let role = |position: usize| format!("{} of {}", grammar.role(&head, position), title());
    if let Some(([start, end], kind)) = misprint {
        let span = Span::new(start.into(), end.into());
        if grammar == Grammar::Element
            && span.of(text)[0].is_ascii_alphabetic()
            && head[0].span() == span
        {
            let habit = || {
                Habit::new(
                    "element",
                    "the shape codes of {cases} are words, not integers",
                )
            };
            return report_named_class(sink, span, span.of(text), || role(0), habit);
        }
        let before = fields
            .clone()
            .take_while(|other| other.start < start as usize);
        return report_field(span.of(text), span, kind, || role(before.count()), sink);
    }
    let found = || fields.clone().count();
    let build = || match grammar.length(&head) {
        Err(Unknown::BadField(position)) => {
            let message = format!(
                "{} is {}, but must be {}",
                role(position),
                quote(head[position].text),
                grammar.allowed(position)
            );
            Draft::new(head[position].span(), message).help(match (grammar, position) {
                (Grammar::Element, 0) => {
                    "the codes are 0 point, 1 segment, 2 triangle, 3 rectangle, 4 polygon, 5 \
                     tetrahedron, 6 pyramid, 7 prism, 8 brick, 9 tetrabrick and 10 polyhedron"
                }
                _ => "correct it, or put back a value that is missing before it",
            })
        }
        Err(Unknown::TooFew) => Draft::new(
            fields.clone().span(),
            format!(
                "{} is incomplete: it ends before {}",
                title(),
                grammar.role(&head, found())
            ),
        )
        .help("put back the missing values"),
        Ok(length) => {
            let (before, noun, measure) = grammar.list(&head);
            let (problem, help) = match found() < length {
                true => (
                    "incomplete",
                    "put back the missing value, which need not be the last; readers take the \
                     next record's in its place",
                ),
                false => (
                    "too long",
                    "remove the spare value, or look for a blank within a number; readers take it \
                     for the start of the next record",
                ),
            };
            let message = format!(
                "{} is {problem}: it has {}, but {measure} {}",
                title(),
                count(found().saturating_sub(before), noun),
                length - before
            );
            Draft::new(fields.clone().span(), message).help(help)
        }
    };
    match grammar.length(&head) {
        Err(Unknown::BadField(_)) => {
            sink.report_habit_among(MALFORMED_RECORD, "code or count", records, build)
        }
        _ => report_wrong_length(sink, grammar.noun(), records, build),
    }
}
