//! `$Periodic`: the links between entities whose meshes are images of each other.

use super::fault::{Fault, Problem, Subject};
use super::numbers::{Binary, Stream, Text, Width};
use super::{Parser, Section};
use crate::finding::{Draft, Sink, Stopped};
use crate::formats::gmsh::model::{Link, Version};
use crate::memory::Growing;
use crate::rules::syntax;
use crate::source::Span;

const MATRIX_ENTRIES: u64 = 16;

/// How a link announces its matrix before version 4.1.
trait Announces: Stream {
    /// Takes the announcement if there is one.
    fn has_matrix(&mut self) -> bool;
}

impl Announces for Text<'_> {
    fn has_matrix(&mut self) -> bool {
        self.next.is_some_and(|next| next.text == b"Affine") && self.field("").is_ok()
    }
}

impl Announces for Binary<'_> {
    fn has_matrix(&mut self) -> bool {
        let mut ahead = self.cursor;
        let is_negative = ahead
            .integer(crate::reading::binary::Scalar::I64)
            .is_some_and(|count| count < 0);
        if is_negative {
            self.cursor = ahead;
        }
        is_negative
    }
}

impl Parser<'_, '_> {
    pub(super) fn read_periodic(&mut self, section: &Section<'_>) -> Result<(), Stopped> {
        let (bytes, version, body) = (self.bytes, self.version(), section.body.clone());
        let links = if self.model.layout.binary.is_some() && version >= Version::V40 {
            self.read_binary(section, body.start, |numbers, sink| {
                read_links(numbers, bytes, version, sink)
            })?
        } else {
            let read = self.try_stream(body, |numbers, sink| {
                read_links(numbers, bytes, version, sink)
            });
            if let Err(fault) = read {
                self.require_uncut(section, fault)?;
                self.sink()
                    .report(syntax::COUNT_MISMATCH, || describe(section, fault));
            }
            read.ok()
        };
        self.model.links.extend(links.unwrap_or_default());
        Ok(())
    }
}

fn describe(section: &Section<'_>, fault: Fault) -> Draft {
    let (title, role) = (section.title(), fault.role);
    let message = match fault.problem {
        Problem::Short => format!("{title} ends where its counts call for {role}"),
        Problem::Long => format!("{title} goes on after all that its counts call for"),
        _ => format!("by the counts of {title}, {role} is due here"),
    };
    Draft::new(fault.span, message)
        .related(section.marker, "the section starts here")
        .help("compare the number of links, and that of each link's pairs, with the lines above")
}

fn read_links(
    numbers: &mut impl Announces,
    bytes: &[u8],
    version: Version,
    sink: &mut Sink,
) -> Result<Vec<Link>, Fault> {
    let width = match version {
        Version::V41 => Width::Size,
        _ => Width::Int,
    };
    let mut links = Vec::new();
    for _ in 0..numbers.count(width, "the number of links")?.value {
        let role = "the dimension of a link";
        let (dimension, first) = (numbers.integer(Width::Int, role)?, numbers.last());
        if !(0..=3).contains(&dimension) {
            return Err(numbers.fault(
                Problem::Invalid(dimension, "it must lie between 0 and 3"),
                role,
            ));
        }
        numbers.integer(Width::Int, "an entity")?;
        numbers.integer(Width::Int, "an entity")?;
        let record = Span::to(first, numbers.last());
        let entries = match version {
            Version::V41 => numbers.count(Width::Size, "the size of a matrix")?.value,
            _ => MATRIX_ENTRIES * u64::from(numbers.has_matrix()),
        };
        let matrix = (0..entries)
            .map(|_| numbers.real("a matrix entry"))
            .collect::<Result<_, _>>()?;
        let count = numbers.count(Width::Size, "the number of pairs")?.value;
        let mut node = || numbers.placed_tag(width, "a node");
        let pairs = (0..count)
            .map(|_| Ok([node()?, node()?]))
            .collect::<Result<_, Fault>>()?;
        match numbers.take_noted() {
            Some(fault) => Subject::new(bytes, "periodic link").report(fault, sink, String::new),
            None => links.push_with_room(Link {
                record,
                matrix,
                pairs,
            }),
        }
    }
    Ok(links)
}
