//! From the fields of a record to the arrays of a mesh.

use super::bulk::{Content, Field, SHAPES};
use crate::mesh::{Lists, Part, Point, Shape};

/// The edges of each face, or the vertices of each polygon.
#[derive(Default)]
pub struct Counted(pub Lists);

#[derive(Default)]
pub struct Elements {
    pub shapes: Vec<Shape>,
    pub parts: Lists,
}

/// The index `-i-1` is part `i` reversed.
#[inline]
pub fn signed(index: i32) -> Part {
    Part::new((index ^ (index >> 31)) as usize, index < 0)
}

/// The inverse of [`signed`].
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
        self.push([signed(fields[0].value), signed(fields[1].value)]);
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
            .push(fields[1..].iter().map(|field| signed(field.value)));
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
                .map(|field| signed(field.value)),
        );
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
