//! Says what is wrong with a record or a number that could not be read.

use std::cell::LazyCell;

use super::Grammar;
use super::grammar::Unknown;
use crate::finding::{Draft, Sink};
use crate::parallel;
use crate::reading::fields::{NumberKind, report_bad_number};
use crate::reading::{Field, Fields};
use crate::rules::syntax::MALFORMED_RECORD;
use crate::source::number;
use crate::wording::{count, quote};

/// The position of the first field of a broken record that is not the number expected. Without
/// one, the record's length is wrong.
pub type Misprint = Option<(usize, NumberKind)>;

/// Reports one fault in each of the `flawed` records.
pub fn report<'a>(
    flawed: &[(u32, Misprint)],
    record_at: impl Fn(usize) -> Fields<'a> + Sync,
    grammar: Grammar,
    sink: &mut Sink,
) {
    let parent = &*sink;
    let pieces = parallel::map_ranges(flawed.len(), |range| {
        let mut sink = parent.fork();
        for &flaw in &flawed[range] {
            report_record(record_at(flaw.0 as usize), grammar, flaw, &mut sink);
        }
        sink
    });
    pieces.into_iter().for_each(|piece| sink.absorb(piece));
}

/// Reports a field that is not the number due.
pub fn report_field(
    field: Field<'_>,
    due: NumberKind,
    role: impl FnOnce() -> String,
    sink: &mut Sink,
) {
    let token = field.text;
    if due == NumberKind::Integer || number::fortran_real(token).is_none() {
        return report_bad_number(sink, field.span(), token, due, role);
    }
    sink.report_habit(MALFORMED_RECORD, "Fortran exponent", || {
        Draft::new(
            field.span(),
            format!(
                "{} is {}, whose exponent only Fortran reads",
                role(),
                quote(token)
            ),
        )
        .help(
            "write the exponent with `e`, or put a blank between two numbers that have run \
             together",
        )
    });
}

fn report_record(
    fields: Fields<'_>,
    grammar: Grammar,
    (record, misprint): (u32, Misprint),
    sink: &mut Sink,
) {
    let head = LazyCell::new(|| Vec::from_iter(fields.clone().take(Grammar::LONGEST_HEAD)));
    let title = || format!("{} {record}", grammar.noun());
    let role = |position: usize| format!("{} of {}", grammar.role(&head, position), title());
    if let Some((position, kind)) = misprint
        && let Some(field) = fields.clone().nth(position)
    {
        return report_field(field, kind, || role(position), sink);
    }
    let found = || fields.clone().count();
    sink.report(MALFORMED_RECORD, || match grammar.length(&head) {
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
    });
}
