//! Curves: rows of one value for each dataset.

use super::bulk::{DIALECT, values};
use super::document::Document;
use super::syntax::{Key, Tree};
use crate::finding::{Draft, Sink};
use crate::reading::Field;
use crate::rules::syntax::COUNT_MISMATCH;
use crate::source::Span;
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
    let run = values::reals(text, data.body(), Some(b"u"), role, sink);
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
            describe_uneven(text, document, names, run.found)
        }),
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

fn describe_uneven(text: &[u8], document: &Document<'_>, names: &Key<'_>, found: u64) -> Draft {
    let columns = names.values.len();
    let mut lines: Vec<(Span, usize)> = Vec::new();
    DIALECT
        .fields(text, document.data.body())
        .for_each(|field: Field<'_>| match lines.last_mut() {
            Some((span, width)) if !field.starts_line => {
                (*span, *width) = (span.to(field.span()), *width + 1)
            }
            _ => lines.push((field.span(), 1)),
        });
    let message = format!(
        "the plot has {}, but its {} do not fill whole rows",
        count(columns, "column"),
        count(found, "value")
    );
    let (span, label) = odd_line(&lines, columns).unwrap_or_else(|| {
        (
            lines
                .last()
                .map_or(document.data.keyword.span, |line| line.0),
            "the last row is not whole".into(),
        )
    });
    Draft::new(span, message)
        .label(label)
        .related(
            names.word.span,
            format!("{} named here", count(columns, "column")),
        )
        .help(
            "put back the missing value, or `u` if it is undefined, or remove the spare one; \
             readers shift all later values into other columns",
        )
}

/// Writers wrap every row alike, so the first line that departs from that is the one at fault.
fn odd_line(lines: &[(Span, usize)], columns: usize) -> Option<(Span, String)> {
    let widths = || lines.iter().map(|line| line.1);
    let row = |widths: &mut dyn Iterator<Item = usize>| {
        let (mut row, mut sum) = (Vec::new(), 0);
        while sum < columns {
            row.push(widths.next()?);
            sum += row[row.len() - 1];
        }
        (sum == columns && sum > 0).then_some(row)
    };
    let agreement = |row: &[usize], widths: &mut dyn Iterator<Item = usize>| {
        widths
            .zip(row.iter().cycle())
            .take_while(|(width, due)| width == *due)
            .count()
    };
    let first = row(&mut widths()).map(|row| (agreement(&row, &mut widths()), row));
    let last = row(&mut widths().rev()).map(|row| {
        (
            agreement(&row, &mut widths().rev()),
            row.into_iter().rev().collect(),
        )
    });
    let (_, pattern): (_, Vec<usize>) = last
        .into_iter()
        .chain(first)
        .max_by_key(|(agreeing, _)| *agreeing)?;
    let at = agreement(&pattern, &mut widths());
    let &(span, width) = lines.get(at)?;
    Some((
        span,
        format!(
            "this line of row {} has {}, where the other rows have {}",
            at / pattern.len() + 1,
            count(width, "value"),
            pattern[at % pattern.len()]
        ),
    ))
}
