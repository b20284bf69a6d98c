//! Weighs a group's record count, its number of values, the mesh and the records against each
//! other, and gives at most one finding about them.

use std::ops::ControlFlow;

use super::count_findings::{
    mesh_mismatch, report_stale_record_count, wrong_formula, wrong_record_count,
};
use super::layout::Layout;
use super::mesh_mismatches::MeshMismatches;
use super::records::{Halt, Records};
use super::values::{Values, mistyped};
use crate::finding::Sink;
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
