//! Elements as the cells of a mesh, and the way back to their records.

use crate::formats::abaqus::element_type::ElementType;
use crate::formats::abaqus::model::{Block, Scope};
use crate::mesh::{Entity, Kind, Mesh, Origin};
use crate::source::{Span, number};

/// Some elements of a scope, in order. It is the [`Origin`] of their mesh.
pub struct Cells<'s, 'a> {
    pub scope: &'s Scope<'a>,
    /// The index of each; `None` if they are all there.
    pub elements: Option<Vec<u32>>,
}

impl<'s, 'a> Cells<'s, 'a> {
    #[inline]
    pub fn element(&self, cell: usize) -> usize {
        self.elements
            .as_ref()
            .map_or(cell, |elements| elements[cell] as usize)
    }

    /// The cell of an element, if it has one.
    pub fn cell(&self, element: u32) -> Option<u32> {
        let find = |elements: &Vec<u32>| Some(elements.binary_search(&element).ok()? as u32);
        self.elements.as_ref().map_or(Some(element), find)
    }

    pub fn block(&self, cell: usize) -> &'s Block<'a> {
        self.scope.elements.block_of(self.element(cell))
    }

    pub fn element_type(&self, cell: usize) -> ElementType {
        self.block(cell).element_type
    }

    /// Each block that has cells, with their range.
    pub fn blocks(&self) -> impl Iterator<Item = (&'s Block<'a>, std::ops::Range<usize>)> + Clone {
        let cell = |element: usize| match &self.elements {
            Some(elements) => elements.partition_point(|&other| (other as usize) < element),
            None => element,
        };
        let blocks = self.scope.elements.blocks.iter();
        let blocks =
            blocks.map(move |block| (block, cell(block.records.start)..cell(block.records.end)));
        blocks.filter(|(_, cells)| !cells.is_empty())
    }

    /// Some of these `cells` and of their `mesh`.
    pub fn select(&self, mesh: &Mesh, cells: &[usize]) -> (Self, Mesh) {
        let mut part = Mesh {
            space: mesh.space,
            points: mesh.points.clone(),
            ..Mesh::default()
        };
        part.health[Kind::Vertex] = mesh.health[Kind::Vertex].clone();
        for &cell in cells {
            part.cells.push(mesh.cells.get(cell).iter().copied());
            part.shapes.push(mesh.shapes[cell]);
            part.health[Kind::Cell].push(mesh.health[Kind::Cell][cell]);
        }
        let elements = Some(
            cells
                .iter()
                .map(|&cell| self.element(cell) as u32)
                .collect(),
        );
        (
            Self {
                scope: self.scope,
                elements,
            },
            part,
        )
    }
}

impl Origin for Cells<'_, '_> {
    fn noun(&self, kind: Kind) -> &'static str {
        if kind == Kind::Vertex {
            "node"
        } else {
            "element"
        }
    }

    fn name(&self, entity: Entity) -> String {
        match entity.kind {
            Kind::Vertex => self.scope.nodes.name(entity.index),
            _ => self.scope.elements.name(self.element(entity.index)),
        }
    }

    fn record(&self, entity: Entity) -> Span {
        match entity.kind {
            Kind::Vertex => self.scope.nodes.span(entity.index),
            _ => self.scope.elements.span(self.element(entity.index)),
        }
    }

    fn part(&self, entity: Entity, position: usize) -> Span {
        if entity.kind == Kind::Vertex {
            return self.scope.nodes.field(entity.index, 1 + position);
        }
        let position = self.element_type(entity.index).position_in_file(position);
        self.scope
            .elements
            .field(self.element(entity.index), 1 + position)
    }

    fn digits(&self) -> usize {
        let nodes = &self.scope.nodes;
        let coordinates =
            (0..nodes.table.names.len()).flat_map(|node| nodes.fields(node).skip(1).take(3));
        coordinates
            .map(|field| number::significant_digits(field.text))
            .max()
            .unwrap_or_default()
    }
}
