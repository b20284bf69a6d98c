//! One data section, and the three statements on the length of its rows: header, sizes and rows.

use rustc_hash::FxHashSet;

use super::components::Components;
use super::line::Line;
use super::rows::Rows;
use super::section::{self, Expected, wrapped_end};
use crate::finding::{Draft, Sink};
use crate::formats::ucd::{Count, Owner, Records};
use crate::mesh::names::NAMELESS;
use crate::reading::count::RESTORE_OR_LOWER;
use crate::rules::{file, syntax};
use crate::wording::count;

/// How many rows must agree before their length is believed over the announced one.
const ROWS_TO_COMPARE: usize = 16;

pub struct DataSection {
    pub rows: Records,
    pub values: usize,
    pub end: usize,
    /// Where the labels start that look like comments.
    pub hashed_labels: Vec<usize>,
    /// The finding about the length of the rows, unless all agree.
    pub disagreement: Option<Draft>,
}

/// Reads the section that starts with `line`, for which the header announces `announced` values a row.
pub fn read(
    line: Line<'_>,
    (owner, owner_ids): (Owner, &[i32]),
    announced: Count,
    expected: Expected,
    sink: &mut Sink,
) -> DataSection {
    let components = Components::read(line, owner, expected.is_in_step, sink);
    let total = components.total();
    let first_row = Line::first(line.text, components.end);
    let stated = [total.unwrap_or(announced.value), announced.value];
    let values = first_row
        .and_then(|row| length_of_rows(row, stated, expected.count.value))
        .unwrap_or(stated[0]);
    let sizes = components.sizes.as_ref().map(|(_, span)| *span);
    let announcement = sizes
        .filter(|_| total == Some(values))
        .unwrap_or(announced.span);
    let rows = Rows {
        owner,
        values,
        announcement,
        components: &components,
        is_in_step: expected.is_in_step,
    };
    let mut with_rows = sink.fork();
    let section = section::read(&rows, line.text, components.end, expected, &mut with_rows);

    // LaGriT can leave out the column of ids, and then the first value has been read in its place.
    let lacks_ids = !expected.is_in_step
        && total == Some(announced.value)
        && values + 1 == announced.value
        && !are_mostly_among(&section.records.ids, owner_ids);
    if let Some(row) = first_row.filter(|_| lacks_ids) {
        report_rows_without_ids(row, owner, sink);
        let rows = Records {
            ids: vec![NAMELESS; section.records.ids.len()],
            ..section.records
        };
        return DataSection {
            rows,
            values: announced.value,
            end: section.end,
            hashed_labels: components.hashed_labels(),
            disagreement: None,
        };
    }
    sink.absorb(with_rows);

    let header = format!(
        "the header announces {} for {} {}",
        count(announced.value, "value"),
        if owner == Owner::Model { "the" } else { "each" },
        owner.noun()
    );
    let mut disagreement = None;
    if let (Some(total), Some(sizes), Some(row)) = (total, sizes, first_row) {
        let rows_hold = format!("the rows hold {values}");
        if total != announced.value {
            let draft = Draft::new(
                announced.span,
                format!("{header}, but the sizes of the components add up to {total}"),
            )
            .related(sizes, format!("{total} in all"));
            disagreement = Some(if total == values && total < announced.value {
                draft.help(format!("{rows_hold} too; {RESTORE_OR_LOWER}"))
            } else if total == values {
                draft
                    .help(format!(
                        "{rows_hold} too; the header counts values, not components"
                    ))
                    .fix(format!("write {total}"), announced.span, total.to_string())
            } else {
                draft
                    .related(row.span(), rows_hold)
                    .help("make the header, the sizes and the rows agree")
            });
        } else if values != total {
            let draft = Draft::new(row.span(), format!("{header}, but {rows_hold}"))
                .related(announced.span, "announced here");
            disagreement = Some(draft.help(
                "write the file again; a row holds an id and then every value of every component",
            ));
        }
    } else if values != announced.value && total.is_none() && !section.records.ids.is_empty() {
        sink.report(syntax::COUNT_MISMATCH, || {
            Draft::new(
                announced.span,
                format!("{header}, but the rows hold {values}"),
            )
            .help("make the header, the sizes and the rows agree")
        });
    }
    DataSection {
        rows: section.records,
        values,
        end: section.end,
        hashed_labels: components.hashed_labels(),
        disagreement,
    }
}

/// Whether nearly all of `ids` name an owner, each another. The model has no id to name.
fn are_mostly_among(ids: &[i32], owner_ids: &[i32]) -> bool {
    let mut unnamed: FxHashSet<i32> = owner_ids.iter().copied().collect();
    4 * ids.iter().filter(|id| unnamed.remove(id)).count() > 3 * ids.len() || owner_ids.is_empty()
}

fn report_rows_without_ids(row: Line<'_>, owner: Owner, sink: &mut Sink) {
    sink.report(file::NOT_CHECKED, || {
        Draft::new(
            row.span(),
            format!(
                "the rows of the {} data have no ids, so only their number was checked",
                owner.noun()
            ),
        )
        .help(
            "LaGriT writes them so under the flag 2; write them under the flag 1 for other readers",
        )
    });
}

/// The stated length that the first rows have, or else the one that they share.
fn length_of_rows(first: Line<'_>, stated: [usize; 2], announced_rows: usize) -> Option<usize> {
    let rows = first
        .onward()
        .take(ROWS_TO_COMPARE.min(announced_rows.max(1)))
        .take_while(|row| !row.is_prose() && !row.is_unfinished() || row.start() == first.start());
    let has_length = |row: Line<'_>, values: usize| {
        row.numbers() - 1 == values || wrapped_end(row, values.saturating_add(1)).is_some()
    };
    let fitting = stated
        .into_iter()
        .find(|&values| rows.clone().any(|row| has_length(row, values)));
    fitting.or_else(|| {
        let is_shared =
            rows.clone().count() > 1 && rows.clone().all(|row| row.width() == first.width());
        is_shared.then(|| first.width() - 1)
    })
}
