//! `$MeshFormat`: the version, and whether the file is binary.

use super::markers::{self, Marker};
use super::{Parser, Section, blocks, lines};
use crate::finding::{Draft, Stopped};
use crate::formats::gmsh::BAD_HEADER;
use crate::formats::gmsh::model::{Layout, Version};
use crate::reading::Fields;
use crate::reading::binary::{ByteOrder, Scalar};
use crate::rules::{file, syntax};
use crate::source::Span;
use crate::source::lines::next_line;
use crate::source::number;
use crate::wording::quote;

const VERSION_LINE: &str =
    "write the version, 0 for text or 1 for binary, and the size of a number, as in `4.1 0 8`";

/// Whether any mesh of a file is binary.
pub fn is_binary(bytes: &[u8]) -> bool {
    markers::starts_of(bytes, 0, "MeshFormat")
        .any(|header| byte_order(bytes, header.next_line(bytes)).is_some())
}

/// What the integer 1 below the version line at `line` shows.
pub fn byte_order(bytes: &[u8], line: usize) -> Option<ByteOrder> {
    let flag = Fields::new(bytes, line..bytes.len()).nth(1)?;
    flag.integer().ok().filter(|&flag| flag != 0)?;
    match bytes[next_line(bytes, line)..] {
        [1, 0, 0, 0, ..] => Some(ByteOrder::Little),
        [0, 0, 0, 1, ..] => Some(ByteOrder::Big),
        _ => None,
    }
}

impl Parser<'_, '_> {
    /// Only version 1 has no header.
    pub(super) fn settle_headerless(&mut self) -> Result<(), Stopped> {
        let has = |name| markers::starts_of(self.bytes, 0, name).next().is_some();
        if has("MeshFormat") {
            return Ok(());
        }
        self.has_layout = ["NOD", "NOE", "ELM"].into_iter().any(has);
        if self.has_layout {
            return Ok(());
        }
        let first = Fields::new(self.bytes, 0..self.bytes.len())
            .before_records()
            .next_record();
        Err(self.missing_header(first.map(|field| field.span()).unwrap_or_default()))
    }

    pub(super) fn missing_header(&mut self, place: Span) -> Stopped {
        let draft = Draft::new(
            place,
            "`$MeshFormat` is missing, so the version is not known",
        )
        .help("start the file with `$MeshFormat`, a line such as `2.2 0 8`, and `$EndMeshFormat`");
        self.sink().stop(BAD_HEADER, draft)
    }

    pub(super) fn read_header(&mut self, section: &Section<'_>) -> Result<(), Stopped> {
        let bytes = self.bytes;
        let mut fields = Fields::new(bytes, section.body.clone()).before_records();
        let Some(first) = fields.next_record() else {
            if section.is_open {
                return Err(self.truncated(section));
            }
            let draft = Draft::new(section.marker, "`$MeshFormat` has no version line");
            return Err(self.sink().stop(BAD_HEADER, draft.help(VERSION_LINE)));
        };
        let line = lines::fields(bytes, first.start as u32).span();
        let numbers = (first.c_real(), fields.integer().ok(), fields.integer().ok());
        let (Some(number @ 1.0..), Some(flag), Some(size)) = numbers else {
            let draft = Draft::quoting(bytes, line, "is no version line");
            return Err(self.sink().stop(BAD_HEADER, draft.help(VERSION_LINE)));
        };
        let Some(version) = self.version_of(number, first.span())? else {
            self.is_unchecked = true;
            return Ok(());
        };
        let size = match size {
            4 if version == Version::V41 => Scalar::I32,
            _ if version != Version::V41 || size == 8 || flag == 0 => Scalar::I64,
            _ => {
                let draft = Draft::new(line, format!("sizes have 4 or 8 bytes, not {size}"));
                return Err(self.sink().stop(BAD_HEADER, draft.help(VERSION_LINE)));
            }
        };
        let binary = byte_order(bytes, section.body.start).map(|order| (order, size));
        (self.model.layout, self.has_layout) = (Layout { version, binary }, true);
        let below = next_line(bytes, first.start);
        if binary.is_some() {
            self.read_binary(section, below + 4, |_, _| Ok(()))?;
        } else if flag != 0 && section.is_open {
            return Err(self.truncated(section));
        } else if flag != 0 {
            let draft = Draft::new(
                line,
                "the header says that the file is binary, but text follows",
            )
            .help("write 0 as the second number, or write the file again");
            return Err(self.sink().stop(file::CORRUPT, draft));
        } else if let Some(spare) = fields.next_record() {
            self.report_stray(spare.start, "text stands below the version line");
        }
        self.check_layout(first.span())
    }

    /// Nothing for a version that is not checked.
    fn version_of(&mut self, number: f64, span: Span) -> Result<Option<Version>, Stopped> {
        let written = quote(span.of(self.bytes));
        let (version, known) = match number {
            ..=1.0 => (Version::V1, number),
            ..=2.0 => (Version::V20, 2.0),
            ..3.0 => (Version::V22, if number == 2.1 { number } else { 2.2 }),
            ..4.0 => {
                self.sink().report(file::NOT_CHECKED, || {
                    Draft::new(span, "version 3 of the format is not checked")
                        .help("save the mesh in version 4.1 or 2.2")
                });
                return Ok(None);
            }
            ..4.1 => (Version::V40, 4.0),
            ..5.0 => (Version::V41, 4.1),
            _ => {
                let draft = Draft::new(span, format!("the format has no version {written}"))
                    .help("the newest is 4.1; the version of the program does not belong here");
                return Err(self.sink().stop(BAD_HEADER, draft));
            }
        };
        if number != known {
            self.sink().report(syntax::UNKNOWN_VERSION, || {
                Draft::new(
                    span,
                    format!("version {written} is not known, and is read as {known:.1}"),
                )
                .help("the versions are 1, 2.0 to 2.2, 4.0 and 4.1")
            });
        }
        Ok(Some(version))
    }

    /// Stops if the nodes are laid out as in another version.
    fn check_layout(&mut self, version: Span) -> Result<(), Stopped> {
        let bytes = self.bytes;
        let is_next = |marker: &Marker<'_>| matches!(marker.word, b"Nodes" | b"MeshFormat");
        let mut markers = std::iter::successors(markers::next(bytes, self.at, None), |marker| {
            markers::next(bytes, marker.end(), None)
        });
        let Some(nodes) = markers
            .find(is_next)
            .filter(|marker| marker.word == b"Nodes")
        else {
            return Ok(());
        };
        let Some(found) = self.other_layout(nodes.next_line(bytes)) else {
            return Ok(());
        };
        let written = quote(version.of(bytes));
        let draft = Draft::new(version, format!("the header says {written}, but the nodes are laid out as in version {found}"))
            .related(nodes.span(), "the nodes start here")
            .help(format!("put version {found} back; to change it, save the mesh from Gmsh with `-format msh2` or `msh4`"));
        Err(self.sink().stop(BAD_HEADER, draft))
    }

    fn other_layout(&self, body: usize) -> Option<&'static str> {
        let (bytes, version) = (self.bytes, self.version());
        let mut first = Fields::new(bytes, body..bytes.len());
        if self.model.layout.binary.is_some() {
            // The counts of version 2 are text, and only version 4 has entities.
            let is_count = first.next().is_some_and(|field| field.is_digits());
            let has_entities = || markers::starts_of(bytes, 0, "Entities").next().is_some();
            return (version < Version::V40 && !is_count && has_entities()).then_some("4");
        }
        let (other, name) = match first.count() {
            1 if version >= Version::V40 => (Version::V22, "2.2"),
            2 if version != Version::V40 => (Version::V40, "4.0"),
            4 if version != Version::V41 => (Version::V41, "4.1"),
            _ => return None,
        };
        let end = markers::next(bytes, body, None).map_or(bytes.len(), |next| next.start);
        let starts = lines::starts(bytes, body..end);
        let fits = match (other, &starts[..]) {
            (Version::V22, [count, nodes @ ..]) => {
                let count = lines::fields(bytes, *count)
                    .next()
                    .and_then(|count| number::integer(count.text));
                count == Some(nodes.len() as i64)
                    && (nodes.iter().take(2)).all(|&node| lines::fields(bytes, node).count() == 4)
            }
            _ => blocks::are_nodes_of(other, bytes, &starts),
        };
        fits.then_some(name)
    }
}
