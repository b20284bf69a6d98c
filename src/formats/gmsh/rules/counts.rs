//! The counts of nodes and elements before version 4, which no other count bears out.

use crate::finding::Sink;
use crate::formats::gmsh::model::{Miscount, Model, Owner};
use crate::mesh::{Health, Kind, Mesh};
use crate::reading::count::miscount;
use crate::rules::syntax::COUNT_MISMATCH;

pub fn check(model: &Model, mesh: &Mesh, sink: &mut Sink) {
    for wrong in &model.miscounts {
        sink.report(COUNT_MISMATCH, || {
            let (noun, found) = (wrong.owner.noun(), wrong.found as u64);
            miscount(
                &wrong.title,
                noun,
                wrong.announced,
                found,
                witness(model, mesh, wrong),
            )
        });
    }
}

/// What shows that the records are right and none is lost.
fn witness(model: &Model, mesh: &Mesh, wrong: &Miscount) -> Option<&'static str> {
    let tags = model.tags(wrong.owner);
    let is_read = !mesh.health[Kind::Cell].contains(&Health::Broken);
    let is_sequence = tags.len() == wrong.found && (1..).zip(tags).all(|(due, &tag)| due == tag);
    if !is_read || !is_sequence || tags.is_empty() {
        return None;
    }
    if wrong.found as u64 > wrong.announced.value {
        return Some("the tags count up without a gap");
    }
    // The last records may be lost without a gap.
    let mut data = model
        .data
        .iter()
        .filter(|data| data.owner == wrong.owner)
        .peekable();
    if data.peek().is_some() {
        return data
            .all(|data| data.rows.names == tags)
            .then_some("the data have a row for each, and no more");
    }
    let is_used = mesh
        .cells
        .items
        .iter()
        .any(|node| node.index() + 1 == tags.len());
    (wrong.owner == Owner::Node && is_used && !model.lacks_elements)
        .then_some("the tags have no gap, and the elements use the last node and none after it")
}
