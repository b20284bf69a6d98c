//! Fixes as replacements in the stored bytes.

use std::io;
use std::ops::Range;

use super::offer;
use crate::engine::file::Examined;
use crate::engine::resolve::Places;
use crate::finding::{DraftFix, Extent, Rule};
use crate::source::{Source, Span};

pub struct Edit {
    /// The rule of the finding that it mends.
    pub rule: Rule,
    pub range: Range<usize>,
    pub replacement: Vec<u8>,
}

/// The edits that a file's findings offer, in order. One that touches another waits for a later round.
pub fn offered(examined: &Examined) -> io::Result<Vec<Edit>> {
    let Some(source) = examined.sources.first() else {
        return Ok(Vec::new());
    };
    let drafts = || {
        // A finding that the baseline knows has no draft, and its cases are left alone too.
        let kept = examined
            .reported
            .iter()
            .filter(|reported| !reported.drafts.is_empty());
        kept.flat_map(|reported| {
            let drafts = reported.drafts.iter().map(|(draft, _)| draft);
            drafts
                .chain(&reported.mendable)
                .map(|draft| (reported.rule, draft))
        })
    };
    let spans = drafts().filter_map(|(_, draft)| draft.fix.as_ref().map_or(draft.span, whole));
    let places = Places::of(source.path(), &examined.sources, spans)?;
    let mut edits = Vec::new();
    for (rule, draft) in drafts() {
        let mut add = |extent: Extent, replacement| {
            let range = extent.start.byte as usize..extent.end.byte as usize;
            edits.push(Edit {
                rule,
                range,
                replacement,
            });
        };
        if let Some(mark) = offer::byte_order_mark(&places, rule, draft) {
            add(mark, Vec::new());
        } else if let Some(fix) = &draft.fix
            && let Some(span) = whole(fix).filter(|&span| offer::is_editable(source, span))
            && let Some((_, extent)) = places.extent(span)
        {
            add(extent, source.encoding().encode(joined(source, fix)?));
        }
    }
    edits.sort_by_key(|edit| (edit.range.start, edit.range.end));
    edits.dedup_by(|later, earlier| later.range.start <= earlier.range.end);
    Ok(edits)
}

/// The stretch from a fix's first edit to its last.
pub fn whole(fix: &DraftFix) -> Option<Span> {
    Some(fix.edits.first()?.0.to(fix.edits.last()?.0))
}

/// What takes the place of the [`whole`] stretch of a fix.
pub fn joined(source: &Source, fix: &DraftFix) -> io::Result<Vec<u8>> {
    let mut replacement = Vec::new();
    let mut done = whole(fix).unwrap_or_default().start;
    for (span, content) in &fix.edits {
        replacement.extend(source.read(done, span.start.saturating_sub(done) as usize)?);
        replacement.extend(content);
        done = span.end;
    }
    Ok(replacement)
}

/// `stored` after edits that are in order and apart.
pub fn apply<'a>(stored: &[u8], edits: impl IntoIterator<Item = &'a Edit>) -> Vec<u8> {
    let mut result = Vec::with_capacity(stored.len());
    let mut done = 0;
    for edit in edits {
        result.extend_from_slice(stored.get(done..edit.range.start).unwrap_or_default());
        result.extend_from_slice(&edit.replacement);
        done = edit.range.end;
    }
    result.extend_from_slice(stored.get(done..).unwrap_or_default());
    result
}
