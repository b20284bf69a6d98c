//! The grammars of the records that come in great numbers: nodes, elements and data rows.

use super::fault::{Fault, Problem};
use super::numbers::{Numbers, Stream, Width};
use crate::formats::gmsh::element_type::ElementType;
use crate::formats::gmsh::model::{Cells, Run};
use crate::memory::Growing;
use crate::mesh::{Health, Lists, Part, Point};
use crate::reading::{Payload, Table, corner_order};
use crate::wording::count;

pub trait Record: Copy + Send + Sync {
    /// What is read besides the tag. One is used again for record after record.
    type Content: Default;
    type Payload: Payload;

    const NOUN: &'static str;

    /// Sets the tag as soon as it is known.
    fn read(
        self,
        numbers: &mut impl Numbers,
        tag: &mut i32,
        content: &mut Self::Content,
    ) -> Result<(), Fault>;

    /// Adds a record that is sound, or else keeps its place.
    fn store(
        self,
        _: &mut Self::Content,
        _is_sound: bool,
        _offset: usize,
        _: &mut Self::Payload,
    ) -> Health {
        Health::Sound
    }

    /// So many records of `length` bytes at once, if they are binary and plainly sound.
    fn read_packed(
        self,
        _: &impl Stream,
        _count: usize,
        _length: usize,
    ) -> Option<Table<Self::Payload>> {
        None
    }

    /// The fields that are due: "4: a tag and three coordinates".
    fn due(self, content: &Self::Content) -> String;
}

/// The tag of a node in version 4.1, which stands apart from its coordinates.
#[derive(Clone, Copy)]
pub struct NodeTag;

#[derive(Clone, Copy)]
pub struct Node {
    pub has_tag: bool,
    /// How many parametric coordinates follow. `None` where each node names its entity first.
    pub parameters: Option<u8>,
}

#[derive(Clone, Copy)]
pub enum Element {
    Version1,
    Version2,
    /// After a header that gives the type and the number of tags, in binary version 2.
    InRun(ElementType, u64),
    /// After a header that gives the type and the entity.
    InBlock(ElementType, i32, Width),
}

#[derive(Clone, Copy)]
pub struct Row {
    pub components: u64,
    pub is_per_node: bool,
}

impl Record for NodeTag {
    type Content = ();
    type Payload = ();

    const NOUN: &'static str = "node";

    #[inline(always)]
    fn read(self, numbers: &mut impl Numbers, tag: &mut i32, (): &mut ()) -> Result<(), Fault> {
        numbers.tag(Width::Size, "the tag").map(|read| *tag = read)
    }

    fn due(self, (): &()) -> String {
        "only its tag: the coordinates follow after all tags of the block".into()
    }
}

impl Record for Node {
    /// The point, and how many fields follow it.
    type Content = (Point, u8);
    type Payload = Vec<Point>;

    const NOUN: &'static str = "node";

    #[inline(always)]
    fn read(
        self,
        numbers: &mut impl Numbers,
        tag: &mut i32,
        (point, further): &mut Self::Content,
    ) -> Result<(), Fault> {
        *further = self.parameters.unwrap_or(2);
        if self.has_tag {
            *tag = numbers.tag(Width::Int, "the tag")?;
        }
        *point = [
            numbers.real("the x coordinate")?,
            numbers.real("the y coordinate")?,
            numbers.real("the z coordinate")?,
        ];
        let parameters = match self.parameters {
            Some(parameters) => parameters,
            None => {
                let dimension = numbers.integer(Width::Int, "the dimension")?;
                numbers.tag(Width::Int, "the entity")?;
                *further += u8::from(dimension == 1) + 2 * u8::from(dimension == 2);
                *further - 2
            }
        };
        (0..parameters).try_for_each(|_| numbers.real("a parametric coordinate").map(drop))
    }

    #[inline(always)]
    fn store(
        self,
        read: &mut Self::Content,
        is_sound: bool,
        _: usize,
        points: &mut Vec<Point>,
    ) -> Health {
        let (point, health) = match is_sound {
            true => (read.0, Health::Sound),
            false => (Point::default(), Health::Unmeasurable),
        };
        points.push_with_room(point);
        health
    }

    fn due(self, &(_, further): &Self::Content) -> String {
        let fields = u8::from(self.has_tag) + 3 + further;
        match (self.has_tag, further) {
            (true, 0) => format!("{fields}: a tag and three coordinates"),
            (false, 0) => "three coordinates".into(),
            _ => format!("{fields}, with its parametric coordinates"),
        }
    }
}

/// Reads the number of an element's type.
#[inline(always)]
pub fn element_type(numbers: &mut impl Numbers) -> Result<ElementType, Fault> {
    let number = numbers.integer(Width::Int, "the type")?;
    ElementType::of(number).ok_or_else(|| numbers.fault(Problem::UnknownType(number), "the type"))
}

/// The tags of an element in version 2: its group, its entity, and then its partitions.
#[inline(always)]
fn read_tags(numbers: &mut impl Numbers, tags: u64, run: &mut Run) -> Result<(), Fault> {
    run.lead = run.lead.saturating_add(tags.try_into().unwrap_or(u32::MAX));
    for position in 0..tags {
        match position {
            0 => run.group = numbers.tag(Width::Int, "the group")?,
            1 => run.entity = numbers.tag(Width::Int, "the entity")?,
            _ => run.is_partitioned |= numbers.tag(Width::Int, "a tag")? != 0 && position == 2,
        }
    }
    Ok(())
}

fn health_of(kind: ElementType) -> Health {
    if kind.is_high_order() {
        Health::Unmeasurable
    } else {
        Health::Sound
    }
}

impl Record for Element {
    type Content = (Run, Vec<Part>);
    type Payload = Cells;

    const NOUN: &'static str = "element";

    #[inline(always)]
    fn read(
        self,
        numbers: &mut impl Numbers,
        tag: &mut i32,
        (run, nodes): &mut Self::Content,
    ) -> Result<(), Fault> {
        *run = Run::default();
        run.lead = 1;
        let width = match self {
            Self::InBlock(.., width) => width,
            _ => Width::Int,
        };
        *tag = numbers.tag(width, "the tag")?;
        match self {
            Self::InBlock(kind, entity, _) => (run.kind, run.entity) = (kind, entity),
            Self::InRun(kind, tags) => {
                run.kind = kind;
                read_tags(numbers, tags, run)?;
            }
            Self::Version2 => {
                (run.kind, run.lead) = (element_type(numbers)?, 3);
                let tags = numbers.count(Width::Int, "the number of tags")?;
                read_tags(numbers, tags.value, run)?;
            }
            Self::Version1 => {
                (run.kind, run.lead) = (element_type(numbers)?, 3);
                read_tags(numbers, 2, run)?;
                let role = "the number of nodes";
                let listed = numbers.integer(Width::Int, role)?;
                if listed != i64::from(run.kind.nodes) {
                    return Err(numbers.fault(Problem::UnfitNodeCount(run.kind, listed), role));
                }
            }
        }
        nodes.clear();
        for _ in 0..run.kind.nodes {
            nodes.push(Part::named(numbers.tag(width, "a node")?));
        }
        Ok(())
    }

    #[inline(always)]
    fn store(
        self,
        read: &mut Self::Content,
        is_sound: bool,
        offset: usize,
        cells: &mut Cells,
    ) -> Health {
        let (mut run, nodes) = (read.0, &mut read.1);
        if !is_sound {
            if let Self::InBlock(kind, entity, _) = self {
                (run.kind, run.entity) = (kind, entity);
            }
            run.kind.nodes = 0;
            nodes.clear();
        }
        corner_order::reorder(run.kind.shape, nodes);
        match **nodes {
            // The commonest length is copied without a call.
            [a, b, c, d] => cells.nodes.push([a, b, c, d]),
            _ => cells.nodes.push(nodes.iter().copied()),
        }
        cells.shapes.push(run.kind.shape);
        if cells.runs.last().is_none_or(|last| last.1 != run) {
            cells.runs.push_with_room((offset as u32, run));
        }
        if is_sound {
            health_of(run.kind)
        } else {
            Health::Broken
        }
    }

    fn read_packed(
        self,
        numbers: &impl Stream,
        count: usize,
        length: usize,
    ) -> Option<Table<Cells>> {
        let Self::InBlock(kind, entity, width) = self else {
            return None;
        };
        let (start, fields) = (numbers.offset(), 1 + kind.nodes as usize);
        let tags = numbers.tags_ahead(width, count * fields)?;
        let in_file = |node| 1 + corner_order::position_in_file(kind.shape, node);
        let run = Run {
            kind,
            entity,
            lead: 1,
            ..Run::default()
        };
        Some(Table {
            names: tags.iter().step_by(fields).copied().collect(),
            offsets: (0..count).map(|at| (start + at * length) as u32).collect(),
            health: vec![health_of(kind); count],
            payload: Cells {
                nodes: Lists::picked(&tags, fields, &Vec::from_iter((0..fields - 1).map(in_file))),
                shapes: vec![kind.shape; count],
                runs: vec![(start as u32, run)],
            },
        })
    }

    fn due(self, (run, _): &Self::Content) -> String {
        let (lead, kind) = (u64::from(run.lead), run.kind);
        let before = match self {
            _ if kind.nodes == 0 => return "a tag, a type, further tags and its nodes".into(),
            Self::Version1 => "its tag, type, group, entity, number of nodes".into(),
            Self::Version2 => format!("its tag, type, number of tags, {}", count(lead - 3, "tag")),
            _ => "its tag".into(),
        };
        let (fields, nodes) = (lead + u64::from(kind.nodes), count(kind.nodes, "node"));
        format!(
            "{fields}: {before} and the {nodes} of a {}",
            kind.shape.name()
        )
    }
}

impl Record for Row {
    /// The number of values.
    type Content = u64;
    type Payload = ();

    const NOUN: &'static str = "data row";

    #[inline(always)]
    fn read(
        self,
        numbers: &mut impl Numbers,
        tag: &mut i32,
        values: &mut u64,
    ) -> Result<(), Fault> {
        *values = self.components;
        *tag = numbers.tag(Width::Int, "the tag")?;
        if self.is_per_node {
            let nodes = numbers.count(Width::Int, "the number of nodes")?;
            *values = values.saturating_mul(nodes.value);
        }
        for _ in 0..*values {
            let value = numbers.real("a value")?;
            if !value.is_finite() {
                numbers.note(Problem::NotFinite(value), "a value");
            }
        }
        Ok(())
    }

    fn due(self, values: &u64) -> String {
        let nodes = if self.is_per_node {
            ", a number of nodes"
        } else {
            ""
        };
        format!("a tag{nodes} and {}", count(values, "value"))
    }
}
