//! From the fields of a record to the arrays of a mesh.

use super::bulk::{Content, Field, SHAPES};
use crate::mesh::{Lists, Part, Point, Shape};
use crate::reading::plain::{Notation, PlainLine};

/// The edges of each face, or the vertices of each polygon.
#[derive(Default)]
pub struct Counted(pub Lists);

#[derive(Default)]
pub struct Elements {
    pub shapes: Vec<Shape>,
    pub parts: Lists,
}

/// The inverse of [`Part::signed`].
pub fn written(part: Part) -> i32 {
    if part.is_reversed() {
        !(part.index() as i32)
    } else {
        part.index() as i32
    }
}

impl Content for Vec<Point> {
    #[inline]
    fn add(&mut self, text: &[u8], fields: &[Field]) {
        let coordinate = |axis: usize| {
            fields
                .get(axis)
                .and_then(|field| field.real(text))
                .unwrap_or_default()
        };
        self.push([0, 1, 2].map(coordinate));
    }

    fn add_broken(&mut self) {
        self.push(Point::default());
    }

    fn join(&mut self, later: Self) {
        self.extend(later);
    }
}

impl Content for Vec<[Part; 2]> {
    #[inline]
    fn add(&mut self, _: &[u8], fields: &[Field]) {
        self.push([Part::signed(fields[0].value), Part::signed(fields[1].value)]);
    }

    #[inline(always)]
    fn add_plain(&mut self, line: &mut PlainLine<'_>) -> Option<()> {
        let ends = [
            Part::signed(line.unsigned()?),
            Part::signed(line.unsigned()?),
        ];
        line.finish().map(|()| self.push(ends))
    }

    fn add_broken(&mut self) {
        self.push([Part::MISSING; 2]);
    }

    fn join(&mut self, later: Self) {
        self.extend(later);
    }
}

impl Content for Counted {
    #[inline]
    fn add(&mut self, _: &[u8], fields: &[Field]) {
        self.0
            .push(fields[1..].iter().map(|field| Part::signed(field.value)));
    }

    #[inline(always)]
    fn add_plain(&mut self, line: &mut PlainLine<'_>) -> Option<()> {
        add_plain_list(None, line, &mut self.0)
    }

    fn add_broken(&mut self) {
        self.0.close();
    }

    fn join(&mut self, later: Self) {
        self.0.append(&later.0);
    }
}

impl Content for Elements {
    #[inline]
    fn add(&mut self, _: &[u8], fields: &[Field]) {
        let (shape, _, parts) = SHAPES[fields[0].value as usize];
        self.shapes.push(shape);
        self.parts.push(
            fields[2 - usize::from(parts.is_some())..]
                .iter()
                .map(|field| Part::signed(field.value)),
        );
    }

    #[inline(always)]
    fn add_plain(&mut self, line: &mut PlainLine<'_>) -> Option<()> {
        let &(shape, _, parts) = SHAPES.get(line.unsigned()? as usize)?;
        add_plain_list(parts, line, &mut self.parts).map(|()| self.shapes.push(shape))
    }

    fn add_broken(&mut self) {
        self.shapes.push(Shape::Point);
        self.parts.close();
    }

    fn join(&mut self, later: Self) {
        self.shapes.extend(later.shapes);
        self.parts.append(&later.parts);
    }
}

/// Adds the parts that end a line, which states their number unless that is `known`.
#[inline(always)]
fn add_plain_list(known: Option<usize>, line: &mut PlainLine<'_>, lists: &mut Lists) -> Option<()> {
    let length = match known {
        Some(length) => length as i32,
        None => line.unsigned().filter(|&length| length > 0)?,
    };
    line.list(length, Notation::SignedIndices, lists)?;
    lists.close();
    Some(())
}
