//! The header's numbers of nodes and cells against the lines that follow.

use crate::finding::{Draft, Sink};
use crate::formats::ucd::{Model, Owner, Places, Records};
use crate::mesh::names::NAMELESS;
use crate::reading::count::rewritten;
use crate::wording::count;

pub fn check(model: &Model, owner: Owner, records: &Records, places: &dyn Places, sink: &mut Sink) {
    let (announced, found, noun) = (records.announced, records.ids.len(), owner.noun());
    if (found <= announced.value || records.certain() <= announced.value) && records.missing() == 0
    {
        return;
    }
    model.report_miscount(sink, || {
        let draft = Draft::new(
            announced.span,
            format!(
                "the header announces {}, but the file holds {found}",
                count(announced.value, noun)
            ),
        )
        .amount(announced.value.abs_diff(found));
        // With a damaged line among them, nobody knows how many records there are.
        let is_known = records.certain() == found && records.unreadable == 0;
        let rows_agree = model.rows(owner).next().map(|rows| rows.ids.len() == found);
        if let Some(&surplus) = records.offsets.get(announced.value) {
            let consequence = if owner == Owner::Node {
                "readers take this line for a cell"
            } else {
                "readers drop the cells from here on"
            };
            let draft = draft.related(places.id_at(surplus), consequence);
            return match rows_agree {
                Some(false) => draft.help(format!(
                    "remove the spare {noun} lines, or raise the count and give each a data row"
                )),
                _ if !is_known => draft.help("mend the damaged lines, and then correct the count"),
                _ => rewritten(
                    draft.help(format!(
                        "write {found}, or remove the lines that are not meant to be read"
                    )),
                    announced.span,
                    found,
                ),
            };
        }
        // A gap in the ids shows that a record was lost together with its row.
        if rows_agree == Some(true) && is_known && has_no_gap(&records.ids) {
            let rows = count(found, "row");
            let help = format!("the {noun} data have {rows} too, so the count is stale");
            return rewritten(draft.help(help), announced.span, found);
        }
        let place = match gap(&records.ids) {
            Some(after) => Some((
                after + 1,
                format!("the ids jump from {} to here", records.ids[after]),
            )),
            None => found
                .checked_sub(1)
                .map(|last| (last, format!("the last {noun}"))),
        };
        draft
            .related_all(
                place.map(|(record, label)| (places.id_at(records.offsets[record]), label)),
            )
            .help("restore the missing lines, or lower the count if none are lost")
    });
}

fn has_no_gap(ids: &[i32]) -> bool {
    let ends = ids.iter().min().zip(ids.iter().max());
    ends.is_some_and(|(&low, &high)| matches!(low, 0 | 1) && (high - low) as usize == ids.len() - 1)
}

/// The record after which ids that otherwise count up by one leave some out.
fn gap(ids: &[i32]) -> Option<usize> {
    let is_jump = |&record: &usize| ids[record].checked_add(1) != Some(ids[record + 1]);
    let mut jumps = (0..ids.len().saturating_sub(1)).filter(is_jump);
    jumps.next().filter(|&record| {
        ids[record] != NAMELESS && ids[record] < ids[record + 1] && jumps.next().is_none()
    })
}
