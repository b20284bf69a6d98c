//! What the fields of each block's records stand for.

use crate::formats::standard::Block;

/// The fewest fields that a record with any content has.
pub fn least_fields(block: Block) -> usize {
    fixed_roles(block).len() + usize::from(block as usize > Block::Edge as usize)
}

/// The fields of a record before its list.
pub fn fixed_roles(block: Block) -> &'static [&'static str] {
    match block {
        Block::Vertex => &["name", "x coordinate", "y coordinate", "z coordinate"],
        Block::Edge => &["name", "type", "start vertex", "end vertex"],
        Block::Face => &["name", "geometry", "number of edges"],
        Block::Solid => &["name", "material", "number of faces"],
        Block::Region => &["name", "type", "number of solids"],
        Block::FaceGeometry => &["name", "type", "number of values"],
        _ => &["name", "number of values"],
    }
}

pub fn listed_noun(block: Block) -> &'static str {
    match block {
        Block::Face => "edge",
        Block::Solid => "face",
        Block::Region => "solid",
        _ => "value",
    }
}
