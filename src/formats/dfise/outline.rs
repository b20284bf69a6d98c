//! The blocks of a file, as an editor's outline.

use super::parser::document::Document;
use super::parser::syntax::Block;
use crate::reading::Context;
use crate::reading::navigation::Section;
use crate::source::Source;

pub fn sections(source: &Source, context: &mut Context<'_>) -> Option<Vec<Section>> {
    let Document {
        text, info, data, ..
    } = Document::read(source.text().ok()?, context).ok()?;
    Some(
        [info, data]
            .iter()
            .map(|block| section(text, block))
            .collect(),
    )
}

fn section(text: &[u8], block: &Block<'_>) -> Section {
    let heading = block
        .keyword
        .span
        .to(block.argument.unwrap_or(block.keyword).span);
    let children: Vec<Section> = block
        .blocks
        .iter()
        .map(|inner| section(text, inner))
        .collect();
    let ends = (children.iter().map(|child| child.end))
        .chain(block.keys.iter().map(|key| key.span.end))
        .chain([block.body().end as u64]);
    let content_end = ends.fold(heading.end, u64::max) as usize;
    let rest = text
        .get(content_end..)
        .unwrap_or_default()
        .trim_ascii_start();
    let end = rest
        .strip_prefix(b"}")
        .map_or(content_end, |after| text.len() - after.len());
    Section {
        title: block.title().replace('`', ""),
        heading,
        end: end as u64,
        children,
    }
}
