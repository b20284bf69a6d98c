//! Weighs a group's record count, its number of values, the mesh and the records against each
//! other, and gives at most one finding about them.

use std::ops::ControlFlow;

use super::body::Body;
use super::flaw::amount;
use super::key::{COUNT_FIELD, RECORDS_FIELD, with_fix};
use super::layout::Layout;
use super::mesh_mismatches::MeshMismatches;
use super::records::{Form, Halt, Records};
use super::values::{Values, mistyped};
use crate::finding::{Draft, Sink};
use crate::formats::visart;
use crate::formats::visart::model::{Data, Kind, Location, Number};
use crate::formats::visart::receiver::ExpectedCount;
use crate::rules::syntax;
use crate::wording::count;

/// What the counts of a group allow.
pub enum Counts {
    /// The values are as many as announced.
    AsAnnounced,
    /// The announced number is wrong, but the values can be read in this layout.
    Recounted(Layout),
    Unreadable,
}

pub fn compare(
    records: &mut dyn Records,
    values: &Values<'_>,
    expected: Option<&impl ExpectedCount>,
    mismatches: &mut MeshMismatches,
    sink: &mut Sink,
) -> Result<Counts, Halt> {
    let Values {
        group,
        layout,
        body,
        ..
    } = *values;
    let (due, found) = (layout.records(), body.records);
    let is_announced = group.records.value == found as i64;
    if let (Some(expected), Some(announced)) = (expected, group.count()) {
        if expected.count() != announced.value as u64 {
            let held = held(records, values)?;
            if expected.is_whole_mesh()
                && held.is_some_and(|held| held.lengths[0] == expected.count())
            {
                mismatches.confirm_mesh(sink);
            }
            mismatches.report(sink, || {
                mesh_mismatch(values, announced, expected, held.filter(|_| is_announced))
            });
            return Ok(held.map_or(Counts::Unreadable, Counts::Recounted));
        } else if expected.is_whole_mesh() {
            mismatches.confirm_mesh(sink);
        }
    }
    if found == due {
        if !is_announced {
            report_stale_record_count(records, values, sink)?;
        }
        return Ok(Counts::AsAnnounced);
    }
    if !is_announced {
        let mismatch = values
            .first_mismatch(records)?
            .map(|record| (record.span, "the first that does not fit its place".into()));
        let announced = if group.records.value == due as i64 {
            "announces"
        } else {
            "needs"
        };
        let message = format!("{group} {announced} {}", count(due, "record"));
        sink.report(syntax::COUNT_MISMATCH, || {
            wrong_record_count(message, group.records, body, layout.form).related_all(mismatch)
        });
        return Ok(Counts::Unreadable);
    }
    let held = held(records, values)?;
    let first_data = values.walk(records, 0, |_, record, _| Ok(ControlFlow::Break(*record)))?;
    let mistyped = first_data
        .map(|record| mistyped(records, &record, group, layout.of))
        .transpose()?
        .flatten();
    let counts = held
        .filter(|_| mistyped.is_none())
        .map_or(Counts::Unreadable, Counts::Recounted);
    sink.report(syntax::COUNT_MISMATCH, || {
        mistyped.unwrap_or_else(|| wrong_formula(values, held, expected.is_some()))
    });
    Ok(counts)
}

/// The finding for records that were lost or added. `start` says how many there should be.
pub fn wrong_record_count(start: String, announced: Number, body: &Body, form: Form) -> Draft {
    let follow = match body.records {
        0 => "none follows".into(),
        1 => "1 follows".into(),
        found => format!("{found} follow"),
    };
    let noun = form.noun();
    let help = if announced.value > body.records as i64 {
        format!("restore the missing {noun}s, or correct the counts")
    } else {
        format!(
            "remove the surplus {noun}s, restore the key record that they belong to, or correct the counts"
        )
    };
    Draft::new(announced.span, format!("{start}, but {follow}"))
        .related_all(
            body.next
                .map(|next| (next.span, "the next group starts here".into())),
        )
        .help(help)
}

fn report_stale_record_count(
    records: &mut dyn Records,
    values: &Values<'_>,
    sink: &mut Sink,
) -> Result<(), Halt> {
    let (group, due) = (values.group, values.layout.records());
    let is_whole = values.first_mismatch(records)?.is_none();
    let is_as_in_appendix = group.kind == Kind::Problem && group.records.value == 0;
    let rule = if is_as_in_appendix {
        visart::UNCOUNTED_TITLE
    } else {
        syntax::COUNT_MISMATCH
    };
    sink.report(rule, || {
        let message = format!(
            "{group} announces {}, but needs and has {due}",
            count(group.records.value, "record")
        );
        let may_be_right = may_count_lost_records(values);
        let condition = if may_be_right {
            " if no records were lost"
        } else {
            ""
        };
        let help = format!("write {due}{condition}; readers pass over a group by this count");
        let draft = Draft::new(group.records.span, message)
            .label(formula(values))
            .help(help);
        if is_whole && !may_be_right {
            with_fix(draft, group, RECORDS_FIELD, due)
        } else {
            draft
        }
    });
    Ok(())
}

/// Whether the record count would be right with more components, or with data where none are.
fn may_count_lost_records(values: &Values<'_>) -> bool {
    let (group, layout) = (values.group, values.layout);
    let lost = group.records.value.saturating_sub(layout.records() as i64);
    let has_no_data = matches!(group.kind, Kind::Origin | Kind::Problem | Kind::Cycle);
    let fills_components = |more: usize| {
        group.components().is_some()
            && layout.runs + more <= 3
            && lost as u64 == more as u64 * layout.records_of(0)
    };
    lost > 0 && !has_no_data && (layout.runs == 0 || fills_components(1) || fills_components(2))
}

/// The number of values disagrees with the mesh. `held` is given if the record count is right.
fn mesh_mismatch(
    values: &Values<'_>,
    announced: Number,
    expected: &impl ExpectedCount,
    held: Option<Layout>,
) -> Draft {
    let group = values.group;
    let is_stale = held.is_some_and(|held| held.lengths[0] == expected.count());
    let holds = if is_stale {
        format!(", and it holds {}", expected.count())
    } else {
        String::new()
    };
    let message = format!(
        "{group} announces {}, but {expected}{holds}",
        count(announced.value, "value")
    );
    let draft = Draft::new(announced.span, message).related_all(expected.sources());
    let location = expected.location_for(announced.value);
    // A greater number that fits another location may be the only trace of lost values.
    let may_be_right = location.is_some() && announced.value as u64 > expected.count();
    if is_stale && !may_be_right {
        return with_fix(
            draft.help(format!("write {}", expected.count())),
            group,
            COUNT_FIELD,
            expected.count(),
        );
    }
    draft.help(match location {
        Some(location) => format!(
            "{} would fit location {location}; otherwise write the values that are due",
            announced.value
        ),
        None => "write one value for each place, or correct the specification record".into(),
    })
}

/// The records are as many as announced, but the formula gives another number.
fn wrong_formula(values: &Values<'_>, held: Option<Layout>, fits_mesh: bool) -> Draft {
    let (group, due, found) = (values.group, values.layout.records(), values.body.records);
    if let (Some(announced), Some(held)) = (values.count, held) {
        let (length, held) = (count(announced.value, "value"), held.lengths[0]);
        if group.count().is_none() {
            return Draft::new(
                group.key,
                format!(
                    "{group} holds {}, but its reference group has {}",
                    count(held, "value"),
                    announced.value
                ),
            )
            .related(announced.span, format!("{length} announced here"))
            .help("write one value for each entry of the reference group");
        }
        let draft = Draft::new(
            announced.span,
            format!("{group} announces {length}, but holds {held}"),
        );
        let draft = draft.help(format!("if no value is missing or surplus, write {held}"));
        // The number is right if the mesh agrees, and may be if the surplus is further components.
        let are_components = [2, 3]
            .iter()
            .any(|runs| announced.value.saturating_mul(*runs) == held as i64);
        // A subgroup with a mistyped number has its location in this field.
        let is_location = Location::DISTINCT
            .iter()
            .any(|location| location.code() == announced.value);
        return if held as i64 > announced.value && !fits_mesh && !are_components && !is_location {
            with_fix(draft, group, COUNT_FIELD, held)
        } else {
            draft
        };
    }
    let help = match group.data() {
        Some(Data::Absent) => {
            "a negative data type says that there are no data records; write the type, or remove them"
        }
        _ => "correct the counts or the data type, or write the records that are due",
    };
    Draft::new(
        group.records.span,
        format!(
            "{group} announces and has {}, but needs {due}",
            count(found, "record")
        ),
    )
    .label(formula(values))
    .help(help)
}

/// What the records that are due consist of.
fn formula(values: &Values<'_>) -> String {
    let layout = values.layout;
    let specification = layout
        .has_specification
        .then(|| "1 for the specification".to_owned());
    let run = |run: usize| {
        format!(
            "{} for {}",
            layout.records_of(run),
            amount(layout.lengths[run], layout.of, Form::Formatted)
        )
    };
    let runs: Vec<String> = match (values.group.kind, layout.runs) {
        (Kind::Problem, _) => vec!["2 for the title".into()],
        (Kind::Geometry, runs) | (_, runs @ ..=1) => (0..runs).map(run).collect(),
        (_, runs) => vec![format!("{runs} × {}", run(0))],
    };
    specification
        .into_iter()
        .chain(runs)
        .collect::<Vec<_>>()
        .join(" + ")
}

/// The layout that the records have, if they make runs of one length.
fn held(records: &mut dyn Records, values: &Values<'_>) -> Result<Option<Layout>, Halt> {
    let Values { layout, body, .. } = *values;
    let data = body.records.saturating_sub(layout.has_specification.into());
    let last = body.last.and_then(|last| records.room(&last, layout.of));
    let (Some(last), Some(per_run @ 1..)) = (last, data.checked_div(layout.runs as u64)) else {
        return Ok(None);
    };
    let length = (per_run - 1)
        .saturating_mul(layout.form.per_record(layout.of))
        .saturating_add(last);
    let held = Layout {
        lengths: [length; 3],
        ..layout
    };
    let fits = length <= i32::MAX as u64
        && held.records() == body.records
        && Values {
            layout: held,
            ..*values
        }
        .first_mismatch(records)?
        .is_none();
    Ok(fits.then_some(held))
}
