//! The way back from a mesh to its file.

use super::{Entity, Kind, Part};
use crate::source::Span;

/// Tells rules what a file calls its entities and where they stand. It is asked only about
/// findings that are shown, so it may read a record again for each answer.
pub trait Origin: Sync {
    /// The file's word for a kind: "node", "solid", "element".
    fn noun(&self, kind: Kind) -> &'static str;

    /// The file's name or number for an entity.
    fn name(&self, entity: Entity) -> String;

    /// "face 5"
    fn title(&self, entity: Entity) -> String {
        format!("{} {}", self.noun(entity.kind), self.name(entity))
    }

    /// The record that defines an entity.
    fn record(&self, entity: Entity) -> Span;

    /// The token of an entity's part at `position`, or of a vertex's coordinate. Corners count in
    /// the order of `Shape`, whatever the file's is.
    fn part(&self, entity: Entity, _position: usize) -> Span {
        self.record(entity)
    }

    /// The bytes of a span, if fixes may move the tokens of parts within it.
    fn bytes(&self, _span: Span) -> Option<&[u8]> {
        None
    }

    /// The edit that turns a cell over, where moving the tokens of its parts is not enough.
    fn mirrored(&self, _cell: usize) -> Option<(Span, Vec<u8>)> {
        None
    }

    /// The most significant digits that any coordinate shows.
    fn digits(&self) -> usize;

    /// How the file writes a signed part, if it has signs.
    fn spell(&self, _part: Part) -> Option<String> {
        None
    }
}
