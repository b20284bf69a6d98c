//! What can be wrong within one record, and how it is reported.

use super::records::Form;
use crate::finding::{Draft, Sink};
use crate::formats::visart::model::Type;
use crate::reading::fields::{NumberKind, report_bad_number, report_non_breaking_space};
use crate::rules::syntax::{COUNT_MISMATCH, MALFORMED_RECORD, SURPLUS_DATA};
use crate::source::Span;
use crate::source::misprint::Misprint;
use crate::wording::{count, quote, real};

pub const COLUMNS: &str =
    "fields are cut by column: 16 for a real and 8 for all else, with numbers flush right";

/// The first thing that is wrong with a record.
#[derive(Clone, Debug)]
pub struct Flaw {
    pub span: Span,
    /// The field concerned, from 0.
    pub field: u64,
    pub cause: Cause,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Cause {
    NotOfType(Type, Vec<u8>),
    /// A real without a decimal point, and the value that Fortran makes of it.
    NoPoint(f64),
    Blank,
    /// The line ends before the field does.
    Short,
    /// Values after the last field, or the end of a field that is out of its columns.
    Surplus,
    /// Words after the last field, which readers never see.
    Remark,
    /// An unformatted record of the wrong length.
    Length {
        found: u64,
        due: u64,
    },
    Disguise(Disguise),
}

/// A character that an editor shows as if the line were sound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Disguise {
    Tab,
    NonBreakingSpace,
    TypographicMinus,
    /// A letter of several bytes, which pushes the later fields out of their columns.
    WideLetter,
}

impl Flaw {
    /// Whether the record was read all the same.
    pub fn spares_values(&self) -> bool {
        matches!(self.cause, Cause::Disguise(_) | Cause::Remark)
    }

    /// Whether the record holds more or fewer values than are due.
    pub fn concerns_count(&self) -> bool {
        matches!(
            self.cause,
            Cause::Short | Cause::Surplus | Cause::Length { .. }
        )
    }

    /// `record` names the record, and `role` says what the field stands for.
    #[cold]
    pub fn report(&self, sink: &mut Sink, record: impl Fn() -> String, role: impl Fn() -> String) {
        let draft = |message: String, help: &str| Draft::new(self.span, message).help(help);
        let mut malformed = |message: &dyn Fn() -> String, help: &str| {
            sink.report(MALFORMED_RECORD, || draft(message(), help));
        };
        match &self.cause {
            Cause::NotOfType(_, token) if token.contains(&b' ') => malformed(
                &|| {
                    format!(
                        "{} is {}, with a blank inside: the line is out of its columns",
                        role(),
                        quote(token)
                    )
                },
                COLUMNS,
            ),
            Cause::NotOfType(Type::Logical, token) => malformed(
                &|| {
                    format!(
                        "{} is {}, which is not a logical value",
                        role(),
                        quote(token)
                    )
                },
                "write `T` or `F`",
            ),
            Cause::NotOfType(of, token) => {
                let due = if *of == Type::Real {
                    NumberKind::Real
                } else {
                    NumberKind::Integer
                };
                report_bad_number(sink, self.span, token, due, role);
            }
            Cause::NoPoint(read) => malformed(
                &|| {
                    format!(
                        "{} has no decimal point, so Fortran reads it as {}",
                        role(),
                        real(*read)
                    )
                },
                "write the decimal point",
            ),
            Cause::Blank => malformed(
                &|| format!("{} is blank, which Fortran reads as 0", role()),
                Misprint::Unknown.remedy().as_str(),
            ),
            Cause::Short => malformed(
                &|| {
                    format!(
                        "the line is too short for {}, and Fortran would read what is missing as \
                         zeros",
                        role()
                    )
                },
                &format!("restore the rest of the line; {COLUMNS}"),
            ),
            Cause::Surplus => malformed(
                &|| {
                    format!(
                        "{} goes on after its {}",
                        record(),
                        count(self.field, "field")
                    )
                },
                COLUMNS,
            ),
            Cause::Remark => sink.report_once(SURPLUS_DATA, "line", || {
                draft(
                    format!("text stands after the last field of {}", record()),
                    "readers ignore it; remove it, since VISART has no comments",
                )
            }),
            Cause::Length { found, due } => sink.report(COUNT_MISMATCH, || {
                let message = format!(
                    "{} has {} where {due} are due",
                    record(),
                    count(found, "byte")
                );
                draft(
                    message,
                    "correct the `WRITE` statement that makes this record",
                )
            }),
            Cause::Disguise(disguise) => disguise.report(sink, self.span),
        }
    }
}

impl Disguise {
    fn report(self, sink: &mut Sink, span: Span) {
        let (habit, message, help) = match self {
            Self::NonBreakingSpace => return report_non_breaking_space(sink, span),
            Self::Tab => (
                "tab",
                "a tab stands where readers count columns",
                "expand tabs to blanks, with a stop every 8 columns".into(),
            ),
            Self::TypographicMinus => (
                "typographic minus",
                "a number has a typographic minus sign",
                Misprint::TypographicMinus.remedy(),
            ),
            Self::WideLetter => (
                "wide letter",
                "a letter of several bytes pushes the rest of the line out of its columns, which \
                 Fortran counts in bytes",
                "write the name in ASCII, or save the file in a one-byte encoding such as Latin-1"
                    .into(),
            ),
        };
        sink.report_habit(MALFORMED_RECORD, habit, || {
            Draft::new(span, message).help(help)
        });
    }
}

/// "3 reals of 4 bytes", or "3 reals" in a formatted file.
pub fn amount(number: u64, of: Type, form: Form) -> String {
    match form {
        Form::Formatted => count(number, of.noun()),
        Form::Unformatted { .. } => {
            format!("{} of {} bytes", count(number, of.noun()), form.size(of))
        }
    }
}
