//! The ids of nodes and cells, and the cells and data rows that refer to them.

use rustc_hash::FxHashSet;

use super::{counts, rows};
use crate::finding::{Draft, Sink};
use crate::formats::ucd::{Model, Owner, Places, REPEATED_CELL_ID, Records};
use crate::mesh::names::{Dangling, NameIndex};
use crate::mesh::{Health, Kind, Lists, Mesh, Part};
use crate::rules::names::DUPLICATE;
use crate::rules::names::references::{self, Namespace};

/// More repeated cell ids than this are a writer's way of counting rather than slips.
const MOST_SLIPS: usize = 2;

#[derive(Clone, Copy)]
enum User {
    Cell { cell: u32, position: u32 },
    Row { offset: u32 },
}

/// Resolves the nodes of the cells.
pub fn check_nodes(model: &Model, mesh: &mut Mesh, places: &dyn Places, sink: &mut Sink) {
    let index = NameIndex::of(&model.nodes.ids);
    if !is_miscounted_by_copies(&model.nodes, &index) {
        counts::check(model, Owner::Node, &model.nodes, places, sink);
    }
    // Cells that name it may mean either node.
    for &(first, later) in &index.repeats {
        [first, later]
            .into_iter()
            .for_each(|node| mesh.mark(Kind::Vertex.at(node as usize), Health::Unmeasurable));
    }
    let unresolved = index.resolve(&mut mesh.cells.items);
    let owned = unresolved.in_lists(&mesh.cells);
    let health = &mut mesh.health[Kind::Cell];
    (owned.clone()).for_each(|(_, cell, _)| health[cell] = Health::Broken);
    if is_shifted(&model.nodes.ids, &unresolved, &mesh.cells) {
        health.fill(Health::Broken);
    }
    let dangling = owned.map(|(id, cell, position)| {
        let (cell, position) = (cell as u32, position as u32);
        (id, User::Cell { cell, position })
    });
    check_references(
        model,
        Owner::Node,
        &model.nodes,
        &index,
        dangling,
        places,
        sink,
    );
}

pub fn check_cells(model: &Model, mesh: &mut Mesh, places: &dyn Places, sink: &mut Sink) {
    // LaGriT can write cell data without the cells.
    if model.cells.ids.is_empty() && model.cells.announced.value == 0 {
        return model
            .rows(Owner::Cell)
            .for_each(|rows| rows::report_ownerless(rows, places, sink));
    }
    let (cells, index) = (&model.cells, NameIndex::of(&model.cells.ids));
    let is_copy = |&(first, later): &(u32, u32)| {
        mesh.cells.get(first as usize) == mesh.cells.get(later as usize)
    };
    let copies: Vec<_> = index.repeats.iter().copied().filter(is_copy).collect();
    let has_copies = is_miscounted_by_copies(cells, &index) && copies.len() == index.repeats.len();
    if !has_copies {
        counts::check(model, Owner::Cell, cells, places, sink);
    }
    // A line that stands twice is one fault, though it also makes the count wrong.
    if cells.ids.len() > cells.announced.value {
        copies
            .iter()
            .for_each(|&(_, copy)| mesh.mark(Kind::Cell.at(copy as usize), Health::Broken));
    }
    let has_data = model.rows(Owner::Cell).next().is_some();
    if let Some(&(first, later)) = index
        .repeats
        .first()
        .filter(|_| !has_copies && (!has_data || index.repeats.len() > MOST_SLIPS))
    {
        let (rule, consequence) = if has_data {
            (DUPLICATE, "so the cell data cannot be matched to the cells")
        } else {
            (
                REPEATED_CELL_ID,
                "which does no harm until cell data are added",
            )
        };
        sink.report_cases(rule, "cell id", index.repeats.len() as u64, || {
            let id_of = |cell: u32| places.id_at(cells.offsets[cell as usize]);
            Draft::new(
                id_of(later),
                format!(
                    "two cells have the id {}, {consequence}",
                    cells.ids[later as usize]
                ),
            )
            .related(id_of(first), "first used here")
            .help("number all cells in one sequence, boundary cells too")
        });
        model
            .rows(Owner::Cell)
            .for_each(|rows| rows::check_number(Owner::Cell, cells, rows, || None, places, sink));
        return;
    }
    check_references(
        model,
        Owner::Cell,
        cells,
        &index,
        std::iter::empty(),
        places,
        sink,
    );
}

/// Whether the only lines past the count are repeats, which are reported as such.
fn is_miscounted_by_copies(records: &Records, index: &NameIndex) -> bool {
    !index.repeats.is_empty() && records.ids.len() - index.repeats.len() == records.announced.value
}

/// Whether the cells count the nodes from 0 and the nodes themselves from 1, or the other way round.
/// Every cell then has the wrong corners.
fn is_shifted(ids: &[i32], dangling: &Dangling, cells: &Lists) -> bool {
    let (Some(&first), Some(&last)) = (ids.first(), ids.last()) else {
        return false;
    };
    let is_named = |id: i32| dangling.iter().any(|(_, other)| other == id);
    let is_unused = |node: usize| !cells.items.contains(&Part::new(node, false));
    first == 1 && is_named(0) && is_unused(ids.len() - 1)
        || first == 0 && is_named(last.wrapping_add(1)) && is_unused(0)
}

fn check_references(
    model: &Model,
    owner: Owner,
    records: &Records,
    index: &NameIndex,
    by_cells: impl Iterator<Item = (i32, User)> + Clone,
    places: &dyn Places,
    sink: &mut Sink,
) {
    let lost = records.announced.value.saturating_sub(records.ids.len());
    let (mut lost_ids, mut by_rows) = (FxHashSet::default(), Vec::new());
    for rows in model.rows(owner) {
        let unmatched = rows::check(owner, records, index, rows, places, sink);
        // Rows that bear out the header show which records are lost.
        if rows.ids.len() == records.announced.value && unmatched.len() == lost {
            lost_ids.extend(unmatched.iter().map(|(id, _)| *id));
        }
        by_rows.extend(unmatched);
    }
    let by_rows = by_rows
        .iter()
        .map(|&(id, offset)| (id, User::Row { offset }));
    let dangling = by_cells
        .chain(by_rows)
        .filter(|(id, _)| !lost_ids.contains(id));
    let namespace = Namespace {
        noun: owner.noun(),
        names: &records.ids,
        index,
        lost: lost.saturating_sub(lost_ids.len()),
        name_span: &|record| places.id_at(records.offsets[record]),
        surplus: &[],
    };
    let describe = |user: User| match user {
        User::Cell { cell, position } => {
            let cell = Kind::Cell.at(cell as usize);
            (
                places.part(cell, position as usize),
                format!("cell {}", places.name(cell)),
            )
        }
        User::Row { offset } => (places.id_at(offset), "a data row".into()),
    };
    references::check(&namespace, dangling, describe, sink);
}
