//! The lines that start and end sections.

use crate::reading::navigation::Section;
use crate::source::Span;
use crate::source::lines::next_line;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Header,
    Names,
    Entities,
    PartitionedEntities,
    Nodes,
    ParametricNodes,
    Elements,
    Periodic,
    NodeData,
    ElementData,
    ElementNodeData,
    Unknown,
}

/// A word that starts with `$`.
#[derive(Clone, Copy)]
pub struct Marker<'a> {
    /// Without the `$`.
    pub word: &'a [u8],
    pub start: usize,
}

impl Kind {
    pub fn of(name: &[u8]) -> Self {
        match name {
            b"MeshFormat" => Self::Header,
            b"PhysicalNames" => Self::Names,
            b"Entities" => Self::Entities,
            b"PartitionedEntities" => Self::PartitionedEntities,
            b"Nodes" | b"NOD" | b"NOE" => Self::Nodes,
            b"ParametricNodes" => Self::ParametricNodes,
            b"Elements" | b"ELM" => Self::Elements,
            b"Periodic" => Self::Periodic,
            b"NodeData" => Self::NodeData,
            b"ElementData" => Self::ElementData,
            b"ElementNodeData" => Self::ElementNodeData,
            _ => Self::Unknown,
        }
    }

    pub fn is_mesh(self) -> bool {
        matches!(self, Self::Nodes | Self::ParametricNodes | Self::Elements)
    }
}

impl<'a> Marker<'a> {
    /// The marker whose `$` stands at `start`.
    pub fn at(bytes: &'a [u8], start: usize) -> Self {
        const LONGEST: usize = 256;
        let rest = &bytes[start + 1..];
        let length = (rest.iter().take(LONGEST))
            .take_while(|&&byte| byte > b' ')
            .count();
        Self {
            word: &rest[..length],
            start,
        }
    }

    pub fn span(self) -> Span {
        (self.start..self.end()).into()
    }

    pub fn end(self) -> usize {
        self.start + 1 + self.word.len()
    }

    pub fn next_line(self, bytes: &[u8]) -> usize {
        next_line(bytes, self.start)
    }

    /// The name of the section that this marker ends.
    pub fn closes(self) -> Option<&'a [u8]> {
        (self.word.strip_prefix(b"End")).or_else(|| self.word.strip_prefix(b"END"))
    }

    /// Whether it is meant to end a section, however it is spelt.
    pub fn is_like_end(self) -> bool {
        (self.word.get(..3)).is_some_and(|start| start.eq_ignore_ascii_case(b"end"))
    }

    /// How many blanks stand before it, if nothing else does in its line.
    pub fn indent(self, bytes: &[u8]) -> Option<usize> {
        let before = &bytes[..self.start];
        let blanks = (before.iter().rev())
            .take_while(|byte| matches!(byte, b' ' | b'\t'))
            .count();
        matches!(before[..self.start - blanks], [] | [.., b'\n' | b'\r']).then_some(blanks)
    }
}

fn all(bytes: &[u8], from: usize) -> impl Iterator<Item = Marker<'_>> {
    memchr::memchr_iter(b'$', &bytes[from..]).map(move |at| Marker::at(bytes, from + at))
}

/// The next marker that starts a line, or that ends the section `open` wherever it stands.
pub fn next<'a>(bytes: &'a [u8], from: usize, open: Option<&[u8]>) -> Option<Marker<'a>> {
    all(bytes, from)
        .find(|marker| marker.indent(bytes).is_some() || open.is_some() && marker.closes() == open)
}

/// Each line that starts a section of this name.
pub fn starts_of<'a>(
    bytes: &'a [u8],
    from: usize,
    name: &'a str,
) -> impl Iterator<Item = Marker<'a>> {
    all(bytes, from)
        .filter(|marker| marker.word == name.as_bytes() && marker.indent(bytes).is_some())
}

/// The next end marker of a section, wherever it stands.
pub fn end_of<'a>(bytes: &'a [u8], from: usize, name: &[u8]) -> Option<Marker<'a>> {
    all(bytes, from).find(|marker| marker.closes() == Some(name))
}

/// The last line that starts nodes or elements.
pub fn last_mesh_section(bytes: &[u8]) -> Option<Marker<'_>> {
    let mut markers = memchr::memrchr_iter(b'$', bytes).map(|at| Marker::at(bytes, at));
    markers.find(|marker| Kind::of(marker.word).is_mesh() && marker.indent(bytes).is_some())
}

/// The sections of a text, each up to the next marker.
pub fn outline(text: &[u8]) -> Vec<Section> {
    let markers: Vec<_> = all(text, 0)
        .filter(|marker| marker.indent(text).is_some())
        .collect();
    let ends = (markers.iter().skip(1))
        .map(|next| {
            if next.is_like_end() {
                next.end()
            } else {
                next.start
            }
        })
        .chain([text.len()]);
    let section = |(marker, end): (&Marker<'_>, usize)| Section {
        title: crate::wording::shorten(marker.span().of(text)),
        heading: marker.span(),
        end: end as u64,
        children: Vec::new(),
    };
    let sections = markers
        .iter()
        .zip(ends)
        .filter(|(marker, _)| !marker.is_like_end());
    sections.map(section).collect()
}

/// The end marker that is due for a section.
pub fn end_word(name: &[u8]) -> String {
    let is_version_1 = matches!(name, b"NOD" | b"NOE" | b"ELM");
    let prefix = if is_version_1 { "$END" } else { "$End" };
    format!("{prefix}{}", crate::wording::shorten(name))
}
