//! Goes through the sections of a file, and hands on each mesh when it is whole.
//!
//! Gmsh reads by counts and ignores the ends of lines. Here the markers bound a section of text,
//! and its lines are judged one by one if they are as many as its counts say. If not, it is tried
//! as a stream of numbers, as binary data always are, and only then are the counts doubted.

mod binary;
mod blocks;
mod data;
mod entities;
mod fault;
mod header;
mod lines;
mod lists;
mod markers;
mod names;
mod numbers;
mod periodic;
mod records;
mod rows;
mod sections;

use std::cell::OnceCell;
use std::ops::Range;

pub use header::is_binary;
pub use markers::outline;

use super::BROKEN_SECTION;
use super::model::{Model, Owner, UNKNOWN_LOSS, Version};
use crate::finding::{Draft, Sink, Stopped};
use crate::reading::Context;
use crate::rules::file;
use crate::source::Span;
use crate::source::lines::last_line;
use crate::wording::quote;
use fault::Fault;
use markers::{Kind, Marker};
use numbers::Text;

/// Takes each mesh with the bytes of its file.
pub type Visitor<'v> = dyn FnMut(Model, &[u8], &mut Context<'_>) + 'v;

struct Parser<'a, 'c> {
    bytes: &'a [u8],
    context: &'a mut Context<'c>,
    visit: &'a mut Visitor<'a>,
    /// Where the next section is looked for.
    at: usize,
    model: Model,
    /// Whether the version is known.
    has_layout: bool,
    /// Whether a section of elements or of data has been met.
    has_content: bool,
    /// Whether the rest is in a version that is not read.
    is_unchecked: bool,
    last_mesh_section: OnceCell<Option<Marker<'a>>>,
    /// How many more searches to the end of the file may fail, so that they take linear time.
    searches_left: usize,
}

struct Section<'a> {
    name: &'a [u8],
    marker: Span,
    /// Binary data run on to the end of the file.
    body: Range<usize>,
    /// Whether the file ends within the text.
    is_open: bool,
}

pub fn parse<'a>(
    bytes: &'a [u8],
    context: &'a mut Context<'_>,
    visit: &'a mut Visitor<'a>,
) -> Result<(), Stopped> {
    let mut parser = Parser {
        bytes,
        context,
        visit,
        at: 0,
        model: Model::default(),
        has_layout: false,
        has_content: false,
        is_unchecked: false,
        last_mesh_section: OnceCell::new(),
        searches_left: 64,
    };
    parser.settle_headerless()?;
    while !parser.is_unchecked && parser.next_section()? {}
    parser.report_if_empty();
    parser.finish_mesh()
}

impl<'a> Parser<'a, '_> {
    /// A cut between two sections leaves such a file. Even of an empty model, Gmsh writes nodes
    /// or entities.
    fn report_if_empty(&mut self) {
        let is_empty = !self.has_content && !self.model.has_nodes_section;
        if is_empty && self.sink().is_empty() && !self.model.entities.has_section {
            let end = last_line(self.bytes);
            self.sink().report(file::EMPTY, || {
                Draft::new(end, "the file ends before any nodes, elements or data")
                    .help("if the rest is lost, copy or write the file again")
            });
        }
    }

    fn sink(&mut self) -> &mut Sink {
        &mut self.context.sink
    }

    fn version(&self) -> Version {
        self.model.layout.version
    }

    /// The kind of a section, if this version has it.
    fn kind_of(&self, name: &[u8]) -> Kind {
        match (Kind::of(name), self.version() >= Version::V40) {
            (Kind::Entities | Kind::PartitionedEntities, false) => Kind::Unknown,
            (Kind::ParametricNodes, true) => Kind::Unknown,
            (kind, _) if kind == Kind::Header || kind.is_mesh() || self.has_layout => kind,
            _ => Kind::Unknown,
        }
    }

    fn read(&mut self, kind: Kind, section: &Section<'a>) -> Result<(), Stopped> {
        let model = &self.model;
        let starts_mesh = match kind {
            Kind::Header => self.has_layout,
            Kind::Nodes | Kind::ParametricNodes => model.has_nodes_section,
            Kind::Names => model.has_nodes_section && !model.names.is_empty(),
            Kind::Entities => model.has_nodes_section && model.entities.has_section,
            _ => false,
        };
        if starts_mesh {
            self.finish_mesh()?;
        }
        self.has_content |= matches!(
            kind,
            Kind::Elements | Kind::NodeData | Kind::ElementData | Kind::ElementNodeData
        );
        let owner = match kind {
            Kind::Header => return self.read_header(section),
            Kind::Names => return self.read_names(section),
            Kind::Entities => return self.read_entities(section, false),
            Kind::PartitionedEntities => return self.read_entities(section, true),
            Kind::Periodic => return self.read_periodic(section),
            Kind::NodeData => return self.read_data(section, Owner::Node, false),
            Kind::ElementData => return self.read_data(section, Owner::Element, false),
            Kind::ElementNodeData => return self.read_data(section, Owner::Element, true),
            Kind::Unknown => return Ok(()),
            _ if !self.has_layout => return Err(self.missing_header(section.marker)),
            Kind::Nodes | Kind::ParametricNodes => Owner::Node,
            Kind::Elements => Owner::Element,
        };
        match owner {
            _ if self.version() >= Version::V40 => self.read_blocks(section, owner)?,
            Owner::Node => self.read_node_list(section, kind == Kind::ParametricNodes)?,
            Owner::Element => self.read_element_list(section)?,
        }
        self.model.has_nodes_section |= owner == Owner::Node;
        self.model.has_elements_section |= owner == Owner::Element;
        if !self.model.has_nodes_section && self.model.elements.len() > 0 {
            self.model.lost_nodes = UNKNOWN_LOSS;
            self.sink().report(BROKEN_SECTION, || {
                let message = format!("{} has no section of nodes before it", section.title());
                Draft::new(section.marker, message)
                    .help("restore `$Nodes`, or move it above the elements")
            });
        }
        Ok(())
    }

    fn finish_mesh(&mut self) -> Result<(), Stopped> {
        let next = Model {
            layout: self.model.layout,
            position: self.model.position + usize::from(self.model.nodes.len() > 0),
            ..Model::default()
        };
        let model = std::mem::replace(&mut self.model, next);
        self.context.admit_entities(model.nodes.len(), "node")?;
        (self.context).admit_entities(model.elements.len(), "element")?;
        (self.visit)(model, self.bytes, self.context);
        Ok(())
    }

    /// Reads text as a stream of numbers. Its findings count only if `read` takes all of them.
    fn try_stream<T>(
        &mut self,
        range: Range<usize>,
        read: impl FnOnce(&mut Text<'a>, &mut Sink) -> Result<T, Fault>,
    ) -> Result<T, Fault> {
        let (mut numbers, mut sink) = (Text::wrapped(self.bytes, range), self.sink().fork());
        let content = read(&mut numbers, &mut sink)?;
        numbers.finish()?;
        self.sink().absorb(sink);
        Ok(content)
    }

    /// Stops if the file ends in a section whose numbers have run out.
    fn require_uncut(&mut self, section: &Section<'_>, fault: Fault) -> Result<(), Stopped> {
        match fault.problem {
            fault::Problem::Short if section.is_open => Err(self.truncated(section)),
            _ => Ok(()),
        }
    }

    fn truncated(&mut self, section: &Section<'_>) -> Stopped {
        let end = self.bytes.len();
        let span = match self.model.layout.binary {
            Some(_) => (end - 1..end).into(),
            None => last_line(self.bytes),
        };
        let draft = Draft::new(span, format!("the file ends within {}", section.title()))
            .related_if(
                Some(section.marker).filter(|&marker| marker != span),
                "it starts here",
            )
            .help("the rest is lost; copy or write the file again");
        self.sink().stop(file::TRUNCATED, draft)
    }
}

impl Section<'_> {
    /// "`$Nodes`"
    fn title(&self) -> String {
        quote([b"$", self.name].concat())
    }
}
