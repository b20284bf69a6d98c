//! Lines with too many entries, scopes without an end, and names that are given twice.

use super::DeckChecker;
use crate::finding::Draft;
use crate::formats::abaqus::line::Stretch;
use crate::formats::abaqus::model::{Kind, Unbalanced};
use crate::formats::abaqus::parser::values::MOST_ENTRIES;
use crate::formats::abaqus::{TOO_MANY_ENTRIES, UNCLOSED_SCOPE, WIDE_LINE};
use crate::memory::Growing;
use crate::rules::names;
use crate::source::Span;
use crate::wording::{count, quote};

pub fn check(checker: &mut DeckChecker<'_, '_, '_>) {
    let deck = checker.deck;
    let rule = if checker.is_job {
        TOO_MANY_ENTRIES
    } else {
        WIDE_LINE
    };
    let cases = deck.wide_lines.len() as u64;
    checker.sink.report_cases(rule, "line", cases, || {
        wide_lines(&deck.wide_lines, deck.line_end)
    });
    if checker.is_job && deck.facts.has_instances {
        for unbalanced in &deck.unbalanced {
            checker.sink.report(UNCLOSED_SCOPE, || unclosed(unbalanced));
        }
    }
    for &(first, later) in &deck.repeats {
        let first = &deck.definitions[first];
        let (rule, help) = match first.kind {
            Kind::Material => (
                names::DUPLICATE_ATTRIBUTE,
                "CalculiX takes the first; rename or remove one of the two",
            ),
            _ => (
                names::DUPLICATE,
                "rename one of the two, or remove it if it is a copy",
            ),
        };
        checker.sink.report(rule, || {
            Draft::new(
                later.span(),
                format!(
                    "{} {} is defined twice",
                    first.kind.noun(),
                    quote(later.text)
                ),
            )
            .related(first.name.span(), "first defined here")
            .help(help)
        });
    }
}

/// Only the checked file is ever edited, so its lines come first.
fn wide_lines(lines: &[(Stretch<'_>, bool)], line_end: &str) -> Draft {
    let first = lines
        .iter()
        .map(|(line, _)| *line)
        .min_by_key(|line| line.span())
        .unwrap_or_default();
    let spare = first.fields().nth(MOST_ENTRIES).unwrap_or(first);
    let message = format!(
        "this line has {}, but solvers read at most {MOST_ENTRIES}",
        count(first.fields().count(), "entry")
    );
    let own = lines
        .iter()
        .filter(|(line, can_wrap)| *can_wrap && line.file == first.file);
    let mut edits: Vec<_> = own.filter_map(|(line, _)| wrap(*line, line_end)).collect();
    edits.sort_unstable();
    edits.dedup();
    Draft::new(spare.span().to(first.span()), message)
        .help(format!(
            "end the line with a comma after {MOST_ENTRIES} entries, and go on in the next"
        ))
        .fix_all(format!("wrap {}", count(edits.len(), "line")), edits)
}

/// One edit for the whole line, from the end of its last good entry.
fn wrap(line: Stretch<'_>, line_end: &str) -> Option<(Span, Vec<u8>)> {
    let mut fields = Vec::new();
    line.fields().for_each(|field| fields.push_with_room(field));
    let rows = fields
        .chunks(MOST_ENTRIES)
        .map(|row| line.between(row[0].start as usize, row[row.len() - 1].end()));
    let rows: Vec<_> = rows.collect();
    // An empty entry at the end of a line would be lost, and a star at its start makes a keyword.
    if fields
        .iter()
        .any(|field| field.is_empty() || field.text[0] == b'*')
    {
        return None;
    }
    let wrapped = rows[1..]
        .iter()
        .flat_map(|row| [b",", line_end.as_bytes(), row.text]);
    Some((
        line.between(rows[0].end(), rows.last()?.end()).span(),
        wrapped.flatten().copied().collect(),
    ))
}

fn unclosed(
    &Unbalanced {
        line,
        noun,
        is_end,
        before,
    }: &Unbalanced<'_>,
) -> Draft {
    let keyword = noun.to_uppercase();
    if is_end {
        return Draft::new(line.0.span(), format!("this line ends no {noun}"))
            .help(format!("put back the `*{keyword}` above it, or remove it"));
    }
    let name = line
        .value("NAME")
        .map_or("here".into(), |name| quote(name.text));
    Draft::new(
        line.0.span(),
        format!("the {noun} {name} has no `*END {keyword}`"),
    )
    .related_if(
        before.map(|line| line.keyword().span()),
        "it must end before this line",
    )
    .help(format!("add `*END {keyword}` after its last line"))
}
