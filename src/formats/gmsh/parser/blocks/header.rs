//! The line above all blocks of a section, and the header of each.

use crate::formats::gmsh::element_type::ElementType;
use crate::formats::gmsh::model::{Block, Owner, Tag, Version};
use crate::formats::gmsh::parser::fault::{Fault, Problem};
use crate::formats::gmsh::parser::numbers::{Numbers, Width};
use crate::formats::gmsh::parser::records::{Element, Node};
use crate::reading::Count;

/// Which section of which version is read.
#[derive(Clone, Copy)]
pub struct Grammar {
    pub owner: Owner,
    pub version: Version,
}

#[derive(Clone, Copy)]
pub struct Summary {
    pub blocks: Count,
    pub total: Count,
    /// The least and the greatest tag, in version 4.1.
    pub range: Option<[Count<i64>; 2]>,
}

#[derive(Clone, Copy)]
pub struct Header {
    pub dimension: Count<i64>,
    pub entity: Tag,
    /// The type of the elements, or whether the nodes are parametric.
    kind: Count<i64>,
    pub rows: Count,
}

/// The grammar of the records of a block.
#[derive(Clone, Copy)]
pub enum Content {
    Nodes(Node),
    Elements(Element),
}

fn placed(
    numbers: &mut impl Numbers,
    width: Width,
    role: &'static str,
) -> Result<Count<i64>, Fault> {
    let (value, span) = (numbers.integer(width, role)?, numbers.last());
    Ok(Count { value, span })
}

impl Grammar {
    /// Whether all tags of a block stand before all its coordinates.
    pub fn has_tags_apart(self) -> bool {
        self.owner == Owner::Node && self.version == Version::V41
    }

    pub fn summary(self, numbers: &mut impl Numbers) -> Result<Summary, Fault> {
        Ok(Summary {
            blocks: numbers.count(Width::Size, "the number of blocks")?,
            total: numbers.count(Width::Size, "the total")?,
            range: match self.version {
                Version::V41 => Some([
                    placed(numbers, Width::Size, "the least tag")?,
                    placed(numbers, Width::Size, "the greatest tag")?,
                ]),
                _ => None,
            },
        })
    }

    pub fn header(self, numbers: &mut impl Numbers) -> Result<Header, Fault> {
        let is_version_41 = self.version == Version::V41;
        let first = (!is_version_41)
            .then(|| placed(numbers, Width::Int, "the entity"))
            .transpose()?;
        let dimension = placed(numbers, Width::Int, "the dimension")?;
        let Count { value, span } =
            first.map_or_else(|| placed(numbers, Width::Int, "the entity"), Ok)?;
        let value = value.clamp(i32::MIN.into(), i32::MAX.into()) as i32;
        Ok(Header {
            dimension,
            entity: Tag { value, span },
            kind: placed(numbers, Width::Int, self.kind_role())?,
            rows: numbers.count(Width::Size, "the count")?,
        })
    }

    fn kind_role(self) -> &'static str {
        match self.owner {
            Owner::Node => "the parametric flag",
            Owner::Element => "the type",
        }
    }

    pub fn content(self, header: Header) -> Result<Content, Fault> {
        let (dimension, kind) = (header.dimension.value, header.kind.value);
        if !(0..=3).contains(&dimension) {
            return Err(Fault {
                problem: Problem::Invalid(dimension, "it must lie between 0 and 3"),
                span: header.dimension.span,
                role: "the dimension",
            });
        }
        let problem = match (self.owner, ElementType::of(kind)) {
            (Owner::Node, _) if matches!(kind, 0 | 1) => {
                return Ok(Content::Nodes(self.node((kind * dimension) as u8)));
            }
            (Owner::Node, _) => Problem::Invalid(kind, "it must be 0 or 1"),
            (_, Some(known)) if i64::from(known.shape.dimension()) == dimension => {
                return Ok(Content::Elements(self.element(known, header.entity.value)));
            }
            (_, Some(known)) => Problem::UnfitType(known, dimension),
            (_, None) => Problem::UnknownType(kind),
        };
        Err(Fault {
            problem,
            span: header.kind.span,
            role: self.kind_role(),
        })
    }

    /// Stands for the content of a block whose header is faulty or lost.
    pub fn unknown_content(self, header: Option<Header>) -> Content {
        let dimension = header.map_or(0, |header| header.dimension.value);
        match self.owner {
            Owner::Node => Content::Nodes(self.node(0)),
            Owner::Element => Content::Elements(self.element(ElementType::unknown(dimension), 0)),
        }
    }

    fn node(self, parameters: u8) -> Node {
        Node {
            has_tag: !self.has_tags_apart(),
            parameters: Some(parameters),
        }
    }

    fn element(self, kind: ElementType, entity: i32) -> Element {
        let width = match self.version {
            Version::V41 => Width::Size,
            _ => Width::Int,
        };
        Element::InBlock(kind, entity, width)
    }

    pub fn block(self, header: Header) -> Block {
        Block {
            owner: self.owner,
            dimension: header.dimension.value as u8,
            entity: header.entity,
        }
    }
}

impl Content {
    /// The number of fields in the last line of a block.
    pub fn width(self) -> usize {
        match self {
            Self::Nodes(node) => {
                3 + usize::from(node.has_tag) + usize::from(node.parameters.unwrap_or(0))
            }
            Self::Elements(Element::InBlock(kind, ..)) => 1 + usize::from(kind.nodes),
            Self::Elements(_) => 0,
        }
    }
}

impl Summary {
    pub fn has_wide_tags(self) -> bool {
        self.range
            .is_some_and(|[_, greatest]| greatest.value > i32::MAX.into())
    }
}
