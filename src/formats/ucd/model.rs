//! What a UCD file, or the steps of one that share a geometry, hold besides the mesh.

use crate::finding::{Draft, Sink};
use crate::mesh::names::NAMELESS;
use crate::reading::Sparse;
use crate::rules::syntax;

/// Until the rules resolve them, the parts of the mesh's cells are the ids of nodes.
#[derive(Default)]
pub struct Model {
    pub nodes: Records,
    pub cells: Records,
    pub data: Vec<(Owner, Records)>,
    /// The pyramids in libMesh's spelling, which may also have its order of nodes.
    pub libmesh_pyramids: Sparse<()>,
    /// Whether the header has a field more or fewer, so that its counts may have slipped.
    pub has_odd_header: bool,
}

/// The lines of one section.
#[derive(Default)]
pub struct Records {
    pub ids: Vec<i32>,
    pub offsets: Vec<u32>,
    pub announced: Count,
    /// How many records may hide in lines that have been reported as unreadable.
    pub unreadable: usize,
}

pub type Count = crate::reading::Count<usize>;

/// What a data section gives values for, in the order of the file.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Owner {
    Node,
    Cell,
    Model,
}

impl Owner {
    pub const ALL: [Self; 3] = [Self::Node, Self::Cell, Self::Model];

    pub fn noun(self) -> &'static str {
        ["node", "cell", "model"][self as usize]
    }
}

impl Model {
    /// The nodes or the cells.
    pub fn records(&self, owner: Owner) -> Option<&Records> {
        match owner {
            Owner::Node => Some(&self.nodes),
            Owner::Cell => Some(&self.cells),
            Owner::Model => None,
        }
    }

    /// The rows of each data section of an owner.
    pub fn rows(&self, owner: Owner) -> impl Iterator<Item = &Records> + Clone {
        self.data
            .iter()
            .filter(move |(other, _)| *other == owner)
            .map(|(_, rows)| rows)
    }

    /// Reports a count of the header that is wrong. Where a field is lost or spare, all after it are.
    pub fn report_miscount(&self, sink: &mut Sink, build: impl FnOnce() -> Draft) {
        if self.has_odd_header {
            sink.report_once(syntax::COUNT_MISMATCH, "header", build);
        } else {
            sink.report(syntax::COUNT_MISMATCH, build);
        }
    }
}

impl Records {
    /// How many lines are surely records. One without an id has been reported, and may be stray.
    pub fn certain(&self) -> usize {
        self.ids.iter().filter(|&&id| id != NAMELESS).count()
    }

    /// How many announced records are neither there nor in an unreadable line.
    pub fn missing(&self) -> usize {
        self.announced
            .value
            .saturating_sub(self.ids.len() + self.unreadable)
    }
}
