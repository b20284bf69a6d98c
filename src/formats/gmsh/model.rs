//! What a file holds for one mesh.

use std::mem::take;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::element_type::ElementType;
use crate::memory::Growing;
use crate::mesh::{Kind, Lists, Mesh, Point, Shape};
use crate::reading::binary::{ByteOrder, Scalar};
use crate::reading::{Count, Payload, Table};
use crate::source::Span;
use crate::wording::quote;

/// A number of lost records that explains any reference to nothing.
pub const UNKNOWN_LOSS: usize = i32::MAX as usize;

/// The versions that differ in their layout.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Version {
    #[default]
    V1,
    V20,
    /// Also 2.1.
    V22,
    V40,
    V41,
}

#[derive(Clone, Copy, Default)]
pub struct Layout {
    pub version: Version,
    /// The byte order and the type of sizes, in a binary file.
    pub binary: Option<(ByteOrder, Scalar)>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Owner {
    Node,
    Element,
}

#[derive(Default)]
pub struct Model {
    pub layout: Layout,
    /// How many meshes stand before this one in its file.
    pub position: usize,
    /// In version 4.1 the offsets are those of the coordinates.
    pub nodes: Table<Vec<Point>>,
    /// Where the tags of the nodes stand in version 4.1.
    pub node_tag_offsets: Vec<u32>,
    /// Until the rules resolve them, the parts of the cells are the tags of nodes.
    pub elements: Table<Cells>,
    pub has_nodes_section: bool,
    pub has_elements_section: bool,
    /// How many nodes are missing, by a fault that has its finding.
    pub lost_nodes: usize,
    pub lacks_elements: bool,
    /// The wrong counts before version 4, for which only the rules can find a witness.
    pub miscounts: Vec<Miscount>,
    pub names: Vec<GroupName>,
    pub entities: Entities,
    pub blocks: Vec<Block>,
    pub links: Vec<Link>,
    pub data: Vec<Data>,
}

#[derive(Default)]
pub struct Cells {
    pub nodes: Lists,
    pub shapes: Vec<Shape>,
    /// Each run with the offset of its first element.
    pub runs: Vec<(u32, Run)>,
}

/// What elements that follow each other have in common.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct Run {
    pub kind: ElementType,
    /// How many numbers of a record stand before its nodes.
    pub lead: u32,
    /// Before version 4; 0 for none.
    pub group: i32,
    pub entity: i32,
    pub is_partitioned: bool,
}

pub struct Miscount {
    pub owner: Owner,
    pub title: String,
    pub announced: Count,
    pub found: usize,
}

/// A number with its place.
pub type Tag = Count<i32>;

pub struct GroupName {
    /// `None` fits any.
    pub dimension: Option<u8>,
    pub tag: i32,
    pub name: String,
    pub record: Span,
}

#[derive(Default)]
pub struct Entities {
    pub list: Vec<Entity>,
    pub ghosts: Vec<i32>,
    pub has_section: bool,
    pub is_partitioned: bool,
    /// Whether a fault that has its finding may hide some.
    pub is_incomplete: bool,
}

/// A point, curve, surface or volume of the geometry.
#[derive(Default)]
pub struct Entity {
    pub dimension: u8,
    pub tag: Tag,
    pub record: Span,
    pub is_partition: bool,
    pub groups: Vec<Tag>,
    /// Signed tags of entities of the next lower dimension.
    pub bounds: Vec<Tag>,
}

/// The header of a block in version 4.
pub struct Block {
    pub owner: Owner,
    pub dimension: u8,
    pub entity: Tag,
}

/// The nodes of one entity, each with the node of another of which it is the image.
pub struct Link {
    pub record: Span,
    /// Sixteen numbers, row by row, or none.
    pub matrix: Vec<f64>,
    pub pairs: Vec<[Tag; 2]>,
}

pub struct Data {
    pub owner: Owner,
    /// Whether a row has values for each node of its element.
    pub is_per_node: bool,
    pub rows: Table<()>,
}

impl Owner {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Node => "node",
            Self::Element => "element",
        }
    }
}

impl Payload for Cells {
    fn append(&mut self, later: Self, _: usize) {
        self.nodes.append(&later.nodes);
        self.shapes.extend(later.shapes);
        self.runs.append_with_room(later.runs);
    }
}

impl Model {
    /// Moves the points, the cells and their health out.
    pub fn take_mesh(&mut self) -> Mesh {
        let mut mesh = Mesh {
            points: take(&mut self.nodes.payload),
            cells: take(&mut self.elements.payload.nodes),
            shapes: take(&mut self.elements.payload.shapes),
            ..Mesh::default()
        };
        mesh.health[Kind::Vertex] = take(&mut self.nodes.health);
        mesh.health[Kind::Cell] = take(&mut self.elements.health);
        mesh
    }

    pub fn tags(&self, owner: Owner) -> &[i32] {
        match owner {
            Owner::Node => &self.nodes.names,
            Owner::Element => &self.elements.names,
        }
    }

    /// The highest dimension of any element.
    pub fn dimension(&self) -> u8 {
        let runs = self.elements.payload.runs.iter();
        (runs.map(|(_, run)| run.kind.shape.dimension()).max()).unwrap_or(0)
    }

    pub fn name_of(&self, dimension: u8, group: u32) -> Option<&GroupName> {
        self.names.iter().find(|name| {
            name.dimension.is_none_or(|own| own == dimension) && name.tag.unsigned_abs() == group
        })
    }

    /// Each run with its elements.
    pub fn runs(&self) -> impl Iterator<Item = (Run, Range<usize>)> + Clone {
        let (runs, offsets) = (&self.elements.payload.runs, &self.elements.offsets);
        let ends = runs.iter().skip(1).map(|run| run.0).chain([u32::MAX]);
        let spans = runs.iter().zip(ends).scan(0, |start, (&(_, run), end)| {
            let length = offsets[*start..].partition_point(|&offset| offset < end);
            *start += length;
            Some((run, *start - length..*start))
        });
        spans.filter(|(_, cells)| !cells.is_empty())
    }

    pub fn run_of(&self, element: usize) -> Run {
        let (runs, offset) = (&self.elements.payload.runs, self.elements.offsets[element]);
        let before = &runs[..runs.partition_point(|run| run.0 <= offset)];
        before.last().map(|run| run.1).unwrap_or_default()
    }

    /// Whether the file may be one part of many.
    pub fn is_partitioned(&self) -> bool {
        let runs = &self.elements.payload.runs;
        self.entities.is_partitioned || runs.iter().any(|run| run.1.is_partitioned)
    }
}

impl GroupName {
    /// "group 2 (`steel`)"
    pub fn title(&self) -> String {
        format!("group {} ({})", self.tag, quote(&self.name))
    }
}

impl Entities {
    /// The first entity with each dimension and tag.
    pub fn by_tag(&self) -> FxHashMap<(u8, i32), &Entity> {
        let keyed = |entity: &Entity| (entity.dimension, entity.tag.value);
        (self.list.iter().rev().map(|entity| (keyed(entity), entity))).collect()
    }
}

impl Entity {
    /// "surface 4"
    pub fn title(&self) -> String {
        format!("{} {}", entity_noun(self.dimension), self.tag.value)
    }
}

pub fn entity_noun(dimension: u8) -> &'static str {
    ["point", "curve", "surface", "volume"][usize::from(dimension.min(3))]
}
