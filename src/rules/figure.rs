//! The figure of a finding about a mesh.

use super::Survey;
use crate::finding::Figure;
use crate::mesh::adjacency::Side;
use crate::mesh::{Entity, Point};

/// What a figure draws attention to.
#[derive(Clone, Copy, Debug)]
pub enum Highlight {
    /// A loose end, an edge of an open rim, a face whose sign is wrong.
    Entity(Entity),
    /// A side that cells overlap or crowd at, or an edge of a cell that lists corners.
    Side(Side),
    /// Where two edges cross.
    Place(Point),
}

/// What the figures of one mesh share.
#[derive(Default)]
pub struct Figures;

impl Survey<'_> {
    /// The figure of a fault in `subjects`, which may be broken, if figures are wanted.
    pub fn figure(
        &self,
        _subjects: impl IntoIterator<Item = Entity>,
        _highlights: impl IntoIterator<Item = Highlight>,
    ) -> Option<Figure> {
        None
    }
}
