//! The names of vertices, edges, faces, solids and regions, and every reference to them.

use crate::finding::Sink;
use crate::formats::standard::{Block, Locator, Model};
use crate::mesh::names::{Dangling, NAMELESS, NameIndex};
use crate::mesh::{Health, Kind, Lists, Mesh, Part, PerKind};
use crate::parallel;
use crate::reading::count::keep_higher_counts;
use crate::rules::names::numbering::Shift;
use crate::rules::names::references::{self, Namespace};

/// A field that refers to a name: its block, its record and its position.
type Mention = (Block, u32, u32);

/// Turns the names in the mesh into indices, and returns the indices of faces and solids.
pub fn resolve(mesh: &mut Mesh, locator: &Locator<'_>, sink: &mut Sink) -> [NameIndex; 2] {
    let model = locator.model;
    let index = |block: Block| NameIndex::of(&model[block].names);
    let ((vertices, faces), (edges, solids)) = parallel::join(
        mesh.faces.len(),
        || (index(Block::Vertex), index(Block::Face)),
        || (index(Block::Edge), index(Block::Solid)),
    );

    let health = &mut mesh.health;
    let mut first_shift = None;
    let mut shift = |block: Block, dangling: &Dangling, parts: &[Part]| {
        let records = &model[block];
        let own = Shift::of(&records.names, dangling, parts)
            .filter(|_| records.lost == 0 && records.surplus.is_empty());
        // A writer counts all kinds alike, so the first shift stands for the later ones.
        first_shift = first_shift.or(own.map(|shift| (block, shift)));
        first_shift
    };

    let ends = vertices.resolve(mesh.edges.as_flattened_mut());
    let by_edges = ends
        .iter()
        .map(|(item, name)| (name, mention(Block::Edge, item / 2, 2 + item % 2)));
    let shifted = shift(Block::Vertex, &ends, mesh.edges.as_flattened());
    settle(
        Block::Vertex,
        (&vertices, shifted),
        by_edges,
        health,
        locator,
        sink,
    );

    let dangling = edges.resolve(&mut mesh.faces.items);
    let by_faces = mentions(&dangling, &mesh.faces, Block::Face);
    let shifted = shift(Block::Edge, &dangling, &mesh.faces.items);
    settle(
        Block::Edge,
        (&edges, shifted),
        by_faces,
        health,
        locator,
        sink,
    );

    let dangling = faces.resolve(&mut mesh.cells.items);
    let [before, after] = mentions_by_conditions(model, &faces);
    let by_solids = mentions(&dangling, &mesh.cells, Block::Solid);
    let by_all = before.into_iter().chain(by_solids).chain(after);
    let shifted = shift(Block::Face, &dangling, &mesh.cells.items);
    settle(
        Block::Face,
        (&faces, shifted),
        by_all,
        health,
        locator,
        sink,
    );

    let mut members = model.region_solids.clone();
    let dangling = solids.resolve(&mut members.items);
    let by_regions = mentions(&dangling, &members, Block::Region);
    settle(
        Block::Solid,
        (&solids, shifted),
        by_regions,
        health,
        locator,
        sink,
    );

    let regions = index(Block::Region);
    settle(
        Block::Region,
        (&regions, None),
        std::iter::empty(),
        health,
        locator,
        sink,
    );
    [faces, solids]
}

fn mention(block: Block, record: usize, position: usize) -> Mention {
    (block, record as u32, position as u32)
}

/// The dangling names in the lists of a block, each with its field.
fn mentions(
    dangling: &Dangling,
    lists: &Lists,
    block: Block,
) -> impl Iterator<Item = (i32, Mention)> + Clone {
    let places = dangling.in_lists(lists);
    places.map(move |(name, record, position)| (name, mention(block, record, 3 + position)))
}

/// The undefined faces that have a boundary condition: those before the solids, and the others.
fn mentions_by_conditions(model: &Model, faces: &NameIndex) -> [Vec<(i32, Mention)>; 2] {
    let mut all = Vec::new();
    for block in [Block::Dirichlet, Block::Neumann] {
        let names = model[block].names.iter().copied().enumerate();
        let undefined = names.filter(|&(_, name)| name != NAMELESS && faces.find(name).is_none());
        all.extend(undefined.map(|(record, name)| (name, mention(block, record, 0))));
    }
    let offset = |&(_, (block, record, _)): &(i32, Mention)| model[block].offsets[record as usize];
    all.sort_by_key(offset);
    let first_solid = model[Block::Solid].offsets.first().copied();
    let after = all.split_off(all.partition_point(|mention| Some(offset(mention)) < first_solid));
    [all, after]
}

/// Reports the faults of one namespace, and marks the records that they leave in doubt.
fn settle(
    block: Block,
    (index, shift): (&NameIndex, Option<(Block, Shift)>),
    dangling: impl Iterator<Item = (i32, Mention)> + Clone,
    health: &mut PerKind<Vec<Health>>,
    locator: &Locator<'_>,
    sink: &mut Sink,
) {
    let records = &locator.model[block];
    let name_span = |record: usize| locator.field(block, record, 0);
    let space = Namespace {
        noun: block.noun(),
        names: &records.names,
        index,
        lost: records.lost,
        name_span: &name_span,
        surplus: &records.surplus,
    };
    let describe = |(block, record, position): Mention| {
        let field = locator.field(block, record as usize, position as usize);
        (field, locator.title(block, record as usize))
    };
    let is_shifted =
        |(name, _): &(i32, Mention)| shift.is_some_and(|(_, shift)| shift.undefined == *name);
    if let Some((_, shift)) = shift.filter(|(first, _)| *first == block)
        && let Some((_, first)) = dangling.clone().find(is_shifted)
    {
        let users = &mut health[Kind::ALL[block as usize + 1]];
        users.fill(Health::Broken);
        let noun = Block::ALL[block as usize + 1].noun();
        shift.report(block.noun(), (noun, users.len()), describe(first), sink);
    }
    // The header tells how many records a block may hide whose keyword is lost or misspelt.
    let maximum = (locator.model.maximum(block)).filter(|_| locator.model.has_unread_lines);
    let unread = maximum.map_or(0, |maximum| {
        (maximum.value as usize).saturating_sub(records.names.len())
    });
    let others = dangling.clone().filter(|user| !is_shifted(user));
    references::check_with_unread(&space, unread, others, describe, sink);
    if dangling.clone().any(|(name, _)| name != NAMELESS) {
        keep_higher_counts(
            locator.text,
            |count| records.wrong_counts.contains(&count),
            sink,
        );
    }

    let repeated = index
        .repeats
        .iter()
        .flat_map(|&(first, later)| [(block, first), (block, later)]);
    let users = dangling.map(|(_, (block, record, _))| (block, record));
    repeated.chain(users).for_each(|(block, record)| {
        if let Some(kind) = Kind::ALL.get(block as usize) {
            health.mark(kind.at(record as usize), Health::Broken);
        }
    });
}
