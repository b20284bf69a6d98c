//! From the entities of a mesh back to their records, which are lexed again for each answer.

use std::borrow::Cow;

use super::{Dialect, Field, Fields};
use crate::mesh::names::NAMELESS;
use crate::mesh::{Entity, Kind, Origin, Part, PerKind};
use crate::source::{Span, number};

/// The [`Origin`] of a mesh that was read from tables of text.
#[derive(Default)]
pub struct TextOrigin<'a> {
    pub text: &'a [u8],
    pub dialect: Dialect,
    pub records: PerKind<RecordPlaces<'a>>,
    /// Whether the index `-i-1` stands for part `i` reversed.
    pub has_signs: bool,
}

/// Where the records of one kind stand.
#[derive(Default)]
pub struct RecordPlaces<'a> {
    pub noun: &'static str,
    /// `None` where records go by their position, from 0.
    pub names: Option<&'a [i32]>,
    /// Each record ends before the next, or here, or with the text.
    pub offsets: Cow<'a, [u32]>,
    pub end: Option<usize>,
    /// How many fields of a record stand before its parts or coordinates.
    pub lead: usize,
    /// Tells from a record's first field whether a count of its parts follows the lead.
    pub is_counted: Option<fn(Field<'_>) -> bool>,
}

impl<'a> RecordPlaces<'a> {
    /// Records that each start with their name.
    pub fn named(noun: &'static str, names: &'a [i32], offsets: &'a [u32], lead: usize) -> Self {
        Self {
            noun,
            names: Some(names),
            offsets: offsets.into(),
            end: None,
            lead,
            is_counted: None,
        }
    }
}

impl<'a> TextOrigin<'a> {
    pub fn fields(&self, entity: Entity) -> Fields<'a> {
        let RecordPlaces { offsets, end, .. } = &self.records[entity.kind];
        let end = end.unwrap_or(self.text.len());
        self.dialect
            .fields(self.text, extent(offsets, end, entity.index))
    }

    fn parts(&self, entity: Entity) -> impl Iterator<Item = Field<'a>> {
        let (places, fields) = (&self.records[entity.kind], self.fields(entity));
        let is_counted = places
            .is_counted
            .is_some_and(|test| fields.clone().take(1).any(test));
        fields.skip(places.lead + usize::from(is_counted))
    }
}

impl Origin for TextOrigin<'_> {
    fn noun(&self, kind: Kind) -> &'static str {
        self.records[kind].noun
    }

    fn name(&self, entity: Entity) -> String {
        let names = self.records[entity.kind].names;
        names.map_or_else(
            || entity.index.to_string(),
            |names| name_among(names, entity.index),
        )
    }

    fn record(&self, entity: Entity) -> Span {
        self.fields(entity).span()
    }

    fn part(&self, entity: Entity, position: usize) -> Span {
        (self.parts(entity).nth(position)).map_or_else(|| self.record(entity), Field::span)
    }

    fn bytes(&self, span: Span) -> Option<&[u8]> {
        Some(span.of(self.text))
    }

    fn digits(&self) -> usize {
        let vertices = 0..self.records[Kind::Vertex].offsets.len();
        let coordinates = vertices.flat_map(|vertex| self.parts(Kind::Vertex.at(vertex)));
        let digits = coordinates.map(|field| number::significant_digits(field.text));
        digits.max().unwrap_or_default()
    }

    fn spell(&self, part: Part) -> Option<String> {
        self.has_signs.then(|| part.written().to_string())
    }
}

/// The name of a record, or "?" if it could not be read.
pub fn name_among(names: &[i32], record: usize) -> String {
    let name = names.get(record).filter(|&&name| name != NAMELESS);
    name.map_or_else(|| "?".into(), i32::to_string)
}

/// The text of one record, with the blanks and comments after it.
pub fn extent(offsets: &[u32], end: usize, record: usize) -> std::ops::Range<usize> {
    offsets[record] as usize..offsets.get(record + 1).map_or(end, |&next| next as usize)
}
