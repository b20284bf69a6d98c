//! What each kind of record holds, and how its first fields give its length.

use super::flaws::Misprint;
use crate::mesh::Shape;
use crate::reading::Field;
use crate::reading::fields::NumberKind;
use crate::wording::count;

/// Each shape code's shape, its name in the format, and its number of parts unless it states that.
pub const SHAPES: [(Shape, &str, Option<usize>); 11] = [
    (Shape::Point, "point", Some(1)),
    (Shape::Segment, "segment", Some(2)),
    (Shape::Triangle, "triangle", Some(3)),
    (Shape::Quadrilateral, "rectangle", Some(4)),
    (Shape::Polygon, "polygon", None),
    (Shape::Tetrahedron, "tetrahedron", Some(4)),
    (Shape::Pyramid, "pyramid", Some(5)),
    (Shape::Prism, "prism", Some(5)),
    (Shape::Hexahedron, "brick", Some(6)),
    (Shape::Tetrabrick, "tetrabrick", Some(7)),
    (Shape::Polyhedron, "polyhedron", None),
];

/// A kind of record.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grammar {
    /// So many coordinates.
    Vertex(usize),
    Edge,
    Face,
    Element,
    /// A layout's polygon.
    Polygon,
    /// A cell file's block, with the number of splits along each axis.
    Block([usize; 3]),
    RecursiveCell,
    VariableCell,
    /// The values of a refined cell.
    Property,
}

/// Why the first fields of a record give no length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unknown {
    TooFew,
    /// The field at this position is no count, code or flag.
    BadField(usize),
}

impl Grammar {
    /// The most fields that are needed to tell a record's length.
    pub const LONGEST_HEAD: usize = 5;

    /// The number of fields of the record that starts with `head`.
    #[inline(always)]
    pub fn length(self, head: &[Field<'_>]) -> Result<usize, Unknown> {
        let at = |position: usize, least: i32, most: i32| {
            let field = head.get(position).ok_or(Unknown::TooFew)?;
            let fits = field.is_integer() && (least..=most).contains(&field.clipped());
            if fits {
                Ok(field.clipped() as usize)
            } else {
                Err(Unknown::BadField(position))
            }
        };
        Ok(match self {
            Self::Vertex(coordinates) => coordinates,
            Self::Edge => 2,
            Self::Face | Self::Polygon => 1 + at(0, 1, i32::MAX)?,
            Self::Element => match SHAPES[at(0, 0, 10)?].2 {
                Some(parts) => 1 + parts,
                None => 2 + at(1, 1, i32::MAX)?,
            },
            Self::Block(splits) => {
                let flag = at(0, 0, 7)?;
                let flagged = (0..3).filter(|axis| flag >> axis & 1 == 1);
                flagged
                    .fold(1_usize, |values, axis| values.saturating_mul(splits[axis]))
                    .saturating_add(1)
            }
            Self::RecursiveCell => {
                let is_even = at(0, 0, i32::MAX)? == at(1, 0, i32::MAX)?;
                3 + at(2, 0, i32::MAX)? * usize::from(!is_even)
            }
            Self::VariableCell => 5 + at(4, 0, i32::MAX)?,
            Self::Property => 2 + at(1, 0, i32::MAX)?,
        })
    }

    /// The first field of a record that is not the number expected.
    #[inline(always)]
    pub fn first_misprint<'a>(self, fields: impl Iterator<Item = Field<'a>>) -> Misprint {
        fields.enumerate().find_map(|(position, field)| {
            let place = [field.start as u32, field.span().end as u32];
            if position < self.integers() {
                (!field.is_integer()).then_some((place, NumberKind::Integer))
            } else {
                (!field.is_plainly_finite() && field.c_real().is_none())
                    .then_some((place, NumberKind::Real))
            }
        })
    }

    /// How many of the first fields are integers; the others are reals.
    #[inline]
    fn integers(self) -> usize {
        match self {
            Self::Vertex(_) => 0,
            Self::Block(_) => 1,
            Self::Property => 2,
            _ => usize::MAX,
        }
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Vertex(_) => "vertex",
            Self::Edge => "edge",
            Self::Face => "face",
            Self::Element => "element",
            Self::Polygon => "polygon",
            Self::Block(_) => "block",
            Self::RecursiveCell | Self::VariableCell => "tree entry",
            Self::Property => "property entry",
        }
    }

    /// What the field at `position` stands for.
    pub fn role(self, head: &[Field<'_>], position: usize) -> String {
        let role = match (self, position) {
            (Self::Vertex(_), 0..3) => {
                return format!("the {} coordinate", ["x", "y", "z"][position]);
            }
            (Self::Edge, 0) => "the first vertex",
            (Self::Edge, 1) => "the second vertex",
            (Self::Face, 0) => "the number of edges",
            (Self::Face, _) => "an edge",
            (Self::Polygon, 0) => "the number of vertices",
            (Self::Polygon, _) => "a vertex",
            (Self::Element, 0) => "the shape code",
            (Self::Element, _) => match shape_of(head) {
                Some((shape, _, None)) if position == 1 => {
                    return format!("the number of {}s", part_noun(shape));
                }
                Some((shape, ..)) => {
                    ["a vertex", "a vertex", "an edge", "a face"][usize::from(shape.dimension())]
                }
                None => "a part",
            },
            (Self::Block(_), 0) => "the flag",
            (Self::RecursiveCell, 0) => "the lowest level",
            (Self::RecursiveCell, 1) => "the highest level",
            (Self::VariableCell | Self::Property, 0) => "the cell",
            (Self::VariableCell, 1..4) => "a refinement",
            (Self::RecursiveCell, 2) | (Self::VariableCell, 4) => "the number of sub-elements",
            (Self::RecursiveCell | Self::VariableCell, _) => "a sub-element",
            (Self::Property, 1) => "the number of values",
            _ => "a value",
        };
        role.into()
    }

    /// For a record whose length is known: the fields before its list, what that lists, and what
    /// sets their number.
    pub fn list(self, head: &[Field<'_>]) -> (usize, &'static str, String) {
        let announced = || "it announces".to_owned();
        match self {
            Self::Vertex(dimension) => (
                0,
                "coordinate",
                format!("a vertex in {} has", count(dimension, "dimension")),
            ),
            Self::Edge => (0, "vertex", "an edge has".into()),
            Self::Face => (1, "edge", announced()),
            Self::Polygon => (1, "vertex", announced()),
            Self::Element => match shape_of(head) {
                Some((shape, name, Some(_))) => (
                    1,
                    part_noun(shape),
                    format!("a {name} (code {}) has", head[0].clipped()),
                ),
                Some((shape, _, None)) => (2, part_noun(shape), announced()),
                None => (1, "part", announced()),
            },
            Self::Block(_) => (
                1,
                "value",
                "its flag and the splits in `Info` call for".into(),
            ),
            Self::RecursiveCell => (3, "sub-element", "its levels and its count call for".into()),
            Self::VariableCell => (5, "sub-element", announced()),
            Self::Property => (2, "value", announced()),
        }
    }

    /// What the field at `position` may be, where that helps to give the length.
    pub fn allowed(self, position: usize) -> &'static str {
        match (self, position) {
            (Self::Element, 0) => "from 0 to 10",
            (Self::Block(_), _) => "from 0 to 7",
            (Self::Face | Self::Polygon | Self::Element, _) => "positive",
            _ => "0 or more",
        }
    }
}

fn shape_of(head: &[Field<'_>]) -> Option<(Shape, &'static str, Option<usize>)> {
    let code = head.first().filter(|code| code.is_integer())?;
    SHAPES.get(usize::try_from(code.clipped()).ok()?).copied()
}

fn part_noun(shape: Shape) -> &'static str {
    ["vertex", "vertex", "edge", "face"][usize::from(shape.dimension())]
}
