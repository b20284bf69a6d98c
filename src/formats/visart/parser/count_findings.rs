//! The findings about a group's counts, and which of them may be fixed.

use super::body::Body;
use super::flaw::amount;
use super::key::{COUNT_FIELD, RECORDS_FIELD, with_fix};
use super::layout::Layout;
use super::records::{Form, Halt, Records};
use super::values::Values;
use crate::finding::{Draft, Sink};
use crate::formats::visart;
use crate::formats::visart::model::{Data, Kind, Location, Number};
use crate::formats::visart::receiver::ExpectedCount;
use crate::rules::syntax;
use crate::wording::count;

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
        .amount(announced.value.abs_diff(body.records as i64))
        .related_all(
            body.next
                .map(|next| (next.span, "the next group starts here".into())),
        )
        .help(help)
}

pub fn report_stale_record_count(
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
pub fn mesh_mismatch(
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
pub fn wrong_formula(values: &Values<'_>, held: Option<Layout>, fits_mesh: bool) -> Draft {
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
