//! What a standard file holds besides its mesh.

use super::{Block, Parameter};
use crate::mesh::surface::Surface;
use crate::mesh::{Kind, Lists};
use crate::reading::{Count, Sparse, Table};
use crate::source::Span;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    V1_0,
    V2_0,
    #[default]
    V2_1,
}

/// Everything but the mesh. Until the rules resolve them, the parts here and there are names.
#[derive(Default)]
pub struct Model {
    pub version: Version,
    pub parameters: Vec<(Parameter, Count)>,
    /// The header's line and its maxima, unless it is faulty.
    pub header: Option<(Span, Vec<Count>)>,
    /// The names and places of the records of each block, in the order of [`Block::ALL`].
    pub records: [Records; 9],
    /// The face geometry of each face that has another than 1.
    pub face_geometries: Vec<(u32, i32)>,
    /// The material of each solid that has another than the one before it.
    pub solid_materials: Vec<(u32, i32)>,
    pub region_solids: Lists,
    /// The number of values of each material.
    pub material_lengths: Vec<usize>,
    pub geometries: Vec<Geometry>,
    /// The Dirichlet and the Neumann conditions.
    pub conditions: [Vec<Condition>; 2],
    /// Whether there are data lines under no known block, or past a block's count.
    pub has_unread_lines: bool,
}

/// All blocks of one kind.
#[derive(Default)]
pub struct Records {
    pub names: Vec<i32>,
    pub offsets: Vec<u32>,
    /// The keyword of the first block that holds or announces a record.
    pub keyword: Option<Span>,
    /// The count of each block that does not match its records.
    pub wrong_counts: Vec<Span>,
    /// How many records a reported count or cut says are missing.
    pub lost: usize,
    /// The lines past their blocks' counts.
    pub surplus: Vec<(i32, Span)>,
}

/// A face geometry.
#[derive(Clone, Copy, Default)]
pub struct Geometry {
    /// `None` if its type is unknown or its values are faulty.
    pub surface: Option<Surface>,
    pub length: usize,
}

/// The boundary condition on one face.
#[derive(Default)]
pub struct Condition {
    /// The line of each degree of freedom, and whether it fixes a value.
    pub freedoms: Vec<(Span, bool)>,
    pub length: usize,
}

/// The lists of faces, solids or regions, with the second fields that are worth keeping.
pub type Listing = (Lists, Sparse<i32>);

impl Model {
    /// The line that gives a parameter.
    pub fn stated(&self, parameter: Parameter) -> Option<Count> {
        self.parameters
            .iter()
            .find(|(other, _)| *other == parameter)
            .map(|(_, stated)| *stated)
    }

    /// The value of a parameter, given or by default.
    pub fn value(&self, parameter: Parameter) -> Option<u64> {
        self.stated(parameter)
            .map(|stated| stated.value)
            .or(parameter.default())
    }

    /// The header's maximum for a block, if it gives one.
    pub fn maximum(&self, block: Block) -> Option<Count> {
        self.header.as_ref()?.1.get(block as usize).copied()
    }

    /// Takes over the names and places of a table, and returns the rest.
    pub(super) fn adopt<P>(
        &mut self,
        block: Block,
        table: Table<P>,
    ) -> (Vec<crate::mesh::Health>, P) {
        (self[block].names, self[block].offsets) = (table.names, table.offsets);
        (table.health, table.payload)
    }
}

impl std::ops::Index<Block> for Model {
    type Output = Records;

    fn index(&self, block: Block) -> &Records {
        &self.records[block as usize]
    }
}

impl std::ops::IndexMut<Block> for Model {
    fn index_mut(&mut self, block: Block) -> &mut Records {
        &mut self.records[block as usize]
    }
}

impl From<Kind> for Block {
    fn from(kind: Kind) -> Self {
        Self::ALL[kind as usize]
    }
}
