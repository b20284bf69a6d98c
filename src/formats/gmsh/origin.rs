//! From nodes, elements and their numbers back to the text or the bytes.

use super::model::{Model, Owner, Version};
use crate::mesh::{Entity, Kind, Mesh, Origin, Shape};
use crate::reading::corner_order::position_in_file;
use crate::reading::origin::name_among;
use crate::reading::{Field, Fields};
use crate::source::{Span, number};

const TAG_BYTES: usize = 4;
const REAL_BYTES: usize = 8;

pub struct Places<'a> {
    pub bytes: &'a [u8],
    pub model: &'a Model,
    /// The significant digits of the coordinates of a binary file.
    binary_digits: usize,
}

impl<'a> Places<'a> {
    pub fn new(bytes: &'a [u8], model: &'a Model, mesh: &Mesh) -> Self {
        // Coordinates that have come through single precision keep its rounding.
        let is_single = |value: &f64| f64::from(*value as f32) == *value;
        let is_single =
            model.layout.binary.is_some() && mesh.points.as_flattened().iter().all(is_single);
        Self {
            bytes,
            model,
            binary_digits: if is_single { 7 } else { 16 },
        }
    }

    /// The tag of a node or an element.
    pub fn tag(&self, owner: Owner, index: usize) -> Span {
        let offsets = match owner {
            Owner::Node if self.is_version_41() => &self.model.node_tag_offsets,
            Owner::Node => &self.model.nodes.offsets,
            Owner::Element => &self.model.elements.offsets,
        };
        self.number(offsets[index], 0, self.tag_bytes())
    }

    /// The tag of the data row at an offset.
    pub fn row_tag(&self, offset: u32) -> Span {
        self.number(offset, 0, TAG_BYTES)
    }

    /// The node that an element lists at `position`, counted as in the file.
    fn listed_node(&self, element: usize, position: usize) -> Span {
        let lead = self.model.run_of(element).lead as usize;
        let offset = self.model.elements.offsets[element];
        self.number(offset, lead + position, self.tag_bytes())
    }

    /// The group of an element in a text file before version 4.
    pub fn group(&self, element: usize) -> Span {
        let position = 2 + usize::from(self.model.layout.version > Version::V1);
        self.number(self.model.elements.offsets[element], position, TAG_BYTES)
    }

    fn is_version_41(&self) -> bool {
        self.model.layout.version == Version::V41
    }

    fn tag_bytes(&self) -> usize {
        match self.model.layout.binary {
            Some((_, size)) if self.is_version_41() => size.size(),
            _ => TAG_BYTES,
        }
    }

    /// The fields from an offset on, across the ends of lines.
    fn fields(&self, offset: u32) -> impl Iterator<Item = Field<'a>> {
        let mut fields = Fields::new(self.bytes, offset as usize..self.bytes.len());
        std::iter::from_fn(move || fields.next().or_else(|| fields.next_record()))
    }

    /// The number at `position` of a record, in which each takes `width` bytes if it is binary.
    fn number(&self, offset: u32, position: usize, width: usize) -> Span {
        if self.model.layout.binary.is_some() {
            let start = offset as usize + position * width;
            return (start..start + width).into();
        }
        (self.fields(offset).nth(position)).map_or(Span::at(offset as usize), Field::span)
    }

    fn coordinate(&self, node: usize, axis: usize) -> Span {
        let (offset, lead) = (self.model.nodes.offsets[node], !self.is_version_41());
        match self.model.layout.binary {
            Some(_) => self.number(offset + 4 * u32::from(lead), axis, REAL_BYTES),
            None => self.number(offset, usize::from(lead) + axis, 0),
        }
    }

    /// Where a record starts, and whether its numbers are as many as they should be.
    fn start(&self, entity: Entity) -> (usize, bool) {
        let (nodes, elements) = (&self.model.nodes, &self.model.elements);
        match entity.kind {
            Kind::Vertex => (
                nodes.offsets[entity.index] as usize,
                nodes.names[entity.index] != crate::mesh::names::NAMELESS,
            ),
            _ => (
                elements.offsets[entity.index] as usize,
                self.model.run_of(entity.index).kind.nodes > 0,
            ),
        }
    }

    fn shape(&self, element: usize) -> Shape {
        self.model.run_of(element).kind.shape
    }
}

impl Origin for Places<'_> {
    fn noun(&self, kind: Kind) -> &'static str {
        match kind {
            Kind::Vertex => Owner::Node.noun(),
            _ => Owner::Element.noun(),
        }
    }

    fn name(&self, entity: Entity) -> String {
        match entity.kind {
            Kind::Vertex => name_among(&self.model.nodes.names, entity.index),
            _ => name_among(&self.model.elements.names, entity.index),
        }
    }

    fn record(&self, entity: Entity) -> Span {
        let (start, is_whole) = self.start(entity);
        let last = match entity.kind {
            _ if !is_whole && self.model.layout.binary.is_none() => {
                Fields::new(self.bytes, start..self.bytes.len()).span()
            }
            Kind::Vertex => self.coordinate(entity.index, 2),
            _ => {
                let nodes = self.model.run_of(entity.index).kind.nodes;
                self.listed_node(entity.index, nodes.saturating_sub(1).into())
            }
        };
        Span::at(start).to(last)
    }

    fn part(&self, entity: Entity, position: usize) -> Span {
        match entity.kind {
            Kind::Vertex => self.coordinate(entity.index, position),
            _ => {
                let position = position_in_file(self.shape(entity.index), position);
                self.listed_node(entity.index, position)
            }
        }
    }

    fn bytes(&self, span: Span) -> Option<&[u8]> {
        Some(span.of(self.bytes))
    }

    fn digits(&self) -> usize {
        if self.model.layout.binary.is_some() {
            return self.binary_digits;
        }
        let (offsets, lead) = (
            &self.model.nodes.offsets,
            usize::from(!self.is_version_41()),
        );
        let most = |nodes: std::ops::Range<usize>| {
            let fields = |&offset: &u32| self.fields(offset).skip(lead).take(3);
            let coordinates = offsets[nodes].iter().flat_map(fields);
            (coordinates.map(|field| number::significant_digits(field.text))).max()
        };
        let pieces = crate::parallel::map_ranges(offsets.len(), most);
        pieces.into_iter().flatten().max().unwrap_or_default()
    }
}
