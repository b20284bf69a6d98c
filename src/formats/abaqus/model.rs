//! What a deck holds, together with the files that it includes.

use std::collections::{HashMap, HashSet};
use std::ops::Range;

use super::line::{KeywordLine, Stretch};
pub use super::records::{Block, Records};
use crate::mesh::{Lists, Point};
use crate::source::Span;
use crate::wording::quote;

/// The scope of all that stands outside parts and instances.
pub const MODEL: usize = 0;

/// What a name or number may stand for. Each kind has names of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Kind {
    Node,
    Element,
    NodeSet,
    ElementSet,
    Surface,
    Material,
    Part,
    Instance,
}

#[derive(Default)]
pub struct Deck<'a> {
    pub scopes: Vec<Scope<'a>>,
    /// The sets, surfaces, materials, parts and instances, each once.
    pub definitions: Vec<Definition<'a>>,
    /// The definition of each key, by its scope and kind.
    pub names: HashMap<(usize, Kind, String), usize>,
    /// The first and the later name of each material, part or instance that is given twice.
    pub repeats: Vec<(usize, Stretch<'a>)>,
    /// Every use of a name or number, but for the plain numbers in elements and sets.
    pub references: Vec<Reference<'a>>,
    pub assembly: Option<String>,
    /// The element and set lines that have too many entries, and whether each can be wrapped.
    pub wide_lines: Vec<(Stretch<'a>, bool)>,
    /// How the checked file ends its lines.
    pub line_end: &'static str,
    pub unbalanced: Vec<Unbalanced<'a>>,
    /// The keywords that are passed over.
    pub other_keywords: Vec<Stretch<'a>>,
    pub facts: Facts<'a>,
}

/// What decides how far a deck can be judged.
#[derive(Default)]
pub struct Facts<'a> {
    pub has_step: bool,
    pub has_section: bool,
    pub has_instances: bool,
    /// Whether contact, ties, equations or the like hold bodies together.
    pub has_joins: bool,
    /// Whether the solver meshes the model again, so that a poor mesh is its input.
    pub is_refined: bool,
    /// Whether values are given for integration points, whose order follows that of the nodes.
    pub has_point_values: bool,
    /// Whether a reported fault suggests that a keyword line is lost, and with it the name of a set.
    pub has_lost_keyword: bool,
    /// The kinds of which one is defined under a name that is not known yet.
    pub open_kinds: HashSet<Kind>,
    /// The first name of a file that could not be included.
    pub missing_include: Option<Span>,
    /// The first placeholder that another program fills in.
    pub template: Option<Stretch<'a>>,
    /// The first `<name>` that stands for a part of the mesh or for a name.
    pub parameter: Option<Stretch<'a>>,
    /// The first keyword that takes a part of the model from another analysis.
    pub import: Option<Stretch<'a>>,
    /// The first keyword that generates nodes or elements.
    pub generator: Option<Stretch<'a>>,
}

/// The model, a part or an instance, with its own numbers.
#[derive(Default)]
pub struct Scope<'a> {
    pub name: Option<Stretch<'a>>,
    pub is_part: bool,
    /// The `PART=` of an instance.
    pub part: Option<Stretch<'a>>,
    pub nodes: Records<'a, Vec<Point>>,
    /// Each lists the numbers of its nodes, in the order of the file.
    pub elements: Records<'a, Lists>,
    /// The first keyword that moves nodes away from their coordinates.
    pub moved_by: Option<Stretch<'a>>,
}

pub struct Definition<'a> {
    pub kind: Kind,
    pub scope: usize,
    /// The name where it is first given, and its line.
    pub name: Stretch<'a>,
    pub line: KeywordLine<'a>,
    /// How many references had been read by then.
    pub order: usize,
    /// What each keyword that names it puts into it.
    pub contents: Vec<(Stretch<'a>, Content<'a>)>,
}

pub enum Content<'a> {
    /// Some nodes or elements of the definition's scope, by index.
    Records(Range<usize>),
    Listed(Listing<'a>),
    /// What only the solver works out.
    Unknown,
    /// The scope of a part or an instance.
    Scope(usize),
}

/// The data lines of one `*NSET` or `*ELSET`.
#[derive(Default)]
pub struct Listing<'a> {
    pub data: Vec<Stretch<'a>>,
    pub instance: Option<Stretch<'a>>,
    pub numbers: Vec<i32>,
    /// First, last and step.
    pub ranges: Vec<[i32; 3]>,
    /// Its other entries, among the deck's references.
    pub references: Range<usize>,
}

#[derive(Clone, Copy)]
pub struct Reference<'a> {
    pub name: Stretch<'a>,
    /// What it may stand for, the likeliest first.
    pub kinds: &'static [Kind],
    pub role: Role,
    pub scope: usize,
    /// The `INSTANCE=` of its keyword line.
    pub instance: Option<Stretch<'a>>,
    /// The label after it, if that may name a face.
    pub label: Option<Stretch<'a>>,
}

/// What a reference is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    SetMember,
    SurfaceMember,
    Section {
        is_in_step: bool,
    },
    /// The elements of a rigid body or a user element's property, which need no section.
    Property,
    /// The same under a keyword that not every solver reads, so that the set need not exist.
    BareSection,
    Boundary,
    Load,
    ElementNode,
    /// A material, part or instance on a keyword line.
    Parameter,
    /// A name under a keyword that is not checked. The editor follows it all the same.
    Unchecked,
}

/// A part, instance or assembly that lacks its first or its last line.
#[derive(Clone, Copy)]
pub struct Unbalanced<'a> {
    pub line: KeywordLine<'a>,
    pub noun: &'static str,
    pub is_end: bool,
    /// The line before which an end was due.
    pub before: Option<KeywordLine<'a>>,
}

impl Kind {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Node => "node",
            Self::Element => "element",
            Self::NodeSet => "node set",
            Self::ElementSet => "element set",
            Self::Surface => "surface",
            Self::Material => "material",
            Self::Part => "part",
            Self::Instance => "instance",
        }
    }

    pub fn is_numbered(self) -> bool {
        self <= Self::Element
    }

    /// Whether all scopes share its names.
    pub fn is_global(self) -> bool {
        self >= Self::Material
    }

    /// What a set holds.
    pub fn member(self) -> Self {
        match self {
            Self::Node | Self::NodeSet => Self::Node,
            _ => Self::Element,
        }
    }

    /// What may stand where a member of this set is due.
    pub fn or_member(self) -> &'static [Self] {
        match self.member() {
            Self::Node => &[Self::NodeSet, Self::Node],
            _ => &[Self::ElementSet, Self::Element],
        }
    }
}

impl Scope<'_> {
    /// " in part `Bar`"; nothing for the model.
    pub fn within(&self) -> String {
        let noun = if self.is_part { "part" } else { "instance" };
        (self.name).map_or_else(String::new, |name| {
            format!(" in {noun} {}", quote(name.text))
        })
    }

    pub fn is_open(&self, kind: Kind) -> bool {
        match kind {
            Kind::Node => self.nodes.is_open,
            _ => self.elements.is_open,
        }
    }

    /// The record of a node or an element.
    pub fn span(&self, kind: Kind, index: usize) -> Span {
        match kind {
            Kind::Node => self.nodes.span(index),
            _ => self.elements.span(index),
        }
    }

    /// The number of each node or element.
    pub fn numbers(&self, kind: Kind) -> &[i32] {
        match kind {
            Kind::Node => &self.nodes.table.names,
            _ => &self.elements.table.names,
        }
    }
}

impl<'a> Reference<'a> {
    pub fn new(name: Stretch<'a>, kinds: &'static [Kind], role: Role, scope: usize) -> Self {
        Self {
            name,
            kinds,
            role,
            scope,
            instance: None,
            label: None,
        }
    }
}
