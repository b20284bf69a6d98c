//! The header's numbers of nodes and cells against the lines that follow.

use crate::finding::{Draft, Sink};
use crate::formats::ucd::{Model, Owner, Places, Records};
use crate::mesh::names::NAMELESS;
use crate::reading::count::rewritten;
use crate::wording::count;

pub fn check(model: &Model, owner: Owner, records: &Records, places: &dyn Places, sink: &mut Sink) {
    let (announced, found, noun) = (records.announced, records.ids.len(), owner.noun());
    if found <= announced.value && records.missing() == 0 {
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
                _ => rewritten(
                    draft.help(format!(
                        "write {found}, or remove the lines that are not meant to be read"
                    )),
                    announced.span,
                    found,
                ),
            };
        }
        if rows_agree == Some(true) {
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

/// The record after which ids that otherwise count up by one leave some out.
fn gap(ids: &[i32]) -> Option<usize> {
    let is_jump = |&record: &usize| ids[record].checked_add(1) != Some(ids[record + 1]);
    let mut jumps = (0..ids.len().saturating_sub(1)).filter(is_jump);
    jumps.next().filter(|&record| {
        ids[record] != NAMELESS && ids[record] < ids[record + 1] && jumps.next().is_none()
    })
}
