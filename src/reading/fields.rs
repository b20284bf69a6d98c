//! The findings about single fields that every format shares.

use crate::finding::{Draft, Sink};
use crate::rules::{data, syntax};
use crate::source::Span;
use crate::source::misprint::Misprint;
use crate::wording::quote;

/// The kind of number that a field must hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NumberKind {
    Integer,
    Real,
}

/// Reports a `token` that is not the number due. `role` says what it stands for, as in
/// "the x coordinate of vertex 4".
#[cold]
pub fn report_bad_number(
    sink: &mut Sink,
    span: Span,
    token: &[u8],
    due: NumberKind,
    role: impl FnOnce() -> String,
) {
    let build = || {
        let misprint = Misprint::of(token);
        let kind = if due == NumberKind::Integer {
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
    match Misprint::habit_of(token) {
        Some(habit) => sink.report_habit(syntax::MALFORMED_RECORD, habit, build),
        None => sink.report(syntax::MALFORMED_RECORD, build),
    }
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
