//! What can be wrong with the fields of one record.

use super::fields::{NumberKind, report_bad_number};
use super::{Field, Fields};
use crate::finding::{Draft, Habit, Sink};
use crate::rules::{names, syntax};
use crate::wording::{count, quote};

/// Why a record could not be read.
#[derive(Clone, Copy, Debug)]
pub enum RecordFault<'a> {
    /// It ends too early.
    Short,
    /// It goes on with this field after its end.
    Long(Field<'a>),
    NotANumber(Field<'a>, NumberKind),
    /// A name does not fit 32 bits.
    TooWide(Field<'a>),
    /// Its reader has reported something more particular.
    Reported,
}

impl RecordFault<'_> {
    /// Reports the fault in `record`. `title` names the record, `role` the field at a position, and
    /// `layout` says which fields are expected.
    #[cold]
    pub fn report(
        self,
        sink: &mut Sink,
        record: Fields<'_>,
        title: impl Fn() -> String,
        role: impl Fn(usize) -> String,
        layout: impl Fn() -> String,
    ) {
        self.report_among(sink, None, record, title, role, layout);
    }

    /// As [`Self::report`], for one of so many `records` with a noun. See [`report_wrong_length`].
    #[cold]
    pub fn report_among(
        self,
        sink: &mut Sink,
        records: Option<(&'static str, usize)>,
        record: Fields<'_>,
        title: impl Fn() -> String,
        role: impl Fn(usize) -> String,
        layout: impl Fn() -> String,
    ) {
        let mut report_length = |build: &dyn Fn() -> Draft| match records {
            Some((noun, records)) => report_wrong_length(sink, noun, records, build),
            None => sink.report(syntax::MALFORMED_RECORD, build),
        };
        let role_of = |field: Field<'_>| {
            let before = record.clone().take_while(|other| other.start < field.start);
            format!("{} of {}", role(before.count()), title())
        };
        let found = || count(record.clone().count(), "field");
        match self {
            Self::Short => report_length(&|| {
                Draft::new(
                    record.clone().span(),
                    format!("{} has {}, but needs {}", title(), found(), layout()),
                )
                .label(format!("it ends before {}", role(record.clone().count())))
                .help(PUT_BACK)
            }),
            Self::Long(field) => report_length(&|| {
                Draft::new(
                    field.span().to(record.clone().span()),
                    format!("{} has {}, but needs only {}", title(), found(), layout()),
                )
                .help(
                    "remove the spare value, or look for a blank within a number or a lost line \
                     end",
                )
            }),
            Self::NotANumber(field, expected) => {
                report_bad_number(sink, field.span(), field.text, expected, || role_of(field))
            }
            // One such name stands in its own record and in each that refers to it.
            Self::TooWide(field) => {
                sink.report_once(names::OUT_OF_RANGE, "name beyond 32 bits", || {
                    Draft::new(
                        field.span(),
                        format!(
                            "{} is {}, which lies beyond {}",
                            role_of(field),
                            quote(field.text),
                            i32::MAX
                        ),
                    )
                    .help("readers keep names in 32 bits; renumber the records")
                })
            }
            Self::Reported => {}
        }
    }
}

/// A record that should have `width` fields. Spare ones are underlined, or else all of it.
pub fn wrong_width(
    record: Fields<'_>,
    width: usize,
    message: String,
    [if_long, if_short]: [&str; 2],
) -> Draft {
    match record.clone().nth(width) {
        Some(spare) => Draft::new(spare.span().to(record.span()), message).help(if_long),
        None => Draft::new(record.span(), message).help(if_short),
    }
}

/// Reports a record with too few or too many fields. Most of the `records` of a kind being so is
/// one fault: their writer has another layout.
#[cold]
pub fn report_wrong_length(
    sink: &mut Sink,
    noun: &'static str,
    records: usize,
    build: impl FnOnce() -> Draft,
) {
    sink.report_habit_among(syntax::MALFORMED_RECORD, noun, records, || {
        let habit = Habit::new(noun, "{cases} have the wrong number of fields");
        build().habit(habit.help("correct the layout in the program that writes them"))
    });
}

pub const REMOVE_SPARE: &str =
    "remove what is spare, or look for a blank within a number or a lost line end";
pub const PUT_BACK: &str = "put back the missing value, which need not be the last";
