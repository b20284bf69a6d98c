//! The findings about the syntax of the text form.

use std::ops::Range;

use super::statement::{Keyword, Statement, statements};
use super::text::FACET_LAYOUT;
use crate::finding::{Draft, Habit, Sink, Stopped};
use crate::formats::stl::UNPORTABLE;
use crate::reading::Field;
use crate::reading::fault::{PUT_BACK, REMOVE_SPARE};
use crate::reading::fields::{NumberKind, report_bad_number};
use crate::rules::{file, syntax};
use crate::source::lines::last_line;
use crate::source::misprint::Misprint;
use crate::wording::{count, quote};

const POINTS: [&str; 4] = [
    "the normal",
    "the first vertex",
    "the second vertex",
    "the third vertex",
];

/// A faulty statement.
pub struct Fault {
    pub offset: usize,
    /// The number of the facet that was being read, or would have come next.
    pub facet: usize,
    pub problem: Problem,
}

#[derive(Clone, Copy)]
pub enum Problem {
    /// It stands where a solid should start or end.
    InPlaceOf(Keyword),
    /// It is not the one at this position of [`FACET_LAYOUT`].
    InFacet(usize),
    /// This one of the [`POINTS`] has not three numbers.
    Width(usize),
}

pub fn report(text: &[u8], faults: &[Fault], facets: usize, sink: &mut Sink) {
    for fault in faults {
        let (habit, records) = match fault.problem {
            Problem::InPlaceOf(_) => ("{cases} are out of place among the solids", 0),
            Problem::InFacet(_) => ("{cases} are out of place in the facets", facets),
            Problem::Width(_) => ("{cases} have more or fewer numbers than three", facets),
        };
        sink.report_habit_among(syntax::MALFORMED_RECORD, habit, records, || {
            let found = statements(text, fault.offset).next();
            let draft = found.map(|found| describe(text, &found, fault));
            // The lines are no share of the facets.
            let habit = Habit::new("line", habit).among(0);
            draft.unwrap_or_default().habit(habit)
        });
    }
}

fn describe(text: &[u8], found: &Statement, &Fault { facet, problem, .. }: &Fault) -> Draft {
    const LAYOUT: &str = "a facet is `facet normal`, `outer loop`, three times `vertex`, `endloop` \
                          and `endfacet`";
    const SOLIDS: &str = "put the facets of each solid between `solid NAME` and `endsolid NAME`";
    let word = quote(found.head.of(text));
    let in_place_of = |due: Keyword| format!("{word} stands where `{}` is due", due.spelling());
    let (message, help) = match (problem, found.keyword) {
        (Problem::Width(point), _) => {
            let width = found.fields(text).count();
            let numbers = count(width, "number");
            (
                format!(
                    "{} of facet {facet} has {numbers}, but needs 3",
                    POINTS[point]
                ),
                if width < 3 { PUT_BACK } else { REMOVE_SPARE },
            )
        }
        (Problem::InPlaceOf(due), _) => (in_place_of(due), SOLIDS),
        (Problem::InFacet(0), _) => (format!("{word} stands where a facet should start"), LAYOUT),
        (Problem::InFacet(position @ 2..5), Keyword::EndLoop) => (
            format!(
                "facet {facet} has {}, but needs 3",
                count(position - 2, "vertex")
            ),
            "put back the lost vertex, which need not be the last",
        ),
        (Problem::InFacet(5), Keyword::Vertex) => (
            format!("facet {facet} has more than 3 vertices"),
            "remove the spare vertex, or split the polygon into triangles",
        ),
        (Problem::InFacet(position), _) => (
            format!("in facet {facet}, {}", in_place_of(FACET_LAYOUT[position])),
            LAYOUT,
        ),
    };
    Draft::new(found.span(), message).help(help)
}

pub fn report_number(field: Field<'_>, axis: usize, point: usize, facet: usize, sink: &mut Sink) {
    let role = || {
        format!(
            "{} of {} of facet {facet}",
            ["x", "y", "z"][axis],
            POINTS[point]
        )
    };
    let (cause, help) = if field.real().is_ok() {
        ("only Fortran reads", "write the exponent with `E`".into())
    } else if field.text.contains(&b',') && !field.text.contains(&b'.') {
        // Also `1,` for `1.`, which elsewhere is taken for a separator.
        ("has a decimal comma", Misprint::DecimalComma.remedy())
    } else {
        return report_bad_number(sink, field.span(), field.text, NumberKind::Real, role);
    };
    sink.report_habit(syntax::MALFORMED_RECORD, cause, || {
        let message = format!("{} is {}, which {cause}", role(), quote(field.text));
        Draft::new(field.span(), message).help(help)
    });
}

/// Reports a statement that only some readers take.
pub fn check_spelling(text: &[u8], statement: &Statement, sink: &mut Sink) {
    let head = statement.head;
    if statement.is_split {
        sink.report_mendable_once(UNPORTABLE, "split keyword", || {
            let joined: Vec<u8> = head
                .of(text)
                .split(u8::is_ascii_whitespace)
                .flatten()
                .copied()
                .collect();
            let remedy = format!("write {}", quote(&joined));
            Draft::quoting(
                text,
                head,
                "is two words, but most readers know it only as one",
            )
            .help(&remedy)
            .fix(remedy, head, joined)
        });
    }
    if statement.shares_line {
        sink.report_once(UNPORTABLE, "shared line", || {
            Draft::quoting(text, head, "does not start its line")
                .help("many readers go line by line; give each statement its own")
        });
    }
}

pub fn report_no_normal(statement: &Statement, facet: usize, sink: &mut Sink) {
    sink.report_once(UNPORTABLE, "no normal", || {
        Draft::new(statement.head, format!("facet {facet} has no normal"))
            .help("many readers need one; `facet normal 0 0 0` will do")
    });
}

pub fn report_surplus(surplus: Range<usize>, sink: &mut Sink) {
    sink.report(syntax::SURPLUS_DATA, || {
        Draft::new(surplus, "the file goes on after its last solid")
            .help("some readers expect a further solid here; remove the rest")
    });
}

/// Whether a statement opens a facet, or is what a cut has left of that.
pub fn is_start_of_facet(text: &[u8], statement: &Statement) -> bool {
    let word = statement.head.of(text).to_ascii_lowercase();
    statement.keyword == Keyword::Facet || b"facet".starts_with(&word)
}

pub fn report_cut(text: &[u8], first: &Statement, facet: usize, sink: &mut Sink) -> Stopped {
    let end = last_line(text);
    let draft = Draft::new(end, format!("the file ends within facet {facet}"))
        .related_if(
            Some(first.head).filter(|head| head.end < end.start),
            "it starts here",
        )
        .help("copy or export the file again; it was probably saved or sent in part");
    sink.stop(file::TRUNCATED, draft)
}
