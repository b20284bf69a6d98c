//! From the fields of a record to the arrays of a mesh.

use super::bulk::{Content, Grammar, SHAPES};
use crate::mesh::{Lists, Part, Point, Shape};
use crate::reading::Field;
use crate::reading::plain::{Notation, PlainLine};

impl Content for Vec<Point> {
    #[inline]
    fn add(&mut self, fields: &[Field<'_>]) {
        let coordinate = |axis: usize| fields.get(axis).and_then(|field| field.c_real());
        self.push([0, 1, 2].map(|axis| coordinate(axis).unwrap_or_default()));
    }

    #[inline(always)]
    fn add_plain(&mut self, grammar: Grammar, line: &mut PlainLine<'_>) -> Option<()> {
        line.point(grammar.length(&[]).ok()?)
            .map(|point| self.push(point))
    }
}

impl Content for Vec<[Part; 2]> {
    #[inline]
    fn add(&mut self, fields: &[Field<'_>]) {
        self.push([part(&fields[0]), part(&fields[1])]);
    }

    #[inline(always)]
    fn add_plain(&mut self, _: Grammar, line: &mut PlainLine<'_>) -> Option<()> {
        let ends = [
            Part::signed(line.unsigned()?),
            Part::signed(line.unsigned()?),
        ];
        line.finish().map(|()| self.push(ends))
    }

    fn add_broken(&mut self) {
        self.push([Part::MISSING; 2]);
    }
}

/// The edges of each face, or the vertices of each polygon.
impl Content for Lists {
    #[inline]
    fn add(&mut self, fields: &[Field<'_>]) {
        self.push(fields[1..].iter().map(part));
    }

    #[inline(always)]
    fn add_plain(&mut self, _: Grammar, line: &mut PlainLine<'_>) -> Option<()> {
        let length = line.unsigned().filter(|&length| length > 0)?;
        line.list(length, Notation::SignedIndices, self)
    }
}

/// The elements.
impl Content for (Vec<Shape>, Lists) {
    #[inline]
    fn add(&mut self, fields: &[Field<'_>]) {
        let (shape, _, parts) = SHAPES[fields[0].clipped() as usize];
        self.0.push(shape);
        self.1.add(&fields[usize::from(parts.is_none())..]);
    }

    #[inline(always)]
    fn add_plain(&mut self, grammar: Grammar, line: &mut PlainLine<'_>) -> Option<()> {
        let &(shape, _, parts) = SHAPES.get(line.unsigned()? as usize)?;
        let added = match parts {
            Some(length) => line.list(length as i32, Notation::SignedIndices, &mut self.1),
            None => self.1.add_plain(grammar, line),
        };
        added.map(|()| self.0.push(shape))
    }
}

#[inline]
fn part(field: &Field<'_>) -> Part {
    Part::signed(field.clipped())
}
