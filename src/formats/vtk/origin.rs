//! From the mesh of a piece back to its arrays.

use super::cell_type::Form;
use super::cells::{Cell, Cells};
use super::model::{Piece, ValueType};
use crate::mesh::{Entity, Kind, Origin, Shape};
use crate::reading::binary::Scalar;
use crate::source::{Span, number};

pub struct PieceOrigin<'a> {
    pub piece: &'a Piece<'a>,
    pub cells: &'a Cells<'a>,
    /// For each cell of the mesh, the file's cell and how many of its points a chain has passed.
    /// A cell of a lattice has its first point in the place of the latter. Empty where the mesh has
    /// just the cells of the file.
    pub sources: Vec<[u32; 2]>,
}

impl<'a> PieceOrigin<'a> {
    fn source(&self, cell: usize) -> [u32; 2] {
        self.sources.get(cell).copied().unwrap_or([cell as u32, 0])
    }

    pub fn cell(&self, index: usize) -> Option<Cell<'a>> {
        self.cells.get(self.source(index)[0] as usize)
    }

    pub fn point(&self, index: usize) -> Span {
        match &self.piece.points {
            Some(points) => points.span(3 * index).to(points.span(3 * index + 2)),
            None => self
                .piece
                .lattice
                .dimensions
                .map_or(self.piece.heading, |all| all.span),
        }
    }
}

impl Origin for PieceOrigin<'_> {
    fn noun(&self, kind: Kind) -> &'static str {
        if kind == Kind::Vertex {
            "point"
        } else {
            "cell"
        }
    }

    fn name(&self, entity: Entity) -> String {
        match entity.kind {
            Kind::Cell => self.source(entity.index)[0].to_string(),
            _ => entity.index.to_string(),
        }
    }

    fn title(&self, entity: Entity) -> String {
        let cell = (entity.kind == Kind::Cell)
            .then(|| self.cell(entity.index))
            .flatten();
        cell.map_or_else(
            || format!("{} {}", self.noun(entity.kind), self.name(entity)),
            |cell| cell.title(),
        )
    }

    fn record(&self, entity: Entity) -> Span {
        match entity.kind {
            Kind::Cell => (self.cell(entity.index)).map_or_else(
                || self.point(self.source(entity.index)[1] as usize),
                |cell| cell.span(),
            ),
            _ => self.point(entity.index),
        }
    }

    fn part(&self, entity: Entity, position: usize) -> Span {
        let token = || {
            if entity.kind == Kind::Vertex {
                return Some(
                    self.piece
                        .points
                        .as_ref()?
                        .span(3 * entity.index + position),
                );
            }
            let (cell, passed) = (
                self.cell(entity.index)?,
                self.source(entity.index)[1] as usize,
            );
            let kind = cell.kind().filter(|kind| kind.shape != Shape::Polyhedron)?;
            // Every other triangle of a strip is turned.
            let is_turned = kind.form == Form::Chain
                && kind.shape == Shape::Triangle
                && passed % 2 == 1
                && position < 2;
            Some(cell.array.span(
                cell.range.start
                    + passed
                    + (kind.position_in_file(position) ^ usize::from(is_turned)),
            ))
        };
        token().unwrap_or_else(|| self.record(entity))
    }

    fn bytes(&self, span: Span) -> Option<&[u8]> {
        Some(span.of(self.cells.lists.first()?.array.run()?.text))
    }

    fn digits(&self) -> usize {
        let points = self.piece.points.as_ref();
        let most =
            if points.is_some_and(|points| points.head.kind == ValueType::Number(Scalar::F32)) {
                7
            } else {
                17
            };
        let shown = points.and_then(|points| {
            points
                .run()?
                .words()
                .map(|word| number::significant_digits(word.text))
                .max()
        });
        shown.map_or(most, |shown| shown.min(most))
    }
}
