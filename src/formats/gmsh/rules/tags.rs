//! The tags of nodes and elements, and the elements and data rows that refer to them.

use rustc_hash::FxHashSet;

use crate::finding::{Draft, Sink};
use crate::formats::gmsh::model::{Model, Owner};
use crate::formats::gmsh::origin::Places;
use crate::formats::gmsh::{DANGLING_REFERENCE, REPEATED_TAG};
use crate::mesh::names::{NAMELESS, NameIndex};
use crate::mesh::{Health, Kind, Mesh, Origin};
use crate::parallel;
use crate::rules::names::numbering::{self, Shift};
use crate::rules::names::references::{self, Namespace};
use crate::rules::names::{DUPLICATE, OUT_OF_RANGE, UNDEFINED};

/// Resolves the nodes of the elements.
pub fn check_nodes(places: &Places<'_>, mesh: &mut Mesh, index: &mut NameIndex, sink: &mut Sink) {
    let model = places.model;
    let tag_span = |node: usize| places.tag(Owner::Node, node);
    index.repeats.retain(|&(first, later)| {
        let [first, later] = [first, later].map(|node| node as usize);
        let is_read = [first, later]
            .iter()
            .all(|&node| mesh.health[Kind::Vertex][node] == Health::Sound);
        let is_copy = is_read && mesh.points[first] == mesh.points[later];
        if is_copy {
            sink.report_once(REPEATED_TAG, "node", || {
                let message = format!(
                    "node {} is listed twice, at the same place",
                    model.nodes.names[later]
                );
                Draft::new(tag_span(later), message)
                    .related(tag_span(first), "first listed here")
                    .help("remove one of the two; some readers refuse a repeated tag")
            });
        }
        mesh.mark(Kind::Vertex.at(later), Health::Unmeasurable);
        is_read && !is_copy
    });
    // Elements that name it may mean either node.
    for (first, _) in index.repeated() {
        mesh.mark(Kind::Vertex.at(first), Health::Unmeasurable);
    }
    let unresolved = index.resolve(&mut mesh.cells.items);
    let owned = unresolved.in_lists(&mesh.cells);
    let health = &mut mesh.health[Kind::Cell];
    (owned.clone()).for_each(|(_, cell, _)| health[cell] = Health::Broken);
    // Where the tags start again, an element may mean the nodes of any part.
    if numbering::repeats(index, model.nodes.len()).any(|(_, is_in_run)| is_in_run) {
        health.fill(Health::Broken);
    }
    let shift = Shift::of(&model.nodes.names, &unresolved, &mesh.cells.items)
        .filter(|_| model.lost_nodes == 0);
    let namespace = Namespace {
        noun: Owner::Node.noun(),
        names: &model.nodes.names,
        index,
        lost: model.lost_nodes,
        name_span: &tag_span,
        surplus: &[],
    };
    let describe = |(cell, position): (u32, u32)| {
        let cell = Kind::Cell.at(cell as usize);
        (places.part(cell, position as usize), places.title(cell))
    };
    let dangling = owned.map(|(tag, cell, position)| (tag, (cell as u32, position as u32)));
    let is_shifted = |(tag, _): &(i32, _)| shift.is_some_and(|shift| shift.undefined == *tag);
    if let Some((shift, (_, user))) = shift.zip(dangling.clone().find(is_shifted)) {
        health.fill(Health::Broken);
        let users = (Owner::Element.noun(), health.len());
        shift.report(Owner::Node.noun(), users, describe(user), sink);
    }
    let (dangling, mut found) = (
        dangling.filter(|reference| !is_shifted(reference)),
        sink.fork(),
    );
    references::check(&namespace, dangling, describe, &mut found);
    advise_on_next_tag(places, &mut found);
    sink.absorb(found);
    let is_whole = model.has_nodes_section && model.lost_nodes == 0 && index.repeats.is_empty();
    check_rows(places, Owner::Node, is_whole.then_some(index), sink);
}

/// A reference one past the last node is the mark of a writer that adds 1 once too often.
fn advise_on_next_tag(places: &Places<'_>, sink: &mut Sink) {
    for draft in sink.drafts_mut(UNDEFINED) {
        let last = places
            .model
            .nodes
            .names
            .iter()
            .max()
            .map_or(0, |&last| i64::from(last));
        if draft.message.contains(&format!("node {},", last + 1)) {
            draft.help = Some(format!(
                "the last node is {last}, so this is one past it: a node is lost, or the writer \
                 has shifted the references by one"
            ));
        }
    }
}

/// `copies` are the elements that stand again for a second group.
pub fn check_elements(places: &Places<'_>, copies: &[usize], sink: &mut Sink) {
    let model = places.model;
    let (tags, index) = (&model.elements.names, NameIndex::of(&model.elements.names));
    let with_rows: FxHashSet<i32> = match index.repeats.is_empty() {
        true => FxHashSet::default(),
        false => rows_of(model, Owner::Element)
            .flat_map(|rows| &rows.names)
            .copied()
            .collect(),
    };
    for (first, later) in index
        .repeated()
        .filter(|(_, later)| copies.binary_search(later).is_err())
    {
        let describe = |consequence: &str| {
            let message = format!("two elements have the tag {}, {consequence}", tags[later]);
            Draft::new(places.tag(Owner::Element, later), message)
                .related(places.tag(Owner::Element, first), "first used here")
                .help("number all elements in one sequence, whatever their dimension")
        };
        if with_rows.contains(&tags[later]) {
            sink.report_habit(DUPLICATE, "element", || {
                describe("so their data cannot be told apart")
            });
        } else {
            sink.report_once(REPEATED_TAG, "element", || describe("so Gmsh may drop one"));
        }
    }
    let is_whole = model.has_elements_section && !model.lacks_elements && index.repeats.is_empty();
    check_rows(places, Owner::Element, is_whole.then_some(&index), sink);
}

fn rows_of(model: &Model, owner: Owner) -> impl Iterator<Item = &crate::reading::Table<()>> {
    let data = model.data.iter().filter(move |data| data.owner == owner);
    data.map(|data| &data.rows)
}

/// `index` is given where every record of the owner is known.
fn check_rows(places: &Places<'_>, owner: Owner, index: Option<&NameIndex>, sink: &mut Sink) {
    let (model, noun) = (places.model, owner.noun());
    if rows_of(model, owner).next().is_none() {
        return;
    }
    let index =
        index.filter(|_| !model.tags(owner).is_empty() && !model.tags(owner).contains(&NAMELESS));
    for rows in rows_of(model, owner) {
        let is_odd = |&row: &usize| match rows.names[row] {
            NAMELESS => false,
            tag => tag < 0 || index.is_some_and(|index| index.find(tag).is_none()),
        };
        for row in parallel::filter(rows.len(), is_odd) {
            let (tag, span) = (rows.names[row], || places.row_tag(rows.offsets[row]));
            if tag < 0 {
                sink.report_habit(OUT_OF_RANGE, "row", || {
                    Draft::new(span(), format!("a data row names {noun} {tag}, and Gmsh refuses a negative tag"))
                        .help("Gmsh writes -1 for what it does not save; put the whole model in groups, or remove such rows")
                });
            } else {
                sink.report_once(DANGLING_REFERENCE, "row", || {
                    Draft::new(span(), format!("a data row names {noun} {tag}, which is not defined"))
                        .help("correct the tag or remove the row; once there is any group, Gmsh saves only what is in one")
                });
            }
        }
    }
}
