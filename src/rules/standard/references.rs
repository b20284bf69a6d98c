//! The names of vertices, edges, faces, solids and regions, and every reference to them.

use crate::finding::Sink;
use crate::formats::standard::{Block, Locator};
use crate::mesh::names::{NAMELESS, NameIndex};
use crate::mesh::{Health, Kind, Lists, Mesh};
use crate::parallel;
use crate::rules::names::references::{self, Namespace};

/// A field that refers to a name.
#[derive(Clone, Copy)]
struct Mention {
    block: Block,
    record: u32,
    position: u32,
}

/// Turns the names in the mesh into indices, and returns the indices of faces and solids.
pub fn resolve(mesh: &mut Mesh, locator: &Locator<'_>, sink: &mut Sink) -> [NameIndex; 2] {
    let model = locator.model;
    let index = |block: Block| NameIndex::of(&model[block].names);
    let ((vertices, faces), (edges, solids)) = parallel::join(
        mesh.faces.len(),
        || (index(Block::Vertex), index(Block::Face)),
        || (index(Block::Edge), index(Block::Solid)),
    );

    let ends = vertices.resolve(mesh.edges.as_flattened_mut()).into_iter();
    let dangling = ends.map(|(item, name)| {
        (
            name,
            Mention {
                block: Block::Edge,
                record: item as u32 / 2,
                position: 2 + item as u32 % 2,
            },
        )
    });
    settle(
        Block::Vertex,
        &vertices,
        dangling.collect(),
        mesh,
        locator,
        sink,
    );
    settle(
        Block::Edge,
        &edges,
        resolve_lists(&edges, &mut mesh.faces, Block::Face),
        mesh,
        locator,
        sink,
    );

    let mut dangling = resolve_lists(&faces, &mut mesh.cells, Block::Solid);
    for block in [Block::Dirichlet, Block::Neumann] {
        let conditions = model[block]
            .names
            .iter()
            .zip(0..)
            .filter(|(name, _)| **name != NAMELESS && faces.find(**name).is_none());
        dangling.extend(conditions.map(|(name, record)| {
            (
                *name,
                Mention {
                    block,
                    record,
                    position: 0,
                },
            )
        }));
    }
    dangling.sort_by_key(|(_, mention)| model[mention.block].offsets[mention.record as usize]);
    settle(Block::Face, &faces, dangling, mesh, locator, sink);
    settle(
        Block::Solid,
        &solids,
        resolve_lists(&solids, &mut model.region_solids.clone(), Block::Region),
        mesh,
        locator,
        sink,
    );
    settle(
        Block::Region,
        &index(Block::Region),
        Vec::new(),
        mesh,
        locator,
        sink,
    );
    [faces, solids]
}

fn resolve_lists(index: &NameIndex, lists: &mut Lists, block: Block) -> Vec<(i32, Mention)> {
    let dangling = index.resolve(&mut lists.items);
    let mut owner = lists.owner_finder();
    let mention = |(record, position): (usize, usize)| Mention {
        block,
        record: record as u32,
        position: 3 + position as u32,
    };
    dangling
        .into_iter()
        .map(|(item, name)| (name, mention(owner(item))))
        .collect()
}

/// Reports the faults of one namespace, and marks the records that they leave in doubt.
fn settle(
    block: Block,
    index: &NameIndex,
    dangling: Vec<(i32, Mention)>,
    mesh: &mut Mesh,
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
    let describe = |Mention {
                        block,
                        record,
                        position,
                    }| {
        (
            locator.field(block, record as usize, position as usize),
            locator.title(block, record as usize),
        )
    };
    references::check(&space, &dangling, describe, sink);

    let repeated = index
        .repeats
        .iter()
        .flat_map(|&(first, later)| [(block, first), (block, later)]);
    for (block, record) in repeated.chain(
        dangling
            .iter()
            .map(|(_, mention)| (mention.block, mention.record)),
    ) {
        if let Some(kind) = Kind::ALL.get(block as usize) {
            mesh.mark(kind.at(record as usize), Health::Broken);
        }
    }
}
