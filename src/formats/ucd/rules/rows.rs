//! Each node or cell has one row in each of its data sections.

use crate::finding::{Draft, Habit, Sink};
use crate::formats::ucd::{Owner, Places, Records};
use crate::mesh::names::{NAMELESS, NameIndex};
use crate::rules::{file, names, syntax};
use crate::wording::count;

/// Matches rows to their owners by id. Returns the id and offset of each row that names nothing.
pub fn check(
    owner: Owner,
    records: &Records,
    index: &NameIndex,
    rows: &Records,
    places: &dyn Places,
    sink: &mut Sink,
) -> Vec<(i32, u32)> {
    if rows.ids == records.ids {
        return Vec::new();
    }
    const NO_ROW: u32 = u32::MAX;
    let mut row_of = vec![NO_ROW; records.ids.len()];
    let (mut dangling, mut repeats) = (Vec::new(), Vec::new());
    for (&id, &offset) in rows
        .ids
        .iter()
        .zip(&rows.offsets)
        .filter(|(id, _)| **id != NAMELESS)
    {
        match index.find(id).map(|record| &mut row_of[record]) {
            None => dangling.push((id, offset)),
            Some(first) if *first == NO_ROW => *first = offset,
            Some(first) => repeats.push((id, *first, offset)),
        }
    }
    let noun = owner.noun();
    let without_row = std::cell::LazyCell::new(|| {
        (0..row_of.len())
            .find(|&record| row_of[record] == NO_ROW && records.ids[record] != NAMELESS)
    });
    // Rows that follow a repeated id of their owners are that fault again.
    for (id, first, later) in repeats.into_iter().filter(|_| index.repeats.is_empty()) {
        sink.report_habit(names::DUPLICATE, "data row", || {
            let help = match *without_row {
                Some(record) => format!(
                    "{noun} {} has no row, so one of these is probably meant for it",
                    records.ids[record]
                ),
                None => "remove one of the two".into(),
            };
            Draft::new(
                places.id_at(later),
                format!("{noun} {id} has two data rows"),
            )
            .related(places.id_at(first), "its first row")
            .help(help)
            .habit(
                Habit::new("data row", "{cases} repeat the ids of earlier rows").help(format!(
                    "give each row the id of its {noun}, or remove the copies"
                )),
            )
        });
    }
    check_number(owner, records, rows, || *without_row, places, sink);
    let is_numbered_otherwise = dangling.len() > Habit::MOST_SLIPS.max(rows.ids.len() / 2)
        && rows.ids.len() == records.ids.len()
        && records.certain() == records.ids.len()
        && index.repeats.is_empty();
    if is_numbered_otherwise {
        sink.report_cases(names::UNDEFINED, "data row", dangling.len() as u64, || {
            let (id, offset) = dangling[0];
            let habit = Habit::new("data row", format!("{{cases}} have ids that no {noun} has"));
            Draft::new(places.id_at(offset), format!("{noun} {id} is not defined"))
                .help(format!(
                    "give each row the id of its {noun}, not its position"
                ))
                .habit(habit.among(rows.ids.len()))
        });
        dangling.clear();
    }
    dangling
}

/// Reports missing rows. `without_row` finds the first record that has none.
pub fn check_number(
    owner: Owner,
    records: &Records,
    rows: &Records,
    without_row: impl FnOnce() -> Option<usize>,
    places: &dyn Places,
    sink: &mut Sink,
) {
    if rows.missing() > 0 {
        sink.report(syntax::COUNT_MISMATCH, || {
            let (noun, without_row) = (owner.noun(), without_row());
            let message = format!(
                "the {noun} data have {}, but there are {}",
                count(rows.ids.len(), "row"),
                count(rows.announced.value, noun)
            );
            // The row that stands where the first missing one would.
            let near = without_row
                .and_then(|record| rows.offsets.get(record))
                .or(rows.offsets.last());
            let draft = Draft::new(
                near.map_or(rows.announced.span, |&offset| places.id_at(offset)),
                message,
            )
            .amount(rows.missing());
            let label = |record: usize| {
                (
                    places.id_at(records.offsets[record]),
                    format!("{noun} {} has no row", records.ids[record]),
                )
            };
            draft
                .related_all(without_row.map(label))
                .help("restore the missing rows; readers take the lines that follow for them")
        });
    }
}

pub fn check_model(rows: &Records, places: &dyn Places, sink: &mut Sink) {
    if rows.certain() > 1 || rows.missing() > 0 {
        sink.report(syntax::COUNT_MISMATCH, || {
            let span = rows
                .offsets
                .get(1)
                .map_or(rows.announced.span, |&offset| places.id_at(offset));
            Draft::new(
                span,
                format!(
                    "the model data have {}, but need 1",
                    count(rows.ids.len(), "row")
                ),
            )
            .help("write one row: an id and every value")
        });
    }
}

pub fn report_ownerless(rows: &Records, places: &dyn Places, sink: &mut Sink) {
    if let Some(&first) = rows.offsets.first() {
        sink.report(file::NOT_CHECKED, || {
            Draft::new(
                places.id_at(first),
                "the file has cell data but no cells, so their rows were not matched to any",
            )
            .help("write the cells too, unless the file is meant to be partial")
        });
    }
}
