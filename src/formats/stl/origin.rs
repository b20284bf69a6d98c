//! From facets and vertices back to the file, which is read again for each answer.

use super::model::Facet;
use super::parser::binary::{self, REAL_BYTES};
use super::parser::statement::{Keyword, Statement, statements};
use super::parser::text::FACET_LAYOUT;
use crate::mesh::vector::dot;
use crate::mesh::{Entity, Kind, Origin, Point};
use crate::source::{Span, number};
use crate::wording::coordinates;

/// What a 32-bit real holds. Readers keep no more, however many a text shows.
const MOST_DIGITS: usize = 7;

#[derive(Clone, Copy)]
pub enum Content<'a> {
    Text(&'a [u8]),
    Binary(&'a [u8]),
}

/// Where the facets and vertices of a file stand. A facet has four points: its normal and its corners.
pub struct Places<'a> {
    pub content: Content<'a>,
    /// Where each facet starts in a text.
    pub offsets: Vec<u32>,
    pub first_corners: Vec<u32>,
}

impl Places<'_> {
    /// A facet that is not broken.
    pub fn facet(&self, facet: usize) -> Facet {
        let text = match self.content {
            Content::Binary(bytes) => return binary::facet(&bytes[binary::offset(facet)..]),
            Content::Text(text) => text,
        };
        let read = |point| {
            let spans = self.coordinates(facet, point).unwrap_or_default();
            spans.map(|span| number::c_real(span.of(text)).unwrap_or_default())
        };
        Facet {
            normal: read(0),
            corners: [1, 2, 3].map(read),
        }
    }

    /// The three numbers of a point, or else the whole facet.
    pub fn point(&self, facet: usize, point: usize) -> Span {
        (self.coordinates(facet, point))
            .map_or_else(|| self.record(Kind::Cell.at(facet)), |[x, _, z]| x.to(z))
    }

    fn coordinates(&self, facet: usize, point: usize) -> Option<[Span; 3]> {
        let Content::Text(text) = self.content else {
            let start = |axis| binary::offset(facet) + (3 * point + axis) * REAL_BYTES;
            return Some([0, 1, 2].map(|axis| (start(axis)..start(axis + 1)).into()));
        };
        let has_point = |each: &Statement| matches!(each.keyword, Keyword::Facet | Keyword::Vertex);
        let statement = self.statements(text, facet).filter(has_point).nth(point)?;
        let mut spans = statement.fields(text).map(|field| field.span());
        Some([spans.next()?, spans.next()?, spans.next()?])
    }

    fn statements(&self, text: &[u8], facet: usize) -> impl Iterator<Item = Statement> {
        let end = (self.offsets.get(facet + 1)).map_or(text.len(), |&next| next as usize);
        statements(&text[..end], self.offsets[facet] as usize).take(FACET_LAYOUT.len())
    }

    /// The facet that first has a vertex, and which of its points that is.
    fn first_use(&self, vertex: usize) -> (usize, usize) {
        let corner = self.first_corners[vertex] as usize;
        (corner / 3, corner % 3 + 1)
    }

    fn negated(&self, number: &[u8]) -> Vec<u8> {
        match (self.content, number) {
            (Content::Binary(_), [low @ .., high]) => [low, &[high ^ 0x80]].concat(),
            (_, [b'-', unsigned @ ..]) => unsigned.into(),
            (_, [b'+', unsigned @ ..] | unsigned) => [b"-", unsigned].concat(),
        }
    }
}

impl Origin for Places<'_> {
    fn noun(&self, kind: Kind) -> &'static str {
        match kind {
            Kind::Vertex => "vertex",
            _ => "facet",
        }
    }

    fn name(&self, entity: Entity) -> String {
        if entity.kind != Kind::Vertex {
            return (entity.index + 1).to_string();
        }
        let (facet, point) = self.first_use(entity.index);
        short_coordinates(self.facet(facet).corners[point - 1])
    }

    fn record(&self, Entity { kind, index }: Entity) -> Span {
        match (kind, self.content) {
            (Kind::Vertex, _) => {
                let (facet, point) = self.first_use(index);
                self.point(facet, point)
            }
            (_, Content::Binary(_)) => (binary::offset(index)..binary::offset(index + 1)).into(),
            (_, Content::Text(text)) => {
                let spans = self.statements(text, index).map(|each| each.span());
                spans.reduce(Span::to).unwrap_or_default()
            }
        }
    }

    fn part(&self, entity: Entity, position: usize) -> Span {
        if entity.kind != Kind::Vertex {
            return self.point(entity.index, position + 1);
        }
        let (facet, point) = self.first_use(entity.index);
        (self.coordinates(facet, point)).map_or_else(|| self.record(entity), |axes| axes[position])
    }

    /// Swaps the last two corners, and turns the stored normal unless it already points the new way.
    fn mirrored(&self, cell: usize) -> Option<(Span, Vec<u8>)> {
        let (Content::Text(bytes) | Content::Binary(bytes)) = self.content;
        let (facet, mut changes) = (self.facet(cell), Vec::new());
        if dot(facet.normal, facet.true_normal()) > 0.0 {
            let axes = self.coordinates(cell, 0)?.into_iter().zip(facet.normal);
            let signed = axes.filter(|&(_, value)| value != 0.0);
            changes.extend(signed.map(|(span, _)| (span, self.negated(span.of(bytes)))));
        }
        let [second, third] = [2, 3].map(|point| self.point(cell, point));
        changes.extend([
            (second, third.of(bytes).into()),
            (third, second.of(bytes).into()),
        ]);
        let whole = changes[0].0.to(third);
        let mut edited = whole.of(bytes).to_vec();
        for (span, new) in changes.into_iter().rev() {
            let start = (span.start - whole.start) as usize;
            edited.splice(start..start + span.of(bytes).len(), new);
        }
        Some((whole, edited))
    }

    fn digits(&self) -> usize {
        let Content::Text(text) = self.content else {
            return MOST_DIGITS;
        };
        let uses = (0..self.first_corners.len()).map(|vertex| self.first_use(vertex));
        let spans = uses.filter_map(|(facet, point)| self.coordinates(facet, point));
        let mut digits = spans
            .flatten()
            .map(|span| number::significant_digits(span.of(text)));
        let most = digits.try_fold(0, |most, next| (next < MOST_DIGITS).then(|| next.max(most)));
        most.unwrap_or(MOST_DIGITS)
    }
}

/// A point whose 32-bit reals show only the digits that tell them apart.
pub fn short_coordinates(point: Point) -> String {
    coordinates(point.map(|value| {
        let single = Some(value as f32).filter(|&single| f64::from(single) == value);
        let shortened = single.and_then(|single| single.to_string().parse().ok());
        shortened.unwrap_or(value) + 0.0
    }))
}
