//! The entities of version 4, and the blocks and other entities that refer to them.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::finding::{Draft, Sink};
use crate::formats::gmsh::model::{Model, Owner, entity_noun};
use crate::formats::gmsh::{DANGLING_REFERENCE, REPEATED_TAG};
use crate::mesh::names::NAMELESS;
use crate::rules::names::UNDEFINED;

/// Tells whether the entity of every element is known, and with it its groups.
pub fn check(model: &Model, sink: &mut Sink) -> bool {
    let entities = &model.entities;
    if entities.is_incomplete
        || entities
            .list
            .iter()
            .any(|entity| entity.tag.value == NAMELESS)
    {
        return false;
    }
    let mut seen = FxHashMap::default();
    for entity in &entities.list {
        let key = (entity.dimension, entity.tag.value, entity.is_partition);
        let first = *seen.entry(key).or_insert(entity.tag.span);
        if first != entity.tag.span {
            sink.report_once(REPEATED_TAG, "entity", || {
                Draft::new(
                    entity.tag.span,
                    format!("{} is listed twice", entity.title()),
                )
                .related(first, "first listed here")
                .help("give each entity of a dimension its own tag")
            });
        }
    }
    let mut known: FxHashSet<_> = seen
        .keys()
        .map(|&(dimension, tag, _)| (dimension, tag))
        .collect();
    for entity in &entities.list {
        let dimension = entity.dimension.saturating_sub(1);
        let bounds = entity.bounds.iter().filter(|bound| bound.value != NAMELESS);
        for bound in bounds.filter(|bound| !known.contains(&(dimension, bound.value.abs()))) {
            sink.report_once(DANGLING_REFERENCE, "bound", || {
                let (title, noun) = (entity.title(), entity_noun(dimension));
                Draft::new(
                    bound.span,
                    format!(
                        "{title} is bounded by {noun} {}, which is not listed",
                        bound.value.abs()
                    ),
                )
                .help(format!(
                    "list the {noun} in `$Entities`, or correct the tag"
                ))
            });
        }
    }
    if !model.has_nodes_section {
        return true;
    }
    let mut are_known = true;
    // Gmsh makes up the entity of a block of nodes, but not of elements.
    let blocks = |owner| {
        model
            .blocks
            .iter()
            .filter(move |block| block.owner == owner)
    };
    known.extend(blocks(Owner::Node).map(|block| (block.dimension, block.entity.value)));
    known.extend(
        (entities.ghosts.iter()).flat_map(|&ghost| (0..4).map(move |dimension| (dimension, ghost))),
    );
    for block in
        blocks(Owner::Element).filter(|block| known.insert((block.dimension, block.entity.value)))
    {
        let describe = || {
            let (noun, tag) = (entity_noun(block.dimension), block.entity.value);
            Draft::new(
                block.entity.span,
                format!("this block belongs to {noun} {tag}, which is not defined"),
            )
            .help(format!(
                "Gmsh refuses the file; list the {noun} in `$Entities`, or correct the tag"
            ))
        };
        are_known = false;
        match entities.has_section {
            true => sink.report(UNDEFINED, describe),
            false => sink.report_once(DANGLING_REFERENCE, "block", describe),
        }
    }
    are_known
}
