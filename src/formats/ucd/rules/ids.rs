//! The ids of nodes and cells, and the cells and data rows that refer to them.

use rustc_hash::FxHashSet;

use super::{counts, rows};
use crate::finding::{Draft, Habit, Sink};
use crate::formats::ucd::{Model, Owner, Places, REPEATED_CELL_ID, Records};
use crate::mesh::names::NameIndex;
use crate::mesh::{Health, Kind, Mesh};
use crate::rules::names::DUPLICATE;
use crate::rules::names::numbering::{self, Shift};
use crate::rules::names::references::{self, Namespace};
use crate::source::Span;

#[derive(Clone, Copy)]
enum User {
    Cell { cell: u32, position: u32 },
    Row { offset: u32 },
}

impl User {
    /// The token that holds the id, and the title of its record.
    fn describe(self, places: &dyn Places) -> (Span, String) {
        match self {
            Self::Cell { cell, position } => {
                let cell = Kind::Cell.at(cell as usize);
                (
                    places.part(cell, position as usize),
                    format!("cell {}", places.name(cell)),
                )
            }
            Self::Row { offset } => (places.id_at(offset), "a data row".into()),
        }
    }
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
    // Where the ids start again, a cell may mean the nodes of any part.
    let runs =
        numbering::repeats(&index, model.nodes.ids.len()).filter(|(_, is_in_run)| *is_in_run);
    let ambiguous: FxHashSet<usize> = runs.map(|((first, _), _)| first).collect();
    for (cell, health) in health
        .iter_mut()
        .enumerate()
        .filter(|_| !ambiguous.is_empty())
    {
        if mesh
            .cells
            .get(cell)
            .iter()
            .any(|node| ambiguous.contains(&node.index()))
        {
            *health = Health::Broken;
        }
    }
    let dangling = owned.map(|(id, cell, position)| {
        let (cell, position) = (cell as u32, position as u32);
        (id, User::Cell { cell, position })
    });
    let shift = Shift::of(&model.nodes.ids, &unresolved, &mesh.cells.items)
        .filter(|_| model.nodes.missing() == 0);
    let is_shifted = |(id, _): &(i32, User)| shift.is_some_and(|shift| shift.undefined == *id);
    if let Some((shift, (_, user))) =
        shift.and_then(|shift| Some((shift, dangling.clone().find(is_shifted)?)))
    {
        health.fill(Health::Broken);
        shift.report("node", ("cell", health.len()), user.describe(places), sink);
    }
    let dangling = dangling.filter(|user| !is_shifted(user));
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
        .filter(|_| !has_copies && (!has_data || index.repeats.len() > Habit::MOST_SLIPS))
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
    references::check(&namespace, dangling, |user| user.describe(places), sink);
}
