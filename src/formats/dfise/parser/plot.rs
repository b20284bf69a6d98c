//! Curves: rows of one value for each dataset.

use super::bulk::{DIALECT, values};
use super::document::Document;
use super::row_pattern::{self, Departure};
use super::syntax::{Key, Tree};
use crate::finding::{Draft, Sink};
use crate::formats::dfise::RAGGED_ROWS;
use crate::rules::syntax::COUNT_MISMATCH;

use crate::wording::{count, quote};

pub fn check(document: &mut Document<'_>, sink: &mut Sink) {
    document.audit_info(&["datasets", "functions"], &[], sink);
    document.data.audit(&[], &[], sink);
    let Document {
        text, info, data, ..
    } = &*document;
    let [names, functions] =
        ["datasets", "functions"].map(|name| info.key(name).filter(|key| key.list(sink).is_some()));
    let columns = names.map_or(&[][..], |key| &key.values);
    let role = |position: u64| match position.checked_rem(columns.len() as u64) {
        Some(column) => format!(
            "{} in row {}",
            quote(columns[column as usize].text),
            position / columns.len() as u64 + 1
        ),
        None => "a value of the plot".into(),
    };
    let (run, widths) = values::reals_by_line::<true>(text, data.body(), Some(b"u"), role, sink);
    let fits =
        |key: &Key<'_>| run.unreadable > 0 || run.found.is_multiple_of(key.values.len() as u64);
    match (names, functions) {
        (Some(names), Some(functions)) if names.values.len() != functions.values.len() => sink
            .report(COUNT_MISMATCH, || {
                let (wrong, other) = if fits(functions) && !fits(names) {
                    (names, functions)
                } else {
                    (functions, names)
                };
                let message = format!(
                    "`datasets` lists {}, but `functions` lists {}",
                    count(names.values.len(), "column"),
                    functions.values.len()
                );
                Draft::new(wrong.span, message)
                    .related(
                        other.word.span,
                        format!("this list has {}", other.values.len()),
                    )
                    .help("give each column one name and one function")
            }),
        (Some(names), _) if !fits(names) => sink.report(COUNT_MISMATCH, || {
            describe_uneven(document, names, run.found, &widths)
        }),
        (Some(names), _) if run.unreadable == 0 => check_rows(document, names, &widths, sink),
        _ => {}
    }
}

/// The number of rows of a plot that is cut off, if it ends with a whole one.
pub fn whole_rows(text: &[u8], tree: &Tree<'_>) -> Option<usize> {
    let found = DIALECT.fields(text, tree.data.numbers.clone()?).count();
    let columns = tree
        .info
        .keys
        .iter()
        .find(|key| key.word.text == b"datasets")?
        .values
        .len();
    (text.last()?.is_ascii_whitespace() && columns > 0 && found.is_multiple_of(columns))
        .then(|| found / columns)
}

fn describe_uneven(document: &Document<'_>, names: &Key<'_>, found: u64, widths: &[u32]) -> Draft {
    let columns = names.values.len();
    let message = format!(
        "the plot has {}, but its {} do not fill whole rows",
        count(columns, "column"),
        count(found, "value")
    );
    let (line, label) = row_pattern::departure(widths, columns).map_or_else(
        || {
            (
                widths.len().saturating_sub(1),
                "the last row is not whole".into(),
            )
        },
        |departure| (departure.line, describe(departure, widths)),
    );
    about_line(document, names, line, message).label(label)
}

/// Reports lines that show values to be missing or spare, though all add up to whole rows.
fn check_rows(document: &Document<'_>, names: &Key<'_>, widths: &[u32], sink: &mut Sink) {
    let columns = names.values.len();
    if row_pattern::is_regular(widths, columns) {
        return;
    }
    let (line, problem) = if let Some(length) = row_pattern::other_length(widths, columns) {
        let (values, columns) = (count(length, "value"), count(columns, "column"));
        (
            0,
            format!("by its lines each row has {values}, but the plot has {columns}"),
        )
    } else if let Some(departure) =
        row_pattern::departure(widths, columns).filter(|departure| departure.shifts_values)
    {
        (departure.line, describe(departure, widths))
    } else {
        return;
    };
    sink.report(RAGGED_ROWS, || about_line(document, names, line, problem));
}

fn describe(departure: Departure, widths: &[u32]) -> String {
    format!(
        "this line of row {} has {}, where the other rows have {}",
        departure.row,
        count(widths[departure.line], "value"),
        departure.expected
    )
}

/// A finding at the line of values with this index.
fn about_line(document: &Document<'_>, names: &Key<'_>, line: usize, message: String) -> Draft {
    let mut fields = DIALECT.fields(document.text, document.data.body());
    let first = fields.by_ref().filter(|field| field.starts_line).nth(line);
    let last = fields.take_while(|field| !field.starts_line).last();
    let span = first.map_or(document.data.keyword.span, |first| {
        first.span().to(last.unwrap_or(first).span())
    });
    Draft::new(span, message)
        .related(
            names.word.span,
            format!("{} named here", count(names.values.len(), "column")),
        )
        .help(
            "put back the missing value, or `u` if it is undefined, or remove the spare one; \
             readers shift all later values into other columns",
        )
}
