//! The numbers in data lines, and what keeps one from being read.

use crate::finding::{Draft, Sink};
use crate::formats::abaqus::LONG_NUMBER;
use crate::formats::abaqus::line::{Stretch, is_placeholder};
use crate::formats::abaqus::model::Reference;
use crate::memory::Growing;
use crate::mesh::names::NAMELESS;
use crate::reading::fields::{NumberKind, report_bad_number};
use crate::rules::{names, syntax};
use crate::source::number;
use crate::wording::{quote, real};

/// CalculiX reads so many characters of a real.
pub const REAL_WIDTH: usize = 20;
/// A solver takes so many entries from an element or set line.
pub const MOST_ENTRIES: usize = 16;

/// What data lines hold besides their records.
#[derive(Default)]
pub struct Notes<'a> {
    pub references: Vec<Reference<'a>>,
    pub wide_lines: Vec<(Stretch<'a>, bool)>,
    /// The first placeholder.
    pub placeholder: Option<Stretch<'a>>,
    /// The first word that stands for a coordinate.
    pub word: Option<Stretch<'a>>,
    /// Whether a placeholder stands for a number that is being defined, or for whole records.
    pub opens: bool,
    pub has_decimal_commas: bool,
    /// Whether some lines seem to belong under a keyword line that is lost.
    pub has_foreign_lines: bool,
}

impl<'a> Notes<'a> {
    pub fn append(&mut self, later: Self) {
        self.references.append_with_room(later.references);
        self.wide_lines.extend(later.wide_lines);
        self.placeholder = self.placeholder.or(later.placeholder);
        self.word = self.word.or(later.word);
        self.has_foreign_lines |= later.has_foreign_lines;
        self.opens |= later.opens;
        self.has_decimal_commas |= later.has_decimal_commas;
    }

    /// Whether a field is a placeholder, which is noted.
    pub fn takes_placeholder(&mut self, field: Stretch<'a>) -> bool {
        let is_placeholder = is_placeholder(field);
        self.placeholder = self.placeholder.or(is_placeholder.then_some(field));
        is_placeholder
    }
}

/// A field as the number of a node or an element.
pub fn label(field: Stretch<'_>) -> Option<i32> {
    i32::try_from(field.integer()?)
        .ok()
        .filter(|&number| number != NAMELESS)
}

/// The number that a field was meant to be, though it is written as a real or lacks its comma.
pub fn meant_label(field: Stretch<'_>) -> i32 {
    let first = crate::source::lines::words(field.text)
        .next()
        .and_then(number::real);
    let whole = first.filter(|value| value.fract() == 0.0 && (1.0..2e9).contains(value));
    whole.map_or(NAMELESS, |value| value as i32)
}

/// Reports a field that is not the number due. `role` says what it stands for.
#[cold]
pub fn report_unreadable(
    sink: &mut Sink,
    field: Stretch<'_>,
    due: NumberKind,
    role: impl FnOnce() -> String,
) {
    let (rule, habit, problem, help) = match due {
        _ if field.lacks_commas() => (
            syntax::MALFORMED_RECORD,
            "no commas",
            "holds several numbers without commas between them",
            "separate the values by commas",
        ),
        _ if field.is_empty() => (
            syntax::MALFORMED_RECORD,
            "empty field",
            "is empty",
            "put the number back, or remove the spare comma",
        ),
        NumberKind::Integer if field.integer().is_some() => (
            names::OUT_OF_RANGE,
            "number beyond 32 bits",
            "does not fit 32 bits",
            "solvers keep numbers in 32 bits; renumber the mesh",
        ),
        NumberKind::Integer if field.real().is_some() => (
            syntax::MALFORMED_RECORD,
            "real for integer",
            "is not an integer",
            "write a whole number, without a decimal point or exponent",
        ),
        _ => return report_bad_number(sink, field.span(), field.text, due, role),
    };
    sink.report_habit(rule, habit, || {
        let message = match field.is_empty() {
            true => format!("{} {problem}", role()),
            false => format!("{} is {}, which {problem}", role(), quote(field.text)),
        };
        Draft::new(field.span(), message).help(help)
    });
}

/// Whether CalculiX reads another value than the `text` of a real has.
#[inline(always)]
pub fn is_cut(text: &[u8], value: f64) -> bool {
    text.len() > REAL_WIDTH
        && value.is_finite()
        && number::real(&text[..REAL_WIDTH])
            .is_none_or(|read| (read - value).abs() > 1e-9 * value.abs())
}

/// Reports a real that is too long for CalculiX.
pub fn check_length(sink: &mut Sink, field: Stretch<'_>, value: f64) {
    let text = field.squeezed();
    if !is_cut(&text, value) {
        return;
    }
    sink.report_once(LONG_NUMBER, "number", || {
        let start = &text[..REAL_WIDTH];
        let outcome = match number::real(start) {
            Some(read) => format!("it silently takes {}", real(read)),
            None => format!("it stops at {}", quote(start)),
        };
        let message = format!(
            "{} has {} characters, of which CalculiX reads {REAL_WIDTH}: {outcome}",
            quote(&text),
            text.len()
        );
        Draft::new(field.span(), message).help(format!("write fewer digits, as in {value:.12e}"))
    });
}
