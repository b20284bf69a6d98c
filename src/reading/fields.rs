//! The findings about single fields that every format shares.

use crate::finding::{Draft, Habit, Sink};
use crate::rules::{data, syntax};
use crate::source::misprint::{Misprint, numbers_in};
use crate::source::{Span, number};
use crate::wording::quote;

/// The kind of number that a field must hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberKind {
    Integer,
    Real,
}

/// Reports a `token` that is not the number expected. `role` says what it stands for, as in
/// "the x coordinate of vertex 4".
#[cold]
pub fn report_bad_number(
    sink: &mut Sink,
    span: Span,
    token: &[u8],
    expected: NumberKind,
    role: impl FnOnce() -> String,
) {
    let build = || {
        let misprint = Misprint::of(token);
        let kind = if expected == NumberKind::Integer {
            "an integer"
        } else {
            "a number"
        };
        let cause = misprint.after_colon();
        Draft::new(
            span,
            format!("{} is {}, which is not {kind}{cause}", role(), quote(token)),
        )
        .help(misprint.remedy())
    };
    if let Some(habit) = Misprint::habit_of(token) {
        sink.report_habit(syntax::MALFORMED_RECORD, habit, build);
    } else if let Some(cause) = habit_of_writer(token, expected) {
        sink.report_habit(syntax::MALFORMED_RECORD, cause, || {
            build().habit(Habit::new("place", cause))
        });
    } else {
        sink.report(syntax::MALFORMED_RECORD, build);
    }
}

/// The cause of a bad number, if a wrong edit descriptor would repeat it in record after record.
fn habit_of_writer(token: &[u8], expected: NumberKind) -> Option<&'static str> {
    if let Some(value) = number::real(token) {
        (value.fract() == 0.0).then_some("integers are written as reals in {cases}")
    } else if token.starts_with(b"**") {
        // Ids that have outgrown their field do so from there on; a real overflows on its own.
        (expected == NumberKind::Integer)
            .then_some("integers overflow their field in {cases}, where Fortran has written stars")
    } else {
        (numbers_in(token) > 1).then_some("numbers have run together in {cases}")
    }
}

/// Reports a word in the place of a number that stands for a class, such as a material. `role` is
/// as for [`report_bad_number`]; `habit` has the words for many of them.
#[cold]
pub fn report_named_class(
    sink: &mut Sink,
    span: Span,
    word: &[u8],
    role: impl FnOnce() -> String,
    habit: impl FnOnce() -> Habit,
) {
    sink.report_habit(syntax::MALFORMED_RECORD, "named class", || {
        let message = format!("{} is {}, which is not an integer", role(), quote(word));
        Draft::new(span, message)
            .help("write a number for each name; readers take only integers here")
            .habit(habit())
    });
}

/// Reports a non-breaking space that a lexer has read as the blank it looks like.
#[cold]
pub fn report_non_breaking_space(sink: &mut Sink, span: Span) {
    let misprint = Misprint::NonBreakingSpace;
    sink.report_habit(
        syntax::MALFORMED_RECORD,
        misprint.habit().unwrap_or_default(),
        || {
            Draft::new(
                span,
                "a non-breaking space stands where readers need a blank",
            )
            .help(misprint.remedy())
        },
    );
}

/// Reports NaN or infinity in field data. `role` is as for [`report_bad_number`].
#[cold]
pub fn report_non_finite(sink: &mut Sink, span: Span, value: f64, role: impl FnOnce() -> String) {
    sink.report_once(data::NON_FINITE_VALUE, "value", || {
        let what = if value.is_nan() {
            "NaN"
        } else {
            "infinite, or too large for a 64-bit real"
        };
        Draft::new(span, format!("{} is {what}", role()))
            .help("check the run that wrote it for divergence or values that were never set")
    });
}
