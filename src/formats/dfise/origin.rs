//! From records and their fields back to the text.

use super::Geometry;
use super::parser::bulk::{Field, Fields, SHAPES, extent};
use super::parser::content::written;
use super::parser::document::{Document, FileType};
use crate::mesh::{Entity, Kind, Origin, Part, PerKind};
use crate::reading::navigation::{definition_in_mesh, definition_of};
use crate::reading::{Context, Definition};
use crate::source::{Span, number};
use crate::wording::count;

/// Finds a record's tokens by lexing it again.
pub struct Locator<'a> {
    pub text: &'a [u8],
    pub is_layout: bool,
    /// Where each record starts, and where their block ends.
    pub(super) records: PerKind<(Vec<u32>, usize)>,
}

impl<'a> Locator<'a> {
    pub(super) fn new(text: &'a [u8], is_layout: bool) -> Self {
        Self {
            text,
            is_layout,
            records: PerKind::default(),
        }
    }

    fn fields(&self, entity: Entity) -> Fields<'a> {
        let (offsets, end) = &self.records[entity.kind];
        Fields::new(self.text, extent(offsets, *end, entity.index))
    }
}

impl Origin for Locator<'_> {
    fn noun(&self, kind: Kind) -> &'static str {
        match kind {
            Kind::Vertex => "vertex",
            Kind::Edge => "edge",
            Kind::Face => "face",
            Kind::Cell if self.is_layout => "polygon",
            Kind::Cell => "element",
        }
    }

    fn name(&self, entity: Entity) -> String {
        entity.index.to_string()
    }

    fn record(&self, entity: Entity) -> Span {
        self.fields(entity).span()
    }

    fn part(&self, entity: Entity, position: usize) -> Span {
        let has_count = |code: Field| {
            SHAPES
                .get(code.value as usize)
                .is_some_and(|shape| shape.2.is_none())
        };
        let before = match entity.kind {
            Kind::Vertex | Kind::Edge => 0,
            Kind::Cell if !self.is_layout && self.fields(entity).next().is_some_and(has_count) => 2,
            _ => 1,
        };
        self.fields(entity)
            .nth(before + position)
            .map_or_else(|| self.record(entity), Field::span)
    }

    fn digits(&self) -> usize {
        let (offsets, end) = &self.records[Kind::Vertex];
        let coordinates = Fields::new(
            self.text,
            offsets.first().map_or(*end, |&start| start as usize)..*end,
        );
        coordinates
            .map(|field| number::significant_digits(field.text(self.text)))
            .max()
            .unwrap_or_default()
    }

    fn spell(&self, part: Part) -> Option<String> {
        Some(written(part).to_string())
    }
}

/// What the index, or the name in `Info`, at `offset` refers to.
pub fn definition(text: &[u8], offset: usize, context: &mut Context<'_>) -> Option<Definition> {
    let mut document = Document::read(text, context).ok()?;
    if let Some(found) = block_of_name(&document, offset) {
        return Some(found);
    }
    if !matches!(
        document.file_type?,
        FileType::Grid | FileType::Boundary | FileType::Layout
    ) {
        return None;
    }
    let Geometry {
        mesh,
        locator,
        regions,
        ..
    } = Geometry::read(&mut document, context).ok()?;
    let mut members = regions.all.iter().flat_map(|region| &region.members);
    match members.find(|member| member.span().touches(offset)) {
        Some(member) => {
            let element = usize::try_from(member.value)
                .ok()
                .filter(|&index| index < mesh.count(Kind::Cell))?;
            Some(definition_of(
                &mesh,
                &locator,
                Kind::Cell.at(element),
                member.span(),
            ))
        }
        None => definition_in_mesh(&mesh, &locator, offset),
    }
}

/// The `Region` or `Dataset` block that a name in `Info` announces.
fn block_of_name(document: &Document<'_>, offset: usize) -> Option<Definition> {
    let key = document
        .info
        .keys
        .iter()
        .find(|key| key.span.touches(offset))?;
    let kind = match key.word.text {
        b"regions" => "Region",
        b"datasets" => "Dataset",
        _ => return None,
    };
    let position = key
        .values
        .iter()
        .position(|name| name.span.touches(offset))?;
    let name = key.values[position];
    let namesakes_before = key.values[..position]
        .iter()
        .filter(|other| other.text == name.text)
        .count();
    let mut namesakes = document.data.blocks.iter().filter(|block| {
        block.name == kind && block.argument.is_some_and(|own| own.text == name.text)
    });
    let block = namesakes.nth(namesakes_before)?;
    let size = block.blocks.first().map(|list| {
        let noun = if list.name == "Elements" {
            "element"
        } else {
            "value"
        };
        format!(
            " with {}",
            count(Fields::new(document.text, list.body()).count(), noun)
        )
    });
    Some(Definition {
        mention: name.span,
        record: block.keyword.span.to(block.argument?.span),
        description: block.title() + &size.unwrap_or_default(),
    })
}
