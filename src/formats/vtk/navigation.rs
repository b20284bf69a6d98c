//! For an editor: from an index to its point and back, from an index file to a piece, and the outline.

use std::sync::Arc;

use super::model::{Array, Content, Index, Piece};
use super::{parser, rules};
use crate::reading::navigation::{Cursor, Section};
use crate::reading::{Context, Definition};
use crate::source::{Source, Span, printable};
use crate::wording::{coordinates, quote};

pub fn definition(
    source: &Source,
    cursor: Cursor<'_>,
    context: &mut Context<'_>,
) -> Option<Definition> {
    match parser::parse(source, context).ok()??.content {
        Content::Pieces(pieces) => pieces
            .iter()
            .find_map(|piece| point(piece, cursor, context)),
        Content::Index(index) => file(&index, source, cursor, context),
    }
}

fn point(piece: &Piece<'_>, cursor: Cursor<'_>, context: &mut Context<'_>) -> Option<Definition> {
    let (points, (cells, _)) = (
        piece.points.as_ref()?,
        rules::lists::split(piece, &mut context.sink),
    );
    let record = |point: usize| points.span(3 * point).to(points.span(3 * point + 2));
    let is_at_cursor = |(array, at): (&Array<'_, i32>, Option<usize>)| {
        let at = at?;
        let mut mentions = cells.mentions();
        mentions
            .any(|(_, own, range)| std::ptr::eq(own, array) && range.contains(&at))
            .then(|| (array.values[at] as usize, array.span(at)))
    };
    let arrays = cells
        .lists
        .iter()
        .map(|list| list.array)
        .chain(cells.polyhedra.array);
    let mut mentioned =
        arrays.filter_map(|array| is_at_cursor((array, array.run()?.index_at(cursor.offset))));
    let (point, mention) = mentioned.next().or_else(|| {
        let point = points
            .run()
            .filter(|_| cursor.wants_uses)?
            .index_at(cursor.offset)?
            / 3;
        Some((point, record(point)))
    })?;
    let place = points.values.as_chunks().0.get(point)?;
    let uses = cells
        .mentions()
        .take_while(|_| cursor.wants_uses)
        .flat_map(|(_, array, range)| {
            range
                .filter(move |&at| array.values[at] as usize == point)
                .map(|at| array.span(at))
        });
    Some(Definition {
        mention,
        record: record(point),
        description: format!("point {point} at {}", coordinates(*place)),
        uses: uses.collect(),
    })
}

fn file(
    index: &Index,
    source: &Source,
    cursor: Cursor<'_>,
    context: &mut Context<'_>,
) -> Option<Definition> {
    let (name, mention) = index
        .files
        .iter()
        .find(|file| file.1.touches(cursor.offset))?;
    let path = rules::index::beside(source.path(), name)?;
    let id = context.attach(Arc::new(Source::open(&path).ok()?));
    Some(Definition {
        mention: *mention,
        record: Span::at(0).in_file(id),
        description: format!("the file {}", quote(name)),
        uses: Vec::new(),
    })
}

pub fn outline(source: &Source, context: &mut Context<'_>) -> Option<Vec<Section>> {
    let model = parser::parse(source, context).ok()??;
    let text = source.bytes().ok()?;
    Some(match model.content {
        Content::Pieces(pieces) => pieces
            .iter()
            .map(|piece| piece_section(piece, text))
            .collect(),
        Content::Index(index) => index
            .files
            .iter()
            .map(|(name, span)| section(printable(name.as_bytes()), *span, span.end, Vec::new()))
            .collect(),
    })
}

fn piece_section(piece: &Piece<'_>, text: &[u8]) -> Section {
    fn leaf<T>(array: &Array<'_, T>) -> Section {
        section(
            array.head.title.replace('`', ""),
            array.head.span,
            array.end as u64,
            Vec::new(),
        )
    }
    let group = |heading: Span, children| {
        let words = heading
            .of(text)
            .split(|byte| b"<>".contains(byte))
            .find(|words| !words.is_empty());
        section(
            crate::wording::shorten(words.unwrap_or(b"data")),
            heading,
            heading.end,
            children,
        )
    };
    let lists = piece
        .blocks
        .iter()
        .flat_map(|block| [&block.offsets, &block.connectivity])
        .chain([&piece.types]);
    let mut children: Vec<_> = (piece
        .lattice
        .axes
        .iter()
        .chain([&piece.points])
        .flatten()
        .map(leaf))
    .chain(
        lists
            .flatten()
            .chain(&piece.faces)
            .filter(|list| list.end > 0)
            .map(leaf),
    )
    .collect();
    for data in &piece.data {
        let arrays = data.arrays.iter().map(leaf);
        match data.owner {
            Some(_) => children.push(group(data.heading, arrays.collect())),
            None => children.extend(arrays),
        }
    }
    children.sort_by_key(|child| child.heading);
    group(piece.heading, children)
}

fn section(title: String, heading: Span, end: u64, children: Vec<Section>) -> Section {
    let end = children
        .iter()
        .map(|child| child.end)
        .fold(end.max(heading.end), u64::max);
    Section {
        title,
        heading,
        end,
        children,
    }
}
